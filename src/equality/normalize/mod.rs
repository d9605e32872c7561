//! Normalisation by evaluation: open terms are evaluated until they are stuck, and then quoted.

mod domain;
mod entail;
mod environment;
mod eta;
mod evaluate;
mod facts;
mod head;
mod identities;
mod linearise;
mod pure;
mod quote;
mod unknowns;

pub use domain::{Control, Head, Origin, Sem, Stack, State, Unknown};
pub use entail::Example;
pub use environment::Environment;
pub use evaluate::enter_clause;
pub use facts::{Fact, Given};
pub use head::head;
pub use pure::Total;
pub use quote::{Form, normal_facts, normal_form};
pub use unknowns::Evaluator;
