//! When two primitives that are stuck on unknowns are the same value.
//!
//! Each unknown gets a number, its identity. Beyond congruence, the facts used are that integers form
//! a commutative ring, that `m < n` and the like depend on `m - n` alone, that `min` and `max` commute
//! and are idempotent, and that strings form a monoid.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::domain::Sem;
use crate::budget::spend;
use crate::calculus::{Builtin, Constant, Integer, Primitive, Type, Value};
use crate::equality::arithmetic::Polynomial;

/// Longer polynomials and concatenations, and higher degrees, are not taken apart. So each primitive costs
/// a bounded time.
const LONGEST: usize = 32;
const HIGHEST: usize = 8;

#[derive(Default)]
pub struct Identities {
    known: FxHashMap<Rc<Key>, usize>,
    /// For each identity, what it was made for. Variables have nothing.
    keys: Vec<Option<Rc<Key>>>,
    /// Functions are told apart by address, which must then not be used again.
    kept: Vec<Sem>,
    /// The other pure computations, as normal forms.
    terms: Vec<(Value, usize)>,
}

pub enum Simplified {
    Value(Sem),
    Identity(usize),
}

#[derive(PartialEq, Eq, Hash)]
pub enum Key {
    Call(Primitive, Vec<Token>),
    Projection(usize, usize),
    /// A pure call of a function on data.
    Application(Vec<Token>),
    Polynomial(Polynomial),
    Negative(Polynomial),
    Zero(Polynomial),
    Nonzero(Polynomial),
    Concatenation(Vec<Token>),
    /// Whether two strings are equal, or whether they are not.
    Equation([Vec<Token>; 2], bool),
}

/// A value, written out in prefix order. Its type gives the arities.
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Token {
    Constant(Constant),
    Inject(usize),
    Unknown(usize),
    Function(usize),
}

impl Identities {
    pub fn fresh(&mut self) -> usize {
        self.keys.push(None);
        self.keys.len() - 1
    }

    pub fn projection(&mut self, of: usize, index: usize) -> usize {
        self.identity(Key::Projection(of, index))
    }

    pub fn application(&mut self, f: &Sem, argument: &Sem) -> usize {
        let key = Key::Application(self.tokens(vec![f, argument]));
        self.identity(key)
    }

    pub fn term(&mut self, term: &Value) -> usize {
        spend(self.terms.len() as u64 / 16);
        let known = self.terms.iter().find(|(known, _)| known == term).map(|(_, identity)| *identity);
        known.unwrap_or_else(|| {
            let identity = self.fresh();
            self.terms.push((term.clone(), identity));
            identity
        })
    }

    /// What `identity` was made for, unless it is a variable's.
    pub fn key(&self, identity: usize) -> Option<&Key> {
        self.keys[identity].as_deref()
    }

    /// The comparison that is true exactly when this one is false.
    pub fn negation(&mut self, identity: usize) -> Option<usize> {
        let negation = match self.keys[identity].as_deref()? {
            Key::Negative(p) => Key::Negative(Polynomial::constant(-1).minus(p)),
            Key::Zero(p) => Key::Nonzero(p.clone()),
            Key::Nonzero(p) => Key::Zero(p.clone()),
            Key::Equation(sides, equal) => Key::Equation(sides.clone(), !equal),
            _ => return None,
        };
        Some(self.identity(negation))
    }

    /// What is known of `f(arguments)`, which cannot be computed.
    pub fn simplify(&mut self, f: &Primitive, arguments: &[Sem]) -> Simplified {
        use Builtin::{Concatenate, StringEqual, StringUnequal};
        let known = match (f, arguments) {
            (Primitive::Builtin(Concatenate), [s, t]) => self.concatenation(s, t),
            (Primitive::Builtin(f @ (StringEqual | StringUnequal)), [s, t]) => {
                self.equation(s, t, *f == StringEqual)
            }
            (Primitive::Builtin(builtin), _) if f.parameters()[0] == Type::int() => {
                self.arithmetic(*builtin, arguments)
            }
            _ => None,
        };
        known.unwrap_or_else(|| self.call(f, arguments.iter().collect()))
    }

    fn arithmetic(&mut self, f: Builtin, arguments: &[Sem]) -> Option<Simplified> {
        use Builtin::*;
        let (first, last) = (arguments.first()?, arguments.last()?);
        let (m, n) = (self.polynomial(first)?, self.polynomial(last)?);
        let sign = |p: Polynomial, key: fn(Polynomial) -> Key, holds: fn(&Integer) -> bool| (p, key, holds);
        let negative = |p: Polynomial| sign(p, Key::Negative, |n| *n < 0.into());
        let (difference, key, holds) = match f {
            Add => return self.integer(m.plus(&n), arguments),
            Subtract => return self.integer(m.minus(&n), arguments),
            Multiply => return self.integer(m.times(&n), arguments),
            Negate => return self.integer(Polynomial::constant(0).minus(&m), arguments),
            Min | Max if m == n => return Some(Simplified::Value(first.clone())),
            Min | Max if m.0 > n.0 => return Some(self.call(&f.into(), vec![last, first])),
            Less => negative(m.minus(&n)),
            Greater => negative(n.minus(&m)),
            LessOrEqual => negative(m.minus(&n).minus(&Polynomial::constant(1))),
            GreaterOrEqual => negative(n.minus(&m).minus(&Polynomial::constant(1))),
            IntEqual => sign(m.distance(&n), Key::Zero, |n| *n == 0.into()),
            IntUnequal => sign(m.distance(&n), Key::Nonzero, |n| *n != 0.into()),
            _ => return None,
        };
        match difference.as_constant() {
            Some(constant) => truth(holds(&constant)),
            None => Some(Simplified::Identity(self.identity(key(difference)))),
        }
    }

    fn polynomial(&self, value: &Sem) -> Option<Polynomial> {
        match value {
            Sem::Constant(Constant::Int(n)) => Some(Polynomial::new([(Vec::new(), n.clone())])),
            Sem::Unknown(x) => match self.keys[x.identity].as_deref() {
                Some(Key::Polynomial(p)) => Some(p.clone()),
                _ => Some(Polynomial::unknown(x.identity)),
            },
            _ => None,
        }
    }

    fn integer(&mut self, p: Polynomial, arguments: &[Sem]) -> Option<Simplified> {
        if let Some(n) = p.as_constant() {
            return Some(Simplified::Value(Sem::Constant(n.into())));
        }
        if let Some(argument) =
            arguments.iter().find(|argument| self.polynomial(argument).as_ref() == Some(&p))
        {
            return Some(Simplified::Value(argument.clone()));
        }
        let lone =
            p.0.iter()
                .flat_map(|(monomial, _)| monomial)
                .next()
                .copied()
                .filter(|x| p == Polynomial::unknown(*x));
        let short = p.0.len() <= LONGEST && p.0.iter().all(|(monomial, _)| monomial.len() <= HIGHEST);
        short.then(|| Simplified::Identity(lone.unwrap_or_else(|| self.identity(Key::Polynomial(p)))))
    }

    fn concatenation(&mut self, s: &Sem, t: &Sem) -> Option<Simplified> {
        let mut pieces: Vec<Token> = Vec::new();
        for (side, other) in [(s, t), (t, s)] {
            let more = match side {
                Sem::Constant(Constant::String(text)) if text.is_empty() => {
                    return Some(Simplified::Value(other.clone()));
                }
                Sem::Unknown(x) if let Some(Key::Concatenation(more)) = self.keys[x.identity].as_deref() => {
                    more.clone()
                }
                _ => self.tokens(vec![side]),
            };
            for piece in more {
                match (pieces.last_mut(), piece) {
                    (Some(Token::Constant(Constant::String(a))), Token::Constant(Constant::String(b))) => {
                        crate::budget::allocate(a.len() + b.len());
                        *a = [&**a, &*b].concat().into();
                    }
                    (_, piece) => pieces.push(piece),
                }
            }
        }
        (pieces.len() <= LONGEST).then(|| Simplified::Identity(self.identity(Key::Concatenation(pieces))))
    }

    fn equation(&mut self, s: &Sem, t: &Sem, equal: bool) -> Option<Simplified> {
        let mut sides = [s, t].map(|side| self.tokens(vec![side]));
        sides.sort_by_key(|side| FxBuildHasher.hash_one(side));
        if sides[0] == sides[1] {
            truth(equal)
        } else {
            Some(Simplified::Identity(self.identity(Key::Equation(sides, equal))))
        }
    }

    fn call(&mut self, f: &Primitive, arguments: Vec<&Sem>) -> Simplified {
        let key = Key::Call(f.clone(), self.tokens(arguments));
        Simplified::Identity(self.identity(key))
    }

    pub fn tokens(&mut self, mut pending: Vec<&Sem>) -> Vec<Token> {
        let mut tokens = Vec::new();
        while let Some(value) = pending.pop() {
            spend(1);
            match value {
                Sem::Constant(constant) => tokens.push(Token::Constant(constant.clone())),
                Sem::Tuple(items) => pending.extend(items.iter()),
                Sem::Inject(index, payload) => {
                    tokens.push(Token::Inject(*index));
                    pending.push(payload);
                }
                Sem::Unknown(x) => tokens.push(Token::Unknown(x.identity)),
                Sem::Closure(closure) => {
                    self.kept.push(value.clone());
                    tokens.push(Token::Function(crate::Shared::address(closure)));
                }
                Sem::Recursive(definition) => {
                    self.kept.push(value.clone());
                    tokens.push(Token::Function(definition.key()));
                }
                Sem::Resume(..) => tokens.push(Token::Unknown(self.fresh())),
            }
        }
        tokens
    }

    fn identity(&mut self, key: Key) -> usize {
        *self.known.entry(Rc::new(key)).or_insert_with_key(|key| {
            self.keys.push(Some(key.clone()));
            self.keys.len() - 1
        })
    }
}

fn truth(holds: bool) -> Option<Simplified> {
    Some(Simplified::Value(Sem::bool(holds)))
}
