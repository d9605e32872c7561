//! Making a counterexample smaller.
//!
//! Variables are shrunk in the order in which atoms flow through them: `a`, `m` and `n`, then `f`, then `g`.
//! A step makes one of them smaller and changes none before it, so shrinking does not go round in circles.

use std::mem::discriminant;

use super::case::{Case, Verdict};
use super::equations::Equation;
use crate::laws::panics::catch;
use crate::laws::{Counterexample, Fault};
use crate::monad::{Arbitrary, Atom, Sample};

/// Shrinks a `case` that fails with `fault`, trying at most `budget` others.
pub(super) fn shrink<M: Sample>(
    equation: &Equation<M>,
    case: Case<M>,
    fault: Fault,
    budget: &mut usize,
) -> Counterexample {
    let mut shrinker = Shrinker { equation, case, fault, budget };
    // If a recipe's own `shrink` panics, the smallest case so far still stands.
    let _ = catch(|| while shrinker.pass(false) || shrinker.pass(true) {});
    Counterexample { inputs: shrinker.case.inputs(equation.variables), fault: shrinker.fault }
}

struct Shrinker<'a, M: Sample> {
    equation: &'a Equation<M>,
    case: Case<M>,
    fault: Fault,
    budget: &'a mut usize,
}

/// A change to the function that reads a variable's atoms: it treats `to` as it treats `from`. An atom
/// `from` can then shrink to `to` unnoticed.
#[derive(Clone, Copy)]
struct Merge {
    arrow: usize,
    from: Atom,
    to: Atom,
}

impl<M: Sample> Shrinker<'_, M> {
    /// Shrinks each variable in turn, alone or with a merge, and says whether any became smaller.
    fn pass(&mut self, merging: bool) -> bool {
        let reader = |arrow| merging.then_some(arrow);
        let mut smaller = self.part(reader(0), |case| Some(case.a), |case, a| case.a = a);
        for at in 0..self.case.computations.len() {
            let get = |case: &Case<M>| Some(case.computations[at].clone());
            smaller |= self.part(reader(0), get, |case, recipe| case.computations[at] = recipe);
        }
        for at in 0..self.case.arrows.len() {
            for a in self.case.arrows[at].arguments() {
                let set =
                    |case: &mut Case<M>, recipe| case.arrows[at] = case.arrows[at].with(Some((a, recipe)));
                smaller |= self.part(reader(at + 1), |case| case.arrows[at].used(a), set);
            }
        }
        for a in self.case.h.iter().flat_map(|h| h.arguments()).collect::<Vec<_>>() {
            let set = |case: &mut Case<M>, b| case.h = case.h.as_ref().map(|h| h.with(Some((a, b))));
            smaller |= self.part(None, |case| case.h.as_ref()?.used(a), set);
        }
        smaller | self.part(None, |case| Some(case.input.clone()), |case, input| case.input = input)
    }

    /// Shrinks one part of the case as far as it goes, with merges in the function at `reader` if given.
    fn part<T: Arbitrary>(
        &mut self,
        reader: Option<usize>,
        get: impl Fn(&Case<M>) -> Option<T>,
        set: impl Fn(&mut Case<M>, T),
    ) -> bool {
        let mut smaller = false;
        'part: while let Some(part) = get(&self.case) {
            for merge in self.merges(reader) {
                for candidate in part.shrink() {
                    if *self.budget == 0 {
                        return false;
                    }
                    let mut case = self.case.again();
                    set(&mut case, candidate);
                    if let Some(merge) = merge {
                        self.merge(&mut case, merge);
                    }
                    if self.adopt(case) {
                        smaller = true;
                        continue 'part;
                    }
                }
            }
            break;
        }
        smaller
    }

    fn merges(&self, reader: Option<usize>) -> Vec<Option<Merge>> {
        let Some(arrow) = reader else { return vec![None] };
        let arguments = match (self.case.arrows.get(arrow), &self.case.h) {
            (Some(table), _) => table.arguments(),
            (None, Some(h)) => h.arguments(),
            (None, None) => Vec::new(),
        };
        let merges = |from: Atom| from.shrink().map(move |to| Some(Merge { arrow, from, to }));
        arguments.into_iter().flat_map(merges).collect()
    }

    fn merge(&self, case: &mut Case<M>, Merge { arrow, from, to }: Merge) {
        if let Some(table) = self.case.arrows.get(arrow) {
            case.arrows[arrow] = table.with(table.used(from).map(|recipe| (to, recipe)));
        } else {
            case.h = self.case.h.as_ref().map(|h| h.with(h.used(from).map(|b| (to, b))));
        }
    }

    /// Moves to `case` if it fails in the same way: a difference does not shrink to a panic.
    fn adopt(&mut self, case: Case<M>) -> bool {
        *self.budget -= 1;
        match case.judge(self.equation) {
            Verdict::Fails(fault) if discriminant(&fault) == discriminant(&self.fault) => {
                (self.case, self.fault) = (case, fault);
                true
            }
            _ => false,
        }
    }
}
