//! Facts about the integers.

mod polynomial;

pub use polynomial::Polynomial;
