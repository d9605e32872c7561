//! Equality of terms up to the names of bound variables.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{AnyTerm, Computation, ComputationKind, Definition, Handler, Value, ValueKind, Variable};
use crate::budget::deep;

#[derive(Default)]
struct Alpha {
    /// For each side, the depth at which each variable in scope was bound.
    scopes: [FxHashMap<Variable, usize>; 2],
    depth: usize,
    /// Pairs of definitions already found equal.
    definitions: FxHashSet<(usize, usize)>,
}

impl Alpha {
    fn terms(&mut self, a: &AnyTerm, b: &AnyTerm) -> bool {
        if a.size() != b.size() || a.ty() != b.ty() || !self.formers(a, b) {
            return false;
        }
        let (left, right) = (a.parts(), b.parts());
        left.len() == right.len()
            && left.iter().zip(&right).all(|(a, b)| self.under(&a.binders, &b.binders, &a.term, &b.term))
    }

    fn under(&mut self, xs: &[Variable], ys: &[Variable], a: &AnyTerm, b: &AnyTerm) -> bool {
        let ([x, xs @ ..], [y, ys @ ..]) = (xs, ys) else {
            return xs.len() == ys.len() && deep(|| self.terms(a, b));
        };
        self.depth += 1;
        let outer =
            [(0, x), (1, y)].map(|(side, z)| (side, z, self.scopes[side].insert(z.clone(), self.depth)));
        let equal = x.ty() == y.ty() && self.under(xs, ys, a, b);
        for (side, z, depth) in outer {
            match depth {
                Some(depth) => self.scopes[side].insert(z.clone(), depth),
                None => self.scopes[side].remove(z),
            };
        }
        self.depth -= 1;
        equal
    }

    fn formers(&mut self, a: &AnyTerm, b: &AnyTerm) -> bool {
        use {ComputationKind as M, ValueKind as V};
        match (a, b) {
            (AnyTerm::Value(v), AnyTerm::Value(w)) => match (v.kind(), w.kind()) {
                (V::Variable(x), V::Variable(y)) => match (self.scopes[0].get(x), self.scopes[1].get(y)) {
                    (None, None) => x == y,
                    (i, j) => i == j,
                },
                (V::Lambda(..), V::Lambda(..)) | (V::Tuple(_), V::Tuple(_)) => true,
                (V::Project(i, _), V::Project(j, _)) | (V::Inject(i, _), V::Inject(j, _)) => i == j,
                (V::Constant(c), V::Constant(d)) => c == d,
                (V::Primitive(f, _), V::Primitive(g, _)) => f == g,
                (V::Definition(f), V::Definition(g)) => self.definitions(f, g),
                _ => false,
            },
            (AnyTerm::Computation(m), AnyTerm::Computation(n)) => match (m.kind(), n.kind()) {
                (M::Perform(a, _), M::Perform(b, _)) => a == b,
                (m, n) => std::mem::discriminant(m) == std::mem::discriminant(n),
            },
            (AnyTerm::Handler(g), AnyTerm::Handler(h)) => {
                g.handled() == h.handled()
                    && g.clauses().iter().zip(h.clauses()).all(|(a, b)| a.operation == b.operation)
            }
            _ => false,
        }
    }

    fn definitions(&mut self, f: &Definition, g: &Definition) -> bool {
        if f.key() == g.key() || self.definitions.contains(&(f.key(), g.key())) {
            return true;
        }
        let [(xs, a), (ys, b)] = [f, g].map(|d| (d.itself().cloned(), AnyTerm::Value(d.value().clone())));
        let equal = f.name() == g.name() && self.under(xs.as_slice(), ys.as_slice(), &a, &b);
        self.definitions.extend(equal.then_some((f.key(), g.key())));
        equal
    }
}

impl AnyTerm {
    /// Whether the two have one type and one outermost former.
    pub(crate) fn same_former(&self, other: &Self) -> bool {
        self.ty() == other.ty() && Alpha::default().formers(self, other)
    }
}

/// Whether `xs ⊢ a` and `ys ⊢ b` differ only in the names of their variables.
pub(super) fn equal_in_context(xs: &[Variable], a: &AnyTerm, ys: &[Variable], b: &AnyTerm) -> bool {
    let scopes = [xs, ys].map(|context| context.iter().cloned().zip(0..).collect());
    xs.iter().map(Variable::ty).eq(ys.iter().map(Variable::ty))
        && Alpha { scopes, depth: xs.len(), definitions: FxHashSet::default() }.terms(a, b)
}

/// Definitions are equal when their names and right-hand sides are.
impl PartialEq for Definition {
    fn eq(&self, other: &Self) -> bool {
        Alpha::default().definitions(self, other)
    }
}

impl Eq for Definition {}

macro_rules! alpha_equality {
    ($($sort:ident),*) => {$(
        /// α-equivalence.
        impl PartialEq for $sort {
            fn eq(&self, other: &Self) -> bool {
                Alpha::default().terms(&AnyTerm::from(self.clone()), &AnyTerm::from(other.clone()))
            }
        }

        impl Eq for $sort {}
    )*};
}

alpha_equality!(Value, Computation, Handler, AnyTerm);
