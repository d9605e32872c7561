//! Declarations in general, and those of types, effects and theories.

use rustc_hash::FxHashSet;

use super::Session;
use super::names::declared_by;
use super::types::all;
use crate::calculus::{Computation, ComputationType, Data, Operation, Signature, Theory, Type, Variable};
use crate::surface::infer::{Notes, Owner};
use crate::surface::report::{Help, Problem, Sort, brief};
use crate::surface::scope::Global;
use crate::surface::syntax::{Claim, Declaration, DeclarationKind, Ident, TypeExpr};
use crate::surface::unify::lacking;
use crate::surface::{Item, ItemKind};

impl Session<'_> {
    /// Elaborates `declaration` and brings its names into scope.
    pub(super) fn declaration(&mut self, declaration: &Declaration) -> Option<Item> {
        self.current = Some(declaration.span);
        let failures = self.failures;
        self.claim_names(declaration);
        let clashes = self.failures > failures;
        if clashes && matches!(declaration.kind, DeclarationKind::Def { .. }) {
            // There is no telling which of the two a later use means.
            self.scope.to_mut().globals.insert(declaration.name.name.clone(), Global::Broken(None));
        }
        let item = if clashes { None } else { self.declare(declaration) };
        if item.is_none() {
            self.broken.extend(declared_by(declaration).into_iter().map(|(_, ident)| ident.name.clone()));
        }
        item
    }

    fn declare(&mut self, Declaration { span, name, kind }: &Declaration) -> Option<Item> {
        let mut notes = Notes::default();
        let kind = match kind {
            DeclarationKind::Def { recursive, head, body } => {
                return self.def(name, *recursive, head, body, *span);
            }
            DeclarationKind::Handler(handled, result, clauses) => {
                return self.handler(name, handled, result, clauses, *span);
            }
            DeclarationKind::Equation(claim) => self.equation(name, claim, &mut notes)?,
            DeclarationKind::Type(None) => self.add_type(name, Type::named(&name.name)),
            DeclarationKind::Type(Some(written)) => {
                let ty = self.ty(written)?.aliased(&name.name);
                self.add_type(name, ty)
            }
            DeclarationKind::Data(constructors) => self.data(name, constructors)?,
            DeclarationKind::Effect(operations) => self.effect(name, operations)?,
            DeclarationKind::Theory(operations, axioms) => {
                self.theory(name, operations, axioms, &mut notes)?
            }
        };
        self.note_primitives(&notes);
        self.item(&name.name, *span, kind, &notes, &[])
    }

    pub(super) fn note_primitives(&mut self, notes: &Notes) {
        let used = notes.globals.iter().filter(|(_, (global, _))| matches!(global, Global::Primitive(_)));
        self.scope.to_mut().primitives_in_use.extend(used.map(|(name, _)| name.clone()));
    }

    fn add_type(&mut self, name: &Ident, ty: Type) -> ItemKind {
        self.scope.to_mut().types.insert(name.name.clone(), ty.clone());
        ItemKind::Type(ty)
    }

    fn data(&mut self, name: &Ident, constructors: &[(Ident, TypeExpr)]) -> Option<ItemKind> {
        self.add_type(name, Type::named(&name.name));
        let arguments = all(constructors.iter().map(|(_, argument)| self.ty(argument)));
        self.scope.to_mut().types.remove(&name.name);
        let arguments = arguments?;
        self.bounded(Type::sum(arguments.iter().cloned()), name.span)?;
        let data = Data::new(&name.name, constructors.iter().map(|(ident, _)| &*ident.name).zip(arguments));
        self.scope.to_mut().add_constructors(&data);
        Some(self.add_type(name, data.ty()))
    }

    fn effect(&mut self, name: &Ident, operations: &[(Ident, TypeExpr, TypeExpr)]) -> Option<ItemKind> {
        let operations = all(operations.iter().map(|(ident, argument, result)| {
            let (argument, result) = self.ty(argument).zip(self.ty(result))?;
            Some(Operation::new(&ident.name, argument, result))
        }))?;
        let effect = Signature::new(operations).aliased(&name.name);
        let scope = self.scope.to_mut();
        for operation in effect.operations() {
            scope
                .globals
                .insert(operation.name().into(), Global::Operation(operation.clone(), effect.clone()));
        }
        scope.effects.insert(name.name.clone(), effect.clone());
        Some(ItemKind::Effect(effect))
    }

    fn theory(
        &mut self,
        name: &Ident,
        on: &[Ident],
        axioms: &[(Ident, Claim)],
        notes: &mut Notes,
    ) -> Option<ItemKind> {
        let (failures, signature) = (self.failures, self.operations(on)?);
        for ident in on {
            let part = self.operations(std::slice::from_ref(ident))?;
            let higher =
                part.operations().iter().find(|op| !op.argument().is_ground() || !op.result().is_ground());
            if let Some(operation) = higher {
                self.report(Problem::NotGround(operation.name().into()).at(ident.span));
            }
        }
        if self.failures > failures {
            return None;
        }
        let (mut theory, mut seen) =
            (self.accept(Theory::new(&name.name, &signature), name.span)?, FxHashSet::default());
        for (ident, claim) in axioms {
            if !seen.insert(&ident.name) {
                self.report(
                    Problem::Duplicate(Sort::Axiom, ident.name.to_string()).at(ident.span).help(Help::Rename),
                );
            }
            if let Some((context, [left, right])) = self.axiom(&theory, claim, notes) {
                theory = self.accept(theory.axiom(&ident.name, &context, &left, &right), ident.span)?;
            }
        }
        // Even with a faulty axiom it is in scope, so that the declarations that mention it are checked.
        self.scope.to_mut().theories.insert(name.name.clone(), theory.clone());
        Some(ItemKind::Theory(theory))
    }

    /// The context and the sides of an axiom of `theory`.
    fn axiom(
        &mut self,
        theory: &Theory,
        claim: &Claim,
        notes: &mut Notes,
    ) -> Option<(Vec<Variable>, [Computation; 2])> {
        let (failures, Claim { head, sides }) = (self.failures, claim);
        let (context, stated) = self.head(head)?;
        for (x, (_, written)) in context.iter().zip(&head.parameters) {
            self.require_ground(x.ty(), written.span);
        }
        self.require_ground(&stated.value, head.result.value.span);
        if lacking(&stated.signature, theory.signature()).is_some() {
            self.report(Problem::AxiomEffects(brief(theory.signature())).at(head.result.value.span));
        }
        if self.failures > failures {
            return None;
        }
        let ty = ComputationType { value: stated.value, signature: theory.signature().clone() };
        let [left, right] = sides
            .each_ref()
            .map(|side| self.term(side, &context, &ty, Owner::Theory(theory.name().into()), notes));
        Some((context, [left?.term().clone(), right?.term().clone()]))
    }
}
