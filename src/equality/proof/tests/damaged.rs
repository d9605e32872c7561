//! Proofs that the search finds, damaged in each place in turn.

use super::*;
use crate::budget::Budget;
use crate::calculus::{Builtin, Type};
use crate::equality::induction::Search;

const TRUE: [&str; 5] = [
    "(n : nat) : int = zero(n) ~ 0",
    "(xs : list, ys : list) : int = sum(cat(xs, ys)) ~ sum(cat(ys, xs))",
    "(xs : list, ys : list) : int = sum(cat(xs, ys)) ~ sum(xs) + sum(ys)",
    "(n : int) : int = count(n) ~ max(n, 0)",
    "(m : unit -> int ! Say) : int ! Say = handle m() with { say(n, k) -> say(n); k() } ~ m()",
];

/// The theorems that the search proves for these, lemmas included.
fn found() -> Vec<Theorem> {
    let prove = |text: &str| {
        let found = Search::new(Vec::new()).run(&goal(text), &Budget::default()).unwrap();
        found.unwrap_or_else(|| panic!("no proof of {text}")).0
    };
    let mut all = Vec::from(TRUE.map(prove));
    let mut pending: Vec<Derivation> = all.iter().map(|theorem| theorem.derivation.clone()).collect();
    while let Some(Derivation { rule, premises }) = pending.pop() {
        pending.extend(premises);
        if let Rule::Instance(Source::Lemma(lemma), ..) = rule {
            pending.push(lemma.derivation.clone());
            all.push(Theorem::clone(&lemma));
        }
    }
    all
}

/// A copy of `proof` for each step that `damage` applies to, with that step damaged.
fn each(proof: &Derivation, damage: &dyn Fn(&Derivation) -> Option<Derivation>) -> Vec<Derivation> {
    let mut all = Vec::from_iter(damage(proof));
    for (index, premise) in proof.premises.iter().enumerate() {
        for damaged in each(premise, damage) {
            let mut copy = proof.clone();
            copy.premises[index] = damaged;
            all.push(copy);
        }
    }
    all
}

fn plus_one(m: &Computation) -> Computation {
    let x = Variable::new("x", Type::int());
    let more = Value::primitive(Builtin::Add, [Value::variable(&x), Value::constant(1)]);
    Computation::bind(&x, m.clone(), Computation::ret(more))
}

#[test]
fn a_proof_is_accepted_for_its_goal_and_not_for_a_false_one() {
    for Theorem { goal, derivation, .. } in
        found().into_iter().filter(|found| *found.goal.sides[0].ty() == Type::int())
    {
        assert_eq!(flaw(&goal, derivation.clone()), None);
        for side in 0..2 {
            let mut wrong = goal.clone();
            wrong.sides[side] = plus_one(&goal.sides[side]);
            assert_eq!(flaw(&wrong, derivation.clone()), Some(Flaw::Unequal), "{}", wrong.sides[side]);
        }
    }
}

#[test]
fn no_step_can_be_damaged() {
    let without_a_premise = |step: &Derivation| {
        Some(Derivation { rule: step.rule.clone(), premises: step.premises.split_last()?.1.to_vec() })
    };
    let without_a_case = |step: &Derivation| {
        let Rule::Cases(subject, cases) = &step.rule else { return None };
        Some(Derivation {
            rule: Rule::Cases(subject.clone(), cases[1..].to_vec()),
            premises: step.premises[1..].to_vec(),
        })
    };
    let off_by_one = |step: &Derivation| {
        let rule = match &step.rule {
            Rule::Via(middle) if *middle.ty() == Type::int() => Rule::Via(plus_one(middle)),
            Rule::Congruence(around, holes) if *around.ty() == Type::int() => {
                Rule::Congruence(plus_one(around), holes.clone())
            }
            _ => return None,
        };
        Some(Derivation { rule, premises: step.premises.clone() })
    };
    let without_arguments = |step: &Derivation| {
        let Rule::Instance(source, arguments, reversed) = &step.rule else { return None };
        Some(Rule::Instance(source.clone(), arguments.split_last()?.1.to_vec(), *reversed).into())
    };
    let theorems = found();
    let rejects = |damage: &dyn Fn(&Derivation) -> Option<Derivation>, expected: Flaw| {
        let mut flaws = Vec::new();
        for Theorem { goal, derivation, .. } in &theorems {
            flaws.extend(each(derivation, damage).into_iter().map(|damaged| flaw(goal, damaged)));
        }
        assert!(
            !flaws.is_empty() && flaws.iter().all(|found| *found == Some(expected)),
            "{expected:?}: {flaws:?}"
        );
    };
    rejects(&without_a_premise, Flaw::Premises);
    rejects(&without_a_case, Flaw::Premises);
    rejects(&off_by_one, Flaw::Unequal);
    rejects(&without_arguments, Flaw::IllFormed);
}
