//! Proving a law at generic instances, or else testing it at random ones.

use super::instance::{Instance, SIGNATURES, Types};
use super::{Diagram, Statement};
use crate::budget::Budget;
use crate::calculus::Type;
use crate::compare::{Choices, Compare, Comparison};
use crate::denote_type;
use crate::laws::panics::catch;
use crate::laws::{Counterexample, Fault, Outcome};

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
    let fixed = law.theory.as_ref().map(Types::of_theory);
    // A model that panics here does so in the tests too, which report it with its inputs.
    catch(|| prove(model, law, fixed.as_ref()))
        .ok()
        .flatten()
        .unwrap_or_else(|| test(model, law, fixed.as_ref(), seed, cases))
}

/// The outcome at each generic instance, unless the model has none or turns out to test.
fn prove<M: Compare>(model: &M, law: &Statement<M>, fixed: Option<&Types>) -> Option<Outcome> {
    let kinds = |which: usize| if law.signatures > which { 0..SIGNATURES } else { 1..2 };
    for kinds in kinds(0).flat_map(|inner| kinds(1).map(move |outer| [inner, outer])) {
        let instance = Instance::new(
            model,
            fixed.cloned().unwrap_or_else(|| Types::generic(kinds)),
            &Choices::new(0, 1),
        )
        .ok()?;
        for diagram in (law.diagrams)(&instance)? {
            let domain =
                diagram.domain.iter().map(|(_, factor)| factor.clone()).reduce(|x, y| model.pair(&x, &y))?;
            let [f, g] = diagram.composites(model, None)?;
            let compare = || model.compare([&domain, &diagram.codomain], &f, &g, &Choices::new(0, 1));
            match Budget::default()
                .run(compare)
                .unwrap_or_else(|limit| Comparison::Unknown(limit.to_string()))
            {
                Comparison::Proved => {}
                Comparison::Tested | Comparison::Different(..) => return None,
                // With one morphism that it can compare, it is a model that proves, and this instance is its last word.
                Comparison::Unknown(reason) => return proves(model).then_some(Outcome::Unknown(reason)),
            }
        }
    }
    let all = (0..SIGNATURES)
        .map(|kind| Types::generic([kind, 0]).signatures[0].to_string())
        .collect::<Vec<_>>()
        .join(", ");
    Some(Outcome::Proved(match law.signatures {
        _ if let Some(types) = fixed => format!("for S = {}", types.signatures[0]),
        0 => "for all objects".to_owned(),
        1 => format!("for S in {all}"),
        _ => format!("for S and S′ in {all}"),
    }))
}

/// Whether the model proves that `id : 1 → 1` is itself.
fn proves<M: Compare>(model: &M) -> bool {
    let (one, id) = (model.terminal(), model.identity(&model.terminal()));
    model.compare([&one, &one], &id, &id, &Choices::new(0, 1)) == Comparison::Proved
}

/// What became of one case.
enum Trial {
    Agreed,
    /// The law has no diagram at these signatures, or its domain has no element.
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
    Outcome::Tested(agreed)
}

fn trial<M: Compare>(model: &M, law: &Statement<M>, types: Types, case: &Choices) -> Trial {
    let signatures = ["S", "S′"].into_iter().zip(types.signatures.clone()).take(law.signatures);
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
    let signatures = signatures.map(|(name, signature)| {
        let typed = signature
            .operations()
            .iter()
            .map(|op| format!("{} : {} ⇾ {}", op.name(), op.argument(), op.result()));
        (name.to_owned(), format!("{{{}}}", typed.collect::<Vec<_>>().join(", ")))
    });
    let variables = instance.map(|instance| instance.variables.into_inner()).unwrap_or_default();
    let variables = variables
        .into_iter()
        .filter(|(_, value)| value.is_described())
        .map(|(name, value)| (name, value.to_string()));
    let unused = |(name, value): &(String, String)| name == "u" || value == crate::set::NEVER_CALLED;
    Trial::Failed(Counterexample {
        inputs: signatures.chain(variables.filter(|variable| !unused(variable))).collect(),
        fault,
    })
}

/// Compares the sides of one of the law's diagrams, at one element of its domain.
fn compare<M: Compare>(law: &Statement<M>, i: &Instance<'_, M>, case: &Choices) -> Option<Comparison> {
    let Some(diagrams) = (law.diagrams)(i) else {
        return Some(Comparison::Unknown("the model has no morphism to offer for a variable".to_owned()));
    };
    let diagram = diagrams.get(case.child(DIAGRAM).below(diagrams.len()))?;
    let one = &i.c.terminal();
    let elements =
        diagram.domain.iter().map(|(name, factor)| i.any(name, one, factor)).collect::<Option<Vec<_>>>()?;
    let [f, g] = diagram.composites(i.c, elements.into_iter().reduce(|x, y| i.c.tuple(one, vec![x, y])))?;
    Some(i.c.compare([one, &diagram.codomain], &f, &g, &case.child(COMPARISON)))
}

impl<M: Compare> Diagram<M> {
    /// The two sides, each after `start` if there is one.
    fn composites(&self, model: &M, start: Option<M::Morphism>) -> Option<[M::Morphism; 2]> {
        let [f, g] = self.paths.each_ref().map(|path| {
            let side = path.iter().cloned().reduce(|f, g| model.compose(g, f))?;
            Some(start.iter().fold(side, |side, start| model.compose(side, start.clone())))
        });
        Some([f?, g?])
    }
}
