//! Free variables and capture-free substitution.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{AnyTerm, Computation, Handler, Part, Value, Variable};
use crate::budget::deep;

impl AnyTerm {
    /// The free variables, in the order of their first occurrences.
    pub fn free_variables(&self) -> Vec<Variable> {
        fn collect(term: &AnyTerm, skipped: &mut FxHashSet<Variable>, free: &mut Vec<Variable>) {
            free.extend(term.as_variable().filter(|x| skipped.insert((*x).clone())).cloned());
            for Part { mut binders, term, .. } in term.parts() {
                binders.retain(|x| skipped.insert(x.clone()));
                deep(|| collect(&term, skipped, free));
                binders.iter().for_each(|x| _ = skipped.remove(x));
            }
        }
        let mut free = Vec::new();
        collect(self, &mut FxHashSet::default(), &mut free);
        free
    }

    /// `self[V₁/x₁, …, Vₙ/xₙ]`, all at once. A binder that would capture a variable is renamed.
    #[must_use]
    pub fn substitute(&self, values: &[(Variable, Value)]) -> Self {
        let exposed = values.iter().flat_map(|(_, v)| Self::from(v.clone()).free_variables()).collect();
        let mut substitution = Substitution { values: values.iter().cloned().collect(), exposed };
        substitution.term(self).unwrap_or_else(|| self.clone())
    }
}

macro_rules! substitute {
    ($($sort:ident),*) => {$(
        impl $sort {
            /// `self[V₁/x₁, …, Vₙ/xₙ]`, all at once. A binder that would capture a variable is renamed.
            #[must_use]
            pub fn substitute(&self, values: &[(Variable, Value)]) -> Self {
                AnyTerm::from(self.clone()).substitute(values).into_sort()
            }
        }
    )*};
}

substitute!(Value, Computation, Handler);

struct Substitution {
    values: FxHashMap<Variable, Value>,
    /// The free variables of the values, which no binder may capture.
    exposed: FxHashSet<Variable>,
}

impl Substitution {
    /// The substituted term, or `None` if it is unchanged and so can stay shared.
    fn term(&mut self, term: &AnyTerm) -> Option<AnyTerm> {
        if let Some(x) = term.as_variable() {
            return self.values.get(x).cloned().map(AnyTerm::Value);
        }
        let mut parts = term.parts();
        let mut changed = false;
        for part in &mut parts {
            changed |= deep(|| self.part(part));
        }
        if changed { term.with_parts(parts) } else { None }
    }

    fn part(&mut self, part: &mut Part) -> bool {
        let mut shadowed = Vec::new();
        for x in &mut part.binders {
            let old = x.clone();
            let outer = if self.exposed.contains(x) {
                *x = x.fresh();
                self.values.insert(old.clone(), Value::variable(x))
            } else {
                self.values.remove(x)
            };
            shadowed.push((old, outer));
        }
        let substituted = self.term(&part.term);
        for (x, outer) in shadowed.into_iter().rev() {
            match outer {
                Some(value) => self.values.insert(x, value),
                None => self.values.remove(&x),
            };
        }
        substituted.map(|term| part.term = term).is_some()
    }
}
