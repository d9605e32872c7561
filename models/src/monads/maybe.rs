//! Failure.

use std::fmt::Debug;

use effcat::monad::{Atom, Element, Monad, MonadError, MonadLoop, MonadPlus, Sample, Step};

/// `T A = 1 + A`: a computation may fail.
///
/// ```
/// use effcat::monad::Monad;
/// use effcat_models::monads::Maybe;
///
/// let half = |n: u32| if n % 2 == 0 { Maybe::pure(n / 2) } else { Maybe::fail() };
/// assert_eq!(Maybe::bind(half(12), half), Some(3));
/// assert_eq!(Maybe::or(Maybe::bind(half(6), half), Some(0)), Some(0));
/// ```
pub struct Maybe;

impl Maybe {
    /// Fails.
    pub fn fail<A>() -> Option<A> {
        None
    }

    /// Runs `m`, or `other` if that fails.
    pub fn or<A>(m: Option<A>, other: Option<A>) -> Option<A> {
        m.or(other)
    }
}

impl Monad for Maybe {
    type Of<A: Element> = Option<A>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        Some(a)
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        m.and_then(f)
    }
}

impl MonadPlus for Maybe {
    fn zero<A: Element>() -> Self::Of<A> {
        None
    }

    fn or<A: Element>(m: Self::Of<A>, n: Self::Of<A>) -> Self::Of<A> {
        m.or(n)
    }
}

impl MonadError for Maybe {
    type Error = ();

    fn throw<A: Element>((): ()) -> Self::Of<A> {
        None
    }

    fn catch<A: Element>(m: Self::Of<A>, handler: impl Fn(()) -> Self::Of<A> + 'static) -> Self::Of<A> {
        m.or_else(|| handler(()))
    }
}

impl MonadLoop for Maybe {
    fn tail_rec<A: Element, B: Element>(
        start: A,
        round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
    ) -> Self::Of<B> {
        let mut a = start;
        loop {
            match round(a)? {
                Step::Again(next) => a = next,
                Step::Done(b) => return Some(b),
            }
        }
    }
}

impl Sample for Maybe {
    type Recipe = Option<Atom>;
    type Input = ();

    fn build(recipe: Self::Recipe) -> Self::Of<Atom> {
        recipe
    }

    fn observe(m: Self::Of<Atom>, (): ()) -> impl PartialEq + Debug {
        m
    }
}
