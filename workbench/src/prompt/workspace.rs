//! What is defined: a file's declarations, and after them those that were typed.

use effcat::surface::{Item, Program};
use serde_json::json;

use crate::failure::Failure;
use crate::file::{File, Source};
use crate::report::{Report, warning};

/// What errors call the text that was typed.
pub const PROMPT: &str = "<prompt>";

#[derive(Clone)]
pub struct Workspace {
    pub file: File,
    /// In order, with those that were replaced, since a later one may still use them.
    typed: Vec<Item>,
}

impl Workspace {
    pub fn new() -> Self {
        Self { file: File { name: PROMPT.to_owned(), program: Program::new() }, typed: Vec::new() }
    }

    /// Adds the declarations in `source`, or on an error none of them.
    pub fn declare(&mut self, source: &str) -> Result<Vec<Item>, Failure> {
        let old = &self.file.program;
        let new = old.load(source).map_err(|errors| Failure::Source(PROMPT.to_owned(), errors))?;
        let is_old = |item: &Item| old.items().iter().any(|old| std::ptr::eq(old.kind(), item.kind()));
        let added = new.items()[new.items().partition_point(is_old)..].to_vec();
        self.typed.extend(added.iter().cloned());
        self.file.program = new;
        Ok(added)
    }

    /// Puts `source` in place of the last file, and declares again what was typed. On an error nothing is lost.
    pub fn load(&mut self, source: &Source) -> Result<Report, Failure> {
        self.file = File::parse(source)?;
        let loaded = self.file.program.clone();
        let (mut dropped, mut hiding) = (Vec::new(), Vec::new());
        for item in std::mem::take(&mut self.typed) {
            let name = item.name().to_owned();
            match self.file.program.load(item.source()) {
                Ok(program) => {
                    self.file.program = program;
                    self.typed.push(item);
                    dropped.retain(|(earlier, _)| *earlier != name);
                    if loaded.get(&name).is_some() && !hiding.contains(&name) {
                        hiding.push(name);
                    }
                }
                Err(errors) => {
                    dropped.extend(errors.iter().next().map(|error| (name, error.message().to_owned())));
                }
            }
        }
        let (name, count) = (&self.file.name, loaded.items().len());
        let text = format!("Loaded {name}: {count} declaration{}.", if count == 1 { "" } else { "s" });
        let names: Vec<&String> = dropped.iter().map(|(name, _)| name).collect();
        let report = Report::new(text, json!({ "file": name, "declarations": count, "dropped": names }));
        let dropped =
            dropped.iter().map(|(name, why)| format!("dropped `{name}`, typed at the prompt: {why}"));
        let hiding = hiding.iter().map(|name| format!("`{name}`, typed at the prompt, hides the file's"));
        Ok(Report { notices: dropped.chain(hiding).map(warning).collect(), ..report })
    }
}
