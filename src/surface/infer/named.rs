//! A `handle` whose handler is named.

use std::rc::Rc;

use super::Infer;
use super::effects::{Frame, Origin};
use super::generic::Hints;
use crate::calculus::Signature;
use crate::calculus::generic::{Argument, Holes, effects_hole};
use crate::surface::draft::{self, Claims, HandlerDraft, NamedHandler};
use crate::surface::report::{Help, Problem, Sort};
use crate::surface::routine::{AROUND, Body, Key, RoutineKind, Use};
use crate::surface::scope::{Global, passing};
use crate::surface::syntax::{Expr, ExprKind, Handle, Ident, Named};
use crate::surface::template::has_effects;
use crate::surface::unify::Ty;

impl Infer<'_, '_> {
    pub(super) fn named(
        &mut self,
        handle: &Handle,
        named: &Named,
        argument: Option<&Expr>,
        expected: Option<&Ty>,
    ) -> Option<(draft::Handle, Ty)> {
        let Ident { name, span } = &named.ident;
        let (id, declared) = self.declared_handler(&named.ident)?;
        let routine = self.session.scope.routines[id].clone();
        let RoutineKind::Handler { handled, clauses, .. } = &routine.kind else {
            unreachable!("it is a handler")
        };
        let arguments = self.arguments(named, &routine.variables, |this, hints| {
            this.expect(&routine.result.value, expected, hints);
            argument.inspect(|argument| this.peek(&routine.argument(), argument, hints));
            this.called(&handle.body).inspect(|called| this.match_operations(handled, called, hints));
        })?;
        let own = self.fill(&routine.result.signature, &routine.variables, &arguments, *span)?;
        let key = Key { routine: id, extra: Signature::empty(), arguments };
        let (mut key, body, outer) = self.among_effects(key, declared, own, &named.ident);
        let open = self.guess(&body.variables[key.arguments.len()..], &Hints::default());
        key.arguments.extend(open);

        let (variables, arguments) = (&body.variables, &key.arguments);
        let result = Ty::from(self.fill(&routine.result.value, variables, arguments, *span)?);
        let parameter = self.fill(&routine.argument(), variables, arguments, *span)?.into();
        let handled = self.fill(handled, variables, arguments, *span)?;
        let wanted = match &body.input {
            Some(input) => Some(self.fill(input, variables, arguments, *span)?.into()),
            None => handle.then.is_none().then(|| result.clone()),
        };
        let copied = !key.extra.is_empty() || has_effects(&routine.variables);
        let (used, reports) = (self.uses.len(), self.session.reports.len());
        self.uses.push(Use { key, span: *span });
        _ = expected.map(|expected| self.table.fit(&result, expected));
        let argument = (argument.is_some() || !routine.parameters.is_empty()).then(|| {
            let [callee, none] = [ExprKind::Name(named.clone()), ExprKind::Tuple(Vec::new())]
                .map(|kind| Expr::new(*span, kind));
            self.argument(&callee, argument.unwrap_or(&none), &parameter)
        });
        if !routine.variables.is_empty() {
            self.explain_use(used, reports);
        }

        let narrow = clauses.kind.forwards && outer.signature != self.frame.signature;
        let origin = if narrow { Origin::Narrow(name.clone()) } else { Origin::Named(name.clone()) };
        let handled = if clauses.kind.forwards { passing(&handled, &outer.signature) } else { handled };
        let inner = self.respecting(Frame { signature: handled.clone(), origin }, handle);
        let claims = match copied {
            _ if inner.signature != handled => Claims::More,
            true => Claims::Copied,
            false => Claims::Declared,
        };
        let handler = NamedHandler {
            name: name.clone(),
            span: *span,
            routine: id,
            used,
            argument,
            handled: inner.signature.clone(),
            claims,
        };
        if body.input.is_some() {
            self.forbid_to(handle);
        }
        let (body, ty) = self.within(inner, |this| this.expression(&handle.body, wanted.as_ref()));
        let signature = outer.signature.clone();
        let then = self.within(outer, |this| this.then(handle.then.as_ref(), &ty, &result));
        Some((draft::Handle { body, handler: HandlerDraft::Named(handler), signature, then }, result))
    }

    /// The handler called `ident`, and its body at its own effects.
    fn declared_handler(&mut self, ident: &Ident) -> Option<(usize, Rc<Body>)> {
        let Some(Global::Handler(id)) = self.global(ident) else {
            self.session.unknown(ident, Sort::Handler, []);
            return None;
        };
        let body = self.session.handler_body(id, &Signature::empty());
        if body.as_ref().is_some_and(|body| !body.inferred.sound) {
            self.session.fail();
        } else if body.is_none() {
            self.report(
                Problem::MentionsItself(Sort::Handler, ident.name.to_string())
                    .at(ident.span)
                    .help(Help::ThroughDef),
            );
        }
        Some((id, body?))
    }

    /// The copy of a handler to use here, and the frame of its clauses.
    ///
    /// The continuations run the `to` clause, so it and the clauses have one signature. That is the surrounding
    /// one if the clauses make sense there. Otherwise it is their `own`, and is forwarded.
    fn among_effects(
        &mut self,
        mut key: Key,
        declared: Rc<Body>,
        own: Signature,
        Ident { name, span }: &Ident,
    ) -> (Key, Rc<Body>, Frame) {
        let around = self.frame.signature.clone();
        let allowed = self.require(&own, || format!("the handler `{name}`"), *span);
        if !allowed || !declared.inferred.sound || self.table.lacking(&around, &own).is_none() {
            return (key, declared, self.frame.clone());
        }
        // The holes around it mean nothing in its clauses, so there they are all one new hole.
        let plain = key.arguments.is_empty() && around.holes() == Holes::None;
        let extra = if plain { around.clone() } else { effects_hole(AROUND) };
        let widened = self.session.handler_body(key.routine, &extra);
        if self.session.growth == 0 {
            self.report(Problem::Growth.at(*span));
            return (key, declared, self.frame.clone());
        }
        let Some(widened) = widened else {
            return (key, declared, Frame { signature: own, origin: Origin::Rigid(name.clone()) });
        };
        key.arguments.extend((!plain).then_some(Argument::Effects(around)));
        (Key { extra, ..key }, widened, self.frame.clone())
    }
}
