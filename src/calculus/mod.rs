//! The paper's fine-grain call-by-value calculus of deep handlers, with sums and primitives.
//!
//! [`Value`], [`Computation`] and [`Handler`] are the three sorts of term. Each has a `check` method,
//! whose [`Checked`] result is all that the interpreter and the normaliser accept. Terms compare up
//! to the names of bound variables, and print as `.leff` source.
//!
//! A *former* is one construct of the grammar, and so one node of a syntax tree: `*` and `->` form types, and
//! `fun`, `let` and `handle` form terms. `kind` gives the outermost former with its parts, and `size` counts them all.
//!
//! ```
//! use effcat::calculus::*;
//!
//! let ask = Operation::new("ask", Type::unit(), Type::int());
//! let reader = Signature::new([ask.clone()]);
//! let unused = Variable::new("u", Type::unit());
//! let k = Variable::new("k", Type::function(Type::int(), Type::int(), Signature::empty()));
//! let x = Variable::new("x", Type::int());
//!
//! let resume = Computation::apply(Value::variable(&k), Value::constant(21));
//! let handler = Handler::new(reader, Type::int(), [Clause::new("ask", &unused, &k, resume)]);
//! let double = Value::primitive(Builtin::Add, [Value::variable(&x), Value::variable(&x)]);
//! let body = Computation::perform(&ask, Value::unit());
//! let program = Computation::handle(body, handler, &x, Computation::ret(double));
//! assert_eq!(program.to_string(), "handle ask() with { ask(_, k) -> k(21) } to x -> return x + x");
//!
//! let last = program.check(&[], &Signature::empty())?.reductions().last().unwrap();
//! assert_eq!(last.result().term().to_string(), "return 42");
//! # Ok::<(), TypeError>(())
//! ```

mod alpha;
mod builtin;
mod computation;
mod constant;
pub(crate) mod cycles;
pub(crate) mod data;
mod datum;
mod definition;
pub(crate) mod generic;
mod handler;
mod integer;
pub(crate) mod list;
mod native;
mod primitive;
mod print;
mod reduction;
pub(crate) mod samples;
mod signature;
mod substitution;
mod term;
mod theory;
mod types;
mod typing;
mod value;
mod variable;

pub use builtin::Builtin;
pub use computation::{Computation, ComputationKind};
pub use constant::Constant;
pub use data::Data;
pub(crate) use datum::as_sum;
pub use datum::{Datum, Layer};
pub use definition::Definition;
pub use handler::{Clause, Handler};
pub use integer::Integer;
pub use native::{Base, Native, NativeConstant, NativeType};
pub use primitive::{Custom, Primitive};
pub(crate) use reduction::capture;
pub use reduction::{Reduction, Rule};
pub use signature::{Operation, Signature};
pub use term::{AnyTerm, Part, Term};
pub use theory::{Axiom, Theory};
pub use types::{BaseType, ComputationType, Type, TypeKind};
pub use typing::{Checked, TypeError, TypeErrorKind};
pub use value::{Value, ValueKind};
pub use variable::Variable;
