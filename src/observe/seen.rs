//! What an observer sees, as tokens that are compared and printed.

use std::fmt::Write;
use std::rc::Rc;

use crate::budget::{deep, spend};
use crate::calculus::Constant;
use crate::compare::Choices;
use crate::set::Observation;
use crate::theories::{Collection, Weight, add_weight};

/// One piece of what is seen.
#[derive(Clone)]
pub(super) enum Token {
    Mark(&'static str),
    Text(String),
    Constant(Constant),
    /// An argument or an answer. It is the same on both sides if all before it is.
    Given(Choices),
    /// What a monad shows of the numbers of its steps, and what was seen of the step that has each number.
    Within(Observation, Vec<(u32, Rc<[Token]>)>),
    /// The outcomes of a choice, or the entries of a log. A set has no repeats.
    Collection(Collection, Vec<Rc<[Token]>>),
    /// The different outcomes of some tosses, with their probabilities.
    Distribution(Vec<(Rc<[Token]>, Weight)>),
    /// How what follows came about. It is shown, and never compared.
    Aside(Rc<[Token]>),
}

impl Token {
    pub fn collection(kind: Collection, items: Vec<Rc<[Self]>>) -> Self {
        let mut kept = Vec::new();
        for item in items {
            if kind != Collection::Set || count(&kept, &item) == 0 {
                kept.push(item);
            }
        }
        Self::Collection(kind, kept)
    }

    pub fn distribution(items: impl Iterator<Item = (Rc<[Self]>, Weight)>) -> Self {
        let mut kept: Vec<(Rc<[Self]>, Weight)> = Vec::new();
        for (item, weight) in items {
            spend(kept.len() as u64 / 8);
            match kept.iter_mut().find(|(other, _)| *other == item) {
                Some((_, total)) => add_weight(total, &weight),
                None => kept.push((item, weight)),
            }
        }
        Self::Distribution(kept)
    }
}

fn count(items: &[Rc<[Token]>], item: &Rc<[Token]>) -> usize {
    spend(items.len() as u64 / 8);
    deep(|| items.iter().filter(|other| *other == item).count())
}

impl PartialEq for Token {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Mark(a), Self::Mark(b)) => a == b,
            (Self::Text(a), Self::Text(b)) => a == b,
            (Self::Constant(a), Self::Constant(b)) => a == b,
            (Self::Given(_), Self::Given(_)) | (Self::Aside(_), Self::Aside(_)) => true,
            (Self::Within(a, _), Self::Within(b, _)) => a == b,
            (Self::Collection(Collection::List, a), Self::Collection(Collection::List, b)) => deep(|| a == b),
            (Self::Collection(_, a), Self::Collection(_, b)) => {
                a.len() == b.len() && a.iter().all(|item| count(a, item) == count(b, item))
            }
            (Self::Distribution(a), Self::Distribution(b)) => {
                spend((a.len() * b.len()) as u64 / 8);
                a.len() == b.len() && deep(|| a.iter().all(|item| b.contains(item)))
            }
            _ => false,
        }
    }
}

/// The text around the token at `position`.
pub(super) fn excerpt(seen: &[Token], position: usize) -> String {
    const CONTEXT: usize = 60;
    let earliest = position.saturating_sub(CONTEXT);
    let after_step =
        seen[earliest..position].iter().position(|token| *token == Token::Mark("; ")).map(|n| earliest + n);
    let (start, end) =
        (after_step.filter(|_| earliest > 0).unwrap_or(earliest), seen.len().min(position + CONTEXT));
    let mut text = String::from(if start > 0 { "…" } else { "" });
    for token in &seen[start..end] {
        let _ = match token {
            Token::Mark(mark) => write!(text, "{mark}"),
            Token::Text(name) => write!(text, "{name}"),
            Token::Constant(constant) => write!(text, "{constant}"),
            Token::Given(given) => write!(text, "{given}"),
            Token::Collection(kind, items) => {
                let items: Vec<String> = items.iter().map(|item| deep(|| excerpt(item, 0))).collect();
                let (open, close) = kind.brackets();
                write!(text, "{open}{}{close}", items.join(", "))
            }
            Token::Distribution(items) => {
                let item = |(item, weight): &(Rc<[Token]>, Weight)| {
                    format!("{weight}: {}", deep(|| excerpt(item, 0)))
                };
                write!(text, "{{{}}}", items.iter().map(item).collect::<Vec<_>>().join(", "))
            }
            Token::Aside(tokens) => {
                tokens.chunks(1).try_for_each(|token| write!(text, "{}", deep(|| excerpt(token, 0))))
            }
            Token::Within(observation, steps) => {
                let steps: Vec<String> =
                    steps.iter().map(|(n, seen)| format!("{n} = {}", deep(|| excerpt(seen, 0)))).collect();
                let legend = if steps.is_empty() {
                    String::new()
                } else {
                    format!(" where {{ {} }}", steps.join(", "))
                };
                write!(text, "{observation:?}{legend}")
            }
        };
    }
    text + if end < seen.len() { "…" } else { "" }
}

/// Text that depends only on what is compared: sets and bags are sorted, and what was given is left out.
pub(super) fn canonical(seen: &[Token]) -> String {
    let text = |token: &Token| match token {
        Token::Given(_) | Token::Within(..) => "_".to_owned(),
        Token::Collection(kind, items) => {
            let mut items: Vec<String> = items.iter().map(|item| deep(|| canonical(item))).collect();
            if *kind != Collection::List {
                items.sort();
            }
            format!("{}{}{}", kind.brackets().0, items.join(", "), kind.brackets().1)
        }
        Token::Distribution(items) => {
            let item =
                |(item, weight): &(Rc<[Token]>, Weight)| format!("{weight}: {}", deep(|| canonical(item)));
            let mut items: Vec<String> = items.iter().map(item).collect();
            items.sort();
            format!("{{{}}}", items.join(", "))
        }
        Token::Aside(_) => String::new(),
        plain => excerpt(std::slice::from_ref(plain), 0),
    };
    seen.iter().map(text).collect()
}
