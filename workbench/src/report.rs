//! What a command has to say.

use std::fmt;

use effcat::surface::Diagnostics;
use serde_json::{Value as Json, json};

/// A command's result.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Report {
    /// The result, for a reader. It is empty if there is none.
    pub text: String,
    /// The same for a program, or else the errors.
    pub json: Json,
    /// How it ended.
    pub status: Status,
    /// Warnings and errors, in order.
    pub notices: Vec<Notice>,
    /// The page of `explain` or `laws`.
    pub page: Option<String>,
}

/// How a command ended. Of two, the greater is the one to report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    /// Done, and every claim holds.
    Done,
    /// Undecided, or a budget ran out.
    Undecided,
    /// A claim is false.
    False,
    /// Bad input or usage.
    BadInput,
}

/// A warning or an error. It displays without colour.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Notice {
    /// Something that does not stop the command.
    Warning(String),
    /// What is wrong, and what may help.
    Error(String, Option<String>),
    /// The name of a source, and the errors in it.
    Source(String, Diagnostics),
}

impl Report {
    /// A result with no notices.
    pub fn new(text: impl Into<String>, json: Json) -> Self {
        Self { text: text.into(), json, status: Status::Done, notices: Vec::new(), page: None }
    }

    /// No result, for this reason.
    pub fn failed(status: Status, reason: Notice) -> Self {
        let errors = match &reason {
            Notice::Warning(message) => vec![json!({ "message": message, "help": null })],
            Notice::Error(message, help) => vec![json!({ "message": message, "help": help })],
            Notice::Source(file, errors) => errors
                .iter()
                .map(|d| json!({ "message": d.message(), "help": d.help(), "file": errors.file().unwrap_or(file), "line": d.line(), "column": d.column() }))
                .collect(),
        };
        Self { status, notices: vec![reason], ..Self::new("", json!({ "errors": errors })) }
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Warning(message) => write!(f, "warning: {message}"),
            Self::Error(message, None) => write!(f, "error: {message}"),
            Self::Error(message, Some(help)) => write!(f, "error: {message}\n  help: {help}"),
            Self::Source(file, errors) => f.write_str(&errors.render(file, false)),
        }
    }
}

pub fn warning(text: impl fmt::Display) -> Notice {
    Notice::Warning(text.to_string())
}

/// `text`, with each line moved right by two spaces.
pub fn indent(text: &str) -> String {
    text.lines().map(|line| format!("  {line}")).collect::<Vec<_>>().join("\n")
}
