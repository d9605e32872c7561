//! Checks that wait until the whole term has been seen.

use std::rc::Rc;

use super::Infer;
use crate::calculus::Type;
use crate::surface::draft::Case;
use crate::surface::report::{Help, Problem};
use crate::surface::source::Span;
use crate::surface::unify::{Former, Shape, Ty};

pub enum Pending {
    /// `roll` or `unroll` is used between these types.
    Unrolls { primitive: &'static str, data: Ty, sum: Ty },
    /// `==` or `!=` is used at this type.
    Comparable(Ty),
    /// `++` is used at this type.
    Joinable(Ty),
    /// This `case` is on this type.
    Covered(Ty, Rc<Case>),
}

impl Infer<'_, '_> {
    pub(super) fn resolve_pending(&mut self) {
        let mut pending = std::mem::take(&mut self.pending);
        // Those that can still teach something about a type go first.
        pending.sort_by_key(|(_, check)| match check {
            Pending::Unrolls { .. } => 0,
            Pending::Joinable(_) => 1,
            Pending::Comparable(_) => 2,
            Pending::Covered(..) => 3,
        });
        for (span, check) in pending {
            match check {
                _ if self.overflowed => return,
                Pending::Unrolls { primitive, data, sum } => self.unrolls(primitive, &data, &sum, span),
                Pending::Comparable(ty) => self.comparable(&ty, span),
                Pending::Joinable(ty) if self.element(&ty).is_some() => {
                    self.forbid_in_axiom(|| "`++` on lists, which is a def".into(), span);
                }
                Pending::Joinable(ty) => _ = self.fits(&ty, &Type::string().into(), span),
                Pending::Covered(ty, case) => self.cover(&ty, &case, span),
            }
        }
    }

    fn unrolls(&mut self, primitive: &'static str, data: &Ty, sum: &Ty, span: Span) {
        let help = match self.table.shape(data) {
            Shape::Error => return,
            Shape::Base(ref base) if let Some(data) = base.as_data() => {
                let unrolled = data.unrolled().into();
                if let Err(clash) = self.table.unify(sum, &unrolled) {
                    self.clash(clash, sum, &unrolled, span);
                }
                return;
            }
            Shape::Unknown(_) => Some(Help::Annotate),
            _ => None,
        };
        let ty = self.table.show(data);
        self.report(Problem::NotData(primitive, ty).at(span).help(help));
    }

    fn comparable(&mut self, ty: &Ty, span: Span) {
        let overload = match self.table.shape(ty) {
            Shape::Whole(Former::Sum, _) | Shape::Partial(Former::Sum, _) => Type::bool(),
            Shape::Base(base) if base == Type::string() => Type::string(),
            _ => Type::int(),
        };
        if self.table.unify(ty, &overload.into()).is_err() {
            let ty = self.table.show(ty);
            self.report(Problem::NotComparable(ty).at(span));
        }
    }
}
