//! Random recursive definitions.
//!
//! Each is `def rec f((n, a)) = case … n … of { … }`. Its arms are random, but reach `f` only through
//! the counters that they are given. Where those are smaller than `n`, every call ends.

use super::Generator;
use crate::calculus::{Builtin, Computation, ComputationType, Definition, Primitive, Type, Value, Variable};

/// Which recursive definitions a [`Generator`] makes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Recursion {
    /// None at all.
    #[default]
    None,
    /// Those that call themselves on something smaller, so every program still ends.
    Terminating,
    /// Also those that call themselves on anything, so a program may never end.
    Unrestricted,
}

/// The most nested calls on an integer or a finite sum.
const DEPTH: usize = 3;
/// The largest size of a definition's body. It is run many times.
const LARGEST: usize = 3;

impl Generator {
    /// A call of a new recursive definition, or a `let` that names one.
    pub(super) fn recursive(&mut self, goal: &ComputationType, size: usize) -> Option<Computation> {
        let inside = self.dice.below(size.min(LARGEST) + 1);
        let (counter, result) = (self.counter(), self.intermediate(goal));
        let extra = if self.dice.chance(50) { result.value.clone() } else { self.intermediate(goal).value };
        let parameter = Type::product([counter, extra]);
        let f = Value::definition(&self.closed(|this| this.definition(&parameter, &result, inside))?);
        if self.dice.chance(25) {
            return self.then(Computation::ret(f), goal, size - inside);
        }
        let (argument, size) = self.argument(&parameter, size - inside)?;
        self.then(Computation::apply(f, argument), goal, size)
    }

    /// A type to recurse on.
    fn counter(&mut self) -> Type {
        match self.dice.below(5) {
            0..=2 if self.data => self.data_type(),
            1..=3 if self.pool.primitives => Type::int(),
            _ => Type::sum(vec![Type::unit(); DEPTH]),
        }
    }

    /// Does `work` with nothing in scope.
    fn closed<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = (std::mem::take(&mut self.scope), std::mem::take(&mut self.unused));
        self.open(&[]);
        let result = work(self);
        (self.scope, self.unused) = outer;
        result
    }

    fn definition(&mut self, parameter: &Type, goal: &ComputationType, size: usize) -> Option<Definition> {
        self.definitions += 1;
        let ty = Type::function(parameter.clone(), goal.value.clone(), goal.signature.clone());
        let (f, x) = (Variable::new(&format!("rec{}", self.definitions), ty), self.fresh(parameter));
        let n = Value::project(0, Value::variable(&x));
        let scrutinee = match n.ty().as_data() {
            Some(data) => Value::primitive(Primitive::Unroll(data.clone()), [n.clone()]),
            None if *n.ty() == Type::int() => {
                Value::primitive(Builtin::Greater, [n.clone(), Value::constant(0)])
            }
            None => n.clone(),
        };
        let mut arms = Vec::new();
        for (index, summand) in scrutinee.ty().summands()?.iter().enumerate() {
            let y = self.fresh(summand);
            let counters = smaller(&n, index, &Value::variable(&y));
            let arm = self.under(&x, |this| this.under(&y, |this| this.arm(&f, counters, goal, size)))?;
            arms.push((y, arm));
        }
        let body = Computation::case(scrutinee, arms, goal.value.clone());
        Some(Definition::recursive(&f, &x, body).expect("the generator follows the typing rules"))
    }

    /// An arm of `f`, which calls it on each of `counters`.
    fn arm(
        &mut self,
        f: &Variable,
        mut counters: Vec<Value>,
        goal: &ComputationType,
        size: usize,
    ) -> Option<Computation> {
        if self.recursion == Recursion::Unrestricted && self.dice.chance(30) {
            counters = vec![self.value_at(&f.ty().as_function()?.0.factors()?[0], 0)?];
        }
        self.recur(f, &counters, goal, size)
    }

    /// Calls `f` on each counter in turn, or names that call, for the rest to use as it likes.
    fn recur(
        &mut self,
        f: &Variable,
        counters: &[Value],
        goal: &ComputationType,
        size: usize,
    ) -> Option<Computation> {
        let [counter, others @ ..] = counters else { return self.computation_at(goal, size) };
        let extra = &f.ty().as_function()?.0.factors()?[1];
        let call = |a: Value| Computation::apply(Value::variable(f), Value::tuple([counter.clone(), a]));
        let first = if self.dice.chance(50) {
            call(self.value_at(extra, 0)?)
        } else {
            let a = self.fresh(extra);
            Computation::ret(Value::lambda(&a, goal.signature.clone(), call(Value::variable(&a))))
        };
        if others.is_empty() {
            return self.then(first, goal, size);
        }
        let y = self.fresh(first.ty());
        let rest = self.under(&y, |this| this.recur(f, others, goal, size))?;
        Some(Computation::bind(&y, first, rest))
    }
}

/// The counters below `n`, in the arm at `index`, which binds `payload`.
fn smaller(n: &Value, index: usize, payload: &Value) -> Vec<Value> {
    if n.ty().as_data().is_some() {
        let factors = payload.ty().factors().map_or(0, <[Type]>::len);
        let parts = (0..factors).map(|at| Value::project(at, payload.clone())).chain([payload.clone()]);
        return parts.filter(|part| part.ty() == n.ty()).collect();
    }
    if *n.ty() == Type::int() {
        let bounded = Value::primitive(Builtin::Min, [n.clone(), Value::constant(DEPTH as i64)]);
        let positive = Value::inject(Type::bool(), index, Value::unit()) == Value::bool(true);
        let less = Value::primitive(Builtin::Subtract, [bounded, Value::constant(1)]);
        return if positive { vec![less] } else { Vec::new() };
    }
    index
        .checked_sub(1)
        .map(|lower| Value::inject(n.ty().clone(), lower, Value::unit()))
        .into_iter()
        .collect()
}
