//! Computations as the results of computations.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::{Atom, Element};

/// An element that holds a `T`: a `T` that is an element itself, or an [`Opaque<T>`].
///
/// It is what [`Monad::join`](crate::Monad::join) finds inside its argument.
///
/// ```
/// use effcat_monad::{Holds, Opaque};
///
/// fn join<A>(mm: Vec<impl Holds<Vec<A>>>) -> Vec<A> {
///     mm.into_iter().flat_map(Holds::open).collect()
/// }
///
/// assert_eq!(join(vec![vec![1], vec![2]]), [1, 2]);
/// assert_eq!(join(vec![Opaque::new(vec![0.5])]), [0.5]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not hold a `{T}`",
    note = "a computation that is not an `Element` is returned as `Opaque::new(m)`"
)]
pub trait Holds<T>: Element {
    /// What is held.
    fn open(self) -> T;
}

impl<T: Element> Holds<T> for T {
    fn open(self) -> T {
        self
    }
}

impl<T: Clone + 'static> Holds<T> for Opaque<T> {
    fn open(self) -> T {
        self.value
    }
}

/// Any value as an [`Element`]. It equals only its clones, and older ones sort first.
///
/// ```
/// use effcat_monad::Opaque;
///
/// let half = Opaque::new(0.5);
/// assert_eq!(half, half.clone());
/// assert_ne!(half, Opaque::new(0.5));
/// assert_eq!(half.into_inner(), 0.5);
/// ```
#[derive(Clone)]
pub struct Opaque<T> {
    identity: u64,
    value: T,
}

impl<T> Opaque<T> {
    /// Gives `value` a new identity.
    pub fn new(value: T) -> Self {
        // Identities below this belong to atoms.
        static NEXT: AtomicU64 = AtomicU64::new(1 << u32::BITS);
        Self { identity: NEXT.fetch_add(1, Relaxed), value }
    }

    /// The value of some function at `atom`. It equals the others at that atom.
    pub(crate) fn at(atom: Atom, value: T) -> Self {
        Self { identity: atom.get().into(), value }
    }

    /// The value.
    pub fn into_inner(self) -> T {
        self.value
    }
}

impl<T> PartialEq for Opaque<T> {
    fn eq(&self, other: &Self) -> bool {
        self.identity == other.identity
    }
}

impl<T> Eq for Opaque<T> {}

impl<T> PartialOrd for Opaque<T> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl<T> Ord for Opaque<T> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.identity.cmp(&other.identity)
    }
}

impl<T> Hash for Opaque<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.identity.hash(state);
    }
}

impl<T> fmt::Debug for Opaque<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Opaque#{}", self.identity)
    }
}
