//! What a check of some laws found.

use std::iter::successors;
use std::{fmt, ptr};

use super::check::Law;

/// The outcome of each law that was checked. It prints as a line for each, with the details of failures.
///
/// Failures that seem to have one cause print as the most basic of them, and the names of the rest.
#[derive(Clone, Debug)]
#[must_use = "a report says nothing until it is printed or asserted"]
pub struct Report {
    pub(super) subject: String,
    pub(super) seed: u64,
    pub(super) findings: Vec<Finding>,
}

/// One law, and what became of it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Finding {
    /// The law's name, such as `associativity` or `handle-op`.
    pub name: String,
    /// The equation that it asks for.
    pub statement: String,
    /// Whether it holds.
    pub outcome: Outcome,
    /// What else to know of the outcome: that the law is an inequation, or what kept it from meeting all its cases.
    pub note: Option<String>,
    /// Whether it was asked about rather than claimed.
    pub(super) question: bool,
}

impl Finding {
    pub(super) fn new(name: String, statement: String, outcome: Outcome) -> Self {
        Self { name, statement, outcome, note: None, question: false }
    }

    /// The word of its outcome, or the answer if it is a question.
    fn word(&self) -> &'static str {
        match self.outcome {
            Outcome::Tested(_) if self.question => "yes",
            Outcome::Failed(_) if self.question => "no",
            _ => self.outcome.word(),
        }
    }
}

impl Law<'_> {
    /// The same law, whose finding has this [`note`](Finding::note) unless it is declined.
    pub fn noted(self, note: Option<String>) -> Self {
        let run = self.run;
        let run = Box::new(move |settings: &_| match run(settings) {
            (outcome @ Outcome::Declined(_), own) => (outcome, own),
            (outcome, own) => (outcome, own.or_else(|| note.clone())),
        });
        Self { run, ..self }
    }
}

/// Whether a law holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// It holds of all objects and morphisms, at the signatures that this text names.
    Proved(String),
    /// It held in this many cases.
    Tested(usize),
    /// It does not hold.
    Failed(Counterexample),
    /// Its sides could not be compared, for this reason. That is not a pass.
    Unknown(String),
    /// It was skipped, or is about optional structure that the model does not claim to have, as this text says.
    Declined(String),
    /// It says that a provided method equals its definition, and the method is not overridden. That is a pass.
    Default,
}

/// A shrunk case in which a law fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The name and value of each of the law's variables. A function is a table.
    pub inputs: Vec<(String, String)>,
    /// What went wrong.
    pub fault: Fault,
    /// How the names begin of the laws that this one is built on, the most basic first.
    premises: Vec<&'static str>,
}

/// The case with these `inputs`, which fails with `fault`.
pub fn counterexample(inputs: Vec<(String, String)>, fault: Fault) -> Counterexample {
    Counterexample { inputs, fault, premises: Vec::new() }
}

/// `outcome`, of a law that is built on those whose names begin with `premises`, the most basic first.
pub fn resting_on(outcome: Outcome, premises: Vec<&'static str>) -> Outcome {
    match outcome {
        Outcome::Failed(found) => Outcome::Failed(Counterexample { premises, ..found }),
        other => other,
    }
}

/// How a law fails.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fault {
    /// The left side and the right side have these values.
    Differ(String, String),
    /// The code under test panicked, with this message.
    Panic(String),
    /// The stack grew past this many bytes.
    Stack(usize),
}

impl Outcome {
    /// `proved`, `tested`, `failed`, `unknown`, `declined` or `default`.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Proved(_) => "proved",
            Self::Tested(_) => "tested",
            Self::Failed(_) => "failed",
            Self::Unknown(_) => "unknown",
            Self::Declined(_) => "declined",
            Self::Default => "default",
        }
    }

    /// Whether the law was proved or tested, or is about a default method.
    pub fn passed(&self) -> bool {
        matches!(self, Self::Proved(_) | Self::Tested(_) | Self::Default)
    }
}

impl Report {
    /// Whether every law that applies [passed](Outcome::passed), and some law applies.
    pub fn passed(&self) -> bool {
        let mut claimed = self
            .findings
            .iter()
            .filter(|finding| !matches!(finding.outcome, Outcome::Declined(_)))
            .peekable();
        claimed.peek().is_some() && claimed.all(|finding| finding.outcome.passed())
    }

    /// Fails a `#[test]` with the report's text, unless it [passed](Report::passed).
    #[track_caller]
    pub fn assert(&self) {
        assert!(self.passed(), "\n{self}\n");
    }

    /// Each law, in the order in which they were checked.
    pub fn findings(&self) -> &[Finding] {
        &self.findings
    }

    /// The names of the laws that have a counterexample.
    pub fn failed(&self) -> Vec<&str> {
        let failed = self.findings.iter().filter(|finding| matches!(finding.outcome, Outcome::Failed(_)));
        failed.map(|finding| finding.name.as_str()).collect()
    }

    /// The seed that gives this report again.
    pub fn seed(&self) -> u64 {
        self.seed
    }
}

impl Finding {
    fn counterexample(&self) -> Option<&Counterexample> {
        if let Outcome::Failed(found) = &self.outcome { Some(found).filter(|_| !self.question) } else { None }
    }

    /// Where it panicked, or with what message if the place is not known.
    fn panic(&self) -> Option<&str> {
        let Fault::Panic(message) = &self.counterexample()?.fault else { return None };
        message.rsplit(" (at ").next()
    }
}

impl Report {
    /// The most basic failure that `finding` is built on, or the most basic that panicked where it did.
    fn cause<'a>(&'a self, finding: &'a Finding) -> &'a Finding {
        let Some(found) = finding.counterexample() else { return finding };
        // A panic and a difference, or panics in two places, are different faults.
        let alike = |other: &&Finding| other.counterexample().is_some() && other.panic() == finding.panic();
        let failed = self.findings.iter().filter(alike);
        if finding.panic().is_some() {
            let depth = |other: &&Finding| other.counterexample().map(|found| found.premises.len());
            return failed.min_by_key(depth).unwrap_or(finding);
        }
        let premise = |start: &&str| failed.clone().find(|other| other.name.starts_with(start));
        found.premises.iter().find_map(premise).unwrap_or(finding)
    }

    /// The failure under which `finding` is printed. That is itself, unless its causes lead to one that has none.
    fn leader<'a>(&'a self, finding: &'a Finding) -> &'a Finding {
        let mut causes = successors(Some(finding), |last| Some(self.cause(last))).take(self.findings.len());
        causes.find(|cause| ptr::eq(self.cause(cause), *cause)).unwrap_or(finding)
    }

    /// Writes `finding` with the names of the failures that it leads, or nothing if another leads it.
    fn write_with_followers(&self, f: &mut fmt::Formatter<'_>, finding: &Finding) -> fmt::Result {
        if !ptr::eq(self.leader(finding), finding) {
            return Ok(());
        }
        write!(f, "{finding}")?;
        let follows = |other: &&Finding| !ptr::eq(*other, finding) && ptr::eq(self.leader(other), finding);
        let names: Vec<&str> = self.findings.iter().filter(follows).map(|other| &*other.name).collect();
        if !names.is_empty() {
            let how = match finding.panic() {
                Some(_) => "with a panic in the same place",
                None => "on the same structure, perhaps for the same reason",
            };
            let lines: Vec<String> = names.chunks(4).map(|line| line.join(", ")).collect();
            field(f, "also:  ", &format!("{} more failed {how}:\n{}", names.len(), lines.join(",\n")))?;
        }
        writeln!(f)
    }
}

/// `label`, and then `text` with its later lines under its first.
fn field(f: &mut fmt::Formatter<'_>, label: &str, text: &str) -> fmt::Result {
    write!(f, "\n  {label}{}", text.replace('\n', &format!("\n  {}", " ".repeat(label.chars().count()))))
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.word())?;
        match &self.outcome {
            Outcome::Tested(cases) if self.question => write!(f, ", in {cases} cases"),
            Outcome::Proved(scope) => write!(f, ", {scope}"),
            Outcome::Tested(1) => f.write_str(", 1 case"),
            Outcome::Tested(cases) => write!(f, ", {cases} cases"),
            Outcome::Declined(reason) => write!(f, ", {reason}"),
            Outcome::Default => f.write_str(", not overridden"),
            Outcome::Unknown(reason) => field(f, "", reason),
            Outcome::Failed(Counterexample { inputs, fault, .. }) => {
                field(f, "law:   ", &self.statement)?;
                for (position, (name, value)) in inputs.iter().enumerate() {
                    field(f, &format!("{:7}{name} = ", if position == 0 { "with:" } else { "" }), value)?;
                }
                match fault {
                    Fault::Differ(left, right) => {
                        field(f, "left:  ", left).and_then(|()| field(f, "right: ", right))
                    }
                    Fault::Panic(message) => field(f, "panic: ", message),
                    Fault::Stack(bytes) => field(f, "stack: ", &format!("grew past {} KiB", bytes >> 10)),
                }
            }
        }?;
        self.note.iter().try_for_each(|note| field(f, "", note))
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // The laws that are declined for one reason share a line.
        for run in self.findings.chunk_by(|a, b| {
            matches!(&a.outcome, Outcome::Declined(reason) if reason != super::check::SKIPPED)
                && a.outcome == b.outcome
        }) {
            match run {
                [Finding { name, outcome: Outcome::Declined(reason), .. }, others @ ..]
                    if !others.is_empty() =>
                {
                    writeln!(f, "{name} and {} more: declined, {reason}", others.len())?;
                }
                _ => run.iter().try_for_each(|finding| self.write_with_followers(f, finding))?,
            }
        }
        let count = |word: &str| self.findings.iter().filter(|finding| finding.word() == word).count();
        let counts = ["proved", "tested", "default", "failed", "yes", "no", "unknown", "declined"]
            .into_iter()
            .filter(|word| count(word) > 0);
        let counts: Vec<String> = counts.map(|word| format!("{} {word}", count(word))).collect();
        write!(f, "{}: {} (seed {})", self.subject, counts.join(", "), self.seed)?;
        if !self.failed().is_empty() {
            write!(f, "\nTo see this again, set {}={}.", super::check::SEED, self.seed)?;
        }
        Ok(())
    }
}
