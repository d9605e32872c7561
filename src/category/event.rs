//! Models whose programs can be run, one operation at a time.

use std::rc::Rc;

use derive_more::{Display, Error, From};

use super::{Model, Unsupported};
use crate::budget::Exhausted;
use crate::calculus::{ComputationType, Datum};

/// A model whose global elements `1 → T_S A` can be read.
#[diagnostic::on_unimplemented(
    message = "results cannot be read out of `{Self}`",
    note = "implement `effcat::run::Run`; a `SetModel` must be passed as `&Set::new(model)`"
)]
pub trait Run: Model {
    /// The first thing that `program : 1 → T_⟦Σ⟧ ⟦A⟧` does, where `ty` is `A ! Σ`.
    ///
    /// It is called inside a [`Budget`](crate::budget::Budget), so work that may not end must call [`spend`](crate::budget::spend).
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
