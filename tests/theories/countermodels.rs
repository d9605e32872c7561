//! No distribution, threaded store or finite algebra tells the two sides of an axiom apart, in any context.

use effcat::budget::Budget;
use effcat::calculus::{Axiom, Signature, Theory, Type};
use effcat::equality::Prover;
use effcat::set::Set;
use effcat::surface::{ItemKind, parse};
use effcat_models::Free;
use quickcheck::Gen;

use crate::sides;

/// The identity, in a form that the prover does not see through. It keeps a proof from ending the search early.
const HIDDEN: &str = "def rec hidden(n : int) : int = if n <= 0 then n else hidden(n - 1) + 1";

/// An instance of `axiom` under an unknown continuation, in a random context made of the operations of `signature`.
fn instance(axiom: &Axiom, signature: &Signature, random: &mut Gen) -> String {
    let operations: Vec<&str> = signature.operations().iter().map(|op| op.name()).collect();
    let theories: Vec<&str> = signature.theories().iter().map(Theory::name).collect();
    let e = format!("{{{}}} / {{{}}}", operations.join(", "), theories.join(", "));
    let mut parameters: Vec<String> = axiom.left().context().iter().map(|x| format!("{x:?}")).collect();
    parameters
        .push(format!("k_ : ({}) -> int ! {e}, m_ : unit -> int ! {e}, n_ : int", axiom.left().term().ty()));
    let mut frames = vec!["m_() + (HOLE)".to_owned(), "(HOLE) - m_()".to_owned()];
    for (op, name) in signature.operations().iter().zip(&operations) {
        parameters.push(format!("{name}_ : {}", op.argument()));
        if *op.result() == Type::bool() {
            frames.push(format!("if {name}({name}_) then (HOLE) else m_()"));
            frames.push(format!("if {name}({name}_) then 7 else (HOLE)"));
        } else if *op.result() != Type::empty() {
            frames.push(format!("let _ = {name}({name}_) in (HOLE)"));
            frames.push(format!("let r_ = (HOLE) in let _ = {name}({name}_) in r_"));
        }
    }
    let mut context = "HOLE".to_owned();
    for _ in 0..2 {
        context = context.replace("HOLE", random.choose(&frames).unwrap());
    }
    let [left, right] =
        [axiom.left(), axiom.right()].map(|side| context.replace("HOLE", &format!("k_(({side}))")));
    format!("({}) : int ! {e} = ({left}) + hidden(n_) ~ ({right}) + n_", parameters.join(", "))
}

/// Tries an axiom of each signature that the equations of `source` have. Set `EFFCAT_ROUNDS` to try more.
fn never_distinct(source: &str) {
    let program = parse(source).unwrap().load(HIDDEN).unwrap();
    let mut signatures: Vec<&Signature> = Vec::new();
    for item in program.items() {
        if let ItemKind::Equation { left, .. } = item.kind()
            && !signatures.contains(&left.signature())
        {
            signatures.push(left.signature());
        }
    }
    let rounds = std::env::var("EFFCAT_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    let mut random = Gen::from_size_and_seed(1, 0);
    let prover = Prover::new().budget(Budget::steps(60_000)).witnesses_in("free", Set::new(Free));
    let mut proved = 0;
    for signature in &signatures {
        let axioms: Vec<&Axiom> = signature.theories().iter().flat_map(Theory::axioms).collect();
        for _ in 0..rounds {
            let equation = instance(random.choose(&axioms).unwrap(), signature, &mut random);
            let [left, right] = sides(&program, &equation);
            let verdict = prover.decide(&left, &right).unwrap();
            assert!(!verdict.is_distinct(), "{equation}\n{verdict}");
            proved += usize::from(verdict.is_equal());
        }
    }
    assert!(2 * proved < rounds * signatures.len(), "{proved} were proved, and so never tested");
}

#[test]
fn distributions_satisfy_their_axioms() {
    never_distinct(include_str!("../conformance/theories/coins.leff"));
}

#[test]
fn kept_and_undone_stores_satisfy_their_axioms() {
    never_distinct(include_str!("../conformance/theories/backtracking.leff"));
}

#[test]
fn finite_algebras_satisfy_their_axioms() {
    never_distinct(include_str!("../conformance/theories/varieties.leff"));
}

#[test]
fn finite_algebras_with_arguments_satisfy_their_axioms() {
    never_distinct(include_str!("../conformance/theories/arguments.leff"));
}
