//! Linear expressions over the integers, and their values.

use rustc_hash::FxHashMap;

use crate::budget::spend;
use crate::calculus::Integer;

/// A variable, numbered in order of creation.
pub type Variable = usize;

/// `a₁x₁ + … + aₙxₙ + c`. Expressions are ordered by their terms, and then by their constants.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Linear {
    /// In order of variable, with no zero coefficient.
    terms: Vec<(Variable, Integer)>,
    constant: Integer,
}

impl Linear {
    /// The expression `c`.
    pub fn constant(c: Integer) -> Self {
        Self { terms: Vec::new(), constant: c }
    }

    /// The expression `x`.
    pub fn variable(x: Variable) -> Self {
        Self { terms: vec![(x, 1.into())], constant: 0.into() }
    }

    /// The value, if no variable occurs.
    pub fn as_constant(&self) -> Option<Integer> {
        self.terms.is_empty().then(|| self.constant.clone())
    }

    /// The variables that occur, in order, with their coefficients.
    pub fn terms(&self) -> &[(Variable, Integer)] {
        &self.terms
    }

    /// The constant term.
    pub fn offset(&self) -> &Integer {
        &self.constant
    }

    /// The coefficient of `x`.
    pub fn coefficient(&self, x: Variable) -> Integer {
        self.terms.binary_search_by_key(&x, |term| term.0).map_or(0.into(), |i| self.terms[i].1.clone())
    }

    /// `self + other`.
    pub fn plus(&self, other: &Self) -> Self {
        self.plus_multiple(&1.into(), other)
    }

    /// `self - other`.
    pub fn minus(&self, other: &Self) -> Self {
        self.plus_multiple(&(-1).into(), other)
    }

    /// `k · self`.
    pub fn scaled(&self, k: &Integer) -> Self {
        self.map(|a| k * a)
    }

    /// `-self`.
    pub fn negated(&self) -> Self {
        self.map(|a| -a)
    }

    /// `self + c`.
    pub fn shifted(mut self, c: &Integer) -> Self {
        self.constant = &self.constant + c;
        self
    }

    /// `self + k · other`.
    pub fn plus_multiple(&self, k: &Integer, other: &Self) -> Self {
        self.pay();
        other.pay();
        let mut terms = Vec::with_capacity(self.terms.len() + other.terms.len());
        terms.extend_from_slice(&self.terms);
        for (x, b) in &other.terms {
            match self.terms.binary_search_by_key(x, |term| term.0) {
                Ok(i) => terms[i].1 = &terms[i].1 + &(k * b),
                Err(_) => terms.push((*x, k * b)),
            }
        }
        terms.retain(|(_, a)| *a != 0.into());
        terms.sort_by_key(|term| term.0);
        Self { terms, constant: &self.constant + &(k * &other.constant) }
    }

    /// Divides each coefficient and the constant by `d > 0`, rounding down.
    pub fn divided(&self, d: &Integer) -> Self {
        self.map(|a| floor(a, d))
    }

    /// The greatest common divisor of the coefficients, which is `0` if no variable occurs.
    pub fn content(&self) -> Integer {
        self.pay();
        let mut gcd = Integer::from(0);
        for (_, a) in &self.terms {
            let mut a = magnitude(a);
            while a != 0.into() && gcd != 1.into() {
                spend(u64::from(gcd.to_i64().is_none()));
                (a, gcd) = (&gcd % &a, a);
            }
        }
        gcd
    }

    /// Pays for one pass over the expression. `Integer` adds the cost of long numbers.
    pub fn pay(&self) {
        let big = self.terms.iter().filter(|(_, a)| a.to_i64().is_none()).count();
        spend((1 + self.terms.len() / 4 + big) as u64);
    }

    fn map(&self, f: impl Fn(&Integer) -> Integer) -> Self {
        self.pay();
        let mut terms: Vec<_> = self.terms.iter().map(|(x, a)| (*x, f(a))).collect();
        terms.retain(|(_, a)| *a != 0.into());
        Self { terms, constant: f(&self.constant) }
    }
}

/// A value for every variable: `0`, unless it was assigned another.
#[derive(Clone, Debug, Default)]
pub struct Solution(FxHashMap<Variable, Integer>);

impl Solution {
    /// The value of `e`.
    pub fn value(&self, e: &Linear) -> Integer {
        e.pay();
        let mut sum = e.constant.clone();
        for (x, a) in &e.terms {
            if let Some(value) = self.0.get(x) {
                sum = &sum + &(a * value);
            }
        }
        sum
    }

    /// The same, but for the value of `x`.
    pub fn with(mut self, x: Variable, value: Integer) -> Self {
        self.0.insert(x, value);
        self
    }
}

/// `|a|`.
pub fn magnitude(a: &Integer) -> Integer {
    if *a < 0.into() { -a } else { a.clone() }
}

/// `⌊a / d⌋`, for `d > 0`.
pub fn floor(a: &Integer, d: &Integer) -> Integer {
    &(a / d) - &i64::from(a % d < 0.into()).into()
}
