//! Normal forms, and deciding equations with them.
//!
//! [`normalize()`] gives a normal form, and a [`Prover`] says whether an equation is derivable. A
//! [`FreeProver`] says whether it is true in the free model, by induction if need be. The crate
//! `effcat-models` has a prover that is ready to find witnesses.
//!
//! ```
//! use effcat::budget::Budget;
//! use effcat::calculus::{Computation, Signature, Type, Value, Variable};
//!
//! let f = Variable::new("f", Type::function(Type::int(), Type::int(), Signature::empty()));
//! let x = Variable::new("x", Type::int());
//! let call = Computation::apply(Value::variable(&f), Value::variable(&x));
//! let term = Computation::bind(&x, Computation::ret(Value::constant(1)), call).check(&[f], &Signature::empty())?;
//! assert_eq!(effcat::equality::normalize(&term, &Budget::default())?.to_string(), "f(1)");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod arithmetic;
mod axioms;
mod claim;
mod convert;
mod free;
mod induction;
mod inventory;
mod lemmas;
mod normalize;
mod proof;
mod prover;
mod refute;
mod verdict;

pub(crate) use axioms::{analyse, countermodels};
pub use claim::{Respect, translate};
pub use convert::Difference;
pub use free::FreeProver;
pub use normalize::head;
use normalize::{Form, Given, normal_form};
pub use proof::{Argument, Line};
pub use prover::{Incomparable, Prover};
pub use refute::{Agreement, Witness};
pub use verdict::{AxiomStep, Obstacle, Proof, Verdict};

use crate::budget::{Budget, Exhausted};
use crate::calculus::{Checked, Term};

/// A normal form of `term`, which may be open: a term of the same type that is provably equal to it.
///
/// No call of a `fun`, no `let` of a `return` and no `handle` of an operation is left, and constants
/// are folded. A sum is split only where a `case` needs it. Recursion on an unknown argument unfolds
/// until the budget runs out.
pub fn normalize<T: Term>(term: &Checked<T>, budget: &Budget) -> Result<Checked<T>, Exhausted> {
    budget.run(|| term.preserved(normal_form(term, Given::default(), Form::Unfolded).into_sort()))
}
