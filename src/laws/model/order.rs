//! The laws as inequations, for a model that has an order.
//!
//! Lower is more precise, and a step of computation may only go down. So a β law says that the redex is
//! at least its contractum, and an η law that the expansion is at most what it expands. For exponentials
//! that is to say that `Λ` and `ev` are a Galois connection rather than a bijection.

use super::Statement;
use crate::compare::{Choices, Compare, Comparison};

/// What a law asks of its left side and its right side.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Relation {
    Equal,
    AtMost,
    AtLeast,
}

/// The relation that the law called `name` asks for in an ordered model.
///
/// Some laws have none: their proofs from the others use one inequation up and another down.
pub(super) fn direction(name: &str) -> Option<Relation> {
    Some(match name {
        "product-eta" | "exponential-eta" | "coproduct-eta" | "sound-sum-eta" => Relation::AtMost,
        "triple-unit" | "triple-naturality" | "sound-let-ret" => Relation::AtMost,
        "functor-identity" | "functor-composition" => Relation::AtMost,
        "product-beta" | "exponential-beta" | "coproduct-beta" | "fixed-point" => Relation::AtLeast,
        "triple-extension" | "triple-associativity" => Relation::AtLeast,
        "unit-naturality" | "monad-left-unit" | "strength-unit" => Relation::AtLeast,
        "axioms" => Relation::Equal,
        _ => match name.split_once('-')?.0 {
            "handle" | "sound" | "primitive" => Relation::AtLeast,
            "monotone" => Relation::AtMost,
            "category" | "provided" => Relation::Equal,
            _ => return None,
        },
    })
}

impl Relation {
    /// The sign of an inequation.
    pub fn sign(self) -> Option<char> {
        match self {
            Self::Equal => None,
            Self::AtMost => Some('≤'),
            Self::AtLeast => Some('≥'),
        }
    }

    /// Whether `f` has this relation to `g`. A difference shows `f` first.
    pub fn compare<M: Compare>(
        self,
        model: &M,
        objects: [&M::Object; 2],
        [f, g]: &[M::Morphism; 2],
        choices: &Choices,
    ) -> Comparison {
        match self {
            Self::Equal => model.compare(objects, f, g, choices),
            Self::AtMost => model.at_most(objects, f, g, choices),
            Self::AtLeast => match model.at_most(objects, g, f, choices) {
                Comparison::Different(right, left) => Comparison::Different(left, right),
                other => other,
            },
        }
    }
}

impl<M: Compare> Statement<M> {
    /// The same law, with its direction in place of `=`.
    pub(super) fn ordered(self) -> Self {
        let Some(relation) = self.direction else { return self };
        let text = match relation.sign() {
            // A term may have an `=` of its own.
            Some(sign) if self.text.contains("⟧ = ⟦") => {
                self.text.replace("⟧ = ⟦", &format!("⟧ {sign} ⟦"))
            }
            Some(sign) => self.text.replace('=', &sign.to_string()),
            None => return self,
        };
        Self { text, relation, ..self }
    }
}
