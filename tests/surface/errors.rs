//! Each error names its place and its cause, and nothing else is reported.

use super::errors;

/// Each source has one error. It starts at the `§`, and its message or help has the words.
#[track_caller]
pub fn each(cases: &[(&str, &str)]) {
    let mut faults = Vec::new();
    for (marked, words) in cases {
        let errors = errors(&marked.replace('§', ""));
        let place = super::PRELUDE.len() + marked.find('§').unwrap();
        let text = format!("{} {}", errors[0].message(), errors[0].help().unwrap_or_default());
        if errors.len() != 1 || errors[0].span().start != place || !text.contains(words) {
            faults.push(format!("{marked}\nshould say `{words}`, but gives\n{errors:?}"));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn syntax() {
    each(&[
        ("def f() : int = let x = 1 §x + 1", "expected `in`"),
        ("def f() : int = if true §thne 1 else 2", "did you mean `then`"),
        ("def f(x : int) : int = if x §= 1 then 1 else 2", "`==`"),
        ("def f() : int = §lett x = 1 in x", "did you mean `let`"),
        ("§deff f() : int = 1\ndef g() : int = f()", "did you mean `def`"),
        ("def f() §= 1", "result type"),
        ("def f(x§) : int = 1", "parameter's type"),
        ("def f() : int = (1 + 2§\ndef g() : int = f()", "`)`"),
        ("def f() : unit = ();§\ndata d = D", "not after the last"),
        ("def f() : int = 1 + §if true then 1 else 2", "brackets"),
        ("def f() : unit ! Log = if true then log(\"\"); () §else ()", "needs brackets"),
        ("def f() : int = double §1", "`f(1, 2)`"),
        ("def f() : int = let g = fun x §y -> x in 1", "`(x, y)`"),
        ("effect E { op : int -> int §! Ask }", "no `!`"),
        ("def f() : bool = §!true", "not("),
        ("def f() : int = §1.5", "integers"),
        ("def f() : int = (1, 2).§0", "from 1"),
        ("def f() : int = let §then = 1 in 2", "keyword `then`"),
        ("def f() : int = handle 1 with { §ask(k) -> 1 }", "continuation"),
        ("def f() : int = case Red of { Red -> 1 §Green -> 2 }", "`|`"),
        ("def f() : string = §“a”", "curly"),
        ("def f() : string = §\"a\ndef g() : int = 1", "unterminated"),
        ("def f() : string = \"é§\\q\"", "`\\q`"),
        ("def f() : string = \"§\\u{d800}\"", "escape"),
        ("def f() : int = 1 §/* /* */", "never closed"),
        ("def f() : int = 1 §@ 2", "U+0040"),
    ]);
}

#[test]
fn names() {
    each(&[
        ("def f(count : int) : int = §cuont", "did you mean `count`"),
        ("def f() : §Int = 1", "did you mean `int`"),
        ("def f() : int ! §Stat = get()", "did you mean `State`"),
        ("def f() : int ! Nondet / §Fiar = 1", "did you mean `Fair`"),
        ("def f() : int ! State = §gte()", "did you mean `get`"),
        ("def f() : int = handle ask() with { §aks(_, k) -> k(1) }", "did you mean `ask`"),
        ("def f() : bool = §True", "did you mean `true`"),
        ("def f() : int = handle ask() with §nobody", "unknown handler"),
        ("def f() : int = §f()", "`def rec f`"),
        ("type t = int * §t", "`data`"),
        ("def f(x : §State) : int = 1", "is an effect, not a type"),
        ("def §double() : int = 1", "already declared, as a def"),
        ("effect Other { §get : unit -> int }", "already declared, as an operation"),
        ("def §double(s : string) : string = s  def f() : string = double(\"\")", "already declared"),
        ("data d = D | §D", "already declared"),
        ("type §int", "built in"),
        ("def §in1() : int = 1", "built in"),
        ("def abs(n : int) : int = §abs(n)", "`def rec abs`"),
        ("def f(x : int, §x : int) : int = x", "twice"),
        ("def f() : int = let (a, §a) = (1, 2) in a", "twice"),
    ]);
}

#[test]
fn types() {
    each(&[
        ("def f() : int = if true then 1 else §\"a\"", "expected `int`, found `string`"),
        ("type point = int * int  def f() : point = §1", "expected `point`"),
        ("def f() : int = handle ask() with { ask(_, k) -> k(§\"one\") }", "expected `int`"),
        ("def f() : int = double§(1, 2)", "takes 1 argument"),
        ("def f() : list = Cons(§1)", "takes 2 arguments"),
        ("def f(n : int) : int = §n(1)", "cannot be called"),
        ("def f() : int = §double", "call it"),
        ("def f() : int ! Ask = §ask", "call it"),
        ("def f() : int ! Ask = §ask(); 1", "let _ ="),
        ("def f() : string = §\"a\" + \"b\"", "`++`"),
        ("def f() : bool = §1 < 2 < 3", "&&"),
        ("def f() : bool = §Nil == Nil", "not `list`"),
        ("def f() : int = §(1, 2).3", "`.3`"),
        ("def f() : int + int = §in3(1)", "`in3`"),
        ("def f() : int = let §(a, b) = 1 in a + b", "`_ * _`"),
        ("def f() : int = let g = fun x -> x(§x) in 1", "infinite"),
        ("def f() : int = let g = fun p -> p.3 in g§(1, 2)", "`_ * _ * _`"),
        (
            "def f() : int = let g = fun x -> let y = (x.1, 1) in if true then x.1 else §(y, 2) in 1",
            "infinite",
        ),
        ("def f() : int = let g = fun x -> let y = in1(x) in if true then x else §y in 1", "infinite"),
        ("def f() : int = let v = §roll(in1()) in 1", "state the type"),
    ]);
}

#[test]
fn arms_and_clauses() {
    each(&[
        ("def f() : int = §case Red of { Green -> 1 }", "`Red` and `Blue`"),
        ("def f() : int = §case true of { true -> 1 }", "`false`"),
        ("def f() : int = §case in3(1) of { in1 -> 1 | in2 -> 2 }", "`in3(_)`"),
        ("def f() : int = case Red of { Red -> 1 | §Red -> 2 | _ -> 3 }", "never taken"),
        ("def f() : int = case Red of { §Cons(_, _) -> 1 | _ -> 2 }", "not a case of `colour`"),
        ("def f() : int = case §1 of {}", "not `int`"),
        ("def f() : int = handle 1 with { ask(_, _) -> 1 | §ask(_, _) -> 2 }", "already has a clause"),
        ("handler §h : State => int = { get(_, k) -> k(1) }", "no clause for `put`"),
        ("handler h : Ask => int = { ask(_, k) -> k(1) | §get(_, k) -> k(1) }", "`get`"),
    ]);
}

#[test]
fn effects_and_theories() {
    let fair = "def fair() : bool ! Nondet / Fair = choose()";
    each(&[
        ("def f() : int = §get()", "add `! State` to the type of `f`"),
        ("def f() : int = let g = fun () -> §ask() in g()", "state its type, with `! Ask`, or add `! Ask`"),
        ("def f() : int ! Ask = §get()", "`! {Ask, State}`"),
        ("def f() : int = handle §put(1); get() with { get(_, k) -> k(0) }", "clause for `put`"),
        ("def f() : int = handle §ask() with { get(_, k) -> k(0) | .. }", "add `! Ask`"),
        ("def f() : int = handle 1 with { ask(_, k) -> k(§ask()) }", "add `! Ask`"),
        ("def f() : int = let g = handle (fun () -> ask()) with { ask(_, k) -> k(1) } in §g()", "`ask`"),
        ("def f() : (unit -> int) ! Ask = fun () -> §ask()", "expected type, `unit -> int`"),
        ("def g() : int ! Ask = ask()  def f() : unit -> int = §g", "`ask`"),
        ("handler h : Log => int ! Ask = { log(_, _) -> ask() }  def f() : int = handle 1 with §h", "`ask`"),
        (&format!("{fair} def f() : bool ! Nondet = §fair()"), "`! Nondet / Fair`"),
        (
            &format!("{fair} def f() : bool = handle §fair() with {{ choose(_, k) -> k(true) }}"),
            "`respects Fair`",
        ),
        ("def f() : int ! Ask / §Fair = 1", "`choose`"),
        ("def f() : int = handle 1 with {} respects §Fair", "`choose`"),
        ("theory T on Ask { axiom a : int = §double(1) ~ 2 }", "the def `double`"),
        ("theory T on Ask { axiom a : int = (§fun x -> x)(1) ~ 1 }", "a function"),
        ("theory T on Ask { axiom a : int = §handle 1 with {} ~ 1 }", "`handle`"),
        ("theory T on Ask { axiom a(f : §int -> int) : int = 1 ~ 1 }", "ground"),
        ("theory T on Ask { axiom a : int = §get() ~ 1 }", "after `on`"),
        ("theory T on Ask { axiom a : int = 1 ~ 1 axiom §a : int = 1 ~ 1 }", "already declared"),
        ("effect E { run : (unit -> unit) -> unit } theory T on §E {}", "ground"),
        ("equation e : int = 1 ~ §true", "found `bool`"),
    ]);
}

#[test]
fn several_errors_are_reported_without_their_consequences() {
    let errors = errors(
        "def a() : int = (nobody + 1, true).1 + \"s\"
         def b() : int = (
         data d = D(missing)
         effect E { op : unit }
         def c(x : d) : int ! E = op(); case x of { D(_) -> b() }
         def e() : string = let x = D(b()) in a()",
    );
    assert_eq!(errors.iter().map(|error| error.line()).collect::<Vec<_>>(), [2, 2, 3, 4, 5, 7], "{errors:?}");
}
