//! Running a program: apply it to unknown `β`, `k` and `h`, and see which of them it calls.

use std::rc::Rc;

use effcat::calculus::{ComputationType, Datum};
use effcat::run::{Event, Run, RunError};

use super::{Cps, Morphism};
use crate::system_f::{Machine, NeutralKind, Term, Translation, TypeVariable, Value, Variable};

impl Run for Cps {
    fn start(&self, program: &Morphism, ty: &ComputationType) -> Result<Event, RunError> {
        let (mut translation, beta) = (Translation::default(), TypeVariable::fresh().ty());
        let k = Variable::new("k", &translation.value(&ty.value).to(&beta));
        let h = Variable::new("h", &translation.handler(&ty.signature, &beta));
        let program = program.of(Term::tuple([])).close([]);
        let answer = program.call(Value::Type(beta)).call(Value::unknown(&k)).call(Value::unknown(&h));
        Rc::new(Observer { ty: ty.clone(), k, h }).next(answer).ok_or(RunError::Unreadable)
    }
}

/// The outside of a program of type `ty`.
struct Observer {
    ty: ComputationType,
    k: Variable,
    h: Variable,
}

impl Observer {
    /// Evaluates `answer : β` to `k V` or to `π_op h ⟨V, rest⟩`.
    fn next(self: Rc<Self>, answer: Value) -> Option<Event> {
        let mut machine = Machine::default();
        let Value::Neutral(answer) = machine.force(answer).ok()? else { return None };
        let NeutralKind::Apply(head, argument) = &answer.kind else { return None };
        let is =
            |head: &NeutralKind, x: &Variable| matches!(head, NeutralKind::Variable(y) if y.key() == x.key());
        match &head.kind {
            head if is(head, &self.k) => machine.read(&self.ty.value, argument.clone()).map(Event::Return),
            NeutralKind::Project(op, tuple) if is(&tuple.kind, &self.h) => {
                let pair = machine.force(argument.clone()).ok()?;
                let argument =
                    machine.read(self.ty.signature.operations()[*op].argument(), pair.project(0))?;
                let rest = pair.project(1);
                let resume = move |result: &Datum| {
                    let event =
                        Value::from_datum(result).and_then(|result| self.clone().next(rest.call(result)));
                    event.ok_or(RunError::Unreadable)
                };
                Some(Event::Perform(*op, argument, Rc::new(resume)))
            }
            _ => None,
        }
    }
}
