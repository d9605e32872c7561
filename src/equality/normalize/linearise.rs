//! From assumptions about unknowns to a problem of linear arithmetic.
//!
//! Whatever is not linear becomes a variable, so the problem has at least the true solutions.

use std::collections::BTreeMap;

use super::domain::{Sem, Unknown};
use super::entail::Example;
use super::identities::{Identities, Key, Token};
use crate::budget::deep;
use crate::calculus::{Builtin, Constant, Primitive, Type};
use crate::equality::arithmetic::{Formula, Linear, Polynomial, Problem};

pub struct Linearisation<'a> {
    identities: &'a Identities,
    problem: Problem,
    /// What stands for each product of unknowns.
    monomials: BTreeMap<Vec<usize>, Linear>,
}

impl<'a> Linearisation<'a> {
    pub fn new(identities: &'a Identities) -> Self {
        Self { identities, problem: Problem::default(), monomials: BTreeMap::new() }
    }

    /// Requires that `x` is `value`, if that says something of integers.
    pub fn assume(&mut self, x: &Unknown, value: &Sem) {
        let zero = &Linear::constant(0.into());
        let formula = match self.identities.key(x.identity) {
            Some(Key::Negative(p)) => Formula::less(&self.polynomial(p), zero),
            Some(Key::Zero(p)) => Formula::equal(&self.polynomial(p), zero),
            Some(Key::Nonzero(p)) => Formula::unequal(&self.polynomial(p), zero),
            _ => {
                let Some(value) = self.integer(value) else { return };
                let x = self.monomial(&[x.identity]);
                return self.problem.require(Formula::equal(&x, &value));
            }
        };
        if let Sem::Inject(index, _) = value {
            self.problem.require(if *index == 0 { formula } else { formula.negated() });
        }
    }

    /// Requires that `a` is not `b`, if they are integers.
    pub fn tell_apart(&mut self, a: &Sem, b: &Sem) {
        if let (Some(a), Some(b)) = (self.integer(a), self.integer(b)) {
            self.problem.require(Formula::unequal(&a, &b));
        }
    }

    pub fn solve(self) -> Option<Example> {
        let solution = self.problem.solve()?;
        let unknowns = self.monomials.iter().filter(|(monomial, _)| monomial.len() == 1);
        Some(unknowns.map(|(x, linear)| (x[0], solution.value(linear))).collect())
    }

    fn integer(&mut self, value: &Sem) -> Option<Linear> {
        match value {
            Sem::Constant(Constant::Int(n)) => Some(Linear::constant(n.clone())),
            Sem::Unknown(x) if x.ty == Type::int() => Some(self.monomial(&[x.identity])),
            _ => None,
        }
    }

    fn polynomial(&mut self, p: &Polynomial) -> Linear {
        let mut sum = Linear::constant(0.into());
        for (monomial, coefficient) in &p.0 {
            sum = sum.plus_multiple(coefficient, &self.monomial(monomial));
        }
        sum
    }

    fn monomial(&mut self, unknowns: &[usize]) -> Linear {
        if let Some(known) = self.monomials.get(unknowns) {
            return known.clone();
        }
        let defined = deep(|| match unknowns {
            [] => Some(Linear::constant(1.into())),
            [x] => match self.identities.key(*x)? {
                Key::Polynomial(p) => Some(self.polynomial(p)),
                Key::Call(Primitive::Builtin(f), operands) => self.call(*f, operands),
                _ => None,
            },
            _ => Some(self.product(unknowns)),
        });
        let linear = defined.unwrap_or_else(|| self.problem.variable());
        self.monomials.insert(unknowns.to_vec(), linear.clone());
        linear
    }

    /// A variable for a product, of which it is known what a factor of 0 or 1 makes it.
    fn product(&mut self, factors: &[usize]) -> Linear {
        let product = self.problem.variable();
        for (position, x) in factors.iter().enumerate().filter(|_| factors.len() <= 3) {
            let (x, zero) = (self.monomial(&[*x]), Linear::constant(0.into()));
            let rest = self.monomial(&[&factors[..position], &factors[position + 1..]].concat());
            for (factor, result) in [(0, &zero), (1, &rest)] {
                let other = Formula::unequal(&x, &Linear::constant(factor.into()));
                self.problem.require(Formula::Any(vec![other, Formula::equal(&product, result)]));
            }
        }
        product
    }

    /// `f` at these operands, of which the last comes first.
    fn call(&mut self, f: Builtin, operands: &[Token]) -> Option<Linear> {
        let mut operand = |token: &Token| match token {
            Token::Constant(Constant::Int(n)) => Some(Linear::constant(n.clone())),
            Token::Unknown(x) => Some(self.monomial(&[*x])),
            _ => None,
        };
        let (a, b) = (operand(operands.last()?)?, operand(operands.first()?)?);
        match f {
            Builtin::Add => Some(a.plus(&b)),
            Builtin::Subtract => Some(a.minus(&b)),
            Builtin::Abs => Some(self.problem.abs(&a)),
            Builtin::Min => Some(self.problem.min(&a, &b)),
            Builtin::Max => Some(self.problem.max(&a, &b)),
            Builtin::Divide => Some(self.problem.quotient(&a, &b.as_constant()?)),
            Builtin::Remainder => Some(self.problem.remainder(&a, &b.as_constant()?)),
            _ => None,
        }
    }
}
