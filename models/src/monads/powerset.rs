//! Unordered choice.

use std::collections::BTreeSet;
use std::fmt::Debug;

use effcat::monad::{Atom, Element, Monad, MonadLoop, MonadPlus, Sample, Step};

/// The finite powerset: a computation has a set of results.
///
/// ```
/// use effcat::monad::Monad;
/// use effcat_models::monads::Powerset;
///
/// let parities = Powerset::map(Powerset::choose(1..=9), |n| n % 2);
/// assert_eq!(parities, [0, 1].into());
/// ```
pub struct Powerset;

impl Powerset {
    /// Has no result.
    pub fn fail<A>() -> BTreeSet<A> {
        BTreeSet::new()
    }

    /// Returns any of `options`.
    pub fn choose<A: Element>(options: impl IntoIterator<Item = A>) -> BTreeSet<A> {
        options.into_iter().collect()
    }
}

impl Monad for Powerset {
    type Of<A: Element> = BTreeSet<A>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        BTreeSet::from([a])
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        m.into_iter().flat_map(f).collect()
    }
}

impl MonadPlus for Powerset {
    fn zero<A: Element>() -> Self::Of<A> {
        BTreeSet::new()
    }

    fn or<A: Element>(mut m: Self::Of<A>, n: Self::Of<A>) -> Self::Of<A> {
        m.extend(n);
        m
    }
}

impl MonadLoop for Powerset {
    fn tail_rec<A: Element, B: Element>(
        start: A,
        round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
    ) -> Self::Of<B> {
        let (mut pending, mut results) = (BTreeSet::from([Step::Again(start)]), BTreeSet::new());
        while let Some(step) = pending.pop_first() {
            match step {
                Step::Again(a) => pending.extend(round(a)),
                Step::Done(b) => results.extend([b]),
            }
        }
        results
    }
}

impl Sample for Powerset {
    type Recipe = BTreeSet<Atom>;
    type Input = ();

    fn build(recipe: Self::Recipe) -> Self::Of<Atom> {
        recipe
    }

    fn observe(m: Self::Of<Atom>, (): ()) -> impl PartialEq + Debug {
        m
    }
}
