//! Finding constants that make some tests come out as wanted, by changing one variable at a time.

use rustc_hash::FxHashMap;

use crate::Shared;
use crate::budget::{deep, spend};
use crate::calculus::{BaseType, Constant, Integer, Type};
use crate::compare::constants;
use crate::equality::normalize::{Evaluator, Origin, Sem, Unknown};

#[derive(Default)]
pub struct Conditions {
    all: Vec<Condition>,
    /// The constant for each variable so far, by its identity.
    pub solution: FxHashMap<usize, Constant>,
}

/// A primitive that must come out in this summand.
struct Condition {
    test: Shared<Unknown>,
    summand: usize,
    variables: Vec<Shared<Unknown>>,
}

/// How many times the conditions are gone through.
const ROUNDS: usize = 3;

impl Conditions {
    pub fn require(&mut self, test: Shared<Unknown>, summand: usize) {
        self.all.push(Condition { test, summand, variables: Vec::new() });
    }

    /// Looks for a solution among the constants that are made from `literals`.
    pub fn solve(&mut self, literals: &[Constant]) {
        let usual = [BaseType::Int, BaseType::String].into_iter().flat_map(|base| constants(&base, literals));
        let candidates: Vec<Constant> = usual.chain((-16..=128).map(Constant::from)).collect();
        for condition in &mut self.all {
            condition.variables = Sem::Unknown(condition.test.clone()).variables();
            for x in &condition.variables {
                if let Some(first) = candidates.iter().find(|c| c.ty() == x.ty) {
                    self.solution.entry(x.identity).or_insert_with(|| first.clone());
                }
            }
        }
        for wanted in (0..self.all.len()).cycle().take(ROUNDS * self.all.len()) {
            // A variable that few other conditions mention is the safest to change.
            let mut variables = self.all[wanted].variables.clone();
            variables.sort_by_cached_key(|x| self.mentioning(x).len());
            for x in variables {
                if !self.holds(wanted) {
                    self.improve(&x, wanted, &candidates);
                }
            }
        }
    }

    /// Gives `x` the value with which most of its conditions hold, the `wanted` one for choice.
    fn improve(&mut self, x: &Unknown, wanted: usize, candidates: &[Constant]) {
        let affected = self.mentioning(x);
        let score = |this: &Self| (affected.iter().filter(|n| this.holds(**n)).count(), this.holds(wanted));
        let (mut best, mut value) = (score(self), self.solution.get(&x.identity).cloned());
        for candidate in self.roots(wanted, x).iter().chain(candidates).filter(|c| c.ty() == x.ty) {
            self.solution.insert(x.identity, candidate.clone());
            if score(self) > best {
                (best, value) = (score(self), Some(candidate.clone()));
            }
            if best.0 == affected.len() {
                break;
            }
        }
        self.solution.extend(value.map(|constant| (x.identity, constant)));
    }

    /// The conditions that depend on `x`.
    fn mentioning(&self, x: &Unknown) -> Vec<usize> {
        spend(self.all.len() as u64 / 8);
        (0..self.all.len())
            .filter(|n| self.all[*n].variables.iter().any(|y| y.identity == x.identity))
            .collect()
    }

    /// The values of `x` around which the two sides of a comparison meet, if they are linear in it.
    fn roots(&mut self, condition: usize, x: &Unknown) -> Vec<Constant> {
        if x.ty != Type::int() {
            return Vec::new();
        }
        let [Some(at_zero), Some(at_one)] = [0, 1].map(|n| self.gap(condition, x, n)) else {
            return Vec::new();
        };
        let root = &at_zero / &(&at_zero - &at_one);
        [0, 1, -1].map(|offset| Constant::Int(&root + &Integer::from(offset))).into()
    }

    /// The difference between the sides of a comparison, once `x` is `n`.
    fn gap(&mut self, condition: usize, x: &Unknown, n: i64) -> Option<Integer> {
        self.solution.insert(x.identity, n.into());
        let [left, right] = self.all[condition].test.arguments() else { return None };
        match (self.evaluate(left), self.evaluate(right)) {
            (Sem::Constant(Constant::Int(a)), Sem::Constant(Constant::Int(b))) => Some(&a - &b),
            _ => None,
        }
    }

    fn holds(&self, condition: usize) -> bool {
        let Condition { test, summand, .. } = &self.all[condition];
        matches!(self.evaluate(&Sem::Unknown(test.clone())), Sem::Inject(index, _) if index == *summand)
    }

    /// `value`, with the solution so far in place of its variables.
    fn evaluate(&self, value: &Sem) -> Sem {
        spend(1);
        deep(|| match value {
            Sem::Tuple(items) => Sem::Tuple(items.iter().map(|item| self.evaluate(item)).collect()),
            Sem::Inject(index, payload) => Sem::Inject(*index, Shared::new(self.evaluate(payload))),
            Sem::Unknown(x) => self.unknown(x).unwrap_or_else(|| value.clone()),
            _ => value.clone(),
        })
    }

    fn unknown(&self, x: &Unknown) -> Option<Sem> {
        let Origin::Primitive(stuck, path) = &x.origin else {
            return self.solution.get(&x.identity).cloned().map(Sem::Constant);
        };
        let arguments: Vec<Sem> = stuck.arguments.iter().map(|argument| self.evaluate(argument)).collect();
        let whole = Evaluator::compute(&stuck.primitive, &arguments)?;
        Some(path.iter().fold(&whole, |tuple, index| &tuple.items()[*index]).clone())
    }
}
