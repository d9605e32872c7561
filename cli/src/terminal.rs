//! How a report reaches the user.

use std::ffi::OsString;
use std::io::{self, Write};
use std::ops::ControlFlow;

use clap::ValueEnum;
use effcat_workbench::{Notice, Report, Status};

use crate::flat::flatten;

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    FlatJson,
}

impl Format {
    /// The format that a command line asks for, even if the rest of it is wrong.
    pub fn among(words: impl IntoIterator<Item = OsString>) -> Self {
        let words: Vec<OsString> = words.into_iter().take_while(|word| word != "--").collect();
        let value = |at: usize| match words[at].to_str()? {
            "--format" => words.get(at + 1)?.to_str(),
            word => word.strip_prefix("--format="),
        };
        (0..words.len()).rev().find_map(|at| Self::from_str(value(at)?, false).ok()).unwrap_or(Self::Text)
    }
}

/// Prints results on standard output and notices on standard error. It breaks if the first takes no more.
pub fn print(mut report: Report, format: Format) -> (Status, ControlFlow<()>) {
    if format == Format::FlatJson {
        flatten(&mut report.json);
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
    report.notices.iter().for_each(tell);
    match written {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            tell(&Notice::Error(format!("cannot write the output: {error}"), None));
            (Status::BadInput, ControlFlow::Break(()))
        }
        Err(_) => (report.status, ControlFlow::Break(())),
        Ok(()) => (report.status, ControlFlow::Continue(())),
    }
}

/// Prints `notice` on standard error, in colour if that is a terminal. If it is closed, there is nobody to tell.
pub fn tell(notice: &Notice) {
    let text = match notice {
        Notice::Warning(message) => format!("\x1b[1;33mwarning\x1b[0m: {message}"),
        Notice::Error(message, help) => {
            let help = help.as_ref().map(|help| format!("\n  \x1b[1mhelp\x1b[0m: {help}"));
            format!("\x1b[1;91merror\x1b[0m: {message}{}", help.unwrap_or_default())
        }
        Notice::Source(file, errors) => errors.render(file, true),
        _ => notice.to_string(),
    };
    let _ = writeln!(anstream::stderr(), "{}", text.trim_end());
}
