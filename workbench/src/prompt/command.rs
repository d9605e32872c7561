//! The prompt's commands, and how an input names one.

use derive_more::Display;
use serde_json::json;

use super::mistake::Mistake;
use crate::failure::nearest;
use crate::report::Report;

#[derive(Clone, Copy, Debug, Display, PartialEq, Eq)]
#[display(rename_all = "lowercase")]
pub enum Command {
    Load,
    Reload,
    Type,
    Model,
    Denote,
    Trace,
    Core,
    Normalize,
    Equiv,
    Check,
    Help,
    Quit,
}

impl Command {
    /// An abbreviation means the first of these that it begins.
    pub const ALL: [Self; 12] = {
        use Command::*;
        [Load, Reload, Type, Model, Denote, Trace, Core, Normalize, Equiv, Check, Help, Quit]
    };

    pub fn named(word: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|command| !word.is_empty() && command.to_string().starts_with(word))
    }

    /// Its argument, in square brackets if optional, and what it does.
    fn manual(self) -> (&'static str, &'static str) {
        match self {
            Self::Load => ("FILE", "Load a file, in place of the last one"),
            Self::Reload => ("", "Load it again, and keep what was typed here"),
            Self::Type => ("TERM", "Print the type"),
            Self::Model => ("[MODEL]", "Choose the model, or list the models"),
            Self::Denote => ("TERM", "Print the denotation"),
            Self::Trace => ("TERM", "Print the reduction steps"),
            Self::Core => ("TERM", "Print the core term"),
            Self::Normalize => ("TERM", "Print the normal form"),
            Self::Equiv => ("[NAME... | M ~ N]", "Decide equations: by default, all that are declared"),
            Self::Check => ("[--model free]", "Check that each handler respects its axioms"),
            Self::Help => ("", "Print this"),
            Self::Quit => ("", "Leave, as Ctrl-D does"),
        }
    }

    pub fn usage(self) -> String {
        format!(":{self} {}", self.manual().0).trim_end().to_owned()
    }

    pub fn takes_source(self) -> bool {
        self == Self::Equiv || self.manual().0 == "TERM"
    }
}

#[derive(Clone, Copy)]
pub enum Request<'a> {
    /// Declarations or an expression.
    Source(&'a str),
    Command(Command, &'a str),
}

impl<'a> Request<'a> {
    pub fn parse(text: &'a str) -> Result<Self, Mistake> {
        let Some(rest) = text.trim().strip_prefix(':') else { return Ok(Self::Source(text)) };
        let (word, argument) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
        let command = Command::named(word)
            .ok_or_else(|| Mistake::NoSuchCommand(word.to_owned(), nearest(word, Command::ALL)))?;
        match (command.manual().0, argument.trim()) {
            ("FILE" | "TERM", "") => Err(Mistake::MissingArgument(command)),
            ("", argument) if !argument.is_empty() => Err(Mistake::ExtraArgument(command)),
            (_, argument) => Ok(Self::Command(command, argument)),
        }
    }

    /// Whether it ends in source text, which may go on over more lines.
    pub fn takes_source(self) -> bool {
        match self {
            Self::Source(_) => true,
            Self::Command(command, _) => command.takes_source(),
        }
    }
}

pub fn help() -> Report {
    let lines = Command::ALL.map(|command| format!("  {:<26}{}\n", command.usage(), command.manual().1));
    let text = format!(
        "Enter a declaration to add it, or an expression to run it.\n{}\
         :equiv and :check take `--model free` and `--proof` first.\n\
         A TERM is a name or an expression. Ctrl-C stops a long run.",
        lines.concat()
    );
    Report::new(&text, json!({ "help": text }))
}
