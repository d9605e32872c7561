//! The terms and equations that the argument of a command stands for.

use effcat::surface::{Item, ItemKind};
use serde_json::json;

use super::mistake::Mistake;
use super::workspace::PROMPT;
use crate::claims::Claims;
use crate::commands::equiv::{self, compare};
use crate::commands::question::Asked;
use crate::failure::Failure;
use crate::file::File;
use crate::report::Report;
use crate::subject::{self, Subject};

pub fn expression(file: &File, source: &str) -> Result<Item, Failure> {
    file.program.general_expression(source).map_err(|errors| Failure::Source(PROMPT.to_owned(), errors))
}

/// The declaration called `text`, or else the expression.
pub fn term(file: &File, text: &str) -> Result<Item, Failure> {
    match file.program.get(text) {
        Some(item) if matches!(item.kind(), ItemKind::Def { .. } | ItemKind::Handler(_)) => Ok(item.clone()),
        // An operation may share its name with an equation or an effect.
        other => expression(file, text).or_else(|failure| other.cloned().ok_or(failure)),
    }
}

pub fn type_of(item: &Item) -> Result<Report, Failure> {
    let ty = match item.kind() {
        ItemKind::Def { ty, .. } => ty.to_string(),
        _ => subject::type_of(&Subject::of(item)?.terms[0]),
    };
    Ok(Report::new(&ty, json!({ "type": ty })))
}

/// The flags `--model NAME` and `--proof` at the start of `text`, and the rest of it.
pub fn flags(mut text: &str) -> Result<(Asked, &str), Failure> {
    fn word(text: &str) -> (&str, &str) {
        text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
    }
    let (mut model, mut proof) = (None, false);
    loop {
        text = match word(text) {
            ("--proof", rest) => {
                proof = true;
                rest
            }
            ("--model" | "-m", "") => return Err(Mistake::MissingModel.into()),
            ("--model" | "-m", rest) => {
                let (name, rest) = word(rest);
                model = Some(name);
                rest
            }
            (flag, rest) if let Some(name) = flag.strip_prefix("--model=") => {
                model = Some(name);
                rest
            }
            _ => return Ok((Asked::new(model, proof)?, text)),
        };
    }
}

/// Decides the equations that `text` names, or the one that it states.
pub fn equiv(file: &File, text: &str, claims: &Claims, asked: Asked) -> Result<Report, Failure> {
    if let Some(late) = late_flags(text) {
        return Err(Mistake::LateFlag(late.to_owned()).into());
    }
    let Some(at) = find_tilde(text) else {
        let names: Vec<String> = text.split_whitespace().map(str::to_owned).collect();
        if names.iter().all(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_')) {
            return equiv::equiv(file, &names, claims, asked);
        }
        // The left side may be unfinished, in which case the prompt reads on.
        return expression(file, text).and(Err(Mistake::NotAnEquation.into()));
    };
    // No later line can finish the left side.
    if file.program.expression(&text[..at], &[], None).is_err_and(|errors| errors.is_incomplete()) {
        return Err(Mistake::NotAnEquation.into());
    }
    let item =
        file.program.general_equation(text).map_err(|errors| Failure::Source(PROMPT.to_owned(), errors))?;
    claims.using(&item, asked.question, || {
        let report = compare(&item, claims, asked)?;
        Ok(Report { json: json!({ "equations": [report.json] }), ..report })
    })
}

/// The flags that `text` ends with, outside a comment.
fn late_flags(text: &str) -> Option<&str> {
    let mut suffixes = text.match_indices(" -").map(|(at, _)| &text[at + 1..]);
    suffixes.find(|rest| matches!(flags(rest), Ok((_, "")))).filter(|_| !text.contains("//"))
}

/// The first `~` outside strings and comments.
fn find_tilde(text: &str) -> Option<usize> {
    let (mut characters, mut quoted) = (text.char_indices(), false);
    while let Some((at, c)) = characters.next() {
        match c {
            '"' => quoted = !quoted,
            '\\' if quoted => _ = characters.next(),
            '/' if !quoted && text[at..].starts_with("//") => _ = characters.find(|(_, c)| *c == '\n'),
            '~' | '∼' if !quoted => return Some(at),
            _ => {}
        }
    }
    None
}
