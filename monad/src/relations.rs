//! What relates one monad to another.

use crate::{Element, Holds, Monad, Opaque, Sample};

/// A map from one monad to another. [`laws::morphism`](crate::laws::morphism) checks it.
pub trait Morphism: 'static {
    /// The monad that it maps from.
    type From: Sample;

    /// The monad that it maps to.
    type To: Sample;

    /// `m`, as a computation of the other monad.
    fn apply<A: Element>(m: <Self::From as Monad>::Of<A>) -> <Self::To as Monad>::Of<A>;
}

/// A monad that is built over the monad `M`, as `OptionT<M>` is. [`laws::transformer`](crate::laws::transformer)
/// checks it.
pub trait Transformer<M: Monad>: Monad {
    /// `m`, with none of the added effects.
    fn lift<A: Element>(m: M::Of<A>) -> Self::Of<A>;
}

/// `λ : S (T A) → T (S A)`, which makes a monad of `T (S A)`. [`laws::distributive`](crate::laws::distributive)
/// checks it.
///
/// Computations need not be [`Element`]s, so the inner ones are [held](Holds), as for [`Monad::join`].
pub trait Distributive: 'static {
    /// The monad that goes in.
    type S: Sample;

    /// The monad that comes out.
    type T: Sample;

    /// `λ`
    fn distribute<A: Element>(
        m: Of<Self::S, impl Holds<Of<Self::T, A>>>,
    ) -> Of<Self::T, Opaque<Of<Self::S, A>>>;
}

pub(crate) type Of<M, A> = <M as Monad>::Of<A>;
