//! Handlers.

use std::rc::Rc;

use super::term::Node;
use super::{Computation, Signature, Type, Variable};
use crate::Shared;

/// A handler `H : Σ ⇒ A ! Σ'`: one clause for each operation of `Σ`. `Σ'` comes from where it stands.
#[derive(Clone)]
pub struct Handler(pub(super) Shared<Node<(Signature, Vec<Clause>, bool)>>);

/// `op(x, k) -> M`
#[derive(Clone, Debug)]
pub struct Clause {
    /// `op`
    pub operation: Rc<str>,
    /// `x : A_op`
    pub argument: Variable,
    /// `k : B_op -> C`
    pub continuation: Variable,
    /// `M : C`
    pub body: Computation,
}

impl Clause {
    /// `operation(argument, continuation) -> body`
    pub fn new(operation: &str, argument: &Variable, continuation: &Variable, body: Computation) -> Self {
        Self {
            operation: operation.into(),
            argument: argument.clone(),
            continuation: continuation.clone(),
            body,
        }
    }
}

impl Handler {
    /// The handler for the operations of `handled` whose clauses, given in any order, have type `result`.
    pub fn new(handled: Signature, result: Type, clauses: impl IntoIterator<Item = Clause>) -> Self {
        let mut clauses: Vec<Clause> = clauses.into_iter().collect();
        clauses.sort_by(|a, b| a.operation.cmp(&b.operation));
        let size = clauses.iter().map(|clause| clause.body.size()).fold(0, u64::saturating_add);
        Self(Node::shared((handled, clauses, false), result, size))
    }

    /// The same handler, with a note of whether elaboration `inserted` it. Equality ignores the note.
    pub(crate) fn marked(self, inserted: bool) -> Self {
        if inserted == self.is_inserted() {
            return self;
        }
        Self(Node::shared(
            (self.handled().clone(), self.clauses().to_vec(), inserted),
            self.ty().clone(),
            self.size() - 1,
        ))
    }

    /// Whether elaboration inserted it, to forward the operations of a call that has fewer than its caller.
    pub fn is_inserted(&self) -> bool {
        self.0.kind.2
    }

    /// `Σ`, with the theories that the handler claims to respect.
    pub fn handled(&self) -> &Signature {
        &self.0.kind.0
    }

    /// The clauses, in the order of the operations of `Σ`.
    pub fn clauses(&self) -> &[Clause] {
        &self.0.kind.1
    }

    /// `Σ'`, the signature of the clauses, if there are any.
    pub(crate) fn outer(&self) -> Option<&Signature> {
        Some(&self.clauses().first()?.continuation.ty().as_function()?.1.signature)
    }

    /// `A`, the type of the clauses' results.
    pub fn ty(&self) -> &Type {
        &self.0.ty
    }

    /// The number of formers, up to `u64::MAX`.
    pub fn size(&self) -> u64 {
        self.0.size
    }
}
