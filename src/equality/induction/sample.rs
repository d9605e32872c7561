//! Testing a conjecture on small values, before any effort goes into proving it.

use crate::budget::{Budget, deep, spend};
use crate::calculus::samples::samples;
use crate::calculus::{AnyTerm, Computation, Datum, Primitive, Signature, Type, Value, Variable, as_sum};
use crate::equality::axioms::{analyse, digest};
use crate::equality::convert::{Axioms, Mode, convert};
use crate::equality::normalize::Given;
use crate::equality::proof::{Checker, Goal, Logic};
use effcat_monad::internal::mix;

/// The tests of a conjecture. One with facts gets more, as many tests do not meet them.
const TESTS: u64 = 24;
const TESTS_WITH_FACTS: u64 = 72;
/// The tests of a conjecture that is shown to the user. The later ones draw on more integers.
const THOROUGH: u64 = 400;
/// The steps for one test, past which it shows nothing, and how many tests may run out of them.
const STEPS: u64 = 5_000;
const ENDLESS: usize = 3;

#[derive(PartialEq, Eq)]
enum Finding {
    Agree,
    /// They agree where they end, and some test did not.
    Endless,
    Differ,
}

/// Whether the sides of `goal` have different normal forms at some values.
pub fn refutes(goal: &Goal, logic: &Logic) -> bool {
    test(goal, logic, if goal.facts.is_empty() { TESTS } else { TESTS_WITH_FACTS }) == Finding::Differ
}

/// Whether `goal` passes many more tests. If it may diverge, each has to end.
pub fn survives(goal: &Goal, logic: &Logic) -> bool {
    match test(goal, logic, THOROUGH) {
        Finding::Endless => !Checker::new(goal, logic).is_partial(),
        finding => finding == Finding::Agree,
    }
}

fn test(goal: &Goal, logic: &Logic, tests: u64) -> Finding {
    let analysis = analyse(goal.signature.theories());
    let axioms = match analysis.models.first() {
        _ if analysis.decides() => logic.axioms,
        Some(roles) => Axioms::Model(roles),
        None => return Finding::Agree,
    };
    let (checker, mut endless) = (Checker::new(goal, logic), 0);
    // A variable in a pattern gets its value from the fact.
    let patterns = goal.facts.iter().filter(|fact| *fact.right.ty() != Type::int());
    let named: Vec<Variable> =
        patterns.flat_map(|fact| AnyTerm::from(fact.right.clone()).free_variables()).collect();
    for test in 0..tests {
        let reach = test.saturating_sub(TESTS_WITH_FACTS) as usize / 16;
        let (mut dice, size) = (Dice { seed: test, thrown: 0, reach }, 2 + test as usize % 4);
        let value = |x: &Variable| {
            (!named.contains(x))
                .then(|| dice.value(x.ty(), size))
                .flatten()
                .unwrap_or_else(|| Value::variable(x))
        };
        let (sides, facts) = goal.at(&goal.context.iter().map(value).collect::<Vec<_>>());
        let mode =
            Mode { folded: None, axioms, given: Given { facts: &facts, total: checker.total.as_ref() } };
        match Budget::steps(STEPS)
            .run(|| convert(sides.map(|side| goal.judge(side)).each_ref(), mode).is_ok())
        {
            Ok(true) => {}
            Ok(false) => return Finding::Differ,
            Err(_) if endless == ENDLESS => break,
            Err(_) => endless += 1,
        }
    }
    if endless == 0 { Finding::Agree } else { Finding::Endless }
}

struct Dice {
    seed: u64,
    thrown: u64,
    /// How much further from zero an integer may be than its size allows.
    reach: usize,
}

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.thrown += 1;
        (mix(self.seed, self.thrown) % bound.max(1) as u64) as usize
    }

    /// A closed value with at most `size` levels of constructors or operations, if one is found.
    fn value(&mut self, ty: &Type, size: usize) -> Option<Value> {
        spend(1);
        deep(|| {
            if let Some(factors) = ty.factors() {
                return factors
                    .iter()
                    .map(|factor| self.value(factor, size))
                    .collect::<Option<Vec<_>>>()
                    .map(Value::tuple);
            } else if let Some((argument, result)) = ty.as_function() {
                return self.function(argument, &result.value, &result.signature, size);
            } else if *ty == Type::int() {
                let most = size + self.reach;
                return Some(Value::constant(self.below(2 * most + 1) as i64 - most as i64 + 1));
            }
            let sum = as_sum(ty);
            let Some(summands) = sum.summands() else {
                let elements = samples(ty).elements;
                return elements.get(self.below(elements.len()))?.to_value();
            };
            let size = size.checked_sub(usize::from(ty.as_data().is_some()))?;
            // The later constructors are the recursive ones, as a rule.
            let first = self.below(summands.len()).max(if ty.as_data().is_some() {
                self.below(summands.len())
            } else {
                0
            });
            (first..summands.len()).chain(0..first).find_map(|index| {
                let payload = self.value(&summands[index], size)?;
                Some(match ty.as_data() {
                    Some(data) => Value::constructor(data, index, payload),
                    None => Value::inject(ty.clone(), index, payload),
                })
            })
        })
    }

    /// A function of data. One of functions stays unknown, which tests more.
    fn function(
        &mut self,
        argument: &Type,
        result: &Type,
        signature: &Signature,
        size: usize,
    ) -> Option<Value> {
        let x = argument.is_ground().then(|| Variable::new("x", argument.clone()))?;
        Some(Value::lambda(&x, signature.clone(), self.depending_on(&x, result, signature, size)?))
    }

    /// One of two computations, by a coin that `x` decides.
    fn depending_on(
        &mut self,
        x: &Variable,
        ty: &Type,
        signature: &Signature,
        size: usize,
    ) -> Option<Computation> {
        let yes = self.computation(ty, signature, size)?;
        if *x.ty() == Type::unit() || !x.ty().is_ground() {
            return Some(yes);
        }
        let salt = self.below(usize::MAX) as u64;
        let coin = move |datum: &Datum| Some(mix(salt, digest(datum)).is_multiple_of(2).into());
        let coin = Primitive::custom("coin", vec![x.ty().clone()], Type::bool(), Some(Box::new(coin)));
        let test = if *x.ty() == Type::bool() {
            Value::variable(x)
        } else {
            Value::primitive(coin, [Value::variable(x)])
        };
        Some(Computation::branch(test, yes, self.computation(ty, signature, size)?))
    }

    fn computation(&mut self, ty: &Type, signature: &Signature, size: usize) -> Option<Computation> {
        let operations = signature.operations();
        let op = operations.get(self.below(operations.len())).filter(|_| size > 2 && self.below(4) > 0);
        let Some((op, argument)) = op.and_then(|op| Some((op, self.value(op.argument(), size)?))) else {
            return self.value(ty, size).map(Computation::ret);
        };
        let y = Variable::new("y", op.result().clone());
        Some(Computation::bind(
            &y,
            Computation::perform(op, argument),
            self.depending_on(&y, ty, signature, size - 1)?,
        ))
    }
}
