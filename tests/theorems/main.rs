//! The paper's theorems about denotations, on generated terms.

mod algebras;
#[path = "../common/mod.rs"]
mod common;
mod denotations;
#[path = "../common/equations.rs"]
mod equations;
mod lemmas;
mod results;
#[path = "../common/terms.rs"]
mod terms;
