//! Types and effects that mention each other, and one name at several types.

use effcat::budget::Budget;
use effcat::calculus::{Checked, Computation};
use effcat::run::samples;
use effcat::surface::{ItemKind, parse};
use effcat_models::prover;

/// The sides of the equation `e` in `source`.
fn sides(source: &str) -> [Checked<Computation>; 2] {
    let program = parse(source).unwrap_or_else(|errors| panic!("{errors}"));
    let ItemKind::Equation { left, right, .. } = program.get("e").unwrap().kind() else {
        panic!("no equation")
    };
    [left.clone(), right.clone()]
}

/// `t0` to `t11`, each with a constructor for each of them, which holds it after `prefix`. Only `t11` has `Stop`.
fn tangle(prefix: &str) -> String {
    let data = |i: usize| {
        let all: Vec<String> = (0..12).map(|j| format!("C{i}_{j}({prefix}t{j})")).collect();
        format!("data t{i} = {}{}\n", all.join(" | "), if i == 11 { " | Stop" } else { "" })
    };
    (0..12).map(data).collect()
}

#[test]
fn types_that_all_mention_each_other_have_samples_and_witnesses() {
    let [left, right] = sides(&(tangle("") + "equation e(x : t0, y : t0) : t0 = x ~ y"));
    let found = Budget::steps(10_000).run(|| samples(left.term().ty())).unwrap();
    assert_eq!((found.elements.len(), found.complete), (3, false));
    assert!(prover().decide(&left, &right).unwrap().witness().is_some());
}

#[test]
fn a_cycle_with_no_way_out_has_no_samples() {
    let [left, _] = sides("data a = A(b) data b = B(int, a) equation e(x : a) : a = x ~ x");
    assert_eq!(samples(left.term().ty()).elements, []);
}

#[test]
fn each_type_of_a_cycle_has_samples_wherever_it_is_entered() {
    let [left, _] = sides(
        "data a = A(b) | Stop data b = B(c) data c = C(a) equation e(x : a * c * b) : a * c * b = x ~ x",
    );
    assert_eq!(samples(left.term().ty()).elements[0].to_string().matches("Stop").count(), 3);
}

#[test]
fn functions_that_only_return_each_other_make_no_knot() {
    let [left, right] =
        sides(&(tangle("unit -> ") + "equation e(f : t0 -> int, x : t0) : int = let _ = f(x) in 0 ~ 0"));
    let prover = effcat::equality::Prover::new().budget(Budget::steps(100_000));
    assert!(prover.in_free_model().decide(&left, &right).unwrap().is_equal());
}

#[test]
fn an_operation_that_aborts_may_mention_its_own_effect() {
    let [left, right] = sides(
        "effect Oops { oops : (unit -> empty ! Oops) -> empty }
        equation e(f : (unit -> empty ! Oops) + int) : int = case f of { inl(_) -> 0 | inr(n) -> n } ~ 0",
    );
    assert!(prover().decide(&left, &right).unwrap().witness().is_some());
}

#[test]
fn a_model_of_one_instance_of_a_theory_is_not_used_for_another() {
    let [left, right] = sides(
        "effect Cell[s] { put : s -> unit }
        theory Last[s] on Cell[s] { axiom last(x : s, y : s) : unit = put(x); put(y) ~ put(y) }
        def rec count(xs : list[int]) : int = case xs of { [] -> 0 | _ :: rest -> 1 + count(rest) }
        def rec back(xs : list[int]) : list[int] = case xs of { [] -> [] | x :: rest -> back(rest) ++ [x] }
        equation e(xs : list[int]) : (unit -> int ! Cell[bool]) ! Cell[int] / Last[int] =
          fun _ -> put(true); put(false); count(back(xs)) ~ fun _ -> put(false); count(xs)",
    );
    let prover = effcat::equality::Prover::new().budget(Budget::steps(100_000));
    assert!(!prover.in_free_model().decide(&left, &right).unwrap().is_equal());
}
