//! Reading a closed program's result out of a model.

mod modulo;
mod tree;

use std::rc::Rc;

pub use tree::{Branch, Row, Tree};

use crate::budget::Budget;
pub use crate::calculus::samples::{Samples, samples};
use crate::calculus::{Checked, Computation, Datum};
pub use crate::category::event::{Event, Resume, Run, RunError};

/// Denotes the closed `program` in `model`, and reads out its value or its tree of operations.
///
/// The model has to satisfy only the theories of the program's own signature. The operations of any other
/// are all handled, and axioms do not change what a handler computes.
pub fn run<M: Run>(model: &M, program: &Checked<Computation>, budget: &Budget) -> Result<Tree, RunError> {
    if let Some(x) = program.context().first() {
        return Err(RunError::Open(x.name().to_owned()));
    }
    // Denoting always ends, so only the limit on memory and an interrupt apply to it.
    let denoting = budget.with_steps(|_| u64::MAX).stack(usize::MAX);
    let morphism = denoting.run(|| crate::denote::denote_to_run(model, program))??;
    budget.run_with_room(|| Tree::unfold(model.start(&morphism, &program.ty())?, program.signature()))?
}

/// Runs the closed `program` by the small-step relation instead, which needs no model.
pub fn run_by_reduction(program: &Checked<Computation>, budget: &Budget) -> Result<Tree, RunError> {
    budget.run(|| Tree::unfold(reduce(program)?, program.signature()))?
}

fn reduce(program: &Checked<Computation>) -> Result<Event, RunError> {
    if let Some(x) = program.context().first() {
        return Err(RunError::Open(x.name().to_owned()));
    }
    let last = program.reductions().last().map_or_else(|| program.clone(), |step| step.result().clone());
    let read = |v| Datum::from_value(v).ok_or(RunError::Unreadable);
    if let crate::calculus::ComputationKind::Return(v) = last.term().kind() {
        return read(v).map(Event::Return);
    }
    let (op, v, y, rest) = crate::calculus::capture(last.term()).ok_or(RunError::Unreadable)?;
    let (position, argument) = (last.signature().position(op.name()).ok_or(RunError::Unreadable)?, read(v)?);
    let resume = move |answer: &Datum| {
        let answer = answer.to_value().ok_or(RunError::Unreadable)?;
        reduce(&last.preserved(rest.substitute(&[(y.clone(), answer)])))
    };
    Ok(Event::Perform(position, argument, Rc::new(resume)))
}
