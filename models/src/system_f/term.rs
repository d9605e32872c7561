//! Terms. Binders take Rust closures and make fresh variables, so no variable is ever captured.

use std::ops::Deref;
use std::rc::Rc;

use effcat::calculus::{Constant, Primitive};
use effcat::{Nested, Pair, Shared};

use super::{Type, TypeVariable};

#[derive(Clone)]
pub(crate) struct Term(Shared<TermKind>);

pub(super) enum TermKind {
    /// `x`
    Variable(Variable),
    /// `λx : A. M`
    Lambda(Variable, Term),
    /// `M N`
    Apply(Term, Term),
    /// `Λβ. M`
    Generalize(TypeVariable, Term),
    /// `M [A]`
    Instantiate(Term, Type),
    /// `⟨M₁, …, Mₙ⟩`
    Tuple(Items),
    /// `πᵢ M`
    Project(usize, Term),
    /// `inᵢ M`, into this sum.
    Inject(Type, usize, Term),
    /// `case M of { inᵢ xᵢ → Nᵢ }`, whose arms have this type.
    Case(Term, Vec<(Variable, Term)>, Type),
    /// `c`
    Constant(Constant),
    /// `f M`, where `M` is a tuple unless `f` has one parameter.
    Primitive(Primitive, Term),
    /// `d`
    Definition(Shared<Definition>),
}

/// The items of a tuple. Contexts are nested pairs, so two items are a [`Pair`].
pub(super) enum Items {
    Two(Pair<Term>),
    Other(Vec<Term>),
}

/// `def name : ty = body`, which is a fixed point if `body` has a name for `itself`.
pub(super) struct Definition {
    pub name: Rc<str>,
    pub ty: Type,
    pub itself: Option<Variable>,
    pub body: Term,
}

/// `x : A`. It equals only its clones.
#[derive(Clone)]
pub(crate) struct Variable(Rc<Declaration>);

struct Declaration {
    name: Box<str>,
    ty: Type,
    global: bool,
}

impl Variable {
    pub fn new(name: &str, ty: &Type) -> Self {
        Self(Rc::new(Declaration { name: name.into(), ty: ty.clone(), global: false }))
    }

    /// A symbol that is in scope everywhere.
    pub fn global(name: &str, ty: &Type) -> Self {
        Self(Rc::new(Declaration { name: name.into(), ty: ty.clone(), global: true }))
    }

    pub fn term(&self) -> Term {
        TermKind::Variable(self.clone()).into()
    }

    /// Unique among the variables and definitions that are alive.
    pub fn key(&self) -> usize {
        Rc::as_ptr(&self.0).addr()
    }

    pub(super) fn name(&self) -> &str {
        &self.0.name
    }

    pub(super) fn ty(&self) -> &Type {
        &self.0.ty
    }

    pub(super) fn is_global(&self) -> bool {
        self.0.global
    }
}

impl Term {
    /// `λname : ty. body`
    pub fn lambda(name: &str, ty: &Type, body: impl FnOnce(Self) -> Self) -> Self {
        let x = Variable::new(name, ty);
        let body = body(x.term());
        TermKind::Lambda(x, body).into()
    }

    /// `self argument`
    pub fn apply(self, argument: Self) -> Self {
        TermKind::Apply(self, argument).into()
    }

    /// `Λβ. body`
    pub fn generalize(body: impl FnOnce(&Type) -> Self) -> Self {
        let beta = TypeVariable::fresh();
        let body = body(&beta.ty());
        TermKind::Generalize(beta, body).into()
    }

    /// `self [ty]`
    pub fn at(self, ty: &Type) -> Self {
        TermKind::Instantiate(self, ty.clone()).into()
    }

    pub fn tuple(items: impl IntoIterator<Item = Self>) -> Self {
        let items = match <[Self; 2]>::try_from(items.into_iter().collect::<Vec<_>>()) {
            Ok([first, second]) => Items::Two(Pair::new(first, second)),
            Err(other) => Items::Other(other),
        };
        TermKind::Tuple(items).into()
    }

    /// `πᵢ self`
    pub fn project(&self, index: usize) -> Self {
        TermKind::Project(index, self.clone()).into()
    }

    /// `πᵢ self`, or the item itself if `self` is written as a tuple.
    pub fn item(&self, index: usize) -> Self {
        match self.kind() {
            TermKind::Tuple(items) if index < items.len() => items[index].clone(),
            _ => self.project(index),
        }
    }

    /// `π₂ (π₁ⁿ self)`, as by [`Term::item`] but in about log n steps.
    pub fn lookup(&self, n: usize) -> Self {
        match self.as_pair().map_or(Err((self, n)), |pair| pair.variable(n)) {
            Ok(found) => found.clone(),
            Err((rest, n)) => (0..n).fold(rest.clone(), |rest, _| rest.item(0)).item(1),
        }
    }

    /// `inᵢ self : sum`
    pub fn inject(self, sum: &Type, index: usize) -> Self {
        TermKind::Inject(sum.clone(), index, self).into()
    }

    /// `case self of { arms } : result`
    pub fn case(self, arms: impl IntoIterator<Item = (Variable, Self)>, result: &Type) -> Self {
        TermKind::Case(self, arms.into_iter().collect(), result.clone()).into()
    }

    pub fn constant(constant: &Constant) -> Self {
        TermKind::Constant(constant.clone()).into()
    }

    pub fn primitive(f: &Primitive, argument: Self) -> Self {
        TermKind::Primitive(f.clone(), argument).into()
    }

    /// A name for the closed `body`.
    pub fn definition(name: &str, ty: &Type, body: Self) -> Self {
        Definition { name: name.into(), ty: ty.clone(), itself: None, body }.into()
    }

    /// A name for the fixed point of the closed `body`.
    pub fn fixed_point(name: &str, ty: &Type, body: impl FnOnce(Self) -> Self) -> Self {
        let itself = Variable::new(name, ty);
        let body = body(itself.term());
        Definition { name: name.into(), ty: ty.clone(), itself: Some(itself), body }.into()
    }

    pub(super) fn kind(&self) -> &TermKind {
        &self.0
    }
}

impl From<TermKind> for Term {
    fn from(kind: TermKind) -> Self {
        Self(Shared::new(kind))
    }
}

impl From<Definition> for Term {
    fn from(definition: Definition) -> Self {
        TermKind::Definition(Shared::new(definition)).into()
    }
}

impl Nested for Term {
    fn as_pair(&self) -> Option<&Pair<Self>> {
        if let TermKind::Tuple(Items::Two(pair)) = self.kind() { Some(pair) } else { None }
    }
}

impl Deref for Items {
    type Target = [Term];

    fn deref(&self) -> &[Term] {
        match self {
            Self::Two(pair) => pair.items(),
            Self::Other(items) => items,
        }
    }
}
