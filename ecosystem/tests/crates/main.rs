//! The monad checker, tried on the types of other crates.

mod futures;
mod nom;
mod proptest;
mod standard;
