//! Computation terms.

use super::term::Node;
use super::{Handler, Operation, Type, Value, Variable};
use crate::Shared;

/// A computation term `M`. Its signature comes from where it stands.
#[derive(Clone)]
pub struct Computation(pub(super) Shared<Node<ComputationKind>>);

/// The outermost former of a [`Computation`].
#[derive(Clone, Debug)]
pub enum ComputationKind {
    /// `V(W)`
    Apply(Value, Value),
    /// `return V`
    Return(Value),
    /// `let x = M in N`
    Let(Variable, Computation, Computation),
    /// `op(V)`
    Perform(Operation, Value),
    /// `handle M with H to x -> N`
    Handle(Computation, Handler, Variable, Computation),
    /// `case V of { in1(x₁) -> M₁ | … }`
    Case(Value, Vec<(Variable, Computation)>),
}

impl Computation {
    fn new(kind: ComputationKind, ty: Type) -> Self {
        let size = match &kind {
            ComputationKind::Apply(v, w) => v.size().saturating_add(w.size()),
            ComputationKind::Return(v) | ComputationKind::Perform(_, v) => v.size(),
            ComputationKind::Let(_, m, n) => m.size().saturating_add(n.size()),
            ComputationKind::Handle(m, h, _, n) => m.size().saturating_add(h.size()).saturating_add(n.size()),
            ComputationKind::Case(v, arms) => {
                arms.iter().map(|(_, m)| m.size()).fold(v.size(), u64::saturating_add)
            }
        };
        Self(Node::shared(kind, ty, size))
    }

    /// `function(argument)`
    pub fn apply(function: Value, argument: Value) -> Self {
        let ty = function.ty().as_function().map_or_else(Type::unit, |(_, result)| result.value.clone());
        Self::new(ComputationKind::Apply(function, argument), ty)
    }

    /// `return value`
    pub fn ret(value: Value) -> Self {
        let ty = value.ty().clone();
        Self::new(ComputationKind::Return(value), ty)
    }

    /// `let x = first in rest`
    pub fn bind(x: &Variable, first: Self, rest: Self) -> Self {
        let ty = rest.ty().clone();
        Self::new(ComputationKind::Let(x.clone(), first, rest), ty)
    }

    /// `operation(argument)`
    pub fn perform(operation: &Operation, argument: Value) -> Self {
        Self::new(ComputationKind::Perform(operation.clone(), argument), operation.result().clone())
    }

    /// `handle body with handler to x -> then`
    pub fn handle(body: Self, handler: Handler, x: &Variable, then: Self) -> Self {
        let ty = handler.ty().clone();
        Self::new(ComputationKind::Handle(body, handler, x.clone(), then), ty)
    }

    /// `case scrutinee of { arms }`, with one arm for each summand, in order, each of type `result`.
    pub fn case(scrutinee: Value, arms: impl IntoIterator<Item = (Variable, Self)>, result: Type) -> Self {
        Self::new(ComputationKind::Case(scrutinee, arms.into_iter().collect()), result)
    }

    /// `if condition then yes else no`, which is a `case`.
    pub fn branch(condition: Value, yes: Self, no: Self) -> Self {
        let result = yes.ty().clone();
        Self::case(condition, [yes, no].map(|arm| (Variable::new("_", Type::unit()), arm)), result)
    }

    /// The outermost former.
    pub fn kind(&self) -> &ComputationKind {
        &self.0.kind
    }

    /// The type of its result, if it passes [`Computation::check`].
    pub fn ty(&self) -> &Type {
        &self.0.ty
    }

    /// The number of formers, up to `u64::MAX`.
    pub fn size(&self) -> u64 {
        self.0.size
    }
}
