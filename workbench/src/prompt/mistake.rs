//! What can go wrong only at the prompt.

use derive_more::Display;

use super::command::Command;
use crate::failure::Failure;

#[derive(Debug, Display)]
pub enum Mistake {
    #[display("there is no command `:{_0}`")]
    NoSuchCommand(String, Option<Command>),
    #[display("`:{_0}` needs an argument")]
    MissingArgument(Command),
    #[display("`:{_0}` takes no argument")]
    ExtraArgument(Command),
    #[display("`:check` takes only `--model free` and `--proof`")]
    NotAFlag,
    #[display("`{_0}` is in the wrong place")]
    LateFlag(String),
    #[display("`--model` needs a name: write `--model free`")]
    MissingModel,
    #[display("`:equiv` takes names of equations, or two expressions with `~` between them")]
    NotAnEquation,
}

impl From<Mistake> for Failure {
    fn from(mistake: Mistake) -> Self {
        let help = match &mistake {
            Mistake::NoSuchCommand(_, Some(nearest)) => Some(format!("did you mean `:{nearest}`?")),
            Mistake::NoSuchCommand(_, None) => Some("`:help` lists the commands".to_owned()),
            Mistake::MissingArgument(command) => Some(format!("write `{}`", command.usage())),
            Mistake::LateFlag(_) => {
                Some("flags come first, as in `:equiv --model free --proof NAME`".to_owned())
            }
            _ => None,
        };
        Self::Prompt(mistake.to_string(), help)
    }
}
