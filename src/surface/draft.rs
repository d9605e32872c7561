//! Terms between inference and the calculus: names are resolved, but types may still be unknown, and
//! computations may still stand where the calculus wants values.

use std::cell::OnceCell;
use std::hash::Hash;
use std::rc::Rc;

use super::matching::Matching;
use super::source::Span;
use super::syntax::{Name, Operator, Tree};
use super::unify::Ty;
use crate::calculus::{Constant, Handler, Operation, Primitive, Signature, Value};

/// A local variable. Those of the context come first, then the binders in the order they were met.
#[derive(Clone, Copy)]
pub struct Local(pub usize);

pub type Draft = Tree<Kind>;

pub enum Kind {
    Local(Local),
    /// A closed value.
    Value(Value),
    /// A def, by the position of this [use](super::routine::Use).
    Def(usize),
    Tuple(Vec<Draft>),
    /// Items before the rest of a list, if it has more.
    List(Ty, Vec<Draft>, Option<Draft>),
    Project(usize, Draft),
    Inject(Ty, usize, Draft),
    Construct(Ty, usize, Draft),
    /// A primitive, whose arguments are one tuple.
    Primitive(Primitive, Draft),
    Roll(Ty, Draft),
    Unroll(Draft),
    Chain(Draft, Vec<(Operator, Draft)>),
    Lambda(Ty, Signature, Abstraction),
    /// The function of a `let rec`, with the local by which it calls itself.
    Recursive(Local, Name, Ty, Abstraction),
    /// A call, of a function that may have fewer effects than the caller.
    Apply(Draft, Draft),
    Perform(Operation, Draft),
    Block(Vec<(Binder, Draft)>, Draft),
    If(Vec<(Draft, Draft)>, Draft),
    Case(Rc<Case>),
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
    // These may fail to match.
    /// The summand at this position of a sum or a `data` type.
    Case(Ty, usize, Binder),
    Constant(Constant),
    /// A tuple of which some item may fail to match, or the two parts of a `::`.
    Items(Vec<Binder>),
}

impl Binder {
    pub fn is_refutable(&self) -> bool {
        matches!(*self.kind, BinderKind::Case(..) | BinderKind::Constant(_) | BinderKind::Items(_))
    }

    pub fn tuple(span: Span, items: Vec<Self>) -> Self {
        let refutable = items.iter().any(Self::is_refutable);
        Self::new(span, if refutable { BinderKind::Items(items) } else { BinderKind::Tuple(items) })
    }
}

/// `p -> M`
pub struct Abstraction(pub Binder, pub Draft);

pub struct Case {
    pub scrutinee: Draft,
    /// In the order in which they are tried.
    pub arms: Vec<Abstraction>,
    /// It is found once the types are known.
    pub matching: OnceCell<Matching>,
    pub result: Ty,
}

pub struct Handle {
    pub body: Draft,
    pub handler: HandlerDraft,
    /// The signature of the clauses and of `then`. It is smaller than the surrounding one only for a
    /// named handler that cannot have more effects.
    pub signature: Signature,
    pub then: Option<Abstraction>,
}

pub enum HandlerDraft {
    Named(NamedHandler),
    Inline(Clauses),
}

pub struct NamedHandler {
    pub name: Name,
    pub span: Span,
    pub routine: usize,
    /// The position of this [use](super::routine::Use).
    pub used: usize,
    pub argument: Option<Draft>,
    /// With what `..` passes on here, and the theories after `respects`.
    pub handled: Signature,
    pub claims: Claims,
}

/// What a use of a named handler claims, if there are theories.
#[derive(Clone, Copy, PartialEq)]
pub enum Claims {
    /// No more than the declaration does.
    Declared,
    /// The same, of a copy. A continuation with more effects can tell more apart.
    Copied,
    /// Further theories.
    More,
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
    /// What tells it from others of its name: the routine that it comes from, as a name can be declared again,
    /// or the address of the handler's arguments.
    pub origin: Option<usize>,
}

/// A handler that claims to respect a theory, and the signature of its clauses.
#[derive(Clone)]
pub struct Claimant {
    pub claim: Claim,
    pub handler: Handler,
    pub signature: Signature,
}

impl Claimant {
    /// The same claim, made for a use at `span`.
    pub fn at(&self, span: Span) -> Self {
        Self { claim: Claim { span, ..self.claim.clone() }, ..self.clone() }
    }

    /// What two claims share if they are the same.
    pub fn identity(&self) -> impl Eq + Hash + use<> {
        let Claim { name, span, origin } = self.claim.clone();
        let place = name.is_none().then_some(span.start);
        (
            name,
            place,
            origin,
            self.handler.handled().clone(),
            self.handler.ty().clone(),
            self.signature.clone(),
        )
    }
}
