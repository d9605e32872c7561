//! The time to settle the equations of `tests/conformance/free`.
//!
//! Each sample is a different problem, so a row's median and slowest are taken over problems. `EFFCAT_EQUATIONS`
//! names one more folder of `.leff` files, and `EFFCAT_FILES` keeps only the paths that contain it.

use std::path::{Path, PathBuf};
use std::{env, fs};

use divan::Bencher;
use effcat::calculus::{Checked, Computation};
use effcat::equality::{FreeProver, Verdict};
use effcat::surface::{ItemKind, parse};

/// An equation, with those before it in its file.
#[derive(Clone)]
struct Problem {
    sides: Sides,
    lemmas: Vec<(String, Sides)>,
}

type Sides = [Checked<Computation>; 2];

thread_local! {
    /// Each problem with its verdict in the free model, and each with its verdict on derivability.
    static FREE: Vec<(Problem, Verdict)> = survey(Problem::free);
    static DERIVABLE: Vec<(Problem, Verdict)> = survey(Problem::derivable);
}

fn main() {
    divan::main();
}

impl Problem {
    /// As `effcat equiv --model free FILE NAME`, which proves again each lemma that it wants.
    fn free(&self) -> Verdict {
        self.ask(effcat_models::prover().in_free_model())
    }

    fn ask(&self, prover: FreeProver) -> Verdict {
        let offer = |prover: FreeProver, (name, [left, right]): &(String, Sides)| {
            prover.lemma(name, left, right).expect("the sides have one type")
        };
        let prover = self.lemmas.iter().fold(prover, offer);
        prover.decide(&self.sides[0], &self.sides[1]).expect("the sides have one type")
    }

    fn derivable(&self) -> Verdict {
        effcat_models::prover().decide(&self.sides[0], &self.sides[1]).expect("the sides have one type")
    }

    /// As `effcat equiv FILE NAME`, once derivability is decided: it asks briefly about the free model, unless it knows.
    fn both(&self) -> Verdict {
        let verdict = self.derivable();
        let known = verdict.is_equal() || verdict.witness().is_some_and(|witness| witness.model == "free");
        if known { verdict } else { self.ask(effcat_models::prover().in_free_model().brief()) }
    }
}

fn files() -> Vec<PathBuf> {
    let own = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/conformance/free");
    let wanted = env::var("EFFCAT_FILES").unwrap_or_default();
    let mut paths = Vec::new();
    for folder in [own].into_iter().chain(env::var_os("EFFCAT_EQUATIONS").map(PathBuf::from)) {
        let entries = fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
        paths.extend(entries.map(|entry| entry.expect("the folder can be listed").path()));
    }
    paths
        .retain(|path| path.extension() == Some("leff".as_ref()) && path.to_string_lossy().contains(&wanted));
    paths.sort();
    paths
}

/// Every problem, with what `decide` says of it.
fn survey(decide: fn(&Problem) -> Verdict) -> Vec<(Problem, Verdict)> {
    let mut all = Vec::new();
    for path in files() {
        let source = fs::read_to_string(&path).expect("the file is text");
        let program = parse(&source).unwrap_or_else(|errors| panic!("{}: {errors}", path.display()));
        let mut lemmas = Vec::new();
        for item in program.items() {
            let ItemKind::Equation { left, right, .. } = item.kind() else { continue };
            let problem = Problem { sides: [left.clone(), right.clone()], lemmas: lemmas.clone() };
            lemmas.push((item.name().to_owned(), problem.sides.clone()));
            let verdict = decide(&problem);
            all.push((problem, verdict));
        }
    }
    all
}

/// The problems of a survey whose verdict is one of `words`.
fn having(survey: &[(Problem, Verdict)], words: &[&str]) -> Vec<Problem> {
    let chosen = survey.iter().filter(|(_, verdict)| words.contains(&verdict.word()));
    chosen.map(|(problem, _)| problem.clone()).collect()
}

fn in_free_model(word: &str) -> Vec<Problem> {
    FREE.with(|survey| having(survey, &[word]))
}

fn decided() -> Vec<Problem> {
    DERIVABLE.with(|survey| having(survey, &["equal", "distinct"]))
}

/// One for each problem. Divan panics if there is none.
fn samples(problems: &[Problem]) -> u32 {
    problems.len().max(1) as u32
}

/// Gives each sample the next of `problems`. With none, the row is left empty.
fn each(bencher: Bencher<'_, '_>, problems: &[Problem], decide: fn(&Problem) -> Verdict) {
    if problems.is_empty() {
        return;
    }
    let mut next = problems.iter().cycle();
    bencher.with_inputs(|| next.next().expect("there is a problem")).bench_local_values(decide);
}

/// The equations that are proved in the free model.
#[divan::bench(sample_size = 1, sample_count = samples(&in_free_model("equal")))]
fn proved(bencher: Bencher<'_, '_>) {
    each(bencher, &in_free_model("equal"), Problem::free);
}

/// The equations on which the search gives up.
#[divan::bench(sample_size = 1, sample_count = samples(&in_free_model("unknown")))]
fn given_up(bencher: Bencher<'_, '_>) {
    each(bencher, &in_free_model("unknown"), Problem::free);
}

/// The equations whose derivability is decided.
#[divan::bench(sample_size = 1, sample_count = samples(&decided()))]
fn derivability(bencher: Bencher<'_, '_>) {
    each(bencher, &decided(), Problem::derivable);
}

/// The same, with the line that answers for the free model.
#[divan::bench(sample_size = 1, sample_count = samples(&decided()))]
fn derivability_and_free(bencher: Bencher<'_, '_>) {
    each(bencher, &decided(), Problem::both);
}
