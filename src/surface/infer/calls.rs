//! Names and calls.

use super::pending::Pending;
use super::{Infer, Typed};
use crate::calculus::{Data, Operation, Signature, Type, Value};
use crate::surface::draft::{Draft, Kind};
use crate::surface::report::{Problem, Sort};
use crate::surface::routine::{Key, RoutineKind, Use};
use crate::surface::scope::{Global, injection, union};
use crate::surface::source::Span;
use crate::surface::syntax::{Expr, ExprKind, Ident, Named, Pattern, PatternKind};
use crate::surface::unify::{Clash, Former, Shape, Ty};

/// Source text cannot spell this name, so it hides nothing.
pub(super) const UNWRITTEN: &str = "·";

impl Infer<'_, '_> {
    pub(super) fn name(&mut self, named: &Named, span: Span, expected: Option<&Ty>) -> Typed {
        let name = &named.ident.name;
        if let Some(local) = self.local(name) {
            self.session.arguments(named, &[]);
            return self.fit((Draft::new(span, Kind::Local(local)), self.locals[local.0].clone()), expected);
        }
        let typed = match self.global(&named.ident) {
            Some(global @ (Global::Def(_) | Global::Declared(_)))
                if !self.session.is_broken(name)
                    && self.forbid_in_axiom(|| format!("the {} `{name}`", global.sort()), span) =>
            {
                None
            }
            Some(Global::Def(routine)) => self.use_def(routine, named, None, expected),
            Some(Global::Constructor(data, index, sum)) if summand(&sum, index) == Type::unit() => {
                let unit = Draft::new(span, Kind::Value(Value::unit()));
                let typed = self.constructor(named, &data, &Type::unit(), None, expected);
                typed.map(|(ty, _)| (Kind::Construct(ty.clone(), index, unit), ty))
            }
            None if injection(name).is_some() => return self.expand(named, span, expected),
            None if let Some(typed) = self.lifted(named) => Some(typed),
            None | Some(Global::Handler(_) | Global::Declared(_)) => {
                let locals =
                    self.visible.iter().filter(|(_, locals)| !locals.is_empty()).map(|(name, _)| &**name);
                self.session.unknown(&named.ident, Sort::Name, locals);
                None
            }
            Some(_) => return self.expand(named, span, expected),
        };
        let typed = typed.map_or_else(|| Self::failed(span), |(kind, ty)| (Draft::new(span, kind), ty));
        self.fit(typed, expected)
    }

    /// A def that elaboration made, whose name stands in printed terms.
    fn lifted(&mut self, named: &Named) -> Option<(Kind, Ty)> {
        let (definition, used) = self.session.lifted(named).filter(|_| !self.algebraic)?;
        self.uses.extend(used);
        Some((Kind::Value(Value::definition(&definition)), definition.ty().clone().into()))
    }

    /// `fun x -> name(x)`, for a name that the calculus has only in calls.
    fn expand(&mut self, named: &Named, span: Span, expected: Option<&Ty>) -> Typed {
        let x = Ident { name: UNWRITTEN.into(), span };
        let [callee, argument] =
            [named.clone(), x.clone().into()].map(|name| Expr::new(span, ExprKind::Name(name)));
        let body = Expr::new(span, ExprKind::Call(callee, argument));
        self.fun(&Pattern::new(span, PatternKind::Name(x.name)), &body, span, expected)
    }

    /// A use of a def, with the `argument` of its call if it is called. That call or the def is `expected`.
    fn use_def(
        &mut self,
        id: usize,
        named: &Named,
        argument: Option<&Expr>,
        expected: Option<&Ty>,
    ) -> Option<(Kind, Ty)> {
        let routine = self.session.scope.routines[id].clone();
        let RoutineKind::Def { ty, .. } = &routine.kind else { unreachable!("a def names a def") };
        let arguments = self.arguments(named, &routine.variables, |this, hints| {
            let Some(argument) = argument else { return this.expect(ty, expected, hints) };
            this.expect(&routine.result.value, expected, hints);
            this.peek(&routine.argument(), argument, hints);
            this.match_operations(&routine.result.signature, &this.frame.signature.clone(), hints);
        })?;
        let ty = self.fill(ty, &routine.variables, &arguments, named.ident.span)?;
        self.uses.push(Use {
            key: Key { routine: id, extra: Signature::empty(), arguments },
            span: named.ident.span,
        });
        Some((Kind::Def(self.uses.len() - 1), ty.into()))
    }

    /// The type that a constructor of `data` makes here, and that of its `payload`.
    pub(super) fn constructor(
        &mut self,
        named: &Named,
        data: &Data,
        payload: &Type,
        argument: Option<&Expr>,
        expected: Option<&Ty>,
    ) -> Option<(Ty, Ty)> {
        let (variables, span) = (data.arguments(), named.ident.span);
        let like = expected.and_then(|ty| self.table.data(ty)).filter(|other| other.is_like(data));
        if let Some(like) = like.filter(|_| named.arguments.is_none()) {
            return Some((like.ty().into(), self.fill(payload, variables, like.arguments(), span)?.into()));
        }
        let arguments = self.arguments(named, variables, |this, hints| {
            argument.inspect(|argument| this.peek(payload, argument, hints));
        })?;
        let ty = self.fill(&data.ty(), variables, &arguments, span)?.into();
        _ = expected.map(|expected| self.table.unify(&ty, expected));
        Some((ty, self.fill(payload, variables, &arguments, span)?.into()))
    }

    pub(super) fn call(
        &mut self,
        callee: &Expr,
        argument: &Expr,
        span: Span,
        expected: Option<&Ty>,
    ) -> Typed {
        let (named, global) = match &*callee.kind {
            ExprKind::Name(named) if self.local(&named.ident.name).is_none() => {
                (named, self.global(&named.ident))
            }
            _ => return self.call_value(callee, argument, span, expected),
        };
        let index = injection(&named.ident.name);
        match global {
            None if index.is_none() => {}
            Some(Global::Def(_) | Global::Constructor(..) | Global::Handler(_) | Global::Declared(_)) => {}
            _ => _ = self.session.arguments(named, &[]),
        }
        let typed = match global {
            _ if let Some(index) = index => {
                return self.inject(&named.ident.name, index, argument, span, expected);
            }
            Some(Global::Def(id)) if !self.algebraic => {
                self.call_def(id, named, [callee, argument], expected)
            }
            Some(Global::Operation(declared)) => {
                self.operation_here(&declared, callee.span).map(|operation| {
                    self.perform(&operation, callee.span);
                    let [parameter, result] = sides(&operation);
                    (Kind::Perform(operation, self.argument(callee, argument, &parameter)), result)
                })
            }
            Some(Global::Constructor(data, index, sum)) => {
                let typed = self.constructor(named, &data, &summand(&sum, index), Some(argument), expected);
                typed.map(|(ty, payload)| {
                    (Kind::Construct(ty.clone(), index, self.argument(callee, argument, &payload)), ty)
                })
            }
            Some(Global::Primitive(f)) => {
                let argument = self.argument(callee, argument, &Type::product(f.parameters()).into());
                Some((Kind::Primitive(f.clone(), argument), f.result().into()))
            }
            Some(Global::Roll) => {
                let data = expected.cloned().unwrap_or_else(|| self.table.unknown());
                let sum = self.unrolled("roll", &data, span);
                Some((Kind::Roll(data.clone(), self.check(argument, &sum)), data))
            }
            Some(Global::Unroll) => {
                let (rolled, data) = self.expression(argument, None);
                Some((Kind::Unroll(rolled), self.unrolled("unroll", &data, span)))
            }
            _ => return self.call_value(callee, argument, span, expected),
        };
        match typed {
            Some((kind, ty)) => self.fit((Draft::new(span, kind), ty), expected),
            None => (self.check(argument, &Ty::Error), Ty::Error),
        }
    }

    fn call_value(&mut self, callee: &Expr, argument: &Expr, span: Span, expected: Option<&Ty>) -> Typed {
        let function = self.expression(callee, None);
        let (kind, ty) = self.apply(callee, function, argument);
        self.fit((Draft::new(span, kind), ty), expected)
    }

    fn call_def(
        &mut self,
        id: usize,
        named: &Named,
        [callee, argument]: [&Expr; 2],
        expected: Option<&Ty>,
    ) -> Option<(Kind, Ty)> {
        let (function, ty) = self.use_def(id, named, Some(argument), expected)?;
        let (used, reports) = (self.uses.len() - 1, self.session.reports.len());
        let generic = !self.uses[used].key.arguments.is_empty();
        if generic && let (Shape::Function(_, result, _), Some(expected)) = (self.table.shape(&ty), expected)
        {
            // What is expected may say what the arguments' types are. If it does not fit, the caller says so.
            _ = self.table.fit(&result, expected);
        }
        let typed = self.apply(callee, (Draft::new(callee.span, function), ty), argument);
        if generic {
            self.explain_use(used, reports);
        }
        Some(typed)
    }

    fn apply(&mut self, callee: &Expr, (function, ty): Typed, argument: &Expr) -> (Kind, Ty) {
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
    pub(super) fn argument(&mut self, callee: &Expr, argument: &Expr, parameter: &Ty) -> Draft {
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
        if let Some(data) = self.table.data(data) {
            return data.unrolled().into();
        }
        let sum = self.table.unknown();
        self.pending.push((span, Pending::Unrolls { primitive, data: data.clone(), sum: sum.clone() }));
        sum
    }

    /// The type of a local, or of a def that is not generic.
    pub(super) fn plain_type(&mut self, ident: &Ident) -> Option<Ty> {
        if let Some(local) = self.local(&ident.name) {
            return Some(self.locals[local.0].clone());
        }
        let Global::Def(id) = self.global(ident)? else { return None };
        let routine = &self.session.scope.routines[id];
        let RoutineKind::Def { ty, .. } = &routine.kind else { return None };
        routine.variables.is_empty().then(|| ty.clone().into())
    }

    /// Where the branches of an `if` or a `case` just name functions, a type that allows the effects of each.
    pub(super) fn join<'e>(&mut self, branches: impl Iterator<Item = &'e Expr>) -> Option<Ty> {
        let mut joined: Option<(Ty, Ty, _)> = None;
        let mut differ = false;
        for branch in branches {
            let ExprKind::Name(name) = &*branch.kind else { return None };
            let ty = self.plain_type(&name.ident)?;
            let Shape::Function(argument, result, own) = self.table.shape(&ty) else { return None };
            let (_, _, signature) = joined.get_or_insert((argument, result, own.clone()));
            if *signature != own {
                (*signature, differ) = (union(signature, &own), true);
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
    if let ExprKind::Name(name) = &*callee.kind {
        format!("`{}`", name.ident.name)
    } else {
        "this expression".into()
    }
}

/// The argument and the result of `operation`, as source text sees them.
pub(super) fn sides(operation: &Operation) -> [Ty; 2] {
    let seen = |ty: &Type| ty.as_data().and_then(Data::hidden).unwrap_or_else(|| ty.clone()).into();
    [seen(operation.argument()), seen(operation.result())]
}
