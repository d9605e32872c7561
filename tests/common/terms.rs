//! Generated terms of every sort.

use effcat::calculus::{AnyTerm, Checked};

use crate::common::generator;

/// A value, a computation or a handler, in some context.
pub fn open_term(seed: u64, size: usize) -> Checked<AnyTerm> {
    let mut generator = generator(seed).size(size);
    match seed % 3 {
        0 => generator.value().to_any(),
        1 => generator.computation().to_any(),
        _ => generator.handler().to_any(),
    }
}
