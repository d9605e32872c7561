//! Executable categorical semantics for effect handlers.

pub mod budget;
pub mod calculus;
pub mod category;
mod denote;
pub mod equality;
pub mod generate;
mod pair;
pub mod run;
pub mod set;
mod shared;
#[cfg(feature = "parser")]
pub mod surface;

pub use denote::{denote, denote_signature, denote_type};
pub use pair::{Nested, Pair};
pub use shared::Shared;
