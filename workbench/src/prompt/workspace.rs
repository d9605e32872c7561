//! What is defined: a file's declarations, and after them those that were typed.

use effcat::surface::{Diagnostics, Item, Program};
use serde_json::json;

use crate::failure::Failure;
use crate::file::{File, Files, Source};
use crate::report::{Report, warning};

/// What errors call the text that was typed.
pub const PROMPT: &str = "<prompt>";

#[derive(Clone)]
pub struct Workspace {
    pub file: File,
    files: Files,
    /// In order, with what was replaced, since a later declaration may still use that.
    typed: Vec<Typed>,
}

/// One input, and what it declared.
#[derive(Clone)]
struct Typed {
    text: String,
    items: Vec<Item>,
}

impl Typed {
    /// Its imports, and then each of its declarations, as inputs of their own.
    fn pieces(&self) -> Vec<(Option<&str>, String)> {
        let mut imports = self.text.clone();
        self.items.iter().rev().for_each(|item| imports.replace_range(item.span(), "\n"));
        let items = self.items.iter().map(|item| (Some(item.name()), item.source().to_owned()));
        [(None, imports)].into_iter().chain(items).collect()
    }
}

impl Workspace {
    pub fn new(files: &Files) -> Self {
        let file = File { name: PROMPT.to_owned(), program: files.seen_from(PROMPT, Program::new()) };
        Self { file, files: files.clone(), typed: Vec::new() }
    }

    /// Adds the declarations in `source`, or on an error none of them.
    pub fn declare(&mut self, source: &str) -> Result<Vec<Item>, Failure> {
        self.add(source).map_err(|errors| Failure::Source(PROMPT.to_owned(), errors))
    }

    fn add(&mut self, source: &str) -> Result<Vec<Item>, Diagnostics> {
        let (old, new) = (&self.file.program, self.file.program.load(source)?);
        let is_old = |item: &Item| old.items().iter().any(|old| std::ptr::eq(old.kind(), item.kind()));
        let added = new.items()[new.items().partition_point(is_old)..].to_vec();
        self.typed.push(Typed { text: source.to_owned(), items: added.clone() });
        self.file.program = new;
        Ok(added)
    }

    /// Declares again all that was typed, and gives the name of each thing that no longer fits, with the reason.
    fn replay(&mut self) -> Vec<(String, String)> {
        let mut dropped: Vec<(String, String)> = Vec::new();
        for typed in std::mem::take(&mut self.typed) {
            let mut added = self.add(&typed.text).ok();
            for (name, piece) in if added.is_none() { typed.pieces() } else { Vec::new() } {
                match self.add(&piece) {
                    Ok(items) => added.get_or_insert_default().extend(items),
                    Err(errors) => dropped
                        .push((name.unwrap_or(piece.trim()).to_owned(), errors[0].message().to_owned())),
                }
            }
            dropped.retain(|(name, _)| added.iter().flatten().all(|item| item.name() != name));
        }
        dropped
    }

    /// Puts `source` in place of the last file, and declares again what was typed. On an error nothing is lost.
    pub fn load(&mut self, source: &Source) -> Result<Report, Failure> {
        let File { name, program: loaded } = File::parse(source, &self.files)?;
        self.file = File { name, program: self.files.seen_from(PROMPT, loaded.clone()) };
        let (dropped, mut hiding) = (self.replay(), Vec::new());
        for name in self.typed.iter().flat_map(|typed| &typed.items).map(Item::name) {
            if loaded.get(name).is_some() && !hiding.contains(&name) {
                hiding.push(name);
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
