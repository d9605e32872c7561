//! Patterns.

use super::Infer;
use crate::budget::deep;
use crate::surface::draft::{Abstraction, Binder, BinderKind};
use crate::surface::report::{Help, Problem};
use crate::surface::syntax::{Expr, Ident, Pattern, PatternKind};
use crate::surface::unify::{Former, Shape, Ty};

impl Infer<'_, '_> {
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
        self.pattern_among(self.locals.len(), pattern, ty)
    }

    /// [`Infer::pattern`], whose names must differ from those of the locals from `first` on.
    pub(super) fn pattern_among(&mut self, first: usize, pattern: &Pattern, ty: &Ty) -> Binder {
        let span = pattern.span;
        deep(|| {
            let kind = match &*pattern.kind {
                PatternKind::Wildcard => BinderKind::Ignore,
                PatternKind::Name(name) => {
                    if self.local(name).is_some_and(|local| local.0 >= first) {
                        self.report(Problem::BoundTwice(name.to_string()).at(span).help(Help::Rename));
                    }
                    self.binders.push((Ident { name: name.clone(), span }, ty.clone()));
                    BinderKind::Bind(self.declare(name, ty.clone()), name.clone())
                }
                PatternKind::Tuple(items) => {
                    let factors = self.factors(pattern, items.len(), ty);
                    let binders =
                        items.iter().zip(&factors).map(|(item, ty)| self.pattern_among(first, item, ty));
                    BinderKind::Tuple(binders.collect())
                }
                PatternKind::Annotated(inner, annotation) => {
                    let stated = self.annotation(annotation);
                    let widen = self.fits(ty, &stated, annotation.span);
                    let inner = self.pattern_among(first, inner, &stated);
                    if !widen {
                        return inner;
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
        if self.table.unify(ty, &product).is_ok() {
            return factors;
        }
        let (shape, found) = (self.table.show(&product), self.table.show(ty));
        self.report(Problem::PatternMismatch { pattern: shape, found }.at(pattern.span));
        vec![Ty::Error; length]
    }

    /// What the annotations in `pattern` say of the value that it matches, if there are any.
    pub(super) fn stated_type(&mut self, pattern: &Pattern) -> Option<Ty> {
        match &*pattern.kind {
            PatternKind::Name(_) | PatternKind::Wildcard => None,
            PatternKind::Annotated(_, annotation) => Some(self.annotation(annotation)),
            PatternKind::Tuple(items) => {
                let stated: Vec<_> = items.iter().map(|item| deep(|| self.stated_type(item))).collect();
                stated.iter().any(Option::is_some).then(|| {
                    let factors =
                        stated.into_iter().map(|ty| ty.unwrap_or_else(|| self.table.unknown())).collect();
                    self.table.whole(Former::Product, factors)
                })
            }
        }
    }
}
