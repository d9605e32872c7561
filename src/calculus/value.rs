//! Value terms.

use super::term::Node;
use super::{Computation, Constant, Data, Definition, Primitive, Signature, Type, Variable};
use crate::Shared;
use crate::budget::{deep, spend};

/// A value term `V`.
#[derive(Clone)]
pub struct Value(pub(super) Shared<Node<ValueKind>>);

/// The outermost former of a [`Value`]. Positions count from 0 here, and from 1 in source text.
#[derive(Clone, Debug)]
pub enum ValueKind {
    /// `x`
    Variable(Variable),
    /// `fun x -> M`, where `M` has this signature.
    Lambda(Variable, Signature, Computation),
    /// `(V₁, …, Vₙ)`
    Tuple(Vec<Value>),
    /// `V.i`
    Project(usize, Value),
    /// `inᵢ(V)`, into the sum that is [`Value::ty`].
    Inject(usize, Value),
    /// `42`, `"a"`
    Constant(Constant),
    /// `f(V₁, …, Vₙ)`
    Primitive(Primitive, Vec<Value>),
    /// The name of a closed value.
    Definition(Definition),
}

impl Value {
    fn new(kind: ValueKind, ty: Type) -> Self {
        let size = match &kind {
            ValueKind::Lambda(_, _, body) => body.size(),
            ValueKind::Tuple(all) | ValueKind::Primitive(_, all) => {
                all.iter().map(Self::size).fold(0, u64::saturating_add)
            }
            ValueKind::Project(_, part) | ValueKind::Inject(_, part) => part.size(),
            ValueKind::Variable(_) | ValueKind::Constant(_) | ValueKind::Definition(_) => 0,
        };
        Self(Node::shared(kind, ty, size))
    }

    /// `x`
    pub fn variable(x: &Variable) -> Self {
        Self::new(ValueKind::Variable(x.clone()), x.ty().clone())
    }

    /// `fun x -> body`, where `body` may perform the operations of `signature`.
    pub fn lambda(x: &Variable, signature: Signature, body: Computation) -> Self {
        let ty = Type::function(x.ty().clone(), body.ty().clone(), signature.clone());
        Self::new(ValueKind::Lambda(x.clone(), signature, body), ty)
    }

    /// `(V₁, …, Vₙ)`. A tuple of one item is that item.
    pub fn tuple(items: impl IntoIterator<Item = Self>) -> Self {
        let mut items: Vec<Self> = items.into_iter().collect();
        if items.len() == 1 {
            return items.remove(0);
        }
        let ty = Type::product(items.iter().map(|item| item.ty().clone()));
        Self::new(ValueKind::Tuple(items), ty)
    }

    /// `()`
    pub fn unit() -> Self {
        Self::tuple([])
    }

    /// The item of `tuple` at `index`, counted from 0.
    pub fn project(index: usize, tuple: Self) -> Self {
        let ty = tuple.ty().factors().and_then(|factors| factors.get(index)).cloned();
        Self::new(ValueKind::Project(index, tuple), ty.unwrap_or_else(Type::unit))
    }

    /// The injection of `payload` into `sum` at `index`, counted from 0.
    pub fn inject(sum: Type, index: usize, payload: Self) -> Self {
        Self::new(ValueKind::Inject(index, payload), sum)
    }

    /// `true`, which is `in1()`, or `false`.
    pub fn bool(truth: bool) -> Self {
        Self::inject(Type::bool(), usize::from(!truth), Self::unit())
    }

    /// `42`, `"a"`
    pub fn constant(constant: impl Into<Constant>) -> Self {
        let constant = constant.into();
        let ty = constant.ty();
        Self::new(ValueKind::Constant(constant), ty)
    }

    /// `f(V₁, …, Vₙ)`
    pub fn primitive(f: impl Into<Primitive>, arguments: impl IntoIterator<Item = Self>) -> Self {
        let f = f.into();
        let ty = f.result();
        Self::new(ValueKind::Primitive(f, arguments.into_iter().collect()), ty)
    }

    /// `Cᵢ(payload)`, which is `roll(inᵢ(payload))`.
    pub fn constructor(data: &Data, index: usize, payload: Self) -> Self {
        Self::primitive(Primitive::Roll(data.clone()), [Self::inject(data.unrolled(), index, payload)])
    }

    /// A use of `definition`.
    pub fn definition(definition: &Definition) -> Self {
        Self::new(ValueKind::Definition(definition.clone()), definition.ty().clone())
    }

    /// The outermost former.
    pub fn kind(&self) -> &ValueKind {
        &self.0.kind
    }

    /// Its type, if it passes [`Value::check`].
    pub fn ty(&self) -> &Type {
        &self.0.ty
    }

    /// The number of formers, up to `u64::MAX`. A definition's name counts as one.
    pub fn size(&self) -> u64 {
        self.0.size
    }

    /// The item of a tuple at `index`, projected only if the tuple is not written out.
    pub(crate) fn item(&self, index: usize) -> Self {
        if let ValueKind::Tuple(items) = self.kind() {
            items[index].clone()
        } else {
            Self::project(index, self.clone())
        }
    }

    /// The items of nested tuples that are not tuples themselves, in order.
    pub(crate) fn leaves(&self) -> Vec<Self> {
        spend(1);
        match self.ty().factors() {
            Some(factors) => {
                deep(|| (0..factors.len()).flat_map(|index| self.item(index).leaves()).collect())
            }
            None => vec![self.clone()],
        }
    }

    /// The value of `m`, which is pure and known to end. See [`Primitive::value_of`].
    pub(crate) fn of(m: Computation) -> Self {
        let f = Primitive::value_of(m.ty().clone());
        Self::primitive(f, [Self::lambda(&Variable::new("_", Type::unit()), Signature::empty(), m)])
    }

    /// The computation of a [`Value::of`].
    pub(crate) fn as_computed(&self) -> Option<&Computation> {
        let ValueKind::Primitive(f, arguments) = self.kind() else { return None };
        let ValueKind::Lambda(_, _, m) = arguments.first().filter(|_| f.is_value_of())?.kind() else {
            return None;
        };
        Some(m)
    }

    /// The parts of a [`Value::constructor`].
    pub(crate) fn as_constructor(&self) -> Option<(&Data, usize, &Self)> {
        let ValueKind::Primitive(Primitive::Roll(data), arguments) = self.kind() else { return None };
        let ValueKind::Inject(index, payload) = arguments.first()?.kind() else { return None };
        Some((data, *index, payload))
    }
}
