//! The cases under `tests/conformance`, which state what they expect in `//>` comments.

use crate::{effcat, root};

/// Tries every expectation in `folder`, and gives their number.
fn try_folder(folder: &str) -> usize {
    let mut tried = 0;
    for entry in std::fs::read_dir(root().join("tests/conformance").join(folder)).unwrap() {
        let path = entry.unwrap().path();
        let text = std::fs::read_to_string(&path).unwrap();
        let source: String =
            text.lines().flat_map(|line| [if line.starts_with("//>") { "" } else { line }, "\n"]).collect();
        for expectation in text.lines().filter_map(|line| line.strip_prefix("//> ")) {
            println!("{}: {expectation}", path.display());
            let (ask, expected) = expectation.split_once(" => ").unwrap_or((expectation, ""));
            match ask.split(' ').collect::<Vec<_>>().as_slice() {
                ["run", arguments @ ..] => {
                    effcat(&[&["run", "-"], arguments].concat(), &source).prints(expected);
                    let all =
                        effcat(&[&["run", "--model=all", "--format=json", "-"], arguments].concat(), &source);
                    assert_eq!(all.json()["verdict"], "agree", "{all:#?}");
                }
                ["error", line, word] => {
                    effcat(&["check", "-"], &source).fails(2, &[&format!(":{line}:"), word])
                }
                ["equiv", arguments @ ..] => {
                    let verdict = &effcat(&[&["equiv", "--format=json", "-"], arguments].concat(), &source)
                        .json()["equations"][0];
                    assert!(expected.split('|').any(|word| verdict["verdict"] == word), "{verdict:#}");
                    let results = &verdict["witness"]["results"];
                    assert!(
                        verdict["verdict"] != "distinct" || results[0] != results[1],
                        "no witness: {verdict:#}"
                    );
                }
                ["respects", handler, axiom] => {
                    let out = effcat(&["check", "-"], &source).out;
                    let says =
                        |word| out.lines().any(|line| line == format!("{handler} respects {axiom}: {word}"));
                    assert!(expected.split('|').any(says), "{out}");
                }
                ["large", ..] => continue,
                _ => panic!("unknown expectation"),
            }
            tried += 1;
        }
    }
    tried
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
    assert!(try_folder("errors") >= 7);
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
