//! `effcat repl`, driven through pipes.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdin, Command, Stdio};

use super::{Done, line, root};

fn repl(input: &str) -> Done {
    line("repl", input)
}

/// A running prompt, with its results and diagnostics in one stream.
struct Live {
    child: Child,
    input: ChildStdin,
    output: BufReader<std::io::PipeReader>,
}

impl Live {
    fn start(arguments: &[&str]) -> Self {
        let (reader, writer) = std::io::pipe().unwrap();
        let mut child = Command::new(env!("CARGO_BIN_EXE_effcat"))
            .args(arguments)
            .current_dir(root())
            .stdin(Stdio::piped())
            .stdout(writer.try_clone().unwrap())
            .stderr(writer)
            .spawn()
            .unwrap();
        Self { input: child.stdin.take().unwrap(), child, output: BufReader::new(reader) }
    }

    /// Enters `text`, and waits for one line.
    fn ask(&mut self, text: &str) -> String {
        writeln!(self.input, "{text}\n").unwrap();
        self.output.by_ref().lines().next().unwrap().unwrap()
    }

    fn finish(mut self, text: &str) -> String {
        writeln!(self.input, "{text}").unwrap();
        drop(self.input);
        let rest = std::io::read_to_string(self.output).unwrap();
        assert!(self.child.wait().unwrap().code().is_some(), "killed");
        rest
    }
}

#[test]
fn declarations_print_their_types_and_expressions_their_values() {
    let input = "effect Ask { ask : unit -> int }\n// a comment\ndef f(n : int) : int ! Ask = n + ask()\n\
                 handle f(1) with { ask(_, k) -> k(2) }\nequation e : int = 1 ~ 1\n:type f\n:t f(1)\n:t ask\n:q\n4";
    repl(input).prints(
        "effect Ask\nf : int -> int ! Ask\n3\nequation e\nint -> int ! Ask\nint ! Ask\nunit -> int ! Ask",
    );
}

#[test]
fn an_input_goes_on_over_lines() {
    repl("def f(n : int)\n  : int =\n  if n == 0\n  then 1\n  else 2\n  + 3\nf(\n1)")
        .prints("f : int -> int\n5");
    repl("data t = A\n  // the other\n  | B\nB").prints("data t\nB");
    repl("def f() : bool = handle 1\n  with {}\n  to x -> x == 1\nf()").prints("f : unit -> bool\ntrue");
    repl("def total() : int = 1\ntotal()\ntotal()").prints("total : unit -> int\n1\n1");
}

#[test]
fn every_example_can_be_pasted() {
    for name in ["cell", "choice", "meter", "nondeterminism", "state"] {
        let path = format!("examples/{name}.leff");
        let pasted = repl(&(fs::read_to_string(root().join(&path)).unwrap() + "main()"));
        assert!(
            pasted.status < 2 && pasted.out.ends_with(&line(&format!("run {path}"), "").out),
            "{pasted:#?}"
        );
    }
}

#[test]
fn an_unfinished_input_is_abandoned_with_its_error() {
    for (input, out) in [("1 +\n\n2", "2\n"), ("1 +", ""), ("1 +\n:type 2", "int\n")] {
        let done = repl(input);
        done.fails(2, &["<prompt>:1:4"]);
        assert_eq!(done.out, out);
    }
}

#[test]
fn an_error_keeps_what_was_defined() {
    let done = line("repl", b"def f() : int = 1\ndef f() : int = true\n\xff\n:load no-such-file\nf()");
    done.fails(2, &["`bool`", "not UTF-8", "cannot read `no-such-file`"]);
    assert_eq!(done.out, "f : unit -> int\n1\n");
    assert!(!done.err.contains('\x1b'));
}

#[test]
fn mistakes_in_commands_get_help() {
    for (input, words) in [
        (":tpye 1", "did you mean `:type`?"),
        (":frobnicate", "`:help` lists"),
        (":model cpss", "did you mean `cps`?"),
        (":denote", "write `:denote TERM`"),
        (":quit now", "takes no argument"),
        (":reload", "no file has been loaded"),
        (":load -", "cannot be loaded"),
        (":equiv 1 + 1", "with `~` between"),
        (":equiv 1 + ~ 1", "with `~` between"),
        (":equiv 1 ~ true", "`bool`"),
    ] {
        repl(input).fails(2, &[words]);
    }
}

#[test]
fn the_prompt_answers_as_the_commands_do() {
    for (file, input, command) in [
        ("state", ":denote next", "denote FILE next"),
        ("state", ":model cps\n:denote next", "denote --model cps FILE next"),
        ("state", ":trace next", "trace FILE next"),
        ("state", ":core next", "core FILE next"),
        ("state", ":normalize main()", "normalize FILE main"),
        ("choice", ":model all\nmain()", "run --model all FILE"),
        ("meter", ":equiv", "equiv FILE"),
        ("meter", ":equiv refund", "equiv FILE refund"),
    ] {
        let path = format!("examples/{file}.leff");
        let (typed, direct) =
            (line(&format!("repl {path}"), input), line(&command.replace("FILE", &path), ""));
        assert_eq!((typed.status, typed.out.split_once('\n').unwrap().1), (direct.status, &*direct.out));
    }
    assert_eq!(line("repl --format json", "1 + 1").json()["result"]["value"], "2");
}

#[test]
fn the_sides_of_an_equation_share_their_effects() {
    let done = repl(
        "effect E { a : unit -> unit, b : unit -> unit }\n:equiv a() ~ b()\n:equiv \"~\"\n  ~ \"~\" ++ \"\"",
    );
    assert!(
        done.status == 1 && done.out.contains("it: distinct") && done.out.contains("it: equal"),
        "{done:#?}"
    );
}

#[test]
fn an_open_type_is_abstract() {
    repl(":type fun x -> fun y -> x\n:type inr(1)\n:type fun p -> p.2\ntype a\n:type fun x -> x")
        .prints("a -> b -> a\na + int\na * b -> b\ntype a\nb -> b");
    for command in ["normalize", "core"] {
        assert!(repl(&format!(":{command} fun x -> fun y -> x")).out.contains("fun _ -> return x"));
    }
    let run = line("repl --format json", ":model all\nfun x -> x");
    assert_eq!((run.status, run.out.matches("\"type\": \"a -> a\"").count()), (0, 7), "{run:#?}");
}

#[test]
fn an_equation_is_decided_at_its_most_general_type() {
    for (equation, verdict) in [
        ("fun x -> fun y -> x ~ fun x -> fun y -> y", "distinct"),
        ("fun (x, y) -> (x, y) ~ fun (x, y) -> (y, x)", "distinct"),
        ("fun p -> p.1 ~ fun p -> p.3", "distinct"),
        ("fun f -> fun x -> fun y -> f(x) + 0 ~ fun f -> fun x -> fun y -> f(y) + 0", "distinct"),
        ("fun x -> fun y -> (x, y) ~ fun x -> fun y -> (y, x)", "distinct"),
        // An unknown function may have effects, though the equation has none.
        ("fun f -> (f(); f()) ~ fun f -> f()", "distinct"),
        ("fun f -> fun g -> (f(); g(); ()) ~ fun f -> fun g -> (g(); f(); ())", "distinct"),
        ("fun x -> fun y -> x ~ fun x -> fun (y : unit) -> y", "equal"),
        ("fun p -> (p.1, p.2) ~ fun p -> p", "equal"),
        ("fun x -> (x, 1) ~ fun (x : bool) -> (x, 1)", "equal"),
        ("(inl(1), inr(2)).1 ~ (inl(1) : int + bool)", "equal"),
    ] {
        let done = repl(&format!(":equiv {equation}"));
        assert!(done.out.starts_with(&format!("it: {verdict}\n")), "{equation}: {done:#?}");
    }
    let wider = "effect E { a : unit -> int }\ndef f() : int = 1\ndef g() : int ! E = a()\n";
    for sides in ["f ~ g", "g ~ f"] {
        assert!(repl(&format!("{wider}:equiv {sides}")).out.contains("it: distinct"));
    }
    repl(":equiv fun x -> case x of { inl(_) -> 1 | inr(_) -> 1 | _ -> 2 } ~ fun x -> 1")
        .fails(0, &["`x` may have more parts than `_ + _`"]);
}

#[cfg(target_os = "linux")]
#[test]
fn the_memory_limit_does_not_creep() {
    for model in ["machine", "free"] {
        let mut live = Live::start(&["repl", "--memory", "64"]);
        live.ask(&format!(
            ":model {model}\ndef rec down(n : int) : int = if n == 0 then 0 else 1 + down(n - 1)"
        ));
        let peaks = [(); 12].map(|()| {
            assert!(live.ask("down(-1)").contains("memory limit of 64 MiB"));
            assert!(live.output.by_ref().lines().next().unwrap().unwrap().contains("--memory"));
            let status = fs::read_to_string(format!("/proc/{}/status", live.child.id())).unwrap();
            let peak = status.split_once("VmHWM:").unwrap().1.split_whitespace().next().unwrap();
            peak.parse::<usize>().unwrap() >> 10
        });
        assert!(peaks[11] <= 80, "{model}: {peaks:?} MiB");
        assert_eq!(live.finish("down(50000)"), "50000\n");
    }
}

#[test]
fn a_violated_handler_is_refused() {
    for input in ["#", ":denote #", ":trace #", ":normalize #", ":equiv 1 ~ #"] {
        let done = line("repl examples/nondeterminism.leff", input.replace('#', "handle coin() with first"));
        done.fails(1, &["first respects commutative: violated"]);
        assert_eq!(done.out.lines().count(), 1);
    }
}

#[test]
fn reloading_keeps_what_still_elaborates() {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("to reload.leff");
    fs::write(&path, "def a() : int = 1 def b() : int = 2").unwrap();
    let mut live = Live::start(&["repl"]);
    assert!(live.ask(&format!(":load {}", path.display())).ends_with("2 declarations."));
    live.ask("def c() : int = a() * 10");
    live.ask("def d() : int = b()");
    fs::write(&path, "def a() : int =").unwrap();
    assert!(live.ask(":reload\nc() + d()").starts_with("error"));
    assert!(live.output.by_ref().lines().any(|line| line.unwrap() == "12"));
    fs::write(&path, "def a() : int = 3").unwrap();
    let rest = live.finish(":reload\nc()");
    assert!(rest.contains("dropped `d`") && !rest.contains("`c`") && rest.ends_with("\n30\n"), "{rest}");
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_a_run_and_keeps_what_was_defined() {
    let mut live = Live::start(&["repl", "--steps", &u64::MAX.to_string()]);
    live.ask("def rec spin(n : int) : int = if n == 0 then 7 else spin(n)");
    let id = live.child.id().to_string();
    std::thread::scope(|scope| {
        let answer = scope.spawn(|| live.ask("spin(1)"));
        // A signal that comes before the run starts does nothing.
        while !answer.is_finished() {
            assert!(Command::new("sh").args(["-c", "kill -INT $0", &id]).status().unwrap().success());
        }
        assert_eq!(answer.join().unwrap(), "error: interrupted");
    });
    assert_eq!(live.finish("spin(0)"), "7\n");
}

#[test]
fn a_closed_output_ends_the_prompt_quietly() {
    let mut child = Command::new(env!("CARGO_BIN_EXE_effcat"))
        .arg("repl")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let mut input = child.stdin.take().unwrap();
    while writeln!(input, "1").is_ok() {}
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

fn pages(folder: &Path) -> Vec<PathBuf> {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let all = paths.flat_map(|path| if path.is_dir() { pages(&path) } else { vec![path] });
    all.filter(|path| path.extension().is_some_and(|extension| extension == "md")).collect()
}

/// An `effcat-repl` block is a command line, and then what the terminal shows after the banner.
#[test]
fn the_transcripts_in_the_docs_are_true() {
    let mut count = 0;
    for page in pages(&root().join("docs")).into_iter().chain([root().join("README.md")]) {
        for block in fs::read_to_string(&page).unwrap().split("```effcat-repl\n$ effcat ").skip(1) {
            let (command, screen) = block.split_once("```").unwrap().0.split_once('\n').unwrap();
            let (mut input, mut expected) = (String::new(), String::new());
            for line in screen.split_inclusive('\n') {
                match line.strip_prefix("effcat> ").or(line.strip_prefix("   ...> ")) {
                    Some(typed) => input += typed,
                    None => expected += line,
                }
            }
            assert_eq!(
                Live::start(&command.split(' ').collect::<Vec<_>>()).finish(&input),
                expected,
                "{page:?}"
            );
            count += 1;
        }
    }
    assert!(count > 0);
}
