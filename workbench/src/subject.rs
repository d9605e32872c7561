//! The terms that a declaration stands for.

use effcat::calculus::{AnyTerm, Checked, Computation, ComputationType};
use effcat::surface::{Item, ItemKind};
use serde_json::{Value as Json, json};

use crate::failure::Failure;
use crate::report::Report;

/// The body of a definition, the clauses of a handler, or the two sides of an equation.
pub struct Subject {
    pub name: String,
    pub terms: Vec<Checked<AnyTerm>>,
}

impl Subject {
    pub fn of(item: &Item) -> Result<Self, Failure> {
        let terms = match item.kind() {
            ItemKind::Def { body, .. } | ItemKind::Expression(body) => vec![body.to_any()],
            ItemKind::Handler(handler) => vec![handler.to_any()],
            ItemKind::Equation { left, right, .. } => vec![left.to_any(), right.to_any()],
            _ => return Err(wrong_kind(item, "a definition, a handler or an equation")),
        };
        Ok(Self { name: item.name().to_owned(), terms })
    }

    /// Shows each term as text and as the fields of a JSON object. Two sides are joined by `~`.
    pub fn report(
        &self,
        show: impl Fn(&Checked<AnyTerm>) -> Result<(String, Json), Failure>,
    ) -> Result<Report, Failure> {
        let (texts, terms): (Vec<String>, Vec<Json>) =
            self.terms.iter().map(show).collect::<Result<_, _>>()?;
        Ok(Report::new(texts.join("\n~\n"), json!({ "name": self.name, "terms": terms })))
    }
}

/// The body of a definition, in the context of its parameters.
pub fn body(item: &Item) -> Result<&Checked<Computation>, Failure> {
    if let ItemKind::Def { body, .. } | ItemKind::Expression(body) = item.kind() {
        Ok(body)
    } else {
        Err(wrong_kind(item, "a definition"))
    }
}

pub fn wrong_kind(item: &Item, wanted: &'static str) -> Failure {
    let found = match item.kind() {
        ItemKind::Type(_) => "a type",
        ItemKind::Effect(_) => "an effect",
        ItemKind::Theory(_) => "a theory",
        ItemKind::Def { .. } => "a definition",
        ItemKind::Handler(_) => "a handler",
        ItemKind::Equation { .. } => "an equation",
        _ => "a declaration of another kind",
    };
    Failure::WrongKind { name: item.name().to_owned(), found, wanted }
}

/// The type in a term's judgement.
pub fn type_of(term: &Checked<AnyTerm>) -> String {
    let result = ComputationType { value: term.term().ty().clone(), signature: term.signature().clone() };
    match term.term() {
        AnyTerm::Handler(handler) => format!("{} => {result}", handler.handled()),
        _ => result.to_string(),
    }
}

/// A sentence for each warning about the text of `item`.
pub fn doubts(item: &Item) -> impl Iterator<Item = String> {
    item.warnings().iter().map(|doubt| {
        let help = doubt.help().map_or_else(String::new, |help| format!("; {help}"));
        format!("in `{}` at {doubt}{help}", item.name())
    })
}
