//! How generated and observed elements are written: like `.leff` source, with functions as tables.

use crate::calculus::{BaseType, Type};
use crate::category::{Shape, ShapeKind};
use crate::compare::Choices;
use crate::compare::layout::entry::{BINDS, BODY};

/// A function whose table has no entry.
pub(crate) const NEVER_CALLED: &str = "<never called>";

/// `(a, b)`. One item has no brackets.
pub(super) fn list(items: impl Iterator<Item = String>) -> String {
    match items.collect::<Vec<_>>().as_slice() {
        [only] => only.clone(),
        all => format!("({})", all.iter().map(|item| enclosed(item)).collect::<Vec<_>>().join(", ")),
    }
}

/// `text`, in brackets if it is a function, whose body would otherwise seem to run on.
pub(super) fn enclosed(text: &str) -> String {
    if text.starts_with("fun ") { format!("({text})") } else { text.to_owned() }
}

/// `text` as an argument list. Only a tuple starts with a bracket.
pub(super) fn parenthesised(text: &str) -> String {
    if text.starts_with('(') { text.to_owned() } else { format!("({text})") }
}

/// The name of the injection at `index` into `x`.
pub(super) fn constructor(x: &Shape, index: usize) -> String {
    match x.kind() {
        ShapeKind::Base(BaseType::Data(data)) => data.constructors()[index].to_string(),
        _ if *x == Shape::from(&Type::bool()) => (index == 0).to_string(),
        _ => format!("in{}", index + 1),
    }
}

/// What follows that name if its argument is `()`.
pub(super) fn unit_argument(x: &Shape, index: usize) -> &'static str {
    match x.kind() {
        ShapeKind::Base(BaseType::Data(data)) if !data.is_nullary(index) => "(())",
        ShapeKind::Coproduct(_) if *x != Shape::from(&Type::bool()) => "()",
        _ => "",
    }
}

pub(super) fn injection(x: &Shape, index: usize, payload: &str) -> String {
    match payload {
        _ if is_hidden(x) => payload.to_owned(),
        "()" => constructor(x, index) + unit_argument(x, index),
        _ => constructor(x, index) + &parenthesised(payload),
    }
}

pub(super) fn is_hidden(x: &Shape) -> bool {
    matches!(x.kind(), ShapeKind::Base(BaseType::Data(data)) if data.is_hidden())
}

pub(super) fn is_list(x: &Shape) -> bool {
    matches!(x.kind(), ShapeKind::Base(BaseType::Data(data)) if data.element().is_some())
}

/// The list `rest`, with `item` in front.
pub(super) fn cons(item: &str, rest: &str) -> String {
    let item = enclosed(item);
    match rest.strip_prefix('[') {
        Some("]") => format!("[{item}]"),
        Some(others) => format!("[{item}, {others}"),
        None => format!("{item} :: {rest}"),
    }
}

/// Notes the argument that a table's `entry` is for, and gives the choice of its body.
pub(super) fn label(entry: &Choices, pattern: String, binds: bool) -> Choices {
    entry.describe(move || pattern.clone());
    if binds {
        entry.child(BINDS).describe(String::new);
    }
    entry.child(BODY)
}

/// The entries of a table that were used, as patterns and bodies. If they all have one body and name
/// nothing, that is one entry `_`.
fn entries(table: &Choices) -> Vec<(String, String)> {
    let all = table.children();
    let entries: Vec<(String, String)> =
        all.iter().map(|entry| (entry.to_string(), enclosed(&entry.child(BODY).to_string()))).collect();
    let binds = all.iter().any(|entry| entry.child(BINDS).is_described());
    match entries.first() {
        Some((_, first)) if !binds && entries.iter().all(|(_, body)| body == first) => {
            vec![("_".to_owned(), first.clone())]
        }
        _ => entries,
    }
}

fn arms(entries: &[(String, String)]) -> String {
    let arms: Vec<String> = entries.iter().map(|(pattern, body)| format!("{pattern} -> {body}")).collect();
    format!("{{ {} }}", arms.join(" | "))
}

pub(super) fn show_function(table: &Choices) -> String {
    match entries(table).as_slice() {
        [] => NEVER_CALLED.to_owned(),
        [(pattern, body)] => format!("fun {pattern} -> {body}"),
        all => format!("fun {}", arms(all)),
    }
}

pub(super) fn show_sequence(first: &str, table: &Choices) -> String {
    match entries(table).as_slice() {
        [] => format!("{first}; …"),
        [(pattern, rest)] if pattern == "_" => format!("{first}; {rest}"),
        [(pattern, rest)] => format!("let {pattern} = {first} in {rest}"),
        all => format!("case {first} of {}", arms(all)),
    }
}
