//! Theories at the command line.

use serde_json::json;

use crate::{effcat, line};

const READER: &str = "
effect Ask { ask : unit -> int }
theory Reader on Ask {
  axiom discard : unit = let _ = ask() in () ~ ()
  axiom duplicate : int * int = (ask(), ask()) ~ let x = ask() in (x, x)
}
handler good : Ask / Reader => int = { ask(_, k) -> k(1) }
handler bad : Ask / Reader => int = { ask(_, k) -> 1 + k(1) }
def sum() : int ! Ask / Reader = ask() + ask()
def indirect() : int = handle sum() with bad
equation fine : int = handle sum() with good ~ 2
equation tainted : int = indirect() ~ 4
";

#[test]
fn a_violated_handler_stops_only_what_uses_it() {
    line("run --model all -", format!("{READER} def main() : int = handle sum() with good")).fails(0, &[]);
    let refused = line("run -", format!("{READER} def main() : int = indirect()"));
    refused.fails(1, &["`main` uses a handler", "bad respects discard: violated", "k = "]);
    assert_eq!(refused.out, "");
    line("denote - indirect", READER).fails(1, &["violated"]);
    line("equiv - fine", READER).fails(0, &[]);
    let both = line("equiv --format json -", READER);
    assert_eq!(
        (both.status, &both.json()["equations"][0]["verdict"], &both.json()["equations"][1]["verdict"]),
        (1, &json!("equal"), &json!("unknown"))
    );
}

#[test]
fn an_inline_handler_is_checked_in_its_context() {
    let main = "def main(n : int) : int = handle sum() with { ask(_, k) -> k(n) } respects Reader";
    let source = format!(
        "{}\n{main}",
        READER
            .lines()
            .filter(|line| !line.contains("bad") && !line.contains("indirect"))
            .collect::<Vec<_>>()
            .join("\n")
    );
    let done = line("check --strict -", &source);
    assert!(done.status == 0 && done.out.contains("main@10:45 respects duplicate: proved"), "{done:#?}");
    assert_eq!(line("check -", source.replace("k(n)", "if n == 1234 then 0 else k(n)")).status, 1);
}

#[test]
fn a_proof_may_use_the_theory_of_the_result() {
    let verdicts = |result: &str| {
        let done = line(
            "check --format json -",
            format!("{READER} handler h : Ask / Reader => int ! {result} = {{ ask(_, k) -> k(ask() + 1) }}"),
        );
        let claims = done.json()["respects"].as_array().unwrap().clone();
        claims
            .iter()
            .filter(|claim| claim["handler"] == "h")
            .map(|claim| claim["verdict"].clone())
            .collect::<Vec<_>>()
    };
    assert_eq!(verdicts("Ask / Reader"), ["proved", "proved"]);
    assert_eq!(verdicts("Ask"), ["violated", "violated"]);
}

#[test]
fn unproved_is_a_warning_unless_strict() {
    line("check examples/cell.leff", "").fails(0, &["1 claim is unproved"]);
    line("check --strict examples/cell.leff", "").fails(3, &["unproved"]);
    let done = line("run --model cps examples/cell.leff", "");
    done.prints("7");
    done.fails(0, &["`threaded` is not proved to respect `get_put`"]);
}

#[test]
fn a_model_that_cannot_satisfy_a_theory_says_so() {
    line("denote --model cps - sum", READER).fails(2, &["does not satisfy the theory `Reader`"]);
    line("run --model cps examples/nondeterminism.leff", "").fails(2, &["does not satisfy"]);
    let all = line("run --model all examples/nondeterminism.leff", "");
    assert!(all.status == 0 && all.out.contains("term:         {0, 1, 2, 3}"), "{all:#?}");
    let laws = line("laws --model cps --law state-axioms", "");
    assert!(laws.status == 3 && laws.out.starts_with("state-axioms: declined"), "{laws:#?}");
}

#[test]
fn canonical_forms_have_json() {
    let tree = line("denote --model free --format json - sum", READER).json()["terms"][0]["table"][0]["tree"]
        .clone();
    assert_eq!(
        tree["rows"][1],
        json!({ "from": "1", "to": null, "then": { "kind": "return", "value": "2" } })
    );
    assert_eq!(
        line("run --format json examples/nondeterminism.leff", "").json()["result"]["collection"],
        "set"
    );
    let steps =
        line("equiv --format json examples/meter.leff refund", "").json()["equations"][0]["steps"].clone();
    assert_eq!((&steps[0]["axiom"], &steps[1]["term"]), (&json!("add"), &json!("pay(5)")));
}

#[test]
fn type_errors_name_the_theory_or_the_fragment() {
    effcat(&["check", "-"], format!("{READER} def f() : int ! Ask = sum()")).fails(2, &["Reader"]);
    let axiom =
        "effect Ask { ask : unit -> int } theory T on Ask { axiom a(f : int -> int) : int = f(1) ~ 1 }";
    effcat(&["check", "-"], axiom).fails(2, &["ground"]);
}

const FAIR: &str = "
effect Nondet { choose : unit -> bool }
effect Log { log : bool -> unit }
theory Fair on Nondet { axiom commutative : bool = choose() ~ not(choose()) }
def flip() : bool ! Nondet / Fair = choose()
handler total : Nondet / Fair => int = { choose(_, k) -> k(true) + k(false) }
";

#[test]
fn a_copy_of_a_handler_is_checked_wherever_the_original_is() {
    let body = "handle flip() with total to b -> log(b); 0";
    let source = format!("{FAIR} def main() : int ! Log = {body} equation e : int ! Log = {body} ~ 0");
    let (violated, folder) = ("total!Log respects commutative: violated", tempfile::tempdir().unwrap());
    let explain = format!("explain - main -o {}", folder.path().join("page.html").display());
    for command in ["run -", "denote - main", "normalize - main", "trace - main", &explain] {
        line(command, &source).fails(1, &[violated]);
    }
    for command in ["check -", "equiv -"] {
        let done = line(command, &source);
        assert!(done.status == 1 && done.out.contains(violated), "{done:#?}");
    }
    for input in ["#", ":equiv (#) ~ 0", ":normalize #"] {
        line("repl", FAIR.to_owned() + &input.replace('#', body)).fails(1, &[violated]);
    }
}

#[test]
fn a_copy_that_respects_the_theory_runs() {
    let source = format!(
        "{FAIR} handler none : Nondet / Fair => int = {{ choose(_, _) -> 7 }}
        def alone() : int = handle flip() with total to _ -> 1
        def main() : int ! Log = alone() + (handle flip() with none to b -> log(b); 0)"
    );
    line("run -", &source).prints("9");
    let done = line("check -", &source);
    assert!(done.status == 0 && done.out.contains("none!Log respects commutative: proved"), "{done:#?}");
}
