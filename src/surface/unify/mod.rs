//! Types with unknown parts.
//!
//! Signatures are never unknown: a function whose type is not given has the surrounding one. `.i` and
//! `inN` say less than a whole type, so a product or a sum may be known only in part until it meets
//! a whole one.
//!
//! Inside a `data` type's arguments and inside a signature, an entry of the table is a hole with its number.

mod open;
mod relate;
mod settle;
mod signatures;

use std::collections::BTreeMap;
use std::rc::Rc;

pub use open::{AbstractTypes, Gap};
pub use relate::Clash;

use super::limits::TYPE_SIZE;
use super::template::{Template, holes_in};
use crate::calculus::generic::{Argument, Holes, hole_name, type_hole};
use crate::calculus::{BaseType, Data, Signature, Type, TypeKind};

#[derive(Clone)]
pub enum Ty {
    /// A type whose outermost former is known. It may have entries inside it.
    Known(Type),
    /// An entry of the [`Table`].
    Open(usize),
    /// The type of something with an error in it. It fits everywhere, so that the error is the only one.
    Error,
}

impl From<Type> for Ty {
    fn from(ty: Type) -> Self {
        match ty.kind() {
            TypeKind::Base(BaseType::Abstract(name)) if let Some(id) = hole_name(name).and_then(entry) => {
                Self::Open(id)
            }
            _ => Self::Known(ty),
        }
    }
}

/// The entry that the hole `name` is.
fn entry(name: &str) -> Option<usize> {
    name.parse().ok()
}

/// The entries inside `template`.
fn entries(template: &impl Template) -> Vec<Ty> {
    if template.holes() < Holes::Numbered {
        return Vec::new();
    }
    holes_in(template).iter().filter_map(|name| entry(name)).map(Ty::Open).collect()
}

#[derive(Clone, Copy, PartialEq)]
pub enum Former {
    Product,
    Sum,
}

impl Former {
    fn of(self, parts: impl IntoIterator<Item = Type>) -> Type {
        match self {
            Self::Product => Type::product(parts),
            Self::Sum => Type::sum(parts),
        }
    }
}

enum Node {
    Unknown,
    Link(Ty),
    Whole(Former, Rc<[Ty]>),
    /// At least these parts, by position.
    Partial(Former, BTreeMap<usize, Ty>),
    Function(Ty, Ty, Signature),
}

/// What is known of a type's outermost former.
pub enum Shape {
    Error,
    Unknown(usize),
    Base(Type),
    Whole(Former, Parts),
    Partial(Former, usize),
    Function(Ty, Ty, Signature),
}

/// The parts of a whole product or sum, which are not copied to be looked at.
pub enum Parts {
    Known(Type),
    Open(Rc<[Ty]>),
}

impl Parts {
    fn of(ty: &Type) -> &[Type] {
        ty.factors().or(ty.summands()).unwrap_or_default()
    }

    pub fn len(&self) -> usize {
        match self {
            Self::Known(ty) => Self::of(ty).len(),
            Self::Open(parts) => parts.len(),
        }
    }

    pub fn at(&self, index: usize) -> Ty {
        match self {
            Self::Known(ty) => Self::of(ty)[index].clone().into(),
            Self::Open(parts) => parts[index].clone(),
        }
    }
}

struct Entry {
    node: Node,
    /// The size that its type had when it was made.
    size: u64,
    /// No unknown or partial type within it has a higher rank, so the occurs check can skip older types.
    rank: usize,
}

#[derive(Default)]
pub struct Table {
    nodes: Vec<Entry>,
    /// The formers that the running comparison may still visit.
    fuel: u64,
    /// How many parts that nothing mentions have been filled in.
    pub padding: u64,
    /// What fills in for an unknown type, if `unit` does not.
    pub abstract_types: Option<AbstractTypes>,
    /// What the message being written calls some unknown types.
    letters: BTreeMap<usize, char>,
}

impl Table {
    fn add(&mut self, node: Node, size: u64) -> Ty {
        self.nodes.push(Entry { node, size, rank: self.nodes.len() });
        Ty::Open(self.nodes.len() - 1)
    }

    fn link(&mut self, id: usize, ty: Ty) {
        self.nodes[id].node = Node::Link(ty);
    }

    pub fn unknown(&mut self) -> Ty {
        self.add(Node::Unknown, 1)
    }

    /// `ty`, as the argument of something generic.
    pub fn embed(&mut self, ty: &Ty) -> Type {
        let id = match self.resolve(ty) {
            Ty::Known(known) => return known,
            Ty::Open(id) => id,
            Ty::Error => {
                self.add(Node::Link(Ty::Error), 1);
                self.nodes.len() - 1
            }
        };
        type_hole(&id.to_string())
    }

    pub fn unknown_argument(&mut self) -> Argument {
        let unknown = self.unknown();
        Argument::Type(self.embed(&unknown))
    }

    pub fn whole(&mut self, former: Former, parts: Vec<Ty>) -> Ty {
        let known = parts.iter().map(|part| self.known(part)).collect::<Option<Vec<_>>>();
        if let Some(known) = known {
            return former.of(known).into();
        }
        let size = parts.iter().map(|part| self.size(part)).fold(1, u64::saturating_add);
        self.add(Node::Whole(former, parts.into()), size)
    }

    pub fn function(&mut self, argument: Ty, result: Ty, signature: Signature) -> Ty {
        let size = self.size(&argument).saturating_add(self.size(&result)).saturating_add(1);
        self.add(Node::Function(argument, result, signature), size)
    }

    /// A lower bound on the size of `ty`.
    pub fn size(&mut self, ty: &Ty) -> u64 {
        match self.resolve(ty) {
            Ty::Known(ty) => ty.size(),
            Ty::Open(id) => self.nodes[id].size,
            Ty::Error => 1,
        }
    }

    /// `ty`, if it has no entry in it.
    pub fn known(&mut self, ty: &Ty) -> Option<Type> {
        match self.resolve(ty) {
            Ty::Known(known) if known.holes() < Holes::Numbered => Some(known),
            _ => None,
        }
    }

    /// The `data` type that `ty` is, though its arguments may be unknown.
    pub fn data(&mut self, ty: &Ty) -> Option<Data> {
        if let Ty::Known(known) = self.resolve(ty) { known.as_data().cloned() } else { None }
    }

    /// The end of the links from `ty`, which are shortened on the way.
    fn resolve(&mut self, ty: &Ty) -> Ty {
        let mut end = ty.clone();
        while let Ty::Open(id) = end
            && let Node::Link(next) = &self.nodes[id].node
        {
            end = next.clone();
        }
        let mut at = ty.clone();
        while let Ty::Open(id) = at
            && let Node::Link(next) = &mut self.nodes[id].node
        {
            at = std::mem::replace(next, end.clone());
        }
        end
    }

    pub fn shape(&mut self, ty: &Ty) -> Shape {
        match self.resolve(ty) {
            Ty::Error => Shape::Error,
            Ty::Known(ty) => match ty.kind() {
                TypeKind::Base(_) => Shape::Base(ty),
                TypeKind::Product(_) => Shape::Whole(Former::Product, Parts::Known(ty)),
                TypeKind::Sum(_) => Shape::Whole(Former::Sum, Parts::Known(ty)),
                TypeKind::Function(a, c) => {
                    Shape::Function(a.clone().into(), c.value.clone().into(), c.signature.clone())
                }
            },
            Ty::Open(id) => match &self.nodes[id].node {
                Node::Unknown | Node::Link(_) => Shape::Unknown(id),
                Node::Whole(former, parts) => Shape::Whole(*former, Parts::Open(parts.clone())),
                Node::Partial(former, _) => Shape::Partial(*former, id),
                Node::Function(a, b, signature) => Shape::Function(a.clone(), b.clone(), signature.clone()),
            },
        }
    }

    /// The part of `ty` at `index`, if `ty` is or can become a product or a sum that has one.
    pub fn part(&mut self, ty: &Ty, former: Former, index: usize) -> Result<Ty, Clash> {
        let id = match self.shape(ty) {
            Shape::Error => return Ok(Ty::Error),
            Shape::Whole(own, parts) if own == former && index < parts.len() => return Ok(parts.at(index)),
            Shape::Partial(own, id) if own == former => id,
            Shape::Unknown(id) => id,
            _ => return Err(Clash::Mismatch),
        };
        if index as u64 >= TYPE_SIZE {
            return Err(Clash::TooLarge);
        }
        let mut parts = self.take_parts(id);
        let part = parts.entry(index).or_insert_with(|| {
            self.nodes.push(Entry { node: Node::Unknown, size: 1, rank: self.nodes[id].rank });
            Ty::Open(self.nodes.len() - 1)
        });
        let part = part.clone();
        self.nodes[id].node = Node::Partial(former, parts);
        Ok(part)
    }

    /// The known parts of a partial type, which is left unknown.
    fn take_parts(&mut self, id: usize) -> BTreeMap<usize, Ty> {
        match std::mem::replace(&mut self.nodes[id].node, Node::Unknown) {
            Node::Partial(_, parts) => parts,
            _ => BTreeMap::new(),
        }
    }

    /// How many parts a partial type has if nothing more is learnt of it.
    pub fn width(&self, id: usize) -> usize {
        let Node::Partial(_, parts) = &self.nodes[id].node else { return 2 };
        parts.last_key_value().map_or(2, |(last, _)| (last + 1).max(2))
    }

    /// Says that the partial type `id` has no parts beyond its [`Table::width`].
    pub fn close(&mut self, former: Former, id: usize) {
        let Node::Partial(_, parts) = &self.nodes[id].node else { return };
        if parts.len() == self.width(id) {
            self.nodes[id].node = Node::Whole(former, parts.values().cloned().collect());
        }
    }

    /// The parts of the entry `id`, as far as they are known.
    fn children(&self, id: usize) -> Vec<Ty> {
        match &self.nodes[id].node {
            Node::Unknown | Node::Link(_) => Vec::new(),
            Node::Whole(_, parts) => parts.to_vec(),
            Node::Partial(_, parts) => parts.values().cloned().collect(),
            Node::Function(a, b, signature) => [vec![a.clone(), b.clone()], entries(signature)].concat(),
        }
    }
}
