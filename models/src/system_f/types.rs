//! Types. A variable is an index under its `∀` and a name elsewhere, so equality is up to renaming.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use effcat::Shared;
use effcat::budget::{deep, spend};
use effcat::calculus::{BaseType, Signature};
use rustc_hash::FxBuildHasher;

/// A type of System F, and an object of [`Cps`](crate::Cps).
///
/// It prints with the paper's two abbreviations, which equality sees through:
///
/// | Printed | Stands for |
/// | --- | --- |
/// | `H_S[β]` | the product of `A × (B → β) → β`, over the operations `op : A ⇾ B` of `S` |
/// | `D_S X` | `∀β. (X → β) → H_S[β] → β` |
#[derive(Clone)]
pub struct Type(Shared<Node>);

struct Node {
    kind: TypeKind,
    /// `S` and `β`, if this was made as `H_S[β]`.
    abbreviation: Option<(Signature<Type>, Type)>,
    hash: u64,
    /// Whether a named variable occurs.
    free: bool,
    /// How many `∀`s the indices inside need around them.
    loose: usize,
    void: bool,
}

#[derive(PartialEq, Eq, Hash)]
pub(super) enum TypeKind {
    Base(BaseType),
    Free(TypeVariable),
    Bound(usize),
    Product(Vec<Type>),
    Sum(Vec<Type>),
    Arrow([Type; 2]),
    Forall(Type),
}

/// `β`. It equals only its clones.
#[derive(Clone)]
pub(crate) struct TypeVariable(Rc<()>);

impl TypeVariable {
    pub fn fresh() -> Self {
        Self(Rc::new(()))
    }

    pub fn ty(&self) -> Type {
        Type::new(TypeKind::Free(self.clone()), None)
    }

    /// Unique among the variables and definitions that are alive.
    pub(super) fn key(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }
}

impl TypeKind {
    fn parts(&self) -> &[Type] {
        match self {
            Self::Base(_) | Self::Free(_) | Self::Bound(_) => &[],
            Self::Product(parts) | Self::Sum(parts) => parts,
            Self::Arrow(parts) => parts,
            Self::Forall(body) => std::slice::from_ref(body),
        }
    }
}

impl Type {
    fn new(kind: TypeKind, abbreviation: Option<(Signature<Self>, Self)>) -> Self {
        let parts = || kind.parts().iter().chain(abbreviation.iter().map(|(_, answer)| answer));
        let free = matches!(kind, TypeKind::Free(_)) || parts().any(|part| part.0.free);
        let inside = parts().map(|part| part.0.loose).max().unwrap_or(0);
        let (loose, void) = match &kind {
            TypeKind::Bound(index) => (index + 1, false),
            TypeKind::Forall(_) => (inside.saturating_sub(1), false),
            TypeKind::Product(factors) => (inside, factors.iter().any(Self::is_void)),
            TypeKind::Sum(summands) => (inside, summands.iter().all(Self::is_void)),
            _ => (inside, false),
        };
        Self(Shared::new(Node { hash: FxBuildHasher.hash_one(&kind), kind, abbreviation, free, loose, void }))
    }

    pub(crate) fn base(base: &BaseType) -> Self {
        Self::new(TypeKind::Base(base.clone()), None)
    }

    pub(crate) fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        Self::new(TypeKind::Product(factors.into_iter().collect()), None)
    }

    pub(crate) fn sum(summands: impl IntoIterator<Item = Self>) -> Self {
        Self::new(TypeKind::Sum(summands.into_iter().collect()), None)
    }

    /// `self → result`
    pub(crate) fn to(&self, result: &Self) -> Self {
        Self::new(TypeKind::Arrow([self.clone(), result.clone()]), None)
    }

    /// `∀β. body`
    pub(crate) fn forall(beta: &TypeVariable, body: &Self) -> Self {
        let bind = |leaf: &TypeKind, depth| {
            matches!(leaf, TypeKind::Free(other) if other == beta)
                .then(|| Self::new(TypeKind::Bound(depth), None))
        };
        Self::new(TypeKind::Forall(body.replace(0, &bind)), None)
    }

    /// The product of `clauses`, which prints as `H_S[answer]`.
    pub(crate) fn clauses(
        s: &Signature<Self>,
        answer: &Self,
        clauses: impl IntoIterator<Item = Self>,
    ) -> Self {
        Self::new(TypeKind::Product(clauses.into_iter().collect()), Some((s.clone(), answer.clone())))
    }

    /// The body of a `∀`, with `argument` for its variable.
    pub(super) fn instantiate(&self, argument: &Self) -> Self {
        self.replace(0, &|leaf, depth| (*leaf == TypeKind::Bound(depth)).then(|| argument.clone()))
    }

    pub(super) fn substitute(&self, beta: &TypeVariable, argument: &Self) -> Self {
        self.replace(0, &|leaf, _| {
            matches!(leaf, TypeKind::Free(other) if other == beta).then(|| argument.clone())
        })
    }

    /// Replaces variables, under `depth` binders. Closed parts stay shared.
    fn replace(&self, depth: usize, variable: &dyn Fn(&TypeKind, usize) -> Option<Self>) -> Self {
        if !self.0.free && self.0.loose <= depth {
            return self.clone();
        }
        let part = |part: &Self| deep(|| part.replace(depth, variable));
        let kind = match self.kind() {
            TypeKind::Product(factors) => TypeKind::Product(factors.iter().map(part).collect()),
            TypeKind::Sum(summands) => TypeKind::Sum(summands.iter().map(part).collect()),
            TypeKind::Arrow(parts) => TypeKind::Arrow(parts.each_ref().map(part)),
            TypeKind::Forall(body) => TypeKind::Forall(deep(|| body.replace(depth + 1, variable))),
            leaf => return variable(leaf, depth).unwrap_or_else(|| self.clone()),
        };
        Self::new(kind, self.abbreviation().map(|(s, answer)| (s.clone(), part(answer))))
    }

    /// The free variables, each once.
    pub(super) fn variables(&self) -> Vec<TypeVariable> {
        let (mut found, mut pending) = (Vec::new(), vec![self]);
        while let Some(ty) = pending.pop() {
            match ty.kind() {
                TypeKind::Free(beta) if !found.contains(beta) => found.push(beta.clone()),
                _ => pending.extend(ty.parts().filter(|part| part.0.free)),
            }
        }
        found
    }

    /// The immediate parts, with the argument of the abbreviation.
    pub(super) fn parts(&self) -> impl Iterator<Item = &Self> {
        self.kind().parts().iter().chain(self.abbreviation().map(|(_, answer)| answer))
    }

    pub(super) fn kind(&self) -> &TypeKind {
        &self.0.kind
    }

    /// `S` and `β`, if this is `H_S[β]`.
    pub(super) fn abbreviation(&self) -> Option<&(Signature<Self>, Self)> {
        self.0.abbreviation.as_ref()
    }

    /// `S` and `X`, if this is `D_S X`.
    pub(super) fn as_monad(&self) -> Option<(&Signature<Self>, &Self)> {
        let TypeKind::Forall(body) = self.kind() else { return None };
        let [k, rest] = body.as_arrow()?;
        let ([x, k_result], [h, result]) = (k.as_arrow()?, rest.as_arrow()?);
        let (s, h_result) = h.abbreviation()?;
        let answers = [k_result, h_result, result].iter().all(|ty| *ty.kind() == TypeKind::Bound(0));
        (answers && x.0.loose == 0).then_some((s, x))
    }

    pub(super) fn as_arrow(&self) -> Option<&[Self; 2]> {
        if let TypeKind::Arrow(parts) = self.kind() { Some(parts) } else { None }
    }

    pub(super) fn factors(&self) -> Option<&[Self]> {
        if let TypeKind::Product(factors) = self.kind() { Some(factors) } else { None }
    }

    pub(super) fn summands(&self) -> Option<&[Self]> {
        if let TypeKind::Sum(summands) = self.kind() { Some(summands) } else { None }
    }

    /// Whether projections and `case` alone can refute a term of this type.
    pub(super) fn is_void(&self) -> bool {
        self.0.void
    }

    pub(super) fn key(&self) -> usize {
        Shared::address(&self.0)
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        spend(1);
        self.key() == other.key() || self.0.hash == other.0.hash && deep(|| self.kind() == other.kind())
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl PartialEq for TypeVariable {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for TypeVariable {}

impl Hash for TypeVariable {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_usize(self.key());
    }
}
