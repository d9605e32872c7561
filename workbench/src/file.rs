//! Source text, and the program that it elaborates to.

use effcat::calculus::{Checked, Computation};
use effcat::surface::{Item, Program};

use crate::failure::Failure;

/// The text of a `.leff` file, and what messages call it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    text: String,
}

impl Source {
    /// `text`, which came from the place called `name`.
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Self {
        Self { name: name.into(), text: text.into() }
    }
}

/// A program, and what to call the place that it came from.
#[derive(Clone)]
pub struct File {
    pub name: String,
    pub program: Program,
}

impl File {
    pub fn parse(Source { name, text }: &Source) -> Result<Self, Failure> {
        let program = effcat::surface::parse(text).map_err(|errors| Failure::Source(name.clone(), errors))?;
        Ok(Self { name: name.clone(), program })
    }

    /// The closed term `name(arguments)`.
    pub fn call(&self, name: &str, arguments: &[String]) -> Result<Checked<Computation>, Failure> {
        self.item(name)?;
        Ok(self.program.call(name, &arguments.iter().map(String::as_str).collect::<Vec<_>>())?)
    }

    pub fn item(&self, name: &str) -> Result<&Item, Failure> {
        if self.program.items().is_empty() {
            return Err(Failure::Empty { file: self.name.clone(), name: name.to_owned() });
        }
        self.program.get(name).ok_or_else(|| Failure::NoSuchName {
            file: self.name.clone(),
            name: name.to_owned(),
            nearest: self.program.suggest(name).map(str::to_owned),
        })
    }
}
