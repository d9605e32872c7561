//! Effect theories: the standard ones, and the paper's two interpretations of their terms.
//!
//! A [`Theory`](crate::calculus::Theory) is part of a signature. A [`Prover`](crate::equality::Prover)
//! uses its axioms in equations, and checks that handlers respect them. [`laws`](crate::laws) checks that a
//! model or a monad satisfies them.
//!
//! ```
//! use effcat::calculus::{Computation, Signature, Type, Value, Variable};
//! use effcat::equality::Prover;
//!
//! let reader = effcat::theories::reader("ask", &Type::int())?;
//! let signature = reader.signature().with_theories([reader.clone()]);
//! let ask = || Computation::perform(&signature.operations()[0], Value::unit());
//!
//! let twice = Computation::bind(&Variable::new("_", Type::int()), ask(), ask());
//! assert!(Prover::new().decide(&twice.check(&[], &signature)?, &ask().check(&[], &signature)?)?.is_equal());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod algebra;
mod analysis;
mod interpret;
mod outcomes;
mod roles;
mod standard;

pub(crate) use algebra::{Algebra, Leaf, Node, Symbols, elements};
pub(crate) use analysis::{Analysis, Countermodel};
pub(crate) use interpret::operations_as_handler;
pub use interpret::{InterpretError, in_algebra, in_monad};
pub(crate) use outcomes::{Cells, Outcome, Run, Stepper, Store, Weight, add_weight};
pub use roles::Collection;
pub(crate) use roles::{Log, Role, Roles};
pub(crate) use standard::choice;
pub use standard::{monoid, reader, semilattice, state};
