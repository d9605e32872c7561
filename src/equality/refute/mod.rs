//! The search for witnesses: values on which two terms differ, in a model.

mod conditions;
mod guess;
mod witness;

pub use guess::Guess;
pub use witness::{Agreement, Search, Tester, Witness};
