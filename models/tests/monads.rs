//! The standard monads are lawful.

use std::num::Wrapping;

use effcat::laws::{self, Check};
use effcat::monad::{Atom, Sample, ViaMonad};
use effcat_models::monads::*;

fn lawful<M: Sample>() {
    laws::monad::<M>().seed(1).cases(1_000).check().assert();
    holds(laws::applicative::<ViaMonad<M>>());
}

fn holds(check: Check<'_>) {
    check.seed(1).cases(200).check().assert();
}

#[test]
fn failure_and_exceptions_are_lawful() {
    lawful::<Maybe>();
    lawful::<Except<String>>();
}

#[test]
fn lists_and_sets_are_lawful() {
    lawful::<List>();
    lawful::<Powerset>();
}

#[test]
fn readers_and_writers_are_lawful() {
    lawful::<Reader<i32>>();
    lawful::<Writer<u8>>();
}

#[test]
fn state_is_lawful() {
    lawful::<State<bool>>();
    lawful::<State<i32>>();
    lawful::<State<Atom>>();
}

#[test]
fn continuations_are_lawful() {
    lawful::<Cont<bool>>();
    lawful::<Cont<u8>>();
}

#[test]
fn weights_are_lawful_and_do_not_overflow() {
    lawful::<Weighted<i8>>();
    lawful::<Weighted<Wrapping<u8>>>();
    lawful::<Weighted<BigRational>>();
}

#[test]
fn probability_is_lawful() {
    lawful::<Probability>();
}

#[test]
fn weights_that_cancel_leave_no_result() {
    assert_eq!(Weighted::choose([('a', 2), ('b', 1), ('a', -2)]), [('b', 1)].into());
}

#[test]
#[should_panic(expected = "2 is not a probability")]
fn a_probability_is_at_most_one() {
    Probability::bernoulli(BigRational::from_integer(2.into()));
}

#[test]
fn the_operations_are_lawful() {
    holds(laws::errors::<Maybe>().and(laws::errors::<Except<u8>>()));
    holds(laws::state::<State<u8>>().and(laws::reader::<Reader<u8>>()).and(laws::writer::<Writer<u8>>()));
}

#[test]
fn loops_are_lawful_and_keep_the_stack_small() {
    holds(laws::loops::<Maybe>().and(laws::loops::<Except<u8>>()));
    holds(laws::loops::<List>().and(laws::loops::<Powerset>()));
    holds(laws::loops::<State<u8>>().and(laws::loops::<Reader<u8>>()).and(laws::loops::<Writer<u8>>()));
    holds(laws::loops::<Weighted<u32>>().and(laws::loops::<Probability>()));
}

/// The survey says no to just these laws, and yes to the rest.
#[track_caller]
fn lacks(survey: Check<'_>, laws: &str) {
    let report = survey.seed(1).cases(500).check();
    assert_eq!(report.failed().join(" "), laws, "\n{report}");
    let passed = report.findings().iter().filter(|finding| finding.outcome.passed());
    assert_eq!(passed.count() + report.failed().len(), report.findings().len(), "\n{report}");
}

#[test]
fn the_survey_gives_the_known_answers() {
    lacks(laws::survey::<Reader<u8>>(), "");
    lacks(laws::survey::<Except<u8>>(), "commutative discardable");
    lacks(laws::survey::<Writer<u8>>(), "commutative discardable copyable");
    lacks(laws::survey::<Writer<()>>(), "discardable copyable");
    lacks(laws::survey::<State<bool>>(), "commutative discardable copyable");
    lacks(laws::survey::<Cont<bool>>(), "commutative discardable copyable");
    // Its weights may sum to less than one.
    lacks(laws::survey::<Probability>(), "discardable copyable");
}

#[test]
fn the_survey_knows_the_laws_of_or() {
    lacks(laws::survey_plus::<Maybe>(), "discardable left-distribution or-commutativity");
    lacks(laws::survey_plus::<Powerset>(), "discardable copyable left-catch");
    lacks(laws::survey_plus::<Weighted<u32>>(), "discardable copyable left-catch or-idempotence");
    lacks(
        laws::survey_plus::<List>(),
        "commutative discardable copyable left-catch right-distribution or-commutativity or-idempotence",
    );
}
