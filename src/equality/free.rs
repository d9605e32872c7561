//! The other question: whether an equation is true in the free model.

use std::rc::Rc;

use super::claim::{Claim, Respect};
use super::convert::Used;
use super::induction::{Search, free_logic};
use super::inventory::Inventory;
use super::lemmas::{Lemmas, Progress};
use super::normalize::{Form, Given, Total, normal_form};
use super::proof::{Argument, Checker, Goal, Notation, Rule, Theorem, Totality};
use super::prover::{FREE, Incomparable, NESTING, Prover, Sides, comparable};
use super::verdict::{Obstacle, Proof, Verdict};
use crate::budget::Exhausted;
use crate::calculus::{AnyTerm, Checked, Definition, Handler, Term, Value};

/// Decides whether two terms behave alike: whether they are equal in the free model of their theories.
///
/// Variables range over well-founded trees, finite data and total functions. `equal` takes a proof that a
/// checker has accepted, and `distinct` a witness from the model that the [`Prover`] has under the name `free`.
///
/// ```
/// # #[cfg(feature = "parser")] {
/// use effcat::surface::{ItemKind, parse};
///
/// let program = parse(
///     "effect Err { throw : int -> empty }
///      equation rethrow(m : unit -> int ! Err) : int ! Err =
///        handle m() with { throw(e, _) -> case throw(e) of {} } ~ m()",
/// )?;
/// let Some(ItemKind::Equation { left, right, .. }) = program.get("rethrow").map(|item| item.kind()) else { panic!() };
///
/// let prover = effcat_models::prover();
/// assert!(prover.decide(left, right)?.is_distinct());
/// assert!(prover.in_free_model().decide(left, right)?.is_equal());
/// # }
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct FreeProver {
    prover: Prover,
    lemmas: Lemmas,
    handlers: Vec<(String, Checked<Handler>)>,
    /// Whether each equation gets only a share of the steps.
    brief: bool,
}

/// A theorem, and the standard theories whose canonical forms its proof uses.
type Proved = (Rc<Theorem>, Used);

/// The search for a proof gets this many times the steps of the prover's other stages.
const PATIENCE: u64 = 2;
/// A brief search gives all the steps to an equation of this size, and a tenth of them to the smallest.
const LARGE: u64 = 300;

impl Prover {
    /// A prover for truth in the free model, with this one's budget and seed.
    pub fn in_free_model(&self) -> FreeProver {
        FreeProver {
            prover: self.with_free_model_only(),
            lemmas: Lemmas::default(),
            handlers: Vec::new(),
            brief: false,
        }
    }
}

impl FreeProver {
    /// Gives up sooner. Each equation gets a share of the steps that grows with its size, from a tenth to all.
    #[must_use]
    pub fn brief(self) -> Self {
        Self { brief: true, ..self }
    }

    /// Offers `left = right` as a lemma. It is used only if it is proved, from the lemmas before it.
    ///
    /// Unless this prover or a clone has decided it already, it is tried when it is wanted, on a share of the steps.
    pub fn lemma<T: Term>(
        mut self,
        name: &str,
        left: &Checked<T>,
        right: &Checked<T>,
    ) -> Result<Self, Incomparable> {
        let sides = [&left.to_any(), &right.to_any()];
        comparable(sides)?;
        self.lemmas.offer(name, sides);
        Ok(self)
    }

    /// Writes `handler` as `name` in each [`Argument`].
    #[must_use]
    pub fn naming(mut self, name: &str, handler: &Checked<Handler>) -> Self {
        self.handlers.push((name.to_owned(), handler.clone()));
        self
    }

    /// Whether `left = right` is true in the free model. The variables of the two contexts are matched by position.
    pub fn decide<T: Term>(&self, left: &Checked<T>, right: &Checked<T>) -> Result<Verdict, Incomparable> {
        let sides = [&left.to_any(), &right.to_any()];
        comparable(sides).map(|()| self.decide_sides(sides))
    }

    /// Checks `handler` against each axiom of the theories of [`Handler::handled`], in the free model.
    pub fn respects(&self, handler: &Checked<Handler>) -> Vec<Respect> {
        Claim::all(handler)
            .iter()
            .map(|claim| claim.answer(self.decide_sides(claim.sides.each_ref())))
            .collect()
    }

    fn decide_sides(&self, sides: Sides<'_>) -> Verdict {
        let (inventory, entry) = (&Inventory::of(sides), self.lemmas.entry(sides));
        let this = self.with_steps(self.steps_for(sides, inventory));
        let settled = match entry.progress() {
            Progress::Proved(theorem, used) => Ok(Ok((theorem, used))),
            _ => this.settle(sides, inventory),
        };
        let verdict = match settled {
            Ok(Ok((theorem, used))) if self.handlers_hold(&theorem) => {
                entry.advance(Progress::Proved(theorem.clone(), used.clone()));
                self.equal(sides, (theorem, used)).unwrap_or_else(Verdict::unfinished)
            }
            Ok(Err(verdict)) if self.stands(sides, &verdict) => verdict,
            Ok(_) => {
                Verdict::Unknown { obstacle: Obstacle::UnprovedClaim, difference: None, agreed: Vec::new() }
            }
            Err(limit) => Verdict::unfinished(limit),
        };
        entry.advance(match &verdict {
            Verdict::Unknown { obstacle, .. } if obstacle.limit() == Some(Exhausted::Interrupted) => {
                Progress::Open(0)
            }
            Verdict::Unknown { .. } => Progress::Open(this.steps()),
            Verdict::Distinct { .. } => Progress::Closed,
            // A derivation leaves no theorem, but a search may yet find one.
            Verdict::Equal { .. } => Progress::Open(0),
        });
        verdict
    }

    fn steps(&self) -> u64 {
        self.prover.budget.allowed()
    }

    fn with_steps(&self, steps: u64) -> Self {
        Self { prover: self.prover.clone().budget(self.prover.budget.with_steps(|_| steps)), ..self.clone() }
    }

    /// Each move of a search costs as much as the terms are large.
    fn steps_for(&self, sides: Sides<'_>, inventory: &Inventory) -> u64 {
        let bodies = inventory.definitions.iter().map(|used| AnyTerm::from(used.value().clone()).size());
        let size = bodies.chain(sides.map(|side| side.term().size())).fold(0, u64::saturating_add);
        let share = if self.brief { size.clamp(LARGE / 10, LARGE) } else { LARGE };
        self.steps().div_ceil(LARGE).saturating_mul(share).min(self.steps())
    }

    /// A theorem, or else a verdict that needs none. The cheap ways to either come first.
    fn settle(&self, sides: Sides<'_>, inventory: &Inventory) -> Result<Result<Proved, Verdict>, Exhausted> {
        let (prover, goal) = (&self.prover, &Goal::between(sides));
        let mut alone = Search::new(Vec::new());
        if let Some((theorem, used)) = alone.run(goal, &prover.quick())? {
            return Ok(Ok((Rc::new(theorem), used)));
        }
        let (mismatch, unfinished) = match prover.clone().budget(prover.quick()).prove(sides, inventory) {
            Ok(Ok(used)) => return Ok(Err(prover.equal(sides, inventory, used))),
            Ok(Err(mismatch)) => (mismatch, false),
            Err(_) => (None, true),
        };
        let (witness, agreed) = prover.refute(sides, inventory, mismatch, false)?;
        let unknown =
            |obstacle| Ok(Err(Verdict::Unknown { obstacle, difference: None, agreed: agreed.clone() }));
        let distinct = |witness, agreed| {
            Ok(Err(Verdict::Distinct { difference: None, witness: Some(Box::new(witness)), agreed }))
        };
        match witness {
            Some(_) if !self.claims_hold(sides, inventory) => return unknown(Obstacle::UnprovedClaim),
            Some(witness) => return distinct(witness, agreed),
            None => {}
        }
        if let Some(verdict) = prover.derive(sides, inventory, unfinished && !inventory.recursion) {
            return Ok(Err(verdict));
        } else if let Some(witness) =
            inventory.needs_search().then(|| prover.refute_more_widely(sides, inventory)).flatten()
        {
            return distinct(witness, Vec::new());
        }
        let mut searches = searches(self.proved_lemmas(inventory), alone);
        if let Some(proved) = self.search(goal, &mut searches, self.steps().saturating_mul(PATIENCE))? {
            return Ok(Ok(proved));
        }
        // A long run on known values may still be finished.
        if let Some(Ok(Ok(used))) =
            (unfinished && inventory.recursion).then(|| prover.prove(sides, inventory))
        {
            return Ok(Err(prover.equal(sides, inventory, used)));
        }
        let equation = searches[0].stuck_at(goal, &prover.budget)?;
        unknown(Obstacle::Stuck { equation, may_diverge: may_diverge(inventory) })
    }

    /// Runs the `searches` in turn, on equal shares of `steps`.
    fn search(&self, goal: &Goal, searches: &mut [Search], steps: u64) -> Result<Option<Proved>, Exhausted> {
        let budget = self.prover.budget.with_steps(|_| steps / searches.len() as u64);
        for search in searches {
            if let Some((theorem, used)) = search.run(goal, &budget)? {
                return Ok(Some((Rc::new(theorem), used)));
            }
        }
        Ok(None)
    }

    fn equal(&self, sides: Sides<'_>, (theorem, used): Proved) -> Result<Verdict, Exhausted> {
        let argument = self.prover.budget.with_steps(|_| u64::MAX).run(|| {
            let logic = free_logic();
            Argument::new(&theorem, &logic, self.notation(&Checker::new(&theorem.goal, &logic)))
        })?;
        let normal = self
            .prover
            .quick()
            .run(|| sides[0].preserved(normal_form(sides[0], Given::default(), Form::Folded)));
        let proof = Proof {
            canonical_forms: used.into_iter().collect(),
            steps: Vec::new(),
            argument: Some(argument),
        };
        Ok(Verdict::Equal { normal_form: normal.unwrap_or_else(|_| sides[0].clone()), proof })
    }

    /// The names of the handlers, as they are written and as they are in the normal forms of this `checker`.
    fn notation(&self, checker: &Checker<'_>) -> Notation {
        let (mut notation, given) =
            (Notation::default(), Given { facts: &[], total: checker.total.as_ref() });
        for (name, handler) in &self.handlers {
            notation.name(name, handler.term().clone());
            if let Ok(normal) = self.prover.quick().run(|| normal_form(handler, given, Form::Folded)) {
                notation.name(name, normal.into_sort());
            }
        }
        notation
    }

    /// Whether each handler that `verdict` rests on respects its theories. A derivation has only those of its sides.
    fn stands(&self, sides: Sides<'_>, verdict: &Verdict) -> bool {
        let Verdict::Equal { proof, .. } = verdict else { return true };
        proof.steps.is_empty() && proof.canonical_forms.is_empty()
            || self.handlers_hold(&Theorem {
                name: None,
                goal: Goal::between(sides),
                derivation: Rule::Convert.into(),
            })
    }

    fn handlers_hold(&self, theorem: &Theorem) -> bool {
        self.prover.handlers_hold(theorem, &|claim| self.proved_lemmas(&Inventory::of(claim)), NESTING)
    }

    fn claims_hold(&self, sides: Sides<'_>, inventory: &Inventory) -> bool {
        self.prover.claims_hold(sides, inventory, FREE, &|claim| self.proved_lemmas(&Inventory::of(claim)))
    }

    /// The lemmas that have a bearing on an equation with this `inventory`, and can be proved.
    ///
    /// However many there are, they share the steps of about one stage. Each gets a short try, and then the
    /// nearest that is still open gets half, the one before it a quarter, and so on.
    fn proved_lemmas(&self, inventory: &Inventory) -> Vec<Rc<Theorem>> {
        for is_short in [true, false] {
            let wanted = self.lemmas.wanted(inventory);
            for (later, (position, entry)) in (0..wanted.len() as u32).rev().zip(&wanted) {
                let steps = if is_short {
                    self.steps() / 4 / wanted.len() as u64
                } else {
                    self.steps().unbounded_shr(later + 1)
                };
                if matches!(entry.progress(), Progress::Open(spent) if spent < steps) {
                    let this = Self { lemmas: self.lemmas.before(*position), ..self.with_steps(steps) };
                    entry.advance(this.attempt(entry.sides.each_ref()).unwrap_or(Progress::Open(0)));
                }
            }
        }
        self.lemmas.proved(inventory)
    }

    /// Tries to make a lemma of `sides`, from those that are proved so far.
    fn attempt(&self, sides: Sides<'_>) -> Result<Progress, Exhausted> {
        let (inventory, goal) = (&Inventory::of(sides), &Goal::between(sides));
        let (first, mut alone) = (self.with_steps(self.steps() / 8).prover, Search::new(Vec::new()));
        let mut proved = self.search(goal, std::slice::from_mut(&mut alone), first.budget.allowed())?;
        if proved.is_none() {
            if first.refute(sides, inventory, None, false)?.0.is_some() {
                return Ok(Progress::Closed);
            }
            proved = self.search(goal, &mut searches(self.lemmas.proved(inventory), alone), self.steps())?;
        }
        Ok(match proved {
            Some((theorem, used)) if self.handlers_hold(&theorem) => Progress::Proved(theorem, used),
            _ => Progress::Open(self.steps()),
        })
    }
}

/// A lemma may also lead the search astray, so it goes on `alone` afterwards.
fn searches(lemmas: Vec<Rc<Theorem>>, alone: Search) -> Vec<Search> {
    (!lemmas.is_empty()).then(|| Search::new(lemmas)).into_iter().chain([alone]).collect()
}

/// The definitions that are not shown to end, though all that they use is.
fn may_diverge(inventory: &Inventory) -> Vec<String> {
    let totality = Totality::default();
    let ends = |v: Value| totality.admits(&Total::All, &v.into());
    let is_cause = |used: &&Definition| ends(used.value().clone()) && !ends(Value::definition(used));
    inventory.definitions.iter().filter(is_cause).map(|used| used.name().to_owned()).collect()
}
