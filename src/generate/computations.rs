//! Random computations.
//!
//! Picking a rule by the type of its conclusion alone seldom calls a function or performs an operation,
//! since their results seldom fit. So most steps go forwards: they do something that the scope allows,
//! bind its result, and leave the goal to the rest.

use super::{Generator, Recursion};
use crate::budget::deep;
use crate::calculus::{Computation, ComputationType, Primitive, Signature, Type, Value, Variable};

/// A way to build a computation for a goal, from subterms that share a size.
type Step = fn(&mut Generator, &ComputationType, usize) -> Option<Computation>;

impl Generator {
    /// A computation of type `goal`, of about `size` steps.
    pub(super) fn computation_at(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let simplest = self.scope.computation(&goal.value, &goal.signature)?;
        let built = deep(|| match size.checked_sub(1) {
            Some(size) => (0..8).find_map(|_| self.step(goal, size)),
            None => self.last_step(goal),
        });
        Some(built.unwrap_or(simplest))
    }

    /// `x : ty ⊢ M : goal`
    pub(super) fn abstraction(
        &mut self,
        ty: &Type,
        goal: &ComputationType,
        size: usize,
    ) -> Option<(Variable, Computation)> {
        let x = self.binder(ty);
        let body = self.under(&x, |this| this.computation_at(goal, size))?;
        Some((x, body))
    }

    fn step(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let signature = &goal.signature;
        let handles = usize::from(size > 0 && signature.theories().is_empty());
        let needs_handler = self.has_unused(|ty| ty.as_function().is_some() && !is_callable(ty, signature));
        let matches = self.data && self.has_unused(|ty| ty.as_data().is_some());
        let steps: [(usize, Step); 10] = [
            (if signature.operations().is_empty() { 0 } else { 8 }, Self::perform),
            (if self.has_unused(|ty| is_callable(ty, signature)) { 40 } else { 3 }, Self::call),
            (if self.has_unused(|ty| ty.summands().is_some()) { 8 } else { 1 }, Self::case),
            (handles * if needs_handler { 20 } else { 4 }, Self::handle),
            (handles * 3, Self::let_handle),
            (if size > 0 { 2 } else { 0 }, Self::let_function),
            (1, Self::let_any),
            (1, Self::redex),
            (if matches { 8 } else { 0 }, Self::case_of_data),
            (if self.recursion == Recursion::None { 0 } else { 3 }, Self::recursive),
        ];
        self.dice.weighted(steps)?(self, goal, size)
    }

    /// A `return`, unless a function is still to be called or `empty` to be eliminated.
    fn last_step(&mut self, goal: &ComputationType) -> Option<Computation> {
        let empty = Type::empty();
        if self.has_unused(|ty| *ty == empty) && self.dice.chance(70) {
            return Some(Computation::case(self.path(|ty| *ty == empty)?, [], goal.value.clone()));
        }
        let ground = |ty: &Type| ty.as_function().is_some_and(|(argument, _)| argument.is_ground());
        let pending = |ty: &Type| ground(ty) && is_callable(ty, &goal.signature);
        if self.has_unused(pending) && self.dice.chance(70) {
            return self.call(goal, 0);
        }
        self.value_at(&goal.value, 0).map(Computation::ret)
    }

    /// `let x = first in N`, or `first` alone where that fits.
    pub(super) fn then(
        &mut self,
        first: Computation,
        goal: &ComputationType,
        size: usize,
    ) -> Option<Computation> {
        if size == 0 && *first.ty() == goal.value && self.dice.chance(60) {
            return Some(first);
        }
        let (x, rest) = self.abstraction(first.ty(), goal, size)?;
        Some(Computation::bind(&x, first, rest))
    }

    /// An argument of type `ty`, and what it leaves of `size`.
    pub(super) fn argument(&mut self, ty: &Type, size: usize) -> Option<(Value, usize)> {
        let own = if ty.is_ground() { 0 } else { self.dice.below(size / 2 + 1) };
        Some((self.value_at(ty, own)?, size - own))
    }

    /// `op(V)`, and what it leaves of `size`. An operation that cannot return is the rarer choice.
    pub(super) fn operation(&mut self, signature: &Signature, size: usize) -> Option<(Computation, usize)> {
        let weights = signature.operations().iter().map(|op| (if op.result().is_void() { 1 } else { 4 }, op));
        let op = self.dice.weighted(weights)?;
        let (argument, size) = self.argument(op.argument(), size)?;
        Some((Computation::perform(op, argument), size))
    }

    pub(super) fn perform(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let (first, size) = self.operation(&goal.signature, size)?;
        self.then(first, goal, size)
    }

    pub(super) fn call(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let f = self.path(|ty| is_callable(ty, &goal.signature))?;
        let (argument, size) = self.argument(f.ty().as_function()?.0, size)?;
        self.then(Computation::apply(f, argument), goal, size)
    }

    fn case(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let known = if self.dice.chance(85) { self.path(|ty| ty.summands().is_some()) } else { None };
        let scrutinee = known.or_else(|| {
            let sum = self.inhabited(|this| this.ty(&goal.signature, 1));
            self.value_at(&if sum.summands().is_some() { sum } else { Type::bool() }, 0)
        })?;
        self.case_of(scrutinee, goal, size)
    }

    /// `case unroll(V) of { … }`
    fn case_of_data(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let v = self.path(|ty| ty.as_data().is_some())?;
        let unroll = Primitive::Unroll(v.ty().as_data()?.clone());
        self.case_of(Value::primitive(unroll, [v]), goal, size)
    }

    fn case_of(&mut self, scrutinee: Value, goal: &ComputationType, size: usize) -> Option<Computation> {
        // Only one arm runs, so a long computation mostly goes on after the arms have joined.
        let joins = size > 2 && self.dice.chance(60);
        let inside = if joins { self.dice.below(size / 2) } else { size };
        let result = if joins { self.intermediate(goal) } else { goal.clone() };
        let summands = scrutinee.ty().summands()?;
        let sizes = self.dice.shares(inside, summands.len());
        let arms = summands.iter().zip(sizes).map(|(summand, size)| self.abstraction(summand, &result, size));
        let arms = arms.collect::<Option<Vec<_>>>()?;
        let case = Computation::case(scrutinee, arms, result.value);
        if joins { self.then(case, goal, size - inside) } else { Some(case) }
    }

    /// `let x = handle … in N`
    fn let_handle(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let after = self.dice.below(size / 2 + 1);
        let value = self.inhabited(|this| this.answer_type(&goal.signature));
        let first = self.handle(&ComputationType { value, ..goal.clone() }, size - after)?;
        self.then(first, goal, after)
    }

    /// `let f = return fun x -> M in N`
    fn let_function(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let inside = 1 + self.dice.below(size / 2);
        let ty = self.inhabited(|this| this.function_type(&goal.signature, 1));
        let function = self.introduction(&ty, inside)?;
        self.then(Computation::ret(function), goal, size + 1 - inside)
    }

    /// `let x = M in N`
    fn let_any(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let (ty, inside) = (self.intermediate(goal), self.dice.below(size + 1));
        let first = self.computation_at(&ty, inside)?;
        self.then(first, goal, size - inside)
    }

    /// `(fun x -> M)(V)`
    fn redex(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let ty = self.intermediate(goal).value;
        let (argument, size) = self.argument(&ty, size)?;
        let (x, body) = self.abstraction(&ty, goal, size)?;
        Some(Computation::apply(Value::lambda(&x, goal.signature.clone(), body), argument))
    }

    /// A type for a result on the way to `goal`.
    pub(super) fn intermediate(&mut self, goal: &ComputationType) -> ComputationType {
        let same = self.dice.chance(35);
        let value =
            self.inhabited(|this| if same { goal.value.clone() } else { this.ty(&goal.signature, 1) });
        ComputationType { value, ..goal.clone() }
    }
}

/// Whether a value of type `ty` can be called at `signature`.
pub(super) fn is_callable(ty: &Type, signature: &Signature) -> bool {
    ty.as_function().is_some_and(|(_, result)| result.signature == *signature)
}
