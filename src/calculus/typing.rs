//! The typing rules.
//!
//! Each term claims a type, worked out from its parts when it was built. Checking confirms the side
//! conditions of each rule, and that every variable is in scope.

use std::fmt;
use std::rc::Rc;

use derive_more::{Display, Error};
use rustc_hash::FxHashSet;

use super::{
    AnyTerm, Computation, ComputationKind, ComputationType, Handler, Part, Signature, Term, Type, Value,
    ValueKind, Variable,
};
use crate::budget::deep;

/// A term in a context, known to be well typed: `Γ ⊢ V : A`, `Γ ⊢ M : A ! Σ` or `Γ ⊢ H : Σ' ⇒ A ! Σ`.
///
/// Two are equal when they differ only in the names of variables, those of `Γ` included.
#[derive(Clone)]
pub struct Checked<T> {
    context: Rc<[Variable]>,
    signature: Signature,
    term: T,
}

/// The subterm at which a typing rule fails, and why.
#[derive(Clone, Debug, Display, Error)]
#[display("{kind}, in `{term:.80}`")]
pub struct TypeError {
    term: AnyTerm,
    kind: TypeErrorKind,
}

/// Why a typing rule fails.
#[derive(Clone, Debug, Display, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeErrorKind {
    /// The variable is not in the context.
    #[display("the variable `{}` is not in scope", _0.name())]
    Unbound(Variable),
    /// A part has the wrong type.
    #[display("expected `{expected}`, found `{found}`")]
    Mismatch {
        /// What the rule needs.
        expected: Type,
        /// What the part has.
        found: Type,
    },
    /// A value of this type is called.
    #[display("`{_0}` is not a function type")]
    NotAFunction(Type),
    /// This type has no factor at this index.
    #[display("`{_0}` has no factor number {}", _1.saturating_add(1))]
    NoFactor(Type, usize),
    /// This type has no summand at this index.
    #[display("`{_0}` has no summand number {}", _1.saturating_add(1))]
    NoSummand(Type, usize),
    /// A `case` on this type has this many arms.
    #[display("`{_0}` is not a sum of {_1} types, one for each arm")]
    Arms(Type, usize),
    /// A primitive has the wrong number of arguments.
    #[display("expected {expected} arguments, found {found}")]
    Arity {
        /// The number of parameters.
        expected: usize,
        /// The number of arguments.
        found: usize,
    },
    /// The operation of this name and type is not in the signature.
    #[display("the operation `{_0}` is not in the signature `{_1}`")]
    Unhandled(Rc<str>, Signature),
    /// A function is called at a signature that is not its own.
    #[display("the function has the signature `{found}`, but is called at `{expected}`")]
    Effects {
        /// The signature of the call.
        expected: Signature,
        /// The signature of the function.
        found: Signature,
    },
    /// A handler for this signature does not have exactly one clause for each operation.
    #[display("the handler needs one clause for each operation of `{_0}`, and no others")]
    Clauses(Signature),
    /// A theory's operation or axiom has this type, which has a function in it.
    #[display("a theory is over ground types, and `{_0}` is not one")]
    NotGround(Type),
    /// An axiom has a `handle`.
    #[display("an axiom cannot have a handler")]
    HandlerInAxiom,
    /// A signature has the theory of this name, but not its operation of this name and type.
    #[display("the theory `{_0}` is about the operation `{_1}`, which its signature lacks")]
    TheoryNeeds(Rc<str>, Rc<str>),
}

impl TypeError {
    pub(super) fn new(term: &impl Term, kind: TypeErrorKind) -> Self {
        Self { term: term.clone().into(), kind }
    }

    /// The subterm whose rule fails.
    pub fn term(&self) -> &AnyTerm {
        &self.term
    }

    /// Why it fails.
    pub fn kind(&self) -> &TypeErrorKind {
        &self.kind
    }
}

impl Value {
    /// Checks `context ⊢ self : A`, where `A` is [`Value::ty`].
    pub fn check(&self, context: &[Variable]) -> Result<Checked<Self>, TypeError> {
        Checked::new(context, self, &Signature::empty())
    }
}

impl Computation {
    /// Checks `context ⊢ self : A ! signature`, where `A` is [`Computation::ty`].
    pub fn check(&self, context: &[Variable], signature: &Signature) -> Result<Checked<Self>, TypeError> {
        Checked::new(context, self, signature)
    }
}

impl Handler {
    /// Checks `context ⊢ self : Σ ⇒ A ! signature`, where `Σ` is [`Handler::handled`] and `A` is [`Handler::ty`].
    pub fn check(&self, context: &[Variable], signature: &Signature) -> Result<Checked<Self>, TypeError> {
        Checked::new(context, self, signature)
    }
}

impl AnyTerm {
    /// Checks the term by the rules of its sort. A value does not depend on `signature`.
    pub fn check(&self, context: &[Variable], signature: &Signature) -> Result<Checked<Self>, TypeError> {
        Checked::new(context, self, signature)
    }
}

impl<T: Term> Checked<T> {
    pub(crate) fn new(context: &[Variable], term: &T, signature: &Signature) -> Result<Self, TypeError> {
        well_formed(signature).map_err(|kind| TypeError::new(term, kind))?;
        derive(&mut context.iter().cloned().collect(), &term.clone().into(), signature)?;
        Ok(Self { context: context.into(), signature: signature.clone(), term: term.clone() })
    }

    /// A judgement that holds by how `term` was made.
    pub(crate) fn assumed(context: &[Variable], term: T, signature: &Signature) -> Self {
        Self { context: context.into(), signature: signature.clone(), term }
    }

    /// The same judgement about `term`, which a type-preserving step made from this one's.
    pub(crate) fn preserved(&self, term: T) -> Self {
        Self { context: self.context.clone(), signature: self.signature.clone(), term }
    }

    /// `Γ`
    pub fn context(&self) -> &[Variable] {
        &self.context
    }

    /// `Σ`: the operations that a computation, or a handler's clauses, may perform. A value has none.
    pub fn signature(&self) -> &Signature {
        &self.signature
    }

    /// The term.
    pub fn term(&self) -> &T {
        &self.term
    }

    /// The same judgement, with the sort of its term forgotten.
    pub fn to_any(&self) -> Checked<AnyTerm> {
        Checked { context: self.context.clone(), signature: self.signature.clone(), term: self.any() }
    }

    pub(crate) fn any(&self) -> AnyTerm {
        self.term.clone().into()
    }
}

impl Checked<Computation> {
    /// `A ! Σ`
    pub fn ty(&self) -> ComputationType {
        ComputationType { value: self.term.ty().clone(), signature: self.signature.clone() }
    }
}

impl<T: Term> PartialEq for Checked<T> {
    fn eq(&self, other: &Self) -> bool {
        self.signature == other.signature
            && super::alpha::equal_in_context(&self.context, &self.any(), &other.context, &other.any())
    }
}

impl<T: Term> Eq for Checked<T> {}

impl<T: Term> fmt::Debug for Checked<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} ⊢ {self} : {} ! {}", self.context, self.any().ty(), self.signature)
    }
}

/// Derives the premises of the term's rule, then checks the rule's side conditions.
fn derive(scope: &mut FxHashSet<Variable>, term: &AnyTerm, signature: &Signature) -> Result<(), TypeError> {
    for Part { mut binders, signature: own, term } in term.parts() {
        binders.retain(|x| scope.insert(x.clone()));
        deep(|| derive(scope, &term, own.as_ref().unwrap_or(signature)))?;
        binders.iter().for_each(|x| _ = scope.remove(x));
    }
    match term {
        AnyTerm::Value(v) => value(scope, v),
        AnyTerm::Computation(m) => computation(m, signature),
        AnyTerm::Handler(h) => handler(h, signature),
    }
    .map_err(|kind| TypeError { term: term.clone(), kind })
}

fn value(scope: &FxHashSet<Variable>, v: &Value) -> Result<(), TypeErrorKind> {
    use TypeErrorKind::{Arity, NoFactor, NoSummand, Unbound};
    match v.kind() {
        ValueKind::Variable(x) => require(scope.contains(x), || Unbound(x.clone())),
        ValueKind::Lambda(_, signature, _) => well_formed(signature),
        ValueKind::Tuple(_) | ValueKind::Constant(_) | ValueKind::Definition(_) => Ok(()),
        ValueKind::Project(i, tuple) => {
            require(tuple.ty().factors().is_some_and(|all| *i < all.len()), || {
                NoFactor(tuple.ty().clone(), *i)
            })
        }
        ValueKind::Inject(i, payload) => {
            let summand = v.ty().summands().and_then(|all| all.get(*i));
            same(summand.ok_or_else(|| NoSummand(v.ty().clone(), *i))?, payload.ty())
        }
        ValueKind::Primitive(f, arguments) => {
            let parameters = f.parameters();
            let (expected, found) = (parameters.len(), arguments.len());
            require(expected == found, || Arity { expected, found })?;
            parameters
                .iter()
                .zip(arguments)
                .try_for_each(|(parameter, argument)| same(parameter, argument.ty()))
        }
    }
}

fn computation(m: &Computation, signature: &Signature) -> Result<(), TypeErrorKind> {
    use TypeErrorKind::{Arms, Effects, NotAFunction, Unhandled};
    match m.kind() {
        ComputationKind::Apply(v, w) => {
            let (argument, result) = v.ty().as_function().ok_or_else(|| NotAFunction(v.ty().clone()))?;
            let found = &result.signature;
            require(found == signature, || Effects { expected: signature.clone(), found: found.clone() })?;
            same(argument, w.ty())
        }
        ComputationKind::Return(_) => Ok(()),
        ComputationKind::Let(x, first, _) => same(x.ty(), first.ty()),
        ComputationKind::Perform(op, v) => {
            require(signature.get(op.name()) == Some(op), || Unhandled(op.name().into(), signature.clone()))?;
            same(op.argument(), v.ty())
        }
        ComputationKind::Handle(body, h, x, then) => {
            same(x.ty(), body.ty()).and_then(|()| same(h.ty(), then.ty()))
        }
        ComputationKind::Case(v, arms) => {
            let summands = v.ty().summands().filter(|all| all.len() == arms.len());
            let summands = summands.ok_or_else(|| Arms(v.ty().clone(), arms.len()))?;
            summands
                .iter()
                .zip(arms)
                .try_for_each(|(a, (x, arm))| same(a, x.ty()).and_then(|()| same(m.ty(), arm.ty())))
        }
    }
}

fn handler(h: &Handler, signature: &Signature) -> Result<(), TypeErrorKind> {
    well_formed(h.handled())?;
    let operations = h.handled().operations();
    let exact = operations.iter().map(|op| op.name()).eq(h.clauses().iter().map(|clause| &*clause.operation));
    require(exact, || TypeErrorKind::Clauses(h.handled().clone()))?;
    operations.iter().zip(h.clauses()).try_for_each(|(op, clause)| {
        same(op.argument(), clause.argument.ty())?;
        same(
            &Type::function(op.result().clone(), h.ty().clone(), signature.clone()),
            clause.continuation.ty(),
        )?;
        same(h.ty(), clause.body.ty())
    })
}

/// `Σ / E` needs the operations of each theory in `E` to be in `Σ`.
fn well_formed(signature: &Signature) -> Result<(), TypeErrorKind> {
    signature.theories().iter().try_for_each(|theory| {
        let missing = theory.signature().operations().iter().find(|op| signature.get(op.name()) != Some(op));
        missing.map_or(Ok(()), |op| Err(TypeErrorKind::TheoryNeeds(theory.name().into(), op.name().into())))
    })
}

fn same(expected: &Type, found: &Type) -> Result<(), TypeErrorKind> {
    require(expected == found, || TypeErrorKind::Mismatch {
        expected: expected.clone(),
        found: found.clone(),
    })
}

fn require(holds: bool, otherwise: impl FnOnce() -> TypeErrorKind) -> Result<(), TypeErrorKind> {
    if holds { Ok(()) } else { Err(otherwise()) }
}
