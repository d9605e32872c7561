//! Checking laws.

mod check;
mod monad;
mod model;
mod panics;
mod report;

pub use check::Check;
pub use monad::monad;
pub use model::{Diagram, diagrams, model};
pub use report::{Counterexample, Fault, Finding, Outcome, Report};
