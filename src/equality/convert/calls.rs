//! Comparing two computations that are stuck on calls, with the handlers around them.

use std::ops::ControlFlow::{Break, Continue};

use super::compare::{Converter, Next};
use super::trace::Event;
use crate::calculus::{Handler, Signature, Type};
use crate::equality::normalize::{Environment, Head, Sem, Stack, enter_clause};

impl Converter<'_> {
    /// Compares `C[f(a)]` with `D[g(b)]`.
    pub fn calls(
        &mut self,
        [f, g]: [&Sem; 2],
        arguments: [&Sem; 2],
        stacks: [&Stack; 2],
        signature: &Signature,
    ) -> Next {
        let ty = match (self.evaluator.force(f), self.evaluator.force(g)) {
            (Sem::Unknown(f), Sem::Unknown(g)) if f.identity == g.identity => f.ty.clone(),
            (Sem::Recursive(f), Sem::Recursive(g)) if f == g => f.ty().clone(),
            _ => return Break(self.differ()),
        };
        let (parameter, result) = ty.as_function().expect("the term is checked");
        if !self.values(arguments, parameter) {
            return Break(false);
        }
        self.contexts(f, result.value.clone(), stacks, signature)
    }

    /// Compares the contexts of two calls of `f`, whose result has type `ty`, handler by handler.
    fn contexts(&mut self, f: &Sem, mut ty: Type, stacks: [&Stack; 2], signature: &Signature) -> Next {
        let [(left, left_lets), (right, right_lets)] = stacks.map(Stack::layers);
        let alike = |g: &Handler, h: &Handler| g.handled() == h.handled() && g.ty() == h.ty();
        if left.len() != right.len()
            || left.iter().zip(&right).any(|((g, _), (h, _))| !alike(&g.handler, &h.handler))
        {
            return Break(self.differ());
        }
        for (depth, ((g, inside_g), (h, inside_h))) in left.iter().zip(&right).enumerate() {
            let outer = left.get(depth + 1).map_or(signature, |(next, _)| next.handler.handled());
            let equal = self.handlers([g, h].map(|side| (&side.handler, &side.then.environment)), outer)
                && self.scoped(|this| {
                    let x = this.result((depth == 0).then_some(f), &ty);
                    this.computations([inside_g.resume(x.clone()), inside_h.resume(x)], g.handler.ty(), outer)
                });
            if !equal {
                return Break(false);
            }
            ty = g.handler.ty().clone();
        }
        let x = self.result(left.is_empty().then_some(f), &ty);
        Continue([left_lets.resume(x.clone()), right_lets.resume(x)])
    }

    /// An unknown result of `function`, or else of a `handle`.
    fn result(&mut self, function: Option<&Sem>, ty: &Type) -> Sem {
        let x = self.fresh(ty);
        if let Some(f) = function {
            self.trace.note(Event::Call(f.clone(), x.clone()));
        }
        x
    }

    pub fn handlers(
        &mut self,
        [(g, here), (h, there)]: [(&Handler, &Environment); 2],
        outer: &Signature,
    ) -> bool {
        g.clauses().iter().zip(h.clauses()).all(|(left, right)| {
            self.scoped(|this| {
                let (x, k) = (this.fresh(left.argument.ty()), this.fresh(left.continuation.ty()));
                let left = enter_clause(left, here, x.clone(), k.clone());
                this.computations([left.start(), enter_clause(right, there, x, k).start()], g.ty(), outer)
            })
        })
    }

    /// Compares heads of which one is a folded call: as they stand, or with either side unfolded.
    pub fn recursive(&mut self, heads: &[Head; 2], ty: &Type, signature: &Signature) -> bool {
        self.as_they_stand(heads, ty, signature)
            || self.scope.unfoldings > 0 && (0..2).any(|side| self.unfolded(heads, side, ty, signature))
    }

    pub fn as_they_stand(&mut self, heads: &[Head; 2], ty: &Type, signature: &Signature) -> bool {
        self.attempt(|this| match this.rigid(heads, ty, signature) {
            Break(equal) => equal,
            Continue(states) => this.computations(states, ty, signature),
        })
    }

    fn unfolded(&mut self, heads: &[Head; 2], side: usize, ty: &Type, signature: &Signature) -> bool {
        let Head::Call(Sem::Recursive(f), argument, stack) = heads[side].clone() else { return false };
        let mut states = heads.clone().map(Head::again);
        states[side] = self.evaluator.unfold(&f, argument).within(stack);
        self.attempt(|this| {
            this.scope.unfoldings -= 1;
            this.computations(states, ty, signature)
        })
    }
}
