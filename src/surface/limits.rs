//! The limits on source text. Passing one is an error that names it.

use super::report::{Problem, Report};
use super::source::Span;

/// How deeply expressions, patterns and types may nest. Chains of `let`, `;`, operators and `else if` are flat.
pub const NESTING: usize = 10_000;

/// How many digits an integer literal may have. Reading them takes more than linear time.
pub const DIGITS: usize = 1_000_000;

/// How many formers a type may have once its aliases are expanded.
pub const TYPE_SIZE: u64 = 100_000;

/// How many formers elaboration may add to a source, by copying, by matching and by forwarding.
pub const GROWTH: u64 = 1_000_000;

/// How many more it may add for each byte of the source.
pub const GROWTH_PER_BYTE: u64 = 10;

/// How long a chain of imports may be.
pub const IMPORTS: usize = 100;

/// How many variables a generic declaration may have.
pub const VARIABLES: usize = 100;

/// Takes `formers` from the growth that is `left`.
pub fn grow(left: &mut u64, formers: u64, span: Span) -> Result<(), Report> {
    let after = left.checked_sub(formers);
    *left = after.unwrap_or(0);
    after.map(|_| ()).ok_or_else(|| Problem::Growth.at(span))
}
