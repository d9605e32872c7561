//! Filling in the tables of a finite algebra so that some identities hold, by propagation and backtracking.

use std::rc::Rc;

use quickcheck::{Arbitrary, Gen};

use super::identities::Identity;
use crate::budget::{deep, spend};
use crate::theories::{Algebra, Node, Symbols};

/// An identity, and values for its variables.
pub type Instance<'a> = (&'a Identity, Vec<usize>);

/// A symbol, and a position in its table.
type Entry = (usize, usize);

/// Tables in which some entries are not yet filled.
#[derive(Clone)]
pub struct Tables<'a> {
    symbols: &'a Rc<Symbols>,
    size: usize,
    entries: Vec<Vec<Option<usize>>>,
}

/// How far a term can be evaluated.
enum Progress {
    Value(usize),
    /// Its value is that of this entry.
    Last(Entry),
    /// An operand needs this entry.
    Inside(Entry),
}

impl<'a> Tables<'a> {
    pub fn empty(symbols: &'a Rc<Symbols>, size: usize) -> Self {
        let entries = symbols.all().iter().map(|f| vec![None; size.pow(f.arity() as u32)]).collect();
        Self { symbols, size, entries }
    }

    pub fn entries(&self) -> usize {
        self.entries.iter().map(Vec::len).sum()
    }

    /// Some completion that satisfies the `open` instances, or `None` if there is none.
    pub fn complete(mut self, mut open: Vec<&Instance<'_>>, random: &mut Gen) -> Option<Algebra> {
        spend(1 + self.entries() as u64 / 8);
        let Some((symbol, position)) = self.propagate(&mut open).ok()? else {
            return Some(self.fill(random));
        };
        let first = usize::arbitrary(random) % self.size;
        (0..self.size).find_map(|offset| {
            let mut tables = self.clone();
            tables.entries[symbol][position] = Some((first + offset) % self.size);
            deep(|| tables.complete(open.clone(), random))
        })
    }

    /// Fills the entries that are forced, and drops the instances that hold. Gives an entry that one of the
    /// others needs, or fails if an instance is false.
    fn propagate(&mut self, open: &mut Vec<&Instance<'_>>) -> Result<Option<Entry>, ()> {
        loop {
            let (mut needed, mut forced, mut undecided) = (None, false, Vec::new());
            for instance @ (identity, values) in open.drain(..) {
                match identity.sides.each_ref().map(|side| self.evaluate(&mut side.iter(), values)) {
                    [Progress::Value(a), Progress::Value(b)] if a == b => {}
                    [Progress::Value(_), Progress::Value(_)] => return Err(()),
                    [Progress::Value(value), Progress::Last((symbol, position))]
                    | [Progress::Last((symbol, position)), Progress::Value(value)] => {
                        self.entries[symbol][position] = Some(value);
                        forced = true;
                    }
                    [Progress::Last(entry) | Progress::Inside(entry), _] | [_, Progress::Inside(entry)] => {
                        needed.get_or_insert(entry);
                        undecided.push(instance);
                    }
                }
            }
            *open = undecided;
            if !forced {
                return Ok(needed);
            }
        }
    }

    /// Evaluates the term at the front of `nodes`.
    fn evaluate(&self, nodes: &mut std::slice::Iter<'_, Node>, values: &[usize]) -> Progress {
        let symbol = match *nodes.next().expect("a symbol has its operands") {
            Node::Variable(x) => return Progress::Value(values[x]),
            Node::Symbol(symbol) => symbol,
        };
        spend(1);
        let mut position = 0;
        for _ in 0..self.symbols.all()[symbol].arity() {
            match deep(|| self.evaluate(nodes, values)) {
                Progress::Value(operand) => position = position * self.size + operand,
                Progress::Last(entry) | Progress::Inside(entry) => return Progress::Inside(entry),
            }
        }
        self.entries[symbol][position].map_or(Progress::Last((symbol, position)), Progress::Value)
    }

    /// The algebra, with any values for the entries that no instance needs.
    fn fill(self, random: &mut Gen) -> Algebra {
        let mut value = |entry: &Option<usize>| entry.unwrap_or_else(|| usize::arbitrary(random) % self.size);
        let tables = self.entries.iter().map(|table| table.iter().map(&mut value).collect()).collect();
        Algebra { symbols: self.symbols.clone(), size: self.size, tables }
    }
}
