//! The cases under `tests/conformance` and in the gallery, which state what they expect in `//>` comments.

use std::collections::HashMap;
use std::path::Path;

use serde_json::Value as Json;

use crate::{effcat, root};

/// One file, without its expectations.
struct Case {
    source: String,
    /// What each command has said of the whole file, so that none is run twice.
    answers: HashMap<String, Json>,
}

impl Case {
    fn answer(&mut self, command: &[&str]) -> &Json {
        let run = || effcat(&[command, &["--format=json", "-"]].concat(), &self.source).json();
        self.answers.entry(command.join(" ")).or_insert_with(run)
    }

    /// The verdict of `equiv` with these `flags` on the equation `name`.
    fn equation(&mut self, name: &str, flags: &[&str]) -> &Json {
        let all = self.answer(&[&["equiv"], flags].concat())["equations"].as_array().unwrap();
        all.iter().find(|equation| equation["name"] == name).expect("no such equation")
    }

    /// The verdict of `check` with these `flags` on one claim.
    fn claim(&mut self, handler: &str, axiom: &str, flags: &[&str]) -> &Json {
        let all = self.answer(&[&["check"], flags].concat())["respects"].as_array().unwrap();
        all.iter()
            .find(|claim| claim["handler"] == handler && claim["axiom"] == axiom)
            .expect("no such claim")
    }

    fn runs(&self, arguments: &[&str], expected: &str) {
        effcat(&[&["run", "-"], arguments].concat(), &self.source).prints(expected);
        let all = effcat(&[&["run", "--model=all", "--format=json", "-"], arguments].concat(), &self.source);
        assert_eq!(all.json()["verdict"], "agree", "{all:#?}");
    }
}

/// Asserts that `verdict` is one of the `expected`, and that a refutation has a witness.
#[track_caller]
fn is(verdict: &Json, expected: &str) {
    assert!(expected.split('|').any(|word| verdict["verdict"] == word), "{verdict:#}");
    if verdict["verdict"] == "distinct" || verdict["verdict"] == "violated" {
        let results = &verdict["witness"]["results"];
        assert_ne!(results[0], results[1], "no witness: {verdict:#}");
    }
}

/// The same, where a witness has to be from the free model.
#[track_caller]
fn is_in_free_model(verdict: &Json, expected: &str) {
    is(verdict, expected);
    assert!(verdict["witness"].is_null() || verdict["witness"]["model"] == "free", "{verdict:#}");
}

/// Tries every expectation in the files of `folder`, and gives their number.
fn try_files(folder: &Path) -> usize {
    let mut tried = 0;
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let source: String =
            text.lines().flat_map(|line| [if line.starts_with("//>") { "" } else { line }, "\n"]).collect();
        let mut case = Case { source, answers: HashMap::new() };
        for expectation in text.lines().filter_map(|line| line.strip_prefix("//> ")) {
            println!("{}: {expectation}", path.display());
            let (ask, expected) = expectation.split_once(" => ").unwrap_or((expectation, ""));
            match ask.split(' ').collect::<Vec<_>>().as_slice() {
                ["run", arguments @ ..] => case.runs(arguments, expected),
                ["error", line, word] => {
                    effcat(&["check", "-"], &case.source).fails(2, &[&format!(":{line}:"), word])
                }
                ["equiv", name, flags @ ..] => is(case.equation(name, flags), expected),
                ["respects", handler, axiom] => is(case.claim(handler, axiom, &[]), expected),
                ["free", name, flags @ ..] => {
                    is_in_free_model(case.equation(name, &[flags, &["--model=free"]].concat()), expected)
                }
                ["free-respects", handler, axiom] => {
                    is_in_free_model(case.claim(handler, axiom, &["--model=free"]), expected)
                }
                ["large", ..] => continue,
                _ => panic!("unknown expectation"),
            }
            tried += 1;
        }
    }
    tried
}

/// The same, for a folder of `tests/conformance`.
fn try_folder(folder: &str) -> usize {
    try_files(&root().join("tests/conformance").join(folder))
}

#[test]
fn gallery() {
    assert!(try_files(&root().join("examples/gallery")) >= 29);
}

#[test]
fn programs() {
    assert!(try_folder("programs") >= 10);
}

#[test]
fn benchmarks() {
    assert!(try_folder("benchmarks") >= 11);
}

#[test]
fn errors() {
    assert!(try_folder("errors") >= 6);
}

#[test]
fn language() {
    assert!(try_folder("language") >= 9);
}

#[test]
fn equations() {
    assert!(try_folder("equations") >= 18);
}

#[test]
fn theories() {
    assert!(try_folder("theories") >= 22);
}

#[test]
fn faults() {
    assert!(try_folder("faults") >= 12);
}

#[test]
fn free() {
    assert!(try_folder("free") >= 94);
}
