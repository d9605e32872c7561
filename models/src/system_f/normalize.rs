//! Normalisation by evaluation: values are read back as terms.

use effcat::budget::{Budget, Exhausted, deep, spend};
use effcat::calculus::{BaseType, Primitive};

use super::code::Code;
use super::machine;
use super::term::TermKind;
use super::types::TypeKind;
use super::value::Neutral;
use super::{Judgement, Machine, NeutralKind, Term, Type, TypeVariable, Value, Variable};

impl Judgement {
    /// The β-normal form, with definitions unfolded and primitives computed. A `case` on an unknown moves out
    /// of whatever waits for it. Nothing is η-expanded, so use [`Judgement::compare`] to decide equality.
    ///
    /// A fixed point on an unknown argument may have no normal form, and then the budget runs out.
    pub fn normalize(&self, budget: &Budget) -> Result<Self, Exhausted> {
        budget.run(|| self.quote(&self.value(&self.context)))
    }

    /// The term, with these `unknowns` for the variables of its context.
    pub(super) fn value(&self, unknowns: &[Variable]) -> Value {
        self.term.close(self.context.iter().zip(unknowns.iter().map(Value::unknown)))
    }

    /// The normal form of a value that has this judgement's context and type.
    pub(super) fn quote(&self, value: &Value) -> Self {
        Self { term: Machine::default().quote(&self.ty, value), ..self.clone() }
    }
}

impl Machine {
    fn quote(&mut self, ty: &Type, value: &Value) -> Term {
        spend(1);
        deep(|| {
            self.quote_at(ty, value).unwrap_or_else(|stuck| {
                let unknown = self.culprit(stuck);
                let scrutinee = self.quote_neutral(&unknown);
                scrutinee.case(self.cases(&unknown, |this, y| (y, this.quote(ty, value))), ty)
            })
        })
    }

    fn quote_at(&mut self, ty: &Type, value: &Value) -> machine::Result<Term> {
        let value = &self.force(value.clone())?;
        Ok(match (ty.kind(), value) {
            (_, Value::Neutral(neutral)) => self.quote_neutral(neutral),
            (_, Value::Constant(constant)) => Term::constant(constant),
            (TypeKind::Arrow([parameter, result]), Value::Closure(code, _)) => {
                let Code::Lambda(Some(x), _) = &**code else { unreachable!("the term is checked") };
                let x = Variable::new(x.name(), parameter);
                let body = self.quote(result, &value.call(Value::unknown(&x)));
                TermKind::Lambda(x, body).into()
            }
            (TypeKind::Forall(body), _) => {
                let beta = TypeVariable::fresh();
                let body = self.quote(&body.instantiate(&beta.ty()), &value.call(Value::Type(beta.ty())));
                TermKind::Generalize(beta, body).into()
            }
            (TypeKind::Product(factors), Value::Tuple(items)) => {
                Term::tuple(factors.iter().zip(items.iter()).map(|(factor, item)| self.quote(factor, item)))
            }
            (TypeKind::Sum(summands), Value::Inject(index, payload)) => {
                self.quote(&summands[*index], payload).inject(ty, *index)
            }
            (TypeKind::Base(BaseType::Data(data)), _) => {
                let sum = self.translation.value(&data.unrolled());
                Term::primitive(&Primitive::Roll(data.clone()), self.quote(&sum, value))
            }
            _ => unreachable!("the term is checked"),
        })
    }

    fn quote_neutral(&mut self, neutral: &Neutral) -> Term {
        spend(1);
        deep(|| match &neutral.kind {
            NeutralKind::Variable(x) => x.term(),
            NeutralKind::Fix(f) => TermKind::Definition(f.definition.clone()).into(),
            NeutralKind::Project(index, tuple) => self.quote_neutral(tuple).project(*index),
            NeutralKind::Apply(function, Value::Type(argument)) => self.quote_neutral(function).at(argument),
            NeutralKind::Apply(function, argument) => {
                let [parameter, _] = function.ty.as_arrow().expect("the term is checked");
                self.quote_neutral(function).apply(self.quote(parameter, argument))
            }
            NeutralKind::Primitive(f, argument) => {
                Term::primitive(&f.primitive, self.quote(&f.argument, argument))
            }
        })
    }
}
