//! Each limit in docs/limits.md holds, and large input within them works.

use std::process::Command;

use super::{line, root};

fn main_is(ty: &str, body: &str) -> String {
    format!("def id(x : int) : int = x\ndef main() : {ty} = {body}\n")
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

#[test]
fn a_file_may_have_16_mib() {
    let mut source = main_is("int", "1") + "//";
    source += &" ".repeat((16 << 20) - source.len());
    line("run -", &source).prints("1");
    line("run -", source + " ").fails(2, &["limit of 16 MiB"]);
}

#[test]
fn nesting_is_limited_and_chains_are_not() {
    let nested = |depth| main_is("int", &format!("{}1{}", "id(".repeat(depth), ")".repeat(depth)));
    line("run -", nested(10_000)).prints("1");
    line("run -", nested(10_001)).fails(2, &["limit of 10000 levels"]);
    let chain = format!("let x = 0 in {}x", "let x = x + 1 in (); ".repeat(11_000));
    line("run -", main_is("int", &chain)).prints("11000");
}

#[test]
fn a_literal_is_limited() {
    line("run -", main_is("int", &format!("{} % 10", "7".repeat(20_000)))).prints("7");
    line("run -", main_is("int", &"7".repeat(1_000_001))).fails(2, &["limit of 1000000 digits"]);
}

#[test]
fn forwarding_thousands_of_operations_in_cps_keeps_to_the_memory_limit() {
    let effect = format!("effect E {{ {} }}", lines(3000, |n| format!("o{n} : unit -> int,")));
    let source = effect + &main_is("int ! E", "handle o1() with { o1(_, k) -> k(1) | .. }");
    line("run --model free -", &source).prints("1");
    line("run --model cps --memory 100 -", &source).fails(3, &["memory limit of 100 MiB", "--memory"]);
}

#[test]
fn aliases_and_handlers_that_double_are_refused() {
    let aliases = lines(60, |n| format!("type t{} = t{n} * t{n}", n + 1));
    line("check -", format!("type t0 = int {aliases}")).fails(2, &["size limit of 100000"]);
    let handlers = lines(60, |n| {
        format!(
            "handler h{} : E => int = {{ e(_, _) -> handle 1 with h{n} to _ -> handle 1 with h{n} }}",
            n + 1
        )
    });
    let source =
        format!("effect E {{ e : unit -> int }} handler h0 : E => int = {{ e(_, _) -> 1 }} {handlers}");
    line("check -", source).fails(2, &["size limit of 1000000"]);
}

#[test]
fn every_command_takes_definitions_and_effects_that_double() {
    let defs =
        lines(60, |n| format!("def f{}(b : bool) : int = if b then f{}(b) else f{n}(b)", n + 2, n + 1));
    let effects = lines(60, |n| {
        format!("effect E{0} {{ o{0} : (unit -> int ! E{n}) * (unit -> int ! E{n}) -> int }}", n + 1)
    });
    let source = format!(
        "effect E0 {{}} def f0(b : bool) : int = 7 def f1(b : bool) : int = 7 {defs} {effects}
        def main() : int = handle o60(fun _ -> 1, fun _ -> 2) with {{ o60(_, k) -> k(f61(true)) }}
        equation seven : int = main() ~ 7"
    );
    let page = tempfile::Builder::new().suffix(".html").tempfile().unwrap();
    for (arguments, expected) in [
        ("check -", "main : unit -> int"),
        ("run --model all -", "models agree"),
        ("core - main", "f61(true)"),
        ("normalize - main", "return 7"),
        ("trace - main", "return 7"),
        ("denote --model free - main", "return 7"),
        ("denote --model cps - main", "f61"),
        ("denote --model term - main", "f61"),
        ("denote --model combinators - main", "f61"),
        ("equiv -", "equal"),
        (&format!("explain - main -o {}", page.path().display()), "Wrote"),
    ] {
        let done = line(arguments, &source);
        assert!(done.status == 0 && done.out.contains(expected), "{arguments}: {done:?}");
    }
}

#[test]
fn runaway_recursion_names_its_flag() {
    let source = "def rec main() : int = 1 + main()";
    for model in ["machine", "free", "cps", "term"] {
        line(&format!("run --model {model} --memory 64 -"), source).fails(3, &["MiB", "--memory"]);
    }
    line("normalize --memory 64 - main", source).fails(3, &["MiB", "--memory"]);
}

#[test]
fn a_memory_limit_is_the_same_for_every_model() {
    let source =
        "def rec down(n : int) : int = if n == 0 then 0 else down(n - 1) def main() : int = down(100000)";
    let done = line("run --model all --memory 1 -", source);
    assert!(done.status == 3 && done.out.contains("7 of 7 models gave no result"), "{done:#?}");
}

#[test]
fn a_memory_limit_does_not_depend_on_what_ran_before() {
    // Each call ends before memory is first measured, though all of them together would not.
    let down = "def rec down(n : int) : int = if n == 0 then 0 else down(n - 1)\n";
    let done = line("repl --memory 1", &(down.to_owned() + &"down(5000)\n".repeat(20)));
    assert!(done.status == 0 && done.out.ends_with(&"0\n".repeat(20)), "{done:#?}");
}

#[test]
fn the_laws_keep_to_the_limits() {
    let laws = |limit: &str| line(&format!("laws --model free --law handle-op {limit}"), "");
    laws("--steps 100").fails(3, &["`free`", "100 steps", "--steps"]);
    laws("--memory 1 --cases 100000").fails(3, &["memory limit of 1 MiB", "--memory"]);
    laws("--steps 10000000 --memory 500 --cases 20").fails(0, &[]);
}

#[test]
fn an_endless_loop_runs_out_of_the_default_steps() {
    let source = "def rec main() : int = main()";
    line("normalize - main", source).fails(3, &["of 5000000 steps", "--steps"]);
    line("trace - main", source).fails(3, &["of 10000 steps", "--steps"]);
}

#[test]
fn a_shared_result_too_large_to_print_is_refused() {
    let source = "
        data tree = Leaf | Node(tree, tree)
        def rec grow(n : int) : tree = if n == 0 then Leaf else let t = grow(n - 1) in Node(t, t)
        def main() : tree = grow(60)";
    for model in ["machine", "free"] {
        line(&format!("run --model {model} --memory 64 -"), source).fails(3, &["64 MiB", "--memory"]);
    }
}

#[test]
fn a_string_that_doubles_is_stopped() {
    let source = main_is("string", &format!("let s = \"ab\" in {}s", "let s = s ++ s in ".repeat(60)));
    line("run -", source).fails(3, &["256 MiB on one integer or string"]);
}

#[test]
fn an_integer_that_squares_spends_steps() {
    let source = main_is("int", &format!("let n = 3 in {}n", "let n = n * n in ".repeat(60)));
    line("run --steps 100000 -", source).fails(3, &["100000 steps", "--steps"]);
}

#[test]
fn the_text_of_a_trace_is_limited() {
    let body = format!("{}\"{}\"", "let _ = id(1) in ".repeat(30), "a".repeat(1 << 20));
    let done = line("trace - main", main_is("string", &body));
    done.fails(3, &["20 MiB on the size of a trace", "--steps"]);
    assert!(done.out.len() < 22 << 20);
}

#[test]
fn a_closed_output_is_quiet() {
    let page = tempfile::Builder::new().suffix(".html").tempfile().unwrap();
    let explain = format!("explain examples/state.leff main -o {}", page.path().display());
    let on_main =
        ["core", "normalize", "trace", "denote"].map(|word| format!("{word} examples/state.leff main"));
    let others = [
        "--help",
        "--version",
        "completions bash",
        "models --format json",
        "run examples/state.leff",
        "check examples/state.leff",
        "equiv examples/cell.leff",
        "laws --model free --cases 1",
        &explain,
    ];
    for arguments in on_main.iter().map(String::as_str).chain(others) {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = Command::new(env!("CARGO_BIN_EXE_effcat"));
        let done = command.args(arguments.split(' ')).current_dir(root()).stdout(writer).output().unwrap();
        assert!(done.status.success() && done.stderr.is_empty(), "{arguments}: {done:?}");
    }
}
