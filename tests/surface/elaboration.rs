//! What each form elaborates to, and what is inferred.

use super::{expression, main_of, run};

#[track_caller]
fn each(show: impl Fn(&str) -> String, cases: &[(&str, &str)]) {
    for (source, expected) in cases {
        assert_eq!(show(source), *expected, "for `{source}`");
    }
}

#[test]
fn sugar_elaborates_to_fine_grain_terms() {
    each(
        |source| format!("{:.500}", expression(source)),
        &[
            ("1 + 2 * 3", "return 1 + 2 * 3"),
            ("let x = 1 in x", "let x = return 1 in return x"),
            ("put(get() + 1)", "let x = get() in put(x + 1)"),
            ("put(1); get()", "put(1); get()"),
            ("(get(), get())", "let x = get() in let x1 = get() in return (x, x1)"),
            ("true && choose()", "if true then choose() else return false"),
            ("true || choose()", "if true then return true else choose()"),
            ("let (a, _) = (1, 2) in a", "let p = return (1, 2) in let a = return p.1 in return a"),
            ("(-7, -(7), 1 -7)", "return (-7, -(7), 1 - 7)"),
            ("let p = (1, 2) in max(p)", "let p = return (1, 2) in return max(p.1, p.2)"),
            (
                "case Red of { _ -> 0 | Green -> 1 }",
                "case Red of { Red -> return 0 | Green -> return 1 | Blue -> return 0 }",
            ),
            ("case true of { false -> 0 | true -> 1 }", "if true then return 1 else return 0"),
            ("abs", "return fun x -> return abs(x)"),
            ("Cons", "return fun x -> return Cons(x)"),
            ("(roll(in1()) : list)", "return Nil"),
            (
                "case unroll(Nil) of { inr(_) -> 1 | inl -> 0 }",
                "case Nil of { Nil -> return 0 | Cons(_) -> return 1 }",
            ),
            ("handle 1 with {}", "handle return 1 with {} to x -> return x"),
        ],
    );
}

#[test]
fn types_are_inferred_and_what_stays_open_is_unit() {
    each(
        |source| expression(source).ty().to_string(),
        &[
            ("fun x -> x", "unit -> unit"),
            ("in1(1)", "int + unit"),
            ("in3(\"c\")", "unit + unit + string"),
            ("if true then in1(1) else in3(true)", "int + unit + bool"),
            ("fun p -> p.3 + 1", "unit * unit * int -> int"),
            ("fun p -> p.1.2 ++ \"\"", "(unit * string) * unit -> string"),
            ("(fun p -> p.1)(1, 2, 3)", "int"),
            ("fun v -> case v of { in2(n) -> n | in1 -> 0 }", "unit + int -> int"),
            ("fun v -> case v of { Nil -> 0 | _ -> 1 }", "list -> int"),
            ("fun v -> case v of {}", "empty -> unit"),
            ("fun (a, b) -> a == b && b ++ \"\" != a", "string * string -> bool"),
            ("fun a -> a == in1()", "bool -> bool"),
            ("fun f -> f(1) + 1", "(int -> int) -> int"),
            ("fun v -> (unroll(v), Cons(1, v)).2", "list -> list"),
        ],
    );
}

#[test]
fn operators_associate_and_short_circuit() {
    each(
        |source| run(&expression(source)),
        &[
            ("10 - 3 - 2", "5"),
            ("2 + 3 * 4 % 5", "4"),
            ("- - 3", "3"),
            ("1 < 2 == true", "true"),
            ("true || false && false", "true"),
            ("\"a\" ++ show(1) == \"a1\"", "true"),
            ("handle false && choose() with { choose(_, _) -> true }", "false"),
            ("if false then 1 else if false then 2 else 3", "3"),
            ("(1, (2, 3)).2.1", "2"),
            ("123456789012345678901234567890123456789 + 1", "123456789012345678901234567890123456790"),
        ],
    );
}

#[test]
fn evaluation_is_from_left_to_right() {
    let source = "
        def say(s : string) : int ! Log = log(s); 0
        def main() : string =
          handle (log(\"f\"); fun _ -> 0)(say(\"a\"), say(\"b\") + say(\"c\"))
          with { log(s, k) -> s ++ k() } to _ -> \"\"";
    assert_eq!(main_of(source), "\"fabc\"");
}

#[test]
fn state_is_threaded_without_annotations() {
    let source = "
        def main() : int * int =
          let run = handle put(get() + 1); get() * 2 with {
            | get(_, k) -> fun s -> k(s)(s)
            | put(s, k) -> fun _ -> k()(s)
          } to x -> fun s -> (x, s) in
          run(4)";
    assert_eq!(main_of(source), "(10, 5)");
}

#[test]
fn locals_hide_globals_and_positional_words_are_names() {
    assert_eq!(main_of("def main() : int = let (get, Nil, double) = (1, 2, 3) in get + Nil + double"), "6");
    let source = "
        def rec(on : int, to : int, type : int) : int = let data = on + to in handle data with {} to to -> to * type
        data handler = Effect
        def main() : int = rec(1, 2, 3)";
    assert_eq!(main_of(source), "9");
}

#[test]
fn an_unused_builtin_may_be_declared() {
    assert_eq!(main_of("def max(a : int) : int = a + 1 def main() : int = max(1)"), "2");
    let dice =
        "effect Dice { roll : unit -> int } def main() : int = handle roll() with { roll(_, k) -> k(6) }";
    assert_eq!(main_of(dice), "6");
}

#[test]
fn nested_patterns_bind_every_part() {
    let pattern = (0..20).fold("a".to_owned(), |inner, n| format!("({inner}, x{n})"));
    let value = (0..20).fold("100".to_owned(), |inner, n| format!("({inner}, {n})"));
    assert_eq!(run(&expression(&format!("let {pattern} = {value} in a + x1 + x19"))), "120");
}

#[test]
fn an_equation_warns_of_each_type_that_it_leaves_open() {
    let warned = |side: &str| {
        let program = super::program(&format!("equation e : int = {side} ~ 1"));
        let warnings = program.get("e").unwrap().warnings().iter();
        warnings.map(|warning| warning.message().split('`').nth(1).unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(warned("let _ = fun x -> fun y -> let z = x in 1 in 1"), ["x", "y"]);
    assert_eq!(warned("let _ = fun p -> p.2 + 1 in let s = inl(1) in 1"), ["p", "s"]);
    assert_eq!(warned("let _ = fun s -> case s of { _ -> 1 } in 1"), ["s"]);
    assert!(warned("let _ = fun s -> case s of { inl(m) -> m + 1 | inr(n) -> n } in 1").is_empty());
    assert!(warned("let f = fun x -> x in let _ = fun _ -> inl in f(1)").is_empty());
}

#[test]
fn a_parameter_with_no_name_takes_none_from_another() {
    let program = super::program("def f(_ : int, x : int) : int = x");
    let effcat::surface::ItemKind::Def { body, .. } = program.get("f").unwrap().kind() else {
        panic!("not a def")
    };
    assert_eq!((body.context_names(), body.to_string()), (vec!["_".into(), "x".into()], "return x".into()));
}
