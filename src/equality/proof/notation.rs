//! How the terms of a proof are written: handlers by name, and tests as a person would state them.

use super::Goal;
use crate::budget::deep;
use crate::calculus::{
    AnyTerm, Builtin, Checked, Computation, ComputationKind, Handler, Primitive, Signature, Type, Value,
    ValueKind,
};

/// The names of handlers. One that has none gets `H1`, `H2` and so on.
#[derive(Default)]
pub struct Notation {
    names: Vec<(String, Handler)>,
    /// Those that were named here and are not yet introduced.
    new: Vec<(String, Checked<AnyTerm>)>,
    count: usize,
}

/// How a handler with no clauses prints. A term has no room for a name, so this holds its place.
const BLANK: &str = "with {}";

impl Notation {
    pub fn name(&mut self, name: &str, handler: Handler) {
        self.names.push((name.to_owned(), handler));
    }

    /// `term` in `width` columns.
    pub fn text(&mut self, goal: &Goal, term: &AnyTerm, width: usize) -> String {
        let mut names = Vec::new();
        let text = format!("{:width$}", goal.judge(self.blanked(goal, term, &mut names)));
        let pieces: Vec<&str> = text.split(BLANK).collect();
        // A string may look like a blank.
        if pieces.len() != names.len() + 1 {
            return format!("{:width$}", goal.judge(term.clone()));
        }
        names
            .iter()
            .zip(&pieces[1..])
            .fold(pieces[0].to_owned(), |text, (name, rest)| text + "with " + name + rest)
    }

    /// The names that were made up since the last call, each with its handler's text.
    pub fn introduced(&mut self, width: usize) -> Vec<(String, String)> {
        self.new.drain(..).map(|(name, handler)| (name, format!("{handler:width$}"))).collect()
    }

    /// `term` with a blank for each handler that can be named. The `names` are added from left to right.
    fn blanked(&mut self, goal: &Goal, term: &AnyTerm, names: &mut Vec<String>) -> AnyTerm {
        if let AnyTerm::Handler(h) = term
            && term.free_variables().iter().all(|x| goal.context.contains(x))
        {
            names.push(self.name_of(goal, h));
            return Handler::new(Signature::empty(), h.ty().clone(), []).into();
        }
        let mut parts = term.parts();
        parts.iter_mut().for_each(|part| part.term = deep(|| self.blanked(goal, &part.term, names)));
        term.with_parts(parts).expect("the parts keep their sorts")
    }

    fn name_of(&mut self, goal: &Goal, handler: &Handler) -> String {
        if handler.clauses().is_empty() {
            return "{}".to_owned();
        } else if let Some((name, _)) = self.names.iter().find(|(_, known)| known == handler) {
            return name.clone();
        }
        self.count += 1;
        let name = format!("H{}", self.count);
        self.name(&name, handler.clone());
        self.new.push((name.clone(), goal.judge(handler.clone())));
        name
    }
}

/// `a < b` for the fact `(a < b) = true`, and `a >= b` for `(a < b) = false`.
pub fn assumption(left: &Value, right: &Value) -> Option<Value> {
    use Builtin::*;
    const OPPOSITES: [[Builtin; 2]; 4] = [
        [Less, GreaterOrEqual],
        [Greater, LessOrEqual],
        [IntEqual, IntUnequal],
        [StringEqual, StringUnequal],
    ];
    let (ValueKind::Primitive(Primitive::Builtin(f), operands), ValueKind::Inject(index, _)) =
        (left.kind(), right.kind())
    else {
        return None;
    };
    let [a, b] = OPPOSITES.into_iter().find(|pair| pair.contains(f) && *left.ty() == Type::bool())?;
    Some(Value::primitive(if (*f == a) == (*index == 0) { a } else { b }, operands.clone()))
}

/// `V` in place of `return V`, which source text allows.
pub fn without_return(m: &Computation) -> AnyTerm {
    match m.kind() {
        ComputationKind::Return(v) => {
            v.as_computed().map_or_else(|| v.clone().into(), |call| call.clone().into())
        }
        _ => m.clone().into(),
    }
}
