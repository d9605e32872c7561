//! Facts about the integers: polynomials, and a decision procedure for linear arithmetic.
//!
//! No crate was found that is exact on unbounded integers, small, and stopped by a budget.

mod linear;
mod omega;
mod polynomial;
mod problem;
#[cfg(test)]
mod tests;

pub use linear::Linear;
pub use polynomial::Polynomial;
pub use problem::{Formula, Problem};
