//! Finite algebras, in which an operation is a table that combines the values of its branches.
//!
//! An operation `P -> R` is a family of `R`-ary functions on the carrier, one for each argument. Where `R` is
//! large the function looks at two branches only. Where `P` is large the argument is sent into the carrier,
//! by any map, and is one more operand.

use std::fmt;
use std::rc::Rc;

use super::Stepper;
use crate::budget::spend;
use crate::calculus::samples::samples;
use crate::calculus::{Datum, Operation, Type};

/// A type with more elements than this is large.
const SMALL: usize = 4;

/// A function symbol of first-order algebra.
pub(crate) struct Symbol {
    pub operation: Operation,
    /// The argument that it is for, or `None` if the argument is its first operand.
    argument: Option<Datum>,
    /// The answers whose branches are its operands.
    answers: Vec<Datum>,
}

/// A first-order term is a list of these, each symbol before its operands.
#[derive(Clone, Copy)]
pub(crate) enum Node {
    Symbol(usize),
    Variable(usize),
}

/// What a variable of a term stands for.
pub(crate) enum Leaf<T: Stepper> {
    Argument(T::Value, Type),
    /// A result, or an operation that has no symbol.
    Rest(T::State),
}

/// The symbols of some operations.
#[derive(Default)]
pub(crate) struct Symbols(Vec<Symbol>);

/// A table for each symbol, on the carrier `0..size`. The last operand varies fastest.
#[derive(Clone)]
pub(crate) struct Algebra {
    pub symbols: Rc<Symbols>,
    pub size: usize,
    pub tables: Vec<Vec<usize>>,
}

/// All the elements of `ty`, if it is small.
pub(crate) fn elements(ty: &Type) -> Option<Vec<Datum>> {
    let samples = samples(ty);
    (samples.complete && samples.elements.len() <= SMALL).then_some(samples.elements)
}

impl Symbol {
    pub fn arity(&self) -> usize {
        usize::from(self.argument.is_none()) + self.answers.len()
    }
}

impl Symbols {
    pub fn new(operations: &[Operation]) -> Self {
        let mut symbols = Vec::new();
        for op in operations {
            let first_two = || samples(op.result()).elements.into_iter().take(2).collect();
            let answers = elements(op.result()).unwrap_or_else(first_two);
            let arguments = match elements(op.argument()) {
                Some(all) => all.into_iter().map(Some).collect(),
                None => vec![None],
            };
            for argument in arguments {
                symbols.push(Symbol { operation: op.clone(), argument, answers: answers.clone() });
            }
        }
        Self(symbols)
    }

    pub fn all(&self) -> &[Symbol] {
        &self.0
    }

    /// The computation `first` as a term, and the leaf of each variable. `read` reads a value of a small type.
    #[expect(clippy::type_complexity)]
    pub fn term<T: Stepper>(
        &self,
        stepper: &mut T,
        first: T::State,
        read: impl Fn(&mut T, &T::Value, &Type) -> Result<Option<Datum>, T::Error>,
    ) -> Result<(Vec<Node>, Vec<Leaf<T>>), T::Error> {
        let (mut term, mut leaves, mut pending) = (Vec::new(), Vec::new(), vec![first]);
        while let Some(state) = pending.pop() {
            spend(1);
            let Some((position, argument)) = self.find(stepper, &state, &read)? else {
                term.push(Node::Variable(leaves.len()));
                leaves.push(Leaf::Rest(state));
                continue;
            };
            let symbol = &self.0[position];
            term.push(Node::Symbol(position));
            if symbol.argument.is_none() {
                term.push(Node::Variable(leaves.len()));
                leaves.push(Leaf::Argument(argument, symbol.operation.argument().clone()));
            }
            for answer in symbol.answers.iter().rev() {
                let answer = T::value(answer).expect("a sample has no function in it");
                pending.push(stepper.resume(&state, answer)?);
            }
        }
        Ok((term, leaves))
    }

    /// The position of the symbol at which `state` has stopped, and the operation's argument.
    fn find<T: Stepper>(
        &self,
        stepper: &mut T,
        state: &T::State,
        read: &impl Fn(&mut T, &T::Value, &Type) -> Result<Option<Datum>, T::Error>,
    ) -> Result<Option<(usize, T::Value)>, T::Error> {
        let Some((name, argument)) = stepper.operation(state) else { return Ok(None) };
        let Some(first) = self.0.iter().find(|symbol| symbol.operation.name() == name) else {
            return Ok(None);
        };
        let datum = match first.argument {
            Some(_) => read(stepper, &argument, first.operation.argument())?,
            None => None,
        };
        let wanted = |symbol: &Symbol| symbol.operation == first.operation && symbol.argument == datum;
        Ok(self.0.iter().position(wanted).map(|position| (position, argument)))
    }
}

impl Algebra {
    /// The value of `term`, given the value of each variable.
    pub fn value(&self, term: &[Node], variables: &[usize]) -> usize {
        spend(term.len() as u64);
        let mut stack = Vec::new();
        for node in term.iter().rev() {
            let value = match *node {
                Node::Variable(x) => variables[x],
                Node::Symbol(f) => {
                    let operands = stack.drain(stack.len() - self.symbols.0[f].arity()..).rev();
                    self.apply(f, operands)
                }
            };
            stack.push(value);
        }
        stack[0]
    }

    pub fn apply(&self, symbol: usize, operands: impl Iterator<Item = usize>) -> usize {
        self.tables[symbol][operands.fold(0, |entry, operand| entry * self.size + operand)]
    }

    /// An element's name. They are letters, to keep them apart from a program's values.
    pub fn letter(element: usize) -> char {
        char::from(b'A' + element as u8)
    }
}

impl fmt::Display for Symbol {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.operation.name())?;
        match &self.argument {
            Some(argument) if *argument != Datum::unit() => write!(f, "[{argument}]"),
            _ => Ok(()),
        }
    }
}

/// The tables, row by row.
impl fmt::Display for Algebra {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (position, (symbol, table)) in self.symbols.0.iter().zip(&self.tables).enumerate() {
            write!(f, "{}{symbol}", if position == 0 { "" } else { " and " })?;
            if elements(symbol.operation.result()).is_none() {
                let answers: Vec<String> = symbol.answers.iter().map(Datum::to_string).collect();
                write!(f, ", on the answers {},", answers.join(" and "))?;
            }
            let row = |row: &[usize]| row.iter().map(|x| Self::letter(*x)).collect::<String>();
            let rows = table.chunks(self.size).map(row).collect::<Vec<_>>().join(" ");
            match symbol.arity() {
                0 => write!(f, " is {rows}"),
                _ => write!(f, " has the table [{rows}]"),
            }?;
        }
        Ok(())
    }
}
