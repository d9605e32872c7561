//! The prover for the free model proves nothing false. It has no models here, so no witness can hide a fault.
//!
//! For a longer run, set `EFFCAT_CASES` to the number of equations, `EFFCAT_STEPS` to the prover's budget, and
//! `EFFCAT_EQUATIONS` to folders, separated as in `PATH`, whose `.leff` files have more equations to mutate.

#![cfg(feature = "parser")]

mod generated;
mod mutants;
mod mutate;
mod oracle;
#[path = "../equality/site.rs"]
#[expect(dead_code, reason = "these tests only list sites and replace them")]
mod site;
mod traps;

use effcat::budget::Budget;
use effcat::calculus::{Checked, Computation};
use effcat::equality::Prover;
use effcat::surface::{ItemKind, parse};

type Equation = [Checked<Computation>; 2];

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect("the setting is a number"))
}

/// A prover with no models, and by default with these `steps` for each stage.
fn prover(steps: u64) -> Prover {
    Prover::new().budget(Budget::steps(setting("EFFCAT_STEPS", steps)))
}

fn proves(prover: &Prover, [left, right]: &Equation) -> bool {
    prover.in_free_model().decide(left, right).unwrap().is_equal()
}

fn derives(prover: &Prover, [left, right]: &Equation) -> bool {
    prover.decide(left, right).unwrap().is_equal()
}

/// The equations of `source`, with their names.
fn equations(source: &str) -> Vec<(String, Equation)> {
    let mut all = Vec::new();
    for item in parse(source).unwrap_or_else(|errors| panic!("{errors}")).items() {
        if let ItemKind::Equation { left, right, .. } = item.kind() {
            all.push((item.name().to_owned(), [left.clone(), right.clone()]));
        }
    }
    all
}

/// `equation`, with the definitions that it uses.
fn show(equation: &Equation) -> String {
    let mut text = format!("{:?}\n~ {}", equation[0], equation[1]);
    let mut pending: Vec<_> =
        equation.iter().flat_map(|side| mutate::definitions(side.to_any().term())).collect();
    while let Some(definition) = pending.pop() {
        text += &format!("\n{} = {}", definition.name(), definition.value());
        pending.extend(mutate::definitions(&definition.value().clone().into()));
    }
    text
}
