//! Exact probability.

use std::collections::BTreeMap;
use std::fmt::Debug;

use effcat::monad::{Atom, Element, Monad, MonadLoop, Sample, Step};
use num_rational::BigRational;
use num_traits::{One, Zero};

use super::Weighted;

/// Finite distributions: [`Weighted`] over the rationals, sampled with weights that sum to at most one.
///
/// ```
/// use effcat::monad::Monad;
/// use effcat_models::monads::Probability;
///
/// let die = Probability::uniform(1..=6);
/// let sum = Probability::map(Probability::zip(die.clone(), die), |(a, b)| a + b);
/// assert_eq!(sum[&7].to_string(), "1/6");
/// assert_eq!(Probability::bernoulli(sum[&7].clone())[&false].to_string(), "5/6");
/// ```
pub struct Probability;

impl Probability {
    /// Returns each of `options` with the same probability. With no options there is no result.
    pub fn uniform<A: Element>(options: impl IntoIterator<Item = A>) -> BTreeMap<A, BigRational> {
        let options: Vec<A> = options.into_iter().collect();
        let count = options.len();
        Weighted::choose(options.into_iter().map(|a| (a, BigRational::new(1.into(), count.into()))))
    }

    /// Returns `true` with probability `p`.
    ///
    /// # Panics
    ///
    /// If `p` is not between 0 and 1.
    pub fn bernoulli(p: BigRational) -> BTreeMap<bool, BigRational> {
        assert!(BigRational::zero() <= p && p <= BigRational::one(), "{p} is not a probability");
        Weighted::choose([(false, BigRational::one() - &p), (true, p)])
    }
}

impl Monad for Probability {
    type Of<A: Element> = BTreeMap<A, BigRational>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        Weighted::pure(a)
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        Weighted::bind(m, f)
    }
}

impl MonadLoop for Probability {
    fn tail_rec<A: Element, B: Element>(
        start: A,
        round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
    ) -> Self::Of<B> {
        Weighted::tail_rec(start, round)
    }
}

impl Sample for Probability {
    /// Equally likely tickets. An atom may be on several.
    type Recipe = Vec<Atom>;
    type Input = ();

    fn build(tickets: Self::Recipe) -> Self::Of<Atom> {
        Self::uniform(tickets)
    }

    fn observe(m: Self::Of<Atom>, (): ()) -> impl PartialEq + Debug {
        m
    }
}
