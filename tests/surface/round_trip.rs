//! What prints reads back as the same term.

use effcat::budget::Budget;
use effcat::calculus::{Checked, Computation, Data, Datum, Type, Value, Variable};
use effcat::equality::{Prover, normalize};
use effcat::generate::prelude;
use effcat::run::run;
use effcat::set::Set;
use effcat::surface::{ItemKind, Program, parse};
use effcat_models::Free;

use super::common::{Outcome, for_all, generator, same};

fn read_back(program: &Program, term: &Checked<Computation>) -> Result<Checked<Computation>, String> {
    let named = term.context().iter().zip(term.context_names());
    let context: Vec<Variable> = named.map(|(x, name)| Variable::new(&name, x.ty().clone())).collect();
    let read = program.expression(&term.to_string(), &context, Some(&term.ty()));
    read.map_err(|errors| format!("{errors:?}"))
}

fn reads_back(program: &Program, term: &Checked<Computation>) -> Outcome {
    same(&read_back(program, term)?, term)
}

#[test]
fn generated_terms_read_back() {
    let program = parse(&prelude()).unwrap();
    for_all(600, |seed| generator(seed).computation(), |term| reads_back(&program, term));
}

#[test]
fn reducts_read_back() {
    let program = parse(&prelude()).unwrap();
    let reducts = |term: &Checked<Computation>| {
        term.reductions().take(8).try_for_each(|step| reads_back(&program, step.result()))
    };
    for_all(100, |seed| generator(seed).program(), reducts);
}

#[test]
fn elaborated_defs_read_back() {
    let program = super::program(
        r#"type pair = int * int
        data box = Box(unit -> int ! Ask)
        handler left : Nondet / Fair => int = { choose(_, k) -> double(k(true)) }
        def rec sum(xs : list, _ : pair) : int = case xs of { Nil -> 0 | Cons(x, rest) -> x - -1 + sum(rest, (-x, -(1))) }
        def fair() : int ! Nondet / Fair = if choose() || 1 != 2 then 1 else 2
        def named() : int ! Ask = handle fair() with left to x -> x + ask()
        def widened() : (int -> int ! State) * string = let p = (double, "\u{7}\"é") in p
        def raw(b : box) : box = let v = unroll(b) in let w = (v, in1(v)) in roll(w.1)
        def clash(x : int, max : int) : int = let (on, x) = (x, min(max, 1)) in let in1 = double(on) in in1 + x
        def rest(c : colour) : int ! Ask = case c of { Red -> 0 | _ -> ask() * ask() + ask() * ask() + double(ask()) + ask() }
        def eta() : (int * list -> list) * (int -> int + unit) = (Cons, inl)"#,
    );
    for item in program.items() {
        let ItemKind::Def { body, definition, .. } = item.kind() else { continue };
        let whole = Computation::ret(definition.unfold()).check(&[], body.signature()).unwrap();
        for term in [body, &whole] {
            reads_back(&program, term).unwrap_or_else(|why| panic!("{}: {why}", item.name()));
        }
    }
}

const DECLARATIONS: &str = "
    data option[a] = None | Some(a)
    data either[a, b] = Left(a) | Right(b)
    data tree[a] = Leaf | Node(tree[a], a, tree[a])
    data later[a, e] = Later(unit -> a ! e)
    effect State[s] { get : unit -> s, put : s -> unit }
    effect Say { say : string -> unit }
    effect Threads { spawn : (unit -> unit ! Threads) -> unit, me : unit -> (int -> int ! Threads) }
    def rec map[a, b, e](f : a -> b ! e, xs : list[a]) : list[b] ! e =
      case xs of { [] -> [] | x :: rest -> f(x) :: map(f, rest) }
    def rec even(n : int) : bool = n == 0 || odd(n - 1)
    def rec odd(n : int) : bool = n != 0 && even(n - 1)
";

/// The program with `def f` and the rest of its `declaration`, and the body of `f`.
fn body(declaration: &str) -> (Program, Checked<Computation>) {
    let program = parse(&format!("{DECLARATIONS} def f{declaration}")).unwrap();
    let item = program.items().iter().find(|item| item.name() == "f").unwrap();
    let ItemKind::Def { body, .. } = item.kind() else { panic!("it is a def") };
    let body = body.clone();
    (program, body)
}

#[test]
fn lists_and_generic_constructors_print_as_they_are_written() {
    for (head, text) in [
        ("() : list[list[int]]", "return [[1, -2], []]"),
        ("(x : int, xs : list[int]) : list[int]", "return x + 1 :: x :: xs"),
        ("(xs : list[int], all : list[list[int]]) : list[list[int]]", "return (1 :: xs) :: all"),
        ("(xs : list[int]) : list[int]", "(1 :: xs) ++ [2]"),
        ("() : list[int]", "[] ++ []"),
        ("(xs : list[int]) : list[int]", "let ys = [] ++ xs in return ys"),
        ("() : list[int]", "let ys : list[int] = return [] in return ys"),
        ("() : list[int -> int]", "return [fun x -> return x, fun _ -> return 1]"),
        ("(xs : list[int]) : int", "case xs of { [] -> return 0 | x :: _ -> return x }"),
        ("(xs : list[int]) : list[int]", "case xs of { [] -> return xs | x :: rest -> return rest }"),
        ("() : int", "case ([] : list[string]) of { [] -> return 0 | _ :: _ -> return 1 }"),
        ("() : option[unit] * option[unit]", "return (Some(()), None)"),
        ("(o : option[unit]) : int", "case o of { None -> return 0 | Some(_) -> return 1 }"),
        ("() : int", "case (None : option[int]) of { None -> return 0 | Some(n) -> return n }"),
        ("() : int", "case Some(1) of { None -> return 0 | Some(n) -> return n }"),
        ("() : tree[int]", "let t = return Node(Leaf, 1, Leaf) in return t"),
        ("() : either[int, bool]", "let e : either[int, bool] = return Left(1) in return e"),
        ("(xs : list[int]) : list[string]", "map[int, string, {}](fun n -> return show(n), xs)"),
        ("() : unit ! Threads", "spawn(fun _ -> spawn(fun _ -> return ()))"),
        ("() : bool ! Say", "handle even(2) with /* inserted */ {} to x -> return x"),
    ] {
        let written = if text.contains("inserted") { "even(2)" } else { text };
        let (program, term) = body(&format!("{head} = {written}"));
        assert_eq!(term.to_string(), text);
        reads_back(&program, &term).unwrap_or_else(|why| panic!("{text}: {why}"));
    }
}

#[test]
fn only_an_inserted_handler_is_marked_and_its_normal_form_too() {
    let (_, term) = body("(g : unit -> int) : int ! Say = g()");
    let normal = normalize(&term, &Budget::default()).unwrap();
    assert_eq!(normal.to_string(), "handle g() with /* inserted */ {} to x -> return x");
    let (_, term) = body("() : bool ! Say = handle even(2) with {}");
    assert!(!term.to_string().contains("inserted"), "{term}");
}

/// A list's arm and a hidden type may read back as other terms, which have to be equal.
#[test]
fn reducts_and_normal_forms_of_the_new_forms_read_back_with_their_meaning() {
    for declaration in [
        "() : list[int] = map(fun x -> x + 1, [1] ++ [2])",
        "() : list[list[option[int]]] = map(fun x -> [None] ++ [x], [None])",
        "() : list[int -> int] = map(fun (g : int -> int) -> g, [] ++ [fun x -> x])",
        "(xs : list[int]) : int = case xs of { [x, y] -> x + y | 0 :: _ -> 1 | _ -> 2 }",
        "(xs : list[int]) : list[int] = case xs of { [] -> xs | _ :: _ -> xs }",
        "() : int = let by = 2 in let rec go(i) = if i == 0 then 0 else by + go(i - 1) in go(2)",
        "() : bool = odd(2)",
        "() : int ! Say = let l = Later(fun _ -> say(\"a\"); 1) in case l of { Later(m) -> m() }",
        "() : int ! State[int] = handle (if get() then 1 else 2) with { get(_, k) -> k(get() == 0) | put(_, k) -> k() }",
        "() : int ! Threads = me()(1)",
        "() : int ! Threads = handle spawn(fun _ -> ()); me()(1) with { spawn(t, k) -> t(); k() | me(_, k) -> k(fun x -> x) }",
    ] {
        let (program, term) = body(declaration);
        let prover = Prover::new();
        let reducts = term.reductions().take(60).map(|step| step.result().clone());
        for term in reducts.chain([term.clone(), normalize(&term, &Budget::default()).unwrap()]) {
            let read = read_back(&program, &term).unwrap_or_else(|why| panic!("{term}\n{why}"));
            assert!(prover.decide(&read, &term).unwrap().is_equal(), "{term}\n{read}");
        }
    }
}

#[test]
fn a_long_list_prints() {
    let list = Data::list(Type::int());
    let empty = Value::constructor(&list, 0, Value::unit());
    let long = (0..100_000)
        .fold(empty, |rest, _| Value::constructor(&list, 1, Value::tuple([Value::constant(7), rest])));
    let expected = format!("[{}]", ["7"; 100_000].join(", "));
    assert!(Datum::from_value(&long).unwrap().to_string() == expected);
    assert!(long.to_string().split_whitespace().eq(expected.split_whitespace()));
}

#[test]
fn the_reducts_of_the_gallery_read_back_and_give_the_same_result() {
    let mut programs = 0;
    for file in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/gallery")).unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "leff") {
            continue;
        }
        let program = parse(&std::fs::read_to_string(&path).unwrap()).unwrap();
        let Some(ItemKind::Def { body, .. }) = program.get("main").map(|main| main.kind()) else { continue };
        if !body.context().is_empty() {
            continue;
        }
        let result = |term| run(&Set::new(Free), &term, &Budget::default()).unwrap().to_string();
        let expected = result(body.clone());
        for step in body.reductions().take(200).step_by(23) {
            let read = read_back(&program, step.result()).unwrap_or_else(|why| panic!("{path:?}: {why}"));
            assert_eq!(result(read), expected, "{path:?}");
        }
        programs += 1;
    }
    assert!(programs >= 3, "{programs}");
}
#[test]
fn a_generic_body_reads_back_under_its_own_head() {
    for (head, written) in [
        ("[a, e](g : a -> a ! e, xs : list[a]) : list[a] ! e", "map(g, xs ++ xs)"),
        ("[a, e](m : unit -> a ! {Say, e}) : a ! e", "handle m() with { say(_, k) -> k() | .. }"),
    ] {
        let (_, term) = body(&format!("{head} = {written}"));
        let (_, read) = body(&format!("{head} = {term}"));
        assert_eq!(read.to_string(), term.to_string().replace("/* inserted */ ", ""));
    }
}
