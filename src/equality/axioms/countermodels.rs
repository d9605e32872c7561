//! The wider search for models, which is made only for an equation that nothing else has settled.

use std::rc::Rc;

use quickcheck::Gen;

use super::algebras::algebras;
use super::analyse;
use super::models::{Part, essential, holds_in, parts};
use crate::budget::{Budget, apart};
use crate::calculus::{Axiom, Theory};
use crate::theories::{Countermodel, Role, Roles};

/// The steps for one part's monads, and for the whole search.
const PART: u64 = 600_000;
const STEPS: u64 = 8_000_000;
/// The most monads that are kept, and the tries at putting those of the parts together.
const MONADS: usize = 16;
const TRIES: usize = 48;

/// Models of `theories` other than those of their analysis. The work is bounded, done once, and not counted
/// against any running budget.
pub fn countermodels(theories: &[Theory]) -> Rc<[Countermodel]> {
    let analysis = analyse(theories);
    let search = || {
        let mut found = Vec::new();
        if !analysis.decides() {
            let _ = Budget::steps(STEPS).run(|| {
                let axioms = essential(theories);
                found.extend(monads(&axioms, &analysis.models).into_iter().map(Countermodel::Monad));
                found.extend(algebras(&axioms).into_iter().map(Countermodel::Algebra));
            });
        }
        found.into()
    };
    analysis.countermodels.get_or_init(|| apart(search)).clone()
}

/// Monads that satisfy `axioms` and are not `known`, each made of one monad for each part.
fn monads(axioms: &[&Axiom], known: &[Roles]) -> Vec<Roles> {
    let parts: Vec<Vec<Roles>> = parts(axioms).iter().map(monads_of).collect();
    let (mut random, mut tried, mut found) = (Gen::from_size_and_seed(1, 0), known.to_vec(), Vec::new());
    for n in 0..TRIES {
        let mut together = Roles::default();
        for models in &parts {
            let Some(model) = models.get(n).or_else(|| random.choose(models)) else { return found };
            together = together.beside(model);
        }
        for roles in [Some(together.clone()), together.with_one_cell()].into_iter().flatten() {
            if !tried.contains(&roles) && axioms.iter().all(|axiom| holds_in(axiom, &roles)) {
                found.push(roles.clone());
            }
            tried.push(roles);
        }
        if found.len() >= MONADS {
            break;
        }
    }
    found
}

fn monads_of(part: &Part) -> Vec<Roles> {
    let mut models = part.models(Role::all_options, &Budget::steps(PART));
    // One that skips the first cell is a copy of one that does not.
    models.retain(|roles| roles.cells().is_some_and(|cells| cells.is_empty() || cells.contains_key(&0)));
    models
}
