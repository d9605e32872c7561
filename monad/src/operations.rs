//! Monads with operations.

use crate::{Arbitrary, Element, Monad};

/// A monad with failure and choice. [`laws::plus`](crate::laws::plus) checks it.
pub trait MonadPlus: Monad {
    /// Has no result.
    fn zero<A: Element>() -> Self::Of<A>;

    /// `m`, or else `n`.
    fn or<A: Element>(m: Self::Of<A>, n: Self::Of<A>) -> Self::Of<A>;
}

/// A monad with errors. [`laws::errors`](crate::laws::errors) checks it.
pub trait MonadError: Monad {
    /// What is thrown.
    type Error: Element + Arbitrary;

    /// Throws `error`.
    fn throw<A: Element>(error: Self::Error) -> Self::Of<A>;

    /// Runs `m`, and `handler` on what it throws.
    fn catch<A: Element>(
        m: Self::Of<A>,
        handler: impl Fn(Self::Error) -> Self::Of<A> + 'static,
    ) -> Self::Of<A>;
}

/// A monad with a state. [`laws::state`](crate::laws::state) checks it.
pub trait MonadState: Monad {
    /// The states.
    type State: Element + Arbitrary;

    /// Returns the state.
    fn get() -> Self::Of<Self::State>;

    /// Sets the state.
    fn put(state: Self::State) -> Self::Of<()>;
}

/// A monad with an environment. [`laws::reader`](crate::laws::reader) checks it.
pub trait MonadReader: Monad {
    /// The environments.
    type Environment: Element + Arbitrary;

    /// Returns the environment.
    fn ask() -> Self::Of<Self::Environment>;

    /// Runs `m` in an environment changed by `change`.
    fn local<A: Element>(
        change: impl Fn(Self::Environment) -> Self::Environment + 'static,
        m: Self::Of<A>,
    ) -> Self::Of<A>;
}

/// A monad with a log. [`laws::writer`](crate::laws::writer) checks it.
pub trait MonadWriter: Monad {
    /// The logs. The default is the empty one.
    type Log: Element + Arbitrary + Default;

    /// `first`, and then `second`.
    fn append(first: Self::Log, second: Self::Log) -> Self::Log;

    /// Adds `log` to the log.
    fn tell(log: Self::Log) -> Self::Of<()>;

    /// Runs `m`, and also returns what it adds to the log.
    fn listen<A: Element>(m: Self::Of<A>) -> Self::Of<(A, Self::Log)>;
}

/// How a round of a loop ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Step<A, B> {
    /// The next round starts from this.
    Again(A),
    /// The loop returns this.
    Done(B),
}

/// A monad with loops that do not grow the stack. [`laws::loops`](crate::laws::loops) checks it.
pub trait MonadLoop: Monad {
    /// Runs `round` on `start`, and then on what it returns, until it is done.
    fn tail_rec<A: Element, B: Element>(
        start: A,
        round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
    ) -> Self::Of<B>;
}
