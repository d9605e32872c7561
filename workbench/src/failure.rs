//! Why a command gave no result.

use std::io;

use derive_more::{Display, From};
use effcat::budget::Exhausted;
use effcat::category::Unsupported;
use effcat::run::RunError;
use effcat::surface::{CallError, Diagnostics};
use serde_json::{Value as Json, json};

use crate::claims::Claim;
use crate::models::ModelName;
use crate::report::Status;

#[derive(Debug, Display, From)]
pub enum Failure {
    #[display("{message}")]
    Usage { message: String, help: Option<String> },
    #[display("cannot read `{_0}`: {_1}")]
    Read(String, crate::file::ReadError),
    #[display("{_1}")]
    Source(String, Diagnostics),
    #[from]
    Call(CallError),
    #[display("`{file}` declares nothing called `{name}`")]
    NoSuchName { file: String, name: String, nearest: Option<String> },
    #[display("`{file}` is empty of declarations, so it has no `{name}`")]
    Empty { file: String, name: String },
    #[display("`{name}` is {found}, and this command takes {wanted}")]
    WrongKind { name: String, found: &'static str, wanted: &'static str },
    #[display("`{_0}` uses a handler that breaks an axiom\n{_1}")]
    Violated(String, Box<Claim>),
    #[display("`{_0}` declares no equation")]
    NoEquations(String),
    #[display("there is no law called `{_0}`")]
    NoSuchLaw(String, Vec<String>),
    #[display("the model `{_0}` does not run programs")]
    CannotRun(ModelName),
    #[display(
        "the model `{_0}` shows the tree for a few values of each parameter, and has none to try for `{_1}`"
    )]
    NoSamples(ModelName, String),
    #[display("the model `{_0}` shows trees, and the handler `{_1}` is not one")]
    NoTree(ModelName, String),
    #[display("in `{_0}`, {_1}")]
    Model(ModelName, RunError),
    #[display("the denotation in `{_0}` is ill-typed, which is a bug in effcat: {_1}")]
    IllTyped(ModelName, String),
    #[from]
    Exhausted(Exhausted),
    #[display("the limit of {} MiB on the size of a trace was reached after {steps} steps", bytes >> 20)]
    LongTrace { bytes: u64, steps: usize },
    #[display("cannot write `{_0}`: {_1}")]
    Write(String, io::Error),
    #[display("cannot write the output: {_0}")]
    Output(io::Error),
    #[from]
    Prompt(crate::repl::Mistake),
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

    pub fn in_model(model: ModelName, error: impl Into<RunError>) -> Self {
        Self::Model(model, error.into())
    }

    fn limit(&self) -> Option<Exhausted> {
        match self {
            Self::Exhausted(limit) | Self::Model(_, RunError::Exhausted(limit)) => Some(*limit),
            Self::LongTrace { steps, .. } => Some(Exhausted::Steps(*steps as u64)),
            _ => None,
        }
    }

    pub fn status(&self) -> Status {
        match self {
            _ if self.limit().is_some() => Status::Undecided,
            Self::IllTyped(..) | Self::Violated(..) => Status::False,
            _ => Status::BadInput,
        }
    }

    fn help(&self) -> Option<String> {
        match self {
            Self::NoSuchName { name, nearest: None, .. } | Self::Empty { name, .. } if name == "main" => {
                Some("a program starts at a def like `def main() : int = 42`".to_owned())
            }
            Self::NoSuchName { nearest, .. } => {
                nearest.as_ref().map(|name| format!("did you mean `{name}`?"))
            }
            Self::CannotRun(model) => {
                Some(format!("`effcat denote --model {model} FILE main` prints its denotation"))
            }
            Self::Usage { help, .. } => help.clone(),
            Self::Read(_, error) => error.help().map(str::to_owned),
            Self::LongTrace { .. } => Some("it grows with `--steps N`, by 2 KiB for each step".to_owned()),
            Self::Prompt(mistake) => mistake.help(),
            Self::NoSamples(..) => Some("try `--model term`, which keeps parameters unknown".to_owned()),
            Self::NoEquations(_) => {
                Some("declare one like `equation swap(m : int, n : int) : int = m + n ~ n + m`".to_owned())
            }
            Self::NoSuchLaw(_, laws) => Some(format!("the laws are {}", laws.join(", "))),
            Self::Model(_, RunError::Unsupported(Unsupported::Theory(_))) => {
                Some("the models `free` and `term` satisfy every theory".to_owned())
            }
            Self::NoTree(..) => {
                Some("name a definition that uses the handler, or try `--model cps`".to_owned())
            }
            _ => self.limit().and_then(how_to_raise).map(str::to_owned),
        }
    }

    /// The message, in colour. Standard error drops the colour unless it is a terminal.
    pub fn render(&self) -> String {
        if let Self::Source(file, diagnostics) = self {
            return diagnostics.render(file, true);
        }
        let help = self.help().map_or_else(String::new, |help| format!("\n  \x1b[1mhelp\x1b[0m: {help}"));
        format!("\x1b[1;91merror\x1b[0m: {self}{help}")
    }

    pub fn json(&self) -> Json {
        let errors: Vec<Json> = match self {
            Self::Source(file, diagnostics) => diagnostics
                .iter()
                .map(|d| json!({ "message": d.message(), "help": d.help(), "file": file, "line": d.line(), "column": d.column() }))
                .collect(),
            _ => vec![json!({ "message": self.to_string(), "help": self.help() })],
        };
        json!({ "errors": errors })
    }
}

/// The flag that raises `limit`, if there is one.
pub fn how_to_raise(limit: Exhausted) -> Option<&'static str> {
    match limit {
        Exhausted::Steps(_) => Some("the work may never end; if it does, raise the limit with `--steps N`"),
        Exhausted::Stack(_) => Some(
            "the recursion may never end; if it does, raise `--memory MIB`, an eighth of which may be stack",
        ),
        Exhausted::Memory(_) => {
            Some("the recursion may never end; if it does, raise the limit with `--memory MIB`")
        }
        _ => None,
    }
}
