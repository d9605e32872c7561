//! `handle`, and the clauses of handlers.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::effects::{Frame, Origin};
use super::{Infer, Typed};
use crate::Shared;
use crate::calculus::{Handler, Operation, Signature};
use crate::surface::draft::{self, Abstraction, Claim, Draft, HandlerDraft, Kind};
use crate::surface::report::{Problem, Sort};
use crate::surface::scope::{Global, Widened, copy_name};
use crate::surface::source::Span;
use crate::surface::syntax::{Clauses, Handle, HandlerExpr, Ident};
use crate::surface::unify::Ty;

impl Infer<'_, '_> {
    pub(super) fn handle(&mut self, handle: &Handle, span: Span, expected: Option<&Ty>) -> Typed {
        if self.forbid_in_axiom(|| "`handle`".into(), span) {
            return Self::failed(span);
        }
        match &handle.handler {
            HandlerExpr::Inline(clauses) => self.inline(handle, clauses, span, expected),
            HandlerExpr::Named(name) => {
                let typed = self.named(handle, name, span);
                self.fit(typed, expected)
            }
        }
    }

    fn inline(&mut self, handle: &Handle, clauses: &Clauses, span: Span, expected: Option<&Ty>) -> Typed {
        let (operations, forwards) = (self.operations(clauses), clauses.kind.forwards);
        let passed = if forwards { self.frame.signature.operations() } else { &[] };
        let handled = self.session.scope.signature(operations.iter().flatten().chain(passed).cloned());
        let origin = Origin::Inline(forwards.then(|| Shared::new(self.frame.clone())));
        let inner = Frame { signature: handled, origin };
        let inner = if operations.iter().all(Option::is_some) {
            self.respecting(inner, handle)
        } else {
            inner.uncertain()
        };
        let handled = inner.signature.clone();
        let claim = (!handled.theories().is_empty()).then_some(Claim {
            name: None,
            span: clauses.span,
            declaration: None,
        });

        let wanted = expected.filter(|_| handle.then.is_none());
        let (body, ty) = self.within(inner, |this| this.expression(&handle.body, wanted));
        let result = match handle.then {
            Some(_) => expected.cloned().unwrap_or_else(|| self.table.unknown()),
            None => ty.clone(),
        };
        let handler = HandlerDraft::Inline(self.clauses(clauses, operations, handled, result.clone()));
        let then = self.then(handle, &ty, &result);
        let handle = draft::Handle {
            body,
            handler,
            signature: self.frame.signature.clone(),
            then,
            claim,
            copied: Rc::new([]),
        };
        (Draft::new(span, Kind::Handle(Box::new(handle))), result)
    }

    fn named(&mut self, handle: &Handle, name: &Ident, span: Span) -> Typed {
        let Some(Global::Handler(_, named)) = self.global(&name.name) else {
            self.session.unknown(name, Sort::Handler, []);
            let (_, ty) = self.within(self.frame.uncertain(), |this| this.expression(&handle.body, None));
            self.then(handle, &ty, &Ty::Error);
            return Self::failed(span);
        };
        let (declared, own) = (named.checked.term(), named.checked.signature());
        let allowed = self.require(own, || format!("the handler `{}`", name.name), name.span);
        // The continuations run the `to` clause, so it and the clauses have one signature. That is the
        // surrounding one if the clauses make sense there. Otherwise it is their own, and is forwarded.
        let (Widened { handler, claimants: copied }, outer) = match allowed
            .then(|| self.session.widened(&named, &self.frame.signature))
        {
            Some(Some(widened)) => (widened, self.frame.clone()),
            Some(None) => {
                (named.declared(), Frame { signature: own.clone(), origin: Origin::Rigid(name.name.clone()) })
            }
            None => (named.declared(), self.frame.clone()),
        };
        let inner = Frame { signature: declared.handled().clone(), origin: Origin::Named(name.name.clone()) };
        let inner = self.respecting(inner, handle);
        let (handler, claimed) = if inner.signature != *declared.handled() {
            let clauses = handler.clauses().to_vec();
            (Handler::new(inner.signature.clone(), handler.ty().clone(), clauses), Some(name.name.clone()))
        } else {
            // A continuation with more effects can tell more apart, so the original's proof says nothing of a copy.
            let claims_again = outer.signature != *own && !inner.signature.theories().is_empty();
            (handler, claims_again.then(|| copy_name(&name.name, &outer.signature)))
        };
        let (declaration, place) = (Some(Shared::address(&named)), name.span);
        let claim = claimed.map(|name| Claim { name: Some(name), span: place, declaration });

        let result = Ty::from(declared.ty().clone());
        let wanted = Some(&result).filter(|_| handle.then.is_none());
        let (body, ty) = self.within(inner, |this| this.expression(&handle.body, wanted));
        let signature = outer.signature.clone();
        let then = self.within(outer, |this| this.then(handle, &ty, &result));
        let handle =
            draft::Handle { body, handler: HandlerDraft::Named(handler), signature, then, claim, copied };
        (Draft::new(span, Kind::Handle(Box::new(handle))), result)
    }

    /// `frame` with the theories that follow `respects`.
    fn respecting(&mut self, frame: Frame, handle: &Handle) -> Frame {
        match self.session.with_theories(&frame.signature, &handle.respects) {
            Some(signature) => Frame { signature, ..frame },
            None => frame.uncertain(),
        }
    }

    fn then(&mut self, handle: &Handle, argument: &Ty, result: &Ty) -> Option<Abstraction> {
        handle.then.as_ref().map(|(pattern, body)| self.abstraction(pattern, argument, body, Some(result)).0)
    }

    /// The operation of each clause, if it names one.
    pub(super) fn operations(&mut self, clauses: &Clauses) -> Vec<Option<Operation>> {
        let mut seen = FxHashSet::default();
        let operations = clauses.kind.clauses.iter().map(|clause| {
            let name = &clause.operation;
            let Some(Global::Operation(operation, _)) = self.global(&name.name) else {
                self.session.unknown(name, Sort::Operation, []);
                return None;
            };
            if !seen.insert(&name.name) {
                self.report(Problem::DuplicateClause(name.name.to_string()).at(name.span));
            }
            Some(operation)
        });
        operations.collect()
    }

    pub(super) fn clauses(
        &mut self,
        clauses: &Clauses,
        operations: Vec<Option<Operation>>,
        handled: Signature,
        result: Ty,
    ) -> draft::Clauses {
        let written = clauses.kind.clauses.iter().zip(operations).filter_map(|(clause, operation)| {
            let [argument, answer] = [Operation::argument, Operation::result]
                .map(|side| operation.as_ref().map_or(Ty::Error, |operation| side(operation).clone().into()));
            let resumption = self.table.function(answer, result.clone(), self.frame.signature.clone());
            self.scoped(|this| {
                let first = this.locals.len();
                let x = this.pattern_among(first, &clause.argument, &argument);
                let k = this.pattern_among(first, &clause.continuation, &resumption);
                let body = this.check(&clause.body, &result);
                Some((operation?, x, Abstraction(k, body)))
            })
        });
        let written = written.collect();
        draft::Clauses { span: clauses.span, handled, result, written }
    }
}
