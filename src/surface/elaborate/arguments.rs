//! Variables, and the arguments that are written for them.

use super::Session;
use super::types::all;
use crate::budget::deep;
use crate::calculus::generic::{Applied, Argument};
use crate::surface::report::{Help, Problem};
use crate::surface::scope::Generic;
use crate::surface::syntax::{ArgumentExpr, Named};
use crate::surface::template::{Template, fill};

impl Session<'_> {
    /// The variable that `named` is, of the declaration being elaborated.
    pub(super) fn variable(&self, named: &Named) -> Option<Argument> {
        self.variables.iter().find(|variable| variable.as_hole() == Some(&*named.ident.name)).cloned()
    }

    /// `generic`, at the arguments of `named`.
    pub(super) fn applied<T: Template>(&mut self, named: &Named, generic: &Generic<T>) -> Option<T> {
        let arguments = self.arguments(named, &generic.variables)?;
        self.or_report(fill(&generic.template, &generic.variables, &arguments), named.ident.span)
    }

    /// The arguments of `named`, which must be one for each of `variables`.
    pub fn arguments(&mut self, named: &Named, variables: &[Argument]) -> Option<Vec<Argument>> {
        let (name, written) = (&named.ident.name, named.arguments());
        if written.len() != variables.len() {
            let proper = Applied { name: name.clone(), arguments: variables.to_vec() };
            let problem = Problem::Arguments {
                name: name.to_string(),
                expected: variables.len(),
                found: written.len(),
            };
            self.report(problem.at(named.ident.span).help(Help::Applied(proper.to_string())));
            return None;
        }
        all(written
            .iter()
            .zip(variables)
            .map(|(written, variable)| deep(|| self.argument(name, written, variable))))
    }

    fn argument(&mut self, name: &str, written: &ArgumentExpr, variable: &Argument) -> Option<Argument> {
        let (span, stands) = match (written, variable) {
            (ArgumentExpr::Type(ty), Argument::Type(_)) => return self.ty(ty).map(Argument::Type),
            (ArgumentExpr::Effects(effects, _), Argument::Effects(_)) => {
                return self.signature(effects).map(Argument::Effects);
            }
            (ArgumentExpr::Type(_), Argument::Effects(_)) if let Some(effect) = written.as_name() => {
                return self.operations(std::slice::from_ref(effect)).map(Argument::Effects);
            }
            (ArgumentExpr::Type(ty), Argument::Effects(_)) => (ty.span, "effects"),
            (ArgumentExpr::Effects(_, span), Argument::Type(_)) => (*span, "a type"),
        };
        self.report(
            Problem::ArgumentSort { name: name.into(), variable: variable.to_string(), stands }.at(span),
        );
        None
    }
}
