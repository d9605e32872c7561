//! Types and signatures as they are written. Each is `None` after an error.

use rustc_hash::FxHashSet;

use super::Session;
use crate::budget::deep;
use crate::calculus::generic::{Argument, Holes};
use crate::calculus::{ComputationType, Operation, Signature, Theory, Type, Variable};
use crate::surface::limits::TYPE_SIZE;
use crate::surface::report::{Help, Problem, Sort, brief, typed};
use crate::surface::scope::{Generic, lists};
use crate::surface::source::Span;
use crate::surface::syntax::{Effects, Head, Ident, Named, ResultType, TypeExpr, TypeForm};
use crate::surface::template::{fill, has_effects};
use crate::surface::unify::Table;

/// All the results, if there are no gaps. Unlike `collect`, it goes on after one, to find further errors.
pub fn all<T>(results: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}

impl Session<'_> {
    pub fn ty(&mut self, written: &TypeExpr) -> Option<Type> {
        let ty = deep(|| match &*written.kind {
            TypeForm::Name(named) => self.named_type(named),
            TypeForm::Product(factors) => {
                all(factors.iter().map(|factor| self.ty(factor))).map(Type::product)
            }
            TypeForm::Sum(summands) => all(summands.iter().map(|summand| self.ty(summand))).map(Type::sum),
            TypeForm::Function(argument, result) => {
                let (argument, result) = self.ty(argument).zip(self.result_type(result))?;
                Some(Type::function(argument, result.value, result.signature))
            }
        })?;
        self.bounded(ty, written.span)
    }

    fn named_type(&mut self, named: &Named) -> Option<Type> {
        let Ident { name, span } = &named.ident;
        let generic = match (self.variable(named), self.scope.names.types.get(name)) {
            (Some(Argument::Type(hole)), _) => hole.into(),
            (Some(Argument::Effects(_)), _) => {
                return self.or_report(Err(Problem::EffectsAsType(name.to_string())), *span);
            }
            // A type of this name that takes no argument leaves room for the built-in one.
            (_, Some(own)) if &**name == "list" && own.variables.is_empty() && named.arguments.is_some() => {
                lists()
            }
            (_, Some(generic)) => generic.clone(),
            (_, None) => {
                self.unknown(&named.ident, Sort::Type, []);
                return None;
            }
        };
        self.applied(named, &generic)
    }

    pub(super) fn bounded(&mut self, ty: Type, span: Span) -> Option<Type> {
        if ty.size() > TYPE_SIZE {
            self.report(Problem::TypeSize.at(span));
            return None;
        }
        Some(ty)
    }

    pub fn result_type(&mut self, written: &ResultType) -> Option<ComputationType> {
        let (value, signature) = self.ty(&written.value).zip(self.signature(&written.effects))?;
        Some(ComputationType { value, signature })
    }

    pub(super) fn signature(&mut self, written: &Effects) -> Option<Signature> {
        let operations = self.operations(&written.operations)?;
        self.with_theories(&operations, &written.theories, &mut Table::default())
    }

    /// The signature of these effects and operations, which prints as they are written.
    pub(super) fn operations(&mut self, names: &[Named]) -> Option<Signature> {
        let parts = all(names.iter().map(|named| self.named_effect(named)))?;
        if let [only] = &parts[..] {
            return Some(only.clone());
        }
        let union = Signature::new(parts.iter().flat_map(Signature::operations).cloned());
        for (part, named) in parts.iter().zip(names) {
            let mut pairs = part.operations().iter().filter_map(|op| Some((union.get(op.name())?, op)));
            if let Some((first, second)) = pairs.find(|(first, second)| first != second) {
                self.report(
                    Problem::TwoTypes(typed(first), typed(second)).at(named.ident.span).help(Help::OneType),
                );
                return None;
            }
        }
        Some(union.called(&parts.iter().map(Signature::to_string).collect::<Vec<_>>()))
    }

    fn named_effect(&mut self, named: &Named) -> Option<Signature> {
        let name = &named.ident.name;
        let generic = match (self.variable(named), self.scope.names.effect(name)) {
            (Some(Argument::Effects(hole)), _) => hole.into(),
            (Some(Argument::Type(_)), _) => {
                return self.or_report(Err(Problem::TypeAsEffects(name.to_string())), named.ident.span);
            }
            (_, Some(generic)) => generic,
            (_, None) => {
                self.unknown(&named.ident, Sort::Effect, []);
                return None;
            }
        };
        let signature = self.applied(named, &generic)?;
        let spelling = || signature.operations().iter().map(Operation::spelling).collect::<Vec<_>>();
        let is_operation = self.variable(named).is_none() && self.scope.names.effects.get(name).is_none();
        Some(if is_operation { signature.called(&spelling()) } else { signature })
    }

    /// `signature` with these theories as well, whose operations it must have. Its unknowns are in `table`.
    pub fn with_theories(
        &mut self,
        signature: &Signature,
        names: &[Named],
        table: &mut Table,
    ) -> Option<Signature> {
        if names.is_empty() {
            return Some(signature.clone());
        }
        let theories = all(names.iter().map(|named| self.theory_about(signature, named, table)))?;
        Some(signature.with_theories(signature.theories().iter().cloned().chain(theories)))
    }

    /// The theory `named`. Unless its arguments are written, they are those that fit `signature`.
    fn theory_about(&mut self, signature: &Signature, named: &Named, table: &mut Table) -> Option<Theory> {
        let Ident { name, span } = &named.ident;
        let Some(template) = self.scope.names.theories.get(name).cloned() else {
            self.unknown(&named.ident, Sort::Theory, []);
            return None;
        };
        let variables = template.applied().arguments.clone();
        let theory = if named.arguments.is_some() || has_effects(&variables) {
            self.applied(named, &Generic { variables, template })?
        } else {
            let unknowns: Vec<Argument> = variables.iter().map(|_| table.unknown_argument()).collect();
            self.or_report(fill(&template, &variables, &unknowns), *span)?
        };
        if let Some(lacked) = table.lacking(theory.signature(), signature) {
            let (absent, theory) = (table.shown(&lacked.operations()[0]), table.shown(&theory).name().into());
            self.lacked.extend(table.settled(&Signature::new([lacked.operations()[0].clone()])));
            let problem = Problem::TheoryOperation {
                theory,
                operation: absent.spelling(),
                signature: brief(table.shown(signature)),
            };
            self.report(problem.at(*span));
            return None;
        }
        if signature.holes() < Holes::Numbered {
            self.or_report(table.settled(&theory), *span)
        } else {
            Some(theory)
        }
    }

    /// The parameters as a context, and the result type.
    pub(super) fn head(&mut self, head: &Head) -> Option<(Vec<Variable>, ComputationType)> {
        let mut seen = FxHashSet::default();
        let context = all(head.parameters.iter().map(|(Ident { name, span }, ty)| {
            if &**name != "_" && !seen.insert(name) {
                self.report(Problem::BoundTwice(name.to_string()).at(*span).help(Help::Rename));
            }
            Some(Variable::new(name, self.ty(ty)?))
        }));
        context.zip(self.result_type(&head.result))
    }

    pub fn require_ground(&mut self, ty: &Type, span: Span) {
        if !ty.is_ground() {
            self.report(Problem::NotGround(brief(ty)).at(span));
        }
    }
}
