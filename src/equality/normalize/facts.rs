//! Evaluating under equations that are taken to hold, such as the tests that a branch has made.

use std::rc::Rc;

use super::domain::{Origin, Sem, Unknown};
use super::environment::Environment;
use super::pure::Total;
use super::unknowns::Evaluator;
use crate::budget::{deep, spend};
use crate::calculus::{Builtin, Primitive, Value, Variable};

/// `left = right`. Evaluation puts `right` in place of `left`.
#[derive(Clone, PartialEq, Eq)]
pub struct Fact {
    pub left: Value,
    pub right: Value,
}

/// What may be taken for granted about a context.
#[derive(Clone, Copy, Default)]
pub struct Given<'a> {
    /// The oldest first.
    pub facts: &'a [Fact],
    /// If this is set, the variables range over the free model, and these functions are total.
    pub total: Option<&'a Rc<Total>>,
}

impl Evaluator {
    /// An evaluator that knows what is `given`, and an environment in which each variable of `context` is unknown.
    pub fn open(context: &[Variable], given: Given<'_>, folded: bool) -> (Self, Environment) {
        let mut evaluator = Self::default();
        (evaluator.folded, evaluator.total) = (folded, given.total.cloned());
        let mut environment = Environment::default();
        for x in context {
            environment = environment.with(x, evaluator.unknown(x));
        }
        // A newer fact may simplify an older one, which may then meet an older one still.
        for _ in 0..given.facts.len().min(2) {
            for fact in given.facts.iter().rev() {
                let sides = [&fact.left, &fact.right].map(|side| evaluator.value(side, &environment));
                evaluator.unify(&sides[0], &sides[1]);
            }
        }
        (evaluator, environment)
    }

    /// Assumes that `a` is `b`.
    pub(super) fn unify(&mut self, a: &Sem, b: &Sem) {
        spend(1);
        deep(|| match (self.force(a), self.force(b)) {
            (Sem::Tuple(xs), Sem::Tuple(ys)) => xs.iter().zip(ys.iter()).for_each(|(x, y)| self.unify(x, y)),
            (Sem::Inject(i, x), Sem::Inject(j, y)) if i == j => self.unify(&x, &y),
            (Sem::Inject(..), Sem::Inject(..)) => self.contradicted = true,
            (Sem::Constant(c), Sem::Constant(d)) => self.contradicted |= c != d,
            (Sem::Unknown(x), value) | (value, Sem::Unknown(x)) if !self.occurs(&x, &value) => {
                self.define(&x, value.clone());
                self.learn(&x, &value);
            }
            _ => {}
        });
    }

    /// Assumes what the `outcome` of `test` says of its operands.
    pub(super) fn learn(&mut self, test: &Unknown, outcome: &Sem) {
        use Builtin::{IntEqual, IntUnequal, Not, StringEqual, StringUnequal};
        let (Origin::Primitive(stuck, _), Sem::Inject(index, _)) = (&test.origin, outcome) else { return };
        let Primitive::Builtin(f) = stuck.primitive else { return };
        match (f, index, stuck.arguments.as_slice()) {
            (Not, _, [operand]) => self.unify(operand, &Sem::bool(*index == 1)),
            // It is more use to be rid of a variable than of a term.
            (IntEqual | StringEqual, 0, [a, b]) | (IntUnequal | StringUnequal, 1, [a, b]) => match b {
                Sem::Unknown(x) if matches!(x.origin, Origin::Path(_)) => self.unify(b, a),
                _ => self.unify(a, b),
            },
            _ => {}
        }
    }

    fn occurs(&mut self, x: &Unknown, value: &Sem) -> bool {
        spend(1);
        deep(|| match self.force(value) {
            Sem::Tuple(items) => items.iter().any(|item| self.occurs(x, item)),
            Sem::Inject(_, payload) => self.occurs(x, &payload),
            Sem::Unknown(y) => {
                y.identity == x.identity || y.arguments().iter().any(|part| self.occurs(x, part))
            }
            _ => false,
        })
    }
}
