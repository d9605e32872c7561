//! One attempt at one theorem: which rules to try on a goal, and in what order.

use super::blockers::{Blocker, blockers};
use super::congruence::{Through, congruence};
use super::conjecture::{Conjecture, digest};
use super::speculate::speculations;
use super::uses::{Equation, Use};
use super::{Lead, Search, conjecture};
use crate::budget::{Budget, deep};
use crate::calculus::{Value, ValueKind};
use crate::equality::axioms::search;
use crate::equality::convert::Mode;
use crate::equality::normalize::normal_facts;
use crate::equality::proof::{Checker, Derivation, Goal, Hypothesis, Rule, Source};

pub struct Attempt<'a> {
    search: &'a mut Search,
    checker: Checker<'a>,
    /// The hypothesis, and then the user's lemmas.
    equations: Vec<Equation>,
    fuel: usize,
    /// The digests of the goals on the way to the present one.
    branch: Vec<u64>,
}

/// What may still be done on one branch.
#[derive(Clone, Copy)]
struct Limits {
    fuel: usize,
    /// Tests that the goal is stuck on. There are only so many, so they take no fuel.
    tests: usize,
    uses: usize,
    guesses: usize,
    unfoldings: usize,
    /// Whether the goal is no longer the theorem itself.
    begun: bool,
    /// Whether the hypothesis has been used, after which the rest is left to a lemma.
    used: bool,
}

/// The steps of a search from the axioms, for each unit of fuel.
const AXIOM_STEPS: u64 = 40_000;

impl<'a> Attempt<'a> {
    pub fn new(search: &'a mut Search, checker: Checker<'a>, fuel: usize) -> Self {
        let hypothesis = Equation::new(Source::Hypothesis, checker.theorem, &checker);
        let lemmas = search
            .lemmas
            .iter()
            .map(|lemma| Equation::new(Source::Lemma(lemma.clone()), &lemma.goal, &checker));
        let equations = [hypothesis].into_iter().chain(lemmas).collect();
        Self { search, checker, equations, fuel, branch: Vec::new() }
    }

    pub fn prove(&mut self) -> Option<Derivation> {
        let (root, fuel) = (self.checker.theorem, self.fuel);
        let limits =
            Limits { fuel, tests: 8, uses: 4, guesses: 4, unfoldings: fuel + 1, begun: false, used: false };
        self.all(root, Rule::Fixpoint, Limits { begun: true, ..limits })
            .or_else(|| self.solve(root, limits))
            .or_else(|| self.by_axioms(root, fuel))
    }

    fn solve(&mut self, goal: &Goal, limits: Limits) -> Option<Derivation> {
        if self.checker.premises(goal, &Rule::Convert).is_ok() {
            return Some(Rule::Convert.into());
        }
        let normal = Goal {
            sides: goal.sides.clone().map(|side| self.checker.normal(goal, side)),
            facts: normal_facts(&goal.context, self.checker.given(goal))?,
            ..goal.clone()
        };
        let blockers = blockers(&self.checker, goal, &normal);
        let (uses, wanted) = self.uses(goal, &normal, limits);
        if let Some(closed) = uses.iter().find_map(|found| self.closes(goal, found)) {
            return Some(closed);
        }
        // These steps lose nothing, so nothing else is tried if they fail.
        if let Some(rule) = congruence(&normal, Through::Constructors)
            .filter(|rule| self.checker.premises(goal, rule).is_ok())
        {
            return self.all(goal, rule, limits);
        }
        if let Some(Blocker::Test(test)) = blockers.first().filter(|_| limits.tests > 0) {
            return self.by_cases(goal, test, Limits { tests: limits.tests - 1, begun: true, ..limits });
        }
        // Two uses may undo each other.
        let seen = digest(&normal);
        (!self.branch.contains(&seen)).then_some(())?;
        self.branch.push(seen);
        let leads = self.search.leads.len();
        let (others, blockers): (Vec<_>, Vec<_>) =
            blockers.into_iter().chain(wanted).partition(|blocker| matches!(blocker, Blocker::Other(_)));
        let by_use = uses.iter().find_map(|found| self.by_use(goal, found, limits));
        let derivation = by_use
            .or_else(|| blockers.iter().find_map(|blocker| self.unblock(goal, blocker, limits)))
            .or_else(|| self.by_lemma(goal, &normal, limits))
            .or_else(|| self.by_speculation(goal, &normal, limits))
            .or_else(|| others.iter().find_map(|blocker| self.unblock(goal, blocker, limits)))
            .or_else(|| self.by_parts(goal, &normal, limits));
        self.branch.pop();
        if derivation.is_some() {
            self.search.leads.truncate(leads);
        }
        derivation
    }

    /// Applies `rule`, and solves each premise in turn with `solve`.
    fn apply(
        &mut self,
        goal: &Goal,
        rule: Rule,
        mut solve: impl FnMut(&mut Self, usize, &Goal) -> Option<Derivation>,
    ) -> Option<Derivation> {
        let calls = self.checker.calls.borrow().len();
        let goals = self.checker.premises(goal, &rule).ok()?;
        let premises: Option<Vec<_>> =
            goals.iter().enumerate().map(|(n, goal)| deep(|| solve(self, n, goal))).collect();
        if premises.is_none() {
            self.checker.calls.borrow_mut().truncate(calls);
        }
        Some(Derivation { rule, premises: premises? })
    }

    fn all(&mut self, goal: &Goal, rule: Rule, limits: Limits) -> Option<Derivation> {
        // Before any case analysis, it is the premises that should be proved by induction.
        let afresh = !limits.begun && matches!(rule, Rule::Congruence(..));
        self.apply(goal, rule, |this, _, premise| {
            if afresh { this.afresh(premise, limits.fuel) } else { this.solve(premise, limits) }
        })
    }

    /// Confirms a derivation that is whole.
    fn replay(&mut self, goal: &Goal, derivation: &Derivation) -> Option<Derivation> {
        self.apply(goal, derivation.rule.clone(), |this, n, premise| {
            this.replay(premise, derivation.premises.get(n)?)
        })
    }

    fn by_cases(&mut self, goal: &Goal, subject: &Value, limits: Limits) -> Option<Derivation> {
        let name = if let ValueKind::Variable(x) = subject.kind() { x.name() } else { "y" };
        let cases = self.checker.cases_for(subject, name)?;
        self.all(goal, Rule::Cases(subject.clone(), cases), limits)
    }

    fn unblock(&mut self, goal: &Goal, blocker: &Blocker, limits: Limits) -> Option<Derivation> {
        let limits = Limits { begun: true, ..limits };
        match blocker {
            Blocker::Call(rule) => self.all(
                goal,
                rule.clone(),
                Limits { unfoldings: limits.unfoldings.checked_sub(1)?, ..limits },
            ),
            Blocker::Unknown(_) if limits.used => None,
            Blocker::Test(subject) | Blocker::Unknown(subject) | Blocker::Other(subject) => {
                self.by_cases(goal, subject, Limits { fuel: limits.fuel.checked_sub(1)?, ..limits })
            }
        }
    }

    /// The ways to use the hypothesis or a lemma, and the tests that would allow more.
    fn uses(&self, goal: &Goal, normal: &Goal, limits: Limits) -> (Vec<Use>, Vec<Blocker>) {
        let (mut uses, mut wanted) = (Vec::new(), Vec::new());
        if limits.uses > 0 {
            for equation in &self.equations[usize::from(!limits.begun)..] {
                equation.uses(&self.checker, goal, normal, &mut uses, &mut wanted);
            }
        }
        (uses, wanted.into_iter().map(Blocker::Other).collect())
    }

    fn closes(&mut self, goal: &Goal, found: &Use) -> Option<Derivation> {
        match &found.rule {
            // The use may be the whole proof, as it has to be under a guarded hypothesis.
            Rule::Via(_) => self
                .replay(goal, &found.proof)
                .or_else(|| self.with(goal, found, |this, rest| this.replay(rest, &Rule::Convert.into()))),
            _ => self.with(goal, found, |this, rest| this.replay(rest, &Rule::Convert.into())),
        }
    }

    fn by_use(&mut self, goal: &Goal, found: &Use, limits: Limits) -> Option<Derivation> {
        (goal.hypothesis == Hypothesis::Smaller || !found.is_hypothesis).then_some(())?;
        let fuel = limits.fuel.checked_sub(usize::from(!found.is_hypothesis))?;
        let limits = Limits {
            fuel,
            uses: limits.uses - 1,
            begun: true,
            used: limits.used || found.is_hypothesis,
            ..limits
        };
        self.with(goal, found, |this, rest| this.solve(rest, limits))
    }

    /// Makes a use of an equation, and leaves what remains to `rest`.
    fn with(
        &mut self,
        goal: &Goal,
        found: &Use,
        mut rest: impl FnMut(&mut Self, &Goal) -> Option<Derivation>,
    ) -> Option<Derivation> {
        self.apply(goal, found.rule.clone(), |this, n, premise| {
            if n == found.premise { this.replay(premise, &found.proof) } else { rest(this, premise) }
        })
    }

    fn by_axioms(&mut self, goal: &Goal, fuel: usize) -> Option<Derivation> {
        conjecture::has_theories(goal).then_some(())?;
        let mode = Mode { given: self.checker.given(goal), ..Mode::folded(self.checker.logic.axioms) };
        let sides = goal.sides.clone().map(|side| goal.judge(side));
        let chain = search(sides.each_ref(), mode, &Budget::steps(AXIOM_STEPS * fuel as u64)).ok()?;
        self.replay(goal, &chain.derivation)
    }

    /// Proves the goal as a theorem of its own.
    fn afresh(&mut self, goal: &Goal, fuel: usize) -> Option<Derivation> {
        let conjecture = Conjecture::of(&self.checker, goal)?;
        let theorem = self.search.theorem(&conjecture.goal, fuel)?;
        self.replay(goal, &conjecture.derivation(theorem))
    }

    fn by_lemma(&mut self, goal: &Goal, normal: &Goal, limits: Limits) -> Option<Derivation> {
        let fuel = limits.fuel.min(self.fuel - 1);
        (fuel > 0).then_some(())?;
        for conjecture in conjecture::generalisations(self.search, normal) {
            if let Some(derivation) =
                self.lemma(&conjecture, fuel).and_then(|proof| self.replay(goal, &proof))
            {
                return Some(derivation);
            }
            if self.search.depth == 0 && limits.begun {
                self.search.leads.push(Lead { used: limits.used, goal: conjecture.goal });
            }
        }
        None
    }

    /// Adds a fact about a call that can be guessed and proved.
    fn by_speculation(&mut self, goal: &Goal, normal: &Goal, limits: Limits) -> Option<Derivation> {
        let limits = Limits { guesses: limits.guesses.checked_sub(1).filter(|_| self.fuel > 1)?, ..limits };
        for (fact, conjecture) in speculations(normal) {
            let is_new = self.checker.premises(&goal.about_values(fact.clone()), &Rule::Convert).is_err();
            if let Some(proof) = is_new.then(|| self.lemma(&conjecture, self.fuel - 1)).flatten() {
                let found = Use { rule: Rule::Have(fact), premise: 0, proof, is_hypothesis: false };
                return self.with(goal, &found, |this, rest| this.solve(rest, limits));
            }
        }
        None
    }

    fn lemma(&mut self, conjecture: &Conjecture, fuel: usize) -> Option<Derivation> {
        self.search.is_plausible(&conjecture.goal).then_some(())?;
        self.search.depth += 1;
        let theorem = self.search.theorem(&conjecture.goal, fuel);
        self.search.depth -= 1;
        Some(conjecture.derivation(theorem?))
    }

    /// Proves that the sides are equal wherever they differ, which may ask for more than is true.
    fn by_parts(&mut self, goal: &Goal, normal: &Goal, limits: Limits) -> Option<Derivation> {
        let rule = congruence(normal, Through::Anything)?;
        let guarded = goal.hypothesis == Hypothesis::Guarded;
        let limits = Limits { fuel: limits.fuel.checked_sub(usize::from(!guarded))?, ..limits };
        for premise in self.checker.premises(goal, &rule).ok()? {
            let conjecture = Conjecture::of(&self.checker, &premise);
            conjecture.is_none_or(|conjecture| self.search.is_plausible(&conjecture.goal)).then_some(())?;
        }
        self.all(goal, rule, limits)
    }
}
