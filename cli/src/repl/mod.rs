//! `effcat repl`: reads inputs, and answers each with the commands' own functions.

mod command;
mod complete;
mod input;
mod mistake;
mod queries;
mod session;
mod workspace;

use std::ops::ControlFlow;
use std::path::Path;

use crate::arguments::{Format, Limits};
use crate::failure::Failure;
use crate::report::{self, Report, Status};
use command::{Command, Request};
use input::{Input, Line, continues, is_comment};
pub use mistake::Mistake;
use session::Session;

/// Runs until the input ends. With piped input, the status is the worst of the answers'.
pub fn repl(file: Option<&Path>, limits: &Limits, format: Format) -> Result<Report, Failure> {
    let mut repl =
        Repl { session: Session::new(limits)?, input: Input::open()?, format, worst: Status::Done };
    let _ = repl.run(file);
    Ok(Report::nothing(if repl.input.is_terminal() { Status::Done } else { repl.worst }))
}

struct Repl {
    session: Session,
    input: Input,
    format: Format,
    worst: Status,
}

/// An input that ended too early, and the error to show if no more of it comes.
type Unfinished = Option<(String, Failure)>;

impl Repl {
    fn run(&mut self, file: Option<&Path>) -> ControlFlow<()> {
        if self.input.is_terminal() && self.format == Format::Text {
            let banner = concat!("effcat ", env!("CARGO_PKG_VERSION"), ". Type :help for the commands.");
            self.say(Ok(Report::new(banner, serde_json::Value::Null)))?;
        }
        if let Some(file) = file {
            let loaded = self.session.workspace.load(file);
            self.say(loaded)?;
        }
        let mut unfinished: Unfinished = None;
        // The last input and what was defined before it, for a typed line that turns out to continue it.
        let mut last = None;
        loop {
            let line = match self.input.read(unfinished.is_some(), &self.session.workspace.file.program) {
                Line::Text(line) if !line.trim().is_empty() => line,
                other => {
                    last = None;
                    self.abandon(unfinished.take())?;
                    match other {
                        Line::End => return ControlFlow::Break(()),
                        Line::Failed(failure) => self.say(Err(failure))?,
                        Line::Text(_) | Line::Cancelled => {}
                    }
                    continue;
                }
            };
            if Request::is_command(&line) {
                self.abandon(unfinished.take())?;
            }
            let mut text = match unfinished.take() {
                Some((start, _)) => format!("{start}\n{line}"),
                None if is_comment(&line) => continue,
                None => match last.take().filter(|_| continues(&line)) {
                    Some((start, before)) => {
                        self.session.workspace = before;
                        format!("{start}\n{line}")
                    }
                    None => line,
                },
            };
            let open_ended = Request::parse(&text).is_ok_and(|request| request.takes_source());
            while open_ended && let Some(more) = self.input.continuation() {
                text = format!("{text}\n{more}");
            }
            let before = self.session.workspace.clone();
            let outcome = match Request::parse(&text) {
                Ok(Request::Command(Command::Quit, _)) => return ControlFlow::Break(()),
                Ok(request) => self.session.answer(request),
                Err(mistake) => Err(mistake.into()),
            };
            match outcome {
                Err(failure) if open_ended && ends_early(&failure) => unfinished = Some((text, failure)),
                outcome => {
                    self.input.remember(&text);
                    last = open_ended.then_some((text, before));
                    self.say(outcome)?;
                }
            }
        }
    }

    fn abandon(&mut self, unfinished: Unfinished) -> ControlFlow<()> {
        let Some((text, failure)) = unfinished else { return ControlFlow::Continue(()) };
        self.input.remember(&text);
        self.say(Err(failure))
    }

    /// Breaks once nobody reads the output.
    fn say(&mut self, outcome: Result<Report, Failure>) -> ControlFlow<()> {
        let (status, flow) = report::print(outcome, self.format);
        self.worst = self.worst.max(status);
        flow
    }
}

fn ends_early(failure: &Failure) -> bool {
    matches!(failure, Failure::Source(_, errors) if errors.is_incomplete())
}
