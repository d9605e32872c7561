//! A first attempt in the habits of another language is accepted, or is told what to write.

use super::{errors, main_of};

const DEF: &str = "`def f(x : int) : int = …`";
const DATA: &str = "`data option[a] = None | Some(a)`";
const CASE: &str = "`case x of {";
const COMMENT: &str = "from `//`";

/// The help of the first error in each source has the words.
#[track_caller]
fn told(cases: &[(&str, &str)]) {
    let wrong = |(source, words): &(&str, &str)| {
        let errors = errors(source);
        (!errors[0].help().is_some_and(|help| help.contains(words)))
            .then(|| format!("{source}\nshould say {words}, but gives\n{errors:?}"))
    };
    let faults: Vec<String> = cases.iter().filter_map(wrong).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n\n"));
}

#[test]
fn ocaml() {
    told(&[
        ("let rec fact n = 1", "`def rec f("),
        ("let main () = 1", DEF),
        ("def f() : int = let rec go n = n in go(1)", "`let rec f(x, y) = … in …`"),
        ("def f() : int = let g x = x in g(1)", "`let f = fun x ->"),
        ("def f() : int = let g(x) = x in g(1)", "`let f = fun x ->"),
        ("def f(c : colour) : int = match c with | Red -> 1 | _ -> 2", CASE),
        ("def f(c : colour) : int = match (c, c) with | _ -> 2", CASE),
        ("def f() : int = handle ask() with { ask(_, k) -> k 1 }", "`f(1, 2)`"),
        ("def f(n : int) : int = double n", "`f(1, 2)`"),
        ("def f() : int = handle ask() with { ask(_, k) -> continue k 1 }", "`k(v)`"),
        ("def f() : int = handle ask() with { ask(_, k) -> continue(k, 1) }", "`k(v)`"),
        ("def f() : int ! Ask = perform(ask())", "`op(v)`"),
        ("def f() : int = handle ask() with | ask(_, k) -> k(1)", "`handle … with {"),
        ("def f() : int = try ask() with _ -> 1", "`handle … with {"),
        ("(* a comment *) def f() : int = 1", COMMENT),
        ("def f() : int = 1 (* one *)", COMMENT),
        ("def f() : int = (* one *) 1", COMMENT),
        ("type 'a option = None | Some of 'a", DATA),
        ("type shape = Dot | Line", DATA),
        ("data shape = Dot | Line of int", DATA),
        ("def f(xs : int list) : int = 1", "`list[int]`"),
        ("def f(x : 'a) : int = 1", "`list[int]`"),
        ("def f() : list[int] = [1] @ [2]", "`++`"),
        ("def f(n : int) : bool = n <> 1", "`!=`"),
        ("def f(n : int) : int = n mod 2", "`%`"),
        ("effect Get : unit -> int", "`effect State[s] {"),
        ("def f() : list[int] = [1; 2]", "`[1, 2]`"),
        ("def f() : int = let x :: _ = [1] in x", "only in an arm"),
        ("def f() : int = let Cons(x, _) = Nil in x", "only in an arm"),
        ("def f(n : int) : int = case n of { 1 | 2 -> 0 | _ -> 1 }", "one pattern"),
        ("def f(n : int) : int = case n of { m if m > 0 -> 0 | _ -> 1 }", "no guard"),
        ("def f() : int = let rec g(n) = h(n) and h(n) = g(n) in 1", "`def rec`"),
        ("def f() : int = let go = fun n -> go(n) in 1", "`let rec go("),
        ("def f() : int = handle 1 with { val x -> x }", "`return x -> …`"),
        ("def f() : int = handle 1 with { | x -> x }", "`return x -> …`"),
        ("def f() : int = handle 1 with { effect (ask ()) k -> 1 }", "`handle … with {"),
        ("def f() : int = handle 1 with { finally x -> x }", "one for `return`"),
        ("def f(n : int) : int = case n of { m when m > 0 -> 0 | _ -> 1 }", "no guard"),
        ("def f(l : list[int]) : int = case l of { _ :: _ as all -> 0 | _ -> 1 }", "no `as`"),
        ("def f() : int = match [1] with | _ -> 1", CASE),
        ("def f() : int = begin 1 end", "`( … )`"),
        ("def f() : int = let r = ref 0 in 1", "`import state`"),
        ("def f(x : int) : int = let x' = x in 1", "prime"),
        ("def f() : bool = 1 <> 2", "`!=`"),
        ("def f() : int = 1 |> double", "`f(x)`"),
        ("def f() : int = List.length([1])", "qualified"),
        ("type point = { x : int }", "no records"),
        ("open List", "`import list`"),
    ]);
}

#[test]
fn haskell() {
    told(&[
        ("f :: Int -> Int", DEF),
        ("def f() : int = (\\x -> x)(1)", "`fun x -> …`"),
        ("-- a comment\ndef f() : int = 1", COMMENT),
        ("def f() : int = 1 -- the first", COMMENT),
        ("def f() : int = 1 -- one", COMMENT),
        ("def f() : int =\n  -- it's one\n  1", COMMENT),
        ("{- a comment -} def f() : int = 1", COMMENT),
        ("data option a = None | Some a", DATA),
        ("data shape = Dot | Line int", DATA),
        ("def f(c : colour) : int = case c of Red -> 1", CASE),
        ("def f(xs : [int]) : int = 1", "`list[int]`"),
        ("def f(xs : list[int]) : int = case xs of { x : rest -> x | _ -> 0 }", "`x :: rest`"),
        ("def f(n : int) : bool = n /= 1", "`!=`"),
        ("def f(p : int * int) : int = fst(p)", ".1"),
        ("def f(x : a) : int = 1", "`f[a]`"),
        ("equation e(x : a) : int = 1 ~ 1", "`type a`"),
        ("equation e[a](x : a) : a = x ~ x", "`type a`"),
        ("def f(l : list[int]) : int = case l of { (x:xs) -> x | _ -> 0 }", "`x :: rest`"),
        ("def f(p : (int, int)) : int = 1", "`A * B`"),
        ("def f() : int = x where x = 1", "`let x = … in …`"),
        ("def f() : list[int] = [1..5]", "`range("),
        ("def f() : int = (+)(1, 2)", "a + b"),
        ("import Data.List", "`import list`"),
    ]);
}

#[test]
fn koka_and_rust() {
    told(&[
        ("fun main() : int = 1", DEF),
        ("fn main() -> i32 { 1 }", DEF),
        ("def f(x : int) -> int = x", DEF),
        ("def f(x : int) : int { x }", DEF),
        ("def f(x) : int = x", DEF),
        ("def f(x : int) = x", DEF),
        ("def f<a>(x : a) : a = x", "`def f[a]("),
        ("def f(xs : list<int>) : int = 1", "`list[int]`"),
        ("def f() : int = (fn x => x)(1)", "`fun x -> …`"),
        ("def f() : int = (fn(x) x)(1)", "`fun x -> …`"),
        ("def f() : int = (fun x => x)(1)", "`fun x -> …`"),
        ("def f() : int = let g = |x| x in g(1)", "`fun x -> …`"),
        ("def f(c : colour) : int = match c { Red => 1, _ => 2 }", CASE),
        ("def f(c : colour) : int = case c of { Red => 1 | _ => 2 }", "`->`"),
        ("def f(c : colour) : int = case c of { Red -> 1, _ -> 2 }", "`|`"),
        ("def f(b : bool) : int = if b { 1 } else { 2 }", "`if c then"),
        ("def f() : int = handle ask() with { ask(_, k) -> resume(1) }", "`k(v)`"),
        ("def f(xs : list[int]) : int = xs[0]", "`case`"),
        ("def f() : int = let x = 1; x", "`let x = … in …`"),
        ("def f(l : list[int]) : int = case l of { [x, ..rest] -> x | _ -> 0 }", "`x :: rest`"),
        ("def f() : int ! Ask, Log = 1", "`! {A, B}`"),
        ("enum Shape { Dot, Line }", DATA),
        ("effect Emit { ctl emit(x : int) : unit }", "`effect State[s] {"),
        ("effect Emit { emit(x : int) : unit }", "`effect State[s] {"),
    ]);
}

#[test]
fn two_minus_signs_still_subtract() {
    assert_eq!(main_of("def main() : int = let b = 2 in (1 --b) + (1 -- b)"), "6");
}

#[test]
fn a_state_handler_that_forgets_the_state_is_shown_the_missing_argument() {
    let (get, put) = ("get(_, k) -> fun s -> k(s)", "put(s, k) -> fun _ -> k()(s)");
    for clauses in [format!("{get} | {put}"), format!("{put} | {get}")] {
        let errors =
            errors(&format!("def f() : int = (handle get() with {{ {clauses} }} to x -> fun _ -> x)(0)"));
        assert!(errors.len() == 1 && errors[0].message().contains("expected `?a`, found `"), "{errors:?}");
        assert!(errors[0].help().unwrap().contains("as in `k(s)(…)`"), "{errors:?}");
    }
    told(&[(&format!("handler h : State => (int -> int) = {{ {get} | {put} }}"), "as in `k(s)(…)`")]);
}
