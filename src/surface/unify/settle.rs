//! From types with unknown parts to types of the calculus, and to text.

use rustc_hash::FxHashSet;

use super::{Node, Shape, Table, Ty, entry};
use crate::budget::deep;
use crate::calculus::Type;
use crate::calculus::generic::{Argument, Holes};
use crate::surface::limits::TYPE_SIZE;
use crate::surface::report::{Problem, brief};
use crate::surface::template::{Template, fill_by};

impl Table {
    /// `ty` with a [`Table::filler`] for whatever is still unknown, unless that is too large.
    pub fn settle(&mut self, ty: &Ty) -> Result<Type, Problem> {
        let (settled, end) = match self.resolve(ty) {
            Ty::Known(known) => (self.settled(&known)?, ty.clone()),
            Ty::Error => return Ok(Type::unit()),
            Ty::Open(id) => (self.settle_entry(id)?, Ty::Open(id)),
        };
        if let Ty::Open(id) = end {
            self.link(id, settled.clone().into());
        }
        if settled.size() <= TYPE_SIZE { Ok(settled) } else { Err(Problem::TypeSize) }
    }

    /// `template`, with each entry inside it settled.
    pub fn settled<T: Template>(&mut self, template: &T) -> Result<T, Problem> {
        if template.holes() < Holes::Numbered {
            return Ok(template.clone());
        }
        let mut problem = None;
        let settled = fill_by(template, |name| {
            let ty = Ty::Open(entry(name).filter(|_| problem.is_none())?);
            deep(|| self.settle(&ty)).map_err(|error| problem = Some(error)).ok().map(Argument::Type)
        });
        problem.map_or(settled, Err)
    }

    fn settle_entry(&mut self, id: usize) -> Result<Type, Problem> {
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
        Ok(match &self.nodes[id].node {
            Node::Unknown | Node::Link(_) => self.filler(),
            Node::Whole(former, _) | Node::Partial(former, _) => former.of(parts),
            Node::Function(_, _, signature) => {
                Type::function(parts[0].clone(), parts[1].clone(), self.settled(&signature.clone())?)
            }
        })
    }

    /// `ty` for a message, with `_` for whatever is unknown.
    pub fn show(&mut self, ty: &Ty) -> String {
        brief(self.sketch(ty, &mut 100))
    }

    /// `types` for a message, in which each unknown part has a letter, to show where it comes again.
    pub fn lettered<const N: usize>(&mut self, types: [&Ty; N]) -> [String; N] {
        let mut seen = FxHashSet::default();
        let mut unknowns: Vec<usize> = types.iter().flat_map(|ty| self.open(ty, &mut seen)).collect();
        unknowns.retain(|id| matches!(self.nodes[*id].node, Node::Unknown));
        self.letters = unknowns.into_iter().zip('a'..='z').collect();
        let shown = types.map(|ty| self.show(ty));
        self.letters.clear();
        shown
    }

    /// `template`, with what is known of the entries inside it.
    pub fn shown<T: Template>(&mut self, template: &T) -> T {
        self.sketched(template, &mut 100)
    }

    fn sketched<T: Template>(&mut self, template: &T, room: &mut usize) -> T {
        if template.holes() < Holes::Numbered {
            return template.clone();
        }
        fill_by(template, |name| Some(Argument::Type(self.sketch(&Ty::Open(entry(name)?), room))))
            .unwrap_or_else(|_| template.clone())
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
                return Type::function(
                    self.sketch(&a, room),
                    self.sketch(&b, room),
                    self.sketched(&signature, room),
                );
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
            Shape::Base(base) => return self.sketched(&base, room),
            Shape::Unknown(id) if let Some(letter) = self.letters.get(&id) => {
                return Type::named(&format!("?{letter}"));
            }
            Shape::Error | Shape::Unknown(_) => return Type::named("_"),
        };
        former.of(parts.iter().map(|part| self.sketch(part, room)))
    }
}
