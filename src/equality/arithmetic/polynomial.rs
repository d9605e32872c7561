//! Polynomials with integer coefficients, in numbered unknowns.

use crate::budget::spend;
use crate::calculus::Integer;

/// Monomials in order, each a sorted list of unknowns, with their nonzero coefficients.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Polynomial(pub Vec<(Vec<usize>, Integer)>);

impl Polynomial {
    pub fn new(terms: impl IntoIterator<Item = (Vec<usize>, Integer)>) -> Self {
        let mut terms: Vec<_> = terms.into_iter().collect();
        spend(2 * terms.len() as u64);
        terms.sort_by(|a, b| a.0.cmp(&b.0));
        terms.dedup_by(|next, kept| (next.0 == kept.0).then(|| kept.1 = &kept.1 + &next.1).is_some());
        terms.retain(|(_, coefficient)| *coefficient != 0.into());
        Self(terms)
    }

    pub fn constant(n: i64) -> Self {
        Self::new([(Vec::new(), n.into())])
    }

    pub fn unknown(identity: usize) -> Self {
        Self::new([(vec![identity], 1.into())])
    }

    pub fn as_constant(&self) -> Option<Integer> {
        match self.0.as_slice() {
            [] => Some(0.into()),
            [(monomial, n)] if monomial.is_empty() => Some(n.clone()),
            _ => None,
        }
    }

    pub fn plus(&self, other: &Self) -> Self {
        Self::new(self.0.clone().into_iter().chain(other.0.clone()))
    }

    pub fn minus(&self, other: &Self) -> Self {
        Self::new(self.0.iter().cloned().chain(other.0.iter().map(|(monomial, n)| (monomial.clone(), -n))))
    }

    /// `self - other` or its negation, whichever does not depend on the order of the two.
    pub fn distance(&self, other: &Self) -> Self {
        let (forth, back) = (self.minus(other), other.minus(self));
        if forth.0 <= back.0 { forth } else { back }
    }

    pub fn times(&self, other: &Self) -> Self {
        let pairs = self.0.iter().flat_map(|left| other.0.iter().map(move |right| (left, right)));
        Self::new(pairs.map(|((xs, a), (ys, b))| {
            let mut monomial = [&xs[..], ys].concat();
            monomial.sort_unstable();
            (monomial, a * b)
        }))
    }
}
