//! The table of models.

mod builtin;
mod entry;

use derive_more::{Display, Error};
use effcat::budget::Budget;
use effcat::equality::Prover;

pub use builtin::{COMBINATORS, FREE, MACHINE};
pub use entry::{AnyModel, Entry};

use crate::failure::{Failure, nearest};
use crate::options::Options;

/// What stands for every model that can do a job.
pub const ALL: &str = "all";

/// The built-in models, and after them those that were added.
#[derive(Clone)]
pub struct Models {
    all: Vec<AnyModel>,
    builtin: usize,
}

/// Why a model cannot have the name that it was given.
#[derive(Clone, Debug, Display, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum BadName {
    /// Another model has it, or it is `all`.
    #[display("a model cannot be called `{_0}`, because that name is taken")]
    Taken(#[error(ignore)] String),
    /// It could not be typed as one word.
    #[display("a model cannot be called `{_0}`: a name is a letter or a digit, and then those, `-` and `_`")]
    NotAWord(#[error(ignore)] String),
}

impl Models {
    pub fn builtin() -> Self {
        let all = builtin::all();
        Self { builtin: all.len(), all }
    }

    pub fn add(&mut self, model: AnyModel) -> Result<(), BadName> {
        let in_word = |c: char| c.is_alphanumeric() || c == '-' || c == '_';
        if !model.name.starts_with(char::is_alphanumeric) || !model.name.chars().all(in_word) {
            return Err(BadName::NotAWord(model.name));
        }
        if self.choices().any(|name| name == model.name) {
            return Err(BadName::Taken(model.name));
        }
        self.all.push(model);
        Ok(())
    }

    pub fn iter(&self) -> impl Iterator<Item = &AnyModel> {
        self.all.iter()
    }

    /// Each name, and `all`.
    pub fn choices(&self) -> impl Iterator<Item = &str> {
        self.iter().map(|model| model.name.as_str()).chain([ALL])
    }

    pub fn named(&self, name: &str) -> Result<&AnyModel, Failure> {
        self.iter().find(|model| model.name == name).ok_or_else(|| {
            let others = self.choices().filter(|other| *other != name);
            Failure::NoSuchModel(name.to_owned(), nearest(name, others).map(str::to_owned))
        })
    }

    /// The model called `name`, or for `all` those that `can` do the job.
    pub fn chosen(&self, name: &str, can: fn(&AnyModel) -> bool) -> Result<Vec<&AnyModel>, Failure> {
        if name == ALL {
            Ok(self.iter().filter(|model| model.in_all && can(model)).collect())
        } else {
            Ok(vec![self.named(name)?])
        }
    }

    /// The models that a page shows: one of each built-in kind, and all that were added.
    pub fn exhibits(&self) -> impl Iterator<Item = &AnyModel> {
        builtin::EXHIBITS.iter().flat_map(|name| self.named(name)).chain(&self.all[self.builtin..])
    }

    pub fn prover(&self, Options { seed, limits, .. }: &Options) -> Prover {
        let prover = Prover::new().budget(limits.budget(Budget::DEFAULT_STEPS)).seed(*seed);
        self.iter().fold(prover, |prover, model| model.assist(prover))
    }
}
