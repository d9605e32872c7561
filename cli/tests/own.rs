//! A user's own `effcat`. This program runs itself as that command.

use std::process::{Command, ExitCode};

use effcat_cli::App;
use effcat_models::{Resumption, monads::List};

/// The variable that makes this program the command, and names its model.
const NAME: &str = "EFFCAT_OWN_MODEL";

fn main() -> ExitCode {
    if let Ok(name) = std::env::var(NAME) {
        return App::new().model(&name, "Resumptions over lists", Resumption::<List>::model()).main();
    }
    the_model_is_in_every_command();
    the_model_is_in_the_pages();
    a_name_that_is_taken_is_refused();
    ExitCode::SUCCESS
}

/// The exit status and all the output of `line`, in a command with a model called `name`.
fn effcat(name: &str, line: &[&str]) -> (Option<i32>, String) {
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.env(NAME, name).current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/..")).args(line);
    let output = command.output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

fn the_model_is_in_every_command() {
    for (line, expected) in [
        ("models", "lists         Resumptions over lists\n"),
        ("run --model lists tests/conformance/benchmarks/nqueens.leff 5", "10\n"),
        ("run --model all examples/state.leff", "lists:        ((40, 41), 42)\nAll 8 models agree.\n"),
        ("denote --model lists examples/choice.leff coins", "└─ false → return 22\n"),
        ("laws --law handle-op --cases 5", "lists: 1 tested (seed 0)\n"),
        ("laws --model lists --against free --cases 5", "lists against free: 4 tested (seed 0)\n"),
        ("laws --model cps --against lists --cases 5", "cps against lists: 4 tested (seed 0)\n"),
        ("run --help", "Resumptions over lists"),
        ("completions bash", "combinators lists all"),
        ("completions zsh", "Resumptions over lists"),
    ] {
        let (status, output) = effcat("lists", &line.split(' ').collect::<Vec<_>>());
        assert!(status == Some(0) && output.contains(expected), "{line}: {output}");
    }
    let (status, output) = effcat("lists", &["run", "--model", "list", "examples/state.leff"]);
    assert!(status == Some(2) && output.contains("a similar value exists: 'lists'"), "{output}");
}

fn the_model_is_in_the_pages() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    for (line, expected) in [
        ("laws --model lists --law handle-op --cases 5 -o", "lists: tested ×5"),
        ("explain examples/choice.leff coins -o", ">lists<"),
    ] {
        let (status, output) = effcat("lists", &line.split(' ').chain(path.to_str()).collect::<Vec<_>>());
        assert_eq!(status, Some(0), "{output}");
        assert!(std::fs::read_to_string(&path).unwrap().contains(expected), "{line}");
    }
}

fn a_name_that_is_taken_is_refused() {
    let message = "error: a model cannot be called `free`, because that name is taken\n";
    assert_eq!(effcat("free", &["models"]), (Some(2), message.to_owned()));
}
