//! Finding models of any axioms, by trying each way to give their operations roles.

use crate::budget::{Budget, spend};
use crate::calculus::{AnyTerm, Axiom, ComputationKind, Operation, Signature};
use crate::equality::convert::{Axioms, Mode, convert};
use crate::theories::{Role, Roles};

/// The most models that are kept.
pub const MODELS: usize = 6;

/// Axioms that are linked by their operations.
pub struct Part {
    operations: Vec<Operation>,
    axioms: Vec<Axiom>,
}

/// Whether `axiom` is proved to hold when its operations have these roles.
pub fn holds_in(axiom: &Axiom, roles: &Roles) -> bool {
    convert([&axiom.left().to_any(), &axiom.right().to_any()], Mode::folded(Axioms::Model(roles))).is_ok()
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

fn operations(axiom: &Axiom) -> Vec<Operation> {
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
    /// The first few assignments of roles in which the axioms hold, of those that `budget` reaches.
    pub fn models(&self, budget: &Budget) -> Vec<Roles> {
        let cells = self.operations.len().div_ceil(2).min(2);
        let options: Vec<Vec<Role>> = self.operations.iter().map(|op| Role::options(op, cells)).collect();
        let assignments = options.iter().map(|roles| roles.len() + 1).fold(1, usize::saturating_mul);
        let mut models = Vec::new();
        let _ = budget.run(|| {
            for roles in (0..assignments).map(|number| self.assignment(&options, number)) {
                if roles.cells().is_some() && self.axioms.iter().all(|axiom| holds_in(axiom, &roles)) {
                    models.push(roles);
                }
            }
        });
        models
            .sort_by_key(|roles| roles.iter().filter(|(_, role)| matches!(role, Role::Constant(_))).count());
        models.truncate(MODELS);
        models
    }

    /// The assignment with this `number`, whose digits choose among each operation's `options`. The digit 0
    /// leaves an operation without a role.
    fn assignment(&self, options: &[Vec<Role>], mut number: usize) -> Roles {
        spend(options.len() as u64);
        let mut chosen = Vec::new();
        for (op, roles) in self.operations.iter().zip(options) {
            let digit = number % (roles.len() + 1);
            number /= roles.len() + 1;
            chosen.extend(digit.checked_sub(1).map(|position| (op.clone(), roles[position].clone())));
        }
        Roles::new(chosen)
    }
}
