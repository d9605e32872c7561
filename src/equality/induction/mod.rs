//! The search for proofs in the free model. It is heuristic, and nothing in it is trusted.
//!
//! A theorem is proved by cases, using itself at smaller values. What is left after that is generalised, tested,
//! and proved as a lemma in the same way. The search deepens by *fuel*, of which each case analysis that could
//! go on for ever and each lemma takes one unit.

mod attempt;
mod blockers;
mod congruence;
mod conjecture;
mod generalise;
mod sample;
mod speculate;
mod stuck;
mod uses;

use std::rc::Rc;

use attempt::Attempt;
use conjecture::Conjecture;
use rustc_hash::FxHashMap;

use super::axioms::STANDARD;
use super::convert::Used;
use super::proof::{Checker, Derivation, Goal, Logic, Rule, Source, Theorem, check};
use crate::budget::{Budget, Exhausted};

/// The most fuel that a proof gets.
const FUEL: usize = 9;

/// A search for one proof. It can be stopped by a budget, and taken up again.
pub struct Search {
    logic: Logic,
    /// The user's own lemmas.
    lemmas: Vec<Rc<Theorem>>,
    /// What became of each conjecture, by its digest.
    tried: FxHashMap<u64, Status>,
    /// What the outermost induction has failed to prove with the present fuel, and with less.
    leads: Vec<Lead>,
    stuck: Vec<Lead>,
    /// The digests of the theorems that are being attempted, one for the sake of another.
    pending: Vec<u64>,
    /// How many of those are lemmas, and not just the theorem restated.
    depth: usize,
    fuel: usize,
}

/// A conjecture that would have closed a case, and whether that case had used the hypothesis.
struct Lead {
    used: bool,
    goal: Goal,
}

#[derive(Clone)]
enum Status {
    Proved(Rc<Theorem>),
    Refuted,
    /// It passed its tests, and no proof was found with this much fuel.
    Open(usize),
}

/// All that holds in the free model.
pub fn free_logic() -> Logic {
    Logic { axioms: STANDARD, free: Some(Rc::default()) }
}

impl Search {
    pub fn new(lemmas: Vec<Rc<Theorem>>) -> Self {
        Self {
            logic: free_logic(),
            lemmas,
            tried: FxHashMap::default(),
            leads: Vec::new(),
            stuck: Vec::new(),
            pending: Vec::new(),
            depth: 0,
            fuel: 1,
        }
    }

    /// Goes on until `budget` is spent. It gives only a proof that the checker has accepted, with the standard
    /// theories whose canonical forms that uses, and fails only at a limit other than steps and depth.
    pub fn run(&mut self, goal: &Goal, budget: &Budget) -> Result<Option<(Theorem, Used)>, Exhausted> {
        let derivation = match budget.run(|| self.prove(goal)) {
            Ok(Some(derivation)) => derivation,
            Ok(None) | Err(Exhausted::Steps(_) | Exhausted::Stack(_)) => return Ok(None),
            Err(limit) => return Err(limit),
        };
        let theorem = Theorem { name: None, goal: goal.clone(), derivation };
        let checked = budget.with_steps(|_| u64::MAX).run(|| check(&theorem, &free_logic()))?;
        Ok(checked.ok().map(|used| (theorem, used)))
    }

    fn prove(&mut self, goal: &Goal) -> Option<Derivation> {
        let logic = self.logic.clone();
        let checker = Checker::new(goal, &logic);
        let conjecture = Conjecture::of(&checker, goal).filter(|_| checker.total.is_some())?;
        (self.pending, self.leads, self.depth) = Default::default();
        while self.fuel <= FUEL {
            if let Some(theorem) = self.theorem(&conjecture.goal, self.fuel) {
                return Some(Rule::Instance(Source::Lemma(theorem), conjecture.arguments, false).into());
            }
            self.stuck.append(&mut self.leads);
            self.fuel += 1;
        }
        None
    }

    /// Whether `goal` passes its tests.
    fn is_plausible(&mut self, goal: &Goal) -> bool {
        let test = || if sample::refutes(goal, &self.logic) { Status::Refuted } else { Status::Open(0) };
        !matches!(self.tried.entry(conjecture::digest(goal)).or_insert_with(test), Status::Refuted)
    }

    /// Proves `goal` as a theorem of its own.
    fn theorem(&mut self, goal: &Goal, fuel: usize) -> Option<Rc<Theorem>> {
        let digest = conjecture::digest(goal);
        if self.pending.contains(&digest) {
            return None;
        }
        match self.tried.get(&digest) {
            Some(Status::Proved(theorem)) => return Some(theorem.clone()),
            Some(Status::Open(spent)) if *spent >= fuel => return None,
            _ => {}
        }
        let logic = self.logic.clone();
        self.pending.push(digest);
        let derivation = Attempt::new(self, Checker::new(goal, &logic), fuel).prove();
        self.pending.pop();
        let theorem =
            derivation.map(|derivation| Rc::new(Theorem { name: None, goal: goal.clone(), derivation }));
        self.tried.insert(digest, theorem.clone().map_or(Status::Open(fuel), Status::Proved));
        theorem
    }
}
