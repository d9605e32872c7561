//! Truth in the free model: `--model free`, `--proof`, and the line that answers the other question.

use serde_json::{Value as Json, json};

use crate::{Done, line};

const EQUATIONS: &str = "
type a
effect Log { log : int -> unit }
data list = Nil | Cons(int, list)
def rec copy(xs : list) : list = case xs of { Nil -> Nil | Cons(x, rest) -> Cons(x, copy(rest)) }
equation forward(m : unit -> a ! Log) : a ! Log = handle m() with { log(n, k) -> log(n); k() } ~ m()
equation copied(xs : list) : list = copy(xs) ~ xs
equation swap : unit ! Log = log(1); log(2) ~ log(2); log(1)
equation square(n : int) : int = abs(n) * abs(n) ~ n * n
equation plain(n : int) : int = n + n ~ 2 * n
";

/// `GOAL` is true of these, and its proof needs a lemma about `scale` at every accumulator.
const POWERS: &str = "
data list = Nil | Cons(int, list)
def rec power(xs : list) : int = case xs of { Nil -> 1 | Cons(_, rest) -> 3 * power(rest) }
def rec scale(xs : list, n : int) : int = case xs of { Nil -> n | Cons(_, rest) -> scale(rest, 3 * n) }
";
const GOAL: &str = "equation goal(xs : list) : int = scale(xs, 1) ~ power(xs)";

/// Runs a command on few steps, so that a search soon gives up.
fn quickly(command: &str, source: &str) -> Done {
    line(&format!("--steps 100000 {command}"), source)
}

/// The verdict in the free model on each equation of `source`.
fn verdicts(source: &str) -> Vec<Json> {
    let done = quickly("equiv --model free --format json -", source);
    done.json()["equations"].as_array().unwrap_or_else(|| panic!("{done:#?}")).clone()
}

fn words(verdicts: &[Json]) -> Vec<&str> {
    verdicts.iter().map(|verdict| verdict["verdict"].as_str().unwrap()).collect()
}

#[track_caller]
fn says(done: &Done, status: i32, pieces: &[&str]) {
    assert!(done.status == status && pieces.iter().all(|piece| done.out.contains(piece)), "{done:#?}");
}

#[test]
fn the_status_follows_the_question_that_is_asked() {
    for (name, derivable, free) in
        [("forward", 1, 0), ("copied", 3, 0), ("swap", 1, 1), ("square", 3, 3), ("plain", 0, 0)]
    {
        let status = |flags: &str| quickly(&format!("equiv {flags}- {name}"), EQUATIONS).status;
        assert_eq!((status(""), status("--model free ")), (derivable, free), "{name}");
    }
}

#[test]
fn the_second_line_answers_the_other_question() {
    let done = quickly("equiv -", EQUATIONS);
    let lines: Vec<&str> = done.out.lines().collect();
    let openings: Vec<&[&str]> = lines.windows(2).filter(|pair| !pair[0].starts_with(' ')).collect();
    let open =
        "  No derivation was found, and it may or may not be true in the free model: see `--model free`.";
    assert_eq!(
        openings,
        [
            ["forward: distinct", "  Not derivable, but true in the free model, by induction on m."],
            [
                "copied: unknown",
                "  No derivation was found, but it is true in the free model, by induction on xs."
            ],
            ["swap: distinct", "  Not derivable, and false in the free model."],
            ["square: unknown", open],
            ["plain: equal", "  Both sides normalise to:"],
        ]
    );
}

#[test]
fn after_distinct_the_search_is_brief_and_says_so() {
    let source = "effect Tick { tick : unit -> unit }
        equation few(m : unit -> unit ! Tick) : bool =
          (handle m() with { tick(_, k) -> 1 + k() } to _ -> 0) < 100000 ~ true";
    let open =
        "few: distinct\n  Not derivable, but it may still be true in the free model: `--model free` searches";
    says(&quickly("equiv -", source), 1, &[open]);
}

#[test]
fn a_large_equation_gets_a_longer_search_after_distinct() {
    let done = line("equiv tests/conformance/free/state_under_handler.leff separate_cells_commute", "");
    says(&done, 1, &["Not derivable, but true in the free model, by induction on m"]);
}

#[test]
fn a_proof_is_printed_only_on_request() {
    line("equiv --model free - copied", EQUATIONS)
        .prints("copied: equal\n  True in the free model, by induction on xs.");
    let steps = ["Case xs = Nil.", "Case xs = Cons(", "the induction hypothesis"];
    says(&quickly("equiv --model free --proof - copied", EQUATIONS), 0, &steps);
    says(&quickly("equiv --proof - copied", EQUATIONS), 3, &steps);
    assert!(!quickly("equiv - copied", EQUATIONS).out.contains("Case"));
}

#[test]
fn json_has_the_proof_the_witness_or_the_stuck_equation() {
    let all = verdicts(EQUATIONS);
    assert_eq!(words(&all), ["equal", "equal", "distinct", "unknown", "equal"]);
    let (proof, lines) = (&all[1]["proof"], all[1]["proof"]["lines"].as_array().unwrap());
    assert_eq!(proof["method"], "by induction on xs");
    assert!(lines.contains(&json!({ "depth": 0, "text": "Case xs = Nil.", "terms": [] })), "{proof:#}");
    assert!(lines.iter().any(|line| line["depth"] == 1 && line["terms"] == json!(["Nil"])), "{proof:#}");
    assert_eq!(all[2]["witness"]["model"], "free");
    assert!(all[1]["normal_form"].is_null());
    assert!(all[3]["stuck"].as_str().unwrap().starts_with("equation lemma(n : int) : int ="));
    assert!(all.iter().all(|verdict| verdict.get("free").is_none()));
}

#[test]
fn json_has_the_other_answer_unless_the_equation_is_derivable() {
    let all = quickly("equiv --format json -", EQUATIONS).json()["equations"].as_array().unwrap().clone();
    assert_eq!(words(&all), ["distinct", "unknown", "distinct", "unknown", "equal"]);
    let free: Vec<Json> = all.iter().filter_map(|verdict| verdict.get("free").cloned()).collect();
    assert_eq!(words(&free), ["equal", "equal", "distinct", "unknown"]);
    assert_eq!(all[0]["witness"]["model"], "ticking");
    assert_eq!(free[0]["proof"]["method"], "by induction on m");
}

#[test]
fn check_answers_either_question() {
    let unproved = "threaded respects get_put: unproved\n  Not derivable, but true in the free model";
    says(&line("check examples/cell.leff", ""), 0, &[unproved]);
    let free = line("check --strict --model free examples/cell.leff", "");
    says(&free, 0, &["threaded respects get_put: proved\nthreaded"]);
    assert_eq!(free.err, "");
    let whole = "threaded respects get_put: proved\n  The axiom of Cell:";
    says(&line("check --model free --proof examples/cell.leff", ""), 0, &[whole, "Both sides are:"]);
    says(&line("check --strict --proof examples/cell.leff", ""), 3, &[unproved, "Both sides are:"]);
    says(&line("check --model free examples/nondeterminism.leff", ""), 1, &["commutative: violated"]);

    let claim = &line("check --format json examples/cell.leff", "").json()["respects"][0];
    assert_eq!((&claim["verdict"], &claim["free"]["verdict"]), (&json!("unproved"), &json!("proved")));
    let claim = &line("check --model free --format json examples/cell.leff", "").json()["respects"][0];
    assert!(claim["verdict"] == "proved" && claim["proof"]["lines"][0].is_object(), "{claim:#}");
}

#[test]
fn no_other_model_can_be_asked_about() {
    for command in ["equiv", "check"] {
        line(&format!("{command} --model cps -"), EQUATIONS).fails(2, &["cps", "free"]);
        line("repl", format!(":{command} --model cps")).fails(2, &["not for `cps`"]);
        line("repl", format!(":{command} --model")).fails(2, &["`--model` needs a name"]);
    }
    for late in ["copied --model free", "copied -m free --proof", "1 ~ 1 --proof"] {
        line("repl", format!(":equiv {late}")).fails(2, &["is in the wrong place", "flags come first"]);
    }
    says(&line("repl", ":equiv \"a --proof\" ~ \"a --proof\""), 0, &["it: equal"]);
    line("repl", ":check threaded").fails(2, &["takes only `--model free` and `--proof`"]);
}

#[test]
fn the_prompt_answers_as_the_commands_do() {
    for (command, file, name) in [("equiv", "proofs", " forward"), ("check", "cell", "")] {
        for flags in ["--proof", "--model free", "-m free", "--model=free --proof", "--proof --model free"] {
            let direct = line(&format!("{command} {flags} examples/{file}.leff{name}"), "");
            let typed = line(&format!("repl examples/{file}.leff"), format!(":{command} {flags}{name}"));
            let answer = typed.out.split_once('\n').unwrap().1;
            assert_eq!((typed.status, answer), (direct.status, direct.out.as_str()), "{command} {flags}");
        }
    }
    let stated = "(fun f -> f(); f()) ~ (fun f -> f())";
    says(&line("repl", format!(":equiv --model free {stated}")), 0, &["it: equal"]);
    says(&line("repl", format!(":equiv {stated}")), 1, &["it: distinct\n  Not derivable, but true"]);
}

#[test]
fn an_earlier_equation_serves_as_a_lemma() {
    let lemma = "equation any(xs : list, n : int) : int = scale(xs, n) ~ n * power(xs)";
    assert_eq!(words(&verdicts(&format!("{POWERS} {GOAL} {lemma}"))), ["unknown", "equal"]);
    let source = format!("{POWERS} {lemma} {GOAL}");
    says(&quickly("equiv --model free - goal", &source), 0, &["using any"]);
    says(&quickly("repl", &format!("{source}\n:equiv --model free goal")), 0, &["using any"]);
}

#[test]
fn a_false_or_unproved_equation_is_never_a_lemma() {
    // The goal is its instance at `n = 1`.
    let wrong = "equation wrong(xs : list, n : int) : int = scale(xs, n) ~ n * n * power(xs)";
    assert_eq!(words(&verdicts(&format!("{POWERS} {wrong} {GOAL}"))), ["distinct", "unknown"]);
    let squares = "equation square(n : int) : int = abs(n) * abs(n) ~ n * n
        equation next(n : int) : int = abs(n) * abs(n) + 1 ~ n * n + 1";
    let never = "def rec spin(n : int) : int = spin(n)
        equation ends(n : int) : int = spin(n) ~ 0
        equation next(n : int) : int = spin(n) + 1 ~ 1";
    for source in [squares, never] {
        assert_eq!(words(&verdicts(source)), ["unknown", "unknown"], "{source}");
    }
}

#[test]
fn the_stuck_equation_reads_back_and_closes_the_proof() {
    let stuck = verdicts(&format!("{POWERS} {GOAL}"))[0]["stuck"].as_str().unwrap().to_owned();
    assert_eq!(words(&verdicts(&format!("{POWERS} {stuck} {GOAL}"))), ["unknown", "unknown"]);
    let general = "equation triple(xs : list, n : int) : int = scale(xs, 3 * n) ~ 3 * scale(xs, n)";
    let helped = verdicts(&format!("{POWERS} {general} {stuck} {GOAL}"));
    assert_eq!(words(&helped), ["equal", "equal", "equal"]);
}

#[test]
fn a_proof_in_the_free_model_is_enough_to_run_there() {
    for (model, warns) in
        [("machine", false), ("free", false), ("cps", true), ("ticking", true), ("all", true)]
    {
        let direct = line(&format!("run --model {model} examples/cell.leff"), "");
        let typed = line("repl examples/cell.leff", format!(":model {model}\nmain()"));
        for done in [direct, typed] {
            let warned = done.err.contains("`threaded` is not proved to respect `get_put`");
            assert_eq!(warned, done.err.contains("in every model, only in the free one"), "{done:#?}");
            assert_eq!((done.status, warned), (0, warns), "{model}: {done:#?}");
        }
    }
    assert_eq!(line("denote --model free examples/cell.leff main", "").err, "");
    assert_eq!(line("repl examples/cell.leff", ":model free\n:denote main").err, "");
}

#[test]
fn a_proof_never_cites_an_equation_that_was_left_unknown() {
    let lemma = "equation any(xs : list, n : int) : int = scale(xs, n) ~ n * power(xs)";
    let again = GOAL.replace("goal", "again");
    let next = "equation next(xs : list) : int = scale(xs, 1) + 1 ~ power(xs) + 1";
    let all = verdicts(&format!("{POWERS} {GOAL} {lemma} {again} {next}"));
    assert_eq!(words(&all), ["unknown", "equal", "equal", "equal"]);
    let method = all[3]["proof"]["method"].as_str().unwrap();
    assert!(method.contains("using") && !method.contains("goal"), "{method}");
}

#[test]
fn a_lemma_is_found_among_equations_that_cannot_be_proved() {
    let hard = |n| {
        format!(
            "equation hard{n}(xs : list) : int = abs(scale(xs, {n})) * abs(power(xs)) ~ abs({n} * power(xs) * power(xs))\n"
        )
    };
    let lemma = "equation any(xs : list, n : int) : int = scale(xs, n) ~ n * power(xs)";
    let source = format!("{POWERS} {} {lemma} {} {GOAL}", hard(2) + &hard(3), hard(4) + &hard(5));
    says(&line("--steps 1000000 equiv --model free - goal", &source), 0, &["using any"]);
}

#[test]
fn a_witness_may_need_an_integer_that_is_not_near_a_literal() {
    let all = verdicts(
        "def rec tri(n : int) : int = if n < 1 then 0 else n + tri(n - 1)
        equation cube(n : int) : int = n * n * n ~ if n < 0 then n else n * n * n
        equation gauss(n : int) : int = 2 * tri(n) ~ n * (n + 1)
        equation far(n : int) : bool = n * n * n == 0 - 343 ~ false",
    );
    let found: Vec<&Json> = all.iter().map(|verdict| &verdict["witness"]["values"][0]["value"]).collect();
    assert_eq!(found, ["-2", "-2", "-7"]);
}

#[test]
fn a_test_that_is_repeated_counts_once() {
    let source = "def rec spin(n : int) : int = spin(n)
        equation few(a : bool, b : bool) : int = if a && b then spin(0) else 0 ~ 0";
    assert_eq!(verdicts(source)[0]["agreed"], json!([{ "model": "free", "tests": 3 }]));
}

#[test]
fn the_stuck_equation_keeps_a_variable_whose_type_may_be_empty() {
    let all = verdicts(
        "type a
        equation never(f : unit -> empty) : int = 0 ~ 1
        equation both(f : a -> empty, x : a) : int = 0 ~ 1",
    );
    let heads: Vec<_> =
        all.iter().map(|verdict| verdict["stuck"].as_str().unwrap().lines().next().unwrap()).collect();
    assert_eq!(
        heads,
        ["equation lemma(f : unit -> empty) : int =", "equation lemma(f : a -> empty, x : a) : int ="]
    );
}

#[test]
fn the_search_says_which_definition_may_diverge() {
    let source = "def rec down(n : int) : int = if n == 0 then 0 else down(n - 1)
        def rec twice(n : int) : int = down(n) + down(n)
        equation ends(n : int) : int = twice(n) ~ 0";
    let done = quickly("equiv --model free -", source);
    says(&done, 3, &["`down` is not shown to end", "twice(n)\n      ~ 0"]);
    assert!(!done.out.contains("`twice`"), "{done:#?}");
}

#[test]
fn an_impossible_branch_is_not_unfolded_for_ever() {
    let source = "data list = Nil | Cons(int, list)
        def rec tri(n : int) : int = if n < 1 then 0 else n + tri(n - 1)
        equation tail(n : int, m : int, xs : list) : list = if n < m && m < n then Cons(0, xs) else xs ~ xs
        equation call(n : int, m : int, k : int) : int = if n < m && m < n then tri(k) else 0 ~ 0";
    says(&quickly("equiv -", source), 0, &["tail: equal", "call: equal"]);
}

#[test]
fn equal_integers_give_equal_results() {
    let goal = |name: &str, test: &str, body: &str| {
        format!(
            "equation {name}(f : int -> int, p : int -> bool, g : int -> list, h : list -> int * int, x : int, y : int)
               : int = if {test} then {body} else 0 ~ 0\n"
        )
    };
    let bodies = [
        "f(x) - f(y)",
        "f(f(x) + 1) - f(1 + f(y))",
        "h(g(x)).1 - h(g(y)).1",
        "x * x - y * y",
        "7 / x - 7 / y",
        "(if p(x) then (if p(y) then 0 else 1) else 0)",
    ];
    for body in bodies {
        let [equal, less] =
            [("equal", "x <= y && y <= x"), ("less", "x <= y")].map(|(name, test)| goal(name, test, body));
        let all = verdicts(&format!("data list = Nil | Cons(int, list)\n{equal}{less}"));
        assert_eq!(words(&all), ["equal", "distinct"], "{body}");
    }
}

#[test]
fn no_more_steps_are_advised_once_the_free_model_has_a_proof() {
    let done = quickly("equiv - copied", EQUATIONS);
    assert!(done.out.contains("steps ran out") && !done.out.contains("--steps"), "{done:#?}");
}

#[test]
fn a_proof_writes_each_handler_once() {
    let source = "effect Tick { tick : unit -> unit }
        handler count : Tick => int = { tick(_, k) -> 1 + k() }
        equation double(m : unit -> int ! Tick) : int =
          2 * (handle m() with count) ~ handle m() with { tick(_, k) -> 2 + k() } to x -> 2 * x";
    let done = quickly("equiv --model free --proof -", source);
    says(
        &done,
        0,
        &["Write H1 for: { tick(_, k1) -> return 2 + k1() }", "k() with count to", "k() with H1 to"],
    );
    assert_eq!(done.out.matches("tick(_,").count(), 1, "{done:#?}");
}

#[test]
fn a_proof_states_its_tests_plainly_and_has_no_idle_step() {
    let source = "def rec tri(n : int) : int = if n <= 0 then 0 else n + tri(n - 1)
        equation positive(n : int) : bool = tri(n) >= 0 ~ true";
    let done = quickly("equiv --model free --proof -", source);
    says(&done, 0, &["Case n <= 0.", "Case n > 0."]);
    assert!(!done.out.contains("That leaves"), "{done:#?}");
}

#[test]
fn a_proof_says_when_the_axioms_contradict_each_other() {
    let source = "effect Coin { coin : unit -> bool }
        theory Bad on Coin { axiom absurd : bool = true ~ false }
        equation anything : int ! Coin / Bad = 1 ~ 2";
    says(&quickly("equiv --model free --proof -", source), 0, &["The axioms make all computations equal."]);
}
