//! Verdicts agree with denotations.

use effcat::budget::Budget;
use effcat::calculus::AnyTerm;
use effcat::compare::{Choices, Compare, Comparison};
use effcat::equality::Prover;
use effcat::set::Set;
use effcat::{denote, denote_signature, denote_type};
use effcat_models::{Cps, Free, TermModel, Ticking};

use crate::pairs::{Pair, doubtful, rewritten};

/// Compares the denotations as morphisms out of the context, once for each of `cases`.
fn compare<M: Compare>(model: &M, pair: &Pair, cases: u64) -> Vec<Comparison> {
    let [f, g] = pair.each_ref().map(|side| denote(model, side).unwrap());
    let [left, _] = pair;
    let (ty, signature) = (|ty| denote_type(model, ty).unwrap(), |s| denote_signature(model, s).unwrap());
    let context = left.context().iter().fold(model.terminal(), |all, x| model.product(&[all, ty(x.ty())]));
    let (s, a) = (signature(left.signature()), ty(left.term().ty()));
    let result = match left.term() {
        AnyTerm::Value(_) => a,
        AnyTerm::Computation(_) => model.monad(&s, &a),
        AnyTerm::Handler(h) => model.handler_object(&signature(h.handled()), &s, &a),
    };
    let case = |n| model.compare([&context, &result], &f, &g, &Choices::new(n, 1 + n as usize % 4));
    (0..cases).map(|n| Budget::default().run(|| case(n)).unwrap()).collect()
}

/// Checks the `pairs` that are `equal` in every model. Gives their number. `Cps` knows no facts about
/// primitives, so it may be undecided if an equation `may_need_facts`.
fn check_equal_pairs(pairs: impl Iterator<Item = (u64, Pair)>, may_need_facts: fn(u64) -> bool) -> usize {
    let (mut equal, mut tested) = (0, 0);
    for (seed, pair) in pairs.filter(|(_, [l, r])| Prover::new().decide(l, r).unwrap().is_equal()) {
        let ticking = [Ticking::Double, Ticking::Drop, Ticking::Echo];
        let mut sampled = compare(&Set::new(Free), &pair, 6);
        sampled.extend(ticking.into_iter().flat_map(|model| compare(&Set::new(model), &pair, 6)));
        let different = sampled.iter().find(|outcome| matches!(outcome, Comparison::Different(..)));
        assert_eq!(different, None, "seed {seed}: {pair:#?}");
        assert_eq!(compare(&TermModel, &pair, 1), [Comparison::Proved], "seed {seed}: {pair:#?}");
        match &compare(&Cps, &pair, 1)[0] {
            Comparison::Unknown(_) if may_need_facts(seed) => {}
            outcome => assert_eq!(*outcome, Comparison::Proved, "seed {seed}: {pair:#?}"),
        }
        equal += 1;
        tested += usize::from(sampled.contains(&Comparison::Tested));
    }
    println!("{equal} equal pairs, of which {tested} could be sampled");
    assert!(tested * 10 >= equal * 7, "only {tested} of {equal} pairs could be sampled");
    equal
}

#[test]
fn rewritten_terms_denote_the_same_in_every_model() {
    assert_eq!(check_equal_pairs((0..90).map(|seed| (seed, rewritten(seed))), |_| false), 90);
}

#[test]
fn mutants_called_equal_denote_the_same_in_every_model() {
    let pairs = (0..300).filter_map(|seed| Some((seed, doubtful(seed)?)));
    assert!(check_equal_pairs(pairs, |seed| seed.is_multiple_of(2)) >= 60);
}

#[test]
fn pure_equations_are_decided_as_in_the_term_model() {
    let mut distinct = 0;
    for (seed, pair) in (1..400).step_by(2).filter_map(|seed| Some((seed, doubtful(seed)?))) {
        let verdict = Prover::new().decide(&pair[0], &pair[1]).unwrap();
        assert_ne!(verdict.word(), "unknown", "seed {seed}: {pair:#?}\n{verdict}");
        if verdict.is_distinct() {
            assert_ne!(compare(&TermModel, &pair, 1), [Comparison::Proved], "seed {seed}: {pair:#?}");
            distinct += 1;
        }
    }
    println!("{distinct} distinct pairs");
    assert!(distinct >= 60, "only {distinct} pairs are distinct");
}
