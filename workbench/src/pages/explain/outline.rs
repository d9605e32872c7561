//! The first few subterms of a term, each in its context, with one name for each variable.

use std::collections::{HashMap, VecDeque};

use effcat::budget::deep;
use effcat::calculus::{AnyTerm, Checked, Value, ValueKind, Variable};

/// The most subterms that are listed, nearest the root first, and the deepest.
const SUBTERMS: usize = 80;
const DEPTH: usize = 14;
/// Each subterm is checked, denoted and printed whole, so the list stops once their sizes add up to this.
const SIZE: u64 = 100_000;

pub struct Outline {
    /// The whole term is the first.
    pub subterms: Vec<Subterm>,
    /// For each context, the one that it extends, if any, and the variables that it adds.
    pub contexts: Vec<(Option<usize>, Vec<Variable>)>,
}

pub struct Subterm {
    pub term: Checked<AnyTerm>,
    pub context: usize,
    pub depth: usize,
    /// Its immediate subterms, unless the outline stops here.
    pub parts: Option<Vec<usize>>,
}

impl Outline {
    pub fn new(term: &Checked<AnyTerm>) -> Self {
        let mut names = Renaming::new(term);
        let context: Vec<Variable> = term.context().iter().map(|x| names.bind(x)).collect();
        let term = names.term(term.term()).check(&context, term.signature()).expect("renaming keeps types");
        let mut outline = Self {
            subterms: vec![Subterm { term, context: 0, depth: 0, parts: None }],
            contexts: vec![(None, context)],
        };
        let mut pending: VecDeque<usize> = [0].into();
        let mut size = 0;
        while let Some(parent) = pending.pop_front() {
            let Subterm { term, context, depth, .. } = &outline.subterms[parent];
            let (term, outer, depth, parts) = (term.clone(), *context, depth + 1, term.term().parts());
            let full = outline.subterms.len() + parts.len() > SUBTERMS || depth > DEPTH || size > SIZE;
            if full && !parts.is_empty() {
                continue;
            }
            size += term.term().size();
            let positions = outline.subterms.len()..outline.subterms.len() + parts.len();
            for part in parts {
                let checked = part.term.check(
                    &[term.context(), &part.binders].concat(),
                    part.signature.as_ref().unwrap_or(term.signature()),
                );
                let context = if part.binders.is_empty() { outer } else { outline.contexts.len() };
                outline.contexts.extend((!part.binders.is_empty()).then_some((Some(outer), part.binders)));
                outline.subterms.push(Subterm {
                    term: checked.expect("a part of a checked term"),
                    context,
                    depth,
                    parts: None,
                });
            }
            pending.extend(positions.clone());
            outline.subterms[parent].parts = Some(positions.collect());
        }
        outline
    }

    pub fn root(&self) -> &Checked<AnyTerm> {
        &self.subterms[0].term
    }

    pub fn is_whole(&self) -> bool {
        self.subterms.iter().all(|subterm| subterm.parts.is_some())
    }
}

/// Gives each binder a name of its own, so that a variable reads the same in every subterm.
struct Renaming {
    variables: HashMap<Variable, Variable>,
    /// The names of the binders that are still to come.
    names: std::vec::IntoIter<String>,
}

impl Renaming {
    /// The printer picks the names, for all binders as one context, so it has no reason to change one later.
    fn new(term: &Checked<AnyTerm>) -> Self {
        fn binders(term: &AnyTerm, all: &mut Vec<Variable>) {
            for part in term.parts() {
                all.extend(part.binders.iter().map(Variable::fresh));
                deep(|| binders(&part.term, all));
            }
        }
        let mut all = term.context().to_vec();
        binders(term.term(), &mut all);
        let weakened = term.term().check(&all, term.signature()).expect("weakening keeps types");
        Self { variables: HashMap::new(), names: weakened.context_names().into_iter() }
    }

    fn bind(&mut self, x: &Variable) -> Variable {
        let renamed = Variable::new(&self.names.next().expect("each binder has a name"), x.ty().clone());
        self.variables.insert(x.clone(), renamed.clone());
        renamed
    }

    fn term(&mut self, term: &AnyTerm) -> AnyTerm {
        if let AnyTerm::Value(v) = term
            && let ValueKind::Variable(x) = v.kind()
        {
            return Value::variable(&self.variables[x]).into();
        }
        let mut parts = term.parts();
        for part in &mut parts {
            let shadowed: Vec<_> = part
                .binders
                .iter()
                .filter_map(|x| Some((x.clone(), self.variables.get(x)?.clone())))
                .collect();
            part.binders = part.binders.iter().map(|x| self.bind(x)).collect();
            part.term = deep(|| self.term(&part.term));
            self.variables.extend(shadowed);
        }
        term.with_parts(parts).expect("the parts are its own")
    }
}
