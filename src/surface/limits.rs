//! The limits on source text. Passing one is an error that names it.

/// How deeply expressions, patterns and types may nest. Chains of `let`, `;`, operators and `else if` are flat.
pub const NESTING: usize = 10_000;

/// How many digits an integer literal may have. Reading them takes more than linear time.
pub const DIGITS: usize = 1_000_000;

/// How many formers a type may have once its aliases are expanded.
pub const TYPE_SIZE: u64 = 100_000;

/// How many formers elaboration may add to a source, by copying handlers and `_` arms and by forwarding.
pub const GROWTH: u64 = 1_000_000;

/// How many more it may add for each byte of the source.
pub const GROWTH_PER_BYTE: u64 = 10;
