//! Constructors in the patterns of arms.

use super::Infer;
use super::calls::summand;
use super::patterns::Site;
use crate::calculus::Type;
use crate::surface::draft::{Binder, BinderKind};
use crate::surface::matching::Cases;
use crate::surface::report::{Help, Problem, Sort, listed, nearest};
use crate::surface::scope::{Global, injection};
use crate::surface::source::Span;
use crate::surface::syntax::{Ident, Name, Pattern};
use crate::surface::unify::{Clash, Former, Shape, Ty};

impl Infer<'_, '_> {
    /// Whether `name` is a constructor where a value of type `ty` is matched. If it only looks like one, that
    /// draws a warning.
    pub(super) fn is_constructor(&mut self, name: &Name, span: Span, ty: &Ty) -> bool {
        let ident = Ident { name: name.clone(), span };
        let global = self.global(&ident).filter(|global| global.sort() == Sort::Constructor);
        let data = self.table.data(ty);
        let is = match (self.table.shape(ty), &data, &global) {
            (Shape::Unknown(_) | Shape::Error, ..) => global.is_some(),
            (_, Some(data), Some(Global::Constructor(own, ..))) if own.is_like(data) => true,
            (_, data, _) => data.as_ref().is_some_and(|data| data.constructors().contains(name)),
        };
        if !is && (global.is_some() || name.starts_with(char::is_uppercase)) && self.warnings.len() < 20 {
            let constructors = data.iter().flat_map(|data| data.constructors()).map(|name| &**name);
            let help = nearest(name, constructors.chain(["true", "false"]))
                .map(|other| Help::DidYouMean(other.into()));
            let problem = Problem::Binds { name: name.to_string(), ty: self.table.show(ty) };
            self.warnings.push(problem.at(span).help(help));
        }
        is
    }

    /// `head(payload)`. Without a payload it matches any.
    pub(super) fn constructed(
        &mut self,
        site: Site,
        head: &Ident,
        payload: Option<&Pattern>,
        span: Span,
        ty: &Ty,
    ) -> Binder {
        let (index, inner) = self.select(head, ty).unwrap_or((0, Ty::Error));
        let payload = match payload {
            Some(payload) => self.pattern_at(site, payload, &inner),
            None => Binder::new(span, BinderKind::Ignore),
        };
        Binder::new(span, BinderKind::Case(ty.clone(), index, payload))
    }

    /// The position and the type of the summand of `ty` that `head` selects.
    fn select(&mut self, head: &Ident, ty: &Ty) -> Option<(usize, Ty)> {
        let (name, data, global) = (&*head.name, self.table.data(ty), self.global(head));
        let in_scope =
            matches!((&data, &global), (Some(data), Some(Global::Constructor(own, ..))) if own.is_like(data));
        let (index, payload) = if let Some(index) = injection(name) {
            (index, self.table.part(ty, Former::Sum, index))
        } else if let "true" | "false" = name {
            let payload = self.table.unify(ty, &Type::bool().into()).map(|()| Type::unit().into());
            (usize::from(name == "false"), payload)
        } else if let Some(data) = data.filter(|_| !in_scope)
            && let Some(index) = data.constructors().iter().position(|other| **other == *name)
        {
            (index, Ok(summand(&data.unrolled(), index).into()))
        } else if let Some(Global::Constructor(data, index, sum)) = global {
            let (own, payload) =
                self.constructor(&head.clone().into(), &data, &summand(&sum, index), None, Some(ty))?;
            (index, self.table.unify(ty, &own).map(|()| payload))
        } else {
            self.session.unknown(head, Sort::Constructor, []);
            return None;
        };
        match payload {
            Ok(payload) => return Some((index, payload)),
            Err(Clash::TooLarge) => self.overflow(head.span),
            Err(_) => {
                let cases = self.cases(ty).filter(|cases| cases.len() > 0);
                let help =
                    cases.map(|cases| Help::Cases(listed((0..cases.len()).map(|index| cases.name(index)))));
                let ty = self.table.show(ty);
                self.report(Problem::ForeignArm { arm: name.into(), ty }.at(head.span).help(help));
            }
        }
        None
    }

    /// The cases of `ty`, if it is a sum or a `data` type.
    pub(super) fn cases(&mut self, ty: &Ty) -> Option<Cases> {
        match self.table.shape(ty) {
            _ if self.table.known(ty) == Some(Type::bool()) => Some(Cases::Bool),
            Shape::Whole(Former::Sum, parts) => Some(Cases::Sum(parts.len())),
            Shape::Partial(Former::Sum, id) => Some(Cases::Sum(self.table.width(id))),
            Shape::Base(base) => base.as_data().cloned().map(Cases::Data),
            _ => None,
        }
    }
}
