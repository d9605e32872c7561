//! The machine model: a morphism is code, and composing morphisms joins their code.
//!
//! The code starts as categorical combinators. To run it, the machine
//!
//! 1. *lowers* it, cancelling each projection against the tuple it meets, until only variables are left;
//! 2. *assembles* that into instructions over flat frames, where a variable's last use moves it;
//! 3. *executes* those on a stack with one segment for each handler. An operation goes to the nearest
//!    handler, so its continuation is the top segment, which is captured and resumed in constant time.

mod assemble;
mod compare;
mod convert;
mod execute;
mod instruction;
mod ir;
mod lower;
mod model;
mod run;
mod stack;
mod value;

pub use model::{Code, Machine};
