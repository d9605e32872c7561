//! Declarations over types and over effects.

use effcat::surface::ItemKind;

use super::errors::each;
use super::{main_of, program};

const MAP: &str = "def rec map[a, b, e](f : a -> b ! e, xs : list[a]) : list[b] ! e =
    case xs of { [] -> [] | x :: rest -> f(x) :: map(f, rest) }\n";
const CELL: &str = "effect Cell[s] { read : unit -> s, write : s -> unit }
    def with_cell[s, a, e](first : s, m : unit -> a ! {Cell[s], e}) : a * s ! e =
      (handle m() with { read(_, k) -> fun s -> k(s)(s) | write(s, k) -> fun _ -> k()(s) | .. }
       to x -> fun s -> (x, s))(first)\n";

fn core(source: &str) -> String {
    match program(source).get("main").unwrap().kind() {
        ItemKind::Def { body, .. } => body.to_string(),
        other => panic!("{other:?} is not a def"),
    }
}

#[test]
fn a_copy_is_named_by_its_arguments() {
    assert!(
        core(&format!("{MAP} def main() : list[string] = map(show, [1])")).contains("map[int, string, {}](")
    );
    assert!(
        core(&format!("{MAP} def main() : list[int] ! Ask = map(fun _ -> ask(), [()])"))
            .contains("map[unit, int, Ask](")
    );
}

#[test]
fn arguments_may_be_written() {
    assert_eq!(
        main_of(&format!("{MAP} def main() : list[int] = map[int, int, {{}}](double, [1, 2])")),
        "[2, 4]"
    );
}

#[test]
fn one_operation_has_a_type_in_each_signature() {
    let main = r#"def main() : (int * string) * int =
        with_cell(1, fun _ -> write(read() + 1); let n = read() in (n, show(n) ++ "!"))"#;
    assert_eq!(main_of(&format!("{CELL}{main}")), r#"((2, "2!"), 2)"#);
    let nested = r#"def inner() : string = with_cell("a", fun _ -> write(read() ++ "b")).2
        def main() : string * int = with_cell(1, fun _ -> write(read() + 1); inner())"#;
    assert_eq!(main_of(&format!("{CELL}{nested}")), r#"("ab", 2)"#);
}

#[test]
fn other_effects_pass_through_generic_code() {
    let main = "def main() : int = handle with_cell(0, fun _ -> write(ask()); read() + ask()).1 with { ask(_, k) -> k(1) + k(10) }";
    assert_eq!(main_of(&format!("{CELL}{main}")), "44");
}

#[test]
fn types_and_data_take_types_and_effects() {
    let source = "type pair[a] = a * a
        type thunk[a, e] = unit -> a ! e
        data stream[a, e] = End | More(a, thunk[stream[a, e], e])
        def rec sum[e](s : stream[int, e]) : int ! e = case s of { End -> 0 | More(n, rest) -> n + sum(rest()) }
        def asked() : stream[int, Ask] = More(1, fun _ -> More(ask(), fun _ -> End))
        def main() : pair[int] = (handle sum(asked()) with { ask(_, k) -> k(5) }, 0)";
    assert_eq!(main_of(source), "(6, 0)");
}

#[test]
fn a_theory_takes_its_arguments_from_the_signature() {
    let source = "effect Reg[s] { load : unit -> s }
        theory Steady[s] on Reg[s] { axiom again : s * s = (load(), load()) ~ let x = load() in (x, x) }
        handler fixed[s, a](x : s) : Reg[s] / Steady => a = { load(_, k) -> k(x) }
        def twice() : int ! Reg[int] / Steady = load() + load()
        def main() : int = handle twice() with fixed(4)";
    assert_eq!(main_of(source), "8");
    let program = program(source);
    let ItemKind::Def { ty, .. } = program.get("twice").unwrap().kind() else { panic!() };
    assert_eq!(ty.to_string(), "unit -> int ! Reg[int] / Steady[int]");
}

#[test]
fn a_copy_at_other_effects_claims_its_theory_again() {
    let program = program(
        "def first[e](m : unit -> int ! {Nondet, e} / Fair) : int ! e =\n\
           handle m() with { choose(_, k) -> k(true) + k(false) | .. } respects Fair
         def outer[e](m : unit -> int ! e) : int ! e = first(m)
         def main() : int ! Ask = outer(ask)",
    );
    let claims = |name| {
        program.get(name).unwrap().handlers().iter().map(|one| one.name().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(claims("first"), ["first@3:17"]);
    assert_eq!(claims("main"), ["first[Ask]@3:17"]);
}

#[test]
fn each_argument_of_a_handler_makes_its_own_claim() {
    let program = program(
        "handler weigh(n : int) : Nondet => int = { choose(_, k) -> n * k(true) + k(false) }
         def main() : int = (handle 1 with weigh(1) respects Fair) + (handle 1 with weigh(2) respects Fair)",
    );
    assert_eq!(program.get("main").unwrap().handlers().len(), 2);
}

#[test]
fn errors_speak_in_the_names_of_the_source() {
    each(&[
        ("def next[a](x : a) : a = §x + 1", "expected `int`, found `a`"),
        ("def run[e](m : unit -> int ! e) : int = §m()", "add `! e`"),
        (
            "def same[a](x : a, y : a) : a = x  def f() : int = same(1, §\"b\")",
            "at this use of `same`, `a` is `int`",
        ),
        ("def f[e](m : unit -> int ! e, x : §e) : int = 1", "stands for effects"),
        ("def f[a, §a]() : int = 1", "twice"),
        ("data box[a] = Box(a)  def f(x : §box) : int = 1", "`box[a]`"),
        ("data box[a] = Box(a)  def f(x : box[§{Ask}]) : int = 1", "stands for a type"),
        ("def f(x : §int[bool]) : int = 1", "takes 0 arguments"),
        ("effect C[s] { c : s -> unit }  def f() : unit ! {C[int], §C[bool]} = ()", "cannot have both"),
        (
            "effect C[s] { c : s -> unit }  def g() : unit ! C[int] = c(1)  def f() : unit ! C[bool] = §g()",
            "`c : int -> unit`",
        ),
        ("def f() : bool = let id = fun x -> x in id(true) && id(§1)", "expected `bool`"),
        (
            "effect C[s] { c : s -> unit } theory T[s] on C[s] {}  def f() : unit ! C[int -> int] / §T = ()",
            "ground",
        ),
    ]);
}

#[test]
fn a_handler_that_returns_a_function_needs_a_variable_to_forward() {
    let clauses =
        "{ get(_, k) -> fun s -> k(s)(s) | put(s, k) -> fun _ -> k()(s) | return x -> fun _ -> x | .. }";
    let main = "def main() : int = handle (handle §ask() + get() with h)(1) with { ask(_, k) -> k(2) }";
    each(&[(&format!("handler h : State => (int -> int) = {clauses} {main}"), "`h[e] : State =>")]);
    assert_eq!(
        main_of(&format!(
            "handler h[e] : State => (int -> int ! e) ! e = {clauses} {}",
            main.replace('§', "")
        )),
        "3"
    );
}

#[test]
fn a_computation_that_is_passed_needs_its_fun() {
    for passed in ["write(1); read()", "read() + 1", "counted()", "1"] {
        let source = format!(
            "{CELL} def counted() : int ! Cell[int] = read()  def f() : int * int = with_cell(0, §{passed})"
        );
        each(&[(&source, "`fun _ -> …`")]);
    }
}

#[test]
fn a_generic_call_may_give_the_function_that_is_passed() {
    let twice = "def twice[a, e](m : unit -> a ! e) : unit -> a ! e = fun _ -> let _ = m() in m()";
    assert_eq!(
        main_of(&format!("{CELL}{twice} def main() : int * int = with_cell(1, twice(read))")),
        "(1, 1)"
    );
}

#[test]
fn local_functions_have_just_their_own_effects_if_nothing_else_works() {
    for (body, result) in [
        (
            "let go = fun _ -> write(read() + 1) in let both = fun _ -> go(); go() in with_cell(0, both).2",
            "2",
        ),
        (
            "let rec go(n) = if n > 0 then (write(read() + n); go(n - 1)) in with_cell(0, fun _ -> go(3)).2",
            "6",
        ),
        ("with_cell(1, fun _ -> let inc = fun x -> x + 1 in write(apply(inc, read()))).2", "2"),
        ("case with_cell([], fun _ -> write([abs])).2 of { [f] -> f(-4) | _ -> 0 }", "4"),
    ] {
        let apply = "def apply(f : int -> int, n : int) : int = f(n)";
        assert_eq!(main_of(&format!("{CELL}{apply} def main() : int = {body}")), result);
    }
}

#[test]
fn the_innermost_handler_of_an_operation_takes_it() {
    let source = "def inside[e](m : unit -> unit ! e) : int ! e = with_cell(0, fun _ -> m()).2
        def main() : int * int = with_cell(0, fun _ -> inside(fun _ -> write(5)))";
    assert_eq!(main_of(&format!("{CELL}{source}")), "(5, 0)");
}

#[test]
fn an_operation_that_a_copy_hides_is_blamed_on_the_use() {
    let source = format!(
        "{CELL} def inside[e](m : unit -> int ! e) : int ! e = with_cell(true, fun _ -> m()).1
         def f() : int ! Cell[int] = §inside(read)"
    );
    each(&[(&source, "`inside[Cell[int]]`")]);
}

#[test]
fn a_recursion_that_needs_ever_more_copies_is_refused() {
    each(&[
        ("def rec f[a](x : a) : int = §f([x])", "`a` grown to `list[a]`"),
        (
            "def rec f[a](x : a) : int = §g((x, 1))  def rec g[b](y : b) : int = f(y)",
            "`b` grown to `a * int`",
        ),
        ("data §nest[a] = Flat(a) | Deep(nest[a * a])", "ever more copies of `nest`"),
        ("effect §E[a] { op : (unit -> unit ! E[list[a]]) -> unit }", "ever more copies"),
    ]);
    let swaps = "def rec f[a, b](n : int, x : a, y : b) : int = if n == 0 then 0 else 1 + f(n - 1, y, x)";
    assert_eq!(main_of(&format!("{swaps} def main() : int = f(3, 1, true)")), "3");
}
