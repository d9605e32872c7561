//! Which variables of a generic declaration stand for effects.
//!
//! One does if it is used after `!`, or is the argument for another variable that does.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Entry, Session};
use crate::calculus::generic::{Argument, effects_hole, type_hole};
use crate::surface::limits::VARIABLES;
use crate::surface::report::{Help, Problem, Sort};
use crate::surface::scope::Global;
use crate::surface::syntax::{Declaration, Ident, Name};

/// The position of a declaration, and that of one of its variables.
type Slot = (usize, usize);

impl Session<'_> {
    pub(super) fn with_variables<'d>(&mut self, declarations: &[(usize, &'d Declaration)]) -> Vec<Entry<'d>> {
        let declarations: Vec<_> =
            declarations.iter().copied().filter(|(_, one)| self.has_fit_variables(one)).collect();
        let effects = self.for_effects(&declarations);
        let entry = |(position, declaration): (usize, &'d Declaration)| {
            let hole =
                |(index, Ident { name, .. }): (usize, &Ident)| match effects.contains(&(position, index)) {
                    true => Argument::Effects(effects_hole(name)),
                    false => Argument::Type(type_hole(name)),
                };
            Entry {
                position,
                declaration,
                variables: declaration.variables.iter().enumerate().map(hole).collect(),
            }
        };
        declarations.into_iter().map(entry).collect()
    }

    fn has_fit_variables(&mut self, declaration: &Declaration) -> bool {
        let mut seen = FxHashSet::default();
        let report = match declaration.variables.iter().find(|variable| !seen.insert(&variable.name)) {
            Some(Ident { name, span }) => Problem::BoundTwice(name.to_string()).at(*span).help(Help::Rename),
            None if let Some(extra) = declaration.variables.get(VARIABLES) => {
                Problem::Variables.at(extra.span)
            }
            None => return true,
        };
        self.report(report);
        self.mark_broken(declaration);
        false
    }

    fn for_effects(&self, declarations: &[(usize, &Declaration)]) -> FxHashSet<Slot> {
        let (mut found, mut arguments) = (Vec::new(), FxHashMap::<Slot, Vec<Slot>>::default());
        for (position, Declaration { variables, mentions, .. }) in declarations {
            let slot =
                |ident: &Ident| Some((*position, variables.iter().position(|one| one.name == ident.name)?));
            for (sort, named) in mentions {
                found.extend(slot(&named.ident).filter(|_| *sort == Sort::Effect));
                for (index, own) in named
                    .arguments()
                    .iter()
                    .enumerate()
                    .filter_map(|(index, one)| Some((index, slot(&one.as_name()?.ident)?)))
                {
                    // What reads as a type may be an effect, as an argument.
                    let declared = |sort: Sort| self.declaration_of(&named.ident.name, sort);
                    match declared(*sort).or_else(|| declared(Sort::Effect)) {
                        Some((_, other)) => arguments.entry((other, index)).or_default().push(own),
                        None if self.takes_effects(&named.ident.name, *sort, index) => found.push(own),
                        None => {}
                    }
                }
            }
        }
        let mut effects = FxHashSet::default();
        while let Some(slot) = found.pop() {
            effects.insert(slot);
            found.extend(arguments.remove(&slot).unwrap_or_default());
        }
        effects
    }

    /// Whether `name`, which is in scope already, takes effects as its argument at `index`.
    fn takes_effects(&self, name: &Name, sort: Sort, index: usize) -> bool {
        let names = &self.scope.names;
        let variables = match (sort, names.types.get(name), names.theories.get(name), names.globals.get(name))
        {
            (Sort::Type, Some(ty), ..) => ty.variables.clone(),
            (Sort::Theory, _, Some(theory), _) => theory.applied().arguments.clone(),
            (Sort::Name, .., Some(Global::Constructor(data, ..))) => data.arguments().to_vec(),
            _ => names.effect(name).map(|effect| effect.variables).unwrap_or_default(),
        };
        matches!(variables.get(index), Some(Argument::Effects(_)))
    }
}
