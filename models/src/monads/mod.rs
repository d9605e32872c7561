//! The standard monads, each a marker type with [`Monad`](effcat::monad::Monad),
//! [`Sample`](effcat::monad::Sample) and its own operations.
//!
//! | Monad | `Of<A>` | Operations |
//! | --- | --- | --- |
//! | [`Maybe`] | `Option<A>` | `fail`, `or` |
//! | [`Except<E>`] | `Either<E, A>` | `throw`, `catch` |
//! | [`List`] | `Vec<A>` | `fail`, `choose` |
//! | [`Powerset`] | `BTreeSet<A>` | `fail`, `choose` |
//! | [`Reader<R>`] | `R → A` | `ask`, `local` |
//! | [`Writer<W>`] | `(Vec<W>, A)` | `tell` |
//! | [`State<S>`] | `S → (A, S)` | `get`, `put` |
//! | [`Cont<R>`] | `(A → R) → R` | `call_cc`, `abort`, `run` |
//! | [`Weighted<W>`] | `BTreeMap<A, W>` | `choose`, `score` |
//! | [`Probability`] | `BTreeMap<A, BigRational>` | `uniform`, `bernoulli` |
//!
//! Each has the traits for its operations, such as [`MonadPlus`](effcat::monad::MonadPlus), and all but `Cont` have
//! [`MonadLoop`](effcat::monad::MonadLoop).

mod cont;
mod except;
mod list;
mod maybe;
mod powerset;
mod probability;
mod reader;
mod state;
mod weighted;
mod writer;

pub use cont::{Cont, Continuation};
pub use either::Either;
pub use except::Except;
pub use list::List;
pub use maybe::Maybe;
pub use num_rational::BigRational;
pub use powerset::Powerset;
pub use probability::Probability;
pub use reader::Reader;
pub use state::State;
pub use weighted::{Semiring, Weighted};
pub use writer::Writer;
