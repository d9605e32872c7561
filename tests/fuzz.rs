//! A quick, seeded run of what the fuzz target checks, on mutants of the repository's `.leff` files.

#![cfg(feature = "parser")]

#[path = "fuzz/check.rs"]
mod check;
#[path = "fuzz/mutate.rs"]
mod mutate;

use std::fs;
use std::path::Path;

use check::check;
use mutate::Mutator;

fn sources(path: &Path) -> Vec<String> {
    if path.is_dir() {
        let mut paths: Vec<_> = fs::read_dir(path).unwrap().map(|entry| entry.unwrap().path()).collect();
        paths.sort();
        paths.iter().flat_map(|path| sources(path)).collect()
    } else if path.extension().is_some_and(|extension| extension == "leff") {
        vec![String::from_utf8_lossy(&fs::read(path).unwrap()).into_owned()]
    } else {
        Vec::new()
    }
}

/// Checks `each` mutants of every source, of which a fair share must be accepted and a fair share refused.
fn fuzz(each: usize, mutate: fn(&mut Mutator, &str) -> String) {
    let seed = std::env::var("EFFCAT_SEED").map_or(0, |seed| seed.parse().unwrap());
    let mut mutator = Mutator::new(seed);
    let sources = ["examples", "library", "tests", "docs"].map(|folder| sources(Path::new(folder))).concat();
    let (total, mut accepted) = (sources.len() * each, 0);
    for source in sources.iter().cycle().take(total) {
        let mutant = mutate(&mut mutator, source);
        let outcome = std::panic::catch_unwind(|| check(&mutant));
        accepted += usize::from(outcome.unwrap_or_else(|_| panic!("on this source:\n{mutant}")));
    }
    assert!((total / 25..total / 2).contains(&accepted), "{accepted} of {total} are accepted");
}

#[test]
fn mutated_tokens_show_no_fault() {
    fuzz(30, Mutator::tokens);
}

#[test]
fn mutated_bytes_show_no_fault() {
    fuzz(10, Mutator::bytes);
}
