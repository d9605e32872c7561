//! The parts of types that inference leaves open.

use rustc_hash::FxHashSet;

use super::{Node, Table, Ty};
use crate::calculus::Type;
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
        let (mut pending, mut gap) = (vec![ty.clone()], None);
        while let Some(next) = pending.pop() {
            let Ty::Open(id) = self.resolve(&next) else { continue };
            if !seen.insert(id) {
                continue;
            }
            gap = gap.max(match &self.nodes[id].node {
                Node::Unknown => part,
                Node::Partial(_, known) if known.len() < self.width(id) => part.or(Some(Gap::Length)),
                Node::Partial(..) => Some(Gap::Length),
                _ => None,
            });
            pending.extend(self.children(id));
        }
        gap
    }
}
