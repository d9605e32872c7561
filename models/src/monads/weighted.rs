//! Weighted choice.

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::marker::PhantomData;

use effcat::monad::{Atom, Element, Monad, MonadLoop, MonadPlus, Sample, Step};
use num_traits::{One, Zero};

/// Weights with `+`, `*`, zero and one. Multiplication need not commute.
pub trait Semiring: Zero + One + Clone + 'static {}

impl<W: Zero + One + Clone + 'static> Semiring for W {}

/// The free `W`-semimodule: each result has a weight, which is never zero. Weights multiply along a path,
/// and add across paths.
///
/// ```
/// use effcat::monad::Monad;
/// use effcat_models::monads::Weighted;
///
/// type Count = Weighted<u32>;
/// let coin = Count::choose([(0, 1), (1, 1)]);
/// let heads = Count::map(Count::zip(coin.clone(), coin), |(a, b)| a + b);
/// assert_eq!(heads, [(0, 1), (1, 2), (2, 1)].into());
/// assert_eq!(Count::bind(Count::score(3), |()| Count::score(4)), [((), 12)].into());
/// ```
pub struct Weighted<W>(PhantomData<W>);

impl<W: Semiring> Weighted<W> {
    /// Returns each of `options` with its weight.
    pub fn choose<A: Element>(options: impl IntoIterator<Item = (A, W)>) -> BTreeMap<A, W> {
        let mut sums = BTreeMap::new();
        for (a, weight) in options {
            let sum = sums.remove(&a).unwrap_or_else(W::zero) + weight;
            if !sum.is_zero() {
                sums.insert(a, sum);
            }
        }
        sums
    }

    /// Multiplies the weight of this path by `weight`.
    pub fn score(weight: W) -> BTreeMap<(), W> {
        Self::choose([((), weight)])
    }
}

impl<W: Semiring> Monad for Weighted<W> {
    type Of<A: Element> = BTreeMap<A, W>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        Self::choose([(a, W::one())])
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        Self::choose(m.into_iter().flat_map(|(a, v)| f(a).into_iter().map(move |(b, w)| (b, v.clone() * w))))
    }
}

impl<W: Semiring> MonadPlus for Weighted<W> {
    fn zero<A: Element>() -> Self::Of<A> {
        BTreeMap::new()
    }

    fn or<A: Element>(m: Self::Of<A>, n: Self::Of<A>) -> Self::Of<A> {
        Self::choose(m.into_iter().chain(n))
    }
}

impl<W: Semiring> MonadLoop for Weighted<W> {
    fn tail_rec<A: Element, B: Element>(
        start: A,
        round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
    ) -> Self::Of<B> {
        let (mut pending, mut results) = (Self::pure(start), Vec::new());
        while !pending.is_empty() {
            let mut next = Vec::new();
            for (a, v) in pending {
                for (step, w) in round(a) {
                    match step {
                        Step::Again(a) => next.push((a, v.clone() * w)),
                        Step::Done(b) => results.push((b, v.clone() * w)),
                    }
                }
            }
            pending = Self::choose(next);
        }
        Self::choose(results)
    }
}

impl<W: Semiring + PartialEq + Debug> Sample for Weighted<W> {
    /// Up to three paths of weight one. No weight in a monad law then exceeds 27, which fits any integer.
    type Recipe = (Option<Atom>, Option<Atom>, Option<Atom>);
    type Input = ();

    fn build((a, b, c): Self::Recipe) -> Self::Of<Atom> {
        Self::choose([a, b, c].into_iter().flatten().map(|atom| (atom, W::one())))
    }

    fn observe(m: Self::Of<Atom>, (): ()) -> impl PartialEq + Debug {
        m
    }
}
