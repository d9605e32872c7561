//! Checking laws.

mod check;
mod panics;
mod report;

pub use check::Check;
pub use report::{Counterexample, Fault, Finding, Outcome, Report};
