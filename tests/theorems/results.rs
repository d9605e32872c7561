//! A closed program has one result, however it is run.

use effcat::budget::Budget;
use effcat::calculus::{Checked, Computation};
use effcat::equality::normalize;
use effcat::generate::Recursion;
use effcat::run::{Tree, run, run_by_reduction};
use effcat::set::Set;
use effcat_models::{Cps, Free, Machine, TermModel, Ticking};

use crate::common::{Outcome, for_all, generator, same};

fn in_every_model(program: &Checked<Computation>) -> [Tree; 7] {
    let budget = Budget::default();
    [
        run(&Set::new(Free), program, &budget),
        run(&Machine, program, &budget),
        run(&Cps, program, &budget),
        run(&TermModel, program, &budget),
        run(&Set::new(Ticking::Double), program, &budget),
        run(&Set::new(Ticking::Drop), program, &budget),
        run(&Set::new(Ticking::Echo), program, &budget),
    ]
    .map(Result::unwrap)
}

fn gives(program: &Checked<Computation>, expected: &Tree) -> Outcome {
    in_every_model(program).iter().try_for_each(|tree| same(tree, expected))
}

/// Half of these have recursion, and a third have `data` too.
fn program(seed: u64) -> Checked<Computation> {
    match seed / 2 % 6 {
        0 | 1 => generator(seed).size(8).data(true).recursion(Recursion::Terminating).program(),
        2 => generator(seed).size(8).recursion(Recursion::Terminating).program(),
        _ => generator(seed).program(),
    }
}

#[test]
fn every_model_agrees_with_reduction() {
    for_all(400, program, |m| gives(m, &run_by_reduction(m, &Budget::default()).unwrap()));
}

#[test]
fn a_step_keeps_the_result_in_every_model() {
    for_all(60, program, |m| {
        let [before, ..] = in_every_model(m);
        m.reductions().take(25).try_for_each(|step| gives(step.result(), &before))
    });
}

/// Recursion on an operation's answer has no normal form, so these programs are not recursive.
#[test]
fn normalising_keeps_the_result() {
    for_all(
        200,
        |seed| generator(seed).data(seed.is_multiple_of(3)).program(),
        |m| {
            gives(
                &normalize(m, &Budget::default()).unwrap(),
                &run_by_reduction(m, &Budget::default()).unwrap(),
            )
        },
    );
}
