//! Morphisms of the term model are compared by their normal forms.

use effcat::calculus::{Primitive, Type, Variable};
use effcat::category::Primitives;
use effcat::compare::{Choices, Compare, Comparison};
use effcat::equality::{Prover, Verdict};

use super::{TermModel, TermMorphism};

impl Compare for TermModel {
    /// An uninterpreted primitive.
    fn arbitrary(&self, name: &str, [x, y]: [&Type; 2], _: &Choices) -> Option<TermMorphism> {
        self.primitive(&Primitive::uninterpreted(name, [x.clone()], y.clone()), x, y).ok()
    }

    fn compare(&self, [x, _]: [&Type; 2], f: &TermMorphism, g: &TermMorphism, _: &Choices) -> Comparison {
        let context = [Variable::new("x", x.clone())];
        let (left, right) = match [f, g].map(|side| side.at((&context[0]).into()).value().check(&context)) {
            [Ok(left), Ok(right)] => (left, right),
            [Err(error), _] | [_, Err(error)] => return Comparison::Unknown(error.to_string()),
        };
        match Prover::new().decide(&left, &right) {
            Ok(Verdict::Equal { .. }) => Comparison::Proved,
            Ok(Verdict::Distinct { difference: Some(difference), .. }) => {
                let [left, right] = difference.normal_forms.map(|normal_form| normal_form.to_string());
                Comparison::Different(left, right)
            }
            Ok(Verdict::Distinct { .. }) => Comparison::Different(left.to_string(), right.to_string()),
            Ok(verdict) => Comparison::Unknown(verdict.to_string()),
            Err(error) => Comparison::Unknown(error.to_string()),
        }
    }

    /// Putting types for abstract types keeps a derivation of an equation.
    fn has_generic_base_types(&self) -> bool {
        true
    }
}
