//! What follows from the tests that were made on the way here.

use rustc_hash::FxHashMap;

use super::domain::{Origin, Sem, Unknown};
use super::linearise::Linearisation;
use super::unknowns::Evaluator;
use crate::Shared;
use crate::budget::{Budget, deep, spend};
use crate::calculus::{Builtin, Constant, Integer, Primitive, Type};

/// Integers for some unknowns, by their identities.
pub type Example = Vec<(usize, Integer)>;

/// The steps for one question. Past them the answer is that nothing follows.
const STEPS: u64 = 200_000;

impl Evaluator {
    /// `None` if the assumptions certainly cannot hold with the `apart` values different. Otherwise, integers
    /// that satisfy as much of them as is linear.
    pub fn example(&mut self, apart: Option<[&Sem; 2]>) -> Option<Example> {
        spend(self.trail.len() as u64 / 8);
        let tested =
            self.trail.iter().any(|(x, _)| matches!(x.origin, Origin::Primitive(..)) || x.ty == Type::int());
        let open = |value: &&Sem| matches!(value, Sem::Unknown(x) if x.ty == Type::int());
        if !tested && !apart.iter().flatten().any(open) {
            return Some(Example::new());
        }
        let (mark, contradicted) = (self.mark(), self.contradicted);
        let outcome = Budget::steps(STEPS).run(|| self.solve(apart.map(|sides| sides.map(Sem::clone))));
        self.undo(mark);
        self.contradicted = contradicted;
        outcome.unwrap_or_else(|_| Some(Example::new()))
    }

    fn solve(&mut self, mut apart: Option<[Sem; 2]>) -> Option<Example> {
        let tests = self.trail.clone();
        tests.iter().for_each(|(test, outcome)| self.learn(test, outcome));
        if self.trail.len() > tests.len() {
            // Some unknowns are now equal, so what was computed from them is computed again.
            let done = &mut FxHashMap::default();
            for (test, outcome) in &tests {
                if let Some(now) = self.recompute(test, done) {
                    self.unify(&now, outcome);
                }
            }
            apart = apart.map(|sides| sides.map(|side| self.refresh(&side, done)));
        }
        let same = |[a, b]: &[Sem; 2]| self.identities.tokens(vec![a]) == self.identities.tokens(vec![b]);
        if self.contradicted || apart.as_ref().is_some_and(same) {
            return None;
        }
        let mut linearisation = Linearisation::new(&self.identities);
        self.trail.iter().for_each(|(x, value)| linearisation.assume(x, value));
        apart.iter().for_each(|[a, b]| linearisation.tell_apart(a, b));
        linearisation.solve()
    }

    fn refresh(&mut self, value: &Sem, done: &mut FxHashMap<usize, (Sem, Sem)>) -> Sem {
        spend(1);
        deep(|| match self.force(value) {
            Sem::Tuple(items) => Sem::Tuple(items.iter().map(|item| self.refresh(item, done)).collect()),
            Sem::Inject(index, payload) => Sem::Inject(index, Shared::new(self.refresh(&payload, done))),
            Sem::Unknown(x) if let Some(now) = self.recompute(&x, done) => self.force(&now),
            other => other,
        })
    }

    /// The primitive `x`, on its arguments as they are now. `done` keeps each old value with its new one.
    fn recompute(&mut self, x: &Shared<Unknown>, done: &mut FxHashMap<usize, (Sem, Sem)>) -> Option<Sem> {
        let Origin::Primitive(stuck, path) = &x.origin else { return None };
        if let Some((_, now)) = done.get(&Shared::address(x)) {
            return Some(now.clone());
        }
        let arguments = stuck.arguments.iter().map(|argument| self.refresh(argument, done)).collect();
        let whole = self.primitive(&stuck.primitive, arguments);
        let now = path.iter().fold(&whole, |tuple, index| &tuple.items()[*index]).clone();
        done.insert(Shared::address(x), (Sem::Unknown(x.clone()), now.clone()));
        Some(now)
    }

    /// In the free model, the result of `min`, `max` or `abs`, if the assumptions say which way it goes.
    pub(super) fn chosen(&mut self, f: &Primitive, arguments: &[Sem]) -> Option<Sem> {
        use Builtin::{Abs, Less, Max, Min, Negate};
        let [smaller, larger] = match (f, arguments) {
            _ if self.total.is_none() || self.trail.is_empty() => return None,
            (Primitive::Builtin(Min | Max), [a, b]) => [a.clone(), b.clone()],
            (Primitive::Builtin(Abs), [a]) => [self.primitive(&Negate.into(), vec![a.clone()]), a.clone()],
            _ => return None,
        };
        let [smaller, larger] = [[&smaller, &larger], [&larger, &smaller]].into_iter().find(|[a, b]| {
            let less = self.primitive(&Less.into(), vec![(*b).clone(), (*a).clone()]);
            match self.force(&less) {
                Sem::Unknown(test) => self.is_impossible(&test, true),
                known => matches!(known, Sem::Inject(1, _)),
            }
        })?;
        Some(if *f == Min.into() { smaller.clone() } else { larger.clone() })
    }

    fn is_impossible(&mut self, test: &Shared<Unknown>, outcome: bool) -> bool {
        let mark = self.mark();
        self.define(test, Sem::bool(outcome));
        let example = self.example(None);
        self.undo(mark);
        example.is_none()
    }

    /// Assumes the outcome of `test`, if it compares integers and can have only one. Says whether it did.
    pub fn settle(&mut self, test: &Shared<Unknown>) -> bool {
        let is_int = |value: &Sem| match value {
            Sem::Unknown(x) => x.ty == Type::int(),
            other => matches!(other, Sem::Constant(Constant::Int(_))),
        };
        if !matches!(test.origin, Origin::Primitive(..))
            || test.ty != Type::bool()
            || !test.arguments().iter().all(is_int)
        {
            return false;
        }
        let impossible = [true, false].into_iter().find(|outcome| self.is_impossible(test, *outcome));
        impossible.map(|outcome| self.define(test, Sem::bool(!outcome))).is_some()
    }
}
