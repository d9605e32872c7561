//! Operations, and `handle`.

use rustc_hash::FxHashSet;

use super::widen::identity;
use super::{Builder, Built, Lets, Used};
use crate::Shared;
use crate::calculus::{
    Clause, Computation, Data, Handler, Operation, Primitive, Signature, Type, Value, Variable,
};
use crate::surface::draft::{
    Abstraction, Binder, Claim, Claimant, Claims, Clauses, Draft, Handle, HandlerDraft, NamedHandler,
};
use crate::surface::routine::Term;
use crate::surface::scope::copy_name;
use crate::surface::source::Span;

/// `x -> M`
pub type Then = (Variable, Computation);

/// The hidden type that `ty` is, and the type that it wraps.
fn hidden(ty: &Type) -> Option<(&Data, Type)> {
    ty.as_data().and_then(|data| Some((data, data.hidden()?)))
}

/// `value`, as the argument or the result of an operation, whose type is `ty`.
fn wrapped(value: Value, ty: &Type) -> Value {
    match hidden(ty) {
        Some((data, _)) => Value::constructor(data, 0, value),
        None => value,
    }
}

/// `body`, in which `inside` is what source text sees of `x`, whose type is hidden.
fn unwrapping(x: &Variable, data: &Data, (inside, body): Then) -> Computation {
    let (sum, ty) =
        (Value::primitive(Primitive::Unroll(data.clone()), [Value::variable(x)]), body.ty().clone());
    Computation::case(sum, [(inside, body)], ty)
}

impl Builder<'_> {
    pub(super) fn perform(
        &mut self,
        operation: &Operation,
        argument: &Draft,
        span: Span,
        lets: &mut Lets,
    ) -> Built<Computation> {
        let (operation, argument) = (self.filled(operation, span)?, self.value(argument, lets)?);
        let call = Computation::perform(&operation, wrapped(argument, operation.argument()));
        let Some((data, inside)) = hidden(operation.result()) else { return Ok(call) };
        let y = Variable::new("y", data.ty());
        Ok(Computation::bind(&y, call, unwrapping(&y, data, identity(&inside))))
    }

    pub(super) fn handle(&mut self, handle: &Handle, span: Span, lets: &mut Lets) -> Built<Computation> {
        let (signature, handled) = match &handle.handler {
            HandlerDraft::Named(NamedHandler { handled, .. })
            | HandlerDraft::Inline(Clauses { handled, .. }) => {
                (self.filled(&handle.signature, span)?, self.filled(handled, span)?)
            }
        };
        let body = self.at(&handled, |this| this.computation(&handle.body))?;
        let (handler, returns) = match &handle.handler {
            HandlerDraft::Named(named) => self.named(named, handled, &signature, lets)?,
            HandlerDraft::Inline(clauses) => (self.inline(clauses)?, None),
        };
        let (x, then) = match &handle.then {
            Some(then) => self.at(&signature, |this| this.abstraction(then, body.ty()))?,
            None => returns.unwrap_or_else(|| identity(body.ty())),
        };
        self.forward(Computation::handle(body, handler, &x, then), &signature, span)
    }

    fn inline(&mut self, clauses: &Clauses) -> Built<Handler> {
        let handler = self.handler(clauses)?;
        if !handler.handled().theories().is_empty() {
            // It is checked with all the handlers nested in it, so its claim is one more copy.
            self.grow(handler.size(), clauses.span)?;
            let claim = Claim { name: None, span: clauses.span, origin: None };
            self.claimants.push(Claimant {
                claim,
                handler: handler.clone(),
                signature: self.signature.clone(),
            });
        }
        Ok(handler)
    }

    /// A named handler for all that is `handled` here, whose clauses have `signature`, and its `return` clause.
    fn named(
        &mut self,
        named: &NamedHandler,
        handled: Signature,
        signature: &Signature,
        lets: &mut Lets,
    ) -> Built<(Handler, Option<Then>)> {
        let Used::Handler(instance) = &self.setting.used[named.used] else {
            unreachable!("it names a handler")
        };
        let Term::Handler(handler, returns) = &instance.term else { unreachable!("it is a handler's copy") };
        let mut values = Vec::new();
        if let Some(argument) = &named.argument {
            let argument = self.value(argument, lets)?;
            let items = lets.items(argument, instance.parameters.len());
            values.extend(
                instance.parameters.iter().cloned().zip(items.into_iter().map(|item| lets.share(item))),
            );
        }
        self.grow(handler.size() + returns.as_ref().map_or(0, |(_, body)| body.size()), named.span)?;
        let (clauses, result) = (handler.substitute(&values).clauses().to_vec(), handler.ty().clone());
        let handler = self.at(signature, |this| this.completed(handled, result, clauses, named.span))?;
        if named.claims != Claims::Declared && !handler.handled().theories().is_empty() {
            let name = if named.claims == Claims::More {
                named.name.clone()
            } else {
                copy_name(&named.name, signature)
            };
            let origin =
                named.argument.as_ref().map_or(named.routine, |argument| Shared::address(&argument.kind));
            let claim = Claim { name: Some(name), span: named.span, origin: Some(origin) };
            self.claimants.push(Claimant { claim, handler: handler.clone(), signature: signature.clone() });
        }
        Ok((handler, returns.as_ref().map(|(x, body)| (x.clone(), body.substitute(&values)))))
    }

    pub(super) fn handler(&mut self, Clauses { span, handled, result, written }: &Clauses) -> Built<Handler> {
        let (handled, result) = (self.filled(handled, *span)?, self.ty(result, *span)?);
        let mut clauses = Vec::new();
        for (operation, argument, rest) in written {
            let operation = self.filled(operation, *span)?;
            clauses.push(self.clause(&operation, argument, rest, &result)?);
        }
        self.completed(handled, result, clauses, *span)
    }

    fn clause(
        &mut self,
        operation: &Operation,
        argument: &Binder,
        Abstraction(continuation, body): &Abstraction,
        result: &Type,
    ) -> Built<Clause> {
        let (wrapper, mut lets) = (hidden(operation.argument()), Lets::default());
        let resumption = Type::function(operation.result().clone(), result.clone(), self.signature.clone());
        let x = self.variable(argument, wrapper.as_ref().map_or(operation.argument(), |(_, inside)| inside));
        let k = self.variable(continuation, &resumption);
        self.unpack(argument, &x, &mut lets)?;
        if let Some((_, inside)) = hidden(operation.result()) {
            let y = Variable::new("y", inside);
            let resume =
                Computation::apply(Value::variable(&k), wrapped(Value::variable(&y), operation.result()));
            self.bind(continuation, Value::lambda(&y, self.signature.clone(), resume), &mut lets)?;
        } else {
            self.unpack(continuation, &k, &mut lets)?;
        }
        let last = self.step(body, &mut lets)?;
        let body = lets.around(last);
        let Some((data, _)) = wrapper else { return Ok(Clause::new(operation.name(), &x, &k, body)) };
        let outer = Variable::new(x.name(), data.ty());
        Ok(Clause::new(operation.name(), &outer, &k, unwrapping(&outer, data, (x, body))))
    }

    /// The handler with these `clauses`, which forwards the other operations that are `handled`.
    pub(super) fn completed(
        &mut self,
        handled: Signature,
        result: Type,
        mut clauses: Vec<Clause>,
        span: Span,
    ) -> Built<Handler> {
        let written: FxHashSet<_> = clauses.iter().map(|clause| clause.operation.clone()).collect();
        for operation in handled.operations().iter().filter(|operation| !written.contains(operation.name())) {
            clauses.push(self.forwarding_clause(operation, &result, span)?);
        }
        Ok(Handler::new(handled, result, clauses))
    }
}
