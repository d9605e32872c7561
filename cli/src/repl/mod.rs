//! `effcat repl`: gathers lines into inputs for the workbench's session, and reads the files that it asks for.

mod complete;
mod input;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};

use effcat_workbench::{Answer, Options, Report, Session, Status, Workbench};
use rustyline::completion::unescape;
use serde_json::Value as Json;

use crate::failure::Failure;
use crate::file;
use crate::terminal::{self, Format};
use input::{Input, Line, continues, is_command, is_comment};

/// Runs until the input ends. With piped input, the status is the worst of the answers'.
pub fn repl(
    workbench: &Workbench,
    file: Option<&Path>,
    options: &Options,
    format: Format,
) -> Result<Report, Failure> {
    signal_hook::flag::register(signal_hook::consts::SIGINT, options.limits.interrupt.clone())
        .map_err(Failure::Signal)?;
    let (session, input) = (workbench.session(options), Input::open()?);
    let mut repl = Repl { session, input, path: None, format, worst: Status::Done };
    let _ = repl.run(file);
    let mut report = Report::new("", Json::Null);
    report.status = if repl.input.is_terminal() { Status::Done } else { repl.worst };
    Ok(report)
}

struct Repl {
    session: Session,
    input: Input,
    /// The file to reload.
    path: Option<PathBuf>,
    format: Format,
    worst: Status,
}

/// An input that ended too early, and the error to show if no more of it comes.
type Unfinished = Option<(String, Report)>;

impl Repl {
    fn run(&mut self, file: Option<&Path>) -> ControlFlow<()> {
        if self.input.is_terminal() && self.format == Format::Text {
            let banner = concat!("effcat ", env!("CARGO_PKG_VERSION"), ". Type :help for the commands.");
            self.say(Ok(Report::new(banner, Json::Null)))?;
        }
        if let Some(file) = file {
            let loaded = self.load(file.to_owned());
            self.say(loaded)?;
        }
        let mut unfinished: Unfinished = None;
        // The last input and what was defined before it, for a typed line that turns out to continue it.
        let mut last = None;
        loop {
            let line = match self.input.read(unfinished.is_some(), &self.session) {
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
            if is_command(&line) {
                self.abandon(unfinished.take())?;
            }
            let mut text = match unfinished.take() {
                Some((start, _)) => format!("{start}\n{line}"),
                None if is_comment(&line) => continue,
                None => match last.take().filter(|_| continues(&line)) {
                    Some((start, before)) => {
                        self.session = before;
                        format!("{start}\n{line}")
                    }
                    None => line,
                },
            };
            let open_ended = Session::may_continue(&text);
            while open_ended && let Some(more) = self.input.continuation() {
                text = format!("{text}\n{more}");
            }
            let before = self.session.clone();
            let outcome = match self.session.answer(&text) {
                Answer::Report(report) => Ok(report),
                Answer::Unfinished(error) => {
                    unfinished = Some((text, error));
                    continue;
                }
                Answer::Load(written) => self.load(path(&written)),
                Answer::Reload => {
                    self.path.clone().ok_or(Failure::NothingToReload).and_then(|path| self.load(path))
                }
                Answer::Quit => return ControlFlow::Break(()),
                _ => continue,
            };
            self.input.remember(&text);
            last = open_ended.then_some((text, before));
            self.say(outcome)?;
        }
    }

    fn load(&mut self, path: PathBuf) -> Result<Report, Failure> {
        if path.as_os_str() == "-" {
            return Err(Failure::LoadsInput);
        }
        let source = file::open(&path).map_err(|error| Failure::reading(&path, error))?;
        // A file with an error in it is the one to reload, once it is mended.
        self.path = Some(path);
        Ok(self.session.load(&source))
    }

    fn abandon(&mut self, unfinished: Unfinished) -> ControlFlow<()> {
        let Some((text, error)) = unfinished else { return ControlFlow::Continue(()) };
        self.input.remember(&text);
        self.say(Ok(error))
    }

    /// Breaks once nobody reads the output.
    fn say(&mut self, outcome: Result<Report, Failure>) -> ControlFlow<()> {
        let (status, flow) = terminal::print(outcome.unwrap_or_else(|failure| failure.report()), self.format);
        self.worst = self.worst.max(status);
        flow
    }
}

/// The path that `text` spells: bare, quoted or as completion escapes it, and with `~` for the home folder.
fn path(text: &str) -> PathBuf {
    let text = match text.strip_prefix('"') {
        Some(quoted) => quoted.trim_end_matches('"').into(),
        None => unescape(text, cfg!(unix).then_some('\\')),
    };
    let at_home = text.strip_prefix("~/").and_then(|rest| Some(dirs::home_dir()?.join(rest)));
    at_home.unwrap_or_else(|| text.as_ref().into())
}
