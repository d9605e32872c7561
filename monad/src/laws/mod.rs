//! Checking laws.

mod applicative;
pub(crate) mod check;
mod concrete;
mod distributive;
mod loops;
mod monad;
mod morphism;
mod operations;
pub(crate) mod panics;
mod plus;
pub(crate) mod report;
mod search;
mod stack;
mod survey;

pub use applicative::{applicative, functor};
pub use check::Check;
pub use concrete::{concrete, concrete_with};
pub use distributive::distributive;
pub use loops::loops;
pub use monad::monad;
pub use morphism::{morphism, transformer};
pub use operations::{errors, reader, state, writer};
pub use plus::{Disputed, plus};
pub use report::{Counterexample, Fault, Finding, Outcome, Report};
pub use search::{Variables, law};
pub use survey::{survey, survey_plus};

/// How many cases a law over sampled computations meets by default.
pub(crate) const CASES: usize = 10_000;
