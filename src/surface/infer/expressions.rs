//! Expressions, apart from names, calls, operators, `case` and `handle`.

use super::effects::{Frame, Origin, Owner};
use super::{Infer, Typed};
use crate::Shared;
use crate::budget::deep;
use crate::calculus::{Builtin, Data, Type, Value};
use crate::surface::draft::{Binder, BinderKind, Draft, Kind};
use crate::surface::report::{Help, Problem};
use crate::surface::source::Span;
use crate::surface::syntax::{Expr, ExprKind, Ident, Link, Pattern, PatternKind, ResultType};
use crate::surface::unify::{Clash, Former, Shape, Ty};

impl Infer<'_, '_> {
    /// `expr` and its type, which is the `expected` one if there is one.
    pub(super) fn expression(&mut self, expr: &Expr, expected: Option<&Ty>) -> Typed {
        let span = expr.span;
        if let Some(typed) = self.peeked.remove(&Shared::address(&expr.kind)) {
            return self.fit(typed, expected);
        }
        self.size += 1;
        let reports = self.session.reports.len();
        let typed = deep(|| {
            let typed = match &*expr.kind {
                ExprKind::Name(name) => return self.name(name, span, expected),
                ExprKind::Call(callee, argument) => return self.call(callee, argument, span, expected),
                ExprKind::Tuple(items) => return self.tuple(items, span, expected),
                ExprKind::List(items, rest) => return self.list(items, rest.as_ref(), span, expected),
                ExprKind::Fun(pattern, body) => return self.fun(pattern, body, span, expected),
                ExprKind::Block(links, last) => return self.block(links, last, span, expected),
                ExprKind::If(branches, otherwise) => {
                    return self.conditional(branches, otherwise.as_ref(), span, expected);
                }
                ExprKind::Case(scrutinee, arms) => return self.case(scrutinee, arms, span, expected),
                ExprKind::Handle(handle) => return self.handle(handle, span, expected),
                ExprKind::Constant(constant) => Self::closed(Value::constant(constant.clone()), span),
                ExprKind::Bool(truth) => Self::closed(Value::bool(*truth), span),
                ExprKind::Annotated(inner, annotation) => {
                    let ty = self.annotation(annotation);
                    self.expression(inner, Some(&ty))
                }
                ExprKind::Project(tuple, index) => self.project(tuple, *index, span),
                ExprKind::Negate(operand) => {
                    let operand = self.check(operand, &Type::int().into());
                    (Draft::new(span, Kind::Primitive(Builtin::Negate.into(), operand)), Type::int().into())
                }
                ExprKind::Chain(first, rest) => self.chain(first, rest, span, expected),
            };
            self.fit(typed, expected)
        });
        self.unless_undelayed(typed, expr, expected, reports)
    }

    pub(super) fn check(&mut self, expr: &Expr, expected: &Ty) -> Draft {
        self.expression(expr, Some(expected)).0
    }

    fn closed(value: Value, span: Span) -> Typed {
        let ty = value.ty().clone().into();
        (Draft::new(span, Kind::Value(value)), ty)
    }

    fn tuple(&mut self, items: &[Expr], span: Span, expected: Option<&Ty>) -> Typed {
        let wanted: Option<Vec<Ty>> = match expected.map(|expected| self.table.shape(expected)) {
            Some(Shape::Whole(Former::Product, parts)) if parts.len() == items.len() => {
                Some((0..parts.len()).map(|index| parts.at(index)).collect())
            }
            Some(Shape::Error) => Some(vec![Ty::Error; items.len()]),
            _ => None,
        };
        let typed = items
            .iter()
            .enumerate()
            .map(|(i, item)| self.expression(item, wanted.as_ref().map(|all| &all[i])));
        let (drafts, types) = typed.unzip();
        let draft = Draft::new(span, Kind::Tuple(drafts));
        if let (Some(expected), Some(_)) = (expected, wanted) {
            return (draft, expected.clone());
        }
        let ty = self.table.whole(Former::Product, types);
        let ty = self.bounded(ty, span);
        self.fit((draft, ty), expected)
    }

    fn project(&mut self, tuple: &Expr, index: usize, span: Span) -> Typed {
        let (tuple, ty) = self.expression(tuple, None);
        match self.table.part(&ty, Former::Product, index) {
            Ok(factor) => return (Draft::new(span, Kind::Project(index, tuple)), factor),
            Err(Clash::TooLarge) => self.overflow(span),
            Err(_) => {
                let ty = self.table.show(&ty);
                self.report(Problem::NoFactor { ty, position: index + 1 }.at(span));
            }
        }
        Self::failed(span)
    }

    fn list(&mut self, items: &[Expr], rest: Option<&Expr>, span: Span, expected: Option<&Ty>) -> Typed {
        let (ty, element) = self.as_list(expected);
        if let Shape::Unknown(_) = self.table.shape(&element)
            && let Some(joined) = self.join(items.iter())
        {
            self.fits(&joined, &element, span);
        }
        let items = items.iter().map(|item| self.check(item, &element)).collect();
        let rest = rest.map(|rest| self.check(rest, &ty));
        self.fit((Draft::new(span, Kind::List(ty.clone(), items, rest)), ty), expected)
    }

    /// A type of lists, which is `ty` if that can be one, and the type of their elements.
    pub(super) fn as_list(&mut self, ty: Option<&Ty>) -> (Ty, Ty) {
        match ty {
            Some(ty) if let Shape::Error = self.table.shape(ty) => return (Ty::Error, Ty::Error),
            Some(ty) if let Some(element) = self.element(ty) => return (ty.clone(), element),
            _ => {}
        }
        let element = self.table.unknown();
        let list = Data::list(self.table.embed(&element)).ty().into();
        _ = ty.map(|ty| self.table.unify(&list, ty));
        (list, element)
    }

    /// The type of the elements, if `ty` is known to be a list.
    pub(super) fn element(&mut self, ty: &Ty) -> Option<Ty> {
        Some(self.table.data(ty)?.element()?.clone().into())
    }

    pub(super) fn fun(&mut self, pattern: &Pattern, body: &Expr, span: Span, expected: Option<&Ty>) -> Typed {
        if self.forbid_in_axiom(|| "a function".into(), span) {
            return Self::failed(span);
        }
        let (argument, result, frame) = match expected.map(|expected| (expected, self.table.shape(expected)))
        {
            Some((expected, Shape::Function(argument, result, signature))) => {
                // A type that was inferred took the surrounding effects, so that is where to add more.
                let inferred = self.table.known(expected).is_none() && signature == self.frame.signature;
                let origin = if inferred { self.frame.origin.clone() } else { Origin::Fun(expected.clone()) };
                (argument, Some(result), Frame { signature, origin })
            }
            Some((_, Shape::Error)) => (Ty::Error, Some(Ty::Error), self.frame.uncertain()),
            _ => (self.table.unknown(), None, self.unstated(span, self.frame.inherited())),
        };
        let signature = frame.signature.clone();
        let inside = |this: &mut Self| {
            this.within(frame, |this| this.abstraction(pattern, &argument, body, result.as_ref()))
        };
        let (abstraction, found) = if result.is_some() { inside(self) } else { self.gaining(span, inside) };
        let draft = Draft::new(span, Kind::Lambda(argument.clone(), signature.clone(), abstraction));
        if let (Some(expected), Some(_)) = (expected, result) {
            return (draft, expected.clone());
        }
        let ty = self.table.function(argument, found, signature);
        let ty = self.bounded(ty, span);
        self.fit((draft, ty), expected)
    }

    fn block(&mut self, links: &[(Link, Expr)], last: &Expr, span: Span, expected: Option<&Ty>) -> Typed {
        self.scoped(|this| {
            let links = links.iter().map(|(link, first)| match link {
                Link::Let(pattern) => {
                    let stated = this.stated_type(pattern);
                    let reports = this.session.reports.len();
                    let (first, ty) = this.expression(first, stated.as_ref());
                    if let (PatternKind::Name(name), Kind::Lambda(..)) = (&*pattern.kind, &*first.kind) {
                        this.session.reports[reports..]
                            .iter_mut()
                            .take(10)
                            .for_each(|report| report.if_unknown(name));
                    }
                    (this.pattern(pattern, &ty), first)
                }
                Link::Recursive(name, pattern, result) => {
                    this.recursive(name, pattern, result.as_ref(), first)
                }
                Link::Discard => {
                    (Binder::new(first.span, BinderKind::Ignore), this.unit(first, Help::Discard))
                }
            });
            let links = links.collect();
            let (last, ty) = this.expression(last, expected);
            (Draft::new(span, Kind::Block(links, last)), ty)
        })
    }

    /// `let rec name(pattern) : stated = body`. Without a stated type it has the effects around it.
    fn recursive(
        &mut self,
        name: &Ident,
        pattern: &Pattern,
        stated: Option<&ResultType>,
        body: &Expr,
    ) -> (Binder, Draft) {
        self.forbid_in_axiom(|| "a function".into(), name.span);
        let argument = self.stated_type(pattern).unwrap_or_else(|| self.table.unknown());
        let (result, frame) = match stated.map(|stated| self.session.result_type(stated)) {
            Some(Some(ty)) => {
                let origin = Origin::Stated(Owner::Declaration(name.name.clone()));
                (ty.value.into(), Frame { signature: ty.signature, origin })
            }
            Some(None) => (Ty::Error, self.frame.uncertain()),
            None => (self.table.unknown(), self.unstated(name.span, self.frame.clone())),
        };
        let ty = self.table.function(argument.clone(), result.clone(), frame.signature.clone());
        let local = self.declare(&name.name, ty.clone());
        let inside = |this: &mut Self| {
            this.within(frame, |this| this.abstraction(pattern, &argument, body, Some(&result)))
        };
        let (abstraction, _) = self.gaining(name.span, inside);
        let function = Draft::new(name.span, Kind::Recursive(local, name.name.clone(), ty, abstraction));
        (Binder::new(name.span, BinderKind::Bind(local, name.name.clone())), function)
    }

    /// Something that must have type `unit`, with the `help` to give if it does not.
    fn unit(&mut self, expr: &Expr, help: Help) -> Draft {
        let before = self.session.reports.len();
        let draft = self.check(expr, &Type::unit().into());
        if let Some(report) =
            self.session.reports[before..].last_mut().filter(|report| report.span() == expr.span)
        {
            report.if_not_unit(help);
        }
        draft
    }

    fn conditional(
        &mut self,
        branches: &[(Expr, Expr)],
        otherwise: Option<&Expr>,
        span: Span,
        expected: Option<&Ty>,
    ) -> Typed {
        let Some(otherwise) = otherwise else { return self.guarded(branches, span, expected) };
        let mut result =
            expected.cloned().or_else(|| self.join(branches.iter().map(|(_, yes)| yes).chain([otherwise])));
        let branches = branches.iter().map(|(condition, yes)| {
            let condition = self.check(condition, &Type::bool().into());
            let (yes, ty) = self.expression(yes, result.as_ref());
            result = Some(ty);
            (condition, yes)
        });
        let branches = branches.collect();
        let (otherwise, ty) = self.expression(otherwise, result.as_ref());
        (Draft::new(span, Kind::If(branches, otherwise)), ty)
    }

    /// An `if` with no `else`.
    fn guarded(&mut self, branches: &[(Expr, Expr)], span: Span, expected: Option<&Ty>) -> Typed {
        let (nothing, unit) = Self::closed(Value::unit(), span);
        let other = expected.filter(|expected| self.table.unify(&unit, expected).is_err());
        if let Some(other) = other {
            let expected = self.table.show(other);
            self.report(Problem::Mismatch { expected, found: "unit".into() }.at(span).help(Help::AddElse));
        }
        let branches = branches.iter().map(|(condition, yes)| {
            let condition = self.check(condition, &Type::bool().into());
            (
                condition,
                if other.is_some() { self.check(yes, &Ty::Error) } else { self.unit(yes, Help::AddElse) },
            )
        });
        (Draft::new(span, Kind::If(branches.collect(), nothing)), other.cloned().unwrap_or(unit))
    }
}
