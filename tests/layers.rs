//! Each module uses only those below it, as docs/architecture.md draws them.

use std::fs;
use std::path::{Path, PathBuf};

/// The crates, from the bottom up, each with its folder.
const CRATES: [(&str, &str); 5] = [
    ("effcat-monad", "monad"),
    ("effcat", "."),
    ("effcat-models", "models"),
    ("effcat-workbench", "workbench"),
    ("effcat-cli", "cli"),
];

/// The modules of a folder, from the bottom up. Those in one layer do not use each other.
const LAYERS: &[(&str, &[&str])] = &[
    (
        "src",
        &[
            "budget",
            "shared",
            "pair",
            "calculus monad",
            "category",
            "denote surface generate",
            "theories compare",
            "set",
            "equality",
            "observe run",
            "laws",
        ],
    ),
    (
        "src/equality",
        &[
            "arithmetic",
            "normalize",
            "convert",
            "proof",
            "axioms refute",
            "induction inventory",
            "verdict",
            "claim",
            "prover",
            "lemmas",
            "free",
        ],
    ),
    ("models/src", &["combinators free monads system_f term", "cps machine resumption ticking"]),
    (
        "workbench/src",
        &[
            "options report",
            "failure",
            "file subject",
            "claims",
            "models",
            "commands",
            "pages prompt",
            "workbench",
        ],
    ),
    ("cli/src", &["flat", "terminal", "file", "failure", "output repl", "arguments", "execute"]),
];

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// Each Rust file under `folder`, without its comments and its unit tests.
fn sources(folder: &Path) -> Vec<(PathBuf, String)> {
    let mut all = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() && !path.ends_with("tests") {
            all.extend(sources(&path));
        } else if path.extension().is_some_and(|extension| extension == "rs") && !path.ends_with("tests.rs") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text.split("#[cfg(test)]\nmod tests {").next().unwrap();
            let lines: Vec<&str> = code.lines().filter(|line| !line.trim_start().starts_with("//")).collect();
            all.push((path, lines.join("\n")));
        }
    }
    all
}

/// The first name of the path that `text` starts with, or of each path in a `{group}`.
fn heads(text: &str) -> Vec<&str> {
    let word = |at: usize| text[at..].trim_start().split(|c: char| !c.is_alphanumeric() && c != '_').next();
    if !text.starts_with('{') {
        return word(0).into_iter().collect();
    }
    let (mut depth, mut names) = (0, Vec::new());
    for (at, c) in text.char_indices() {
        match c {
            '{' => depth += 1,
            '}' if depth == 1 => break,
            '}' => depth -= 1,
            _ => {}
        }
        if depth == 1 && (c == '{' || c == ',') {
            names.extend(word(at + 1).filter(|name| !name.is_empty()));
        }
    }
    names
}

/// The names in the module at `path` that `code` mentions, from `depth` modules further down.
fn mentions<'a>(code: &'a str, path: &str, depth: usize) -> Vec<&'a str> {
    let roots = [format!("crate{path}::"), "super::".repeat(depth)];
    roots.iter().flat_map(|root| code.split(root.as_str()).skip(1)).flat_map(heads).collect()
}

/// The module that `name` is, or that `lib` re-exports it from.
fn home<'a>(name: &'a str, lib: &'a str) -> &'a str {
    let mut exports = lib
        .split("use ")
        .skip(1)
        .filter_map(|export| export.split_once("::"))
        .filter(|(module, _)| *module != "effcat");
    exports.find(|(_, names)| heads(names).contains(&name)).map_or(name, |(module, _)| module)
}

#[test]
fn paths_to_the_root_are_found() {
    let code = "use crate::{a::{x, y}, b}; use super::super::c::z; use super::sibling; crate::D::new()";
    assert_eq!(mentions(code, "", 2), ["a", "b", "D", "c"]);
    assert_eq!(home("D", "pub use a::A;\npub use d::{C, D};"), "d");
}

#[test]
fn each_module_uses_only_those_below_it() {
    let mut faults = Vec::new();
    for (folder, layers) in LAYERS {
        let layer =
            |module: &str| layers.iter().position(|layer| layer.split(' ').any(|name| name == module));
        let inside = folder.split_once("src").unwrap().1.replace('/', "::");
        let index = if inside.is_empty() { "lib.rs" } else { "mod.rs" };
        let lib = fs::read_to_string(root().join(folder).join(index)).unwrap();
        for (path, code) in sources(&root().join(folder)) {
            let path = path.strip_prefix(root().join(folder)).unwrap().with_extension("");
            let modules: Vec<&str> =
                path.iter().flat_map(|part| part.to_str()).filter(|part| *part != "mod").collect();
            if let [] | ["lib" | "main"] = modules[..] {
                continue;
            }
            let own = layer(modules[0]).unwrap_or_else(|| panic!("{folder}/{} is in no layer", modules[0]));
            for used in mentions(&code, &inside, modules.len()).into_iter().map(|name| home(name, &lib)) {
                if used != modules[0] && layer(used).is_none_or(|other| other >= own) {
                    faults.push(format!("{folder}/{}.rs uses `{used}`", path.display()));
                }
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn each_crate_depends_only_on_those_below_it() {
    for (position, (name, folder)) in CRATES.iter().enumerate() {
        let manifest = fs::read_to_string(root().join(folder).join("Cargo.toml")).unwrap();
        let dependencies = manifest.split("\n[").find(|table| table.starts_with("dependencies]")).unwrap();
        for (above, _) in &CRATES[position + 1..] {
            let is_above = |line: &str| line.split([' ', '.']).next() == Some(above);
            assert!(!dependencies.lines().any(is_above), "{name} depends on {above}");
        }
    }
}

#[test]
fn the_workbench_touches_no_terminal_file_or_process() {
    for (path, code) in sources(&root().join("workbench/src")) {
        let used: Vec<&str> = code.split("std::").skip(1).flat_map(heads).collect();
        for module in ["env", "fs", "io", "net", "path", "process", "thread", "time"] {
            assert!(!used.contains(&module), "{} uses `std::{module}`", path.display());
        }
        for output in ["print!", "println!", "dbg!", "\\x1b"] {
            assert!(!code.contains(output), "{} has `{output}`", path.display());
        }
    }
}
