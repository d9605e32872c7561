//! Shrinking keeps the judgement, makes progress and finds small counterexamples.

use effcat::calculus::*;
use effcat::generate::{minimize, shrink};

use crate::common::{Outcome, ensure, for_all, generator, same, well_typed};
use crate::computations;

/// `check` is the type checker for the sort `T`, in the context and at the signature of `term`.
fn shrinks_soundly<T: Term>(
    term: &Checked<T>,
    check: impl Fn(&T) -> Result<Checked<T>, TypeError>,
) -> Outcome {
    let any = |term: &Checked<T>| Into::<AnyTerm>::into(term.term().clone());
    let mut last = 0;
    shrink(term).try_for_each(|smaller| {
        let size = any(&smaller).size();
        ensure(size < any(term).size(), "a candidate is not smaller")?;
        ensure(std::mem::replace(&mut last, size) <= size, "the candidates are out of order")?;
        same(any(&smaller).ty(), any(term).ty())?;
        same(&(smaller.context(), smaller.signature()), &(term.context(), term.signature()))?;
        well_typed(check(smaller.term()))
    })
}

#[test]
fn candidates_keep_the_judgement_and_are_smaller_in_order() {
    let small = |seed| generator(seed).size(6);
    for_all(
        20,
        |seed| small(seed).computation(),
        |m| shrinks_soundly(m, |n| n.check(m.context(), m.signature())),
    );
    for_all(20, |seed| small(seed).value(), |v| shrinks_soundly(v, |w| w.check(v.context())));
    for_all(
        20,
        |seed| small(seed).handler(),
        |h| {
            ensure(
                shrink(h).all(|g| g.term().handled() == h.term().handled()),
                "another signature is handled",
            )?;
            shrinks_soundly(h, |g| g.check(h.context(), h.signature()))
        },
    );
}

#[test]
fn a_program_that_always_fails_shrinks_to_a_return() {
    let programs = (0..40).map(|seed| generator(seed).program());
    for m in programs.filter(|m| m.signature().operations().is_empty()) {
        let smallest = minimize(&m, |_| true);
        assert!(matches!(smallest.term().kind(), ComputationKind::Return(_)), "{smallest}");
        assert_eq!(minimize(&m, |_| false), m);
    }
}

#[test]
fn a_planted_property_gets_a_small_counterexample() {
    let fails = |m: &Checked<Computation>| m.reductions().any(|step| step.rule() == Rule::HandleOp);
    for m in (0..).map(|seed| generator(seed).program()).filter(fails).take(20) {
        let small = minimize(&m, fails);
        let handles = computations(small.term()).filter(|m| matches!(m.kind(), ComputationKind::Handle(..)));
        println!("{} formers shrink to {}", m.term().size(), small.term().size());
        assert!(fails(&small) && handles.count() == 1 && small.term().size() <= 25, "{small}");
    }
}

#[test]
fn a_handler_that_claims_a_theory_is_left_alone() {
    let h = generator(0).handler();
    let (handled, ty) = (h.term().handled(), h.term().ty().clone());
    let claimed =
        handled.with_theories([Theory::new("Claimed", &effcat::calculus::Signature::empty()).unwrap()]);
    let lawful = Handler::new(claimed, ty, h.term().clauses().to_vec());
    assert_ne!(shrink(&h).count(), 0);
    assert_eq!(shrink(&lawful.check(h.context(), h.signature()).unwrap()).count(), 0);
}

/// A computation of type `int` for seed 3, and of type `unit` for any other.
fn planted(seed: u64) -> Checked<Computation> {
    let value = if seed == 3 { Type::int() } else { Type::unit() };
    generator(0).computation_of(&[], &ComputationType { value, signature: Signature::empty() }).unwrap()
}

#[test]
#[should_panic(expected = "seed 3 fails: an int\nshrunk to [] ⊢ return 0 : int ! {}")]
fn the_runner_reports_the_seed_and_the_shrunk_term() {
    for_all(5, planted, |m| ensure(*m.term().ty() != Type::int(), "an int"));
}

#[test]
#[should_panic(expected = "seed 3 fails: panicked: an int\nshrunk to [] ⊢ return 0")]
fn the_runner_shrinks_a_panic() {
    for_all(5, planted, |m| if *m.term().ty() == Type::int() { panic!("an int") } else { Ok(()) });
}
