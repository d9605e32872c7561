//! From types with unknown parts to types of the calculus, and to text.

use super::{Node, Shape, Table, Ty};
use crate::budget::deep;
use crate::calculus::Type;
use crate::surface::limits::TYPE_SIZE;
use crate::surface::report::brief;

impl Table {
    /// `ty` with `unit` for whatever is still unknown, unless that is too large.
    pub fn settle(&mut self, ty: &Ty) -> Option<Type> {
        let id = match self.resolve(ty) {
            Ty::Known(known) => return Some(known),
            Ty::Error => return Some(Type::unit()),
            Ty::Open(id) => id,
        };
        let children = self.children(id);
        let parts = children.iter().map(|child| deep(|| self.settle(child))).collect::<Option<Vec<_>>>()?;
        let settled = match &self.nodes[id].node {
            Node::Unknown | Node::Link(_) => Type::unit(),
            Node::Whole(former, _) => former.of(parts),
            Node::Function(_, _, signature) => {
                Type::function(parts[0].clone(), parts[1].clone(), signature.clone())
            }
            Node::Partial(former, known) => {
                let mut all = vec![Type::unit(); self.width(id)];
                self.padding += (all.len() - known.len()) as u64;
                known.keys().zip(parts).for_each(|(&index, part)| all[index] = part);
                former.of(all)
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
