//! Random handlers, and the computations under them.

use super::Generator;
use super::computations::is_callable;
use crate::calculus::{
    AnyTerm, Clause, Computation, ComputationKind, ComputationType, Handler, Operation, Signature, Type,
    Value, Variable,
};

/// The most calls and operations in the body of a multi-shot handler. Each can double the work.
const MOST_CALLS: usize = 4;

impl Generator {
    /// `handle M with H to x -> N`, where `size` is at least 1.
    pub(super) fn handle(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let called = self.called_signature(&goal.signature);
        let handled = called.clone().unwrap_or_else(|| self.operations(&goal.signature));
        let outside = self.dice.below(size / 2 + 1);
        let inner = ComputationType { signature: handled.clone(), ..self.intermediate(goal) };
        // The body mostly begins with something for the handler to handle.
        let opening = match called {
            _ if self.dice.chance(15) => None,
            Some(_) => self.call(&inner, size - outside - 1),
            None => self.perform(&inner, size - outside - 1),
        };
        let body = opening.or_else(|| self.computation_at(&inner, size - outside))?;
        let after = self.dice.below(outside + 1);
        let handler = self.handler_at(&handled, goal, outside - after, calls(&body) <= MOST_CALLS)?;
        let (x, then) = self.abstraction(&inner.value, goal, after)?;
        Some(Computation::handle(body, handler, &x, then))
    }

    /// `H : handled ⇒ goal`, whose clauses resume more than once only if it is `multi_shot`.
    pub(super) fn handler_at(
        &mut self,
        handled: &Signature,
        goal: &ComputationType,
        size: usize,
        multi_shot: bool,
    ) -> Option<Handler> {
        let sizes = self.dice.shares(size, handled.operations().len());
        let clauses =
            handled.operations().iter().zip(sizes).map(|(op, size)| self.clause(op, goal, size, multi_shot));
        Some(Handler::new(handled.clone(), goal.value.clone(), clauses.collect::<Option<Vec<_>>>()?))
    }

    /// Often, the signature of a function in scope, so that the body of a `handle` can call it.
    fn called_signature(&mut self, around: &Signature) -> Option<Signature> {
        let weights = self.scope.paths().iter().filter_map(|path| {
            let signature = &path.value.ty().as_function()?.1.signature;
            let waiting = self.unused.contains(&path.root) && !is_callable(path.value.ty(), around);
            let weight = if waiting { 20 } else { usize::from(!signature.operations().is_empty()) };
            signature.theories().is_empty().then(|| (weight, Some(signature.clone())))
        });
        self.dice.weighted(weights.chain([(3, None)]))?
    }

    fn clause(
        &mut self,
        op: &Operation,
        goal: &ComputationType,
        size: usize,
        multi_shot: bool,
    ) -> Option<Clause> {
        let resume = Type::function(op.result().clone(), goal.value.clone(), goal.signature.clone());
        let (x, k) = (self.binder(op.argument()), self.binder(&resume));
        // Only one style has `k` in scope, so the others decide how often it is called.
        let body = self.under(&x, |this| {
            let styled = match this.dice.below(10) {
                _ if is_callable(&goal.value, &goal.signature) && this.dice.chance(70) => {
                    this.escape(&k, goal, size)
                }
                0 => None,
                1..=4 if multi_shot => this.resume(&k, 2, goal, size),
                5 | 6 if multi_shot => this.under(&k, |this| this.computation_at(goal, size)),
                _ => this.resume(&k, 1, goal, size),
            };
            styled.or_else(|| this.computation_at(goal, size))
        })?;
        Some(Clause::new(op.name(), &x, &k, body))
    }

    /// `return fun s -> let r = k(V) in N`, as in a handler that passes a state.
    fn escape(&mut self, k: &Variable, goal: &ComputationType, size: usize) -> Option<Computation> {
        let (state, result) = goal.value.as_function()?;
        let s = self.binder(state);
        let body = self.under(&s, |this| this.resume(k, 1, result, size))?;
        Some(Computation::ret(Value::lambda(&s, result.signature.clone(), body)))
    }

    /// Calls `k` so many `times`, at least once, perhaps after operations for an outer handler.
    fn resume(
        &mut self,
        k: &Variable,
        times: usize,
        goal: &ComputationType,
        size: usize,
    ) -> Option<Computation> {
        let outer = if self.dice.chance(25) { self.operation(&goal.signature, size) } else { None };
        let (first, times, size) = match outer {
            Some((first, size)) => (first, times, size),
            None => {
                let (answer, size) = self.argument(k.ty().as_function()?.0, size)?;
                (Computation::apply(Value::variable(k), answer), times - 1, size)
            }
        };
        if times == 0 {
            return self.then(first, goal, size);
        }
        let y = self.binder(first.ty());
        let rest = self.under(&y, |this| this.resume(k, times, goal, size))?;
        Some(Computation::bind(&y, first, rest))
    }
}

/// The number of calls and operations written in `m`.
fn calls(m: &Computation) -> usize {
    let computations =
        AnyTerm::from(m.clone()).subterms().filter_map(|term| Computation::try_from(term).ok());
    computations
        .filter(|m| matches!(m.kind(), ComputationKind::Apply(..) | ComputationKind::Perform(..)))
        .count()
}
