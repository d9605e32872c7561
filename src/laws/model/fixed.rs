//! A law at fixed instances: abstract objects, where it may be proved, and some concrete ones.

use super::Statement;
use super::instance::{Instance, SIGNATURES, Types};
use crate::budget::Budget;
use crate::calculus::{Signature, Type};
use crate::compare::{Choices, Compare, Comparison};
use crate::laws::{Counterexample, Fault};
use effcat_monad::internal::catch;

/// The weakest of the model's answers.
pub(super) enum Survey {
    Proved,
    /// Some instance was only tested, or the model does not have it.
    Incomplete,
    Undecided(String),
    Failed(Counterexample),
}

/// Compares the sides of `law` at each fixed instance, within `budget` for each.
pub(super) fn survey<M: Compare>(
    model: &M,
    law: &Statement<M>,
    theory: Option<&Types>,
    budget: &Budget,
) -> Survey {
    let mut weakest = Survey::Proved;
    let generic = generic(law.signatures, theory).into_iter().map(|types| (types, true));
    for (types, needed) in generic.chain(concrete(theory).into_iter().map(|types| (types, false))) {
        match at(model, law, &types, budget) {
            Survey::Proved => {}
            Survey::Incomplete if !needed => {}
            failed @ Survey::Failed(_) => return failed,
            _ if matches!(weakest, Survey::Undecided(_)) => {}
            weaker => weakest = weaker,
        }
    }
    weakest
}

/// What a proof at each generic instance covers.
pub(super) fn scope(signatures: usize, theory: Option<&Types>) -> String {
    let kinds: Vec<String> =
        (0..SIGNATURES).map(|kind| Types::generic([kind, 0]).signatures[0].to_string()).collect();
    match (theory, signatures) {
        (Some(types), _) => format!("for S = {}", types.signatures[0]),
        (None, 0) => "for all objects".to_owned(),
        (None, 1) => format!("for S in {}", kinds.join(", ")),
        (None, _) => format!("for S and S′ in {}", kinds.join(", ")),
    }
}

/// Abstract objects, with each kind of each signature that the law depends on.
fn generic(signatures: usize, theory: Option<&Types>) -> Vec<Types> {
    if let Some(types) = theory {
        return vec![types.clone()];
    }
    let kinds = |which: usize| if signatures > which { 0..SIGNATURES } else { 1..2 };
    kinds(0).flat_map(|inner| kinds(1).map(move |outer| Types::generic([inner, outer]))).collect()
}

/// One type of each former, as all four objects at once, so that there are morphisms between them.
fn concrete(theory: Option<&Types>) -> Vec<Types> {
    let (unit, bool) = (Type::unit(), Type::bool());
    let pair = Type::product([Type::int(), Type::string()]);
    let function = Type::function(unit.clone(), bool.clone(), Signature::empty());
    let at = |ty: Type| match theory {
        Some(types) => Types { objects: Types::uniform(&ty).objects, ..types.clone() },
        None => Types::uniform(&ty),
    };
    [Type::int(), Type::string(), unit, Type::empty(), bool, pair, function].map(at).into()
}

fn at<M: Compare>(model: &M, law: &Statement<M>, types: &Types, budget: &Budget) -> Survey {
    let (mut instance, mut input) = (None, Choices::new(0, 1));
    let outcome = catch(|| {
        budget.run(|| {
            let made = Instance::new(model, types.clone(), &Choices::new(0, 1)).ok()?;
            compare(law, instance.insert(made), &mut input)
        })
    });
    let fault = match outcome {
        Ok(Ok(Some(Comparison::Proved))) => return Survey::Proved,
        Ok(Ok(None | Some(Comparison::Tested))) => return Survey::Incomplete,
        Ok(Ok(Some(Comparison::Unknown(reason)))) => return Survey::Undecided(reason),
        Ok(Err(limit)) => return Survey::Undecided(limit.to_string()),
        Ok(Ok(Some(Comparison::Different(left, right)))) => Fault::Differ(left, right),
        Err(message) => Fault::Panic(message),
    };
    let mut inputs = super::outline::inputs(law, types, instance.as_ref());
    inputs.extend(input.is_described().then(|| ("input".to_owned(), input.to_string())));
    Survey::Failed(effcat_monad::internal::counterexample(inputs, fault))
}

/// The weakest comparison of the law's diagrams. `input` is left as the choices of the last one compared.
fn compare<M: Compare>(law: &Statement<M>, i: &Instance<'_, M>, input: &mut Choices) -> Option<Comparison> {
    let mut weakest = Comparison::Proved;
    for (position, diagram) in (law.diagrams)(i)?.into_iter().enumerate() {
        i.diagram.set(Some(position));
        *input = Choices::new(0, 1);
        match diagram.compare(i.c, law.relation, input)? {
            different @ Comparison::Different(..) => return Some(different),
            Comparison::Proved => {}
            _ if matches!(weakest, Comparison::Unknown(_)) => {}
            weaker => weakest = weaker,
        }
    }
    Some(weakest)
}
