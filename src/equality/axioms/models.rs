//! Finding models of any axioms, by trying each way to give their operations roles.

use crate::budget::{Budget, deep, spend};
use crate::calculus::{AnyTerm, Axiom, ComputationKind, Operation, Signature, Theory};
use crate::equality::convert::{Axioms, Mode, convert};
use crate::theories::{Role, Roles};

/// Axioms that are linked by their operations.
pub struct Part {
    operations: Vec<Operation>,
    axioms: Vec<Axiom>,
}

/// Whether `axiom` is proved to hold when its operations have these roles.
pub fn holds_in(axiom: &Axiom, roles: &Roles) -> bool {
    let sides = [&axiom.left().to_any(), &axiom.right().to_any()];
    roles.make_a_monad() && convert(sides, Mode::folded(Axioms::Model(roles))).is_ok()
}

/// The axioms of `theories`, but for those that the calculus derives anyway.
pub fn essential(theories: &[Theory]) -> Vec<&Axiom> {
    theories.iter().flat_map(Theory::axioms).filter(|axiom| !holds_in(axiom, &Roles::default())).collect()
}

/// The axioms, in parts that share no operation.
pub fn parts(axioms: &[&Axiom]) -> Vec<Part> {
    let mut parts: Vec<Part> = Vec::new();
    for axiom in axioms {
        spend(parts.len() as u64);
        let own = operations(axiom);
        let mut part = Part { operations: own.clone(), axioms: vec![(*axiom).clone()] };
        for linked in parts.extract_if(.., |other| other.operations.iter().any(|op| own.contains(op))) {
            part.operations.extend(linked.operations);
            part.axioms.extend(linked.axioms);
        }
        part.operations = Signature::new(part.operations).operations().to_vec();
        parts.push(part);
    }
    parts
}

/// The operations that `axiom` performs.
pub fn operations(axiom: &Axiom) -> Vec<Operation> {
    let performed = |term: AnyTerm| match &term {
        AnyTerm::Computation(m) if let ComputationKind::Perform(op, _) = m.kind() => Some(op.clone()),
        _ => None,
    };
    [axiom.left(), axiom.right()]
        .into_iter()
        .flat_map(|side| side.any().subterms())
        .filter_map(performed)
        .collect()
}

impl Part {
    /// The ways to choose among each operation's `options` in which the axioms hold, of those that `budget`
    /// reaches. Those with the fewest constants come first.
    pub fn models(&self, options: fn(&Operation, usize) -> Vec<Role>, budget: &Budget) -> Vec<Roles> {
        let cells = self.operations.len().div_ceil(2).min(2);
        let mut stages: Vec<Stage<'_>> = Vec::new();
        for op in &self.operations {
            let options = [None].into_iter().chain(options(op, cells).into_iter().map(Some)).collect();
            stages.push(Stage { op, options, axioms: Vec::new() });
        }
        for axiom in &self.axioms {
            let own = operations(axiom);
            if let Some(stage) = stages.iter_mut().find(|stage| own.contains(stage.op)) {
                stage.axioms.push(axiom);
            }
        }
        let mut models = Vec::new();
        let _ = budget.run(|| self.assign(&stages, &[], &mut models));
        models
            .sort_by_key(|roles| roles.iter().filter(|(_, role)| matches!(role, Role::Constant(_))).count());
        models
    }

    /// Extends `chosen` by the last of `stages`, and then by the others.
    fn assign(&self, stages: &[Stage<'_>], chosen: &[(Operation, Role)], models: &mut Vec<Roles>) {
        let Some((stage, others)) = stages.split_last() else { return };
        for role in &stage.options {
            spend(self.operations.len() as u64);
            let mut chosen = chosen.to_vec();
            chosen.extend(role.clone().map(|role| (stage.op.clone(), role)));
            let roles = Roles::new(chosen.clone());
            // A later role may change the monad, so in the end every axiom is checked.
            if others.is_empty() {
                models.extend(self.axioms.iter().all(|axiom| holds_in(axiom, &roles)).then_some(roles));
            } else if stage.axioms.iter().all(|axiom| holds_in(axiom, &roles)) {
                deep(|| self.assign(others, &chosen, models));
            }
        }
    }
}

/// An operation, its possible roles, and the axioms that can be checked as soon as it has one.
struct Stage<'a> {
    op: &'a Operation,
    options: Vec<Option<Role>>,
    axioms: Vec<&'a Axiom>,
}
