//! Checking laws: of monads, as the crate `effcat-monad` does, and of models and theories.

mod against;
mod model;
mod operations;
mod wording;

pub use against::{against, against_with};
pub use effcat_monad::laws::*;
pub use model::{Diagram, diagrams, model, theory};
pub use operations::operations;
