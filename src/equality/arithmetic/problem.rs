//! Quantifier-free linear integer arithmetic, decided by splitting cases over the Omega test.

use rustc_hash::FxHashMap;

use super::linear::{Linear, Solution, magnitude};
use super::omega;
use crate::budget::{deep, spend};
use crate::calculus::Integer;

/// A formula in negation normal form.
#[derive(Clone, Debug)]
pub enum Formula {
    /// `e ≥ 0`.
    Nonnegative(Linear),
    /// `e = 0`.
    Zero(Linear),
    /// A conjunction, which is true if empty.
    All(Vec<Formula>),
    /// A disjunction, which is false if empty.
    Any(Vec<Formula>),
}

impl Formula {
    /// `a < b`.
    pub fn less(a: &Linear, b: &Linear) -> Self {
        Self::Nonnegative(b.minus(a).shifted(&(-1).into()))
    }

    /// `a ≤ b`.
    pub fn at_most(a: &Linear, b: &Linear) -> Self {
        Self::Nonnegative(b.minus(a))
    }

    /// `a = b`.
    pub fn equal(a: &Linear, b: &Linear) -> Self {
        Self::Zero(a.minus(b))
    }

    /// `a ≠ b`.
    pub fn unequal(a: &Linear, b: &Linear) -> Self {
        Self::Any(vec![Self::less(b, a), Self::less(a, b)])
    }

    /// `¬self`.
    pub fn negated(&self) -> Self {
        spend(1);
        let zero = Linear::constant(0.into());
        deep(|| match self {
            Self::Nonnegative(e) => Self::less(e, &zero),
            Self::Zero(e) => Self::unequal(e, &zero),
            Self::All(parts) => Self::Any(parts.iter().map(Self::negated).collect()),
            Self::Any(cases) => Self::All(cases.iter().map(Self::negated).collect()),
        })
    }

    fn holds(&self, solution: &Solution) -> bool {
        spend(1);
        deep(|| match self {
            Self::Nonnegative(e) => solution.value(e) >= 0.into(),
            Self::Zero(e) => solution.value(e) == 0.into(),
            Self::All(parts) => parts.iter().all(|part| part.holds(solution)),
            Self::Any(cases) => cases.iter().any(|case| case.holds(solution)),
        })
    }
}

/// Integer variables, and formulas that they must satisfy.
///
/// An operation that is not linear makes a variable, and requires what defines it. All are total, so
/// they rule out no values of the other variables.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    variables: usize,
    required: Vec<Formula>,
    quotients: FxHashMap<(Linear, Integer), Linear>,
}

impl Problem {
    /// A fresh variable.
    pub fn variable(&mut self) -> Linear {
        spend(1);
        self.variables += 1;
        Linear::variable(self.variables - 1)
    }

    /// Rules out the values that do not satisfy `formula`.
    pub fn require(&mut self, formula: Formula) {
        spend(1);
        self.required.push(formula);
    }

    /// The greater of `a` and `b`.
    pub fn max(&mut self, a: &Linear, b: &Linear) -> Linear {
        if let Some(difference) = a.minus(b).as_constant() {
            return if difference < 0.into() { b.clone() } else { a.clone() };
        }
        let max = self.variable();
        self.require(Formula::at_most(a, &max));
        self.require(Formula::at_most(b, &max));
        self.require(Formula::Any(vec![Formula::equal(&max, a), Formula::equal(&max, b)]));
        max
    }

    /// The lesser of `a` and `b`.
    pub fn min(&mut self, a: &Linear, b: &Linear) -> Linear {
        self.max(&a.negated(), &b.negated()).negated()
    }

    /// `|a|`.
    pub fn abs(&mut self, a: &Linear) -> Linear {
        self.max(a, &a.negated())
    }

    /// `a / d`, which truncates, and is `0` if `d` is.
    pub fn quotient(&mut self, a: &Linear, d: &Integer) -> Linear {
        if *d == 0.into() {
            return Linear::constant(0.into());
        }
        if let Some(a) = a.as_constant() {
            return Linear::constant(&a / d);
        }
        a.pay();
        let operands = (a.clone(), d.clone());
        if let Some(q) = self.quotients.get(&operands) {
            return q.clone();
        }
        // The remainder is smaller than `d`, and is zero or has the sign of `a`.
        let q = self.variable();
        let (r, limit) = (a.minus(&q.scaled(d)), Linear::constant(magnitude(d)));
        self.require(Formula::less(&r, &limit));
        self.require(Formula::less(&limit.negated(), &r));
        self.require(Formula::Any(vec![
            Formula::All(vec![Formula::Nonnegative(a.clone()), Formula::Nonnegative(r.clone())]),
            Formula::All(vec![Formula::Nonnegative(a.clone()).negated(), Formula::Nonnegative(r.negated())]),
        ]));
        self.quotients.insert(operands, q.clone());
        q
    }

    /// `a % d`, which is `a - d · (a / d)`.
    pub fn remainder(&mut self, a: &Linear, d: &Integer) -> Linear {
        a.minus(&self.quotient(a, d).scaled(d))
    }

    /// Values that satisfy all that is required, near zero by preference. `None` means that there are none.
    pub fn solve(&self) -> Option<Solution> {
        let mut branch = Branch::default();
        self.required.iter().for_each(|formula| branch.assume(formula));
        branch.solve()
    }
}

/// A conjunction of constraints, and of disjunctions that are not yet split.
#[derive(Clone, Default)]
struct Branch<'a> {
    equations: Vec<&'a Linear>,
    inequalities: Vec<&'a Linear>,
    disjunctions: Vec<&'a [Formula]>,
}

impl<'a> Branch<'a> {
    fn assume(&mut self, formula: &'a Formula) {
        spend(1);
        match formula {
            Formula::Nonnegative(e) => self.inequalities.push(e),
            Formula::Zero(e) => self.equations.push(e),
            Formula::All(parts) => deep(|| parts.iter().for_each(|part| self.assume(part))),
            Formula::Any(cases) => self.disjunctions.push(cases),
        }
    }

    /// Solves the constraints, and splits the latest disjunction that their solution does not satisfy.
    fn solve(mut self) -> Option<Solution> {
        spend(1 + self.disjunctions.len() as u64);
        let solution = omega::solve(copied(&self.equations), copied(&self.inequalities))?;
        let fails = |cases: &&[Formula]| !cases.iter().any(|case| case.holds(&solution));
        let Some(i) = self.disjunctions.iter().rposition(fails) else { return Some(solution) };
        self.disjunctions.remove(i).iter().find_map(|case| {
            let mut branch = self.clone();
            branch.assume(case);
            deep(|| branch.solve())
        })
    }
}

fn copied(constraints: &[&Linear]) -> Vec<Linear> {
    constraints.iter().copied().inspect(|e| e.pay()).cloned().collect()
}
