//! Exceptions.

use std::fmt::Debug;
use std::marker::PhantomData;

use effcat::monad::{Arbitrary, Atom, Element, Monad, MonadError, MonadLoop, Sample, Step};
use either::Either::{self, Left, Right};

/// `T A = E + A`: a computation may throw an `E`.
///
/// ```
/// use effcat::monad::Monad;
/// use effcat_models::monads::{Either, Except};
///
/// let m = Except::bind(Except::throw("no"), |n: usize| Except::pure(n + 1));
/// assert_eq!(m, Either::Left("no"));
/// assert_eq!(Except::catch(m, |error| Except::pure(error.len())), Either::Right(2));
/// ```
pub struct Except<E>(PhantomData<E>);

impl<E: Clone + 'static> Except<E> {
    /// Throws `error`.
    pub fn throw<A>(error: E) -> Either<E, A> {
        Left(error)
    }

    /// Runs `m`, and `handler` on what it throws.
    pub fn catch<A>(m: Either<E, A>, handler: impl FnOnce(E) -> Either<E, A>) -> Either<E, A> {
        m.left_and_then(handler)
    }
}

impl<E: Clone + 'static> Monad for Except<E> {
    type Of<A: Element> = Either<E, A>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        Right(a)
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        m.right_and_then(f)
    }
}

impl<E: Element + Arbitrary> MonadError for Except<E> {
    type Error = E;

    fn throw<A: Element>(error: E) -> Self::Of<A> {
        Self::throw(error)
    }

    fn catch<A: Element>(m: Self::Of<A>, handler: impl Fn(E) -> Self::Of<A> + 'static) -> Self::Of<A> {
        Self::catch(m, handler)
    }
}

impl<E: Clone + 'static> MonadLoop for Except<E> {
    fn tail_rec<A: Element, B: Element>(
        start: A,
        round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
    ) -> Self::Of<B> {
        let mut a = start;
        loop {
            match round(a) {
                Right(Step::Again(next)) => a = next,
                Right(Step::Done(b)) => return Right(b),
                Left(error) => return Left(error),
            }
        }
    }
}

impl<E: Arbitrary + PartialEq + Debug> Sample for Except<E> {
    type Recipe = Result<Atom, E>;
    type Input = ();

    fn build(recipe: Self::Recipe) -> Self::Of<Atom> {
        recipe.into()
    }

    fn observe(m: Self::Of<Atom>, (): ()) -> impl PartialEq + Debug {
        m
    }
}
