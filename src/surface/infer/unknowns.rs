//! What becomes of the types that a term leaves open.

use rustc_hash::FxHashSet;

use super::Infer;
use super::calls::UNWRITTEN;
use crate::surface::report::{Help, Problem};
use crate::surface::syntax::Ident;
use crate::surface::unify::{AbstractTypes, Gap};

/// What stands for a part of a type that nothing determines.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Unknowns {
    #[default]
    Unit,
    /// All values of `unit` are equal, which the author of an equation may not expect.
    UnitWithWarning,
    /// A new abstract type, so that what is said of the term holds of every type.
    Abstract,
}

impl Infer<'_, '_> {
    /// Prepares to fill in the open types, and warns at the first variable of each where that is a guess.
    pub(super) fn meet_unknowns(&mut self) {
        match self.unknowns {
            Unknowns::Unit => return,
            Unknowns::UnitWithWarning => {}
            Unknowns::Abstract => {
                let declared = self.session.scope.names.types.iter().map(|(name, _)| name.into());
                self.table.abstract_types = Some(AbstractTypes::avoiding(declared));
            }
        }
        let mut seen = FxHashSet::default();
        for (Ident { name, span }, ty) in self.binders.iter().filter(|(x, _)| &*x.name != UNWRITTEN) {
            let Some(gap) = self.table.gap(ty, &mut seen) else { continue };
            let (name, ty, help) = (name.to_string(), self.table.show(ty), Help::StateType(name.to_string()));
            let problem = match gap {
                Gap::Part => Problem::UnknownType { name, ty },
                Gap::Length => Problem::UnknownLength { name, ty },
            };
            self.warnings.push(problem.at(*span).help(help));
        }
    }
}
