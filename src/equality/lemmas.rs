//! The equations that are offered as lemmas, and how far the proof of each has got.

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::convert::Used;
use super::inventory::Inventory;
use super::proof::Theorem;
use super::prover::Sides;
use crate::calculus::{AnyTerm, Checked};

/// Equations in order, each with its name. Clones share what is found.
#[derive(Clone, Default)]
pub struct Lemmas {
    offered: Vec<(String, Rc<Entry>)>,
    entries: Rc<RefCell<Entries>>,
}

/// The entries that were made after each list of lemmas. One statement after two lists has two entries, since it
/// may have a proof after only one of them.
type Entries = FxHashMap<Option<Last>, Vec<Rc<Entry>>>;

/// The name and the entry's address of a list's last lemma, which stand for the whole list.
type Last = (String, usize);

pub struct Entry {
    pub sides: [Checked<AnyTerm>; 2],
    /// Its recursive definitions and its operations.
    names: FxHashSet<String>,
    progress: RefCell<Progress>,
}

#[derive(Clone)]
pub enum Progress {
    /// No proof was found in this many steps.
    Open(u64),
    /// More steps would not make it a lemma.
    Closed,
    Proved(Rc<Theorem>, Used),
}

impl Lemmas {
    pub fn offer(&mut self, name: &str, sides: Sides<'_>) {
        self.offered.push((name.to_owned(), self.entry(sides)));
    }

    /// The entry of an equation that comes after these.
    pub fn entry(&self, sides: Sides<'_>) -> Rc<Entry> {
        let last = self.offered.last().map(|(name, entry)| (name.clone(), Rc::as_ptr(entry).addr()));
        let mut entries = self.entries.borrow_mut();
        let entries = entries.entry(last).or_default();
        entries.iter().find(|entry| entry.sides.each_ref() == sides).cloned().unwrap_or_else(|| {
            let (names, progress) = (Inventory::of(sides).names(), RefCell::new(Progress::Open(0)));
            entries.push(Rc::new(Entry { sides: sides.map(Checked::clone), names, progress }));
            entries[entries.len() - 1].clone()
        })
    }

    pub fn before(&self, position: usize) -> Self {
        Self { offered: self.offered[..position].to_vec(), entries: self.entries.clone() }
    }

    /// The open ones that bear on an equation with this `inventory`, or on one that does, with their positions.
    pub fn wanted(&self, inventory: &Inventory) -> Vec<(usize, &Entry)> {
        let (mut names, mut wanted) = (inventory.names(), Vec::new());
        for (position, (_, entry)) in self.offered.iter().enumerate().rev() {
            if entry.bears_on(&names) && matches!(entry.progress(), Progress::Open(_)) {
                names.extend(entry.names.iter().cloned());
                wanted.push((position, &**entry));
            }
        }
        wanted.reverse();
        wanted
    }

    /// Those that are proved so far, and bear on an equation with this `inventory`.
    pub fn proved(&self, inventory: &Inventory) -> Vec<Rc<Theorem>> {
        let (names, mut all) = (inventory.names(), Vec::new());
        for (name, entry) in self.offered.iter().filter(|(_, entry)| entry.bears_on(&names)) {
            if let Progress::Proved(theorem, _) = entry.progress() {
                all.push(Rc::new(Theorem { name: Some(name.clone()), ..Theorem::clone(&theorem) }));
            }
        }
        all
    }
}

impl Entry {
    pub fn progress(&self) -> Progress {
        self.progress.borrow().clone()
    }

    /// Notes how an attempt went, unless more is known already.
    pub fn advance(&self, new: Progress) {
        match (self.progress(), &new) {
            (Progress::Open(spent), Progress::Open(steps)) if spent >= *steps => {}
            (Progress::Proved(..), _) | (Progress::Closed, Progress::Open(_)) => {}
            _ => _ = self.progress.replace(new),
        }
    }

    /// Whether it has one of these `names`, or has none at all.
    fn bears_on(&self, names: &FxHashSet<String>) -> bool {
        self.names.is_empty() || !self.names.is_disjoint(names)
    }
}
