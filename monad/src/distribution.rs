//! Comparing random generators.

use std::collections::BTreeMap;
use std::fmt;

use crate::cost::spend;
use crate::splitmix::mix;

/// The chance of a false alarm in one comparison, unless another is chosen.
const FALSE_ALARM: f64 = 1e-9;

/// How often a generator gave each result. Two are `==` unless they differ by more than chance allows.
///
/// Two generators with one distribution compare as different with a chance of at most one in 10⁹. That is by the
/// Dvoretzky–Kiefer–Wolfowitz inequality, with Massart's constant, for each side alone, so it holds even if both
/// are given the same seeds. A smaller difference than [`Distribution::tolerance`] is unlikely to be seen.
///
/// ```
/// use effcat_monad::Distribution;
///
/// let low = Distribution::of(7, 2_000, |seed| seed & 1);
/// assert_eq!(low, Distribution::of(7, 2_000, |seed| seed >> 63));
/// assert_ne!(low, Distribution::of(7, 2_000, |seed| (seed >> 63) & seed));
/// assert!(low.tolerance() < 0.15);
/// ```
#[derive(Clone)]
pub struct Distribution<T> {
    counts: BTreeMap<T, usize>,
    draws: usize,
    false_alarm: f64,
}

impl<T: Ord> Distribution<T> {
    /// The results of `draws` calls of `generate`, each on a new seed that is made from `seed`.
    ///
    /// # Panics
    ///
    /// If `draws` is 0.
    pub fn of(seed: u64, draws: usize, mut generate: impl FnMut(u64) -> T) -> Self {
        assert!(draws > 0, "a distribution needs at least one draw");
        let mut counts = BTreeMap::new();
        for draw in 0..draws {
            spend(10);
            *counts.entry(generate(mix(seed, draw as u64))).or_default() += 1;
        }
        Self { counts, draws, false_alarm: FALSE_ALARM }
    }

    /// The same, with this `chance` of a false alarm in each comparison.
    ///
    /// # Panics
    ///
    /// If `chance` is not between 0 and 1.
    #[must_use]
    pub fn false_alarm(self, chance: f64) -> Self {
        assert!(0.0 < chance && chance < 1.0, "{chance} is not a chance");
        Self { false_alarm: chance, ..self }
    }

    /// By how much the share of the results up to any one may differ from that in another such distribution.
    pub fn tolerance(&self) -> f64 {
        (2.0 * (4.0 / self.false_alarm).ln() / self.draws as f64).sqrt()
    }

    fn share(&self, result: &T) -> f64 {
        self.counts.get(result).map_or(0.0, |count| *count as f64 / self.draws as f64)
    }
}

impl<T: Ord> PartialEq for Distribution<T> {
    fn eq(&self, other: &Self) -> bool {
        let results: std::collections::BTreeSet<&T> = self.counts.keys().chain(other.counts.keys()).collect();
        let (tolerance, mut gap) = (self.tolerance().midpoint(other.tolerance()), 0.0);
        results.into_iter().all(|result| {
            gap += self.share(result) - other.share(result);
            gap.abs() <= tolerance
        })
    }
}

impl<T: Ord + fmt::Debug> fmt::Debug for Distribution<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let shares =
            self.counts.keys().map(|result| format!("{result:?}: {:.0}%", 100.0 * self.share(result)));
        write!(f, "{{{}}} of {} draws", shares.collect::<Vec<_>>().join(", "), self.draws)
    }
}
