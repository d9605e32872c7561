//! The options for `data` and recursion.

use std::collections::BTreeSet;

use effcat::budget::Budget;
use effcat::calculus::*;
use effcat::generate::{Generator, Recursion};
use effcat::run::{RunError, run};
use effcat_models::Machine;

use crate::common::generator;
use crate::subterms;

fn program(seed: u64, recursion: Recursion) -> Checked<Computation> {
    generator(seed).size(8).data(!seed.is_multiple_of(3)).recursion(recursion).program()
}

fn values(term: &impl Term) -> impl Iterator<Item = Value> {
    subterms(term).filter_map(|part| part.try_into().ok())
}

/// What `term` uses of `data` and recursion.
fn features(term: &impl Term) -> BTreeSet<String> {
    let feature = |v: Value| match v.kind() {
        ValueKind::Primitive(f @ (Primitive::Roll(data) | Primitive::Unroll(data)), _) => {
            Some(format!("{} {}", f.name(), data.name()))
        }
        ValueKind::Definition(f) => Some(format!("rec on {}", f.ty().as_function()?.0.factors()?[0])),
        _ => None,
    };
    values(term).filter_map(feature).collect()
}

#[test]
fn each_option_adds_its_own_formers() {
    let all = |data: bool, recursion: Recursion| {
        let term = |seed| generator(seed).data(data).recursion(recursion).computation();
        let found: BTreeSet<String> = (0..40).flat_map(|seed| features(term(seed).term())).collect();
        Vec::from_iter(found).join(", ")
    };
    let data = "roll list, roll nat, roll tree, unroll list, unroll nat, unroll tree";
    assert_eq!(all(false, Recursion::None), "");
    assert_eq!(all(true, Recursion::None), data);
    assert_eq!(all(false, Recursion::Terminating), "rec on int, rec on unit + unit + unit");
    assert_eq!(
        all(true, Recursion::Terminating),
        format!("rec on int, rec on list, rec on nat, rec on tree, rec on unit + unit + unit, {data}")
    );
}

#[test]
fn only_unrestricted_recursion_may_run_for_ever() {
    let endless = |recursion| {
        let exhausted = |seed: &u64| {
            let outcome = run(&Machine, &program(*seed, recursion), &Budget::steps(100_000));
            matches!(outcome, Err(RunError::Exhausted(_)))
        };
        (0..100).filter(exhausted).count()
    };
    let counts = [Recursion::Terminating, Recursion::Unrestricted].map(endless);
    assert!(counts[0] == 0 && (5..50).contains(&counts[1]), "{counts:?}");
}

/// The sizes that the first release gives for these seeds.
#[test]
fn the_defaults_keep_the_terms_of_each_seed() {
    assert_eq!([0, 1, 2, 3].map(|seed| Generator::new(seed).program().term().size()), [75, 161, 158, 142]);
}
