//! Proofs built by hand, about things that may diverge.

use super::*;
use crate::calculus::{Signature, Type};

fn call(name: &str, argument: Value) -> Computation {
    Computation::apply(Value::definition(&definition(name)), argument)
}

/// `let _ = first in return 0`
fn discarding(first: Computation) -> Computation {
    Computation::bind(&Variable::new("_", first.ty().clone()), first, Computation::ret(Value::constant(0)))
}

#[test]
fn only_a_call_that_is_shown_to_end_is_a_value() {
    assert_eq!(flaw(&goal("(n : int) : int = let _ = count(n) in 0 ~ 0"), convert()), None);
    for text in [
        "(n : int) : int = let _ = loop(n) in 0 ~ 0",
        "(f : (int -> int) -> int) : int = let _ = f(loop) in 0 ~ 0",
        "(f : knot -> int) : int = let _ = f(Knot(tie)) in 0 ~ 0",
    ] {
        assert_eq!(flaw(&goal(text), convert()), Some(Flaw::Unequal), "{text}");
    }
}

#[test]
fn a_proof_cannot_take_the_value_of_a_partial_call() {
    let goal = goal(" : int = let _ = loop(0) in 0 ~ 0");
    let value = Value::of(call("loop", Value::constant(0)));
    assert_eq!(flaw(&goal, through(discarding(Computation::ret(value.clone())))), Some(Flaw::Partial));

    let thunk = Value::lambda(
        &Variable::new("_", Type::unit()),
        Signature::empty(),
        call("loop", Value::constant(0)),
    );
    let split = by(Rule::Cases(thunk.clone(), cases_of(&thunk)), [convert()]);
    assert_eq!(flaw(&goal, split), Some(Flaw::Partial));

    let (trivial, hidden) =
        (super::goal(" : int = loop(0) ~ loop(0)"), Definition::new("hidden", value).unwrap());
    let middle = Computation::bind(
        &Variable::new("_", Type::int()),
        Computation::ret(Value::definition(&hidden)),
        trivial.sides[0].clone(),
    );
    assert_eq!(flaw(&trivial, through(middle)), Some(Flaw::IllFormed));
}

#[test]
fn a_total_theorem_cannot_pass_through_a_partial_term() {
    let goal = goal(" : int = 0 ~ 0");
    assert_eq!(flaw(&goal, through(discarding(call("count", Value::constant(0))))), None);
    assert_eq!(flaw(&goal, through(discarding(call("loop", Value::constant(0))))), Some(Flaw::Partial));
}

#[test]
fn a_total_lemma_holds_only_of_total_values_and_at_ground_types() {
    let known = goal("(f : int -> int) : int = let _ = f(0) in 0 ~ 0");
    let at = |name: &str| lemma(&known, convert(), vec![Value::definition(&definition(name))]);
    assert_eq!(flaw(&goal(" : int = let _ = (count(0), loop) in 0 ~ 0"), at("count")), None);
    assert_eq!(flaw(&goal(" : int = let _ = loop(0) in 0 ~ 0"), at("loop")), Some(Flaw::Partial));

    let known = goal(" : (int -> int) -> int = fun f -> let _ = f(0) in 0 ~ fun _ -> 0");
    let partial = goal(" : (int -> int) -> int = let _ = loop in fun f -> let _ = f(0) in 0 ~ fun _ -> 0");
    assert_eq!(flaw(&known, convert()), None);
    assert_eq!(flaw(&partial, lemma(&known, convert(), Vec::new())), Some(Flaw::Partial));
}

#[test]
fn a_hole_cannot_bind_a_function_that_may_diverge() {
    let (goal, known) =
        (goal(" : int = let _ = loop(0) in 0 ~ 0"), goal("(f : int -> int) : int = let _ = f(0) in 0 ~ 0"));
    let hole = Hole::new(known.context.clone(), &Signature::empty(), known.sides.clone());
    let around = Computation::apply(Value::variable(&hole.variable), Value::definition(&definition("loop")));
    let proof = by(Rule::Congruence(around, vec![hole]), [lemma(&known, convert(), values(&known.context))]);
    assert_eq!(flaw(&goal, proof), Some(Flaw::Partial));
}

#[test]
fn with_data_that_holds_a_function_of_itself_there_are_only_derivations() {
    let goal = goal("(x : knot) : int = tie(x) ~ tie(x)");
    let x = Value::variable(&goal.context[0]);
    assert_eq!(flaw(&goal, convert()), None);
    assert_eq!(flaw(&goal, by(Rule::Cases(x.clone(), cases_of(&x)), [convert()])), Some(Flaw::NotAllowed));
}

#[test]
fn both_sides_must_be_unfolded_to_guard_the_hypothesis() {
    let guarded = |goal: &Goal| flaw(goal, by(Rule::Fixpoint, [hypothesis(values(&goal.context))]));
    let both = goal("(n : int) : int = loop(n) ~ spin(n)");
    assert_eq!(guarded(&both), None);
    assert_eq!(flaw(&both, hypothesis(values(&both.context))), Some(Flaw::Circular));
    assert_eq!(guarded(&goal("(n : int) : int = loop(n) ~ 0")), Some(Flaw::NotAllowed));
    assert_eq!(guarded(&goal("(n : int) : int = loop(n) ~ count(n)")), Some(Flaw::NotAllowed));

    let deeper = Derivation::via(convert(), both.sides[0].clone(), by(Rule::Fixpoint, [convert()]));
    assert_eq!(flaw(&both, deeper), Some(Flaw::NotAllowed));
}

/// By transitivity each side could be folded again, and then any two calls would be equal.
#[test]
fn a_guarded_hypothesis_cannot_be_chained() {
    let goal = goal("(n : int) : int = one(n) ~ two(n)");
    let unfold = |side: usize, name: &str| {
        let hole = Variable::new("f", definition(name).ty().clone());
        let around = Computation::apply(Value::variable(&hole), Value::variable(&goal.context[0]));
        by(Rule::Unfold { side, around, hole, definition: definition(name) }, [convert()])
    };
    let chain = |middle: Derivation| {
        let rest = Derivation::via(middle, goal.sides[1].clone(), unfold(0, "two"));
        by(Rule::Fixpoint, [Derivation::via(unfold(1, "one"), goal.sides[0].clone(), rest)])
    };
    assert_eq!(flaw(&goal, chain(hypothesis(values(&goal.context)))), Some(Flaw::Circular));
    assert_eq!(flaw(&goal, by(Rule::Fixpoint, [hypothesis(values(&goal.context))])), Some(Flaw::Unequal));
    assert_eq!(flaw(&goal, unfold(0, "two")), Some(Flaw::Unequal));
}
