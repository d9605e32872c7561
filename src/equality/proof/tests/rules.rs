//! Proofs built by hand, where nothing diverges.

use super::*;
use crate::calculus::{Constant, Primitive, Signature, Type};
use crate::equality::normalize::Fact;

/// `zero(n) = 0` by cases on `n`, with the `step` that is given `n` and its predecessor.
fn by_cases(step: impl Fn(Value, Value) -> Derivation) -> (Goal, Derivation) {
    let goal = goal("(n : nat) : int = zero(n) ~ 0");
    let n = Value::variable(&goal.context[0]);
    let cases = cases_of(&n);
    let step = step(n.clone(), Value::variable(&cases[1].variables[0]));
    (goal, by(Rule::Cases(n, cases), [convert(), step]))
}

fn by_induction() -> (Goal, Derivation) {
    by_cases(|_, smaller| hypothesis(vec![smaller]))
}

#[test]
fn induction_holds_in_the_free_model_and_is_no_derivation() {
    let (goal, proof) = by_induction();
    assert_eq!(flaw(&goal, proof.clone()), None);
    assert_eq!(flaw(&goal, convert()), Some(Flaw::Unequal));
    assert_eq!(flaw_as_derivation(&goal, proof.clone()), Some(Flaw::NotAllowed));
    assert_eq!(flaw_as_derivation(&goal, lemma(&goal, proof, values(&goal.context))), Some(Flaw::NotAllowed));
}

#[test]
fn a_cycle_must_make_something_smaller() {
    let (goal, proof) = by_cases(|n, _| hypothesis(vec![n]));
    assert_eq!(flaw(&goal, proof), Some(Flaw::Circular));
    assert_eq!(flaw(&goal, hypothesis(values(&goal.context))), Some(Flaw::Circular));
}

#[test]
fn an_integer_that_falls_must_be_bounded() {
    let goal = goal("(n : int) : int = 0 ~ 1");
    let below = super::goal("(n : int) : int = n - 1 ~ 0").at(&values(&goal.context)).0;
    assert_eq!(flaw(&goal, hypothesis(vec![Value::of(below[0].clone())])), Some(Flaw::Circular));
}

#[test]
fn a_goal_cannot_begin_with_claims_about_its_hypothesis() {
    let mut goal = goal(" : int = 0 ~ 1");
    goal.hypothesis = crate::equality::proof::Hypothesis::Guarded;
    assert_eq!(flaw(&goal, hypothesis(Vec::new())), Some(Flaw::NotAllowed));

    let mut goal = super::goal("(m : unit -> int, k : unit -> int) : int = 0 ~ 1");
    let [m, k] = [0, 1].map(|index| goal.context[index].clone());
    goal.parts.push([k.clone(), m]);
    assert_eq!(flaw(&goal, hypothesis(values(&[k.clone(), k]))), Some(Flaw::NotAllowed));
}

#[test]
fn every_case_is_needed_and_in_new_variables() {
    let goal = goal("(m : nat, n : nat) : int = 0 ~ 0");
    let m = Value::variable(&goal.context[0]);
    let mut cases = cases_of(&m);
    let split = |cases: &[Case], premises: usize| {
        let rule = Rule::Cases(m.clone(), cases.to_vec());
        flaw(&goal, Derivation { rule, premises: vec![convert(); premises] })
    };
    assert_eq!(split(&cases, 2), None);
    assert_eq!(split(&cases, 1), Some(Flaw::Premises));
    assert_eq!(split(&cases[..1], 1), Some(Flaw::Premises));
    assert_eq!(split(&[cases[0].clone(), cases[0].clone()], 2), Some(Flaw::Premises));

    let n = &goal.context[1];
    cases[1].value = cases[1].value.substitute(&[(cases[1].variables[0].clone(), Value::variable(n))]);
    cases[1].variables = vec![n.clone()];
    assert_eq!(split(&cases, 2), Some(Flaw::IllFormed));
}

#[test]
fn an_instance_must_fit_and_its_lemma_be_proved() {
    let ((known, proof), goal) = (by_induction(), goal("(m : nat, n : nat) : int = zero(m) ~ 0"));
    let [m, n] = [0, 1].map(|index| vec![Value::variable(&goal.context[index])]);
    assert_eq!(flaw(&goal, lemma(&known, proof.clone(), m.clone())), None);
    assert_eq!(flaw(&goal, lemma(&known, proof.clone(), n)), Some(Flaw::Unequal));
    assert_eq!(flaw(&goal, lemma(&known, proof.clone(), vec![Value::constant(0)])), Some(Flaw::IllFormed));
    assert_eq!(flaw(&goal, lemma(&known, proof, values(&known.context))), Some(Flaw::IllFormed));
    assert_eq!(flaw(&goal, lemma(&known, convert(), m)), Some(Flaw::Unequal));
}

#[test]
fn a_fact_must_be_shown_before_it_is_used() {
    let goal = goal("(n : int) : int = n ~ 0");
    let fact = Fact { left: Value::variable(&goal.context[0]), right: Value::constant(0) };
    let assuming = Goal { facts: vec![fact.clone()], ..goal.clone() };
    assert_eq!(flaw(&assuming, convert()), None);
    assert_eq!(flaw(&goal, lemma(&assuming, convert(), values(&goal.context))), Some(Flaw::Unequal));
    assert_eq!(flaw(&goal, by(Rule::Have(fact), [convert(), convert()])), Some(Flaw::Unequal));
}

#[test]
fn a_hole_cannot_bind_a_variable_that_a_fact_is_about() {
    let mut goal = goal("(n : int) : int -> int = fun x -> x ~ fun _ -> 0");
    let n = goal.context[0].clone();
    goal.facts.push(Fact { left: Value::variable(&n), right: Value::constant(0) });
    let under = |x: &Variable| {
        let sides = [Value::variable(x), Value::constant(0)].map(Computation::ret);
        let hole = Hole::new(vec![x.clone()], &Signature::empty(), sides);
        by(Rule::Congruence(Computation::ret(Value::variable(&hole.variable)), vec![hole]), [convert()])
    };
    assert_eq!(flaw(&goal, under(&n)), Some(Flaw::IllFormed));
    assert_eq!(flaw(&goal, under(&n.fresh())), Some(Flaw::Unequal));
}

fn commutes(goal: &Goal) -> Derivation {
    Rule::Instance(Source::Axiom(goal.signature.theories()[0].axioms()[0].clone()), Vec::new(), false).into()
}

#[test]
fn an_axiom_or_a_lemma_holds_only_under_its_theory() {
    let with = goal(" : bool ! Coin / Comm = coin() ~ not(coin())");
    let without = goal(" : bool ! Coin = coin() ~ not(coin())");
    assert_eq!(flaw_as_derivation(&with, commutes(&with)), None);
    assert_eq!(flaw_as_derivation(&without, commutes(&with)), Some(Flaw::NotAllowed));
    assert_eq!(flaw(&without, lemma(&with, commutes(&with), Vec::new())), Some(Flaw::NotAllowed));
}

#[test]
fn a_handler_that_only_the_proof_has_is_left_to_be_justified() {
    let tosses = goal(" : bool ! Coin / Comm = coin() ~ not(coin())");
    let hole = Hole::new(Vec::new(), &tosses.signature, tosses.sides.clone());
    let peek = goal(
        "(m : unit -> bool ! Coin / Comm) : bool = handle m() with { coin(_, k) -> k(true) } respects Comm ~ true",
    );
    let [around, _] = peek.at(&[Value::variable(&hole.variable)]).0;
    let (absurd, proof) =
        (goal(" : bool = true ~ false"), by(Rule::Congruence(around, vec![hole]), [commutes(&tosses)]));
    assert_eq!(flaw(&absurd, proof.clone()), None);
    assert_eq!(theorem(&absurd, convert()).handlers().len(), 0);
    assert_eq!(theorem(&absurd, proof.clone()).handlers().len(), 1);
    assert_eq!(theorem(&absurd, lemma(&absurd, proof, Vec::new())).handlers().len(), 1);
}

/// The goal is false just if `a` is empty.
#[test]
fn an_element_of_an_abstract_type_cannot_be_made_up() {
    let goal = goal("(f : a -> empty) : int = 0 ~ 1");
    let given = super::goal("(f : a -> empty, x : a) : int = 0 ~ 1");
    let (f, a) = (Value::variable(&goal.context[0]), Type::named("a"));
    let refute =
        |f: &Value, x: Value| by(Rule::Cases(Value::of(Computation::apply(f.clone(), x)), Vec::new()), []);
    assert_eq!(
        flaw(&given, refute(&Value::variable(&given.context[0]), Value::variable(&given.context[1]))),
        None
    );

    let constant = Value::constant(Constant::Abstract("a".into(), 0));
    let named = Value::definition(&Definition::new("c", constant.clone()).unwrap());
    let primitive = Value::primitive(Primitive::uninterpreted("c", [], a), []);
    for x in [constant, named, primitive] {
        assert_eq!(flaw(&goal, refute(&f, x.clone())), Some(Flaw::IllFormed), "{x}");
        // A goal that mentions it vouches for it, but a lemma does not.
        let vouching = Goal { facts: vec![Fact { left: x.clone(), right: x.clone() }], ..goal.clone() };
        assert_eq!(flaw(&vouching, refute(&f, x.clone())), None, "{x}");
        assert_eq!(
            flaw(&goal, lemma(&vouching, refute(&f, x.clone()), vec![f.clone()])),
            Some(Flaw::IllFormed),
            "{x}"
        );
    }
}
