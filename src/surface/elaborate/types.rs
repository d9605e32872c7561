//! Types and signatures as they are written. Each is `None` after an error.

use rustc_hash::FxHashSet;

use super::Session;
use crate::budget::deep;
use crate::calculus::{ComputationType, Signature, Theory, Type, Variable};
use crate::surface::limits::TYPE_SIZE;
use crate::surface::report::{Help, Problem, Sort, brief};
use crate::surface::scope::{Global, aliased};
use crate::surface::source::Span;
use crate::surface::syntax::{Effects, Head, Ident, ResultType, TypeExpr, TypeForm};

/// All the results, if there are no gaps. Unlike `collect`, it goes on after one, to find further errors.
pub fn all<T>(results: impl Iterator<Item = Option<T>>) -> Option<Vec<T>> {
    results.collect::<Vec<_>>().into_iter().collect()
}

impl Session<'_> {
    pub fn ty(&mut self, written: &TypeExpr) -> Option<Type> {
        let ty = deep(|| match &*written.kind {
            TypeForm::Name(name) => self.scope.types.get(name).cloned().or_else(|| {
                self.unknown(&Ident { name: name.clone(), span: written.span }, Sort::Type, []);
                None
            }),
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

    pub(super) fn bounded(&mut self, ty: Type, span: Span) -> Option<Type> {
        if ty.size() > TYPE_SIZE {
            self.report(Problem::TypeSize.at(span));
            return None;
        }
        Some(ty)
    }

    pub(super) fn result_type(&mut self, written: &ResultType) -> Option<ComputationType> {
        let (value, signature) = self.ty(&written.value).zip(self.signature(&written.effects))?;
        Some(ComputationType { value, signature })
    }

    pub(super) fn signature(&mut self, written: &Effects) -> Option<Signature> {
        let operations = self.operations(&written.operations)?;
        self.with_theories(&operations, &written.theories)
    }

    /// The signature of these effects and operations, which prints as they are written.
    pub(super) fn operations(&mut self, names: &[Ident]) -> Option<Signature> {
        let parts = all(names.iter().map(|ident| {
            match (self.scope.effects.get(&ident.name), self.scope.globals.get(&ident.name)) {
                (Some(effect), _) => Some(effect.clone()),
                (_, Some(Global::Operation(operation, _))) => {
                    Some(Signature::new([operation.clone()]).aliased(&ident.name))
                }
                _ => {
                    self.unknown(ident, Sort::Effect, []);
                    None
                }
            }
        }))?;
        if let [only] = &parts[..] {
            return Some(only.clone());
        }
        let union = Signature::new(parts.iter().flat_map(Signature::operations).cloned());
        Some(aliased(&union, &names.iter().map(|ident| &*ident.name).collect::<Vec<_>>()))
    }

    /// `signature` with these theories as well, whose operations it must have.
    pub fn with_theories(&mut self, signature: &Signature, names: &[Ident]) -> Option<Signature> {
        if names.is_empty() {
            return Some(signature.clone());
        }
        let theories = all(names.iter().map(|name| self.theory_about(signature, name)))?;
        Some(signature.with_theories(signature.theories().iter().cloned().chain(theories)))
    }

    fn theory_about(&mut self, signature: &Signature, name: &Ident) -> Option<Theory> {
        let Some(theory) = self.scope.theories.get(&name.name).cloned() else {
            self.unknown(name, Sort::Theory, []);
            return None;
        };
        let Some(absent) =
            theory.signature().operations().iter().find(|op| signature.get(op.name()) != Some(op))
        else {
            return Some(theory);
        };
        self.lack(&Signature::new([absent.clone()]));
        let (operation, signature) = (absent.name().into(), brief(signature));
        self.report(
            Problem::TheoryOperation { theory: theory.name().into(), operation, signature }.at(name.span),
        );
        None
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
