//! A monad's recipes and inputs, as choices.

use std::cell::OnceCell;
use std::fmt::Debug;

use effcat::compare::Choices;
use effcat::monad::{Arbitrary, Gen};

/// Arbitrary values and their shrinks, shortest first, so that a lower choice is a simpler value.
pub(super) struct Pool<T>(OnceCell<Vec<T>>);

const SEEDS: u64 = 256;
/// Of each value, this many shrinks in a row are kept too.
const SHRINKS: usize = 3;

impl<T: Arbitrary + Debug> Pool<T> {
    /// The value that `choices` picks, which is described there unless it is the only one.
    pub fn pick(&self, choices: &Choices) -> T {
        let all = self.0.get_or_init(Self::fill);
        let value = all[choices.below(all.len())].clone();
        if all.len() > 1 {
            let shown = value.clone();
            choices.describe(move || format!("{shown:?}"));
        }
        value
    }

    fn fill() -> Vec<T> {
        let family = |seed: u64| {
            let value = T::arbitrary(&mut Gen::from_size_and_seed(2 + (seed % 3) as usize, seed));
            let shrink = move |value: &T| value.shrink().take(1 + (seed % 4) as usize).last();
            std::iter::successors(Some(value), shrink).take(1 + SHRINKS)
        };
        let mut all: Vec<(String, T)> =
            (0..SEEDS).flat_map(family).map(|value| (format!("{value:?}"), value)).collect();
        all.sort_by(|(a, _), (b, _)| (a.len(), a).cmp(&(b.len(), b)));
        all.dedup_by(|(a, _), (b, _)| a == b);
        all.into_iter().map(|(_, value)| value).collect()
    }
}

impl<T> Default for Pool<T> {
    fn default() -> Self {
        Self(OnceCell::new())
    }
}
