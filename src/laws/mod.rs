//! Checking laws.

mod check;
mod monad;
mod panics;
mod report;

pub use check::Check;
pub use monad::monad;
pub use report::{Counterexample, Fault, Finding, Outcome, Report};
