//! Walking through `data` types that mention each other, without following every path between them.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Data, Type};
use crate::budget::spend;

/// The types that can be reached from `start`, where `next` gives the steps from each.
pub(crate) fn reachable(start: Vec<Type>, next: impl Fn(&Type) -> Vec<Type>) -> FxHashSet<Type> {
    let (mut seen, mut pending) = (FxHashSet::default(), start);
    while let Some(ty) = pending.pop() {
        spend(1);
        if seen.insert(ty.clone()) {
            pending.extend(next(&ty));
        }
    }
    seen
}

/// The types of the values that lie directly inside one of type `ty`. A function has none.
pub(crate) fn stored(ty: &Type) -> Vec<Type> {
    match ty.as_data() {
        Some(data) => vec![data.unrolled()],
        None => ty.factors().or(ty.summands()).unwrap_or_default().to_vec(),
    }
}

/// A `T` for each `data` type, worked out in rounds from `T::default()`. A round visits each type once.
pub(crate) struct Rounds<T> {
    known: FxHashMap<Data, T>,
    visited: FxHashSet<Data>,
    /// Whether the first is enough of a gain on the second to call for another round.
    gains: fn(&T, &T) -> bool,
    gained: bool,
    /// Whether a type was met again, perhaps before its value in this round was known.
    revisited: bool,
}

impl<T: Clone + Default> Rounds<T> {
    /// What `round` gives once nothing `gains` any more.
    pub fn solve<R>(gains: fn(&T, &T) -> bool, mut round: impl FnMut(&mut Self) -> R) -> R {
        let mut known = FxHashMap::default();
        loop {
            let mut this =
                Self { known, visited: FxHashSet::default(), gains, gained: false, revisited: false };
            let result = round(&mut this);
            if !(this.gained && this.revisited) {
                return result;
            }
            known = this.known;
        }
    }

    /// The value for `data`, which `find` works out on the first visit of each round.
    pub fn visit(&mut self, data: &Data, find: impl FnOnce(&mut Self) -> T) -> T {
        let before = self.known.get(data).cloned().unwrap_or_default();
        if !self.visited.insert(data.clone()) {
            self.revisited = true;
            return before;
        }
        let found = find(self);
        self.gained |= (self.gains)(&found, &before);
        self.known.insert(data.clone(), found.clone());
        found
    }
}
