//! Source text, and the program that it elaborates to.

use std::rc::Rc;

use effcat::calculus::{Checked, Computation};
use effcat::surface::{Item, Module, Program};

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

/// Finds the file at a path, as seen from the source of some name.
type Read = dyn Fn(&str, &str) -> Result<Module, String>;

/// Where `import "path"` looks, if there are files at all.
#[derive(Clone, Default)]
pub struct Files(pub Option<Rc<Read>>);

impl Files {
    /// `program`, which imports as the source called `name` does.
    pub fn seen_from(&self, name: &str, program: Program) -> Program {
        let (Some(read), name) = (self.0.clone(), name.to_owned()) else { return program };
        program.with_files(move |path, importer| read(path, importer.unwrap_or(&name)))
    }
}

impl File {
    pub fn parse(Source { name, text }: &Source, files: &Files) -> Result<Self, Failure> {
        let program = files.seen_from(name, Program::new()).load(text);
        Ok(Self {
            name: name.clone(),
            program: program.map_err(|errors| Failure::Source(name.clone(), errors))?,
        })
    }

    /// The closed term `name(arguments)`.
    pub fn call(&self, name: &str, arguments: &[String]) -> Result<Checked<Computation>, Failure> {
        self.item(name)?;
        Ok(self.program.call(name, &arguments.iter().map(String::as_str).collect::<Vec<_>>())?)
    }

    pub fn item(&self, name: &str) -> Result<&Item, Failure> {
        if self.program.items().is_empty() && self.program.get(name).is_none() {
            return Err(Failure::Empty { file: self.name.clone(), name: name.to_owned() });
        }
        self.program.get(name).ok_or_else(|| Failure::NoSuchName {
            file: self.name.clone(),
            name: name.to_owned(),
            nearest: self.program.suggest(name).map(str::to_owned),
        })
    }
}
