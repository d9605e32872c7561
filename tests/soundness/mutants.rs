//! True equations are mutated until a test refutes them, and then the prover must prove none.

use std::collections::HashSet;
use std::hash::{BuildHasher, RandomState};
use std::{env, fs};

use effcat::budget::Budget;
use effcat::compare::Choices;
use effcat::equality::Prover;

use crate::mutate::mutate;
use crate::oracle::{Finding, test};
use crate::{Equation, derives, equations, prover, proves, setting, show};

const STEPS: u64 = 8_000;
/// Unfolding both sides is the last thing that the search tries, so it needs more.
const STEPS_FOR_LOOPS: u64 = 60_000;
const TESTS: u64 = 12;
/// The changes after which a mutant is given up.
const CHANGES: u64 = 8;

/// The equations of the fixture, and those of the further folders that pass their tests.
fn originals() -> Vec<(String, Equation)> {
    let mut all = equations(include_str!("true.leff"));
    for folder in env::var_os("EFFCAT_EQUATIONS").iter().flat_map(env::split_paths) {
        let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        for path in paths.iter().filter(|path| path.extension().is_some_and(|ending| ending == "leff")) {
            let more = equations(&fs::read_to_string(path).unwrap());
            all.extend(more.into_iter().filter(|(_, equation)| test(equation, 200) == Finding::Agree));
        }
    }
    all
}

/// A mutant of `equation` that is false and `is_new`, with how it was refuted.
fn refuted(
    equation: &Equation,
    seed: u64,
    mut is_new: impl FnMut(&Equation) -> bool,
) -> Option<(Equation, Finding)> {
    let mut mutant = equation.clone();
    for change in 0..CHANGES {
        let choices = Choices::new(seed, 1).child(change);
        let side = choices.child(0).below(2);
        let Some(changed) = mutate(&mutant[side], &choices.child(1)) else { continue };
        mutant[side] = changed;
        if is_new(&mutant)
            && let finding = test(&mutant, TESTS)
            && finding.refutes()
        {
            return Some((mutant, finding));
        }
    }
    None
}

/// Otherwise it would say little that their mutants are not proved.
#[test]
fn the_originals_are_mostly_proved_within_the_budget() {
    let (all, prover) = (originals(), prover(STEPS));
    let (proved, missed): (Vec<_>, Vec<_>) = all.iter().partition(|(_, equation)| proves(&prover, equation));
    let derived = proved.iter().filter(|(_, equation)| derives(&prover, equation)).count();
    let missed: Vec<_> = missed.iter().map(|(name, _)| name).collect();
    println!(
        "{} of {} are proved, and {derived} of those are derivable. Missed: {missed:?}",
        proved.len(),
        all.len()
    );
    for (name, equation) in &all {
        assert!(!test(equation, TESTS).refutes(), "{name} is false");
    }
    assert!(proved.len() > missed.len() && proved.len() > 2 * derived);
}

#[test]
fn no_refuted_mutant_is_proved() {
    let diverging = proves_no_mutant(&prover(STEPS), &originals(), setting("EFFCAT_CASES", 44));
    assert!(diverging > 0, "no mutant is false by divergence alone");
}

#[test]
fn no_refuted_mutant_of_a_loop_is_proved() {
    let (all, prover) =
        (equations(include_str!("loops.leff")), Prover::new().budget(Budget::steps(STEPS_FOR_LOOPS)));
    assert!(all.iter().all(|(_, equation)| proves(&prover, equation)));
    proves_no_mutant(&prover, &all, 4 + setting("EFFCAT_CASES", 0) / 100);
}

/// Tries the `wanted` number of false mutants, and gives the number in which just one side diverges.
fn proves_no_mutant(prover: &Prover, all: &[(String, Equation)], wanted: u64) -> u64 {
    let (mut seen, hasher) = (HashSet::new(), RandomState::new());
    let (mut count, mut diverging) = (0, 0);
    for (seed, (name, equation)) in (0..10 * wanted).zip(all.iter().cycle()) {
        let is_new = |mutant: &Equation| seen.insert(hasher.hash_one(show(mutant)));
        let Some((mutant, finding)) = refuted(equation, seed, is_new) else { continue };
        assert!(
            !proves(prover, &mutant),
            "seed {seed}, from {name}: {finding:?}, yet proved\n{}",
            show(&mutant)
        );
        count += 1;
        diverging += u64::from(finding == Finding::OneDiverges);
        if count == wanted {
            break;
        }
    }
    println!(
        "{count} different false mutants of {} equations; in {diverging}, just one side diverges",
        all.len()
    );
    assert_eq!(count, wanted, "too few mutants were refuted");
    diverging
}
