//! Verdicts agree with denotations.

use effcat::budget::Budget;
use effcat::compare::Comparison;
use effcat::equality::Prover;
use effcat_models::TermModel;
use effcat_models::cps::transform;
use effcat_models::system_f;

use crate::equations::{EveryModel, compare, sample};
use crate::pairs::{Pair, doubtful, rewritten};

/// Compares the CPS transformations in System F, whose normaliser shares nothing with the prover.
fn in_system_f(pair: &Pair) -> system_f::Comparison {
    let [left, right] = pair.each_ref().map(|side| transform(side).unwrap());
    left.compare(&right, &Budget::default()).unwrap()
}

#[test]
fn rewritten_terms_denote_the_same_in_every_model() {
    let mut models = EveryModel::default();
    for seed in 0..90 {
        let pair = rewritten(seed);
        models.holds(&pair, &format!("seed {seed}: {pair:#?}"));
    }
    models.assert_sampled();
}

#[test]
fn rewritten_terms_have_the_same_cps_transformation() {
    for seed in 0..60 {
        let pair = rewritten(seed);
        assert!(in_system_f(&pair).is_equal(), "seed {seed}: {pair:#?}");
    }
}

#[test]
fn mutants_called_equal_denote_the_same_in_every_model() {
    let mut models = EveryModel::default();
    for seed in 0..300 {
        let Some(pair) = doubtful(seed) else { continue };
        if !Prover::new().decide(&pair[0], &pair[1]).unwrap().is_equal() {
            continue;
        }
        let (name, has_primitives) = (format!("seed {seed}: {pair:#?}"), seed.is_multiple_of(2));
        if has_primitives { models.holds_outside_cps(&pair, &name) } else { models.holds(&pair, &name) }
    }
    assert!(models.held >= 60, "only {} mutants are equal", models.held);
    models.assert_sampled();
}

/// Completeness, turned round. The term model compares by the prover, so other models confirm its answer.
#[test]
fn a_pure_equation_that_is_not_derivable_fails_in_some_model() {
    let (mut distinct, mut witnessed) = (0, 0);
    for seed in (1..400).step_by(2) {
        let Some(pair) = doubtful(seed) else { continue };
        let verdict = Prover::new().decide(&pair[0], &pair[1]).unwrap();
        if verdict.is_equal() {
            continue;
        }
        let name = format!("seed {seed}: {pair:#?}\n{verdict}");
        assert!(verdict.is_distinct(), "{name}");
        assert!(matches!(compare(&TermModel, &pair, 1), Ok(Comparison::Different(..))), "{name}");
        let has_witness =
            sample(&pair, 20).iter().any(|(_, answer)| matches!(answer, Comparison::Different(..)));
        assert!(has_witness || matches!(in_system_f(&pair), system_f::Comparison::Different(..)), "{name}");
        distinct += 1;
        witnessed += usize::from(has_witness);
    }
    println!("{witnessed} of {distinct} distinct pairs differ on an input, and the rest in System F");
    assert!(distinct >= 60 && witnessed * 10 >= distinct * 7, "{witnessed} of {distinct}");
}
