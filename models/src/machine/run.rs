//! Running a closed program.

use std::rc::Rc;

use effcat::calculus::{ComputationType, Datum};
use effcat::run::{Event, Run, RunError};

use super::convert::{from_datum, to_datum};
use super::instruction::Program;
use super::value::{Outcome, Value};
use super::{Code, Machine};

impl Run for Machine {
    fn start(&self, program: &Code, ty: &ComputationType) -> Result<Event, RunError> {
        let program = Program::new(program);
        event(&program, ty, program.image(Value::default()), Value::default()).ok_or(RunError::Unreadable)
    }
}

/// The first thing that `function(argument)` does.
fn event(program: &Program, ty: &ComputationType, function: Value, argument: Value) -> Option<Event> {
    match program.call(function, argument) {
        Outcome::Return(value) => to_datum(&ty.value, value).map(Event::Return),
        Outcome::Perform(position, argument, rest) => {
            let argument = to_datum(ty.signature.operations().get(position)?.argument(), argument)?;
            let (program, ty) = (program.clone(), ty.clone());
            let resume = move |answer: &Datum| {
                let next = from_datum(answer).and_then(|answer| event(&program, &ty, rest.clone(), answer));
                next.ok_or(RunError::Unreadable)
            };
            Some(Event::Perform(position, argument, Rc::new(resume)))
        }
    }
}
