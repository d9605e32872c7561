//! What can go wrong only at the prompt.

use derive_more::Display;

use super::command::Command;

#[derive(Debug, Display)]
pub enum Mistake {
    #[display("there is no command `:{_0}`")]
    NoSuchCommand(String, Option<Command>),
    #[display("there is no model called `{_0}`")]
    NoSuchModel(String, Option<String>),
    #[display("`:{_0}` needs an argument")]
    MissingArgument(Command),
    #[display("`:{_0}` takes no argument")]
    ExtraArgument(Command),
    #[display("`:equiv` takes names of equations, or two expressions with `~` between them")]
    NotAnEquation,
    #[display("no file has been loaded")]
    NothingToReload,
    #[display("standard input is the prompt's, so it cannot be loaded")]
    LoadsInput,
    #[display("cannot use the terminal: {_0}")]
    Terminal(rustyline::error::ReadlineError),
    #[display("cannot catch Ctrl-C: {_0}")]
    Signal(std::io::Error),
}

impl Mistake {
    pub fn help(&self) -> Option<String> {
        Some(match self {
            Self::NoSuchCommand(_, Some(nearest)) => format!("did you mean `:{nearest}`?"),
            Self::NoSuchCommand(_, None) => "`:help` lists the commands".to_owned(),
            Self::NoSuchModel(_, Some(nearest)) => format!("did you mean `{nearest}`?"),
            Self::NoSuchModel(_, None) => "`:model` lists the models".to_owned(),
            Self::MissingArgument(command) => format!("write `{}`", command.usage()),
            Self::NothingToReload => "load one with `:load FILE`".to_owned(),
            _ => return None,
        })
    }
}

/// The candidate that `word` is most likely a misspelling of.
pub fn nearest<T: ToString>(word: &str, candidates: impl IntoIterator<Item = T>) -> Option<T> {
    let word = word.to_lowercase();
    let scored = candidates.into_iter().map(|other| (strsim::osa_distance(&word, &other.to_string()), other));
    let close = scored.filter(|(distance, _)| *distance <= word.len().div_ceil(3));
    close.min_by_key(|(distance, _)| *distance).map(|(_, other)| other)
}
