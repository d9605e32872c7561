//! Declarations of theories.

use rustc_hash::FxHashSet;

use super::Session;
use crate::calculus::{Computation, Theory, Variable};
use crate::surface::infer::{Infer, Owner, Unknowns};
use crate::surface::report::{Help, Problem, Sort, brief};
use crate::surface::syntax::{Claim, Declaration, Ident, Named};
use crate::surface::template::{abstracted, fill};
use crate::surface::unify::Table;
use crate::surface::{Item, ItemKind};

impl Session<'_> {
    pub(super) fn theory(
        &mut self,
        declaration: &Declaration,
        on: &[Named],
        axioms: &[(Ident, Claim)],
    ) -> Option<Item> {
        let (Ident { name, span }, failures, signature) =
            (&declaration.name, self.failures, self.operations(on)?);
        for named in on {
            let part = self.operations(std::slice::from_ref(named))?;
            let higher =
                part.operations().iter().find(|op| !op.argument().is_ground() || !op.result().is_ground());
            if let Some(operation) = higher {
                self.report(Problem::NotGround(operation.name().into()).at(named.ident.span));
            }
        }
        if self.failures > failures {
            return None;
        }
        let mut theory = self.accept(Theory::new(name, &signature), *span)?.over(self.variables.clone());
        let mut seen = FxHashSet::default();
        for (ident, claim) in axioms {
            if !seen.insert(&ident.name) {
                self.report(
                    Problem::Duplicate(Sort::Axiom, ident.name.to_string()).at(ident.span).help(Help::Rename),
                );
            }
            if let Some((context, [left, right])) = self.axiom(&theory, claim) {
                theory = self.accept(theory.axiom(&ident.name, &context, &left, &right), ident.span)?;
            }
        }
        // Even with a faulty axiom it is in scope, so that the declarations that mention it are checked.
        self.scope.names_mut().theories.insert(name, theory.clone());
        let plain = self.or_report(fill(&theory, &self.variables, &abstracted(&self.variables)), *span)?;
        Some(self.plain_item(declaration, ItemKind::Theory(plain)))
    }

    /// The context and the sides of an axiom of `theory`.
    fn axiom(
        &mut self,
        theory: &Theory,
        Claim { head, sides }: &Claim,
    ) -> Option<(Vec<Variable>, [Computation; 2])> {
        let (failures, signature, name) = (self.failures, theory.signature(), &theory.applied().name);
        let (context, stated) = self.head(head)?;
        for (x, (_, written)) in context.iter().zip(&head.parameters) {
            self.require_ground(x.ty(), written.span);
        }
        self.require_ground(&stated.value, head.result.value.span);
        if Table::default().lacking(&stated.signature, signature).is_some() {
            self.report(Problem::AxiomEffects(brief(signature)).at(head.result.value.span));
        }
        if self.failures > failures {
            return None;
        }
        let infer = Infer::new(self, &context, signature, Owner::Theory(name.clone()));
        let inferred = infer.alike(sides, Some(&stated.value), Unknowns::Unit);
        let sides = self.algebraic(&inferred, &context, signature)?;
        Some((context, sides.try_into().ok()?))
    }
}
