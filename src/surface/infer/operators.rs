//! Binary operators.

use super::pending::Pending;
use super::{Infer, Typed};
use crate::calculus::{Builtin, Primitive, Type};
use crate::surface::draft::{Draft, Kind};
use crate::surface::report::{Help, Problem};
use crate::surface::source::Span;
use crate::surface::syntax::{Expr, Operator};
use crate::surface::unify::{Shape, Ty};

const ADD: Operator = Operator::Builtin(Builtin::Add);
const JOIN: Operator = Operator::Builtin(Builtin::Concatenate);

impl Infer<'_, '_> {
    pub(super) fn chain(
        &mut self,
        first: &Expr,
        rest: &[(Operator, Expr)],
        span: Span,
        expected: Option<&Ty>,
    ) -> Typed {
        let wanted = match rest[0].0 {
            JOIN => expected.filter(|ty| self.element(ty).is_some()).cloned(),
            // It may be a mistaken attempt to join strings or lists.
            ADD => None,
            operator => operands(operator),
        };
        let (first, mut ty) = self.expression(first, wanted.as_ref());
        let (mut left, mut links) = (first.span, Vec::new());
        for (operator, right) in rest {
            let whole = Span { start: span.start, end: right.span.end };
            let (wanted, result) = self.operator(*operator, &ty, [left, whole], !links.is_empty());
            links.push((*operator, self.check(right, &wanted)));
            (left, ty) = (whole, if matches!(wanted, Ty::Error) { Ty::Error } else { result });
        }
        (Draft::new(span, Kind::Chain(first, links)), ty)
    }

    /// The types of the right operand and of the result, given that of the left operand.
    fn operator(&mut self, operator: Operator, ty: &Ty, [left, whole]: [Span; 2], chained: bool) -> (Ty, Ty) {
        let Some(wanted) = operands(operator) else {
            self.pending.push((whole, Pending::Comparable(ty.clone())));
            return (ty.clone(), Type::bool().into());
        };
        let result =
            if let Operator::Builtin(f) = operator { Primitive::from(f).result() } else { Type::bool() };
        let is_list = self.element(ty).is_some();
        match operator {
            JOIN if is_list || matches!(self.table.shape(ty), Shape::Unknown(_) | Shape::Error) => {
                self.pending.push((left, Pending::Joinable(ty.clone())));
                return (ty.clone(), ty.clone());
            }
            ADD if is_list || self.table.known(ty) == Some(Type::string()) => {
                let problem = Problem::Mismatch { expected: "int".into(), found: self.table.show(ty) };
                self.report(problem.at(left).help(if is_list { Help::Lists } else { Help::Strings }));
                return (Ty::Error, Ty::Error);
            }
            _ if chained && result == Type::bool() && self.table.known(&wanted) == Some(Type::int()) => {
                self.report(Problem::ChainedComparison.at(whole).help(Help::Conjunction));
            }
            _ => {
                let failures = self.session.failures;
                self.fits(ty, &wanted, left);
                if self.session.failures > failures {
                    return (wanted, Ty::Error);
                }
            }
        }
        (wanted, result.into())
    }
}

/// The type of both operands, unless the operator compares any of several.
fn operands(operator: Operator) -> Option<Ty> {
    match operator {
        Operator::And | Operator::Or => Some(Type::bool().into()),
        Operator::Equal | Operator::Unequal => None,
        Operator::Builtin(builtin) => Primitive::from(builtin).parameters().pop().map(Ty::from),
    }
}
