//! Reading a closed program's result out of a model.

mod modulo;
mod samples;
mod tree;

use std::rc::Rc;

use derive_more::{Display, Error, From};

pub use samples::{Samples, samples};
pub use tree::{Branch, Row, Tree};

use crate::budget::{Budget, Exhausted};
use crate::calculus::{Checked, Computation, ComputationType, Datum};
use crate::category::{Model, Unsupported};

/// A model whose global elements `1 → T_S A` can be read.
#[diagnostic::on_unimplemented(
    message = "results cannot be read out of `{Self}`",
    note = "implement `effcat::run::Run`; a `SetModel` must be passed as `&Set::new(model)`"
)]
pub trait Run: Model {
    /// The first thing that `program : 1 → T_⟦Σ⟧ ⟦A⟧` does, where `ty` is `A ! Σ`.
    ///
    /// It is called inside a [`Budget`], so work that may not end must call [`spend`](crate::budget::spend).
    fn start(&self, program: &Self::Morphism, ty: &ComputationType) -> Result<Event, RunError>;
}

/// The next thing that a running program does.
#[derive(Clone)]
#[non_exhaustive]
pub enum Event {
    /// It returns this value.
    Return(Datum),
    /// It performs the operation at this position of its signature, on this argument, and awaits an answer.
    Perform(usize, Datum, Resume),
}

/// The rest of a program, given an operation's answer. The answer has no function inside.
pub type Resume = Rc<dyn Fn(&Datum) -> Result<Event, RunError>>;

/// Why a program gave no result.
#[derive(Clone, Debug, Display, Error, From, PartialEq, Eq)]
#[non_exhaustive]
pub enum RunError {
    /// The model declined part of the program.
    #[from]
    Unsupported(Unsupported),
    /// A limit was reached.
    #[from]
    Exhausted(Exhausted),
    /// The program has this free variable.
    #[display("only a closed program can run, and this one has the variable `{_0}`")]
    Open(#[error(ignore)] String),
    /// The model's result is not a value of the program's type, as when it waits on an uninterpreted primitive.
    #[display("the model's result cannot be read as a value of the program's type")]
    Unreadable,
}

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
