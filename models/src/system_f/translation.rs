//! The CPS transformation of types. It gives constants, primitives and `data` their types in System F.

use effcat::budget::{deep, spend};
use effcat::calculus::{self, ComputationType, Primitive, Signature, TypeKind};
use rustc_hash::FxHashMap;

use super::{Type, TypeVariable};

/// Translates each type once, so that shared types stay shared.
#[derive(Default)]
pub(crate) struct Translation(FxHashMap<calculus::Type, Type>);

impl Translation {
    /// `⌈A⌉`
    pub fn value(&mut self, ty: &calculus::Type) -> Type {
        if let Some(known) = self.0.get(ty) {
            return known.clone();
        }
        let translated = deep(|| match ty.kind() {
            TypeKind::Base(base) => Type::base(base),
            TypeKind::Product(factors) => Type::product(factors.iter().map(|a| self.value(a))),
            TypeKind::Sum(summands) => Type::sum(summands.iter().map(|a| self.value(a))),
            TypeKind::Function(a, c) => self.value(a).to(&self.computation(c)),
        });
        self.0.insert(ty.clone(), translated.clone());
        translated
    }

    /// `⌈A ! Σ⌉ = ∀β. (⌈A⌉ → β) → H_Σ[β] → β`
    pub fn computation(&mut self, ty: &ComputationType) -> Type {
        let variable = TypeVariable::fresh();
        let beta = &variable.ty();
        let (k, h) = (self.value(&ty.value).to(beta), self.handler(&ty.signature, beta));
        Type::forall(&variable, &k.to(&h.to(beta)))
    }

    /// `H_Σ[β] = ∏ (⌈A_op⌉ × (⌈B_op⌉ → β) → β)`
    pub fn handler(&mut self, signature: &Signature, beta: &Type) -> Type {
        spend(signature.operations().len() as u64);
        let s = signature.map(|ty| self.value(ty));
        let arguments =
            s.operations().iter().map(|op| Type::product([op.argument().clone(), op.result().to(beta)]));
        Type::clauses(&s, beta, arguments.map(|argument| argument.to(beta)))
    }

    /// The argument and the result of `f`.
    pub(super) fn primitive(&mut self, f: &Primitive) -> [Type; 2] {
        [self.value(&calculus::Type::product(f.parameters())), self.value(&f.result())]
    }
}
