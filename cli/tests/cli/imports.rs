//! `import "path"`, with real files.

use std::fs;
use std::path::{Path, PathBuf};

use super::{Done, effcat, line};

/// A new folder called `name`, with these files in it.
fn folder(name: &str, files: &[(&str, &[u8])]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    _ = fs::remove_dir_all(&folder);
    for (path, bytes) in files {
        fs::create_dir_all(folder.join(path).parent().unwrap()).unwrap();
        fs::write(folder.join(path), bytes).unwrap();
    }
    folder
}

fn on_main(command: &[&str], folder: &Path) -> Done {
    effcat(&[command, &[folder.join("main.leff").to_str().unwrap()]].concat(), "")
}

#[test]
fn a_path_is_seen_from_the_file_that_has_it() {
    let main = br#"import "lib/uses.leff" import "./lib/../ask.leff"
        def main() : int = handle asks() with { ask(_, k) -> k(7) }"#;
    let uses = br#"import "../ask.leff" def asks() : int ! Ask = ask()"#;
    let files: [(_, &[u8]); 3] =
        [("main.leff", main), ("lib/uses.leff", uses), ("ask.leff", b"effect Ask { ask : unit -> int }")];
    on_main(&["run"], &folder("import paths", &files)).prints("7");
}

#[test]
fn an_import_is_decoded_like_any_file() {
    let main = br#"import "wide.leff" import "old.leff" def main() : string = wide() ++ old()"#;
    let wide: Vec<u8> =
        "\u{feff}def wide() : string = \"大\"".encode_utf16().flat_map(u16::to_le_bytes).collect();
    let files: [(_, &[u8]); 3] =
        [("main.leff", main), ("wide.leff", &wide), ("old.leff", b"def old() : string = \"\xe9\"")];
    let done = on_main(&["run"], &folder("import encodings", &files));
    done.prints("\"大é\"");
    assert!(done.err.contains("old.leff` is read as Windows-1252"), "{done:?}");
}

#[test]
fn an_error_names_the_file_that_has_it() {
    let folder = folder(
        "import errors",
        &[("main.leff", br#"import "bad.leff""#), ("bad.leff", b"\ndef f() : int = true")],
    );
    on_main(&["check"], &folder).fails(2, &["bad.leff:2:17", "def f() : int = true"]);
    let json = on_main(&["check", "--format=json"], &folder).json();
    assert!(json["errors"][0]["file"].as_str().unwrap().ends_with("bad.leff"), "{json}");
}

#[test]
fn check_reports_an_imported_handler_that_is_used_and_breaks_an_axiom() {
    let module = b"effect C { choose : unit -> bool } theory T on C { axiom swap : bool = choose() ~ not(choose()) }
        handler h : C / T => bool = { choose(_, k) -> k(true) }  handler unused : C / T => bool = { choose(_, k) -> k(true) }";
    let main = br#"import "h.leff" def main() : bool = handle choose() with h"#;
    let done = on_main(&["check"], &folder("import claims", &[("main.leff", main), ("h.leff", module)]));
    assert!(
        done.status == 1 && done.out.contains("h respects swap: violated") && !done.out.contains("unused"),
        "{done:?}"
    );
}

#[test]
fn a_circle_is_refused() {
    let folder = folder(
        "import circle",
        &[("main.leff", br#"import "other.leff""#), ("other.leff", br#"import "main.leff""#)],
    );
    on_main(&["check"], &folder).fails(2, &["circle", "main.leff` imports `", "other.leff` imports `"]);
}

#[test]
fn what_is_not_a_file_is_refused() {
    line("check -", r#"import "nowhere.leff""#).fails(2, &["<stdin>:1:8", "cannot import `nowhere.leff`"]);
    line("check -", r#"import "examples/state""#).fails(2, &["ends in `.leff`"]);
    line("check -", r#"import "examples""#).fails(2, &["directory"]);
    line("check -", r#"import "-""#).fails(2, &["cannot import `-`"]);
    if cfg!(unix) {
        line("check -", r#"import "/dev/null""#).fails(2, &["device"]);
    }
}

#[test]
fn the_prompt_keeps_its_imports_and_cycles_when_it_loads() {
    let folder = folder(
        "import prompt",
        &[("one.leff", b"def one() : int = 1"), ("main.leff", b"def two() : int = 2")],
    );
    let [one, main] = ["one.leff", "main.leff"].map(|name| folder.join(name).display().to_string());
    let cycle =
        "def rec f(n : int) : int = if n == 0 then one() else g(n) def rec g(n : int) : int = f(n - 1)";
    let done = line("repl", format!("import {one:?}\n{cycle}\n:load {main}\nf(two())"));
    assert!(done.err.is_empty() && done.out.ends_with("\n1\n"), "{done:?}");
}
