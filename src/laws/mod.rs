//! Checking laws.

mod check;
mod model;
mod monad;
mod operations;
mod panics;
mod report;

pub use check::Check;
pub use model::{Diagram, diagrams, model, theory};
pub use monad::monad;
pub use operations::operations;
pub use report::{Counterexample, Fault, Finding, Outcome, Report};
