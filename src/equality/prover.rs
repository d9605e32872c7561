//! Deciding equations: a proof by normal forms, or else a witness.

use std::rc::Rc;

use derive_more::{Display, Error};

use super::axioms::{Chain, STANDARD, Unfinished, countermodels, derive};
use super::claim::{Claim, Respect};
use super::convert::{Axioms, Mismatch, Mode, Used, convert};
use super::induction;
use super::inventory::Inventory;
use super::normalize::{Form, Given, normal_form};
use super::proof::{Goal, Theorem, Totality};
use super::refute::{Guess, Search, Tester};
use super::{Agreement, Difference, Obstacle, Proof, Verdict, Witness};
use crate::budget::{Budget, Exhausted};
use crate::calculus::{AnyTerm, Checked, Handler, Term, Type, Variable};
use crate::compare::Compare;

/// Decides equations between values, computations or handlers.
///
/// Without primitives, `rec`, `data` and axioms it answers `equal` or `distinct`, budget allowing. With
/// them it is still sound. It uses axioms through the canonical forms of the standard theories and by a
/// bounded search, and `distinct` takes a witness from one of the models that it was given.
///
/// ```
/// use effcat::calculus::{Type, Value, Variable};
/// use effcat::equality::Prover;
///
/// let context = [Variable::new("p", Type::product([Type::named("a"), Type::named("a")]))];
/// let p = Value::variable(&context[0]);
/// let pair = |i, j| Value::tuple([Value::project(i, p.clone()), Value::project(j, p.clone())]).check(&context);
///
/// assert!(Prover::new().decide(&p.check(&context)?, &pair(0, 1)?)?.is_equal());
/// assert!(Prover::new().decide(&p.check(&context)?, &pair(1, 0)?)?.is_distinct());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Default)]
pub struct Prover {
    pub(super) budget: Budget,
    seed: u64,
    models: Vec<(String, Rc<dyn Tester>)>,
}

/// The two sides are not of one sort and type, in contexts of the same types.
#[derive(Clone, Copy, Debug, Display, Error, PartialEq, Eq)]
#[display("the two sides of an equation must have the same sort, type, signature and context")]
#[non_exhaustive]
pub struct Incomparable;

/// The steps for each try that is given up if it is not quick.
const QUICK: u64 = 200_000;
/// The most recursive calls on one path that are unfolded to make two sides agree.
const UNFOLDINGS: usize = 8;
/// The longest chain of handlers, each of which occurs in the proof that the one before respects its theories.
pub(super) const NESTING: usize = 4;

/// The name of the free model among those that witnesses are looked for in.
pub(super) const FREE: &str = "free";

pub(super) type Sides<'a> = [&'a Checked<AnyTerm>; 2];
/// The lemmas that bear on an equation.
type Lemmas<'a> = &'a dyn Fn(Sides<'_>) -> Vec<Rc<Theorem>>;

impl Prover {
    /// A prover with the default budget, seed 0, and no models to find witnesses in.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the budget for each stage: the comparison, each normal form, and the search in each model.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Sets the seed of the search for witnesses.
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// Adds a model to look for witnesses in, after those before it. It must be lawful: `distinct` trusts it.
    ///
    /// A model that [is ordered](Compare::is_ordered) may tell equal terms apart, so it is left out.
    #[must_use]
    pub fn witnesses_in(self, name: &str, model: impl Compare + 'static) -> Self {
        self.witnesses_in_shared(name, Rc::new(model))
    }

    /// [`Prover::witnesses_in`], for a model that has other uses too.
    #[must_use]
    pub fn witnesses_in_shared(mut self, name: &str, model: Rc<impl Compare + 'static>) -> Self {
        if !model.is_ordered() {
            self.models.push((name.to_owned(), model));
        }
        self
    }

    /// Whether `left = right` is derivable. The variables of the two contexts are matched by position.
    pub fn decide<T: Term>(&self, left: &Checked<T>, right: &Checked<T>) -> Result<Verdict, Incomparable> {
        let sides = [&left.to_any(), &right.to_any()];
        comparable(sides).map(|()| self.decide_sides(sides))
    }

    fn decide_sides(&self, sides: Sides<'_>) -> Verdict {
        let inventory = Inventory::of(sides);
        let (mut obstacle, mismatch) = match self.prove(sides, &inventory) {
            Ok(Ok(used)) => return self.equal(sides, &inventory, used),
            Ok(Err(mismatch)) => (Obstacle::Undecidable, mismatch),
            Err(limit) => (Obstacle::Exhausted(limit), None),
        };
        let differ = obstacle == Obstacle::Undecidable;
        let (mut witness, mut agreed) = match self.refute(sides, &inventory, mismatch, false) {
            Ok(outcome) => outcome,
            Err(limit) => return Verdict::unfinished(limit),
        };
        let doubted = witness
            .take_if(|found| !self.claims_hold(sides, &inventory, &found.model, &|_| Vec::new()))
            .is_some();
        if witness.is_none() && inventory.needs_search() {
            match self.search(sides, &inventory) {
                Ok(chain) => return chain.into(),
                Err(unfinished) => obstacle = unfinished.into(),
            }
            if let Some(found) = self.refute_more_widely(sides, &inventory) {
                (witness, agreed) = (Some(found), Vec::new());
            }
        }
        let finished = differ || inventory.recursion && witness.is_some();
        let difference = finished.then(|| self.difference(sides, &inventory)).flatten().map(Box::new);
        if witness.is_some() || differ && inventory.is_decidable() {
            Verdict::Distinct { difference, witness: witness.map(Box::new), agreed }
        } else {
            Verdict::Unknown {
                obstacle: if doubted { Obstacle::UnprovedClaim } else { obstacle },
                difference,
                agreed,
            }
        }
    }

    fn search(&self, sides: Sides<'_>, inventory: &Inventory) -> Result<Chain, Unfinished> {
        // Canonical forms have done most of what there is to do with standard theories alone.
        derive(
            sides,
            STANDARD,
            &self.budget.with_steps(|all| if inventory.all_standard() { all / 8 } else { all }),
        )
    }

    /// The verdict `equal`, if the axioms lead to it, or the comparison does when it is `repeated` in full.
    pub(super) fn derive(&self, sides: Sides<'_>, inventory: &Inventory, repeated: bool) -> Option<Verdict> {
        match repeated.then(|| self.prove(sides, inventory)) {
            Some(Ok(Ok(used))) => Some(self.equal(sides, inventory, used)),
            _ => inventory
                .needs_search()
                .then(|| self.search(sides, inventory).ok())
                .flatten()
                .map(Verdict::from),
        }
    }

    /// Whether each handler in `sides` is proved to respect its theories in `model`. If one may not, the sides
    /// may have no meaning there. A proof in the free model may use `lemmas`.
    pub(super) fn claims_hold(
        &self,
        sides: Sides<'_>,
        inventory: &Inventory,
        model: &str,
        lemmas: Lemmas<'_>,
    ) -> bool {
        let holds = |claim: &Claim| self.claim_holds(claim, (model == FREE).then_some(lemmas), NESTING);
        inventory.theories.is_empty() || Claim::within(sides, &inventory.definitions).iter().all(holds)
    }

    /// Whether each handler in `theorem` and its proof is proved to respect its theories. In the free model that
    /// is shown of total continuations only, which is not enough where something may diverge.
    pub(super) fn handlers_hold(&self, theorem: &Theorem, lemmas: Lemmas<'_>, nesting: usize) -> bool {
        let lemmas = Totality::default().is_total(&theorem.goal).then_some(lemmas);
        let mut claims = theorem.handlers().into_iter().flat_map(|handler| Claim::all(&handler));
        claims.all(|claim| nesting > 0 && self.claim_holds(&claim, lemmas, nesting - 1))
    }

    /// Whether `claim` is derivable, or if there are `lemmas`, is proved in the free model.
    fn claim_holds(&self, claim: &Claim, lemmas: Option<Lemmas<'_>>, nesting: usize) -> bool {
        let sides = claim.sides.each_ref();
        let derivable = || self.derive(sides, &Inventory::of(sides), true).is_some();
        let Some(lemmas) = lemmas else { return derivable() };
        let free = |known, budget: &Budget| {
            let proved = induction::Search::new(known).run(&Goal::between(sides), budget);
            matches!(proved, Ok(Some((theorem, _))) if self.handlers_hold(&theorem, lemmas, nesting))
        };
        free(Vec::new(), &self.quick()) || derivable() || free(lemmas(sides), &self.budget)
    }

    pub(super) fn with_free_model_only(&self) -> Self {
        Self {
            models: self.models.iter().filter(|(name, _)| name == FREE).cloned().collect(),
            ..self.clone()
        }
    }

    /// Checks `handler` against each axiom of the theories of [`Handler::handled`].
    ///
    /// The theories of the handler's own signature may be used in a proof. A violation is looked for in the
    /// prover's first model alone, which should be the free one: a handler that fails only in another is
    /// `unproved`.
    pub fn respects(&self, handler: &Checked<Handler>) -> Vec<Respect> {
        let prover = Self { models: self.models.iter().take(1).cloned().collect(), ..self.clone() };
        Claim::all(handler)
            .iter()
            .map(|claim| claim.answer(prover.decide_sides(claim.sides.each_ref())))
            .collect()
    }

    /// Runs `left` and `right` again on the values of `witness`, in the model of its name. Gives the
    /// new witness if they differ.
    pub fn replay<T: Term>(
        &self,
        witness: &Witness,
        left: &Checked<T>,
        right: &Checked<T>,
    ) -> Option<Witness> {
        let sides = [&left.to_any(), &right.to_any()];
        comparable(sides).ok()?;
        let search = Search {
            sides,
            budget: &self.budget,
            seed: self.seed,
            literals: Rc::new([]),
            guess: None,
            wider: false,
        };
        let mut named = self.models.iter().filter(|(name, _)| *name == witness.model);
        named.find_map(|(name, model)| search.replay(name, &model.test(sides)?, witness))
    }

    /// Compares by the calculus's equations alone, and failing that by canonical forms too.
    pub(super) fn prove(
        &self,
        sides: Sides<'_>,
        inventory: &Inventory,
    ) -> Result<Result<Used, Option<Box<Mismatch>>>, Exhausted> {
        let all = [Axioms::Ignored, STANDARD];
        let all = &all[..if inventory.theories.is_empty() { 1 } else { 2 }];
        // Unfolding recursion on an unknown never ends, so first see whether a little of it will do.
        for axioms in all.iter().filter(|_| inventory.recursion) {
            let within = |most| convert(sides, Mode { folded: Some(most), ..Mode::folded(*axioms) }).ok();
            if let Ok(Some(used)) = self.quick().run(|| (0..=UNFOLDINGS).find_map(within)) {
                return Ok(Ok(used));
            }
        }
        let with = |axioms: Axioms<'_>| {
            self.budget.run(|| convert(sides, Mode { folded: None, ..Mode::folded(axioms) }))
        };
        match with(all[0]) {
            Ok(Err(_)) if all.len() > 1 => with(all[1]),
            plain => plain,
        }
    }

    /// The verdict on two sides that are equal, by the canonical forms that were `used`.
    pub(super) fn equal(&self, sides: Sides<'_>, inventory: &Inventory, used: Used) -> Verdict {
        // Where theories are combined, the axioms themselves say more than canonical forms do.
        if !used.is_empty()
            && inventory.needs_search()
            && let Ok(chain) = derive(sides, Axioms::Ignored, &self.quick())
        {
            return chain.into();
        }
        let proof = Proof { canonical_forms: used.into_iter().collect(), steps: Vec::new(), argument: None };
        match sides.map(|side| self.normal_form(side, inventory)) {
            [Ok(left), Ok(right)] if right.term().size() < left.term().size() => {
                Verdict::Equal { normal_form: right, proof }
            }
            [Ok(normal_form), _] | [_, Ok(normal_form)] => Verdict::Equal { normal_form, proof },
            [Err(limit), _] => Verdict::unfinished(limit),
        }
    }

    /// A normal form, in which recursive calls are left if they would take long to unfold.
    fn normal_form(
        &self,
        term: &Checked<AnyTerm>,
        inventory: &Inventory,
    ) -> Result<Checked<AnyTerm>, Exhausted> {
        let unfolded = inventory
            .recursion
            .then(|| self.quick().run(|| normal_form(term, Given::default(), Form::Unfolded)).ok())
            .flatten();
        unfolded
            .map_or_else(|| self.budget.run(|| normal_form(term, Given::default(), Form::Folded)), Ok)
            .map(|normal| term.preserved(normal))
    }

    fn difference(&self, [left, right]: Sides<'_>, inventory: &Inventory) -> Option<Difference> {
        let normal_forms =
            [self.normal_form(left, inventory).ok()?, self.normal_form(right, inventory).ok()?];
        self.budget.run(|| Difference::between(normal_forms, STANDARD)).ok()
    }

    /// A witness in the theories' further models. Finding those is slow, so this is the last thing to try.
    pub(super) fn refute_more_widely(&self, sides: Sides<'_>, inventory: &Inventory) -> Option<Witness> {
        inventory.theories.iter().find(|theories| !countermodels(theories).is_empty())?;
        let first = Self { models: self.models.iter().take(1).cloned().collect(), ..self.clone() };
        first
            .refute(sides, inventory, None, true)
            .ok()?
            .0
            .filter(|found| self.claims_hold(sides, inventory, &found.model, &|_| Vec::new()))
    }

    /// The first witness that a model gives, and the models that agreed before it.
    pub(super) fn refute(
        &self,
        sides: Sides<'_>,
        inventory: &Inventory,
        mismatch: Option<Box<Mismatch>>,
        wider: bool,
    ) -> Result<(Option<Witness>, Vec<Agreement>), Exhausted> {
        let (mut literals, budget) = (inventory.literals(), self.budget.with_steps(|all| all / 8));
        let guess = mismatch.map(|mismatch| Guess::new(*mismatch, &literals, &budget));
        for constant in guess.iter().flat_map(Guess::constants) {
            literals.extend((!literals.contains(constant)).then(|| constant.clone()));
        }
        let search = Search {
            sides,
            budget: &self.budget,
            seed: self.seed,
            literals: literals.into(),
            guess: guess.as_ref(),
            wider,
        };
        let tests: Vec<_> =
            self.models.iter().filter_map(|(name, model)| Some((name, model.test(sides)?))).collect();
        let mut agreed: Vec<Agreement> = Vec::new();
        for (tried, (name, test)) in tests.iter().enumerate() {
            let is_last = tried + 1 == tests.len() || is_first_order(sides[0]);
            match search.run(name, test, is_last && inventory.arithmetic)? {
                Err(agreement) if agreement.tests > 0 && is_first_order(sides[0]) => {
                    return Ok((None, vec![agreement]));
                }
                Err(agreement) => agreed.push(agreement),
                Ok(witness) => {
                    // An earlier model may have agreed only because it never met these values.
                    let earlier =
                        tests[..tried].iter().find_map(|(name, test)| search.replay(name, test, &witness));
                    let witness = earlier.unwrap_or(witness);
                    agreed.truncate(
                        agreed.iter().take_while(|agreement| agreement.model != witness.model).count(),
                    );
                    return Ok((Some(witness), agreed));
                }
            }
        }
        Ok((None, agreed))
    }

    pub(super) fn quick(&self) -> Budget {
        self.budget.with_steps(|all| all.min(QUICK))
    }
}

/// Whether only data reaches the term from outside. Then no model's own effects do, and one model is enough.
fn is_first_order(term: &Checked<AnyTerm>) -> bool {
    let operations = term.signature().operations().iter().flat_map(|op| [op.argument(), op.result()]);
    matches!(term.term(), AnyTerm::Computation(_))
        && term
            .context()
            .iter()
            .map(Variable::ty)
            .chain(operations)
            .chain([term.term().ty()])
            .all(Type::is_ground)
}

pub(super) fn comparable([left, right]: Sides<'_>) -> Result<(), Incomparable> {
    let sorts = match (left.term(), right.term()) {
        (AnyTerm::Value(_), AnyTerm::Value(_)) => true,
        (AnyTerm::Computation(_), AnyTerm::Computation(_)) => left.signature() == right.signature(),
        (AnyTerm::Handler(g), AnyTerm::Handler(h)) => {
            left.signature() == right.signature() && g.handled() == h.handled()
        }
        _ => false,
    };
    let contexts = left.context().iter().map(Variable::ty).eq(right.context().iter().map(Variable::ty));
    if sorts && contexts && left.term().ty() == right.term().ty() { Ok(()) } else { Err(Incomparable) }
}
