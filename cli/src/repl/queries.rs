//! The terms and equations that the argument of a command stands for.

use effcat::calculus::{ComputationType, Signature};
use effcat::surface::{Item, ItemKind};
use serde_json::json;

use super::mistake::Mistake;
use super::workspace::PROMPT;
use crate::claims::Claims;
use crate::commands::equiv::{self, compare};
use crate::commands::terms::{self, Subject, body};
use crate::failure::Failure;
use crate::file::File;
use crate::report::Report;

pub fn expression(file: &File, source: &str, expected: Option<&ComputationType>) -> Result<Item, Failure> {
    let item = file.program.expression_item(source, &[], expected);
    item.map_err(|errors| Failure::Source(PROMPT.to_owned(), errors))
}

/// The declaration called `text`, or else the expression.
pub fn term(file: &File, text: &str) -> Result<Item, Failure> {
    match file.program.get(text) {
        Some(item) if matches!(item.kind(), ItemKind::Def { .. } | ItemKind::Handler(_)) => Ok(item.clone()),
        // An operation may share its name with an equation or an effect.
        other => expression(file, text, None).or_else(|failure| other.cloned().ok_or(failure)),
    }
}

pub fn type_of(item: &Item) -> Result<Report, Failure> {
    let ty = match item.kind() {
        ItemKind::Def { ty, .. } => ty.to_string(),
        _ => terms::type_of(&Subject::of(item)?.terms[0]),
    };
    Ok(Report::new(&ty, json!({ "type": ty })))
}

/// Decides the equations that `text` names, or the one that it states.
pub fn equiv(file: &File, text: &str, claims: &Claims) -> Result<Report, Failure> {
    let Some((at, tilde)) = find_tilde(text) else {
        let names: Vec<String> = text.split_whitespace().map(str::to_owned).collect();
        if names.iter().all(|name| name.chars().all(|c| c.is_alphanumeric() || c == '_')) {
            return equiv::equiv(file, &names, claims);
        }
        // The left side may be unfinished, in which case the prompt reads on.
        return expression(file, text, None).and(Err(Mistake::NotAnEquation.into()));
    };
    let (left, right) = (&text[..at], &text[at + tilde.len_utf8()..]);
    // No later line can finish the left side.
    if file.program.expression(left, &[], None).is_err_and(|errors| errors.is_incomplete()) {
        return Err(Mistake::NotAnEquation.into());
    }
    let [left, right] = at_one_type(file, [left.trim(), right.trim()])?;
    claims.using(&left, || {
        claims.using(&right, || {
            let report = compare("it", [body(&left)?, body(&right)?], claims.prover());
            Ok(Report { json: json!({ "equations": [report.json] }), ..report })
        })
    })
}

/// The first `~` outside strings and comments.
fn find_tilde(text: &str) -> Option<(usize, char)> {
    let (mut characters, mut quoted) = (text.char_indices(), false);
    while let Some((at, c)) = characters.next() {
        match c {
            '"' => quoted = !quoted,
            '\\' if quoted => _ = characters.next(),
            '/' if !quoted && text[at..].starts_with("//") => _ = characters.find(|(_, c)| *c == '\n'),
            '~' | '∼' if !quoted => return Some((at, c)),
            _ => {}
        }
    }
    None
}

/// Both sides, with the effects of both and the value type of whichever suits the other.
fn at_one_type(file: &File, sides: [&str; 2]) -> Result<[Item; 2], Failure> {
    let inferred = |side| Ok::<_, Failure>(body(&expression(file, side, None)?)?.ty());
    let (left, right) = (inferred(sides[0])?, inferred(sides[1])?);
    let signature = union(&left.signature, &right.signature);
    let at = |value| {
        let ty = ComputationType { value, signature: signature.clone() };
        Ok([expression(file, sides[0], Some(&ty))?, expression(file, sides[1], Some(&ty))?])
    };
    at(left.value).or_else(|failure: Failure| at(right.value).map_err(|_| failure))
}

fn union(a: &Signature, b: &Signature) -> Signature {
    Signature::new(a.operations().iter().chain(b.operations()).cloned())
        .with_theories(a.theories().iter().chain(b.theories()).cloned())
}
