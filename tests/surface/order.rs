//! Declarations in any order, and every kind of recursion.

use super::errors::each;
use super::{main_of, program, run};

#[test]
fn a_name_may_come_before_its_declaration() {
    let source = "def main() : n = handle go(Wrap(1)) with h
        handler h : E / T => n = { op(x, k) -> k(x) }
        def go(w : wrap) : n ! E / T = case w of { Wrap(x) -> op(x) + 1 }
        theory T on E { axiom same(x : n) : n = op(x) ~ x }
        effect E { op : n -> n }
        data wrap = Wrap(n)
        type n = int";
    assert_eq!(main_of(source), "2");
    let program = program(source);
    let names: Vec<&str> = program.items().iter().map(|item| item.name()).skip(8).collect();
    assert_eq!(names, ["main", "h", "go", "T", "E", "wrap", "n"]);
}

#[test]
fn defs_call_each_other_at_different_types_and_effects() {
    let source = "data tree = Node(int, forest)  data forest = None | More(tree, forest)
        def rec text(t : tree) : string = case t of { Node(n, f) -> show(n + (handle total(f) with { ask(_, k) -> k(100) })) }
        def rec total(f : forest) : int ! Ask = case f of { None -> ask() | More(t, rest) -> (if text(t) == \"102\" then 1 else 0) + total(rest) }
        def main() : string = text(Node(1, More(Node(2, None), More(Node(3, None), None))))";
    assert_eq!(main_of(source), r#""102""#);
}

#[test]
fn generic_defs_call_each_other() {
    let source =
        "def rec evens[a](xs : list[a]) : list[a] = case xs of { [] -> [] | x :: rest -> x :: odds(rest) }
        def rec odds[b](xs : list[b]) : list[b] = case xs of { [] -> [] | _ :: rest -> evens(rest) }
        def main() : list[int] * list[bool] = (evens([1, 2, 3]), odds([true, false]))";
    assert_eq!(main_of(source), "([1, 3], [false])");
}

#[test]
fn a_def_and_a_handler_use_each_other() {
    let source = "handler again(n : int) : Ask => int = { ask(_, k) -> k(count(n - 1)) }
        def rec count(n : int) : int = if n == 0 then 0 else handle ask() + 2 with again(n)
        def main() : int = count(3)";
    assert_eq!(main_of(source), "6");
}

#[test]
fn a_claim_inside_a_cycle_is_a_dependency_of_the_rest() {
    let program = program(
        "def rec f(n : int) : int = g(n)
         def rec g(n : int) : int = handle 1 with { choose(_, k) -> k(true) + f(double(n)) } respects Fair",
    );
    let held = |name| {
        program
            .get(name)
            .unwrap()
            .dependencies()
            .iter()
            .map(|item| (item.name(), item.handlers().len()))
            .collect::<Vec<_>>()
    };
    assert_eq!(held("f"), [("double", 0), ("g", 1)]);
    assert_eq!(held("g"), [("double", 0)]);
}

#[test]
fn a_local_loop_keeps_its_variables() {
    let source = "def rec table(n : int) : int =
          let rec row(i) = if i > n then 0 else
            let rec cell(j, sum) = if j > i then sum + row(i + 1) else cell(j + 1, sum + i * j + table(0)) in cell(1, 0)
          in row(1)
        def main() : int = let rec go(n : int) : int = table(n) in let rec go(m) = if m == 3 then 1 else m in go(3) + table(3)";
    assert_eq!(main_of(source), "26");
}

#[test]
fn a_lifted_def_can_be_named() {
    let program = program(
        "def count[a](xs : list[a]) : int = let rec go(ys) = case ys of { [] -> 0 | _ :: r -> 1 + go(r) } in go(xs)",
    );
    assert_eq!(run(&program.expression("count·go[bool]([true, true])", &[], None).unwrap()), "2");
    let ring = "def rec even(n : int) : bool = n == 0 || odd(n - 1)  def rec odd(n : int) : bool = n != 0 && even(n - 1)";
    assert_eq!(run(&super::program(ring).expression("even·group(in2(3))", &[], None).unwrap()), "true");
}

#[test]
fn a_later_def_can_name_what_is_lifted_out_of_a_handler() {
    let source = "handler h : Ask => int = { ask(_, k) -> let rec go(i) = if i == 0 then 0 else k(i) + go(i - 1) in go(2) }
        def logged() : int ! Log = h·go[Log](fun i -> i, 3)
        def main() : int = h·go(fun i -> i, 2) + (handle logged() with { log(_, k) -> k() })";
    assert_eq!(main_of(source), "9");
}

#[test]
fn effects_mention_themselves_and_each_other() {
    let source = "type task = unit -> int ! {Ping, Pong}
        effect Ping { ping : task -> int }
        effect Pong { pong : int -> task }
        def rec drive(m : task) : int = handle m() with { ping(t, k) -> k(drive(t)) | pong(n, k) -> k(fun _ -> n + ping(fun _ -> 1)) }
        def main() : int = drive(fun _ -> ping(pong(10)) + pong(100)())";
    assert_eq!(main_of(source), "112");
}

#[test]
fn a_generic_effect_mentions_itself() {
    let source = "effect Fork[e] { fork : (unit -> unit ! {Fork[e], e}) -> unit }
        def rec eager[e](m : unit -> unit ! {Fork[e], e}) : unit ! e = handle m() with { fork(child, k) -> eager(child); k() | .. }
        def main() : string = handle eager(fun _ -> fork(fun _ -> log(\"a\")); log(\"b\")) with { log(s, k) -> s ++ k() } to _ -> \"\"";
    assert_eq!(main_of(source), r#""ab""#);
}

#[test]
fn what_is_declared_again_can_use_its_old_meaning() {
    let program =
        program("").load("def double(n : int) : int = double(n) + 1  def main() : int = double(1)").unwrap();
    assert_eq!(run(&program.call("main", &[]).unwrap()), "3");
}

#[test]
fn cycles_must_be_declared() {
    each(&[
        ("def rec f() : int = g()  def g() : int = §f()", "`def rec g`"),
        ("type a = §b * int  type b = a", "only a `data` type or an effect"),
        ("handler h : Ask => int = { ask(_, k) -> handle 1 with §h }", "cannot mention itself"),
        ("def f() : int = handle 1 with { return x -> x } to §y -> y", "has a `return` clause"),
        (
            "handler h(n : int) : Ask => int = { ask(_, k) -> k(n) }  def f() : int = handle 1 with §h",
            "takes 1 argument",
        ),
    ]);
}
