//! Why a command gave no result.

use derive_more::{Display, From};
use effcat::budget::Exhausted;
use effcat::category::Unsupported;
use effcat::run::RunError;
use effcat::surface::{CallError, Diagnostics};

use crate::report::{Notice, Report, Status};

#[derive(Debug, Display, From)]
pub enum Failure {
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
    Violated(String, String),
    #[display("`{_0}` declares no equation")]
    NoEquations(String),
    #[display("there is no law called `{_0}`")]
    NoSuchLaw(String, Vec<String>),
    #[display("there is no model called `{_0}`")]
    NoSuchModel(String, Option<String>),
    #[display("equations are decided for every model or for `free`, and not for `{_0}`")]
    OnlyFree(String),
    #[display("the model `{model}` does not run programs")]
    CannotRun { model: String, prints: bool },
    #[display("the model `{_0}` does not compare morphisms, so its laws cannot be checked")]
    CannotCompare(String),
    #[display("the model `{_0}` cannot be run against itself")]
    AgainstItself(String),
    #[display("the model `{_0}` neither prints denotations nor runs programs")]
    CannotShow(String),
    #[display(
        "the model `{_0}` shows the tree for a few values of each parameter, and has none to try for `{_1}`"
    )]
    NoSamples(String, String),
    #[display("the model `{_0}` shows trees, and the handler `{_1}` is not one")]
    NoTree(String, String),
    #[display("in `{_0}`, {_1}")]
    Model(String, RunError),
    #[display("the denotation in `{_0}` is ill-typed, which is a bug in effcat: {_1}")]
    IllTyped(String, String),
    #[from]
    Exhausted(Exhausted),
    #[display("the limit of {} MiB on the size of a trace was reached after {steps} steps", bytes >> 20)]
    LongTrace { bytes: u64, steps: usize },
    /// What is wrong with an input at the prompt, and what may help.
    #[display("{_0}")]
    Prompt(String, Option<String>),
}

impl Failure {
    pub fn in_model(model: &str, error: impl Into<RunError>) -> Self {
        Self::Model(model.to_owned(), error.into())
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
            Self::CannotRun { model, prints: true } => {
                Some(format!("`effcat denote --model {model} FILE main` prints its denotation"))
            }
            Self::CannotRun { prints: false, .. } => {
                Some("implement `Run` for it, and add it with `Entry::runs`".to_owned())
            }
            Self::NoSuchModel(_, Some(nearest)) => Some(format!("did you mean `{nearest}`?")),
            Self::NoSuchModel(_, None) => {
                Some("`:model` at the prompt lists the models, as `effcat models` does".to_owned())
            }
            Self::CannotCompare(_) => {
                Some("implement `Compare` for it, and add it with `Entry::compares`".to_owned())
            }
            Self::AgainstItself(_) => Some("give `--model` and `--against` different models".to_owned()),
            Self::CannotShow(_) => Some("add it with `Entry::prints` or `Entry::runs`".to_owned()),
            Self::LongTrace { .. } => Some("it grows with `--steps N`, by 2 KiB for each step".to_owned()),
            Self::Prompt(_, help) => help.clone(),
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

    pub fn notice(&self) -> Notice {
        match self {
            Self::Source(file, errors) => Notice::Source(file.clone(), errors.clone()),
            _ => Notice::Error(self.to_string(), self.help()),
        }
    }

    pub fn report(&self) -> Report {
        Report::failed(self.status(), self.notice())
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

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<T: ToString>(word: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let word = word.to_lowercase();
    let scored = candidates.into_iter().map(|other| (strsim::osa_distance(&word, &other.to_string()), other));
    let close = scored.filter(|(distance, _)| *distance <= word.len().div_ceil(3));
    close.min_by_key(|(distance, _)| *distance).map(|(_, other)| other)
}
