//! Normalising a closed computation one operation at a time.

use std::rc::Rc;

use super::domain::{Control, Head, Sem, State};
use super::environment::Environment;
use super::unknowns::Evaluator;
use crate::calculus::{Checked, Computation, ComputationType, Datum};
use crate::category::event::{Event, RunError};

/// The head of the closed `program`'s normal form. The rest is worked out only when it is asked for,
/// so it may be infinite. Call this inside a [`Budget`](crate::budget::Budget).
pub fn head(program: &Checked<Computation>) -> Result<Event, RunError> {
    if let Some(x) = program.context().first() {
        return Err(RunError::Open(x.name().to_owned()));
    }
    event(Control::Evaluate(program.term().clone(), Environment::default()).start(), program.ty())
}

fn event(state: State, ty: ComputationType) -> Result<Event, RunError> {
    match Evaluator::default().run(state) {
        Head::Return(value) => value.to_datum(&ty.value).map(Event::Return),
        Head::Perform(op, argument, stack) => {
            let performed = ty.signature.position(op.name()).zip(argument.to_datum(op.argument()));
            let resume = move |answer: &Datum| {
                event(stack.resume(Sem::from_datum(answer).ok_or(RunError::Unreadable)?), ty.clone())
            };
            performed.map(|(position, argument)| Event::Perform(position, argument, Rc::new(resume)))
        }
        Head::Call(..) | Head::Split(..) => None,
    }
    .ok_or(RunError::Unreadable)
}
