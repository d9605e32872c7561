//! What a command has to say, and how it reaches the user.

use std::io::{self, Write};
use std::ops::ControlFlow;
use std::process::ExitCode;

use serde_json::Value as Json;

use crate::arguments::Format;
use crate::failure::Failure;

/// An exit status. Of two, the greater is the one to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done,
    Undecided,
    False,
    BadInput,
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(match status {
            Status::Done => 0,
            Status::False => 1,
            Status::BadInput => 2,
            Status::Undecided => 3,
        })
    }
}

/// A command's result, in both formats.
pub struct Report {
    pub text: String,
    pub json: Json,
    pub status: Status,
    /// Lines for standard error.
    pub warnings: Vec<String>,
}

impl Report {
    pub fn new(text: impl Into<String>, json: Json) -> Self {
        Self { text: text.into(), json, status: Status::Done, warnings: Vec::new() }
    }

    /// No output in either format.
    pub fn nothing(status: Status) -> Self {
        Self { status, ..Self::new("", Json::Null) }
    }
}

/// Prints results on standard output and diagnostics on standard error.
pub fn deliver(outcome: Result<Report, Failure>, format: Format) -> Status {
    print(outcome, format).0
}

/// [`deliver`], which also breaks if standard output takes no more.
pub fn print(outcome: Result<Report, Failure>, format: Format) -> (Status, ControlFlow<()>) {
    let mut report = outcome.unwrap_or_else(|failure| Report {
        text: String::new(),
        json: failure.json(),
        status: failure.status(),
        warnings: vec![failure.render()],
    });
    if format == Format::FlatJson {
        crate::flat::flatten(&mut report.json);
    }
    let output = if format != Format::Text && !report.json.is_null() {
        format!("{:#}", report.json)
    } else {
        report.text
    };
    let written = if output.is_empty() {
        Ok(())
    } else {
        writeln!(io::stdout().lock(), "{}", output.trim_end_matches('\n'))
    };
    report.warnings.iter().for_each(|warning| tell(warning));
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            tell(&Failure::Output(error).render());
            (Status::BadInput, ControlFlow::Break(()))
        }
        Err(_) => (report.status, ControlFlow::Break(())),
        Ok(()) => (report.status, ControlFlow::Continue(())),
    }
}

/// Prints `line` on standard error. If that is closed, there is nobody left to tell.
pub fn tell(line: &str) {
    let _ = writeln!(anstream::stderr(), "{}", line.trim_end());
}

/// A line for standard error, which drops the colour unless it is a terminal.
pub fn warning(text: impl std::fmt::Display) -> String {
    format!("\x1b[1;33mwarning\x1b[0m: {text}")
}

/// `text`, with each line moved right by two spaces.
pub fn indent(text: &str) -> String {
    text.lines().map(|line| format!("  {line}")).collect::<Vec<_>>().join("\n")
}
