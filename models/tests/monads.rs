//! The standard monads are lawful.

use std::num::Wrapping;

use effcat::monad::{Atom, Sample};
use effcat_models::monads::*;

fn lawful<M: Sample>() {
    effcat::laws::monad::<M>().seed(1).cases(1_000).check().assert();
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
