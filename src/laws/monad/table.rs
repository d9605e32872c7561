//! The functions that a law quantifies over.

use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;

use crate::monad::{Arbitrary, Atom, Gen};
use crate::splitmix::mix;

/// A function on atoms that draws a result when it is first needed, and prints only those that were.
///
/// Unlike a [`Fun`](crate::monad::Fun), it is shrunk together with whatever supplies its arguments.
pub(super) struct Table<T> {
    seed: u64,
    size: usize,
    /// Results that shrinking has chosen. An earlier entry hides a later one.
    given: Vec<(Atom, T)>,
    used: RefCell<Vec<(Atom, T)>>,
}

impl<T: Arbitrary> Table<T> {
    pub fn new(seed: u64, size: usize) -> Rc<Self> {
        Rc::new(Self { seed, size, given: Vec::new(), used: RefCell::default() })
    }

    pub fn call(&self, argument: Atom) -> T {
        self.used(argument).unwrap_or_else(|| {
            let result = find(&self.given, argument).unwrap_or_else(|| {
                T::arbitrary(&mut Gen::from_size_and_seed(self.size, mix(self.seed, argument.get().into())))
            });
            self.used.borrow_mut().push((argument, result.clone()));
            result
        })
    }

    /// The result for `argument`, if it has been asked for.
    pub fn used(&self, argument: Atom) -> Option<T> {
        find(&self.used.borrow(), argument)
    }

    /// The arguments that it has been called on, in order of size.
    pub fn arguments(&self) -> Vec<Atom> {
        let mut arguments: Vec<Atom> = self.used.borrow().iter().map(|entry| entry.0).collect();
        arguments.sort();
        arguments
    }

    /// The same function but for `change`, not yet called.
    pub fn with(&self, change: Option<(Atom, T)>) -> Rc<Self> {
        let used = self.used.borrow();
        let known = if used.is_empty() { &self.given } else { &*used };
        let given = change.into_iter().chain(known.iter().cloned()).collect();
        Rc::new(Self { seed: self.seed, size: self.size, given, used: RefCell::default() })
    }
}

fn find<T: Clone>(entries: &[(Atom, T)], argument: Atom) -> Option<T> {
    entries.iter().find(|entry| entry.0 == argument).map(|entry| entry.1.clone())
}

impl<T: Arbitrary + fmt::Debug> fmt::Debug for Table<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entry = |a| self.used(a).map(|result| format!("{a} → {result:?}"));
        let entries: Vec<String> = self.arguments().into_iter().filter_map(entry).collect();
        if entries.is_empty() {
            f.write_str("(never called)")
        } else {
            write!(f, "{{{}}}", entries.join(", "))
        }
    }
}
