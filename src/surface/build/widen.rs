//! Subeffecting. The calculus has none, so a computation gains effects by a handler that forwards its own.

use super::{Builder, Built, Lets, Step};
use crate::budget::deep;
use crate::calculus::{Clause, Computation, Handler, Operation, Signature, Type, TypeKind, Value, Variable};
use crate::surface::report::{Problem, typed};
use crate::surface::source::Span;

/// `x -> return x`
pub(super) fn identity(ty: &Type) -> (Variable, Computation) {
    let x = Variable::new("x", ty.clone());
    let body = Computation::ret(Value::variable(&x));
    (x, body)
}

/// The call of a pure `function`, at `signature`.
pub(super) fn pure_call(function: Value, argument: Value, signature: &Signature) -> Computation {
    let call = Computation::apply(function, argument);
    let (handler, (x, then)) = (Handler::new(Signature::empty(), call.ty().clone(), []), identity(call.ty()));
    if signature.is_empty() { call } else { Computation::handle(call, handler.marked(true), &x, then) }
}

impl Builder<'_> {
    pub(super) fn apply(&mut self, function: Value, argument: Value, span: Span) -> Built<Computation> {
        let own =
            function.ty().as_function().map_or(&self.signature, |(_, result)| &result.signature).clone();
        self.forward(Computation::apply(function, argument), &own, span)
    }

    /// `computation`, which has the signature `own`, at the surrounding signature.
    pub(super) fn forward(
        &mut self,
        computation: Computation,
        own: &Signature,
        span: Span,
    ) -> Built<Computation> {
        if *own == self.signature {
            return Ok(computation);
        }
        let result = computation.ty().clone();
        let handler = self.completed(own.clone(), result.clone(), Vec::new(), span)?.marked(true);
        let (x, then) = identity(&result);
        Ok(Computation::handle(computation, handler, &x, then))
    }

    /// `op(x, k) -> let y = op(x) in k(y)`
    pub(super) fn forwarding_clause(
        &mut self,
        operation: &Operation,
        result: &Type,
        span: Span,
    ) -> Built<Clause> {
        if self.signature.get(operation.name()) != Some(operation) {
            return Err(Problem::Hidden(typed(operation)).at(span));
        }
        let x = Variable::new("x", operation.argument().clone());
        let y = Variable::new("y", operation.result().clone());
        let k = Variable::new("k", Type::function(y.ty().clone(), result.clone(), self.signature.clone()));
        let resume = Computation::apply(Value::variable(&k), Value::variable(&y));
        let body = Computation::bind(&y, Computation::perform(operation, Value::variable(&x)), resume);
        self.grow(1, span).map(|()| Clause::new(operation.name(), &x, &k, body))
    }

    /// `value` at the type `wanted`, which differs from its own only in signatures.
    pub(super) fn widen(&mut self, value: Value, wanted: &Type, span: Span, lets: &mut Lets) -> Built<Step> {
        if value.ty() == wanted {
            return Ok(Step::Value(value));
        }
        self.grow(4, span)?;
        deep(|| match wanted.kind() {
            TypeKind::Base(_) => Ok(Step::Value(value)),
            TypeKind::Product(factors) => {
                self.grow(factors.len() as u64, span)?;
                let items = lets.items(value, factors.len()).into_iter().zip(factors);
                let items = items.map(|(item, factor)| self.widened(item, factor, span, lets));
                Ok(Step::Value(Value::tuple(items.collect::<Built<Vec<_>>>()?)))
            }
            TypeKind::Sum(summands) => {
                self.grow(summands.len() as u64, span)?;
                let own = value.ty().summands().unwrap_or_default();
                let arms = own.iter().zip(summands).enumerate().map(|(index, (own, summand))| {
                    let (x, mut lets) = (Variable::new("x", own.clone()), Lets::default());
                    let payload = self.widened(Value::variable(&x), summand, span, &mut lets)?;
                    Ok((x, lets.around(Step::Value(Value::inject(wanted.clone(), index, payload)))))
                });
                let arms = arms.collect::<Built<Vec<_>>>()?;
                Ok(Step::Computation(Computation::case(value, arms, wanted.clone())))
            }
            TypeKind::Function(argument, result) => self.at(&result.signature, |this| {
                let (x, mut lets) = (Variable::new("x", argument.clone()), Lets::default());
                let (parameter, own) = value.ty().as_function().expect("inference found a function");
                let passed = this.widened(Value::variable(&x), parameter, span, &mut lets)?;
                let mut last = Step::Computation(this.apply(value.clone(), passed, span)?);
                if own.value != result.value {
                    last = this.widen(lets.value(last), &result.value, span, &mut lets)?;
                }
                Ok(Step::Value(Value::lambda(&x, result.signature.clone(), lets.around(last))))
            }),
        })
    }

    fn widened(&mut self, value: Value, wanted: &Type, span: Span, lets: &mut Lets) -> Built<Value> {
        self.widen(value, wanted, span, lets).map(|step| lets.value(step))
    }
}
