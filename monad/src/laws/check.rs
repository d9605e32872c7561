//! Choosing how laws are checked.

use std::hash::{BuildHasher, RandomState};
use std::time::{Duration, Instant};

use super::{Finding, Outcome, Report};
use crate::defaults;

/// The environment variable that sets the seed of a check that has none.
pub(super) const SEED: &str = "EFFCAT_SEED";

/// Why a law that was left out is declined.
pub(super) const SKIPPED: &str = "skipped";

/// Some laws, ready to be checked.
#[must_use = "nothing is checked until `check` is called"]
pub struct Check<'a> {
    subject: String,
    pub(super) laws: Vec<Law<'a>>,
    seed: Option<u64>,
    cases: Option<usize>,
    size: Option<usize>,
    time: Option<Duration>,
    threads: usize,
    only: Option<String>,
    skipped: Vec<String>,
    progress: Box<dyn FnMut(&Finding) + 'a>,
}

/// A law, and how to try it.
pub struct Law<'a> {
    pub(super) name: String,
    pub(super) statement: String,
    /// How many cases it meets by default.
    pub(super) cases: usize,
    /// Whether it is asked about rather than claimed.
    pub(super) question: bool,
    pub(super) run: Box<dyn Fn(&Settings) -> Tried + 'a>,
}

/// An outcome, and what kept the law from meeting all the cases that it might have.
pub(super) type Tried = (Outcome, Option<String>);

pub(super) struct Settings {
    pub seed: u64,
    pub cases: usize,
    pub size: Option<usize>,
    pub time: Option<Duration>,
    pub threads: usize,
}

impl<'a> Law<'a> {
    /// The law that `run` tries from a seed for a number of cases, by default for `cases`.
    pub fn new(
        name: String,
        statement: String,
        cases: usize,
        run: impl Fn(u64, usize) -> Outcome + 'a,
    ) -> Self {
        let run = Box::new(move |settings: &Settings| (run(settings.seed, settings.cases), None));
        Self { name, statement, cases, question: false, run }
    }
}

/// The check of `laws`, which are about `subject`.
pub fn check(subject: String, laws: Vec<Law<'_>>) -> Check<'_> {
    let (seed, cases, size, time, only, skipped) = Default::default();
    Check { subject, laws, seed, cases, size, time, threads: 1, only, skipped, progress: Box::new(|_| {}) }
}

/// The laws of all these `checks`, which are about `T`.
pub(super) fn about<T>(checks: impl IntoIterator<Item = Check<'static>>) -> Check<'static> {
    check(short_name::<T>(), checks.into_iter().flat_map(|check| check.laws).collect())
}

impl<'a> Check<'a> {
    /// Sets the seed. By default it is the environment variable `EFFCAT_SEED`, or else random.
    ///
    /// A seed gives the same report again for one platform, and one version of this crate and of `quickcheck`.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Sets the number of cases for each law.
    pub fn cases(self, cases: usize) -> Self {
        Self { cases: Some(cases), ..self }
    }

    /// Sets the largest size at which recipes and inputs are drawn, from 1 to 65,536 and by default 24. Their
    /// lists are shorter than that.
    ///
    /// It has no effect on the laws of a model or of a theory.
    pub fn size(self, size: usize) -> Self {
        Self { size: Some(size), ..self }
    }

    /// Sets the time for the whole check, of which each law gets an equal share of what is left. Without it,
    /// each law over sampled computations gets a minute.
    ///
    /// A case that has started is finished, and so is a law of a model or of a theory.
    pub fn time(self, time: Duration) -> Self {
        Self { time: Some(time), ..self }
    }

    /// Shares the cases of each law over sampled computations among this many threads, by default one.
    ///
    /// The report is the same with any number, provided that the code under test keeps no global state.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads: threads.max(1), ..self }
    }

    /// Checks only the law called `name`. It meets the same cases as it does among the others.
    pub fn only(self, name: &str) -> Self {
        Self { only: Some(name.to_owned()), ..self }
    }

    /// Leaves out the law called `name`, and says so in the report.
    pub fn skip(mut self, name: &str) -> Self {
        self.skipped.push(name.to_owned());
        self
    }

    /// Adds the laws of `other`. The settings are this one's, but what `other` skips stays skipped.
    pub fn and(mut self, other: Self) -> Self {
        self.laws.extend(other.laws);
        self.skipped.extend(other.skipped);
        self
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
        let seed = match self.usable_seed() {
            Ok(seed) => seed,
            Err((name, reason)) => {
                let finding = Finding::new(name, String::new(), Outcome::Unknown(reason));
                return Report {
                    subject: self.subject,
                    seed: self.seed.unwrap_or(0),
                    findings: vec![finding],
                };
            }
        };
        let mut laws = std::mem::take(&mut self.laws);
        laws.retain(|law| self.only.as_ref().is_none_or(|name| *name == law.name));
        let (start, mut findings) = (self.time.map(|time| (Instant::now(), time)), Vec::new());
        for (position, law) in laws.iter().enumerate() {
            let to_come = laws[position..].iter().filter(|law| !self.skipped.contains(&law.name)).count();
            let share =
                start.map(|(start, time)| time.saturating_sub(start.elapsed()) / to_come.max(1) as u32);
            let (outcome, note) = self.tried(law, seed, share);
            let finding = Finding::new(law.name.clone(), law.statement.clone(), outcome);
            findings.push(Finding { note, question: law.question, ..finding });
            (self.progress)(&findings[position]);
        }
        Report { findings, subject: self.subject, seed }
    }

    /// The seed, or else the setting that makes no sense, and why.
    fn usable_seed(&self) -> Result<u64, (String, String)> {
        let names = self.names();
        if let Some(name) = self.only.iter().chain(&self.skipped).find(|name| !names.contains(&name.as_str()))
        {
            return Err((name.clone(), format!("There is no such law. The laws are: {}.", names.join(", "))));
        }
        match (self.seed, std::env::var(SEED).ok().filter(|text| !text.is_empty())) {
            (Some(seed), _) => Ok(seed),
            (None, None) => Ok(RandomState::new().hash_one(()) % 1_000_000),
            (None, Some(text)) => text
                .trim()
                .parse()
                .map_err(|_| (SEED.to_owned(), format!("A seed is a whole number, and `{text}` is not."))),
        }
    }

    fn tried(&self, law: &Law<'_>, seed: u64, time: Option<Duration>) -> Tried {
        if self.skipped.contains(&law.name) {
            return (Outcome::Declined(SKIPPED.to_owned()), None);
        } else if time == Some(Duration::ZERO) {
            return (Outcome::Unknown("No time was left.".to_owned()), None);
        }
        let cases = self.cases.unwrap_or(law.cases);
        match (law.run)(&Settings { seed, cases, size: self.size, time, threads: self.threads }) {
            (Outcome::Tested(0), note) => (Outcome::Unknown("No case was run.".to_owned()), note),
            tried => tried,
        }
    }
}

/// The outcome of a law that compares the provided `methods` of `T`, if there are any, with their definitions.
///
/// A default passes whatever `T` is, so that is not counted as a test or a proof. The law is run even so:
/// types are told apart by name, and no clash of names may hide a failure.
pub fn unless_default<T>(methods: &[&'static str], run: impl FnOnce() -> Outcome) -> Outcome {
    match defaults::watch::<T, _>(methods, run) {
        (outcome, true) if !methods.is_empty() && outcome.passed() => Outcome::Default,
        (outcome, _) => outcome,
    }
}

/// The name of the type `T`, without its paths.
pub fn short_name<T: ?Sized>() -> String {
    let words =
        std::any::type_name::<T>().split_inclusive(|c: char| !c.is_alphanumeric() && c != '_' && c != ':');
    words.map(|word| word.rsplit("::").next().unwrap_or(word)).collect()
}
