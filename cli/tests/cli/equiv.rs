//! `effcat equiv`: its verdicts at the edges of what is decided, and its output.

use serde_json::{Value, json};

use crate::line;

const PRELUDE: &str = "
type a
type b
effect Op { op : a -> b }
effect Log { log : int -> unit }
effect Input { flip : unit -> bool, get : unit -> int }
effect Higher { run : (unit -> unit ! Log) -> unit, make : unit -> (int -> int) }
data list = Nil | Cons(int, list)
def rec fact(n : int) : int = if n == 0 then 1 else n * fact(n - 1)
def rec append(xs : list, ys : list) : list = case xs of { Nil -> ys | Cons(x, r) -> Cons(x, append(r, ys)) }
data one = One
data none = None(empty)
def rec spin() : int = spin()
def rec logs(n : int) : unit ! Log = log(n); logs(n + 1)
";

#[track_caller]
fn decide(equation: &str, verdict: &str) -> Value {
    let done = line("equiv --format json --steps 400000 -", format!("{PRELUDE}equation e{equation}"));
    let entry = done.json()["equations"][0].clone();
    let status =
        [("equal", 0), ("distinct", 1), ("unknown", 3)].into_iter().find(|(word, _)| *word == verdict);
    assert_eq!(
        Some((entry["verdict"].as_str().unwrap_or(&done.err), done.status)),
        status,
        "{equation}\n{entry:#}"
    );
    entry
}

#[track_caller]
fn witness(equation: &str, model: &str) -> Vec<String> {
    let witness = decide(equation, "distinct")["witness"].clone();
    assert_eq!(witness["model"], model, "{equation}\n{witness:#}");
    witness["values"]
        .as_array()
        .unwrap()
        .iter()
        .map(|value| value["value"].as_str().unwrap().to_owned())
        .collect()
}

fn booleans(n: usize) -> String {
    (0..n).map(|i| format!("b{i} : bool")).collect::<Vec<_>>().join(", ")
}

#[test]
fn sums_are_split_only_on_demand() {
    let all = (0..64).map(|i| format!("b{i}")).collect::<Vec<_>>().join(", ");
    let ty = vec!["bool"; 64].join(" * ");
    decide(&format!("({}) : {ty} = ({all}) ~ if b7 then ({all}) else ({all})", booleans(64)), "equal");
    decide("(x : unit + empty) : unit + empty = x ~ in1()", "equal");
    decide("(z : int * (empty + empty), x : a, y : a) : a = x ~ y", "equal");
    decide(
        "(b : bool, f : (unit -> bool) -> a) : a = f(fun _ -> b) ~ if b then f(fun _ -> true) else f(fun _ -> false)",
        "equal",
    );
}

#[test]
fn primitives_compute_and_obey_some_facts() {
    decide(": int = fact(5) ~ 120", "equal");
    decide("(b : bool) : bool = not(not(b)) ~ b", "equal");
    decide("(x : int, y : int, z : int) : int = x * (y + z) ~ z * x + x * y", "equal");
    decide("(m : int, n : int) : bool = not(m < n) ~ m >= n", "equal");
    decide(
        "(s : string, t : string, x : a, y : a) : a = if s == t then x else y ~ if t != s then y else x",
        "equal",
    );
    decide("(x : int, y : int) : bool = x + 1 <= y ~ y > x", "equal");
    decide(r#"(s : string, t : string) : string = (s ++ "a") ++ ("b" ++ t) ~ s ++ "ab" ++ t ++ """#, "equal");
    assert_eq!(
        decide("(n : int) : int = abs(n) * abs(n) ~ n * n", "unknown")["agreed"][0],
        json!({ "model": "free", "tests": 71 })
    );
    assert_eq!(witness("(n : int) : int = n / n ~ 1", "free"), ["0"]);
    assert_eq!(witness("(m : int, n : int) : int = m - n ~ n - m", "free").len(), 2);
    witness("(s : string, t : string) : string = s ++ t ~ t ++ s", "free");
}

#[test]
fn recursion_is_unfolded_no_further_than_it_must_be() {
    decide("(n : int) : int = fact(n) ~ if n == 0 then 1 else n * fact(n - 1)", "equal");
    decide("(x : int, ys : list) : list = append(Cons(x, Nil), ys) ~ Cons(x, ys)", "equal");
    decide(": int = spin() ~ let x = spin() in x", "equal");
    decide("(xs : list) : list = append(xs, Nil) ~ xs", "unknown");
    decide(": int = spin() ~ 1", "unknown");
    assert_eq!(
        witness("(xs : list, ys : list) : list = append(xs, ys) ~ append(ys, xs)", "free"),
        ["Cons(0, Nil)", "Cons(1, Nil)"]
    );
    witness(": unit ! Log = logs(0) ~ log(0); logs(2)", "free");
}

#[test]
fn a_witness_is_found_where_chance_would_miss_it() {
    assert_eq!(
        witness("(n : int, m : int) : bool = n * 7 == 1001 && m - n == 12345 ~ false", "free"),
        ["143", "12488"]
    );
    assert_eq!(witness(r#"(s : string) : bool = s == "sesame" ~ false"#, "free"), [r#""sesame""#]);
    let needle =
        (0..24).map(|i| if i % 3 == 0 { format!("not(b{i})") } else { format!("b{i}") }).collect::<Vec<_>>();
    let values = witness(&format!("({}) : bool = {} ~ false", booleans(24), needle.join(" && ")), "free");
    assert!(values.iter().enumerate().all(|(i, value)| *value == (i % 3 != 0).to_string()));
    let asks = "flip() && not(flip()) && get() == 77 && flip() && get() % 13 == 5";
    witness(&format!(": bool ! Input = {asks} ~ {asks} && false"), "free");
    witness("(f : unit -> int) : bool = f() == 4242 ~ let _ = f() in false", "free");
}

#[test]
fn a_witness_can_be_higher_order() {
    assert_eq!(witness("(f : a -> b, x : a, y : a) : b = f(x) ~ f(y)", "free")[1..], ["a#1", "a#2"]);
    witness("(f : int -> int ! Log) : (int -> int ! Log) = f ~ fun x -> f(x + 1)", "free");
    witness(
        "(h : (unit -> a ! Op) -> a, x : a) : a = h(fun _ -> x) ~ h(fun _ -> let _ = op(x) in x)",
        "free",
    );
    witness(": unit ! Higher = run(fun _ -> log(1)) ~ run(fun _ -> log(2))", "free");
    witness(": int ! Higher = make()(1) ~ make()(2)", "free");
}

#[test]
fn a_function_that_is_given_as_an_argument_is_bracketed() {
    let entry = decide(": (unit -> unit) -> unit = (fun f -> f(); f()) ~ (fun f -> f())", "distinct");
    assert_eq!(
        entry["witness"]["results"][1],
        "return (fun (fun _ -> tick(0); return ()) -> tick(0); return ())"
    );
}

#[test]
fn ticks_separate_what_the_free_model_cannot() {
    let swap = "(f : unit -> a, g : unit -> b) : a * b = (f(), g()) ~ let y = g() in (f(), y)";
    assert_eq!(witness(swap, "ticking"), ["fun _ -> tick(0); return a#1", "fun _ -> tick(1); return b#1"]);
    assert_eq!(decide(swap, "distinct")["agreed"], json!([{ "model": "free", "tests": 9 }]));
    witness(
        "(f : unit -> a, g : a -> b) : b = handle f() with {} to x -> g(x) ~ g(handle f() with {})",
        "ticking-echo",
    );
}

#[test]
fn normal_forms_decide_where_no_model_has_a_witness() {
    let entry =
        decide("(f : unit -> empty, g : unit -> empty) : int = case f() of {} ~ case g() of {}", "distinct");
    assert_eq!(entry["witness"], Value::Null);
}

#[test]
fn normal_forms_do_not_decide_where_a_data_type_occurs() {
    decide("(x : one, y : one) : one = x ~ y", "unknown");
    decide("(x : int * none) : int = 1 ~ 2", "unknown");
}

#[test]
fn the_first_difference_is_marked_in_each_normal_form() {
    let entry = decide(": unit ! Log = log(1); log(1 + 1); log(3) ~ log(1); (log(2); log(4))", "distinct");
    let marked = |side: &Value| {
        let [start, end] = ["start", "end"].map(|key| side[key].as_u64().unwrap() as usize);
        side["normal_form"].as_str().unwrap()[start..end].to_owned()
    };
    assert_eq!([marked(&entry["difference"][0]), marked(&entry["difference"][1])], ["log(3)", "log(4)"]);
}

#[test]
fn a_normal_form_that_explodes_is_unknown() {
    let twice: String = (0..40).map(|i| format!("let f{} = fun x -> f{i}(f{i}(x)) in ", i + 1)).collect();
    let entry =
        decide(&format!("(f0 : a -> a, x : a) : a = {twice} f40(x) ~ {twice} f39(f39(x))"), "unknown");
    assert!(entry["reason"].as_str().unwrap().contains("400000 steps"));
    let squares: String = (0..60).map(|i| format!("let x{} = x{i} / x{i} in ", i + 1)).collect();
    decide(&format!("(x0 : int) : int = {squares} x60 ~ {squares} x60"), "unknown");
}

#[test]
fn equations_are_chosen_by_name_and_the_worst_verdict_is_the_status() {
    let done = line("equiv examples/equations.leff square handle_op", "");
    let verdicts: Vec<&str> = done.out.lines().filter(|line| !line.starts_with(' ')).collect();
    assert_eq!((verdicts, done.status), (vec!["square: unknown", "handle_op: equal"], 3));
    assert_eq!(line("equiv examples/equations.leff", "").status, 1);
    line("equiv examples/equations.leff sqare", "").fails(2, &["did you mean `square`"]);
    line("equiv examples/state.leff", "").fails(2, &["no equation"]);
    line("equiv examples/state.leff main", "").fails(2, &["a definition"]);
}

#[test]
fn a_type_that_becomes_unit_is_warned_of() {
    let source = "equation e : int = let f = fun x -> 1 in 2 ~ 2";
    let warning =
        "in `e` at 1:32: the type of `x` is only known to be `_`, so each `_` is taken to be `unit`";
    for command in ["equiv -", "check -", "repl"] {
        let done = crate::line(command, source);
        done.fails(0, &[warning]);
        assert_eq!(done.err.lines().count(), 1);
    }
    assert_eq!(crate::line("equiv -", source.replace("fun x", "fun (x : unit)")).err, "");
}
