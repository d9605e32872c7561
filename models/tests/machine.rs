//! The machine's stack, where generated programs are too small to reach. The free model must agree.

use effcat::budget::Budget;
use effcat::run::run;
use effcat::set::Set;
use effcat_models::{Free, Machine};

fn result(source: &str) -> String {
    let (main, budget) =
        (effcat::surface::parse(source).unwrap().call("main", &[]).unwrap(), Budget::steps(1 << 30));
    let result = run(&Machine, &main, &budget).unwrap().to_string();
    assert!(result == run(&Set::new(Free), &main, &budget).unwrap().to_string());
    result
}

#[test]
fn a_list_of_a_million_items_is_built_by_recursion_printed_and_dropped() {
    let list = result(
        "data list = Nil | Cons(int, list)
        def rec ones(n : int) : list = if n == 0 then Nil else Cons(1, ones(n - 1))
        def main() : list = ones(1000000)",
    );
    assert_eq!(list.matches("Cons(1, ").count(), 1_000_000);
}

#[test]
fn a_deep_continuation_is_resumed_many_times() {
    let source = "effect Ask { ask : unit -> int }
        def rec down(n : int) : int ! Ask = if n == 0 then ask() else n + down(n - 1)
        def main() : int * int * int = handle down(80000) with { ask(_, k) ->
            let (a, _, _) = k(1) in let (b, _, _) = k(2) in let (c, _, _) = k(3) in (a, b, c)
        } to x -> (x, 0, 0)";
    assert_eq!(result(source), "(3200040001, 3200040002, 3200040003)");
}

#[test]
fn a_shared_continuation_is_captured_again_at_every_depth() {
    let source = "effect Ask { ask : int -> int }
        def rec down(n : int) : int ! Ask = if n == 0 then 0 else ask(n) + down(n - 1) + ask(1)
        def main() : int = handle down(30000) with { ask(n, k) -> let r = k(n) in if r < 0 then k(0) else r }";
    assert_eq!(result(source), "450045000");
}

#[test]
fn handlers_nest_deeply() {
    let source = "effect Ask { ask : unit -> int }
        def rec nest(n : int) : int ! Ask =
            if n == 0 then ask() else handle nest(n - 1) with { ask(_, k) -> k(ask() + 1) }
        def main() : int = handle nest(50000) with { ask(_, k) -> k(0) }";
    assert_eq!(result(source), "50000");
}

#[test]
fn integers_leave_the_word_and_come_back() {
    let source = "def main() : int * int * int * bool * bool * int =
        let top = 9223372036854775807 in let least = 0 - top - 1 in
        (top + 1, abs(least), least / -1 - 1, top + 1 - 1 == top, top + 1 > top, top - -2147483648)";
    let expected =
        "(9223372036854775808, 9223372036854775808, 9223372036854775807, true, true, 9223372039002259455)";
    assert_eq!(result(source), expected);
}
