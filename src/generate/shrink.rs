//! Smaller terms of the same type.
//!
//! Edits are proposed freely, and the type checker discards those that break a scope or a signature.

use std::cmp::Reverse;

use super::scope::Scope;
use crate::budget::deep;
use crate::calculus::{
    AnyTerm, Checked, Computation, ComputationKind, Handler, Operation, Signature, Term, Type, TypeErrorKind,
    Value, ValueKind, Variable,
};

/// Strictly smaller terms with the context, type and signature of `term`, smallest first.
///
/// Each replaces one subterm: by a simple term of its type, by a term inside it, by what is left when a
/// binding is dropped or inlined, or by a `handle` with one clause fewer. A handler that claims to
/// respect a theory is not edited inside. The number of candidates can be quadratic in the term's size.
pub fn shrink<T: Term>(term: &Checked<T>) -> impl Iterator<Item = Checked<T>> + use<T> {
    let mut editor =
        Editor { scope: Scope::new(term.context(), true, true), path: Vec::new(), edits: Vec::new() };
    editor.visit(&term.any(), term.signature());
    editor.edits.sort_by_key(|edit| Reverse(edit.saving));
    let term = term.clone();
    editor.edits.into_iter().filter_map(move |Edit { path, replacement, .. }| {
        let check = |m: AnyTerm| Checked::new(term.context(), &m.into_sort(), term.signature());
        let edited = replace(&term.any(), &path, replacement)?;
        match check(edited.clone()) {
            Err(error)
                if matches!(error.kind(), TypeErrorKind::Mismatch { .. } | TypeErrorKind::Effects { .. }) =>
            {
                check(resettled(&edited, term.signature()).filter(|m| m.ty() == edited.ty())?).ok()
            }
            outcome => outcome.ok(),
        }
    })
}

/// Shrinks `term` for as long as some result of [`shrink`] `still_fails`. If none does, it is `term`.
pub fn minimize<T: Term>(term: &Checked<T>, mut still_fails: impl FnMut(&Checked<T>) -> bool) -> Checked<T> {
    let mut smallest = term.clone();
    while let Some(smaller) = shrink(&smallest).find(&mut still_fails) {
        smallest = smaller;
    }
    smallest
}

/// `program` without each operation of its signature in turn, where it does not perform that one.
pub(crate) fn narrowed(program: &Checked<Computation>) -> Vec<Checked<Computation>> {
    let operations = program.signature().operations();
    let without = |dropped: &Operation| {
        let signature = Signature::new(operations.iter().filter(|op| *op != dropped).cloned());
        let term = resettled(&program.any(), &signature)?.into_sort();
        Checked::new(program.context(), &term, &signature).ok()
    };
    operations.iter().filter_map(without).collect()
}

/// A replacement for the subterm at `path`, which has `saving` more formers.
struct Edit {
    path: Vec<usize>,
    replacement: AnyTerm,
    saving: u64,
}

struct Editor {
    scope: Scope,
    path: Vec<usize>,
    edits: Vec<Edit>,
}

impl Editor {
    fn visit(&mut self, term: &AnyTerm, signature: &Signature) {
        match term {
            AnyTerm::Value(v) => {
                let smaller = self.scope.value(v.ty()).into_iter().chain(inside::<Value>(v)).collect();
                self.propose(term, smaller);
            }
            AnyTerm::Computation(m) => {
                let smaller = [self.hoisted(m, signature), self.simplified(m)].concat();
                self.propose(term, smaller);
            }
            AnyTerm::Handler(h) if !h.handled().theories().is_empty() => return,
            AnyTerm::Handler(_) => {}
        }
        for (position, part) in term.parts().into_iter().enumerate() {
            let mark = self.scope.paths().len();
            part.binders.iter().for_each(|x| _ = self.scope.enter(x));
            self.path.push(position);
            deep(|| self.visit(&part.term, part.signature.as_ref().unwrap_or(signature)));
            self.path.pop();
            self.scope.leave(mark);
        }
    }

    /// Keeps those `candidates` that are smaller than `term`, of its type, and distinct.
    fn propose<T: Term>(&mut self, term: &AnyTerm, candidates: Vec<T>) {
        let start = self.edits.len();
        for replacement in candidates.into_iter().map(Into::<AnyTerm>::into) {
            let saving = term.size().saturating_sub(replacement.size());
            let repeats = |edit: &Edit| edit.saving == saving && edit.replacement == replacement;
            if saving > 0 && replacement.ty() == term.ty() && !self.edits[start..].iter().any(repeats) {
                self.edits.push(Edit { path: self.path.clone(), replacement, saving });
            }
        }
    }

    /// The simplest computation, and each one inside `m`, followed by the simplest if its type differs.
    fn hoisted(&mut self, m: &Computation, signature: &Signature) -> Vec<Computation> {
        let simplest = self.scope.computation(m.ty(), signature);
        let hoist = |part: Computation| {
            if part.ty() == m.ty() {
                return Some(part);
            }
            Some(Computation::bind(&ignored(&part), part, simplest.clone()?))
        };
        simplest.clone().into_iter().chain(inside(m).filter_map(hoist)).collect()
    }

    /// What the outermost former of `m` can lose.
    fn simplified(&mut self, m: &Computation) -> Vec<Computation> {
        let put = |n: &Computation, x: &Variable, v: &Value| n.substitute(&[(x.clone(), v.clone())]);
        let mut without = |x: &Variable, n: &Computation| self.scope.value(x.ty()).map(|v| put(n, x, &v));
        let inlined = |first: &Computation, x: &Variable, n: &Computation| match first.kind() {
            ComputationKind::Return(v) => Some(put(n, x, v)),
            _ => None,
        };
        let mut all = Vec::new();
        match m.kind() {
            ComputationKind::Return(_) | ComputationKind::Perform(..) => {}
            ComputationKind::Apply(f, v) => {
                if let ValueKind::Lambda(x, _, body) = f.kind() {
                    all.extend(without(x, body).into_iter().chain([put(body, x, v)]));
                }
            }
            ComputationKind::Case(_, arms) => all.extend(arms.iter().filter_map(|(x, arm)| without(x, arm))),
            ComputationKind::Let(x, first, rest) => {
                let alone = without(x, rest);
                all.extend(alone.clone().into_iter().chain(inlined(first, x, rest)));
                let rest = alone.unwrap_or_else(|| rest.clone());
                all.extend(inside(first).map(|part| Computation::bind(&ignored(&part), part, rest.clone())));
            }
            ComputationKind::Handle(body, h, x, then) => {
                let alone = without(x, then);
                all.extend(alone.clone().into_iter().chain(inlined(body, x, then)));
                all.extend(fewer_clauses(h).map(|h| Computation::handle(body.clone(), h, x, then.clone())));
                let then = alone.unwrap_or_else(|| then.clone());
                let handle = |part: Computation| {
                    Computation::handle(part.clone(), h.clone(), &ignored(&part), then.clone())
                };
                all.extend(inside(body).map(handle));
            }
        }
        all
    }
}

/// The proper subterms of `term` that have its sort.
fn inside<T: Term>(term: &T) -> impl Iterator<Item = T> + use<T> {
    Into::<AnyTerm>::into(term.clone()).subterms().skip(1).filter_map(|part| T::try_from(part).ok())
}

/// A binder for a result of `m` that nothing uses.
fn ignored(m: &Computation) -> Variable {
    Variable::new("_", m.ty().clone())
}

/// `h` without each of its clauses in turn, unless it claims a theory.
fn fewer_clauses(h: &Handler) -> impl Iterator<Item = Handler> {
    h.clauses().iter().filter(|_| h.handled().theories().is_empty()).map(|dropped| {
        let operations = h.handled().operations().iter().filter(|op| op.name() != &*dropped.operation);
        let clauses = h.clauses().iter().filter(|clause| clause.operation != dropped.operation);
        Handler::new(Signature::new(operations.cloned()), h.ty().clone(), clauses.cloned())
    })
}

fn replace(term: &AnyTerm, path: &[usize], replacement: AnyTerm) -> Option<AnyTerm> {
    let [position, path @ ..] = path else { return Some(replacement) };
    let mut parts = term.parts();
    parts[*position].term = deep(|| replace(&parts[*position].term, path, replacement))?;
    term.with_parts(parts)
}

/// `term`, with each continuation at the signature around its handler, which an edit may have changed.
fn resettled(term: &AnyTerm, signature: &Signature) -> Option<AnyTerm> {
    let mut parts = term.parts();
    for part in &mut parts {
        if let (AnyTerm::Handler(h), [_, k]) = (term, part.binders.as_mut_slice()) {
            let ty = Type::function(k.ty().as_function()?.0.clone(), h.ty().clone(), signature.clone());
            let new = Variable::new(k.name(), ty);
            part.term = part.term.substitute(&[(k.clone(), Value::variable(&new))]);
            *k = new;
        }
        part.term = deep(|| resettled(&part.term, part.signature.as_ref().unwrap_or(signature)))?;
    }
    term.with_parts(parts)
}
