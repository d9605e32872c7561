//! The checker accepts sound proofs, and rejects damaged ones for the right reason.

mod damaged;
mod divergence;
mod rules;

use std::rc::Rc;

use super::check::Flaw;
use super::{Case, Derivation, Goal, Hole, Logic, Rule, Source, Theorem, cases, check};
use crate::calculus::{Computation, Definition, Value, Variable};
use crate::equality::axioms::STANDARD;
use crate::equality::convert::Axioms;
use crate::surface::{ItemKind, Program, parse};

const SOURCE: &str = "
    type a
    data nat = Z | S(nat)
    data list = Nil | Cons(int, list)
    data knot = Knot(knot -> int)
    effect Coin { coin : unit -> bool }
    effect Say { say : int -> unit }
    theory Comm on Coin { axiom comm : bool = coin() ~ not(coin()) }
    def rec zero(n : nat) : int = case n of { Z -> 0 | S(m) -> zero(m) }
    def rec cat(xs : list, ys : list) : list = case xs of { Nil -> ys | Cons(x, r) -> Cons(x, cat(r, ys)) }
    def rec sum(xs : list) : int = case xs of { Nil -> 0 | Cons(x, r) -> x + sum(r) }
    def rec count(n : int) : int = if n <= 0 then 0 else count(n - 1) + 1
    def rec loop(n : int) : int = loop(n)
    def rec spin(n : int) : int = spin(n + 0)
    def rec one(n : int) : int = if n == 0 then 1 else one(n)
    def rec two(n : int) : int = if n == 0 then 2 else two(n)
    def tie(x : knot) : int = case x of { Knot(f) -> f(x) }";

thread_local! {
    static PROGRAM: Program = parse(SOURCE).unwrap();
}

/// The goal of `equation e` followed by `text`.
fn goal(text: &str) -> Goal {
    let program = PROGRAM.with(|program| program.load(&format!("equation e{text}"))).unwrap();
    let ItemKind::Equation { left, right } = program.get("e").unwrap().kind() else { panic!() };
    Goal::between([&left.to_any(), &right.to_any()])
}

fn definition(name: &str) -> Definition {
    let item = PROGRAM.with(|program| program.get(name).cloned()).unwrap();
    let ItemKind::Def { definition, .. } = item.kind() else { panic!() };
    definition.clone()
}

fn values(variables: &[Variable]) -> Vec<Value> {
    variables.iter().map(Value::variable).collect()
}

fn by<const N: usize>(rule: Rule, premises: [Derivation; N]) -> Derivation {
    Derivation { rule, premises: premises.into() }
}

fn convert() -> Derivation {
    Rule::Convert.into()
}

/// The sides convert to `middle`.
fn through(middle: Computation) -> Derivation {
    Derivation::via(convert(), middle, convert())
}

fn hypothesis(arguments: Vec<Value>) -> Derivation {
    Rule::Instance(Source::Hypothesis, arguments, false).into()
}

fn lemma(goal: &Goal, derivation: Derivation, arguments: Vec<Value>) -> Derivation {
    Rule::Instance(Source::Lemma(Rc::new(theorem(goal, derivation))), arguments, false).into()
}

fn cases_of(subject: &Value) -> Vec<Case> {
    cases(subject.ty(), "x", Axioms::Ignored).unwrap()
}

fn theorem(goal: &Goal, derivation: Derivation) -> Theorem {
    Theorem { name: None, goal: goal.clone(), derivation }
}

/// Why `derivation` does not show `goal` true in the free model, unless it does.
fn flaw(goal: &Goal, derivation: Derivation) -> Option<Flaw> {
    check(&theorem(goal, derivation), &Logic { axioms: STANDARD, free: Some(Rc::default()) }).err()
}

/// Why `derivation` does not show `goal` derivable, unless it does.
fn flaw_as_derivation(goal: &Goal, derivation: Derivation) -> Option<Flaw> {
    check(&theorem(goal, derivation), &Logic { axioms: Axioms::Ignored, free: None }).err()
}
