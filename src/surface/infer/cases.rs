//! `case`.

use std::cell::OnceCell;
use std::rc::Rc;

use super::pending::Pending;
use super::{Infer, Typed};
use crate::calculus::Type;
use crate::surface::draft::{Abstraction, BinderKind, Case, Draft, Kind};
use crate::surface::matching::Matching;
use crate::surface::report::{Help, Problem, listed};
use crate::surface::scope::injection;
use crate::surface::source::Span;
use crate::surface::syntax::{Expr, ExprKind, Ident, Pattern, PatternKind};
use crate::surface::unify::{Former, Shape, Ty};

impl Infer<'_, '_> {
    pub(super) fn case(
        &mut self,
        scrutinee: &Expr,
        arms: &[(Pattern, Expr)],
        span: Span,
        expected: Option<&Ty>,
    ) -> Typed {
        let (scrutinee, ty) = self.expression(scrutinee, None);
        if arms.is_empty() && matches!(self.table.shape(&ty), Shape::Unknown(_)) {
            self.fits(&ty, &Type::empty().into(), scrutinee.span);
        }
        let joins = arms.iter().all(|(pattern, body)| !may_hide(pattern, body));
        let mut result =
            expected.cloned().or_else(|| joins.then(|| self.join(arms.iter().map(|(_, body)| body)))?);
        let (mut drafts, mut sound) = (Vec::new(), true);
        for (pattern, body) in arms {
            drafts.push(self.scoped(|this| {
                let (site, failures, span) = (this.site(true), this.session.failures, pattern.span);
                let binder = match &*pattern.kind {
                    PatternKind::Name(name) if injection(name).is_some() => {
                        this.constructed(site, &Ident { name: name.clone(), span }, None, span, &ty)
                    }
                    _ => this.pattern_at(site, pattern, &ty),
                };
                sound &= this.session.failures == failures;
                let (body, found) = this.expression(body, result.as_ref());
                result = Some(found);
                Abstraction(binder, body)
            }));
        }
        drafts.sort_by_key(is_rest);
        let (head, result) =
            (Span { end: scrutinee.span.end, ..span }, result.unwrap_or_else(|| self.table.unknown()));
        let case =
            Rc::new(Case { scrutinee, arms: drafts, matching: OnceCell::new(), result: result.clone() });
        if sound {
            self.pending.push((head, Pending::Covered(ty, case.clone())));
        }
        (Draft::new(span, Kind::Case(case)), result)
    }

    /// Finds how `case` matches a value of type `ty`, and reports the values with no arm and the arms with no value.
    pub(super) fn cover(&mut self, ty: &Ty, case: &Case, span: Span) {
        match self.table.shape(ty) {
            Shape::Error => return,
            // Only `_` looks at it, so all that is known is that it is a sum.
            Shape::Unknown(_) if case.arms.iter().all(is_rest) => _ = self.table.part(ty, Former::Sum, 0),
            _ if case.arms.is_empty() && self.cases(ty).is_none() => {
                let ty = self.table.show(ty);
                return self.report(Problem::NotASum(ty).at(case.scrutinee.span));
            }
            _ => {}
        }
        let (mut fuel, mut faulty) = (self.session.growth, false);
        let patterns = case.arms.iter().map(|arm| &arm.0);
        let mut cases = |ty: &Ty| {
            faulty |= matches!(self.table.shape(ty), Shape::Error);
            self.cases(ty)
        };
        let matching = Matching::new(ty, patterns, &mut cases, &mut fuel);
        self.session.growth = fuel;
        match matching {
            // An error elsewhere has left the type of some part unknown.
            _ if faulty => self.session.fail(),
            None => self.report(Problem::Growth.at(span)),
            Some(Matching { missing, .. }) if !missing.is_empty() => {
                self.report(Problem::MissingArms(listed(missing.iter())).at(span).help(Help::AddArms));
            }
            Some(matching) => {
                for ty in &matching.exhausted {
                    if let Shape::Partial(former, id) = self.table.shape(ty) {
                        self.table.close(former, id);
                    }
                }
                self.report_unreached(case, &matching);
                _ = case.matching.set(matching);
            }
        }
    }

    fn report_unreached(&mut self, case: &Case, matching: &Matching) {
        let variable = case.arms.iter().find_map(|Abstraction(binder, _)| match &*binder.kind {
            BinderKind::Bind(_, name) => Some((binder.span, name)),
            _ => None,
        });
        let first_rest = case.arms.iter().position(is_rest);
        for (position, Abstraction(binder, _)) in case.arms.iter().enumerate() {
            if matching.arms[position].reached > 0 {
                continue;
            }
            let earlier =
                variable.filter(|(span, _)| span.start < binder.span.start || Some(position) == first_rest);
            let report = Problem::Unreachable
                .at(binder.span)
                .help(earlier.map(|(_, name)| Help::Binds(name.to_string())));
            // One `_` too many does no harm.
            if Some(position) == first_rest { self.warnings.push(report) } else { self.report(report) }
        }
    }
}

/// Whether the arm is just `_`, which comes last wherever it is written.
fn is_rest(Abstraction(binder, _): &Abstraction) -> bool {
    matches!(*binder.kind, BinderKind::Ignore)
}

/// Whether `pattern` may bind the name that `body` is.
fn may_hide(pattern: &Pattern, body: &Expr) -> bool {
    match (&*pattern.kind, &*body.kind) {
        (PatternKind::Name(bound), ExprKind::Name(used)) => *bound == used.ident.name,
        (PatternKind::Wildcard | PatternKind::Constant(_) | PatternKind::Constructor(_, None), _) => false,
        _ => true,
    }
}
