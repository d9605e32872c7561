//! The other question: whether an equation is true in the free model.

use std::cell::RefCell;
use std::rc::Rc;

use super::claim::{Claim, Respect};
use super::convert::Used;
use super::induction::{Search, as_source, free_logic};
use super::inventory::Inventory;
use super::normalize::{Form, Given, normal_form};
use super::proof::{Argument, Goal, Rule, Theorem};
use super::prover::{FREE, Incomparable, NESTING, Prover, Sides, comparable};
use super::verdict::{Obstacle, Proof, Verdict};
use crate::budget::Exhausted;
use crate::calculus::{AnyTerm, Checked, Handler, Term};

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
    lemmas: Vec<(String, Equation)>,
    /// The equations that were tried so far, by this or by a clone, each with its proof if it has one.
    tried: Rc<RefCell<Vec<Tried>>>,
    /// Whether each equation gets only a share of the steps.
    brief: bool,
}

type Equation = [Checked<AnyTerm>; 2];
type Tried = (Equation, Option<Rc<Theorem>>);

/// A verdict, with the theorem if it rests on one.
type Settled = (Verdict, Option<Rc<Theorem>>);

/// The search for a proof gets this many times the steps of the prover's other stages.
const PATIENCE: u64 = 2;
/// A brief search gives all the steps to an equation of this size, and a tenth of them to the smallest.
const LARGE: u64 = 300;

impl Prover {
    /// A prover for truth in the free model, with this one's budget and seed.
    pub fn in_free_model(&self) -> FreeProver {
        let prover = self.with_free_model_only();
        FreeProver { prover, lemmas: Vec::new(), tried: Rc::default(), brief: false }
    }
}

impl FreeProver {
    /// Gives up sooner. Each equation gets a share of the steps that grows with its size, from a tenth to all.
    #[must_use]
    pub fn brief(self) -> Self {
        // What a brief search fails to prove must not count as tried for a clone that has all the steps.
        Self { brief: true, tried: Rc::default(), ..self }
    }

    /// Offers `left = right` as a lemma. It is proved when it is first wanted, from the lemmas before it, and is
    /// used only if it is proved.
    pub fn lemma<T: Term>(
        mut self,
        name: &str,
        left: &Checked<T>,
        right: &Checked<T>,
    ) -> Result<Self, Incomparable> {
        let sides = [left.to_any(), right.to_any()];
        comparable(sides.each_ref())?;
        self.lemmas.push((name.to_owned(), sides));
        Ok(self)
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
        let (verdict, theorem) = self
            .settle(sides)
            .map_or_else(|limit| (Verdict::unfinished(limit), None), |settled| self.confirm(sides, settled));
        if !matches!(&verdict, Verdict::Unknown { obstacle, .. } if obstacle.limit() == Some(Exhausted::Interrupted))
        {
            self.tried.borrow_mut().push((sides.map(Checked::clone), theorem));
        }
        verdict
    }

    /// Withdraws `equal` unless each handler that it rests on respects its theories.
    fn confirm(&self, sides: Sides<'_>, settled: Settled) -> Settled {
        let hold = |theorem: &Theorem| {
            self.prover.handlers_hold(theorem, &|claim| self.proved_lemmas(&Inventory::of(claim)), NESTING)
        };
        let confirmed = match &settled {
            (_, Some(theorem)) => hold(theorem),
            // A derivation has no handlers but those of its sides.
            (Verdict::Equal { proof, .. }, None)
                if !(proof.steps.is_empty() && proof.canonical_forms.is_empty()) =>
            {
                hold(&Theorem { name: None, goal: Goal::between(sides), derivation: Rule::Convert.into() })
            }
            _ => true,
        };
        let doubt =
            Verdict::Unknown { obstacle: Obstacle::UnprovedClaim, difference: None, agreed: Vec::new() };
        if confirmed { settled } else { (doubt, None) }
    }

    /// The prover, with the steps for this equation. Each move of a search costs as much as the terms are large.
    fn prover_for(&self, sides: Sides<'_>, inventory: &Inventory) -> Prover {
        if !self.brief {
            return self.prover.clone();
        }
        let bodies = inventory.definitions.iter().map(|used| AnyTerm::from(used.value().clone()).size());
        let size = bodies.chain(sides.map(|side| side.term().size())).fold(0, u64::saturating_add);
        let share = |all: u64| all.div_ceil(LARGE).saturating_mul(size.clamp(LARGE / 10, LARGE)).min(all);
        self.prover.clone().budget(self.prover.budget.with_steps(share))
    }

    /// The cheap ways to a verdict come first.
    fn settle(&self, sides: Sides<'_>) -> Result<Settled, Exhausted> {
        let (inventory, goal) = (&Inventory::of(sides), &Goal::between(sides));
        let prover = &self.prover_for(sides, inventory);
        let mut alone = Search::new(Vec::new());
        if let Some(proved) = alone.run(goal, &prover.quick())? {
            return self.proved(sides, proved);
        }
        let (mismatch, unfinished) = match prover.clone().budget(prover.quick()).prove(sides, inventory) {
            Ok(Ok(used)) => return Ok((prover.equal(sides, inventory, used), None)),
            Ok(Err(mismatch)) => (mismatch, false),
            Err(_) => (None, true),
        };
        let (witness, agreed) = prover.refute(sides, inventory, mismatch, false)?;
        let unknown = |obstacle: Obstacle| {
            Ok((Verdict::Unknown { obstacle, difference: None, agreed: agreed.clone() }, None))
        };
        match witness.map(Box::new) {
            Some(_) if !self.claims_hold(sides, inventory) => return unknown(Obstacle::UnprovedClaim),
            Some(witness) => {
                return Ok((Verdict::Distinct { difference: None, witness: Some(witness), agreed }, None));
            }
            None => {}
        }
        if let Some(verdict) = prover.derive(sides, inventory, unfinished && !inventory.recursion) {
            return Ok((verdict, None));
        } else if let Some(witness) =
            inventory.needs_search().then(|| prover.refute_more_widely(sides, inventory)).flatten()
        {
            return Ok((
                Verdict::Distinct { difference: None, witness: Some(Box::new(witness)), agreed: Vec::new() },
                None,
            ));
        }
        // A lemma may also lead the search astray, so it goes on without them afterwards.
        let lemmas = self.proved_lemmas(inventory);
        let mut searches: Vec<Search> =
            (!lemmas.is_empty()).then(|| Search::new(lemmas)).into_iter().chain([alone]).collect();
        let budget = prover.budget.with_steps(|all| (all / searches.len() as u64).saturating_mul(PATIENCE));
        for search in &mut searches {
            if let Some(proved) = search.run(goal, &budget)? {
                return self.proved(sides, proved);
            }
        }
        // A long run on known values may still be finished.
        if let Some(Ok(Ok(used))) =
            (unfinished && inventory.recursion).then(|| prover.prove(sides, inventory))
        {
            return Ok((prover.equal(sides, inventory, used), None));
        }
        unknown(Obstacle::Stuck(prover.budget.run(|| as_source(searches[0].stuck_at().unwrap_or(goal)))?))
    }

    fn proved(&self, sides: Sides<'_>, (theorem, used): (Theorem, Used)) -> Result<Settled, Exhausted> {
        let argument =
            self.prover.budget.with_steps(|_| u64::MAX).run(|| Argument::new(&theorem, &free_logic()))?;
        let normal = self
            .prover
            .quick()
            .run(|| sides[0].preserved(normal_form(sides[0], Given::default(), Form::Folded)));
        let proof = Proof {
            canonical_forms: used.into_iter().collect(),
            steps: Vec::new(),
            argument: Some(argument),
        };
        Ok((
            Verdict::Equal { normal_form: normal.unwrap_or_else(|_| sides[0].clone()), proof },
            Some(Rc::new(theorem)),
        ))
    }

    fn claims_hold(&self, sides: Sides<'_>, inventory: &Inventory) -> bool {
        self.prover.claims_hold(sides, inventory, FREE, &|claim| self.proved_lemmas(&Inventory::of(claim)))
    }

    /// The lemmas that have a bearing on an equation with this `inventory`, and can be proved.
    fn proved_lemmas(&self, inventory: &Inventory) -> Vec<Rc<Theorem>> {
        let mut all = Vec::new();
        for (position, (name, sides)) in self.lemmas.iter().enumerate() {
            if !inventory.overlaps(&Inventory::of(sides.each_ref())) {
                continue;
            }
            let known = || Some(self.tried.borrow().iter().rfind(|(other, _)| other == sides)?.1.clone());
            if known().is_none() {
                Self { lemmas: self.lemmas[..position].to_vec(), ..self.clone() }
                    .decide_sides(sides.each_ref());
            }
            all.extend(
                known()
                    .flatten()
                    .map(|theorem| Rc::new(Theorem { name: Some(name.clone()), ..Theorem::clone(&theorem) })),
            );
        }
        all
    }
}
