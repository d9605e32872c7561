//! The arguments at a use of something generic.
//!
//! A type is left to unification. Effects are chosen on the spot, since a `fun` needs them before it can be
//! checked: from the types that are known there, or failing those from the surrounding signature.

use rustc_hash::FxHashMap;

use super::Infer;
use crate::Shared;
use crate::budget::deep;
use crate::calculus::generic::{Argument, Holes, hole_name};
use crate::calculus::{BaseType, Operation, Signature, Type, TypeKind};
use crate::surface::report::{Help, brief};
use crate::surface::scope::{Global, injection, union};
use crate::surface::source::Span;
use crate::surface::syntax::{Expr, ExprKind, Named};
use crate::surface::template::{Template, fill, has_effects};
use crate::surface::unify::{Shape, Ty};

/// What is known of each variable for effects, by its name.
#[derive(Default)]
pub struct Hints(FxHashMap<String, (Bound, Signature)>);

/// What a hint says of a variable. A greater one overrules.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Bound {
    /// An argument has these effects.
    AtLeast,
    /// The result is allowed these.
    AtMost,
    /// A `data` type or an effect has these as its argument.
    Exactly,
}

impl Hints {
    /// Takes each hole in `template` to be the part of `actual` that is not written beside it.
    fn add(&mut self, template: &Signature, actual: &Signature, bound: Bound) {
        for name in template.operations().iter().filter_map(|operation| hole_name(operation.name())) {
            let rest = without(actual, template);
            match self.0.get_mut(name) {
                Some((Bound::AtLeast, known)) if bound == Bound::AtLeast => *known = union(known, &rest),
                Some((known, _)) if *known >= bound => {}
                _ => _ = self.0.insert(name.to_owned(), (bound, rest)),
            }
        }
    }
}

/// `actual` without the operations that `template` names, and without the theories about those.
fn without(actual: &Signature, template: &Signature) -> Signature {
    let kept = |op: &Operation| hole_name(op.name()).is_some() || template.get(op.name()).is_none();
    if actual.operations().iter().all(kept) {
        return actual.clone();
    }
    let theories = actual.theories().iter().filter(|theory| theory.signature().operations().iter().all(kept));
    let operations = actual.operations().iter().filter(|operation| kept(operation));
    Signature::new(operations.cloned()).named().with_theories(theories.cloned())
}

impl Infer<'_, '_> {
    /// What `variables` stand for at the use `named`. If it does not say, `gather` may give hints.
    pub(super) fn arguments(
        &mut self,
        named: &Named,
        variables: &[Argument],
        gather: impl FnOnce(&mut Self, &mut Hints),
    ) -> Option<Vec<Argument>> {
        if named.arguments.is_some() {
            return self.session.arguments(named, variables);
        }
        let mut hints = Hints::default();
        if has_effects(variables) {
            gather(self, &mut hints);
        }
        Some(self.guess(variables, &hints))
    }

    pub(super) fn guess(&mut self, variables: &[Argument], hints: &Hints) -> Vec<Argument> {
        let argument = |variable: &Argument| match variable {
            Argument::Type(_) => self.table.unknown_argument(),
            Argument::Effects(_) => {
                let hint = variable.as_hole().and_then(|name| hints.0.get(name));
                Argument::Effects(hint.map_or(&self.frame.signature, |(_, signature)| signature).clone())
            }
        };
        variables.iter().map(argument).collect()
    }

    pub(super) fn fill<T: Template>(
        &mut self,
        template: &T,
        variables: &[Argument],
        arguments: &[Argument],
        span: Span,
    ) -> Option<T> {
        self.session.or_report(fill(template, variables, arguments), span)
    }

    /// The `declared` operation, at the types that its effect has in the surrounding signature.
    pub(super) fn operation_here(&mut self, declared: &Operation, span: Span) -> Option<Operation> {
        if declared.arguments().is_empty() {
            return Some(declared.clone());
        }
        let (here, lacked) = (&self.frame.signature, self.lacked.last());
        let others = here.get(declared.name()).into_iter().chain(here.operations());
        let sibling = others
            .chain(lacked.into_iter().flat_map(Signature::operations))
            .find(|op| op.is_beside(declared));
        self.operation_like(declared, sibling.cloned().as_ref(), span)
    }

    /// The `declared` operation, with the arguments of a `sibling` in its effect, or else with new ones.
    pub(super) fn operation_like(
        &mut self,
        declared: &Operation,
        sibling: Option<&Operation>,
        span: Span,
    ) -> Option<Operation> {
        let arguments = match sibling {
            Some(sibling) if sibling.name() == declared.name() => return Some(sibling.clone()),
            Some(sibling) => sibling.arguments().to_vec(),
            None => self.guess(declared.arguments(), &Hints::default()),
        };
        self.fill(declared, declared.arguments(), &arguments, span)
    }

    /// Takes hints from what is `expected` of something of type `template`.
    pub(super) fn expect(&mut self, template: &Type, expected: Option<&Ty>, hints: &mut Hints) {
        self.hint(template, expected, Bound::AtMost, hints);
    }

    /// Takes hints from `argument`, which is passed at the type `template`. The parts of it whose types
    /// do not depend on what is expected are inferred now.
    pub(super) fn peek(&mut self, template: &Type, argument: &Expr, hints: &mut Hints) {
        if template.holes() == Holes::None || matches!(template.kind(), TypeKind::Base(BaseType::Abstract(_)))
        {
            return;
        }
        deep(|| match (&*argument.kind, template.kind()) {
            (ExprKind::Tuple(items), TypeKind::Product(factors)) => {
                factors.iter().zip(items).for_each(|(factor, item)| self.peek(factor, item, hints));
            }
            (ExprKind::List(items, rest), TypeKind::Base(BaseType::Data(data)))
                if let Some(element) = data.element() =>
            {
                items.iter().for_each(|item| self.peek(element, item, hints));
                rest.iter().for_each(|rest| self.peek(template, rest, hints));
            }
            _ if self.has_own_type(argument, template.as_function().is_some()) => {
                let (reports, typed) = (self.session.reports.len(), self.expression(argument, None));
                let typed = self.unless_undelayed(typed, argument, Some(&template.clone().into()), reports);
                self.hint(template, Some(&typed.1), Bound::AtLeast, hints);
                self.peeked.insert(Shared::address(&argument.kind), typed);
            }
            _ => self.hint(template, None, Bound::AtLeast, hints),
        });
    }

    /// Whether the effects in the type of `expr` are the same whatever is expected of it. A generic def
    /// that gives a `function` may take them from there.
    fn has_own_type(&mut self, expr: &Expr, function: bool) -> bool {
        let is_fun = |expr: &Expr| matches!(*expr.kind, ExprKind::Fun(..));
        match &*expr.kind {
            ExprKind::Name(named) => named.arguments.is_some() || self.plain_type(&named.ident).is_some(),
            ExprKind::Annotated(..) | ExprKind::Project(..) => true,
            ExprKind::Chain(first, _) => deep(|| self.has_own_type(first, function)),
            ExprKind::Call(callee, argument) => match &*callee.kind {
                ExprKind::Name(Named { ident, .. }) if self.plain_type(ident).is_none() => {
                    let has_fun = if let ExprKind::Tuple(items) = &*argument.kind {
                        items.iter().any(is_fun)
                    } else {
                        is_fun(argument)
                    };
                    let constructs = matches!(self.global(ident), Some(Global::Constructor(..)));
                    !function && !has_fun && !constructs && injection(&ident.name).is_none()
                }
                _ => true,
            },
            _ => false,
        }
    }

    /// Compares `template` with the `actual` type. An argument whose type is not known has the effects around it.
    fn hint(&mut self, template: &Type, actual: Option<&Ty>, bound: Bound, hints: &mut Hints) {
        if template.holes() == Holes::None {
            return;
        }
        let shape = actual.map_or(Shape::Error, |actual| self.table.shape(actual));
        deep(|| match template.kind() {
            TypeKind::Product(all) | TypeKind::Sum(all) => {
                for (index, part) in all.iter().enumerate() {
                    let actual = match &shape {
                        Shape::Whole(_, parts) if parts.len() == all.len() => Some(parts.at(index)),
                        _ => None,
                    };
                    self.hint(part, actual.as_ref(), bound, hints);
                }
            }
            TypeKind::Function(argument, result) => {
                let (a, b, signature) = match shape {
                    Shape::Function(a, b, signature) => (Some(a), Some(b), Some(signature)),
                    _ => (None, None, None),
                };
                self.hint(argument, a.as_ref(), bound, hints);
                self.hint(&result.value, b.as_ref(), bound, hints);
                self.hint_effects(&result.signature, signature.as_ref(), bound, hints);
            }
            TypeKind::Base(BaseType::Data(data)) => match actual.and_then(|actual| self.table.data(actual)) {
                Some(actual) if actual.is_like(data) => {
                    self.match_arguments(data.arguments(), actual.arguments(), hints)
                }
                _ => data.arguments().iter().for_each(|argument| match argument {
                    Argument::Type(ty) => self.hint(ty, None, bound, hints),
                    Argument::Effects(signature) => self.hint_effects(signature, None, bound, hints),
                }),
            },
            TypeKind::Base(_) => {}
        });
    }

    fn hint_effects(
        &mut self,
        template: &Signature,
        actual: Option<&Signature>,
        bound: Bound,
        hints: &mut Hints,
    ) {
        match actual {
            Some(actual) => {
                self.match_operations(template, actual, hints);
                hints.add(template, actual, bound);
            }
            None if bound != Bound::AtLeast => {}
            // Beside other effects it is likely to be passed on by `..`, which does not do that for theories.
            None if template.operations().len() > 1 => {
                hints.add(template, &self.frame.signature.with_theories([]), bound)
            }
            None => hints.add(template, &self.frame.signature, bound),
        }
    }

    /// Takes hints from the arguments of the effects that the two signatures share.
    pub(super) fn match_operations(&mut self, template: &Signature, actual: &Signature, hints: &mut Hints) {
        for operation in template.operations() {
            if let Some(other) = actual.get(operation.name()).filter(|other| other.is_beside(operation)) {
                deep(|| self.match_arguments(operation.arguments(), other.arguments(), hints));
            }
        }
    }

    fn match_arguments(&mut self, templates: &[Argument], actual: &[Argument], hints: &mut Hints) {
        for pair in templates.iter().zip(actual) {
            match pair {
                (Argument::Type(a), Argument::Type(b)) => {
                    self.hint(a, Some(&b.clone().into()), Bound::Exactly, hints)
                }
                (Argument::Effects(a), Argument::Effects(b)) => {
                    self.hint_effects(a, Some(b), Bound::Exactly, hints)
                }
                _ => {}
            }
        }
    }

    /// Says, with the mismatches among the reports from `first` on, what the variables are at the use `used`.
    pub(super) fn explain_use(&mut self, used: usize, first: usize) {
        if first == self.session.reports.len() {
            return;
        }
        let key = &self.uses[used].key;
        let routine = self.session.scope.routines[key.routine].clone();
        let meanings = routine.variables.iter().zip(self.table.shown(&key.arguments));
        let meanings: Vec<String> =
            meanings.map(|(variable, argument)| format!("`{variable}` is `{}`", brief(argument))).collect();
        let help = Help::AtUse { name: routine.name.to_string(), meanings: meanings.join(", ") };
        self.session.reports[first..].iter_mut().for_each(|report| report.if_mismatch(&help));
    }
}
