//! Positions in a term, and what is in scope at each.

use effcat::calculus::{AnyTerm, Checked, Signature, Value, Variable};

/// A subterm in its place.
#[derive(Clone)]
pub struct Site {
    /// A position among [`AnyTerm::parts`] for each level.
    pub path: Vec<usize>,
    pub scope: Vec<Variable>,
    pub signature: Signature,
    pub term: AnyTerm,
}

impl Site {
    /// The whole of `term`, with its binders renamed apart so that none shadows another.
    pub fn root(term: &Checked<AnyTerm>) -> Self {
        let (scope, signature) = (term.context().to_vec(), term.signature().clone());
        Self { path: Vec::new(), scope, signature, term: renamed_apart(term.term()) }
    }

    /// `term` as a root, in this site's scope.
    pub fn holding(&self, term: impl Into<AnyTerm>) -> Self {
        Self { path: Vec::new(), term: term.into(), ..self.clone() }
    }

    /// This site and all those inside it.
    pub fn all(&self) -> Vec<Self> {
        let mut sites = vec![self.clone()];
        let mut next = 0;
        while let Some(parent) = sites.get(next).cloned() {
            sites.extend(parent.term.parts().into_iter().enumerate().map(|(index, part)| Self {
                path: [&parent.path[..], &[index]].concat(),
                scope: [&parent.scope[..], &part.binders].concat(),
                signature: part.signature.unwrap_or_else(|| parent.signature.clone()),
                term: part.term,
            }));
            next += 1;
        }
        sites
    }

    /// The values inside the term that could stand outside it.
    pub fn liftable(&self) -> Vec<Value> {
        let closed = |term: &AnyTerm| term.free_variables().iter().all(|x| self.scope.contains(x));
        let values = self.term.subterms().filter(|term| matches!(term, AnyTerm::Value(_)));
        values.filter(closed).filter_map(|term| term.try_into().ok()).collect()
    }

    /// The variables in scope, and their projections.
    pub fn paths(&self) -> Vec<Value> {
        let mut paths: Vec<_> = self.scope.iter().map(Value::variable).collect();
        let mut next = 0;
        while let Some(path) = paths.get(next).cloned() {
            paths.extend(
                (0..path.ty().factors().map_or(0, <[_]>::len)).map(|i| Value::project(i, path.clone())),
            );
            next += 1;
        }
        paths
    }
}

/// `term` with `new` at `path`.
pub fn replace(term: &AnyTerm, path: &[usize], new: AnyTerm) -> AnyTerm {
    let [first, rest @ ..] = path else { return new };
    let mut parts = term.parts();
    parts[*first].term = replace(&parts[*first].term, rest, new);
    term.with_parts(parts).expect("the new part has the sort of the old")
}

/// `term` with `x` for each occurrence of `value` that is `chosen`. No binder may shadow another.
pub fn abstracted(term: &AnyTerm, value: &Value, x: &Variable, chosen: &mut impl FnMut() -> bool) -> AnyTerm {
    if matches!(term, AnyTerm::Value(v) if v.ty() == value.ty() && v == value) && chosen() {
        return Value::variable(x).into();
    }
    let mut parts = term.parts();
    parts.iter_mut().for_each(|part| part.term = abstracted(&part.term, value, x, chosen));
    term.with_parts(parts).unwrap()
}

fn renamed_apart(term: &AnyTerm) -> AnyTerm {
    let mut parts = term.parts();
    for part in &mut parts {
        let fresh: Vec<_> = part.binders.iter().map(Variable::fresh).collect();
        let renaming: Vec<_> = part.binders.iter().cloned().zip(fresh.iter().map(Value::variable)).collect();
        part.term = renamed_apart(&part.term.substitute(&renaming));
        part.binders = fresh;
    }
    term.with_parts(parts).unwrap()
}
