//! What can go wrong outside the workbench.

use std::io;
use std::path::Path;

use derive_more::{Display, From};
use effcat_workbench::{BadName, Notice, Report, Status};

use crate::file::{self, ReadError};

#[derive(Debug, Display, From)]
pub enum Failure {
    #[display("{message}")]
    Usage { message: String, help: Option<String> },
    #[from]
    Name(BadName),
    #[display("cannot read `{_0}`: {_1}")]
    Read(String, ReadError),
    #[display("cannot write `{_0}`: {_1}")]
    Write(String, io::Error),
    #[display("no file has been loaded")]
    NothingToReload,
    #[display("standard input is the prompt's, so it cannot be loaded")]
    LoadsInput,
    #[display("cannot use the terminal: {_0}")]
    Terminal(rustyline::error::ReadlineError),
    #[display("cannot catch Ctrl-C: {_0}")]
    Signal(io::Error),
}

impl Failure {
    /// A wrong command line. The first paragraph of `error` says what is wrong, and the rest is help.
    pub fn usage(error: &clap::Error) -> Self {
        let text = error.to_string();
        let text = text.trim().trim_start_matches("error: ");
        let (message, help) =
            text.split_once("\n\n").map_or((text, None), |(first, rest)| (first, Some(rest)));
        let line = |text: &str| text.split_whitespace().collect::<Vec<_>>().join(" ");
        let help = help.map(|help| help.split("\n\n").map(line).collect::<Vec<_>>().join("; "));
        Self::Usage { message: line(message), help }
    }

    pub fn reading(path: &Path, error: ReadError) -> Self {
        Self::Read(file::name(path), error)
    }

    pub fn report(&self) -> Report {
        let help = match self {
            Self::Usage { help, .. } => help.as_deref(),
            Self::Read(_, error) => error.help(),
            Self::NothingToReload => Some("load one with `:load FILE`"),
            _ => None,
        };
        Report::failed(Status::BadInput, Notice::Error(self.to_string(), help.map(str::to_owned)))
    }
}
