//! Which theories are taken for standard ones, and what the others still prove.

use effcat::equality::Verdict;

use crate::{decide, prelude};

/// `equal` by these canonical forms or these axioms, `distinct` or `unknown`, under a theory with `axioms`.
fn verdict(operations: &str, axioms: &str, equation: &str) -> String {
    let program = prelude().load(&format!("theory T on {operations} {{ {axioms} }}")).unwrap();
    match decide(&program, &equation.replace("!", &format!("! {operations} / T"))) {
        Verdict::Equal { proof, .. } => {
            let used = proof
                .steps
                .iter()
                .map(|step| step.axiom.as_str())
                .chain(proof.canonical_forms.iter().copied());
            format!("equal: {}", used.collect::<Vec<_>>().join(" "))
        }
        other => other.word().to_owned(),
    }
}

const COMMUTATIVE: &str = "axiom c : int = if choose() then 2 else 1 ~ if choose() then 1 else 2";
const ASSOCIATIVE: &str = r#"axiom a : string =
    if choose() then "x" else (if choose() then "y" else "z") ~ if choose() then (if choose() then "x" else "y") else "z""#;
const IDEMPOTENT: &str = "axiom i(p : bool) : bool = p ~ if choose() then p else p";
const SWAP: &str = "(x : a, y : a) : a ! = if choose() then x else y ~ if choose() then y else x";
const TWICE: &str = "(x : a) : a ! = if choose() then x else x ~ x";

#[test]
fn a_theory_is_known_by_its_axioms_whatever_their_form() {
    assert_eq!(
        verdict("choose", &format!("{ASSOCIATIVE} {IDEMPOTENT} {COMMUTATIVE}"), SWAP),
        "equal: semilattice"
    );
    assert_eq!(
        verdict("choose", &format!("{COMMUTATIVE} {ASSOCIATIVE}"), SWAP),
        "equal: commutative semigroup"
    );
    let with_a_consequence = "
        axiom gg : int * int = (get(), get()) ~ let s = get() in (s, s)
        axiom gp : unit = () ~ let s = get() in put(s)
        axiom pg(s : int) : int = put(s); s ~ put(s); get()
        axiom pp(p : int * int) : unit = put(p.1); put(p.2) ~ put(p.2)";
    assert_eq!(
        verdict("State", with_a_consequence, ": int ! = put(1); put(2); get() ~ put(2); 2"),
        "equal: state"
    );
}

#[test]
fn a_weaker_theory_is_not_taken_for_a_standard_one() {
    assert_eq!(verdict("choose", &format!("{COMMUTATIVE} {ASSOCIATIVE}"), TWICE), "distinct");
    assert_eq!(verdict("choose", ASSOCIATIVE, SWAP), "distinct");
    assert_eq!(verdict("choose", &format!("{ASSOCIATIVE} {IDEMPOTENT}"), SWAP), "distinct");
    assert_eq!(verdict("choose", COMMUTATIVE, SWAP), "equal: c");
    let no_get_put = "axiom pg(s : int) : int = put(s); get() ~ put(s); s  axiom pp(s : int, t : int) : unit = put(s); put(t) ~ put(t)";
    assert_ne!(verdict("State", no_get_put, ": unit ! = put(get()) ~ ()"), "equal: state");
    // An axiom about the elements of an abstract type says nothing of booleans.
    let about_a = "axiom c(x : a, y : a) : a = if choose() then x else y ~ if choose() then y else x";
    assert_eq!(verdict("choose", about_a, SWAP), "equal: c");
    assert_eq!(verdict("choose", about_a, ": bool ! = choose() ~ not(choose())"), "unknown");
}

#[test]
fn a_stronger_theory_is_not_refuted_in_a_standard_model() {
    let one = "axiom d : unit = let _ = ask() in () ~ ()  axiom one : int = ask() ~ 1";
    assert_eq!(verdict("Ask", one, ": int ! = ask() + ask() ~ 2"), "equal: one one");
    assert_eq!(verdict("Ask", one, ": int ! = ask() ~ 2"), "distinct");
}

#[test]
fn theories_that_equate_everything() {
    let anything = "(x : a, y : a) : a ! = x ~ y";
    assert_eq!(verdict("Log", "axiom boom(m : int, n : int) : int = m ~ n", anything), "equal: trivial");
    assert_eq!(
        verdict("choose", &format!("{COMMUTATIVE} axiom left : bool = choose() ~ true"), anything),
        "equal: trivial"
    );
    // Making the elements of one abstract type alike does not make all computations alike.
    assert!(!verdict("Log", "axiom same(x : a, y : a) : a = x ~ y", ": int ! = 1 ~ 2").starts_with("equal"));
}

#[test]
fn other_theories_get_proofs_and_models() {
    let total =
        "axiom zero : unit = log(0) ~ ()  axiom add(m : int, n : int) : unit = log(m); log(n) ~ log(m + n)";
    assert_eq!(
        verdict("Log", total, "(n : int) : unit ! = log(1); log(n); log(-1) ~ log(n)"),
        "equal: add add"
    );
    assert_eq!(verdict("Log", total, "(n : int) : unit ! = log(1); log(n) ~ log(n)"), "distinct");
    let toggle = "axiom twice : unit = other(); other() ~ ()";
    assert_eq!(verdict("Other", toggle, ": unit ! = other(); other(); other() ~ other()"), "equal: twice");
    assert_eq!(verdict("Other", toggle, ": unit ! = other() ~ ()"), "distinct");
}

#[test]
fn combinations_are_searched_and_refuted() {
    let (program, both) = (prelude(), "! {State, Log} / {Cell, Bag}");
    let verdict = decide(
        &program,
        &format!(": int {both} = log(1); log(2); put(3); get() ~ log(2); log(1); put(3); 3"),
    );
    assert!(
        matches!(&verdict, Verdict::Equal { proof, .. } if proof.steps.iter().any(|step| step.axiom == "swap")),
        "{verdict}"
    );
    assert!(decide(&program, &format!(": int {both} = log(1); get() ~ log(2); get()")).is_distinct());
    let both = "! {State, choose} / {Cell, Semilattice}";
    assert!(
        decide(&program, &format!(": int {both} = put(2); if choose() then get() else get() ~ put(2); 2"))
            .is_equal()
    );
    assert!(decide(&program, &format!(": int {both} = if choose() then get() else 0 ~ get()")).is_distinct());
}

#[test]
fn an_unknown_function_can_look_at_a_computation_under_a_theory() {
    for e in ["Ask / Reader", "State / Cell", "choose / Semilattice", "Log / Bag"] {
        let call = |body: &str| {
            format!("(g : (unit -> bool ! {e}) -> bool) : bool = g(fun _ -> true) ~ g(fun _ -> {body})")
        };
        assert!(decide(&prelude(), &call("false")).witness().is_some(), "{e}");
    }
    // It must not see the order of a set, even where the proof is out of reach.
    let order = "(g : (unit -> int ! choose / Semilattice) -> bool, n : int) : bool =
        g(fun _ -> if choose() then abs(n) * abs(n) else -1) ~ g(fun _ -> if choose() then -1 else n * n)";
    assert_eq!(decide(&prelude(), order).word(), "unknown");
}

#[test]
fn two_cells_need_not_commute() {
    let axioms =
        "axiom a : unit = write(read()) ~ ()  axiom b(s : int) : int = write(s); read() ~ write(s); s
        axiom c(s : int, t : int) : unit = write(s); write(t) ~ write(t)";
    let program = prelude()
        .load(&format!(
            "effect Second {{ read : unit -> int, write : int -> unit }} theory T on Second {{ {axioms} }}"
        ))
        .unwrap();
    assert!(
        decide(&program, ": unit ! {State, Second} / {Cell, T} = put(1); write(2) ~ write(2); put(1)")
            .is_distinct()
    );
}

#[test]
fn a_split_inside_the_outcomes_is_moved_out() {
    let e = "! choose / Semilattice";
    let left = "if choose() then (f(); if b then x else y) else (f(); if b then y else x)";
    let equation = format!(
        "(b : bool, f : unit -> unit {e}, x : a, y : a) : a {e} = {left} ~ if choose() then (f(); x) else (f(); y)"
    );
    assert!(decide(&prelude(), &equation).is_equal());
}

#[test]
fn an_axiom_holds_only_where_its_theory_is() {
    let (program, swap) = (prelude(), |ty: &str| {
        format!(": (unit -> unit ! {ty}) ! Log / Bag = fun () -> log(1); log(2) ~ fun () -> log(2); log(1)")
    });
    assert!(decide(&program, &swap("Log / Bag")).is_equal());
    assert!(decide(&program, &swap("Log")).is_distinct());
}
