//! Plain Rust monads, and checks of their laws. The crate `effcat` has all of this too, as `effcat::monad` and
//! `effcat::laws`.
//!
//! A monad is a marker type that implements [`Monad`]. With [`Sample`] too, [`laws::monad`] checks it.
//!
//! | To check | Implement |
//! | --- | --- |
//! | computations that need `Send`, are not `Clone`, or carry a type of your choice | [`Concrete`] |
//! | what is not a monad | [`Functor`], [`Applicative`] |
//! | a monad's operations | [`MonadPlus`], [`MonadError`], [`MonadState`], [`MonadReader`], [`MonadWriter`], [`MonadLoop`] |
//! | what relates two monads | [`Morphism`], [`Transformer`], [`Distributive`] |
//! | a law of your own | Nothing: see [`laws::law`] |

mod atom;
mod concrete;
mod cost;
mod defaults;
mod distribution;
mod fun;
mod functor;
mod holds;
pub mod laws;
mod monad;
mod operations;
mod relations;
mod sample;
mod splitmix;

pub use atom::Atom;
pub use concrete::Concrete;
pub use distribution::Distribution;
pub use fun::Fun;
pub use functor::{Applicative, Functor, ViaMonad};
pub use holds::{Holds, Opaque};
pub use monad::{Element, Monad};
pub use operations::{MonadError, MonadLoop, MonadPlus, MonadReader, MonadState, MonadWriter, Step};
pub use quickcheck::{Arbitrary, Gen};
pub use relations::{Distributive, Morphism, Transformer};
pub use sample::Sample;

/// What `effcat` needs to check models in the same way. It is no part of the interface.
#[doc(hidden)]
pub mod internal {
    pub use crate::defaults::note;
    pub use crate::laws::check::{Law, check, short_name, unless_default};
    pub use crate::laws::panics::{Stop, catch};
    pub use crate::laws::report::{counterexample, resting_on};
    pub use crate::splitmix::{mix, scramble};
}
