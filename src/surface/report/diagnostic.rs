//! Errors as the user of the library sees them.

use std::error::Error;
use std::fmt;
use std::ops::{Deref, Range};
use std::sync::Arc;

use super::{Found, Problem, Report, cut};
use crate::surface::source::{Place, Source, Span};

/// The most characters in a message, which may quote a name of any length.
const LONGEST_MESSAGE: usize = 700;
/// The most errors that are shown. The rest are counted.
const MOST_SHOWN: usize = 20;

/// One error or warning in source text. It displays as `LINE:COLUMN: message`.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    message: String,
    help: Option<String>,
    span: Span,
    place: Place,
    incomplete: bool,
}

impl Diagnostic {
    pub(in crate::surface) fn new(source: &Source, Report(report): &Report) -> Self {
        Self {
            message: cut(&report.problem, LONGEST_MESSAGE),
            help: report.help.as_ref().map(|help| cut(help, LONGEST_MESSAGE)),
            span: report.span,
            place: source.place(report.span.start),
            incomplete: matches!(
                report.problem,
                Problem::Expected { found: Found::End, .. } | Problem::OpenComment
            ),
        }
    }

    /// What is wrong.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// How it might be mended.
    pub fn help(&self) -> Option<&str> {
        self.help.as_deref()
    }

    /// The bytes of the source that are at fault. It is empty where something is missing.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }

    /// The line on which the span starts, counted from 1.
    pub fn line(&self) -> usize {
        self.place.line
    }

    /// The column at which the span starts, counted in characters from 1.
    pub fn column(&self) -> usize {
        self.place.column
    }

    /// Whether the input ended too early, so that a prompt should read another line.
    pub fn is_incomplete(&self) -> bool {
        self.incomplete
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line(), self.column(), self.message)
    }
}

impl Error for Diagnostic {}

/// The errors in one source, in the order of their places. There is at least one.
///
/// ```
/// let errors = effcat::surface::parse("def main(count : int) : int = cuont").unwrap_err();
/// assert_eq!(errors.to_string(), "1:31: unknown name `cuont`");
/// assert_eq!(errors[0].help(), Some("did you mean `count`?"));
/// ```
#[derive(Clone)]
pub struct Diagnostics {
    /// The imported module that they are in.
    module: Option<Box<str>>,
    source: Arc<str>,
    all: Box<[Diagnostic]>,
}

impl Diagnostics {
    pub(in crate::surface) fn new(source: &Source, mut reports: Vec<Report>) -> Self {
        debug_assert!(!reports.is_empty(), "a failure is always reported");
        // Once the limit on growth is passed, every later declaration that grows passes it too.
        let mut grown = false;
        reports.retain(|Report(report)| {
            report.problem != Problem::Growth || !std::mem::replace(&mut grown, true)
        });
        reports.sort_by_key(|Report(report)| report.span.start);
        reports.dedup_by(|Report(a), Report(b)| a.span == b.span && a.problem == b.problem);
        let all = reports.iter().map(|report| Diagnostic::new(source, report));
        Self { module: None, source: source.text.clone(), all: all.collect() }
    }

    /// The same errors, which are in `module` unless they are in one that it imports.
    pub(in crate::surface) fn within(mut self, module: &str) -> Self {
        self.module.get_or_insert_with(|| module.into());
        self.all.iter_mut().for_each(|error| error.incomplete = false);
        self
    }

    /// The name of the imported file that the errors are in, if they are not in the source that was loaded.
    /// Their places are then in that file.
    pub fn file(&self) -> Option<&str> {
        self.module.as_deref()
    }

    /// Whether the only error is that the input ended too early.
    pub fn is_incomplete(&self) -> bool {
        self.iter().all(Diagnostic::is_incomplete)
    }

    /// The first 20 errors, each with `FILE:LINE:COLUMN` and its line of source, then a count of the
    /// rest. `colour` adds a terminal's escape codes. There is no final line break.
    pub fn render(&self, file_name: &str, colour: bool) -> String {
        let file_name = self.file().unwrap_or(file_name);
        let shown = self
            .iter()
            .take(MOST_SHOWN)
            .map(|one| super::render::render(one, &self.source, file_name, colour));
        shown.chain(self.rest()).collect::<Vec<_>>().join("\n\n")
    }

    fn rest(&self) -> Option<String> {
        (self.len() > MOST_SHOWN)
            .then(|| format!("and {}", super::count(self.len() - MOST_SHOWN, "more error")))
    }
}

impl Deref for Diagnostics {
    type Target = [Diagnostic];

    fn deref(&self) -> &[Diagnostic] {
        &self.all
    }
}

impl<'a> IntoIterator for &'a Diagnostics {
    type Item = &'a Diagnostic;
    type IntoIter = std::slice::Iter<'a, Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.all.iter()
    }
}

impl IntoIterator for Diagnostics {
    type Item = Diagnostic;
    type IntoIter = std::vec::IntoIter<Diagnostic>;

    fn into_iter(self) -> Self::IntoIter {
        self.all.into_vec().into_iter()
    }
}

/// One error a line, without the source.
impl fmt::Display for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let file = self.file().map(|name| format!("{name}:")).unwrap_or_default();
        let lines = self.iter().take(MOST_SHOWN).map(|error| format!("{file}{error}")).chain(self.rest());
        f.write_str(&lines.collect::<Vec<_>>().join("\n"))
    }
}

/// As rendered, so that `unwrap` and `?` in `main` show the source.
impl fmt::Debug for Diagnostics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render("source", false))
    }
}

impl Error for Diagnostics {}
