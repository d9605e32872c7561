//! The functions that a law quantifies over.

use std::fmt;
use std::hash::BuildHasher;
use std::sync::{Arc, Mutex};

use rustc_hash::FxBuildHasher;

use super::variables::{Candidates, Variable};
use crate::cost::spend;
use crate::fun::lock;
use crate::splitmix::mix;
use crate::{Arbitrary, Element, Gen};

/// A function that draws a result when it is first needed, and prints only those that were.
///
/// Unlike a [`Fun`](crate::Fun), it is shrunk together with whatever supplies its arguments.
pub(super) struct Table<A, B> {
    seed: u64,
    size: usize,
    /// Results that shrinking has chosen. An earlier entry hides a later one.
    given: Vec<(A, B)>,
    /// Sorted by argument.
    used: Mutex<Vec<(A, B)>>,
}

impl<A: Element, B: Arbitrary> Table<A, B> {
    pub fn new(seed: u64, size: usize) -> Arc<Self> {
        Arc::new(Self { seed, size, given: Vec::new(), used: Mutex::default() })
    }

    pub fn call(&self, argument: A) -> B {
        spend(1);
        let mut used = lock(&self.used);
        let position = used.binary_search_by(|(other, _)| other.cmp(&argument)).unwrap_or_else(|position| {
            let result = match self.given.iter().find(|(other, _)| *other == argument) {
                Some((_, result)) => result.clone(),
                None => B::arbitrary(&mut Gen::from_size_and_seed(
                    self.size,
                    mix(self.seed, FxBuildHasher.hash_one(&argument)),
                )),
            };
            used.insert(position, (argument, result));
            position
        });
        used[position].1.clone()
    }

    /// The same function but for `change`, not yet called.
    fn with(&self, change: Option<(A, B)>) -> Arc<Self> {
        let used = lock(&self.used);
        let known = if used.is_empty() { &self.given } else { &*used };
        let given = change.into_iter().chain(known.iter().cloned()).collect();
        Arc::new(Self { seed: self.seed, size: self.size, given, used: Mutex::default() })
    }
}

impl<A: Element + Arbitrary, B: Arbitrary + fmt::Debug> Variable for Arc<Table<A, B>> {
    fn again(&self) -> Box<dyn Variable> {
        Box::new(self.with(None))
    }

    fn smaller(&self, position: usize) -> Option<Candidates> {
        let ((argument, result), table) = (lock(&self.used).get(position)?.clone(), self.clone());
        Some(Box::new(
            result.shrink().map(move |result| Box::new(table.with(Some((argument.clone(), result)))) as _),
        ))
    }

    fn merges(&self) -> Vec<Box<dyn Variable>> {
        const MOST_EACH: usize = 6;
        let used = lock(&self.used).clone();
        let changes = used
            .iter()
            .flat_map(|(from, result)| from.shrink().take(MOST_EACH).map(move |to| (to, result.clone())));
        changes.map(|change| Box::new(self.with(Some(change))) as _).collect()
    }
}

impl<A: fmt::Debug, B: fmt::Debug> fmt::Debug for Table<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries: Vec<String> = lock(&self.used).iter().map(|(a, b)| format!("{a:?} → {b:?}")).collect();
        if entries.is_empty() {
            f.write_str("(never called)")
        } else {
            write!(f, "{{{}}}", entries.join(", "))
        }
    }
}
