use effcat::budget::Budget;
use effcat::equality::Verdict;
use effcat::run::run;
use effcat::set::Set;
use effcat::surface::{ItemKind, Program};
use effcat_models::Free;

use crate::terms::{Source, Term};
use crate::{decide, prelude, prover, sides};

pub const STANDARD: [&str; 4] = ["Semilattice", "Monoid", "Cell", "Reader"];

fn effects(theory: &str) -> String {
    let operations = match theory {
        "Semilattice" => "choose",
        "Monoid" => "Choice",
        "Cell" => "State",
        "Reader" => "Ask",
        _ => "Log",
    };
    format!("{operations} / {theory}")
}

pub fn equation(theory: &str, [left, right]: &[Term; 2]) -> String {
    let (e, left, right) = (effects(theory), left.text(theory), right.text(theory));
    format!(
        "(n : int, b : bool, f : unit -> unit ! {e}, g : (unit -> int ! {e}) -> int ! {e}, m : unit -> int ! Other) : int ! {e} = {left} ~ {right}"
    )
}

/// A term, and the same after some instances of axioms.
pub fn rewritten(theory: &'static str, seed: u64, attempts: usize) -> [Term; 2] {
    let mut source = Source::new(theory, seed);
    let original = source.term(4, &[]);
    let mut changed = original.clone();
    (0..attempts).for_each(|_| source.rewrite(&mut changed));
    [original, changed]
}

pub fn unrelated(theory: &'static str, seed: u64) -> [Term; 2] {
    let mut source = Source::new(theory, seed);
    [source.term(2, &[]), source.term(2, &[])]
}

#[test]
fn axiom_instances_are_equal_under_a_standard_theory() {
    let program = prelude();
    for theory in STANDARD {
        let mut needed = 0;
        for seed in 0..60 {
            let equation = equation(theory, &rewritten(theory, seed, 8));
            let Verdict::Equal { proof, .. } = decide(&program, &equation) else { panic!("{equation}") };
            needed += proof.canonical_forms.len();
        }
        assert!(needed >= 45, "only {needed} pairs needed the axioms of {theory}");
    }
}

#[test]
fn a_standard_theory_is_decided() {
    let program = prelude();
    for (theory, seed) in STANDARD.into_iter().flat_map(|theory| (0..25).map(move |seed| (theory, seed))) {
        let equation = equation(theory, &unrelated(theory, seed));
        let verdict = decide(&program, &equation);
        assert!(verdict.is_equal() || verdict.witness().is_some(), "{equation}\n{verdict}");
    }
}

#[test]
fn axiom_instances_are_never_distinct_and_are_mostly_proved() {
    let program = prelude();
    for theory in ["Bag", "Growing", "Everything"] {
        let verdicts: Vec<Verdict> =
            (0..25).map(|seed| decide(&program, &equation(theory, &rewritten(theory, seed, 4)))).collect();
        assert!(!verdicts.iter().any(Verdict::is_distinct), "{theory}");
        assert!(verdicts.iter().filter(|verdict| verdict.is_equal()).count() >= 23, "{theory}");
    }
}

#[test]
fn each_step_of_a_proof_is_one_axiom() {
    let (program, mut checked) = (prelude(), 0);
    for seed in 0..20 {
        let Verdict::Equal { normal_form, proof, .. } =
            decide(&program, &equation("Bag", &rewritten("Bag", seed, 6)))
        else {
            continue;
        };
        let mut before = normal_form;
        for step in proof.steps {
            assert!(step.result.term().check(step.result.context(), step.result.signature()).is_ok());
            let Verdict::Equal { proof, .. } = prover().decide(&before, &step.result).unwrap() else {
                panic!("{before}")
            };
            assert_eq!(
                (step.axiom.as_str(), proof.steps.len()),
                ("swap", 1),
                "{before}\nto\n{}",
                step.result
            );
            (before, checked) = (step.result, checked + 1);
        }
    }
    assert!(checked >= 15, "{checked}");
}

#[test]
fn rewriting_that_never_ends_is_stopped_by_the_budget() {
    let verdict = decide(&prelude(), ": unit ! Log / Growing = log(5); log(7) ~ log(7)");
    assert!(matches!(&verdict, Verdict::Unknown { obstacle, .. } if obstacle.limit().is_some()), "{verdict}");
}

/// For each standard theory, a handler that should be proved, with its type and its `to` clause.
const HANDLERS: [(&str, &str, &str); 4] = [
    ("{ choose(_, k) -> k(not(choose())) }", "int ! choose / Semilattice", "x"),
    (r#"{ choose(_, k) -> k(true) ++ k(false) | fail(_, _) -> "" }"#, "string", r#"show(x) ++ ";""#),
    ("{ get(_, k) -> k(-get()) | put(s, k) -> put(-s); k() }", "int ! State / Cell", "x"),
    ("{ ask(_, k) -> k(7) }", "int", "x"),
];

#[test]
fn what_is_equal_agrees_under_a_proved_handler() {
    let calls = [
        "if choose() then () else ()",
        "if choose() then () else ()",
        "put(get() + 1)",
        "let _ = ask() in ()",
    ];
    for ((theory, (clauses, ty, to)), call) in STANDARD.into_iter().zip(HANDLERS).zip(calls) {
        let e = effects(theory);
        let program = prelude()
            .load(&format!(
                "handler h : {e} => {ty} = {clauses}
                 def f() : unit ! {e} = {call}
                 def g(thunk : unit -> int ! {e}) : int ! {e} = thunk() + 10 * thunk()
                 def m() : int ! Other = other(); 5"
            ))
            .unwrap();
        assert!(respects(&program, "h").iter().all(|word| *word == "proved"), "{theory}");
        let result = |term: &Term| {
            let main = format!(
                "def main(n : int, b : bool) : {ty} = handle {} with h to x -> {to}",
                term.text(theory)
            );
            run(
                &Set::new(Free),
                &program.load(&main).unwrap().call("main", &["3", "true"]).unwrap(),
                &Budget::default(),
            )
            .unwrap()
        };
        let pairs = (0..25).flat_map(|seed| [rewritten(theory, seed, 6), unrelated(theory, seed)]);
        let equal: Vec<_> =
            pairs.filter(|pair| decide(&prelude(), &equation(theory, pair)).is_equal()).collect();
        assert!(equal.len() >= 25);
        equal
            .iter()
            .for_each(|pair| assert_eq!(result(&pair[0]), result(&pair[1]), "{}", equation(theory, pair)));
    }
}

fn respects(program: &Program, name: &str) -> Vec<&'static str> {
    let Some(ItemKind::Handler(handler)) = program.get(name).map(|item| item.kind()) else { unreachable!() };
    prover().respects(handler).iter().map(|respect| respect.word()).collect()
}

#[test]
fn every_violation_replays() {
    let gets = ["k(0)", "k(1) + k(2)", "0", "k(k(0))"];
    let puts = ["k()", "s", "s + k()", "k() * 2"];
    let mut violations = 0;
    for (get, put) in gets.into_iter().flat_map(|get| puts.map(|put| (get, put))) {
        let source =
            format!("handler h : State / Cell => int = {{ get(_, k) -> {get} | put(s, k) -> {put} }}");
        let program = prelude().load(&source).unwrap();
        let Some(ItemKind::Handler(handler)) = program.get("h").map(|item| item.kind()) else {
            unreachable!()
        };
        for respect in prover().respects(handler) {
            let Some(witness) = respect.verdict.witness() else { continue };
            // The axiom's own sides, under the real handler, must differ on the witness's values.
            let (axiom, ty) = (&respect.axiom, respect.axiom.left().term().ty());
            let parameters: String = axiom.left().context().iter().map(|x| format!("{x:?}, ")).collect();
            let [left, right] =
                [axiom.left(), axiom.right()].map(|side| format!("handle ({side}) with h to x -> k(x)"));
            let [left, right] =
                sides(&program, &format!("({parameters}k : {ty} -> int) : int = {left} ~ {right}"));
            let replayed =
                prover().replay(witness, &left, &right).unwrap_or_else(|| panic!("{source}\n{respect}"));
            assert_eq!((&replayed.values, &replayed.results), (&witness.values, &witness.results));
            violations += 1;
        }
    }
    assert!(violations >= 30, "{violations}");
}
