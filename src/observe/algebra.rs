//! Observing a tree in a finite algebra that satisfies the axioms of its signature.
//!
//! Each leaf is sent into the carrier by a random function of what is seen of it, and the tables do the rest. A
//! leaf is a result, or an operation that no axiom mentions with the value of what follows it. Only the value of
//! the whole tree is compared, and equal computations have the same one.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::modulo::Steps;
use super::observer::{Observer, Walk};
use super::seen::{Token, canonical};
use crate::category::Shape;
use crate::compare::Choices;
use crate::compare::layout::comparison::VALUATION;
use crate::compare::layout::probe::NEXT;
use crate::set::{SetModel, Step};
use crate::theories::{Algebra, Leaf, Node};

/// The most nodes of a term that are shown.
const SHOWN: usize = 48;

impl<M: SetModel> Observer<M> {
    /// Looks at the value of a computation in `algebra`.
    pub fn evaluate(&mut self, algebra: &Algebra, walk: Walk<'_>, first: Step<M>, probe: &Choices) {
        let Some(left) = walk.left.checked_sub(1) else { return self.mark("…") };
        let Ok((term, leaves)) =
            algebra.symbols.term(&mut Steps(&self.model, walk.s), first, |_, x, ty| Ok(x.to_datum(ty)));
        let look = |leaf| self.apart(|this| this.leaf(algebra, Walk { left, ..walk }, leaf, probe));
        let seen: Vec<Rc<[Token]>> = leaves.into_iter().map(look).collect();
        let valuation = self.choices.child(VALUATION);
        let value =
            |seen: &Rc<[Token]>| valuation.child(FxBuildHasher.hash_one(canonical(seen))).below(algebra.size);
        let values: Vec<usize> = seen.iter().map(value).collect();
        self.seen.push(working(algebra, &term, &seen, &values));
        self.seen.push(Token::Text(Algebra::letter(algebra.value(&term, &values)).to_string()));
    }

    fn leaf(&mut self, algebra: &Algebra, walk: Walk<'_>, leaf: Leaf<Steps<'_, M>>, probe: &Choices) {
        match leaf {
            Leaf::Argument(value, ty) => self.value(&Shape::from(&ty), &value, probe),
            Leaf::Rest(step) => {
                let mut probe = probe.clone();
                if let Some(rest) = self.step(walk, step, &mut probe) {
                    let first = self.model.observe(rest);
                    self.mark("(");
                    self.evaluate(algebra, walk, first, &probe.child(NEXT));
                    self.mark(")");
                }
            }
        }
    }
}

/// The term, with the value of each leaf, as in `choose(return 1 as A, return 2 as B) = `.
fn working(algebra: &Algebra, term: &[Node], seen: &[Rc<[Token]>], values: &[usize]) -> Token {
    let mut shown = Vec::new();
    // How many operands each open symbol still lacks.
    let mut open: Vec<usize> = Vec::new();
    for node in term.iter().take(SHOWN) {
        match *node {
            Node::Variable(x) => {
                shown.push(Token::Aside(seen[x].clone()));
                shown.push(Token::Text(format!(" as {}", Algebra::letter(values[x]))));
            }
            Node::Symbol(f) => {
                let symbol = &algebra.symbols.all()[f];
                shown.push(Token::Text(symbol.to_string()));
                if symbol.arity() > 0 {
                    shown.push(Token::Mark("("));
                    open.push(symbol.arity());
                    continue;
                }
            }
        }
        while open.pop_if(|lacks| *lacks == 1).is_some() {
            shown.push(Token::Mark(")"));
        }
        if let Some(lacks) = open.last_mut() {
            *lacks -= 1;
            shown.push(Token::Mark(", "));
        }
    }
    shown.push(Token::Mark(if term.len() > SHOWN { "… = " } else { " = " }));
    Token::Aside(shown.into())
}
