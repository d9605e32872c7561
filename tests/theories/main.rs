//! Effect theories: proofs from axioms, handlers that respect them, and their models.

#![cfg(feature = "parser")]

mod countermodels;
mod denotations;
#[path = "../common/equations.rs"]
mod equations;
mod interpretations;
mod properties;
mod recognition;
mod terms;

use effcat::budget::Budget;
use effcat::calculus::{Checked, Computation};
use effcat::equality::{Prover, Verdict};
use effcat::surface::{ItemKind, Program, parse};

const PRELUDE: &str = include_str!("prelude.leff");

fn prover() -> Prover {
    effcat_models::prover().budget(Budget::steps(300_000))
}

fn prelude() -> Program {
    parse(PRELUDE).unwrap()
}

fn sides(program: &Program, equation: &str) -> [Checked<Computation>; 2] {
    let program = program
        .load(&format!("equation e{equation}"))
        .unwrap_or_else(|errors| panic!("{}", errors.render("e", false)));
    let Some(ItemKind::Equation { left, right, .. }) = program.get("e").map(|item| item.kind()) else {
        unreachable!()
    };
    [left.clone(), right.clone()]
}

fn decide(program: &Program, equation: &str) -> Verdict {
    let [left, right] = sides(program, equation);
    prover().decide(&left, &right).unwrap()
}
