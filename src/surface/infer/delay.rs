//! A computation where a function from `unit` is expected: its `fun _ ->` is forgotten.

use super::{Infer, Typed};
use crate::calculus::{Signature, Type};
use crate::surface::report::{Help, Problem, Report};
use crate::surface::syntax::{Expr, ExprKind};
use crate::surface::unify::{Shape, Ty};

impl Infer<'_, '_> {
    /// The signature of `ty`, if it is a function from `unit`.
    pub(super) fn delayed(&mut self, ty: &Ty) -> Option<Signature> {
        let Shape::Function(argument, _, signature) = self.table.shape(ty) else { return None };
        (self.table.known(&argument)? == Type::unit()).then_some(signature)
    }

    /// `typed`, which is `expr` where `wanted` is, unless the reports from `first` on say that it performs what
    /// `wanted` would allow inside a `fun`. Then they become one.
    pub(super) fn unless_undelayed(
        &mut self,
        typed: Typed,
        expr: &Expr,
        wanted: Option<&Ty>,
        first: usize,
    ) -> Typed {
        let last = if let ExprKind::Block(_, last) = &*expr.kind { last } else { expr };
        if first == self.session.reports.len() || matches!(*last.kind, ExprKind::Fun(..)) {
            return typed;
        }
        let Some((wanted, signature)) = wanted.and_then(|ty| Some((ty, self.delayed(ty)?))) else {
            return typed;
        };
        let allowed =
            |report: &Report| report.lacked_operation().is_some_and(|name| signature.get(name).is_some());
        if !self.session.reports[first..].iter().any(allowed) {
            return typed;
        }
        self.session.reports.truncate(first);
        let expected = self.table.show(wanted);
        self.report(Problem::Undelayed(expected).at(expr.span).help(Help::Delay));
        Self::failed(expr.span)
    }
}
