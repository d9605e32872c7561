//! Morphisms of the CPS model are compared by their normal forms in System F.

use effcat::budget::Budget;
use effcat::compare::{Choices, Compare, Comparison};

use super::{Cps, Morphism};
use crate::system_f::{self, Judgement, Term, Type, Variable};

impl Compare for Cps {
    /// A function of which nothing is known.
    fn arbitrary(&self, name: &str, [x, y]: [&Type; 2], _: &Choices) -> Option<Morphism> {
        let f = Variable::global(name, &x.to(y)).term();
        Some(Morphism::new(move |x: Term| f.clone().apply(x)))
    }

    /// Different normal forms may still be equal by a fact about a primitive, so they are reported as unknown.
    fn compare(&self, [x, _]: [&Type; 2], f: &Morphism, g: &Morphism, _: &Choices) -> Comparison {
        let x = Variable::new("x", x);
        let term = |side: &Morphism| Judgement::new(vec![x.clone()], side.of(x.term()));
        match term(f).and_then(|left| left.compare(&term(g)?, &Budget::default())) {
            Ok(system_f::Comparison::Equal) => Comparison::Proved,
            Ok(system_f::Comparison::Different(left, right)) => {
                Comparison::Unknown(format!("the normal forms differ:\n{left}\nand\n{right}"))
            }
            Ok(system_f::Comparison::Exhausted(limit)) => Comparison::Unknown(limit.to_string()),
            Err(error) => Comparison::Unknown(error.to_string()),
        }
    }

    /// Putting types for abstract types keeps βη-equality.
    fn has_generic_base_types(&self) -> bool {
        true
    }
}
