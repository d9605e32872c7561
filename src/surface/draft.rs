//! Terms between inference and the calculus: names are resolved, but types may still be unknown, and
//! computations may still stand where the calculus wants values.

use std::rc::Rc;

use super::source::Span;
use super::syntax::{Name, Operator, Tree};
use super::unify::Ty;
use crate::calculus::{Data, Handler, Operation, Primitive, Signature, Value};

/// A local variable. Those of the context come first, then the binders in the order they were met.
#[derive(Clone, Copy)]
pub struct Local(pub usize);

pub type Draft = Tree<Kind>;

pub enum Kind {
    Local(Local),
    /// A closed value.
    Value(Value),
    Tuple(Vec<Draft>),
    Project(usize, Draft),
    Inject(Ty, usize, Draft),
    Construct(Data, usize, Draft),
    /// A primitive, whose arguments are one tuple.
    Primitive(Primitive, Draft),
    Roll(Ty, Draft),
    Unroll(Draft),
    Chain(Draft, Vec<(Operator, Draft)>),
    Lambda(Ty, Signature, Abstraction),
    /// A call, of a function that may have fewer effects than the caller.
    Apply(Draft, Draft),
    Perform(Operation, Draft),
    Block(Vec<(Binder, Draft)>, Draft),
    If(Vec<(Draft, Draft)>, Draft),
    Case(Box<Case>),
    Handle(Box<Handle>),
    /// A value at a type whose functions allow more effects than its own.
    Widen(Ty, Draft),
}

pub type Binder = Tree<BinderKind>;

pub enum BinderKind {
    Ignore,
    Bind(Local, Name),
    Tuple(Vec<Binder>),
    Widen(Ty, Binder),
}

/// `p -> M`
pub struct Abstraction(pub Binder, pub Draft);

pub struct Case {
    pub scrutinee: Draft,
    /// The arms, each with the position of its summand.
    pub arms: Vec<(usize, Abstraction)>,
    pub otherwise: Option<Draft>,
    pub result: Ty,
}

pub struct Handle {
    pub body: Draft,
    pub handler: HandlerDraft,
    /// The signature of the clauses and of `then`. It is smaller than the surrounding one only for a
    /// named handler that cannot have more effects.
    pub signature: Signature,
    pub then: Option<Abstraction>,
    /// Where this use of the handler claims to respect a theory.
    pub claim: Option<Claim>,
    /// The claims in the clauses of a named handler that was elaborated again for this use.
    pub copied: Rc<[Claimant]>,
}

pub enum HandlerDraft {
    Named(Handler),
    Inline(Clauses),
}

/// The clauses that are written out. The other operations of `handled` are forwarded.
pub struct Clauses {
    pub span: Span,
    pub handled: Signature,
    pub result: Ty,
    /// For each operation, the argument, and the continuation with the body.
    pub written: Vec<(Operation, Binder, Abstraction)>,
}

#[derive(Clone)]
pub struct Claim {
    /// The handler's name, unless it is inline.
    pub name: Option<Name>,
    pub span: Span,
    /// The address of the named handler that it comes from, as a name can be declared again.
    pub declaration: Option<usize>,
}

/// A handler that claims to respect a theory, and the signature of its clauses.
#[derive(Clone)]
pub struct Claimant {
    pub claim: Claim,
    pub handler: Handler,
    pub signature: Signature,
}
