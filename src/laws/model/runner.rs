//! Proving a law at generic instances, or else testing it at random ones.

use super::fixed::{Survey, scope, survey};
use super::instance::{Instance, Types};
use super::order::Relation;
use super::outline::inputs;
use super::{Diagram, Statement};
use crate::budget::Budget;
use crate::calculus::Type;
use crate::compare::{Choices, Compare, Comparison};
use crate::denote_type;
use crate::laws::{Counterexample, Fault, Outcome};
use effcat_monad::internal::{catch, counterexample};

/// The steps for one case.
const STEPS: u64 = 200_000;
/// The size of the last cases.
const LARGEST: usize = 5;

/// The children of a case.
const TYPES: u64 = 0;
const VARIABLES: u64 = 1;
const DIAGRAM: u64 = 2;
const COMPARISON: u64 = 3;

pub(super) fn run<M: Compare>(model: &M, law: &Statement<M>, seed: u64, cases: usize) -> Outcome {
    let theory = law.theory.as_ref().map(Types::of_theory);
    let (theory, generic) = (theory.as_ref(), model.has_generic_base_types());
    let budget = if generic { Budget::default() } else { Budget::steps(STEPS) };
    match survey(model, law, theory, &budget) {
        Survey::Proved if generic && law.provable => Outcome::Proved(scope(law.signatures, theory)),
        Survey::Undecided(reason) if generic => Outcome::Unknown(reason),
        // A test's counterexample is shrunk, so it is the better one to show.
        Survey::Failed(found) => match test(model, law, theory, seed, cases) {
            shrunk @ Outcome::Failed(_) => shrunk,
            _ => Outcome::Failed(found),
        },
        _ => test(model, law, theory, seed, cases),
    }
}

/// What became of one case.
enum Trial {
    Agreed,
    /// The law has no diagram at these signatures, or the model has no value for one of its variables.
    Vacuous,
    Undecided(String),
    TooLarge,
    Failed(Counterexample),
}

fn test<M: Compare>(
    model: &M,
    law: &Statement<M>,
    fixed: Option<&Types>,
    seed: u64,
    cases: usize,
) -> Outcome {
    // A model with no base types still has sums.
    let accepted = [Type::int(), Type::named("a")]
        .into_iter()
        .find(|ty| matches!(catch(|| denote_type(model, ty)), Ok(Ok(_))));
    let base = accepted.unwrap_or_else(|| Type::sum(vec![Type::unit(); 3]));
    let types = |case: &Choices| match (fixed, Types::random(&base, &case.child(TYPES))) {
        (Some(fixed), random) => Types { objects: random.objects, ..fixed.clone() },
        (None, random) => random,
    };
    let (mut agreed, mut too_large) = (0, 0);
    for number in 0..cases.saturating_mul(4).max(100) {
        if agreed == cases {
            break;
        }
        let case = Choices::new(
            seed.wrapping_mul(1 << 32).wrapping_add(number as u64),
            1 + agreed * LARGEST / cases,
        );
        match trial(model, law, types(&case), &case) {
            Trial::Agreed => agreed += 1,
            Trial::Vacuous => {}
            Trial::Undecided(reason) => return Outcome::Unknown(reason),
            // A few cases may run out of steps. More than that leaves too much of the law untried.
            Trial::TooLarge if too_large < 3 + cases / 10 => too_large += 1,
            Trial::TooLarge => return Outcome::Unknown(format!("Too many cases took over {STEPS} steps.")),
            Trial::Failed(first) => {
                // A difference says more than a panic, so it is never shrunk into one.
                let differs = |failure: &Counterexample| matches!(failure.fault, Fault::Differ(..));
                let wanted = differs(&first);
                let fails = |smaller: &Choices| match trial(model, law, types(smaller), smaller) {
                    Trial::Failed(failure) if differs(&failure) || !wanted => Some(failure),
                    _ => None,
                };
                return Outcome::Failed(case.shrink(first, fails).1);
            }
        }
    }
    if agreed == 0 && cases > 0 {
        return Outcome::Unknown("The model offered no instance of the law.".to_owned());
    }
    Outcome::Tested(agreed)
}

fn trial<M: Compare>(model: &M, law: &Statement<M>, types: Types, case: &Choices) -> Trial {
    let mut instance = None;
    let outcome = catch(|| {
        Budget::steps(STEPS).run(|| match Instance::new(model, types.clone(), &case.child(VARIABLES)) {
            Ok(made) => compare(law, instance.insert(made), case),
            Err(unsupported) => Some(Comparison::Unknown(unsupported.to_string())),
        })
    });
    let fault = match outcome {
        Ok(Ok(None)) => return Trial::Vacuous,
        Ok(Ok(Some(Comparison::Proved | Comparison::Tested))) => return Trial::Agreed,
        Ok(Ok(Some(Comparison::Unknown(reason)))) => return Trial::Undecided(reason),
        Ok(Err(_)) => return Trial::TooLarge,
        Ok(Ok(Some(Comparison::Different(left, right)))) => Fault::Differ(left, right),
        Err(message) => Fault::Panic(message),
    };
    Trial::Failed(counterexample(inputs(law, &types, instance.as_ref()), fault))
}

/// Compares the sides of one of the law's diagrams, at one element of its domain if there is one.
fn compare<M: Compare>(law: &Statement<M>, i: &Instance<'_, M>, case: &Choices) -> Option<Comparison> {
    let diagrams = (law.diagrams)(i)?;
    let position = case.child(DIAGRAM).below(diagrams.len());
    i.diagram.set(Some(position));
    let diagram = diagrams.get(position)?;
    let (one, choices) = (&i.c.terminal(), &case.child(COMPARISON));
    let elements = diagram.domain.iter().map(|(name, factor)| i.any(name, one, factor));
    let Some(elements) = elements.collect::<Option<Vec<_>>>() else {
        // Morphisms from an object with no elements may still differ.
        return diagram
            .compare(i.c, law.relation, choices)
            .filter(|whole| !matches!(whole, Comparison::Unknown(_)));
    };
    let sides = diagram.composites(i.c, elements.into_iter().reduce(|x, y| i.c.tuple(one, vec![x, y])))?;
    Some(law.relation.compare(i.c, [one, &diagram.codomain], &sides, choices))
}

impl<M: Compare> Diagram<M> {
    /// Compares the two sides on the whole domain.
    pub(super) fn compare(&self, model: &M, relation: Relation, choices: &Choices) -> Option<Comparison> {
        let domain =
            self.domain.iter().map(|(_, factor)| factor.clone()).reduce(|x, y| model.pair(&x, &y))?;
        Some(relation.compare(model, [&domain, &self.codomain], &self.composites(model, None)?, choices))
    }

    /// The two sides, each after `start` if there is one.
    fn composites(&self, model: &M, start: Option<M::Morphism>) -> Option<[M::Morphism; 2]> {
        let [f, g] = self.paths.each_ref().map(|path| {
            let side = path.iter().cloned().reduce(|f, g| model.compose(g, f))?;
            Some(start.iter().fold(side, |side, start| model.compose(side, start.clone())))
        });
        Some([f?, g?])
    }
}
