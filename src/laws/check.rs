//! Choosing how laws are checked.

use std::hash::{BuildHasher, RandomState};

use super::{Finding, Outcome, Report};
use crate::defaults;

/// The environment variable that sets the seed of a check that has none.
pub(super) const SEED: &str = "EFFCAT_SEED";

/// Some laws, ready to be checked.
#[must_use = "nothing is checked until `check` is called"]
pub struct Check<'a> {
    subject: String,
    laws: Vec<Law<'a>>,
    seed: Option<u64>,
    cases: usize,
    only: Option<String>,
    progress: Box<dyn FnMut(&Finding) + 'a>,
}

/// A law, and how to try it from a seed for a number of cases.
pub(crate) struct Law<'a> {
    pub name: String,
    pub statement: String,
    pub run: Box<dyn Fn(u64, usize) -> Outcome + 'a>,
}

impl<'a> Check<'a> {
    pub(crate) fn new(subject: String, laws: Vec<Law<'a>>, cases: usize) -> Self {
        Self { subject, laws, seed: None, cases, only: None, progress: Box::new(|_| {}) }
    }

    /// Sets the seed. By default it is the environment variable `EFFCAT_SEED`, or else random.
    ///
    /// A seed gives the same report again for one platform, and one version of this crate and of `quickcheck`.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Sets the number of cases for each law.
    pub fn cases(self, cases: usize) -> Self {
        Self { cases, ..self }
    }

    /// Checks only the law called `name`. It meets the same cases as it does among the others.
    pub fn only(self, name: &str) -> Self {
        Self { only: Some(name.to_owned()), ..self }
    }

    /// Sets what the report calls the thing that is checked. By default that is its Rust type.
    pub fn named(self, subject: &str) -> Self {
        Self { subject: subject.to_owned(), ..self }
    }

    /// Calls `progress` as each law is finished.
    pub fn progress(self, progress: impl FnMut(&Finding) + 'a) -> Self {
        Self { progress: Box::new(progress), ..self }
    }

    /// The names of all the laws.
    pub fn names(&self) -> Vec<&str> {
        self.laws.iter().map(|law| law.name.as_str()).collect()
    }

    /// Checks the laws. A panic in the code under test is a failure of the law that met it.
    pub fn check(mut self) -> Report {
        let unusable = |name: &str, reason: String| {
            let finding = Finding {
                name: name.to_owned(),
                statement: String::new(),
                outcome: Outcome::Unknown(reason),
            };
            Report { subject: self.subject.clone(), seed: self.seed.unwrap_or(0), findings: vec![finding] }
        };
        if let Some(name) = self.only.as_deref().filter(|name| !self.names().contains(name)) {
            return unusable(
                name,
                format!("There is no such law. The laws are: {}.", self.names().join(", ")),
            );
        }
        let seed = match (self.seed, std::env::var(SEED).ok().filter(|text| !text.is_empty())) {
            (Some(seed), _) => seed,
            (None, None) => RandomState::new().hash_one(()) % 1_000_000,
            (None, Some(text)) => match text.trim().parse() {
                Ok(seed) => seed,
                Err(_) => return unusable(SEED, format!("A seed is a whole number, and `{text}` is not.")),
            },
        };
        let chosen =
            self.laws.into_iter().filter(|law| self.only.as_ref().is_none_or(|name| *name == law.name));
        let findings = chosen.map(|Law { name, statement, run }| {
            let outcome = match run(seed, self.cases) {
                Outcome::Tested(0) => Outcome::Unknown("No case was run.".to_owned()),
                outcome => outcome,
            };
            let finding = Finding { name, statement, outcome };
            (self.progress)(&finding);
            finding
        });
        Report { findings: findings.collect(), subject: self.subject, seed }
    }
}

/// The outcome of a law that compares the provided `methods` of `T`, if there are any, with their definitions.
///
/// A default passes whatever `T` is, so that is not counted as a test or a proof. The law is run even so:
/// types are told apart by name, and no clash of names may hide a failure.
pub(crate) fn unless_default<T>(methods: &[&'static str], run: impl FnOnce() -> Outcome) -> Outcome {
    match defaults::watch::<T, _>(methods, run) {
        (outcome, true) if !methods.is_empty() && outcome.passed() => Outcome::Default,
        (outcome, _) => outcome,
    }
}

/// The name of the type `T`, without its paths.
pub(crate) fn short_name<T: ?Sized>() -> String {
    let words =
        std::any::type_name::<T>().split_inclusive(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
    words.map(|word| word.rsplit("::").next().unwrap_or(word)).collect()
}
