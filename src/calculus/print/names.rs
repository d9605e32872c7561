//! Choosing names for variables, so that none hides another, a keyword or a global.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::calculus::{AnyTerm, ComputationKind, ValueKind, Variable};

/// The words of the language that are not names.
const KEYWORDS: [&str; 27] = [
    "axiom", "case", "data", "def", "effect", "else", "equation", "false", "fun", "handle", "handler", "if",
    "in", "inl", "inr", "let", "of", "on", "rec", "respects", "return", "then", "theory", "to", "true",
    "type", "with",
];

pub(super) struct Names {
    /// The variables that occur, and those of the context that have a name. Any other binder prints as `_`.
    used: FxHashSet<Variable>,
    /// How often each variable occurs other than under a projection, and the projections of variables that occur.
    whole: FxHashMap<Variable, isize>,
    projected: FxHashSet<(Variable, usize)>,
    /// The globals that occur, and the names of the variables in scope.
    taken: FxHashSet<String>,
    /// The names of each variable in scope, innermost last.
    scope: FxHashMap<Variable, Vec<String>>,
    /// How many variables in scope wanted each name.
    wanted: FxHashMap<String, usize>,
}

impl Names {
    /// Names for `term`, with `context` in scope.
    pub fn new(context: &[Variable], term: &AnyTerm) -> Self {
        let mut used: FxHashSet<Variable> = context.iter().filter(|x| x.name() != "_").cloned().collect();
        let mut taken = FxHashSet::default();
        let (mut whole, mut projected) = (FxHashMap::<Variable, isize>::default(), FxHashSet::default());
        for term in term.subterms() {
            if let Some(x) = term.as_variable() {
                used.insert(x.clone());
                *whole.entry(x.clone()).or_default() += 1;
            } else if let AnyTerm::Value(v) = &term
                && let ValueKind::Project(index, tuple) = v.kind()
                && let ValueKind::Variable(x) = tuple.kind()
            {
                projected.insert((x.clone(), *index));
                *whole.entry(x.clone()).or_default() -= 1;
            }
            taken.extend(global(&term).map(str::to_owned));
        }
        let mut names =
            Self { used, whole, projected, taken, scope: FxHashMap::default(), wanted: FxHashMap::default() };
        context.iter().for_each(|x| _ = names.bind(x));
        names
    }

    pub fn is_used(&self, x: &Variable) -> bool {
        self.used.contains(x)
    }

    /// Whether the term depends on the item of `x` at `index`.
    pub fn uses_part(&self, x: &Variable, index: usize) -> bool {
        self.whole.get(x).is_some_and(|count| *count > 0) || self.projected.contains(&(x.clone(), index))
    }

    /// Makes sure that `x` gets a name.
    pub fn require(&mut self, x: &Variable) {
        self.used.insert(x.clone());
    }

    pub fn of(&self, x: &Variable) -> String {
        self.scope.get(x).and_then(|names| names.last()).map_or_else(|| x.name().to_owned(), String::clone)
    }

    pub fn bind(&mut self, x: &Variable) -> String {
        if !self.is_used(x) {
            return "_".to_owned();
        }
        let hint = hint(x);
        let rivals = self.wanted.entry(hint.to_owned()).or_default();
        let separator = if hint.ends_with(|c: char| c.is_ascii_digit()) || hint == "in" { "_" } else { "" };
        let mut candidates =
            (*rivals..).map(|n| if n == 0 { hint.to_owned() } else { format!("{hint}{separator}{n}") });
        let is_free =
            |name: &String| !is_reserved(name) && !is_constructor(name, x) && !self.taken.contains(name);
        let name = candidates.find(is_free).unwrap_or_default();
        *rivals += 1;
        self.taken.insert(name.clone());
        self.scope.entry(x.clone()).or_default().push(name.clone());
        name
    }

    pub fn unbind(&mut self, x: &Variable) {
        if let Some(name) = self.scope.get_mut(x).and_then(Vec::pop) {
            self.taken.remove(&name);
            self.wanted.entry(hint(x).to_owned()).and_modify(|rivals| *rivals -= 1);
        }
    }
}

/// The variable's own name if that is an identifier, and otherwise `x`.
fn hint(x: &Variable) -> &str {
    let name = x.name();
    let starts = name.starts_with(|c: char| c != 'λ' && (c == '_' || unicode_ident::is_xid_start(c)));
    if starts && name != "_" && name.chars().all(unicode_ident::is_xid_continue) { name } else { "x" }
}

fn is_reserved(name: &str) -> bool {
    let injection = name.strip_prefix("in").is_some_and(|digits| digits.bytes().all(|b| b.is_ascii_digit()));
    injection || KEYWORDS.contains(&name)
}

/// Whether a pattern for `x` would take `name` for a constructor.
fn is_constructor(name: &str, x: &Variable) -> bool {
    x.ty().as_data().is_some_and(|data| data.constructors().iter().any(|other| **other == *name))
}

/// The global name with which `term` prints.
fn global(term: &AnyTerm) -> Option<&str> {
    match term {
        AnyTerm::Value(v) => match (v.kind(), v.as_constructor()) {
            (_, Some((data, index, _))) => data.constructors().get(index).map(|name| &**name),
            (ValueKind::Primitive(f, _), _) => Some(f.name()),
            (ValueKind::Definition(definition), _) => definition.name().split('[').next(),
            _ => None,
        },
        AnyTerm::Computation(m) => {
            if let ComputationKind::Perform(op, _) = m.kind() {
                Some(op.name())
            } else {
                None
            }
        }
        AnyTerm::Handler(_) => None,
    }
}
