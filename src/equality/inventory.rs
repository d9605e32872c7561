//! What an equation is made of, beyond the calculus itself.

use rustc_hash::FxHashSet;

use super::analyse;
use crate::calculus::{
    AnyTerm, BaseType, Checked, Constant, Definition, Integer, Operation, Signature, Theory, Type, TypeKind,
    ValueKind, Variable,
};

/// Witnesses draw on this many literals at the most.
const LITERALS: usize = 32;

#[derive(Default)]
pub(super) struct Inventory {
    /// Whether a primitive is applied, or there is a `data` type, which brings `roll` and `unroll`.
    primitives: bool,
    /// Whether a primitive is applied to an integer.
    pub arithmetic: bool,
    pub recursion: bool,
    /// The theories of each signature that has some.
    pub theories: Vec<Vec<Theory>>,
    pub definitions: Vec<Definition>,
    literals: Vec<Constant>,
    types: FxHashSet<Type>,
    signatures: FxHashSet<Signature>,
}

impl Inventory {
    /// Goes through the terms and the definitions that they use.
    pub fn of(terms: [&Checked<AnyTerm>; 2]) -> Self {
        let (mut inventory, mut definitions) = (Self::default(), FxHashSet::default());
        let mut pending: Vec<AnyTerm> = terms.iter().rev().map(|term| term.term().clone()).collect();
        terms[0].context().iter().map(Variable::ty).for_each(|ty| inventory.ty(ty));
        inventory.signature(terms[0].signature());
        while let Some(root) = pending.pop() {
            for term in root.subterms() {
                inventory.ty(term.ty());
                match &term {
                    AnyTerm::Handler(h) => inventory.signature(h.handled()),
                    AnyTerm::Computation(_) => {}
                    AnyTerm::Value(v) => match v.kind() {
                        ValueKind::Primitive(_, operands) => {
                            inventory.primitives = true;
                            inventory.arithmetic |= operands.iter().any(|v| *v.ty() == Type::int());
                        }
                        ValueKind::Constant(c)
                            if inventory.literals.len() < LITERALS && !inventory.literals.contains(c) =>
                        {
                            inventory.literals.push(c.clone());
                        }
                        ValueKind::Definition(definition) if definitions.insert(definition.key()) => {
                            inventory.recursion |= definition.itself().is_some();
                            inventory.definitions.push(definition.clone());
                            pending.push(definition.value().clone().into());
                        }
                        _ => {}
                    },
                }
            }
        }
        inventory
    }

    /// Whether different normal forms are enough to tell that the equation is not derivable.
    pub fn is_decidable(&self) -> bool {
        !self.primitives && !self.recursion && self.theories.is_empty()
    }

    /// Whether there are axioms that canonical forms do not exhaust.
    pub fn needs_search(&self) -> bool {
        self.theories.iter().any(|theories| !analyse(theories).decides())
    }

    /// The names of its recursive definitions and its operations.
    pub fn names(&self) -> FxHashSet<String> {
        let recursive = self.definitions.iter().filter(|definition| definition.itself().is_some());
        let operations = self.signatures.iter().flat_map(Signature::operations);
        recursive.map(Definition::name).chain(operations.map(Operation::name)).map(str::to_owned).collect()
    }

    pub fn all_standard(&self) -> bool {
        self.theories.iter().all(|theories| analyse(theories).all_standard)
    }

    /// The literals and each integer's neighbours, with the integers from small to large.
    pub fn literals(&self) -> Vec<Constant> {
        let one = Integer::from(1);
        let around = |literal: &Constant| match literal {
            Constant::Int(n) => [n - &one, n.clone(), n + &one].map(Constant::Int).into(),
            other => vec![other.clone()],
        };
        let mut all: Vec<Constant> = self.literals.iter().flat_map(around).collect();
        all.sort_by_key(|c| if let Constant::Int(n) = c { Some((n.clone().max(-n), -n)) } else { None });
        all.dedup();
        all
    }

    fn ty(&mut self, ty: &Type) {
        if !self.types.insert(ty.clone()) {
            return;
        }
        crate::budget::deep(|| match ty.kind() {
            TypeKind::Base(BaseType::Data(data)) => {
                self.primitives = true;
                self.ty(&data.unrolled());
            }
            TypeKind::Base(_) => {}
            TypeKind::Product(all) | TypeKind::Sum(all) => all.iter().for_each(|part| self.ty(part)),
            TypeKind::Function(argument, result) => {
                [argument, &result.value].into_iter().for_each(|part| self.ty(part));
                self.signature(&result.signature);
            }
        });
    }

    fn signature(&mut self, signature: &Signature) {
        if self.signatures.insert(signature.clone()) {
            self.theories.extend(Some(signature.theories().to_vec()).filter(|theories| !theories.is_empty()));
            signature
                .operations()
                .iter()
                .flat_map(|op| [op.argument(), op.result()])
                .for_each(|ty| self.ty(ty));
        }
    }
}
