//! Functors and applicatives, which need not be monads.

use std::fmt::Debug;
use std::marker::PhantomData;

use crate::{Arbitrary, Atom, Element, Sample};

/// A functor, and how to sample it as [`Sample`] does a monad. [`laws::functor`](crate::laws::functor) checks it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a functor",
    label = "needs `impl Functor for {Self}`",
    note = "if it is a monad, `ViaMonad<{Self}>` is its functor"
)]
pub trait Functor: 'static {
    /// `F A`
    type Of<A: Element>: 'static;

    /// First-order data that describes a computation.
    type Recipe: Arbitrary + Debug;

    /// What a computation is run on: `()` for a data structure.
    type Input: Arbitrary + Debug;

    /// Applies `f` to what `m` returns.
    fn map<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> B + 'static) -> Self::Of<B>;

    /// The computation that `recipe` describes.
    fn build(recipe: Self::Recipe) -> Self::Of<Atom>;

    /// What can be seen of `m` on `input`.
    fn observe(m: Self::Of<Atom>, input: Self::Input) -> impl PartialEq + Debug;
}

/// An applicative functor, given by `zip`. [`laws::applicative`](crate::laws::applicative) checks it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not an applicative",
    label = "needs `impl Applicative for {Self}`",
    note = "if it is a monad, `ViaMonad<{Self}>` is its applicative"
)]
pub trait Applicative: Functor {
    /// Returns `a`, with no effect.
    fn pure<A: Element>(a: A) -> Self::Of<A>;

    /// Has the effects of both, and pairs what they return.
    fn zip<A: Element, B: Element>(a: Self::Of<A>, b: Self::Of<B>) -> Self::Of<(A, B)>;
}

/// The functor and the applicative of the monad `M`, with its own `map` and `zip`.
pub struct ViaMonad<M>(PhantomData<M>);

impl<M: Sample> Functor for ViaMonad<M> {
    type Of<A: Element> = M::Of<A>;
    type Recipe = M::Recipe;
    type Input = M::Input;

    fn map<A: Element, B: Element>(m: M::Of<A>, f: impl Fn(A) -> B + 'static) -> M::Of<B> {
        M::map(m, f)
    }

    fn build(recipe: M::Recipe) -> M::Of<Atom> {
        M::build(recipe)
    }

    fn observe(m: M::Of<Atom>, input: M::Input) -> impl PartialEq + Debug {
        M::observe(m, input)
    }
}

impl<M: Sample> Applicative for ViaMonad<M> {
    fn pure<A: Element>(a: A) -> M::Of<A> {
        M::pure(a)
    }

    fn zip<A: Element, B: Element>(a: M::Of<A>, b: M::Of<B>) -> M::Of<(A, B)> {
        M::zip(a, b)
    }
}
