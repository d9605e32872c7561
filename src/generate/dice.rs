//! Random choices.

use quickcheck::Gen;

/// Hints that clash with each other, with the printer's renamings, with globals and with keywords.
const NAMES: [&str; 28] = [
    "x", "x", "x", "y", "y", "k", "k", "f", "x1", "x1", "x2", "x1_1", "y1", "choose", "tick", "get", "read",
    "abs", "not", "a", "int", "let", "in", "in1", "fun", "to", "true", "_",
];

pub(super) struct Dice {
    source: Gen,
    /// Every byte. `Arbitrary` for integers favours extreme values, and `Gen::choose` does not.
    bytes: [u8; 256],
}

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self { source: Gen::from_size_and_seed(256, seed), bytes: std::array::from_fn(|byte| byte as u8) }
    }

    /// A number in `0..bound`, or 0 if there is none.
    pub fn below(&mut self, bound: usize) -> usize {
        let mut byte = || self.source.choose(&self.bytes).copied().map_or(0, usize::from);
        (byte() << 16 | byte() << 8 | byte()) % bound.max(1)
    }

    pub fn chance(&mut self, percent: usize) -> bool {
        self.below(100) < percent
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        self.source.choose(items).cloned()
    }

    /// One of `items`, in proportion to its weight, unless no weight is positive.
    pub fn weighted<T>(&mut self, items: impl IntoIterator<Item = (usize, T)>) -> Option<T> {
        let items: Vec<_> = items.into_iter().collect();
        let mut left = self.below(items.iter().map(|(weight, _)| weight).sum());
        let chosen =
            items.into_iter().find(|(weight, _)| left.checked_sub(*weight).map(|rest| left = rest).is_none());
        chosen.map(|(_, item)| item)
    }

    /// `total`, dealt out at random into `parts` shares.
    pub fn shares(&mut self, total: usize, parts: usize) -> Vec<usize> {
        let mut shares = vec![0; parts];
        for _ in 0..if parts == 0 { 0 } else { total } {
            shares[self.below(parts)] += 1;
        }
        shares
    }

    /// A name for a variable.
    pub fn name(&mut self) -> &'static str {
        NAMES[self.below(NAMES.len())]
    }
}
