//! The equation decider, against the paper's equations and against the models.

#[path = "../common/mod.rs"]
#[expect(dead_code, reason = "these tests use only part of the runner")]
mod common;
#[cfg(feature = "parser")]
mod cycles;
mod derivable;
#[path = "../common/equations.rs"]
mod equations;
mod invent;
mod locate;
mod models;
mod pairs;
mod primitives;
mod rewriter;
mod site;
#[path = "../common/terms.rs"]
mod terms;
mod witnesses;
