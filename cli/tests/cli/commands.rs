//! Each command's output, JSON and exit status.

use serde_json::json;

use crate::{effcat, line};

const ASK: &str = "
effect Ask { ask : unit -> bool }
handler yes : Ask => int = { ask(_, k) -> k(true) }
def pick(n : int) : int ! Ask = if ask() then n else 0 - n
def main(n : int) : int = handle pick(n) with yes
";

const LOOP: &str = "def rec spin(n : int) : int = spin(n + 1)\ndef main() : int = spin(0)";

#[test]
fn run_takes_values_as_arguments() {
    line("run - -3", ASK).prints("-3");
    line("run - -3 --model cps", ASK).prints("-3");
    let echo = "data l = N | C(int, l)\ndef main(s : string, p : bool * l) : string * (bool * l) = (s, p)";
    effcat(&["run", "-", "a b", "(true, C(1, N))"], echo).prints(r#"("a b", (true, C(1, N)))"#);
}

#[test]
fn values_print_as_they_are_typed() {
    let source = r#"def main() : (int + int + string) * (int * int + unit) * (int -> int) * unit =
        (in3("c"), inl(1, 2), fun x -> x, ())"#;
    for model in ["machine", "free", "cps", "term"] {
        effcat(&["run", "--model", model, "-"], source).prints(r#"(in3("c"), in1(1, 2), <fun>, ())"#);
    }
}

#[test]
fn an_effectful_main_is_a_tree_in_every_model() {
    let source = "effect E { flip : unit -> bool, log : int -> unit, get : unit -> int }
        def main() : int ! E = log(1); if flip() then 7 else get() + 1";
    let tree = "\
log(1)
flip()
├─ true → return 7
└─ false → get()
     ├─ 0 → return 1
     ├─ 1 → return 2
     ├─ 2 → return 3
     └─ …";
    for model in ["machine", "free", "cps", "term"] {
        effcat(&["run", "--model", model, "-"], source).prints(tree);
    }
    assert_eq!(
        line("run --format json -", source).json()["result"]["branches"][0]["then"]["operation"],
        "flip"
    );
}

#[test]
fn an_infinite_tree_is_cut_off() {
    let source = "effect E { flip : unit -> bool }
        def rec forever() : unit ! E = if flip() then forever() else forever()
        def main() : unit ! E = forever()";
    let done = line("run --model all -", source);
    assert!(done.status == 0 && done.out.contains("→ …"), "{done:#?}");
}

#[test]
fn run_has_json() {
    let expected = json!({ "model": "term", "type": "int", "result": { "kind": "return", "value": "4" } });
    assert_eq!(line("run --format json --model term - 4", ASK).json(), expected);
}

#[test]
fn a_budget_that_runs_out_is_status_3() {
    for model in ["machine", "free", "cps", "term", "all"] {
        effcat(&["run", "--model", model, "--steps", "1000", "-"], LOOP).fails(3, &["1000 steps", "--steps"]);
    }
    line("normalize --steps 1000 - spin", LOOP).fails(3, &["1000 steps"]);
    let trace = line("trace --steps 5 - main", LOOP);
    trace.fails(3, &["5 steps"]);
    assert_eq!(trace.out.matches('⇝').count(), 5);
}

#[test]
fn check_lists_types() {
    line("check -", ASK).prints("yes : Ask => int\npick : int -> int ! Ask\nmain : int -> int");
    let pick = json!({ "name": "pick", "kind": "def", "type": "int -> int ! Ask" });
    assert_eq!(line("check --format json -", ASK).json()["definitions"][1], pick);
}

#[test]
fn core_and_normalize_print_source() {
    line("core - main", ASK).prints("handle pick(n) with { ask(_, k) -> k(true) } to x -> return x");
    line("normalize - main", ASK).prints("return n");
    line("normalize - yes", ASK).prints("{ ask(_, k) -> k(true) }");
    let term = json!({ "context": [{ "name": "n", "type": "int" }], "type": "int", "term": "return n" });
    assert_eq!(line("normalize --format json - main", ASK).json()["terms"], json!([term]));
}

#[test]
fn trace_names_each_rule() {
    let steps = line("trace --format json - main 2", ASK).json();
    let rules: Vec<_> =
        steps["steps"].as_array().unwrap().iter().map(|step| step["rule"].as_str().unwrap()).collect();
    let expected = "Unfold Abs-Beta Unfold Abs-Beta Handle-Op Abs-Beta Ret-Let Sum-Beta Handle-Ret";
    assert_eq!(rules.join(" "), expected);
}

#[test]
fn denote_shows_each_model() {
    let source = "effect Ask { ask : unit -> bool }\ndef f(b : bool) : bool ! Ask = let c = ask() in b";
    line("denote - f", source).prints("(η ∘ π₂ ∘ π₁)♯ ∘ ⟨id, ⟦ask⟧ ∘ !⟩\n  : 1 × (1 + 1) → T_Ask (1 + 1)");
    line("denote --model term - f", source).prints("let _ = ask() in return b");
    assert!(
        line("denote --model free - f", source).out.contains("b = false:\n  ask()\n  ├─ true → return false")
    );
    assert!(line("denote --model cps - f", source).out.contains("Λβ"));
    for model in ["combinators", "term", "cps"] {
        assert_eq!(effcat(&["denote", "--model", model, "-", "yes"], ASK).status, 0);
    }
}

#[test]
fn bad_usage_is_status_2_and_says_why() {
    line("run missing.leff", "").fails(2, &["missing.leff"]);
    line("run -", "def f() : int = 1").fails(2, &["main"]);
    line("run -", ASK).fails(2, &["n : int"]);
    line("run - true", ASK).fails(2, &["`n : int`", "found `bool`"]);
    line("run --model fre - 1", ASK).fails(2, &["free"]);
    line("run --model combinators - 1", ASK).fails(2, &["denote"]);
    line("core - pik", ASK).fails(2, &["did you mean `pick`"]);
    line("core - Ask", ASK).fails(2, &["an effect"]);
    line("trace - yes", ASK).fails(2, &["a handler"]);
}

#[test]
fn diagnostics_have_a_place_and_no_colour_in_a_pipe() {
    let done = line("check --format json -", "def f() : int = tru\ndef g() : int = \"a\"");
    done.fails(2, &["<stdin>:1:17", "<stdin>:2:17"]);
    assert!(!done.err.contains('\x1b'));
    assert_eq!(
        (&done.json()["errors"][1]["line"], &done.json()["errors"][1]["column"]),
        (&json!(2), &json!(17))
    );
}

#[test]
fn models_and_completions() {
    let names: Vec<String> =
        line("models", "").out.lines().map(|l| l.split(' ').next().unwrap().to_owned()).collect();
    assert!(["free", "cps", "term", "combinators"].iter().all(|name| names.contains(&name.to_string())));
    assert!(line("completions bash", "").out.contains("normalize"));
}
