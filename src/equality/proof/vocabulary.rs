//! What a proof names, anywhere in its rules, its lemmas and their definitions.
//!
//! Some terms are well typed and still presume something: a constant that its type has a value, and a handler
//! that it respects its theories.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::totality::definitions;
use super::{Goal, Rule, Source, Theorem, fill};
use crate::calculus::{AnyTerm, Checked, Constant, Definition, Handler, Signature, Value, ValueKind};

impl Theorem {
    /// Whether the proof has a constant or a primitive that the goal does not vouch for. An abstract type may be
    /// empty. Derivability is relative to all primitives, so those count only in the `free` model.
    pub(super) fn invents(&self, free: bool) -> bool {
        let (own, all) = (values(&stated(&self.goal)), self.terms());
        let is_own = |v: &Value| match v.kind() {
            ValueKind::Constant(Constant::Abstract(..)) => own.contains(v),
            ValueKind::Primitive(f, _) if free && f.is_uninterpreted() && !f.is_value_of() => {
                own.iter().any(|w| matches!(w.kind(), ValueKind::Primitive(g, _) if f == g))
            }
            _ => true,
        };
        // The rules see to it that a `Value::of` ends, but they do not look inside definitions.
        let runs = |v: &Value| matches!(v.kind(), ValueKind::Primitive(f, _) if f.is_value_of());
        !values(&all).iter().all(is_own) || values(&bodies(&all)).iter().any(runs)
    }

    /// The handlers of theories in the goal and its proof. The proof counts only if each respects them.
    pub fn handlers(&self) -> Vec<Checked<Handler>> {
        let mut all = Vec::new();
        for term in subterms(&self.terms()) {
            if let AnyTerm::Handler(h) = &term
                && !h.handled().theories().is_empty()
            {
                let outer = h.outer().cloned().unwrap_or_else(Signature::empty);
                let handler = Checked::assumed(&term.free_variables(), h.clone(), &outer);
                if !all.contains(&handler) {
                    all.push(handler);
                }
            }
        }
        all
    }

    /// The terms of the goal, of each rule, and of each lemma.
    fn terms(&self) -> Vec<AnyTerm> {
        let (mut all, mut pending, mut seen) = (self.goal.terms(), vec![&self.derivation], Vec::new());
        while let Some(next) = pending.pop() {
            all.extend(terms_of(&next.rule));
            pending.extend(&next.premises);
            if let Rule::Instance(Source::Lemma(lemma), ..) = &next.rule
                && !seen.contains(&Rc::as_ptr(lemma))
            {
                seen.push(Rc::as_ptr(lemma));
                all.extend(lemma.goal.terms());
                pending.push(&lemma.derivation);
            }
        }
        all
    }
}

fn terms_of(rule: &Rule) -> Vec<AnyTerm> {
    match rule {
        Rule::Convert | Rule::Fixpoint => Vec::new(),
        Rule::Via(middle) => vec![middle.clone().into()],
        Rule::Congruence(around, holes) => (0..2).map(|side| fill(around, holes, side).into()).collect(),
        Rule::Instance(source, arguments, _) => {
            let mut terms: Vec<AnyTerm> = arguments.iter().map(|v| v.clone().into()).collect();
            if let Source::Axiom(axiom) = source {
                terms.extend([axiom.left().any(), axiom.right().any()]);
            }
            terms
        }
        Rule::Cases(subject, _) => vec![subject.clone().into()],
        Rule::Have(fact) => vec![fact.left.clone().into(), fact.right.clone().into()],
        Rule::Unfold { around, hole, definition, .. } => {
            vec![around.substitute(&[(hole.clone(), Value::definition(definition))]).into()]
        }
    }
}

/// The terms of `goal` and of its axioms.
fn stated(goal: &Goal) -> Vec<AnyTerm> {
    let axioms = goal.signature.theories().iter().flat_map(|theory| theory.axioms());
    axioms.flat_map(|axiom| [axiom.left().any(), axiom.right().any()]).chain(goal.terms()).collect()
}

/// The definitions that `terms` use, at any remove.
pub(super) fn used_by(terms: &[AnyTerm]) -> Vec<Definition> {
    let (mut all, mut pending, mut seen) = (Vec::new(), terms.to_vec(), FxHashSet::default());
    while let Some(term) = pending.pop() {
        for definition in definitions(&term).filter(|definition| seen.insert(definition.key())) {
            pending.push(definition.value().clone().into());
            all.push(definition);
        }
    }
    all
}

fn bodies(terms: &[AnyTerm]) -> Vec<AnyTerm> {
    used_by(terms).iter().map(|definition| definition.value().clone().into()).collect()
}

fn subterms(terms: &[AnyTerm]) -> Vec<AnyTerm> {
    terms.iter().chain(&bodies(terms)).flat_map(AnyTerm::subterms).collect()
}

fn values(terms: &[AnyTerm]) -> Vec<Value> {
    subterms(terms).into_iter().filter_map(|term| term.try_into().ok()).collect()
}
