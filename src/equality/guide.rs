//! Turning the way to a mismatch into a first guess at a witness.
//!
//! A difference may hide behind two dozen booleans or `n * 7 == 1001`, where no random search would look.
//! The guide settles the summands that were assumed, and looks for constants that make the assumed
//! conditions true. It is only a guess: a witness counts when it has been run.

use rustc_hash::{FxHashMap, FxHashSet};

use super::convert::Converter;
use super::domain::{Origin, Sem, Unknown};
use super::unknowns::Evaluator;
use crate::Shared;
use crate::budget::{deep, spend};
use crate::calculus::{BaseType, Constant, Integer, Type, TypeKind};
use crate::compare::{Record, constants};
use crate::set::{plan_answers, plan_function, plan_injection};

/// Something that happened on the way to a mismatch.
pub(super) enum Clue {
    /// An unhandled operation got this answer.
    Answer(Sem),
    /// This unknown function gave this result.
    Result(Sem, Sem),
    /// This unknown was assumed to be in this summand.
    Summand(Shared<Unknown>, usize),
}

/// What a mismatch needs of the variables, the answers and the functions, with every assumption applied.
pub(super) struct Guide {
    context: Vec<Sem>,
    answers: Vec<Sem>,
    results: FxHashMap<usize, Sem>,
    /// Primitives, and the summand that each must be in.
    conditions: Vec<(Sem, usize)>,
    /// The summand of each other unknown that was split, by its identity.
    summands: FxHashMap<usize, Sem>,
    /// The constants found so far.
    solution: FxHashMap<usize, Constant>,
}

/// Conditions are solved one variable at a time, this many times over.
const ROUNDS: usize = 3;

impl Converter<'_> {
    pub fn guide(&mut self) -> Guide {
        let (answers, results, conditions, summands, solution) = Default::default();
        let mut guide =
            Guide { context: self.context.clone(), answers, results, conditions, summands, solution };
        for clue in &self.clues {
            match clue {
                Clue::Answer(answer) => guide.answers.push(answer.clone()),
                Clue::Result(Sem::Unknown(f), result) => _ = guide.results.insert(f.identity, result.clone()),
                Clue::Result(..) => {}
                Clue::Summand(sum, index) => match (&sum.origin, Sem::Unknown(sum.clone())) {
                    (Origin::Path(_), value) => {
                        _ = guide.summands.insert(sum.identity, self.evaluator.force(&value))
                    }
                    (Origin::Primitive(..), value) => guide.conditions.push((value, *index)),
                },
            }
        }
        guide
    }
}

impl Guide {
    /// Looks for constants that satisfy the conditions, among those made from `literals`. What it has
    /// found is kept if the budget runs out.
    pub fn solve(&mut self, literals: &[Constant]) {
        let candidates = candidates(literals);
        let variables: Vec<Vec<Shared<Unknown>>> =
            self.conditions.iter().map(|(condition, _)| variables(condition)).collect();
        for x in variables.iter().flatten() {
            self.solution
                .extend(candidates.iter().find(|c| c.ty() == x.ty).map(|first| (x.identity, first.clone())));
        }
        for (condition, own) in variables.iter().enumerate().cycle().take(ROUNDS * variables.len()) {
            // A variable that few other conditions mention is the safest to change.
            let affected = |x: &Unknown| -> Vec<usize> {
                spend(variables.len() as u64 / 8);
                (0..variables.len())
                    .filter(|other| variables[*other].iter().any(|y| y.identity == x.identity))
                    .collect()
            };
            let mut own: Vec<_> = own.iter().map(|x| (x, affected(x))).collect();
            own.sort_by_key(|(_, affected)| affected.len());
            for (x, affected) in own {
                if self.holds(condition) {
                    break;
                }
                let mut best = (self.score(&affected, condition), self.solution.get(&x.identity).cloned());
                let roots = self.roots(condition, x);
                for candidate in roots.iter().chain(&candidates).filter(|candidate| candidate.ty() == x.ty) {
                    self.solution.insert(x.identity, candidate.clone());
                    let score = self.score(&affected, condition);
                    if score > best.0 {
                        best = (score, Some(candidate.clone()));
                    }
                    if score.0 == affected.len() {
                        break;
                    }
                }
                self.solution.extend(best.1.map(|constant| (x.identity, constant)));
            }
        }
    }

    /// The values of `x` around which the two sides of a comparison meet, if they are linear in it.
    fn roots(&mut self, condition: usize, x: &Unknown) -> Vec<Constant> {
        let Sem::Unknown(comparison) = self.conditions[condition].0.clone() else { return Vec::new() };
        let Origin::Primitive(stuck, _) = &comparison.origin else { return Vec::new() };
        let mut gap = |n: i64| {
            self.solution.insert(x.identity, n.into());
            match stuck.arguments.iter().map(|side| self.evaluate(side)).collect::<Vec<_>>().as_slice() {
                [Sem::Constant(Constant::Int(a)), Sem::Constant(Constant::Int(b))] => Some(a - b),
                _ => None,
            }
        };
        let gaps = (x.ty == Type::int()).then(|| gap(0).zip(gap(1))).flatten();
        let root = gaps.map(|(at_zero, at_one)| &at_zero / &(&at_zero - &at_one));
        root.iter()
            .flat_map(|root| [0, 1, -1].map(|offset| Constant::Int(root + &Integer::from(offset))))
            .collect()
    }

    /// How many of the `affected` conditions hold, and whether the `wanted` one does.
    fn score(&self, affected: &[usize], wanted: usize) -> (usize, bool) {
        (affected.iter().filter(|condition| self.holds(**condition)).count(), self.holds(wanted))
    }

    fn holds(&self, condition: usize) -> bool {
        let (value, wanted) = &self.conditions[condition];
        matches!(self.evaluate(value), Sem::Inject(index, _) if index == *wanted)
    }

    fn evaluate(&self, value: &Sem) -> Sem {
        spend(1);
        deep(|| match value {
            Sem::Tuple(items) => Sem::Tuple(items.iter().map(|item| self.evaluate(item)).collect()),
            Sem::Inject(index, payload) => Sem::Inject(*index, Shared::new(self.evaluate(payload))),
            Sem::Unknown(x) => match &x.origin {
                Origin::Path(_) => {
                    self.solution.get(&x.identity).cloned().map_or(value.clone(), Sem::Constant)
                }
                Origin::Primitive(stuck, path) => {
                    let arguments: Vec<Sem> =
                        stuck.arguments.iter().map(|argument| self.evaluate(argument)).collect();
                    let whole = Evaluator::compute(&stuck.primitive, &arguments);
                    whole.map_or(value.clone(), |whole| {
                        path.iter().fold(&whole, |tuple, index| &tuple.items()[*index]).clone()
                    })
                }
            },
            _ => value.clone(),
        })
    }

    /// The constants that were found.
    pub fn constants(&self) -> impl Iterator<Item = &Constant> {
        self.solution.values()
    }

    /// The choices for the variables and for the answers. `noisy` functions have an effect before they return.
    pub fn plan(&self, literals: &[Constant], noisy: bool) -> [Record; 2] {
        let plan = |value: &Sem| self.choices(value, literals, noisy);
        let variables = Record::new(None, (0..).zip(self.context.iter().map(plan)).collect());
        [variables, plan_answers(self.answers.iter().map(plan).collect())]
    }

    fn choices(&self, value: &Sem, literals: &[Constant], noisy: bool) -> Record {
        let plan = |part: &Sem| deep(|| self.choices(part, literals, noisy));
        match value {
            Sem::Tuple(items) => Record::new(None, (0..).zip(items.iter().map(plan)).collect()),
            Sem::Inject(index, payload) => plan_injection(*index, plan(payload)),
            Sem::Unknown(x) if let Some(injection) = self.summands.get(&x.identity) => plan(injection),
            Sem::Unknown(f) if let Some(result) = self.results.get(&f.identity) => {
                plan_function(plan(result), noisy)
            }
            Sem::Unknown(x)
                if let (Some(constant), TypeKind::Base(base)) =
                    (self.solution.get(&x.identity), x.ty.kind()) =>
            {
                Record::new(
                    constants(base, literals).iter().position(|option| option == constant),
                    Vec::new(),
                )
            }
            _ => Record::zero(),
        }
    }
}

/// The variables that a stuck primitive depends on.
pub(super) fn variables(condition: &Sem) -> Vec<Shared<Unknown>> {
    let (mut pending, mut seen, mut found) = (vec![condition], FxHashSet::default(), Vec::new());
    while let Some(value) = pending.pop() {
        spend(1);
        match value {
            Sem::Tuple(items) => pending.extend(items.iter()),
            Sem::Inject(_, payload) => pending.push(payload),
            Sem::Unknown(x) if seen.insert(Shared::address(x)) => match &x.origin {
                Origin::Path(_) => found.push(x.clone()),
                Origin::Primitive(stuck, _) => pending.extend(&stuck.arguments),
            },
            _ => {}
        }
    }
    found
}

/// The literals, and small constants.
fn candidates(literals: &[Constant]) -> Vec<Constant> {
    let usual = [BaseType::Int, BaseType::String].into_iter().flat_map(|base| constants(&base, literals));
    usual.chain((-16..=128).map(Constant::from)).collect()
}
