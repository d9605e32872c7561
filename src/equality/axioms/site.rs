//! The places in a term at which an equation may be used.

use crate::budget::{deep, spend};
use crate::calculus::{AnyTerm, Checked, Computation, ComputationKind, Signature, Value, Variable};
use crate::equality::normalize::{Fact, Given};

/// A computation inside a term, with what surrounds it.
pub struct Site<'a> {
    pub term: &'a Computation,
    pub signature: &'a Signature,
    /// The term's context, and then the variables that are bound on the way here.
    pub scope: &'a [Variable],
    /// What holds here, the arms that were taken included.
    pub given: Given<'a>,
    /// The way here, as positions among [`AnyTerm::parts`].
    pub path: &'a [usize],
}

struct Walk<'a, F> {
    given: Given<'a>,
    scope: Vec<Variable>,
    facts: Vec<Fact>,
    path: Vec<usize>,
    visit: F,
}

/// Visits each computation in `term`, parents first.
pub fn each_site(term: &Checked<AnyTerm>, given: Given<'_>, visit: impl FnMut(&Site<'_>)) {
    let (scope, facts) = (term.context().to_vec(), given.facts.to_vec());
    Walk { given, scope, facts, path: Vec::new(), visit }.enter(term.term(), term.signature());
}

impl<F: FnMut(&Site<'_>)> Walk<'_, F> {
    fn enter(&mut self, term: &AnyTerm, signature: &Signature) {
        let kind = if let AnyTerm::Computation(m) = term {
            let given = Given { facts: &self.facts, ..self.given };
            (self.visit)(&Site { term: m, signature, scope: &self.scope, given, path: &self.path });
            Some(m.kind())
        } else {
            None
        };
        for (position, part) in term.parts().into_iter().enumerate() {
            let (variables, facts) = (self.scope.len(), self.facts.len());
            match (kind, position.checked_sub(1)) {
                // An operation at the head of a `let` is rewritten with the rest, by its parent.
                (Some(ComputationKind::Let(_, first, _)), None) if performs_on_data(first) => continue,
                (Some(ComputationKind::Case(v, arms)), Some(arm)) => {
                    let right = Value::inject(v.ty().clone(), arm, Value::variable(&arms[arm].0));
                    self.facts.push(Fact { left: v.clone(), right });
                }
                _ => {}
            }
            self.scope.extend(part.binders);
            self.path.push(position);
            deep(|| self.enter(&part.term, part.signature.as_ref().unwrap_or(signature)));
            self.path.pop();
            self.scope.truncate(variables);
            self.facts.truncate(facts);
        }
    }
}

fn performs_on_data(m: &Computation) -> bool {
    matches!(m.kind(), ComputationKind::Perform(_, v) if v.ty().is_ground())
}

/// `term` with `new` in place of the computation at `path`. Its free variables may be captured.
pub fn plug(term: &AnyTerm, path: &[usize], new: Computation) -> AnyTerm {
    let Some((position, rest)) = path.split_first() else { return new.into() };
    spend(1);
    let mut parts = term.parts();
    parts[*position].term = deep(|| plug(&parts[*position].term, rest, new));
    term.with_parts(parts).expect("a computation took the place of a computation")
}

/// The computation in `other` that corresponds to the one at `path` in `term`, in the variables of `term`.
pub fn counterpart(term: &AnyTerm, other: &AnyTerm, path: &[usize]) -> Option<Computation> {
    let Some((position, rest)) = path.split_first() else {
        return other.clone().try_into().ok().filter(|m: &Computation| m.ty() == term.ty());
    };
    let part = term.parts().swap_remove(*position);
    if !same_node(term, other) {
        return deep(|| counterpart(&part.term, other, rest));
    }
    let theirs = other.parts().swap_remove(*position);
    let renaming: Vec<_> = theirs.binders.into_iter().zip(part.binders.iter().map(Value::variable)).collect();
    deep(|| counterpart(&part.term, &theirs.term.substitute(&renaming), rest))
}

/// Whether two terms are alike at the top, whatever their parts are.
pub fn same_node(a: &AnyTerm, b: &AnyTerm) -> bool {
    let types = |term: &AnyTerm| term.parts().iter().map(|part| part.term.ty().clone()).collect::<Vec<_>>();
    a.same_former(b) && types(a) == types(b)
}

/// `term` with `new` wherever it has `old`.
pub fn replace(term: &AnyTerm, old: &AnyTerm, new: &AnyTerm) -> AnyTerm {
    if term.size() <= old.size() {
        return if term == old { new.clone() } else { term.clone() };
    }
    let mut parts = term.parts();
    parts.iter_mut().for_each(|part| part.term = deep(|| replace(&part.term, old, new)));
    term.with_parts(parts).unwrap_or_else(|| term.clone())
}

impl Site<'_> {
    /// A term that is made of parts of this site's, as a judgement.
    pub fn judge(&self, term: impl Into<AnyTerm>, more: &[Variable]) -> Checked<AnyTerm> {
        let term = term.into();
        let mut used = term.free_variables();
        for fact in self.given.facts {
            used.extend(
                AnyTerm::from(Value::tuple([fact.left.clone(), fact.right.clone()])).free_variables(),
            );
        }
        Checked::assumed(&[&used, more].concat(), term, self.signature)
    }
}
