//! Functions between the sets, as graphs that are walked when they are applied.
//!
//! A morphism out of a pair, such as `ev`, is stored as already composed with `⟨π₁, π₂⟩`. Composing it
//! with `⟨f, g⟩` then puts `f` and `g` in those places, and the pair is never built. Only the laws of
//! products justify that, so a model's own methods are called just as the composite says.

use super::input::Reads;
use super::{SetModel, Value};
use crate::Shared;
use crate::calculus::{Builtin, Primitive, Type};

/// A morphism of [`Set<M>`](super::Set).
#[derive(Clone)]
pub struct Morphism<M: SetModel>(Shared<Graph<M>>);

struct Graph<M: SetModel> {
    node: Node<M>,
    reads: Reads,
    /// How many nested calls applying it takes, down to a [`Node::Deep`].
    height: u8,
}

#[repr(u8)]
pub(super) enum Node<M: SetModel> {
    Identity,
    Constant(Value<M>),
    Project(usize),
    Variable(usize),
    Tuple(Vec<Morphism<M>>),
    Compose(Morphism<M>, Morphism<M>),
    /// `f ∘ α⁻¹`
    Regroup(Morphism<M>),
    Curry(Morphism<M>),
    Unary(Unary, Morphism<M>),
    Binary(Binary<M>, Morphism<M>, Morphism<M>),
    Table(Box<dyn Fn(Value<M>) -> Value<M>>),
    /// The same morphism, applied on more stack if little is left.
    Deep(Morphism<M>),
}

#[derive(Clone)]
#[repr(u8)]
pub(super) enum Unary {
    Inject(usize),
    Unit,
    Perform(usize),
    /// A primitive, with its parameters.
    Primitive(Primitive, Vec<Type>),
}

#[derive(Clone)]
#[repr(u8)]
pub(super) enum Binary<M: SetModel> {
    Extension(Morphism<M>),
    Case(Shared<[Morphism<M>]>),
    Evaluation,
    Handle,
    /// A built-in primitive of two arguments, which small integers need not be boxed for.
    Builtin(Builtin),
}

const TALLEST: u8 = 24;

impl<M: SetModel> Morphism<M> {
    /// The morphism that `f` computes. With it, a model of your own can borrow the tests of a [`Set`](super::Set).
    pub fn from_fn(f: impl Fn(Value<M>) -> Value<M> + 'static) -> Self {
        Self::new(Node::Table(Box::new(f)))
    }

    /// The morphism that is `value` everywhere.
    pub(crate) fn constant(value: Value<M>) -> Self {
        Self::new(Node::Constant(value))
    }

    pub(super) fn new(node: Node<M>) -> Self {
        let height = node.height();
        let morphism = Self(Shared::new(Graph { reads: node.reads(), height: height + 1, node }));
        if height < TALLEST { morphism } else { Self::new(Node::Deep(morphism)) }
    }

    #[inline]
    pub(super) fn node(&self) -> &Node<M> {
        &self.0.node
    }

    #[inline]
    pub(super) fn reads(&self) -> Reads {
        self.0.reads
    }

    pub(super) fn unary(head: Unary) -> Self {
        Self::new(Node::Unary(head, Self::new(Node::Identity)))
    }

    pub(super) fn binary(head: Binary<M>) -> Self {
        Self::new(Node::Binary(head, Self::new(Node::Project(0)), Self::new(Node::Variable(0))))
    }

    /// `self ∘ f`
    pub(super) fn after(self, f: Self) -> Self {
        let is_identity = |g: &Self| matches!(g.node(), Node::Identity);
        Self::new(match (self.node(), f.node()) {
            (Node::Identity, _) => return f,
            (_, Node::Identity) | (Node::Constant(_), _) => return self,
            (_, Node::Regroup(g)) if is_identity(g) => Node::Regroup(self),
            (Node::Unary(head, g), _) if is_identity(g) => Node::Unary(head.clone(), f),
            (Node::Binary(head, first, second), Node::Tuple(pair))
                if matches!(
                    (first.node(), second.node(), pair.len()),
                    (Node::Project(0), Node::Variable(0), 2)
                ) =>
            {
                Node::Binary(head.clone(), pair[0].clone(), pair[1].clone())
            }
            (Node::Tuple(pair), Node::Project(_))
                if pair.len() == 2 && pair.iter().all(|g| g.0.height == 1) =>
            {
                Node::Tuple(pair.iter().map(|g| g.clone().after(f.clone())).collect())
            }
            _ => Node::Compose(self, f),
        })
    }
}

impl<M: SetModel> Node<M> {
    fn height(&self) -> u8 {
        let tallest = |all: &[Morphism<M>]| all.iter().map(|f| f.0.height).max().unwrap_or(0);
        match self {
            Self::Tuple(components) => tallest(components),
            Self::Binary(Binary::Case(arms), f, g) => tallest(arms).max(f.0.height).max(g.0.height),
            Self::Compose(g, f) | Self::Binary(_, f, g) => f.0.height.max(g.0.height),
            Self::Unary(_, f) | Self::Regroup(f) => f.0.height,
            _ => 0,
        }
    }

    fn reads(&self) -> Reads {
        let any = |all: &[Morphism<M>]| all.iter().fold(Reads::NOTHING, |reads, f| reads | f.reads());
        match self {
            Self::Constant(_) => Reads::NOTHING,
            Self::Identity | Self::Project(_) | Self::Table(_) => Reads::WHOLE,
            Self::Variable(n) => Reads::variable(*n),
            Self::Tuple(components) => any(components),
            Self::Compose(_, f) | Self::Unary(_, f) | Self::Deep(f) => f.reads(),
            Self::Regroup(f) => f.reads().regrouped(),
            Self::Curry(f) => f.reads().front(),
            Self::Binary(head, first, second) => match (head, first.node()) {
                (Binary::Extension(f), Self::Identity) => f.reads().front() | second.reads(),
                (Binary::Case(arms), Self::Identity) => any(arms).front() | second.reads(),
                _ => first.reads() | second.reads(),
            },
        }
    }
}
