//! `if`, `case` and `handle`.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Builder, Built, Lets, Step};
use crate::calculus::{Clause, Computation, Handler, Primitive, Type, Value, Variable};
use crate::surface::draft::{Abstraction, Case, Claim, Claimant, Clauses, Draft, Handle, HandlerDraft};
use crate::surface::source::Span;

/// A `_` arm larger than this is shared through a function, so that nested ones do not multiply.
const LARGEST_COPIED_ARM: u64 = 24;

impl Builder<'_> {
    pub(super) fn conditional(
        &mut self,
        branches: &[(Draft, Draft)],
        otherwise: &Draft,
        lets: &mut Lets,
    ) -> Built<Computation> {
        let mut built = Vec::new();
        for (position, (condition, yes)) in branches.iter().enumerate() {
            let mut own = Lets::default();
            let condition = self.value(condition, if position == 0 { lets } else { &mut own })?;
            built.push((own, condition, self.computation(yes)?));
        }
        Ok(built.into_iter().rfold(self.computation(otherwise)?, |no, (lets, condition, yes)| {
            lets.around(Step::Computation(Computation::branch(condition, yes, no)))
        }))
    }

    pub(super) fn case(&mut self, case: &Case, span: Span, lets: &mut Lets) -> Built<Computation> {
        let mut scrutinee = self.value(&case.scrutinee, lets)?;
        if let Some(data) = scrutinee.ty().as_data() {
            scrutinee = Value::primitive(Primitive::Unroll(data.clone()), [scrutinee]);
        }
        let sum = scrutinee.ty().clone();
        let summands = sum.summands().unwrap_or_default();
        let mut written = FxHashMap::default();
        for (index, arm) in &case.arms {
            written.insert(*index, self.abstraction(arm, &summands[*index])?);
        }
        let copies = (summands.len() - written.len()) as u64;
        let otherwise = case.otherwise.as_ref().filter(|_| copies > 0);
        let otherwise = otherwise.map(|arm| self.copyable(arm, copies, lets)).transpose()?;
        let arms = summands.iter().enumerate().filter_map(|(index, summand)| {
            written.remove(&index).or_else(|| Some((Variable::new("_", summand.clone()), otherwise.clone()?)))
        });
        Ok(Computation::case(scrutinee, arms, self.ty(&case.result, span)?))
    }

    /// A computation that does what `arm` does, and of which there can be this many `copies`.
    fn copyable(&mut self, arm: &Draft, copies: u64, lets: &mut Lets) -> Built<Computation> {
        let mut body = self.computation(arm)?;
        if copies > 1 && body.size() > LARGEST_COPIED_ARM && !self.algebraic {
            let thunk = Value::lambda(&Variable::new("_", Type::unit()), self.signature.clone(), body);
            let otherwise = Variable::new("otherwise", thunk.ty().clone());
            body = Computation::apply(Value::variable(&otherwise), Value::unit());
            lets.0.push((otherwise, Computation::ret(thunk)));
        }
        self.grow(body.size().saturating_mul(copies - 1), arm.span).map(|()| body)
    }

    pub(super) fn handle(&mut self, handle: &Handle, span: Span) -> Built<Computation> {
        let Handle { body, handler, signature, then, claim, copied } = handle;
        let handled = match handler {
            HandlerDraft::Named(handler) => handler.handled(),
            HandlerDraft::Inline(clauses) => &clauses.handled,
        };
        let body = self.at(handled, |this| this.computation(body))?;
        let handler = match handler {
            HandlerDraft::Named(handler) => self.grow(handler.size(), span).map(|()| handler.clone())?,
            HandlerDraft::Inline(clauses) => self.handler(clauses)?,
        };
        if let Some(claim) = claim.clone() {
            // An inline handler is checked with all those nested in it, so its claim is one more copy.
            self.grow(if claim.name.is_none() { handler.size() } else { 0 }, span)?;
            self.claimants.push(Claimant { claim, handler: handler.clone(), signature: signature.clone() });
        }
        for inner in copied.iter() {
            self.claimants.push(Claimant { claim: Claim { span, ..inner.claim.clone() }, ..inner.clone() });
        }
        let (x, then) = match then {
            Some(then) => self.at(signature, |this| this.abstraction(then, body.ty()))?,
            None => super::widen::identity(body.ty()),
        };
        self.forward(Computation::handle(body, handler, &x, then), signature, span)
    }

    pub fn handler(&mut self, Clauses { span, handled, result, written }: &Clauses) -> Built<Handler> {
        let result = self.ty(result, *span)?;
        let mut clauses = Vec::new();
        for (operation, argument, Abstraction(continuation, body)) in written {
            let resumption =
                Type::function(operation.result().clone(), result.clone(), self.signature.clone());
            let (x, k) =
                (self.variable(argument, operation.argument()), self.variable(continuation, &resumption));
            let mut lets = Lets::default();
            self.unpack(argument, &x, &mut lets)?;
            self.unpack(continuation, &k, &mut lets)?;
            let last = self.step(body, &mut lets)?;
            clauses.push(Clause::new(operation.name(), &x, &k, lets.around(last)));
        }
        let written: FxHashSet<&str> = written.iter().map(|(operation, ..)| operation.name()).collect();
        for operation in handled.operations().iter().filter(|operation| !written.contains(operation.name())) {
            clauses.push(self.forwarding_clause(operation, &result, *span)?);
        }
        Ok(Handler::new(handled.clone(), result, clauses))
    }
}
