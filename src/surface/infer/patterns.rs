//! Patterns.

use super::Infer;
use crate::budget::deep;
use crate::surface::draft::{Abstraction, Binder, BinderKind};
use crate::surface::report::{Help, Problem};
use crate::surface::syntax::{Expr, Ident, Pattern, PatternKind};
use crate::surface::unify::{Former, Shape, Ty};

/// Where a pattern stands.
#[derive(Clone, Copy)]
pub(super) struct Site {
    /// Its names must differ from those of the locals from this one on.
    first: usize,
    /// In an arm, a name may be a constructor.
    in_arm: bool,
}

impl Infer<'_, '_> {
    pub(super) fn site(&self, in_arm: bool) -> Site {
        Site { first: self.locals.len(), in_arm }
    }

    /// `pattern -> body`, where the pattern matches a value of type `argument`, and the type of the body.
    pub(super) fn abstraction(
        &mut self,
        pattern: &Pattern,
        argument: &Ty,
        body: &Expr,
        expected: Option<&Ty>,
    ) -> (Abstraction, Ty) {
        self.scoped(|this| {
            let binder = this.pattern(pattern, argument);
            let (body, ty) = this.expression(body, expected);
            (Abstraction(binder, body), ty)
        })
    }

    /// Brings the names of `pattern`, which matches a value of type `ty`, into scope.
    pub(super) fn pattern(&mut self, pattern: &Pattern, ty: &Ty) -> Binder {
        self.pattern_at(self.site(false), pattern, ty)
    }

    pub(super) fn pattern_at(&mut self, site: Site, pattern: &Pattern, ty: &Ty) -> Binder {
        let span = pattern.span;
        deep(|| {
            let kind = match &*pattern.kind {
                PatternKind::Wildcard => BinderKind::Ignore,
                PatternKind::Name(name) if site.in_arm && self.is_constructor(name, span, ty) => {
                    return self.constructed(site, &Ident { name: name.clone(), span }, None, span, ty);
                }
                PatternKind::Constructor(head, payload) => {
                    return self.constructed(site, head, payload.as_ref(), span, ty);
                }
                PatternKind::Constant(constant) => {
                    self.pattern_fits(pattern, &constant.ty().into(), ty);
                    BinderKind::Constant(constant.clone())
                }
                PatternKind::List(items, rest) => {
                    return self.listed(site, pattern, items, rest.as_ref(), ty);
                }
                PatternKind::Name(name) => {
                    if self.local(name).is_some_and(|local| local.0 >= site.first) {
                        self.report(Problem::BoundTwice(name.to_string()).at(span).help(Help::Rename));
                    }
                    self.binders.push((Ident { name: name.clone(), span }, ty.clone()));
                    BinderKind::Bind(self.declare(name, ty.clone()), name.clone())
                }
                PatternKind::Tuple(items) => {
                    let factors = self.factors(pattern, items.len(), ty);
                    let binders =
                        items.iter().zip(&factors).map(|(item, ty)| self.pattern_at(site, item, ty));
                    return Binder::tuple(span, binders.collect());
                }
                PatternKind::Annotated(inner, annotation) => {
                    let (reports, stated) = (self.session.reports.len(), self.annotation(annotation));
                    if site.in_arm
                        && self.element(ty).is_some()
                        && let Some(report) = self.session.reports.get_mut(reports)
                    {
                        report.set_help(Help::Spelling("x :: rest"));
                    }
                    let widen = self.fits(ty, &stated, annotation.span);
                    let inner = self.pattern_at(site, inner, &stated);
                    if !widen {
                        return inner;
                    } else if inner.is_refutable() {
                        self.pattern_fits(pattern, &stated, ty);
                    }
                    BinderKind::Widen(stated, inner)
                }
            };
            Binder::new(span, kind)
        })
    }

    /// The factors of `ty`, which the tuple `pattern` says has `length` of them.
    fn factors(&mut self, pattern: &Pattern, length: usize, ty: &Ty) -> Vec<Ty> {
        match self.table.shape(ty) {
            Shape::Error => return vec![Ty::Error; length],
            Shape::Whole(Former::Product, parts) if parts.len() == length => {
                return (0..length).map(|index| parts.at(index)).collect();
            }
            _ => {}
        }
        let factors: Vec<Ty> = (0..length).map(|_| self.table.unknown()).collect();
        let product = self.table.whole(Former::Product, factors.clone());
        if self.pattern_fits(pattern, &product, ty) { factors } else { vec![Ty::Error; length] }
    }

    /// Whether `pattern`, which matches values of type `own`, can match one of type `ty`. If not, that is reported.
    fn pattern_fits(&mut self, pattern: &Pattern, own: &Ty, ty: &Ty) -> bool {
        let fits = self.table.unify(ty, own).is_ok();
        if !fits {
            let (shape, found) = (self.table.show(own), self.table.show(ty));
            self.report(Problem::PatternMismatch { pattern: shape, found }.at(pattern.span));
        }
        fits
    }

    /// `[p, q]` or `p :: q :: rest`, as the constructors of lists.
    fn listed(
        &mut self,
        site: Site,
        pattern: &Pattern,
        items: &[Pattern],
        rest: Option<&Pattern>,
        ty: &Ty,
    ) -> Binder {
        let (span, (list, element)) = (pattern.span, self.as_list(Some(ty)));
        let (list, element) =
            if self.pattern_fits(pattern, &list, ty) { (list, element) } else { (Ty::Error, Ty::Error) };
        let case =
            |index: usize, payload: Binder| Binder::new(span, BinderKind::Case(list.clone(), index, payload));
        let items: Vec<Binder> = items.iter().map(|item| self.pattern_at(site, item, &element)).collect();
        let rest = match rest {
            Some(rest) => self.pattern_at(site, rest, &list),
            None => case(0, Binder::new(span, BinderKind::Ignore)),
        };
        items
            .into_iter()
            .rfold(rest, |rest, item| case(1, Binder::new(span, BinderKind::Items(vec![item, rest]))))
    }

    /// What the annotations in `pattern` say of the value that it matches, if there are any.
    pub(super) fn stated_type(&mut self, pattern: &Pattern) -> Option<Ty> {
        match &*pattern.kind {
            PatternKind::Annotated(_, annotation) => Some(self.annotation(annotation)),
            PatternKind::Tuple(items) => {
                let stated: Vec<_> = items.iter().map(|item| deep(|| self.stated_type(item))).collect();
                stated.iter().any(Option::is_some).then(|| {
                    let factors =
                        stated.into_iter().map(|ty| ty.unwrap_or_else(|| self.table.unknown())).collect();
                    self.table.whole(Former::Product, factors)
                })
            }
            _ => None,
        }
    }
}
