//! Unordered choice.

use std::collections::BTreeSet;
use std::fmt::Debug;

use effcat::monad::{Atom, Element, Monad, Sample};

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
