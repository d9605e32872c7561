//! From assumptions about unknowns to a problem of linear arithmetic.
//!
//! Whatever is not linear becomes a variable, so the problem has at least the true solutions. Of two such
//! variables for one function it is known that equal arguments make them equal, which is Ackermann's reduction.

use std::collections::BTreeMap;

use super::domain::{Sem, Unknown};
use super::entail::Example;
use super::identities::{Identities, Key, Token};
use crate::budget::{deep, spend};
use crate::calculus::{Builtin, Constant, Primitive, Type};
use crate::equality::arithmetic::{Formula, Linear, Polynomial, Problem};

pub struct Linearisation<'a> {
    identities: &'a Identities,
    problem: Problem,
    /// What stands for each product of unknowns.
    monomials: BTreeMap<Vec<usize>, Linear>,
    /// The products and the unknown integers that have no linear definition.
    opaque: Vec<Vec<usize>>,
    /// The unknown sums, each with the summand that it is in.
    summands: Vec<(usize, usize)>,
}

impl<'a> Linearisation<'a> {
    pub fn new(identities: &'a Identities) -> Self {
        let (problem, monomials, opaque, summands) = Default::default();
        Self { identities, problem, monomials, opaque, summands }
    }

    /// Requires that `x` is `value`, if that says something of integers.
    pub fn assume(&mut self, x: &Unknown, value: &Sem) {
        let zero = &Linear::constant(0.into());
        let formula = match self.identities.key(x.identity) {
            Some(Key::Negative(p)) => Formula::less(&self.polynomial(p), zero),
            Some(Key::Zero(p)) => Formula::equal(&self.polynomial(p), zero),
            Some(Key::Nonzero(p)) => Formula::unequal(&self.polynomial(p), zero),
            Some(_) if let Sem::Inject(index, _) = value => return self.summands.push((x.identity, *index)),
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

    pub fn solve(mut self) -> Option<Example> {
        let mut solution = self.problem.solve()?;
        let congruences = self.congruences();
        if !congruences.is_empty() {
            congruences.into_iter().for_each(|formula| self.problem.require(formula));
            solution = self.problem.solve()?;
        }
        let unknowns = self.monomials.iter().filter(|(monomial, _)| monomial.len() == 1);
        Some(unknowns.map(|(x, linear)| (x[0], solution.value(linear))).collect())
    }

    /// For each two results of one function: the arguments differ, or the results do not.
    fn congruences(&mut self) -> Vec<Formula> {
        let (mut all, summands) = (Vec::new(), std::mem::take(&mut self.summands));
        for (position, (x, i)) in summands.iter().enumerate() {
            spend(position as u64 / 8);
            for (y, _) in summands[..position].iter().filter(|(_, j)| i != j) {
                all.extend(self.arguments_differ(*x, *y).map(Formula::Any));
            }
        }
        // Looking at the arguments may add to the list.
        let mut position = 0;
        while let Some(a) = self.opaque.get(position).cloned() {
            for earlier in 0..position {
                let b = self.opaque[earlier].clone();
                let Some(mut cases) = self.operands_differ(&a, &b) else { continue };
                cases.push(Formula::equal(&self.monomial(&a), &self.monomial(&b)));
                all.push(Formula::Any(cases));
            }
            position += 1;
        }
        all
    }

    /// Formulas of which one holds if the products `a` and `b` differ, if there are such.
    fn operands_differ(&mut self, a: &[usize], b: &[usize]) -> Option<Vec<Formula>> {
        spend(1);
        if let ([x], [y]) = (a, b) {
            return self.arguments_differ(*x, *y);
        }
        (a.len() == b.len()).then_some(())?;
        let (mut own, mut others) = (Vec::new(), b.to_vec());
        for x in a {
            match others.iter().position(|y| x == y) {
                Some(shared) => _ = others.remove(shared),
                None => own.push(*x),
            }
        }
        let unequal = |(x, y)| Formula::unequal(&self.monomial(&[x]), &self.monomial(&[y]));
        Some(own.into_iter().zip(others).map(unequal).collect())
    }

    /// The same for two calls of one function. Up to the first constructor at which their arguments part, tokens
    /// at one position have one type.
    fn arguments_differ(&mut self, x: usize, y: usize) -> Option<Vec<Formula>> {
        spend(1);
        let (a, b) = match (self.identities.key(x)?, self.identities.key(y)?) {
            (Key::Projection(x, i), Key::Projection(y, j)) if i == j => {
                return deep(|| self.arguments_differ(*x, *y));
            }
            (Key::Call(f, a), Key::Call(g, b)) if f == g => (a, b),
            // The function is the last token.
            (Key::Application(a), Key::Application(b)) if a.last() == b.last() => (a, b),
            _ => return None,
        };
        spend(a.len() as u64 / 4);
        let mut cases = Vec::new();
        for (a, b) in a.iter().zip(b).filter(|(a, b)| a != b) {
            if self.is_integer(a) || self.is_integer(b) {
                let (a, b) = (self.operand(a)?, self.operand(b)?);
                a.minus(&b).as_constant().is_none_or(|gap| gap == 0.into()).then_some(())?;
                cases.push(Formula::unequal(&a, &b));
            } else if let (Token::Unknown(x), Token::Unknown(y)) = (a, b) {
                cases.extend(deep(|| self.arguments_differ(*x, *y))?);
            } else {
                return None;
            }
        }
        Some(cases)
    }

    /// Whether `token` is known to be an integer. Identities have no types.
    fn is_integer(&self, token: &Token) -> bool {
        let Token::Unknown(x) = token else { return matches!(token, Token::Constant(Constant::Int(_))) };
        match self.identities.key(*x) {
            Some(Key::Polynomial(_)) => true,
            Some(Key::Call(f, _)) => f.result() == Type::int(),
            _ => self.monomials.contains_key(&[*x][..]),
        }
    }

    fn operand(&mut self, token: &Token) -> Option<Linear> {
        match token {
            Token::Constant(Constant::Int(n)) => Some(Linear::constant(n.clone())),
            Token::Unknown(x) => Some(self.monomial(&[*x])),
            _ => None,
        }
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
        if unknowns.len() > 1 || defined.is_none() && self.identities.key(unknowns[0]).is_some() {
            self.opaque.push(unknowns.to_vec());
        }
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
        (Primitive::from(f).parameters()[0] == Type::int()).then_some(())?;
        let (a, b) = (self.operand(operands.last()?)?, self.operand(operands.first()?)?);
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
