//! `case`.

use rustc_hash::FxHashSet;

use super::calls::summand;
use super::pending::Pending;
use super::{Infer, Typed};
use crate::calculus::Type;
use crate::surface::draft::{Case, Draft, Kind};
use crate::surface::report::{Help, Problem, Sort, listed};
use crate::surface::scope::{Global, injection};
use crate::surface::source::Span;
use crate::surface::syntax::{Arm, Expr, Ident, Pattern, PatternKind};
use crate::surface::unify::{Clash, Former, Shape, Ty};

impl Infer<'_, '_> {
    pub(super) fn case(
        &mut self,
        scrutinee: &Expr,
        arms: &[Arm],
        span: Span,
        expected: Option<&Ty>,
    ) -> Typed {
        let (scrutinee, mut ty) = self.expression(scrutinee, None);
        match self.table.shape(&ty) {
            Shape::Unknown(_) if arms.is_empty() => _ = self.fits(&ty, &Type::empty().into(), scrutinee.span),
            _ if !self.is_sum(&ty, scrutinee.span) => ty = Ty::Error,
            _ => {}
        }
        // An arm's names may hide the functions that the arms name.
        let plain = arms.iter().all(|arm| arm.pattern.is_none());
        let mut result =
            expected.cloned().or_else(|| plain.then(|| self.join(arms.iter().map(|arm| &arm.body)))?);
        let (mut drafts, mut otherwise, mut covered, mut sound) =
            (Vec::new(), None, FxHashSet::default(), true);
        for Arm { head, pattern, body } in arms {
            let selected = if &*head.name == "_" { Some((None, Ty::Error)) } else { self.select(head, &ty) };
            sound &= selected.is_some();
            if selected.as_ref().is_some_and(|(index, _)| !covered.insert(*index)) {
                self.report(Problem::DuplicateArm(head.name.to_string()).at(head.span));
            }
            let (index, payload) = selected.unwrap_or((None, Ty::Error));
            // A head that selects nothing may be meant as a variable, whose uses are not further errors.
            let meant = index.is_none() && &*head.name != "_";
            let absent = || if meant { PatternKind::Name(head.name.clone()) } else { PatternKind::Wildcard };
            let pattern = pattern.clone().unwrap_or_else(|| Pattern::new(head.span, absent()));
            let (arm, found) = self.abstraction(&pattern, &payload, body, result.as_ref());
            result = Some(found);
            match index {
                Some(index) => drafts.push((index, arm)),
                None => otherwise = Some(arm.1),
            }
        }
        if sound {
            let head = Span { start: span.start, end: scrutinee.span.end };
            self.pending.push((head, Pending::Covered(ty, covered)));
        }
        let result = result.unwrap_or_else(|| self.table.unknown());
        let case = Case { scrutinee, arms: drafts, otherwise, result: result.clone() };
        (Draft::new(span, Kind::Case(Box::new(case))), result)
    }

    /// Whether `case` may yet apply to `ty`. If not, that is reported.
    fn is_sum(&mut self, ty: &Ty, span: Span) -> bool {
        match self.table.shape(ty) {
            Shape::Error
            | Shape::Unknown(_)
            | Shape::Whole(Former::Sum, _)
            | Shape::Partial(Former::Sum, _) => true,
            Shape::Base(base) if base.as_data().is_some() => true,
            _ => {
                let ty = self.table.show(ty);
                self.report(Problem::NotASum(ty).at(span));
                false
            }
        }
    }

    /// The position and the type of the summand of `ty` that `head` selects.
    fn select(&mut self, head: &Ident, ty: &Ty) -> Option<(Option<usize>, Ty)> {
        let name = &*head.name;
        let (index, payload) = if let Some(index) = injection(name) {
            (index, self.table.part(ty, Former::Sum, index))
        } else if let "true" | "false" = name {
            (
                usize::from(name == "false"),
                self.table.unify(ty, &Type::bool().into()).map(|()| Type::unit().into()),
            )
        } else if let Some(Global::Constructor(data, index, sum)) = self.global(&head.name) {
            (index, self.table.unify(ty, &data.ty().into()).map(|()| summand(&sum, index).into()))
        } else {
            self.session.unknown(head, Sort::Constructor, []);
            return None;
        };
        match payload {
            Ok(payload) => return Some((Some(index), payload)),
            Err(Clash::TooLarge) => self.overflow(head.span),
            Err(_) => {
                let width = self.width(ty);
                let cases = (width > 0).then(|| Help::Cases(self.case_names(ty, 0..width)));
                let ty = self.table.show(ty);
                self.report(Problem::ForeignArm { arm: name.into(), ty }.at(head.span).help(cases));
            }
        }
        None
    }

    /// Reports the summands of `ty` that are not `covered`, in which `None` is the arm `_`.
    pub(super) fn cover(&mut self, ty: &Ty, covered: &FxHashSet<Option<usize>>, span: Span) {
        if let Shape::Unknown(_) = self.table.shape(ty) {
            // Only `_` looks at it, so all that is known is that it is a sum.
            _ = self.table.part(ty, Former::Sum, 0);
        }
        if !self.is_sum(ty, span) || covered.contains(&None) {
            return;
        }
        let missing: Vec<usize> =
            (0..self.width(ty)).filter(|index| !covered.contains(&Some(*index))).collect();
        if !missing.is_empty() {
            let names = self.case_names(ty, missing.into_iter());
            self.report(Problem::MissingArms(names).at(span).help(Help::AddArms));
        } else if let Shape::Partial(former, id) = self.table.shape(ty) {
            self.table.close(former, id);
        }
    }

    /// The number of cases of `ty`.
    fn width(&mut self, ty: &Ty) -> usize {
        match self.table.shape(ty) {
            Shape::Whole(_, parts) => parts.len(),
            Shape::Partial(_, id) => self.table.width(id),
            Shape::Base(base) => base.as_data().map_or(0, |data| data.constructors().len()),
            _ => 0,
        }
    }

    fn case_names(&mut self, ty: &Ty, positions: impl ExactSizeIterator<Item = usize>) -> String {
        let known = self.table.known(ty);
        listed(positions.map(|index| match known.as_ref().and_then(Type::as_data) {
            Some(data) => data.constructors()[index].to_string(),
            None if known == Some(Type::bool()) => (index == 0).to_string(),
            None => format!("in{}", index + 1),
        }))
    }
}
