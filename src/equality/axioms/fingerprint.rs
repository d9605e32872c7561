//! Cheap ways to tell how alike two normal forms are.

use std::collections::BTreeSet;
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::budget::deep;
use crate::calculus::{AnyTerm, Checked, ComputationKind, ValueKind, Variable};

/// A hash of each node of `term`, in order. A variable is known by where it is bound.
pub fn spelling(term: &Checked<AnyTerm>) -> Vec<u64> {
    fn walk(term: &AnyTerm, scope: &mut FxHashMap<Variable, usize>, all: &mut Vec<u64>) {
        all.push(match term {
            AnyTerm::Value(v) => match v.kind() {
                ValueKind::Variable(x) => digest(&(0, scope.get(x))),
                ValueKind::Project(index, _) => digest(&(1, index)),
                ValueKind::Inject(index, _) => digest(&(2, index)),
                ValueKind::Constant(constant) => digest(constant),
                ValueKind::Primitive(f, _) => digest(f),
                ValueKind::Definition(definition) => digest(&definition.name()),
                other => digest(&(3, std::mem::discriminant(other))),
            },
            AnyTerm::Computation(m) => match m.kind() {
                ComputationKind::Perform(op, _) => digest(&op.name()),
                other => digest(&(4, std::mem::discriminant(other))),
            },
            AnyTerm::Handler(h) => digest(h.handled()),
        });
        for part in term.parts() {
            // A binder that can only be `()` is never mentioned, and must not shift the others.
            let binders: Vec<&Variable> =
                part.binders.iter().filter(|x| x.ty().factors() != Some(&[])).collect();
            binders.iter().for_each(|x| _ = scope.insert((*x).clone(), scope.len()));
            deep(|| walk(&part.term, scope, all));
            binders.iter().for_each(|x| _ = scope.remove(x));
        }
    }
    let mut all = Vec::new();
    walk(term.term(), &mut term.context().iter().cloned().zip(0..).collect(), &mut all);
    all
}

pub fn digest(part: &impl Hash) -> u64 {
    FxBuildHasher.hash_one(part)
}

/// How many nodes are left on both sides, once a common beginning and a common end are taken off.
pub fn distance(a: &[u64], b: &[u64]) -> usize {
    let front = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    let back = a[front..].iter().rev().zip(b[front..].iter().rev()).take_while(|(x, y)| x == y).count();
    a.len() + b.len() - 2 * (front + back)
}

/// A hash of the sequences of operations that `term` may perform. Needless splits and arithmetic leave it alone.
pub fn outline(term: &AnyTerm) -> u64 {
    fn walk(term: &AnyTerm, mut before: u64, all: &mut BTreeSet<u64>) -> u64 {
        if let AnyTerm::Computation(m) = term
            && let ComputationKind::Perform(op, _) = m.kind()
        {
            before = digest(&(before, op.name()));
            all.insert(before);
        }
        let is_let = matches!(term, AnyTerm::Computation(m) if matches!(m.kind(), ComputationKind::Let(..)));
        for part in term.parts() {
            let after = deep(|| walk(&part.term, before, all));
            before = if is_let { after } else { before };
        }
        before
    }
    let mut all = BTreeSet::new();
    walk(term, 0, &mut all);
    digest(&all)
}
