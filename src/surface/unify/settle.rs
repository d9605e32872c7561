//! From types with unknown parts to types of the calculus, and to text.

use super::{Node, Shape, Table, Ty};
use crate::budget::deep;
use crate::calculus::Type;
use crate::surface::limits::TYPE_SIZE;
use crate::surface::report::brief;

impl Table {
    /// `ty` with a [`Table::filler`] for whatever is still unknown, unless that is too large.
    pub fn settle(&mut self, ty: &Ty) -> Option<Type> {
        let id = match self.resolve(ty) {
            Ty::Known(known) => return Some(known),
            Ty::Error => return Some(Type::unit()),
            Ty::Open(id) => id,
        };
        let children = match &self.nodes[id].node {
            Node::Partial(_, known) => {
                let width = self.width(id);
                self.padding += (width - known.len()) as u64;
                (0..width).map(|index| known.get(&index).cloned()).collect()
            }
            _ => self.children(id).into_iter().map(Some).collect::<Vec<_>>(),
        };
        let mut parts = Vec::new();
        for child in &children {
            parts.push(match child {
                Some(child) => deep(|| self.settle(child))?,
                None => self.filler(),
            });
        }
        let settled = match &self.nodes[id].node {
            Node::Unknown | Node::Link(_) => self.filler(),
            Node::Whole(former, _) | Node::Partial(former, _) => former.of(parts),
            Node::Function(_, _, signature) => {
                Type::function(parts[0].clone(), parts[1].clone(), signature.clone())
            }
        };
        self.link(id, settled.clone().into());
        (settled.size() <= TYPE_SIZE).then_some(settled)
    }

    /// `ty` for a message, with `_` for whatever is unknown.
    pub fn show(&mut self, ty: &Ty) -> String {
        brief(self.sketch(ty, &mut 100))
    }

    /// A type that prints like `ty`, for as long as there is `room`.
    fn sketch(&mut self, ty: &Ty, room: &mut usize) -> Type {
        if let Some(known) = self.known(ty) {
            return known;
        }
        if *room == 0 {
            return Type::named("…");
        }
        *room -= 1;
        let (former, parts): (_, Vec<Ty>) = match self.shape(ty) {
            Shape::Function(a, b, signature) => {
                return Type::function(self.sketch(&a, room), self.sketch(&b, room), signature);
            }
            Shape::Whole(former, parts) => (former, (0..parts.len().min(100)).map(|i| parts.at(i)).collect()),
            Shape::Partial(former, id) => {
                let Node::Partial(_, known) = &self.nodes[id].node else { return Type::named("_") };
                (
                    former,
                    (0..self.width(id).min(100))
                        .map(|i| known.get(&i).cloned().unwrap_or(Ty::Error))
                        .collect(),
                )
            }
            Shape::Error | Shape::Unknown(_) | Shape::Base(_) => return Type::named("_"),
        };
        former.of(parts.iter().map(|part| self.sketch(part, room)))
    }
}
