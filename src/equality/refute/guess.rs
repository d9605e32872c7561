//! Turning the way to a mismatch into a first guess at a witness.
//!
//! A difference may hide behind two dozen booleans or `n * 7 == 1001`, where no random search would look.
//! The guess takes the summands that were assumed, and constants that make the assumed conditions true.
//! A witness counts only when it has been run.

use rustc_hash::FxHashMap;

use super::conditions::Conditions;
use crate::budget::{Budget, deep};
use crate::calculus::{Constant, TypeKind};
use crate::compare::{Record, constants, layout};
use crate::equality::convert::{Event, Mismatch};
use crate::equality::normalize::{Origin, Sem};

/// What a mismatch needs of the variables, the answers and the functions. Unknowns go by their identities.
#[derive(Default)]
pub struct Guess {
    context: Vec<Sem>,
    answers: Vec<Sem>,
    /// What each unknown function returns.
    results: FxHashMap<usize, Sem>,
    /// The injection that each unknown sum is.
    injections: FxHashMap<usize, Sem>,
    conditions: Conditions,
}

impl Guess {
    /// The guess that leads to `mismatch`. Its constants are made from `literals`, within `budget`.
    pub fn new(mismatch: Mismatch, literals: &[Constant], budget: &Budget) -> Self {
        let mut guess = Self { context: mismatch.context, ..Self::default() };
        guess.conditions.solution.extend(mismatch.example.into_iter().map(|(x, n)| (x, n.into())));
        for event in mismatch.events {
            match event {
                Event::Answer(answer) => guess.answers.push(answer),
                Event::Call(Sem::Unknown(f), result) => _ = guess.results.insert(f.identity, result),
                Event::Split(sum, injection) if matches!(sum.origin, Origin::Path(_)) => {
                    guess.injections.insert(sum.identity, injection);
                }
                Event::Split(test, Sem::Inject(index, _)) => guess.conditions.require(test, index),
                Event::Call(..) | Event::Split(..) => {}
            }
        }
        // What was found before the budget ran out is still a guess.
        let _ = budget.run(|| guess.conditions.solve(literals));
        guess
    }

    /// The constants that it uses.
    pub fn constants(&self) -> impl Iterator<Item = &Constant> {
        self.conditions.solution.values()
    }

    /// The choices for the variables and for the answers. `noisy` functions have an effect before they return.
    pub fn records(&self, literals: &[Constant], noisy: bool) -> [Record; 2] {
        let record = |value: &Sem| self.record(value, literals, noisy);
        [
            layout::tuple(self.context.iter().map(record)),
            layout::answering(self.answers.iter().map(record).collect()),
        ]
    }

    fn record(&self, value: &Sem, literals: &[Constant], noisy: bool) -> Record {
        let record = |part: &Sem| deep(|| self.record(part, literals, noisy));
        match value {
            Sem::Tuple(items) => layout::tuple(items.iter().map(record)),
            Sem::Inject(index, payload) => layout::injection(*index, record(payload)),
            Sem::Unknown(x) if let Some(injection) = self.injections.get(&x.identity) => record(injection),
            Sem::Unknown(f) if let Some(result) = self.results.get(&f.identity) => {
                layout::function(record(result), noisy)
            }
            Sem::Unknown(x) if let TypeKind::Base(base) = x.ty.kind() => {
                let wanted = self.conditions.solution.get(&x.identity);
                Record::new(
                    constants(base, literals).iter().position(|option| Some(option) == wanted),
                    Vec::new(),
                )
            }
            _ => Record::zero(),
        }
    }
}
