//! The `effcat` command, to which you can add models of your own.
//!
//! ```no_run
//! use effcat_models::{Resumption, monads::List};
//!
//! fn main() -> std::process::ExitCode {
//!     effcat_cli::App::new().model("lists", "Resumptions over lists", Resumption::<List>::model()).main()
//! }
//! ```

mod arguments;
mod execute;
mod failure;
mod file;
mod flat;
mod output;
mod repl;
mod terminal;

use std::process::ExitCode;

use clap::FromArgMatches;
use effcat::category::Model;
use effcat::compare::Compare;
use effcat::run::Run;
pub use effcat_workbench::Entry;
use effcat_workbench::{BadName, Status, Workbench};

use arguments::Arguments;
use failure::Failure;
use terminal::Format;

/// A long recursion in the library adds stack as it goes. Starting with plenty makes that rare.
const STACK: usize = 64 << 20;

/// The command, with the built-in models and any that are added.
#[must_use = "nothing happens until `main` is called"]
pub struct App(Result<Workbench, BadName>);

impl Default for App {
    fn default() -> Self {
        Self::new()
    }
}

impl App {
    /// The command with the built-in models.
    pub fn new() -> Self {
        let imports = file::Imports::default();
        Self(Ok(Workbench::new().with_files(move |path, importer| imports.read(path, importer))))
    }

    /// Adds `model` to every command, as `--model name`. It must be lawful: `equiv` trusts its witnesses.
    pub fn model(self, name: &str, description: &str, model: impl Run + Compare + 'static) -> Self {
        self.entry(Entry::new(name, description, model).runs().compares().finds_witnesses())
    }

    /// Adds a model that can do only some things, or that prints denotations of its own.
    pub fn entry(self, entry: Entry<impl Model + 'static>) -> Self {
        Self(self.0.and_then(|workbench| workbench.with(entry)))
    }

    /// Does what the process's arguments ask, and gives the exit status.
    ///
    /// If a model's name is taken or is not one word, it reports only that.
    pub fn main(self) -> ExitCode {
        let format = Format::among(std::env::args_os().skip(1));
        let status = stacker::grow(STACK, || {
            self.try_main(format).unwrap_or_else(|failure| terminal::print(failure.report(), format).0)
        });
        ExitCode::from(match status {
            Status::Done => 0,
            Status::False => 1,
            Status::BadInput => 2,
            Status::Undecided => 3,
        })
    }

    /// Fails, in the `format` that the command line seems to ask for, if no command can start.
    fn try_main(self, format: Format) -> Result<Status, Failure> {
        let workbench = self.0?;
        let matches = Arguments::grammar(&workbench).try_get_matches();
        let line = match matches.and_then(|matches| Arguments::from_arg_matches(&matches)) {
            Ok(line) => line,
            Err(error) if format != Format::Text && error.use_stderr() => return Err(Failure::usage(&error)),
            Err(error) => {
                let _ = error.print();
                return Ok(if error.use_stderr() { Status::BadInput } else { Status::Done });
            }
        };
        let report = execute::execute(&workbench, &line).unwrap_or_else(|failure| failure.report());
        Ok(terminal::print(report, line.format).0)
    }
}
