//! Plain Rust monads, and how to sample them. These are the items of the crate `effcat-monad`, which can be used
//! alone.
//!
//! A monad is a marker type that implements [`Monad`]. With [`Sample`] too, its laws can be checked by
//! [`laws::monad`](crate::laws::monad).

pub use effcat_monad::{
    Applicative, Arbitrary, Atom, Concrete, Distribution, Distributive, Element, Fun, Functor, Gen, Holds,
    Monad, MonadError, MonadLoop, MonadPlus, MonadReader, MonadState, MonadWriter, Morphism, Opaque, Sample,
    Step, Transformer, ViaMonad,
};
