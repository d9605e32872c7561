//! Making a counterexample smaller.
//!
//! Variables are shrunk in the order in which the law asks for them. A step makes one of them smaller and changes
//! none before it, so shrinking does not go round in circles.

use std::mem::discriminant;

use super::case::Verdict;
use super::sizes::FIRST;
use super::variables::Variable;
use super::{Search, Variables};
use crate::laws::panics::catch;
use crate::laws::{Counterexample, Fault};
use crate::splitmix::mix;

/// How many smaller cases may be tried for one law.
const SHRINKS: usize = 20_000;

/// What they and the rivals may cost together.
const COST: u64 = 3_000_000;

/// How many other counterexamples are shrunk, in case the first is stuck at a large one.
const RIVALS: usize = 8;

impl Search<'_> {
    /// The shortest of the counterexamples that the case at `index`, which fails with `fault`, and a few small
    /// cases after it shrink to.
    pub(super) fn smallest(&self, index: usize, fault: Fault) -> Counterexample {
        let mut shrinker =
            Shrinker { search: self, limit: self.sizes.limit(index < FIRST), steps: SHRINKS, cost: COST };
        // A case stays on the thread that drew it, so this draws it again.
        let (case, _) = self.case(index);
        let Some(again) = shrinker.fault(&case) else {
            let mut unrepeatable = case.counterexample(fault);
            unrepeatable
                .inputs
                .push(("on a second run".to_owned(), "no failure, so the code keeps some state".to_owned()));
            return unrepeatable;
        };
        let (mut best, mut rivals) = (shrinker.shrink(case, again), 0);
        for more in 1..=self.settings.cases {
            if rivals == RIVALS || shrinker.is_spent() {
                break;
            }
            let case = Variables::new(
                mix(self.seed, (index + more) as u64),
                self.sizes.at_most([2, 3, 3, 4][more % 4]),
            );
            if let Some(fault) = shrinker.fault(&case) {
                best = std::cmp::min_by_key(best, shrinker.shrink(case, fault), length);
                rivals += 1;
            }
        }
        best
    }
}

/// The words and then the characters in the inputs, which is all that can be measured of a recipe.
fn length(counterexample: &Counterexample) -> (usize, usize) {
    let values = || counterexample.inputs.iter().map(|(_, value)| value);
    let words = values().flat_map(|value| value.split(|c: char| !c.is_alphanumeric()));
    (words.filter(|word| !word.is_empty()).count(), values().map(String::len).sum())
}

struct Shrinker<'a> {
    search: &'a Search<'a>,
    /// What one case may cost.
    limit: u64,
    /// What is left of the steps and of the cost.
    steps: usize,
    cost: u64,
}

/// A case, and how it fails.
struct Failing(Variables, Fault);

/// A function, by its position, and what to put in its place.
type Merge = (usize, Box<dyn Variable>);

impl Shrinker<'_> {
    fn is_spent(&self) -> bool {
        self.steps == 0 || self.cost == 0 || self.search.is_late()
    }

    fn fault(&mut self, case: &Variables) -> Option<Fault> {
        let judged = case.judge(self.search.judge, self.limit);
        self.cost = self.cost.saturating_sub(judged.as_ref().map_or(self.limit, |(_, cost)| *cost));
        if let (Verdict::Fails(fault), _) = judged? { Some(fault) } else { None }
    }

    fn shrink(&mut self, case: Variables, fault: Fault) -> Counterexample {
        let mut failing = Failing(case, fault);
        // If a recipe's own `shrink` panics, the smallest case so far still stands.
        let _ = catch(|| while self.pass(&mut failing, false) || self.pass(&mut failing, true) {});
        failing.0.counterexample(failing.1)
    }

    /// Shrinks each part of each variable in turn, alone or with a merge, and says whether any became smaller.
    fn pass(&mut self, failing: &mut Failing, merging: bool) -> bool {
        let (count, mut shrunk) = (failing.0.drawn.borrow().len(), false);
        for variable in 0..count {
            let mut part = 0;
            while let Some(smaller) = self.step(failing, variable, part, merging) {
                shrunk |= smaller;
                part += usize::from(!smaller);
            }
        }
        shrunk
    }

    /// Whether one part of a variable became smaller, if there is such a part and anything is left to spend.
    fn step(&mut self, failing: &mut Failing, variable: usize, part: usize, merging: bool) -> Option<bool> {
        let candidates = || failing.0.drawn.borrow()[variable].1.smaller(part);
        candidates().map(drop)?;
        for merge in if merging { merges(&failing.0, variable) } else { vec![None] } {
            for candidate in candidates()? {
                if self.is_spent() {
                    return None;
                }
                self.steps -= 1;
                let mut case = failing.0.again();
                let changes = merge.iter().map(|(position, function)| (*position, function.again()));
                for (position, value) in changes.chain([(variable, candidate)]) {
                    case.drawn.get_mut()[position].1 = value;
                }
                // A difference does not shrink to a panic.
                if let Some(fault) =
                    self.fault(&case).filter(|fault| discriminant(fault) == discriminant(&failing.1))
                {
                    *failing = Failing(case, fault);
                    return Some(true);
                }
            }
        }
        Some(false)
    }
}

/// The merges in the functions that come after `variable`.
fn merges(case: &Variables, variable: usize) -> Vec<Option<Merge>> {
    let drawn = case.drawn.borrow();
    let later = drawn.iter().enumerate().skip(variable + 1);
    later
        .flat_map(|(position, (_, function))| {
            function.merges().into_iter().map(move |merged| Some((position, merged)))
        })
        .collect()
}
