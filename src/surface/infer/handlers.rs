//! `handle`, and the clauses of handlers.

use rustc_hash::FxHashSet;

use super::calls::sides;
use super::effects::{Frame, Origin};
use super::{Infer, Typed};
use crate::Shared;
use crate::calculus::{Operation, Signature};
use crate::surface::draft::{self, Abstraction, Draft, HandlerDraft, Kind};
use crate::surface::report::{Help, Problem, Sort};
use crate::surface::scope::Global;
use crate::surface::source::Span;
use crate::surface::syntax::{Clauses, Expr, ExprKind, Handle, HandlerExpr, Pattern};
use crate::surface::unify::{Shape, Ty};

impl Infer<'_, '_> {
    pub(super) fn handle(&mut self, handle: &Handle, span: Span, expected: Option<&Ty>) -> Typed {
        if self.forbid_in_axiom(|| "`handle`".into(), span) {
            return Self::failed(span);
        }
        match &handle.handler {
            HandlerExpr::Inline(clauses) => self.inline(handle, clauses, span, expected),
            HandlerExpr::Named(name, argument) => {
                let Some((handle, ty)) = self.named(handle, name, argument.as_ref(), expected) else {
                    let (_, ty) =
                        self.within(self.frame.uncertain(), |this| this.expression(&handle.body, None));
                    self.then(handle.then.as_ref(), &ty, &Ty::Error);
                    return Self::failed(span);
                };
                self.fit((Draft::new(span, Kind::Handle(Box::new(handle))), ty), expected)
            }
        }
    }

    fn inline(&mut self, handle: &Handle, clauses: &Clauses, span: Span, expected: Option<&Ty>) -> Typed {
        let called = self.called(&handle.body);
        let (operations, forwards) = (self.operations(clauses, called.as_ref()), clauses.kind.forwards);
        let passed = if forwards { self.frame.signature.operations() } else { &[] };
        let handled = Signature::new(operations.iter().flatten().chain(passed).cloned()).named();
        let origin = Origin::Inline(forwards.then(|| Shared::new(self.frame.clone())));
        let inner = Frame { signature: handled, origin };
        let inner = if operations.iter().all(Option::is_some) {
            self.respecting(inner, handle)
        } else {
            inner.uncertain()
        };
        let handled = inner.signature.clone();
        if clauses.kind.returns.is_some() {
            self.forbid_to(handle);
        }
        let then = clauses.kind.returns.as_ref().or(handle.then.as_ref());
        let wanted = expected.filter(|_| then.is_none());
        let (body, ty) = self.within(inner, |this| this.expression(&handle.body, wanted));
        let result = match then {
            Some(_) => expected.cloned().unwrap_or_else(|| self.table.unknown()),
            None => ty.clone(),
        };
        let handler = HandlerDraft::Inline(self.clauses(clauses, operations, handled, result.clone()));
        let then = self.then(then, &ty, &result);
        let handle = draft::Handle { body, handler, signature: self.frame.signature.clone(), then };
        (Draft::new(span, Kind::Handle(Box::new(handle))), result)
    }

    /// Reports the `to` clause of a `handle` whose handler has a `return` clause.
    pub(super) fn forbid_to(&mut self, handle: &Handle) {
        if let Some((pattern, _)) = &handle.then {
            self.report(Problem::ReturnAndTo.at(pattern.span).help(Help::OneReturn));
        }
    }

    /// The signature of the function that `body` is a call of, where a name shows it.
    pub(super) fn called(&mut self, body: &Expr) -> Option<Signature> {
        let ExprKind::Call(callee, _) = &*body.kind else { return None };
        let ExprKind::Name(name) = &*callee.kind else { return None };
        let ty = self.plain_type(&name.ident)?;
        if let Shape::Function(_, _, signature) = self.table.shape(&ty) { Some(signature) } else { None }
    }

    /// `frame` with the theories that follow `respects`.
    pub(super) fn respecting(&mut self, frame: Frame, handle: &Handle) -> Frame {
        match self.session.with_theories(&frame.signature, &handle.respects, &mut self.table) {
            Some(signature) => Frame { signature, ..frame },
            None => frame.uncertain(),
        }
    }

    pub(super) fn then(
        &mut self,
        then: Option<&(Pattern, Expr)>,
        argument: &Ty,
        result: &Ty,
    ) -> Option<Abstraction> {
        then.map(|(pattern, body)| self.abstraction(pattern, argument, body, Some(result)).0)
    }

    /// The operation of each clause, if it names one. A generic one is as in `like`, if it is there.
    pub(super) fn operations(
        &mut self,
        clauses: &Clauses,
        like: Option<&Signature>,
    ) -> Vec<Option<Operation>> {
        let (mut seen, mut generic) = (FxHashSet::default(), Vec::<Operation>::new());
        let operations = clauses.kind.clauses.iter().map(|clause| {
            let name = &clause.operation;
            let Some(Global::Operation(declared)) = self.global(name) else {
                self.session.unknown(name, Sort::Operation, []);
                return None;
            };
            if !seen.insert(&name.name) {
                self.report(Problem::DuplicateClause(name.name.to_string()).at(name.span));
            }
            if declared.arguments().is_empty() {
                return Some(declared);
            }
            let mut known = like.and_then(|like| like.get(&name.name)).into_iter().chain(&generic);
            let operation =
                self.operation_like(&declared, known.find(|op| op.is_beside(&declared)), name.span)?;
            generic.push(operation.clone());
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
            let [argument, answer] = operation.as_ref().map_or([Ty::Error, Ty::Error], sides);
            let resumption = self.table.function(answer, result.clone(), self.frame.signature.clone());
            self.scoped(|this| {
                let site = this.site(false);
                let x = this.pattern_at(site, &clause.argument, &argument);
                let k = this.pattern_at(site, &clause.continuation, &resumption);
                let body = this.check(&clause.body, &result);
                Some((operation?, x, Abstraction(k, body)))
            })
        });
        let written = written.collect();
        draft::Clauses { span: clauses.span, handled, result, written }
    }
}
