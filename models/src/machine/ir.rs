//! Code over named variables, between combinators and instructions.

use effcat::Shared;
use effcat::budget::deep;
use effcat::calculus::Builtin;
use rustc_hash::FxHashSet;

use super::instruction::Native;
use super::value::Value;

pub(super) type Variable = u32;

/// A position among a program's functions.
pub(super) type Label = usize;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Atom {
    Variable(Variable),
    /// A variable that nothing uses afterwards.
    Last(Variable),
    Word(i32),
    /// A function that captures nothing.
    Function(Label),
}

pub(super) enum Expression {
    Atom(Atom),
    Constant(Value),
    Builtin(Builtin, [Atom; 2]),
    Record(usize, Vec<Atom>),
    /// The fields of a record, under this index.
    Relabel(usize, Atom),
    Field(Atom, usize),
    Closure(Label, Vec<Atom>),
    Native(Native, Atom),
    Call(Label, Vec<Atom>),
    Apply([Atom; 2]),
    Perform(usize, Atom),
    /// A handler and a computation, which returns the computation to go on with.
    Handle([Atom; 2]),
    Case(Atom, Vec<Block>),
}

/// `let x₁ = e₁ in … let xₙ = eₙ in last`
pub(super) struct Block {
    pub steps: Vec<(Variable, Expression)>,
    pub last: Expression,
}

pub(super) struct Function {
    pub captures: Vec<Variable>,
    pub parameters: Vec<Variable>,
    /// Whether the parameters are the fields of the argument, rather than the argument itself.
    pub spread: bool,
    pub body: Block,
}

impl Function {
    /// Finds what `body` captures, and the last use of each variable.
    pub fn new(parameters: Vec<Variable>, spread: bool, mut body: Block) -> Self {
        let mut liveness = Liveness::default();
        liveness.block(&mut body);
        for parameter in &parameters {
            liveness.live.remove(parameter);
        }
        Self { captures: liveness.live.into_iter().collect(), parameters, spread, body }
    }
}

/// Cases nest deeply, so arms are freed through [`Shared`].
impl Drop for Block {
    fn drop(&mut self) {
        for expression in self.steps.iter_mut().map(|step| &mut step.1).chain([&mut self.last]) {
            if let Expression::Case(_, arms) = expression {
                drop(Shared::new(std::mem::take(arms)));
            }
        }
    }
}

/// A walk backwards through a function.
#[derive(Default)]
struct Liveness {
    /// The variables that are used after this point.
    live: FxHashSet<Variable>,
    /// Those that became live, in order, so that one arm's can be hidden from the next.
    trail: Vec<Variable>,
}

impl Liveness {
    fn block(&mut self, block: &mut Block) {
        self.expression(&mut block.last);
        block.steps.reverse();
        block.steps.retain_mut(|(x, expression)| {
            use Expression::{Closure, Field, Record};
            let needed = self.live.remove(x) || !matches!(expression, Record(..) | Field(..) | Closure(..));
            if needed {
                self.expression(expression);
            }
            needed
        });
        block.steps.reverse();
    }

    fn expression(&mut self, expression: &mut Expression) {
        use Expression::*;
        let atoms = match expression {
            Constant(_) => return,
            Atom(a) | Relabel(_, a) | Field(a, _) | Native(_, a) | Perform(_, a) => std::slice::from_mut(a),
            Builtin(_, atoms) | Apply(atoms) | Handle(atoms) => atoms,
            Record(_, atoms) | Closure(_, atoms) | Call(_, atoms) => atoms,
            Case(scrutinee, arms) => {
                self.arms(arms);
                std::slice::from_mut(scrutinee)
            }
        };
        for atom in atoms.iter_mut().rev() {
            if let self::Atom::Variable(x) = *atom
                && self.mark(x)
            {
                *atom = self::Atom::Last(x);
            }
        }
    }

    fn arms(&mut self, arms: &mut [Block]) {
        let Some((last, others)) = arms.split_last_mut() else { return };
        let (start, mut used) = (self.trail.len(), Vec::new());
        for arm in others {
            deep(|| self.block(arm));
            used.extend(self.trail.drain(start..).filter(|x| self.live.remove(x)));
        }
        deep(|| self.block(last));
        for x in used {
            self.mark(x);
        }
    }

    /// Makes `x` live, and says whether it was dead.
    fn mark(&mut self, x: Variable) -> bool {
        let dead = self.live.insert(x);
        self.trail.extend(dead.then_some(x));
        dead
    }
}
