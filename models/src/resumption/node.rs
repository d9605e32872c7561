//! Steps as elements of a monad.

use std::cell::Cell;
use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};

use effcat::Shared;
use effcat::monad::Sample;
use effcat::set::{Function, Step, Value};

use super::Resumption;

/// A step of a [`Resumption`]: a value, or an operation and the rest.
///
/// The rest is a function, so steps cannot be compared. To be an [`Element`](effcat::monad::Element), each
/// equals only its clones, and is ordered by when it was made.
pub struct Node<M: Sample>(u64, Shared<Result<Performed<M>, Value<Resumption<M>>>>);

/// An operation's position, its argument, and the rest.
type Performed<M> = (usize, Value<Resumption<M>>, Function<Resumption<M>>);

thread_local! {
    static MADE: Cell<u64> = const { Cell::new(0) };
}

impl<M: Sample> Node<M> {
    pub(super) fn leaf(value: Value<Resumption<M>>) -> Self {
        Self::new(Err(value))
    }

    pub(super) fn operation(
        position: usize,
        argument: Value<Resumption<M>>,
        rest: Function<Resumption<M>>,
    ) -> Self {
        Self::new(Ok((position, argument, rest)))
    }

    fn new(step: Result<Performed<M>, Value<Resumption<M>>>) -> Self {
        // A monad may multiply its steps without calling any function.
        effcat::budget::spend(1);
        Self(MADE.replace(MADE.get() + 1), Shared::new(step))
    }

    /// The operation, or else the value.
    pub(super) fn open(self) -> Result<Performed<M>, Value<Resumption<M>>> {
        Shared::unwrap_or_clone(self.1)
    }

    pub(super) fn step(self) -> Step<Resumption<M>> {
        self.open()
            .map_or_else(Step::Return, |(position, argument, rest)| Step::Perform(position, argument, rest))
    }
}

impl<M: Sample> Clone for Node<M> {
    fn clone(&self) -> Self {
        Self(self.0, self.1.clone())
    }
}

impl<M: Sample> PartialEq for Node<M> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<M: Sample> Eq for Node<M> {}

impl<M: Sample> Ord for Node<M> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.cmp(&other.0)
    }
}

impl<M: Sample> PartialOrd for Node<M> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<M: Sample> Hash for Node<M> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash(state);
    }
}

impl<M: Sample> fmt::Debug for Node<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "<step {}>", self.0)
    }
}
