//! Random functions that print and shrink.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::BuildHasher;
use std::rc::Rc;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use rustc_hash::FxBuildHasher;

use crate::{Arbitrary, Element, Gen};

/// A function from `A` to `B` that can be generated, printed and shrunk.
///
/// A random `Fun` has an independent result for every argument, however wide `A` is, and draws each when
/// it is first asked for. It prints the entries that it and its clones have been asked for, and then
/// `_ → ?`. It shrinks to a table of those entries with a default, and on to smaller tables.
///
/// ```
/// use effcat_monad::{Arbitrary, Fun, Gen};
///
/// let table = Fun::new([(1, 'a'), (2, 'b')], 'z');
/// assert_eq!((table.call(&2), table.call(&9)), ('b', 'z'));
/// assert_eq!(format!("{table:?}"), "{1 → 'a', 2 → 'b', _ → 'z'}");
///
/// let random = Fun::<i32, u64>::arbitrary(&mut Gen::from_size_and_seed(3, 0));
/// assert_eq!(random.call(&-70_000), random.call(&-70_000));
/// assert_ne!(random.call(&-70_000), random.call(&70_000));
/// ```
pub struct Fun<A, B>(Arc<Table<A, B>>);

struct Table<A, B> {
    /// Sorted by argument.
    entries: Mutex<Vec<(A, B)>>,
    rest: Rest<B>,
}

/// The results that are not among the entries.
enum Rest<B> {
    Default(B),
    Random { seed: u64, size: usize, draw: fn(&mut Gen) -> B },
}

impl<A: Element, B: Clone> Fun<A, B> {
    /// The function with these entries, and `default` elsewhere. The last entry for an argument counts.
    pub fn new(entries: impl IntoIterator<Item = (A, B)>, default: B) -> Self {
        let entries = entries.into_iter().collect::<BTreeMap<_, _>>().into_iter().collect();
        Self(Arc::new(Table { entries: Mutex::new(entries), rest: Rest::Default(default) }))
    }

    /// The result for `argument`, which is the same on every call.
    pub fn call(&self, argument: &A) -> B {
        let Table { entries, rest } = &*self.0;
        let mut entries = lock(entries);
        match (entries.binary_search_by(|(key, _)| key.cmp(argument)), rest) {
            (Ok(position), _) => entries[position].1.clone(),
            (Err(_), Rest::Default(default)) => default.clone(),
            (Err(position), &Rest::Random { seed, size, draw }) => {
                let result =
                    draw(&mut Gen::from_size_and_seed(size, FxBuildHasher.hash_one((seed, argument))));
                entries.insert(position, (argument.clone(), result.clone()));
                result
            }
        }
    }
}

/// The contents of `mutex`. A panic in the code under test leaves a table whole.
pub(crate) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<A, B> Clone for Fun<A, B> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<A: fmt::Debug, B: fmt::Debug> fmt::Debug for Fun<A, B> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("{")?;
        lock(&self.0.entries).iter().try_for_each(|(a, b)| write!(f, "{a:?} → {b:?}, "))?;
        match &self.0.rest {
            Rest::Default(default) => write!(f, "_ → {default:?}}}"),
            Rest::Random { .. } => f.write_str("_ → ?}"),
        }
    }
}

impl<A: Element, B: Arbitrary> Arbitrary for Fun<A, B> {
    fn arbitrary(g: &mut Gen) -> Self {
        // One integer in ten is an extreme, which would make many functions the same.
        let seed = FxBuildHasher.hash_one(<(u64, u64, u64)>::arbitrary(g));
        let rest = Rest::Random { seed, size: g.size(), draw: B::arbitrary };
        Self(Arc::new(Table { entries: Mutex::default(), rest }))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        let entries = lock(&self.0.entries).clone();
        let constants = entries.clone().into_iter().map(|(_, result)| Self::new([], result));
        match self.0.rest {
            Rest::Random { seed, size, draw } => {
                let default = draw(&mut Gen::from_size_and_seed(size, seed));
                Box::new(constants.chain([Self::new(entries, default)]))
            }
            Rest::Default(ref default) => Box::new(constants.chain(smaller(entries, default.clone()))),
        }
    }
}

/// The tables with an entry fewer, a smaller default, or a smaller result in one entry.
fn smaller<A: Element, B: Arbitrary>(entries: Vec<(A, B)>, default: B) -> impl Iterator<Item = Fun<A, B>> {
    let (count, defaults) = (entries.len(), default.shrink());
    let table = Rc::new((entries, default));
    let (for_fewer, for_defaults) = (Rc::clone(&table), Rc::clone(&table));
    let fewer = (0..count).map(move |position| {
        let (mut entries, default) = (*for_fewer).clone();
        entries.remove(position);
        Fun::new(entries, default)
    });
    let defaults = defaults.map(move |default| Fun::new(for_defaults.0.clone(), default));
    let results = (0..count).flat_map(move |position| {
        let table = Rc::clone(&table);
        table.0[position].1.shrink().map(move |result| {
            let (mut entries, default) = (*table).clone();
            entries[position].1 = result;
            Fun::new(entries, default)
        })
    });
    fewer.chain(defaults).chain(results)
}
