//! Expressions, apart from names, calls, `case` and `handle`.

use super::effects::{Frame, Origin};
use super::pending::Pending;
use super::{Infer, Typed};
use crate::budget::deep;
use crate::calculus::{Builtin, Primitive, Type, Value};
use crate::surface::draft::{Binder, BinderKind, Draft, Kind};
use crate::surface::report::{Help, Problem};
use crate::surface::source::Span;
use crate::surface::syntax::{Expr, ExprKind, Operator, Pattern};
use crate::surface::unify::{Clash, Former, Shape, Ty};

impl Infer<'_, '_> {
    /// `expr` and its type, which is the `expected` one if there is one.
    pub(super) fn expression(&mut self, expr: &Expr, expected: Option<&Ty>) -> Typed {
        let span = expr.span;
        deep(|| {
            let typed = match &*expr.kind {
                ExprKind::Name(name) => return self.name(name, span, expected),
                ExprKind::Call(callee, argument) => return self.call(callee, argument, span, expected),
                ExprKind::Tuple(items) => return self.tuple(items, span, expected),
                ExprKind::Fun(pattern, body) => return self.fun(pattern, body, span, expected),
                ExprKind::Block(links, last) => return self.block(links, last, span, expected),
                ExprKind::If(branches, otherwise) => {
                    return self.conditional(branches, otherwise, span, expected);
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
                ExprKind::Chain(first, rest) => self.chain(first, rest, span),
            };
            self.fit(typed, expected)
        })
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

    fn chain(&mut self, first: &Expr, rest: &[(Operator, Expr)], span: Span) -> Typed {
        let (first, mut ty) = self.expression(first, operands(rest[0].0).as_ref().filter(|_| !joins(rest)));
        let (mut left, mut links) = (first.span, Vec::new());
        for (operator, right) in rest {
            let whole = Span { start: span.start, end: right.span.end };
            let mut wanted = operands(*operator).unwrap_or_else(|| ty.clone());
            let result = result(*operator);
            let found = self.table.known(&ty);
            if operands(*operator).is_none() {
                self.pending.push((whole, Pending::Comparable(ty.clone())));
            } else if !links.is_empty()
                && result == Type::bool()
                && self.table.known(&wanted) == Some(Type::int())
            {
                self.report(Problem::ChainedComparison.at(whole).help(Help::Conjunction));
            } else if *operator == Operator::Builtin(Builtin::Add) && found == Some(Type::string()) {
                let problem = Problem::Mismatch { expected: "int".into(), found: "string".into() };
                self.report(problem.at(left).help(Help::Strings));
                wanted = Ty::Error;
            } else {
                self.fits(&ty, &wanted, left);
            }
            links.push((*operator, self.check(right, &wanted)));
            (left, ty) = (whole, if matches!(wanted, Ty::Error) { Ty::Error } else { result.into() });
        }
        (Draft::new(span, Kind::Chain(first, links)), ty)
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
            _ => (self.table.unknown(), None, self.frame.inherited()),
        };
        let signature = frame.signature.clone();
        let (abstraction, found) =
            self.within(frame, |this| this.abstraction(pattern, &argument, body, result.as_ref()));
        let draft = Draft::new(span, Kind::Lambda(argument.clone(), signature.clone(), abstraction));
        if let (Some(expected), Some(_)) = (expected, result) {
            return (draft, expected.clone());
        }
        let ty = self.table.function(argument, found, signature);
        let ty = self.bounded(ty, span);
        self.fit((draft, ty), expected)
    }

    fn block(
        &mut self,
        links: &[(Option<Pattern>, Expr)],
        last: &Expr,
        span: Span,
        expected: Option<&Ty>,
    ) -> Typed {
        self.scoped(|this| {
            let links = links.iter().map(|(pattern, first)| match pattern {
                Some(pattern) => {
                    let stated = this.stated_type(pattern);
                    let (first, ty) = this.expression(first, stated.as_ref());
                    (this.pattern(pattern, &ty), first)
                }
                None => (Binder::new(first.span, BinderKind::Ignore), this.discarded(first)),
            });
            let links = links.collect();
            let (last, ty) = this.expression(last, expected);
            (Draft::new(span, Kind::Block(links, last)), ty)
        })
    }

    /// The left side of `;`.
    fn discarded(&mut self, expr: &Expr) -> Draft {
        let before = self.session.reports.len();
        let draft = self.check(expr, &Type::unit().into());
        if let Some(report) =
            self.session.reports[before..].last_mut().filter(|report| report.span() == expr.span)
        {
            report.if_not_unit(Help::Discard);
        }
        draft
    }

    fn conditional(
        &mut self,
        branches: &[(Expr, Expr)],
        otherwise: &Expr,
        span: Span,
        expected: Option<&Ty>,
    ) -> Typed {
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
}

/// The type of both operands, unless the operator is overloaded.
fn operands(operator: Operator) -> Option<Ty> {
    match operator {
        Operator::And | Operator::Or => Some(Type::bool().into()),
        Operator::Equal | Operator::Unequal => None,
        Operator::Builtin(builtin) => Primitive::from(builtin).parameters().pop().map(Ty::from),
    }
}

fn result(operator: Operator) -> Type {
    if let Operator::Builtin(builtin) = operator { Primitive::from(builtin).result() } else { Type::bool() }
}

/// Whether a chain starts with `+`, which may be a mistaken attempt to join strings.
fn joins(rest: &[(Operator, Expr)]) -> bool {
    rest[0].0 == Operator::Builtin(Builtin::Add)
}
