//! Theories under which all computations are equal.

use super::derive;
use super::guesses::{definable, is_definable};
use crate::budget::Budget;
use crate::calculus::{AnyTerm, Axiom, Checked, Computation, Datum, Signature, Theory, Value, Variable};
use crate::category::event::Event;
use crate::equality::convert::Axioms;
use crate::equality::normalize::head;

/// Whether the theories of `signature` are found to equate `return true` and `return false`, with no
/// variable in scope. Any two computations are then equal, as the two arms of an `if`.
pub fn collapses(signature: &Signature) -> bool {
    let [yes, no] =
        [true, false].map(|truth| AnyTerm::from(Computation::ret(Value::bool(truth))).check(&[], signature));
    signature.theories().iter().flat_map(Theory::axioms).any(equates_results)
        || matches!((yes, no), (Ok(yes), Ok(no)) if derive([&yes, &no], Axioms::Ignored, &Budget::default()).is_ok())
}

/// Whether some closed instance of `axiom` is `return V ∼ return W`, for values that a program can tell apart.
fn equates_results(axiom: &Axiom) -> bool {
    let context = axiom.left().context();
    (0..=context.len()).filter_map(|odd| instance(context, odd)).any(|values| {
        matches!([axiom.left(), axiom.right()].map(|side| result(side, &values)), [Some(v), Some(w)] if v != w)
    })
}

/// The first value of each variable's type, but the second for the variable at `odd`.
fn instance(context: &[Variable], odd: usize) -> Option<Vec<(Variable, Value)>> {
    let value =
        |position: usize, x: &Variable| definable(x.ty()).take(1 + usize::from(position == odd)).last();
    context.iter().enumerate().map(|(position, x)| Some((x.clone(), value(position, x)?))).collect()
}

fn result(side: &Checked<Computation>, values: &[(Variable, Value)]) -> Option<Datum> {
    let closed = side.term().substitute(values).check(&[], side.signature()).ok()?;
    let Ok(Event::Return(value)) = head(&closed) else { return None };
    is_definable(&value.to_value()?).then_some(value)
}
