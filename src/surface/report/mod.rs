//! Errors: what is wrong, where, and how to mend it.

mod diagnostic;
mod help;
mod problem;
mod render;

use std::fmt::{self, Write};

pub use diagnostic::{Diagnostic, Diagnostics};
pub use help::Help;
pub use problem::{Found, Need, Problem, Sort};

use super::source::Span;
use crate::calculus::{Operation, Signature, Type};

/// A problem at a span, before its line and column are worked out.
pub struct Report(Box<Parts>);

struct Parts {
    span: Span,
    problem: Problem,
    help: Option<Help>,
}

impl Problem {
    pub fn at(self, span: Span) -> Report {
        Report(Box::new(Parts { span, problem: self, help: None }))
    }
}

impl Report {
    pub fn span(&self) -> Span {
        self.0.span
    }

    pub fn help(mut self, help: impl Into<Option<Help>>) -> Self {
        self.0.help = help.into();
        self
    }

    pub fn set_help(&mut self, help: Help) {
        self.0.help = Some(help);
    }

    /// Whether it warns that a type is not known.
    pub fn is_about_unknowns(&self) -> bool {
        matches!(self.0.problem, Problem::UnknownType { .. } | Problem::UnknownLength { .. })
    }

    /// The operation that it says is not available.
    pub fn lacked_operation(&self) -> Option<&str> {
        match &self.0.problem {
            Problem::Unhandled(name) | Problem::Unavailable { need: Need::Operation(name), .. } => Some(name),
            _ => None,
        }
    }

    /// The same problem, at another place.
    pub fn moved(mut self, span: Span) -> Self {
        self.0.span = span;
        self
    }

    /// Adds `help` if this says that one type stands for another, and has none.
    pub fn if_mismatch(&mut self, help: &Help) {
        if matches!(self.0.problem, Problem::Mismatch { .. } | Problem::Infinite { .. }) {
            self.0.help.get_or_insert_with(|| help.clone());
        }
    }

    /// Gives `help` if this is about a function that a call returns: that `is_call`, or that makes a type infinite.
    pub fn if_uncalled(&mut self, is_call: bool, help: Help) {
        if self.0.help == Some(Help::CallIt)
            && (is_call || matches!(self.0.problem, Problem::Infinite { .. }))
        {
            self.0.help = Some(help);
        }
    }

    /// Suggests `let rec` if this says that the local function `name` is unknown in its own body.
    pub fn if_unknown(&mut self, name: &str) {
        if matches!(&self.0.problem, Problem::Unknown(Sort::Name, unknown) if unknown == name) {
            self.0.help = Some(Help::LetRec(name.into()));
        }
    }

    /// Adds `help` if this says that something is not of type `unit`.
    pub fn if_not_unit(&mut self, help: Help) {
        if matches!(&self.0.problem, Problem::Mismatch { expected, .. } if expected == "unit") {
            self.0.help.get_or_insert(help);
        }
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    const LONGEST: usize = 100;
    let length = Some(word.chars().count()).filter(|length| *length <= LONGEST)?;
    let (lower, allowed) = (word.to_lowercase(), if length == 1 { 0 } else { (length / 3).max(1) });
    candidates
        .into_iter()
        .filter(|other| *other != word && other.chars().count().abs_diff(length) <= allowed)
        .map(|other| (strsim::osa_distance(&lower, &other.to_lowercase()), other))
        .filter(|(distance, _)| *distance <= allowed)
        .min()
        .map(|(_, other)| other)
}

/// The text of a type or a signature, cut short if it is too long to read.
pub fn brief(value: impl fmt::Display) -> String {
    cut(value, 200)
}

/// `op : A -> B`
pub fn typed(operation: &Operation) -> String {
    let ty = Type::function(operation.argument().clone(), operation.result().clone(), Signature::empty());
    format!("{} : {}", operation.name(), brief(ty))
}

/// The first `most` characters of `value`. The rest is never formatted.
fn cut(value: impl fmt::Display, most: usize) -> String {
    struct Cut(String, usize);
    impl Write for Cut {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            for c in text.chars() {
                self.1 = self.1.checked_sub(1).ok_or(fmt::Error)?;
                self.0.push(c);
            }
            Ok(())
        }
    }
    let mut out = Cut(String::new(), most);
    if write!(out, "{value}").is_err() {
        out.0.push('…');
    }
    out.0
}

/// `1 argument`, `2 arguments`
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// `` `a`, `b` and `c` ``, naming at most a few.
pub fn listed(names: impl ExactSizeIterator<Item = impl fmt::Display>) -> String {
    const MOST: usize = 8;
    let more = names.len().saturating_sub(MOST);
    let mut names: Vec<String> = names.take(MOST).map(|name| format!("`{name}`")).collect();
    let last = if more > 0 { format!("{more} more") } else { names.pop().unwrap_or_default() };
    if names.is_empty() { last } else { format!("{} and {last}", names.join(", ")) }
}
