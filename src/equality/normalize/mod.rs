//! Normalisation by evaluation: open terms are evaluated until they are stuck, and then quoted.

mod domain;
mod environment;
mod eta;
mod evaluate;
mod facts;
mod head;
mod identities;
mod quote;
mod unknowns;

pub use domain::{Control, Head, Origin, Sem, Stack, State, Unknown};
pub use environment::Environment;
pub use evaluate::enter_clause;
pub use facts::{Fact, Given};
pub use head::head;
pub use quote::{Form, normal_form};
pub use unknowns::Evaluator;
