//! The parts of types that inference leaves open.

use rustc_hash::FxHashSet;

use super::{Node, Table, Ty, entries};
use crate::calculus::Type;
use crate::calculus::generic::{Argument, type_hole};
use crate::surface::syntax::Name;

/// What is not known of a type. The greater is the one to mention.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    /// Whether a product or a sum in it has more parts.
    Length,
    /// Some part of it.
    Part,
}

/// The abstract types `a` to `z`, `a1` to `z1` and so on, but for the names that are taken.
pub struct AbstractTypes {
    taken: FxHashSet<Name>,
    tried: usize,
}

impl AbstractTypes {
    pub fn avoiding(taken: impl Iterator<Item = Name>) -> Self {
        Self { taken: taken.collect(), tried: 0 }
    }

    fn fresh(&mut self) -> Type {
        loop {
            let (letter, round) = (char::from(b'a' + (self.tried % 26) as u8), self.tried / 26);
            let name = if round == 0 { letter.to_string() } else { format!("{letter}{round}") };
            self.tried += 1;
            if !self.taken.contains(name.as_str()) {
                return Type::named(&name);
            }
        }
    }
}

impl Table {
    /// What stands for one more type of which nothing is known.
    pub(super) fn filler(&mut self) -> Type {
        self.abstract_types.as_mut().map_or_else(Type::unit, AbstractTypes::fresh)
    }

    /// What settling `ty` would lose, apart from the entries already `seen`. An abstract type loses nothing.
    pub fn gap(&mut self, ty: &Ty, seen: &mut FxHashSet<usize>) -> Option<Gap> {
        let part = self.abstract_types.is_none().then_some(Gap::Part);
        let gap = |id: usize, this: &Self| match &this.nodes[id].node {
            Node::Unknown => part,
            Node::Partial(_, known) if known.len() < this.width(id) => part.or(Some(Gap::Length)),
            Node::Partial(..) => Some(Gap::Length),
            _ => None,
        };
        self.open(ty, seen).into_iter().filter_map(|id| gap(id, self)).max()
    }

    /// Makes each unknown part of `ty` a new hole, and gives those holes.
    pub fn generalise(&mut self, ty: &Ty) -> Vec<Argument> {
        let mut holes = Vec::new();
        for id in self.open(ty, &mut FxHashSet::default()) {
            if let Node::Unknown = self.nodes[id].node {
                let hole = type_hole(&format!("_{}", holes.len() + 1));
                self.link(id, hole.clone().into());
                holes.push(Argument::Type(hole));
            }
        }
        holes
    }

    /// The entries in `ty` that are not yet settled or `seen`.
    pub(super) fn open(&mut self, ty: &Ty, seen: &mut FxHashSet<usize>) -> Vec<usize> {
        let (mut pending, mut open) = (vec![ty.clone()], Vec::new());
        while let Some(next) = pending.pop() {
            match (self.resolve(&next), next) {
                (Ty::Open(id), _) if seen.insert(id) => {
                    open.push(id);
                    pending.extend(self.children(id));
                }
                (Ty::Known(_), Ty::Open(link)) if !seen.insert(link) => {}
                (Ty::Known(known), _) => pending.extend(entries(&known)),
                _ => {}
            }
        }
        open
    }
}
