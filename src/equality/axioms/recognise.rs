//! Recognising standard theories by their axioms.
//!
//! If one model of a part is the free model of a standard theory, and the standard axioms can be derived from
//! the part's own, the two theories are the same. Names, order and orientation play no part in this.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::collapse::collapses;
use super::derive;
use super::models::{essential, holds_in, parts};
use crate::budget::{Budget, apart};
use crate::calculus::{Axiom, Operation, Signature, Theory};
use crate::equality::convert::Axioms;
use crate::theories::{Analysis, Collection, Role, Roles, choice, reader, state};

/// The steps for one part's models, and for deriving one standard theory from it.
const STEPS: u64 = 400_000;
/// The most models that are kept.
const MODELS: usize = 6;
/// The most analyses that are remembered.
const REMEMBERED: usize = 32;

thread_local! {
    static KNOWN: RefCell<Vec<(Vec<Theory>, Rc<Analysis>)>> = const { RefCell::new(Vec::new()) };
}

/// What can be found out about `theories`. The work is bounded, done once, and not counted against any
/// running budget.
pub fn analyse(theories: &[Theory]) -> Rc<Analysis> {
    if let Some(known) =
        KNOWN.with_borrow(|known| Some(known.iter().find(|(key, _)| key == theories)?.1.clone()))
    {
        return known;
    }
    let analysis = Rc::new(apart(|| Budget::steps(8 * STEPS).run(|| work_out(theories))).unwrap_or_default());
    KNOWN.with_borrow_mut(|known| {
        known.truncate(REMEMBERED - 1);
        known.insert(0, (theories.to_vec(), analysis.clone()));
    });
    analysis
}

fn work_out(theories: &[Theory]) -> Analysis {
    let operations = theories.iter().flat_map(|theory| theory.signature().operations()).cloned();
    let signature = Signature::new(operations).with_theories(theories.iter().cloned());
    let axioms = essential(theories);
    let (mut standard, mut models_of_parts) = (Vec::new(), Vec::new());
    for part in parts(&axioms) {
        let mut models = part.models(Role::options, &Budget::steps(STEPS));
        models.truncate(MODELS);
        if let Some((name, free)) =
            models.iter().find_map(|roles| Some((recognise(roles, &signature)?, roles.clone())))
        {
            models = vec![free.clone()];
            standard.push((name, free));
        }
        models_of_parts.push(models);
    }
    let mut models = combinations(&models_of_parts);
    models.retain(|roles| axioms.iter().all(|axiom| holds_in(axiom, roles)));
    let collapsed = models.is_empty() && Budget::steps(STEPS).run(|| collapses(&signature)) == Ok(true);
    let all_standard = standard.len() == models_of_parts.len();
    Analysis { standard, all_standard, collapsed, models, countermodels: OnceCell::new() }
}

/// Some ways to put a model of each part into one monad. They need not satisfy the axioms there.
fn combinations(parts: &[Vec<Roles>]) -> Vec<Roles> {
    let nth = |n: usize| {
        parts.iter().try_fold(Roles::default(), |all, models| Some(all.beside(models.iter().cycle().nth(n)?)))
    };
    // Separate cells commute, which no axiom may have said. Cells that are one and the same do not.
    let merged = nth(0).and_then(|first| first.with_one_cell());
    let mut all = Vec::new();
    for roles in (0..MODELS).filter_map(nth).chain(merged) {
        if !all.contains(&roles) {
            all.push(roles);
        }
    }
    all
}

/// Whether the search derives `axiom` from the theories of `signature`.
fn derivable(axiom: &Axiom, signature: &Signature) -> bool {
    let sides = [axiom.left(), axiom.right()].map(|side| side.any().check(side.context(), signature));
    matches!(&sides, [Ok(left), Ok(right)] if derive([left, right], Axioms::Ignored, &Budget::default()).is_ok())
}

/// The name of the standard theory whose free model `roles` is, if its axioms can be derived at `signature`.
fn recognise(roles: &Roles, signature: &Signature) -> Option<&'static str> {
    let mut all: Vec<&(Operation, Role)> = roles.iter().collect();
    all.sort_by_key(|(_, role)| matches!(role, Role::Fail | Role::Put(_)));
    let collect = |kind: Collection, choose: &Operation, fail: Option<&str>| {
        let names = match kind {
            Collection::List => ["semigroup", "monoid"],
            Collection::Bag => ["commutative semigroup", "commutative monoid"],
            Collection::Set => ["semilattice", "semilattice with a unit"],
        };
        let theory = choice("", choose.name(), fail, kind >= Collection::Bag, kind == Collection::Set);
        (names[usize::from(fail.is_some())], theory)
    };
    let (name, theory) = match all.as_slice() {
        [(choose, Role::Choose(kind))] => collect(*kind, choose, None),
        [(choose, Role::Choose(kind)), (fail, Role::Fail)] => collect(*kind, choose, Some(fail.name())),
        [(ask, Role::Get(_))] => ("reader", reader(ask.name(), ask.result()).ok()?),
        [(get, Role::Get(a)), (put, Role::Put(b))] if a == b => {
            ("state", state(get.name(), put.name(), get.result()).ok()?)
        }
        _ => return None,
    };
    let derived = || theory.axioms().iter().all(|axiom| derivable(axiom, signature));
    (Budget::steps(STEPS).run(derived) == Ok(true)).then_some(name)
}
