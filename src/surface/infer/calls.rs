//! Names and calls.

use super::pending::Pending;
use super::{Infer, Typed};
use crate::calculus::{Type, Value};
use crate::surface::draft::{Draft, Kind};
use crate::surface::report::{Problem, Sort};
use crate::surface::scope::{Global, injection};
use crate::surface::source::Span;
use crate::surface::syntax::{Expr, ExprKind, Ident, Name, Pattern, PatternKind};
use crate::surface::unify::{Clash, Former, Shape, Ty};

/// Source text cannot spell this name, so it hides nothing.
pub(super) const UNWRITTEN: &str = "·";

impl Infer<'_, '_> {
    pub(super) fn name(&mut self, name: &Name, span: Span, expected: Option<&Ty>) -> Typed {
        if let Some(local) = self.local(name) {
            return self.fit((Draft::new(span, Kind::Local(local)), self.locals[local.0].clone()), expected);
        }
        let typed = match self.global(name) {
            Some(Global::Def(..)) if self.forbid_in_axiom(|| format!("the def `{name}`"), span) => {
                Self::failed(span)
            }
            Some(Global::Def(_, definition, ty)) => {
                (Draft::new(span, Kind::Value(Value::definition(&definition))), ty.into())
            }
            Some(Global::Broken(ty)) => {
                self.session.fail();
                (Self::failed(span).0, ty.map_or(Ty::Error, Ty::from))
            }
            Some(Global::Constructor(data, index, sum)) if summand(&sum, index) == Type::unit() => (
                Draft::new(span, Kind::Value(Value::constructor(&data, index, Value::unit()))),
                data.ty().into(),
            ),
            None if injection(name).is_some() => return self.expand(name, span, expected),
            None | Some(Global::Handler(..)) => {
                let locals =
                    self.visible.iter().filter(|(_, locals)| !locals.is_empty()).map(|(name, _)| &**name);
                self.session.unknown(&Ident { name: name.clone(), span }, Sort::Name, locals);
                Self::failed(span)
            }
            Some(_) => return self.expand(name, span, expected),
        };
        self.fit(typed, expected)
    }

    /// `fun x -> name(x)`, for a name that the calculus has only in calls.
    fn expand(&mut self, name: &Name, span: Span, expected: Option<&Ty>) -> Typed {
        let x = Name::from(UNWRITTEN);
        let [callee, argument] = [name, &x].map(|name| Expr::new(span, ExprKind::Name(name.clone())));
        let body = Expr::new(span, ExprKind::Call(callee, argument));
        self.fun(&Pattern::new(span, PatternKind::Name(x)), &body, span, expected)
    }

    pub(super) fn call(
        &mut self,
        callee: &Expr,
        argument: &Expr,
        span: Span,
        expected: Option<&Ty>,
    ) -> Typed {
        let global = match &*callee.kind {
            ExprKind::Name(name) if self.local(name).is_none() => match injection(name) {
                Some(index) => return self.inject(name, index, argument, span, expected),
                None => self.global(name),
            },
            _ => None,
        };
        let (kind, ty) = match global {
            Some(Global::Operation(operation, _)) => {
                self.perform(&operation, callee.span);
                let argument = self.argument(callee, argument, &operation.argument().clone().into());
                (Kind::Perform(operation.clone(), argument), operation.result().clone().into())
            }
            Some(Global::Constructor(data, index, sum)) => {
                let payload = self.argument(callee, argument, &summand(&sum, index).into());
                (Kind::Construct(data.clone(), index, payload), data.ty().into())
            }
            Some(Global::Primitive(f)) => {
                let argument = self.argument(callee, argument, &Type::product(f.parameters()).into());
                (Kind::Primitive(f.clone(), argument), f.result().into())
            }
            Some(Global::Roll) => {
                let data = expected.cloned().unwrap_or_else(|| self.table.unknown());
                let sum = self.unrolled("roll", &data, span);
                (Kind::Roll(data.clone(), self.check(argument, &sum)), data)
            }
            Some(Global::Unroll) => {
                let (rolled, data) = self.expression(argument, None);
                (Kind::Unroll(rolled), self.unrolled("unroll", &data, span))
            }
            _ => self.apply(callee, argument),
        };
        self.fit((Draft::new(span, kind), ty), expected)
    }

    fn apply(&mut self, callee: &Expr, argument: &Expr) -> (Kind, Ty) {
        let (function, ty) = self.expression(callee, None);
        let (parameter, result) = match self.table.shape(&ty) {
            Shape::Error => (Ty::Error, Ty::Error),
            Shape::Function(parameter, result, signature) => {
                self.require(&signature, || describe(callee), callee.span);
                (parameter, result)
            }
            Shape::Unknown(_) => {
                self.forbid_in_axiom(|| "a function".into(), callee.span);
                let (parameter, result) = (self.table.unknown(), self.table.unknown());
                let called =
                    self.table.function(parameter.clone(), result.clone(), self.frame.signature.clone());
                self.fits(&ty, &called, callee.span);
                (parameter, result)
            }
            _ => {
                let ty = self.table.show(&ty);
                self.report(Problem::NotAFunction { callee: describe(callee), ty }.at(callee.span));
                (Ty::Error, Ty::Error)
            }
        };
        (Kind::Apply(function, self.argument(callee, argument, &parameter)), result)
    }

    /// Checks what is passed to `callee`. A tuple of the wrong length is a wrong number of arguments.
    fn argument(&mut self, callee: &Expr, argument: &Expr, parameter: &Ty) -> Draft {
        let expected = match self.table.shape(parameter) {
            Shape::Whole(Former::Product, parts) => parts.len(),
            Shape::Base(_) | Shape::Whole(..) | Shape::Function(..) => 1,
            _ => return self.check(argument, parameter),
        };
        let found = match &*argument.kind {
            ExprKind::Tuple(items) => items.len(),
            ExprKind::Constant(_) | ExprKind::Bool(_) | ExprKind::Chain(..) => 1,
            _ => expected,
        };
        if found == expected {
            return self.check(argument, parameter);
        }
        let ty = self.table.show(parameter);
        self.report(Problem::Arity { callee: describe(callee), ty, expected, found }.at(argument.span));
        self.check(argument, &Ty::Error)
    }

    fn inject(
        &mut self,
        name: &str,
        index: usize,
        payload: &Expr,
        span: Span,
        expected: Option<&Ty>,
    ) -> Typed {
        let sum = expected.cloned().unwrap_or_else(|| self.table.unknown());
        let summand = self.table.part(&sum, Former::Sum, index).unwrap_or_else(|clash| {
            if let Clash::TooLarge = clash {
                self.overflow(span);
            } else {
                let ty = self.table.show(&sum);
                self.report(Problem::NoSummand { ty, injection: name.into() }.at(span));
            }
            Ty::Error
        });
        let payload = self.check(payload, &summand);
        (Draft::new(span, Kind::Inject(sum.clone(), index, payload)), sum)
    }

    /// The sum that `data` unrolls to, once it is known.
    fn unrolled(&mut self, primitive: &'static str, data: &Ty, span: Span) -> Ty {
        if let Some(data) = self.table.known(data).as_ref().and_then(Type::as_data) {
            return data.unrolled().into();
        }
        let sum = self.table.unknown();
        self.pending.push((span, Pending::Unrolls { primitive, data: data.clone(), sum: sum.clone() }));
        sum
    }

    /// Where the branches of an `if` or a `case` just name functions, a type that allows the effects of each.
    pub(super) fn join<'e>(&mut self, branches: impl Iterator<Item = &'e Expr>) -> Option<Ty> {
        let mut joined: Option<(Ty, Ty, _)> = None;
        let mut differ = false;
        for branch in branches {
            let ExprKind::Name(name) = &*branch.kind else { return None };
            let ty = match self.local(name) {
                Some(local) => self.locals[local.0].clone(),
                None => match self.global(name)? {
                    Global::Def(_, _, ty) => ty.into(),
                    _ => return None,
                },
            };
            let Shape::Function(argument, result, own) = self.table.shape(&ty) else { return None };
            let (_, _, signature) = joined.get_or_insert((argument, result, own.clone()));
            if *signature != own {
                (*signature, differ) = (self.session.scope.union(signature, &own), true);
            }
        }
        joined
            .filter(|_| differ)
            .map(|(argument, result, signature)| self.table.function(argument, result, signature))
    }
}

pub(super) fn summand(sum: &Type, index: usize) -> Type {
    sum.summands().unwrap_or_default()[index].clone()
}

fn describe(callee: &Expr) -> String {
    if let ExprKind::Name(name) = &*callee.kind { format!("`{name}`") } else { "this expression".into() }
}
