//! The chain 0 < 1 < 2 as a category, with the monad that is always 2.
//!
//! Its comparison is exact, but its base types are not generic, and only the object 2 has an element.

use effcat::calculus::{BaseType, Signature};
use effcat::category::*;
use effcat::compare::{Choices, Compare, Comparison};
use effcat::laws::{self, Fault, Outcome};

use crate::breaks;

#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    None,
    /// The identity at 1 is the arrow from 0 to 2.
    WrongIdentity,
    /// Arrows have weights, and composing them is not associative.
    Lopsided,
}

#[derive(Clone, Copy)]
pub struct Chain {
    flaw: Flaw,
    /// The one base type that denotes 1. The others denote 2.
    middle: &'static str,
    claims_generic: bool,
}

pub fn chain(flaw: Flaw) -> Chain {
    Chain { flaw, middle: "int", claims_generic: false }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Arrow {
    from: u8,
    to: u8,
    weight: u32,
}

const TOP: u8 = 2;
type S = Signature<u8>;

fn arrow(from: u8, to: u8) -> Arrow {
    Arrow { from, to, weight: 0 }
}

impl Category for Chain {
    type Object = u8;
    type Morphism = Arrow;

    fn identity(&self, x: &u8) -> Arrow {
        if self.flaw == Flaw::WrongIdentity && *x == 1 { arrow(0, TOP) } else { arrow(*x, *x) }
    }

    fn compose(&self, g: Arrow, f: Arrow) -> Arrow {
        let weight = if f.weight == 0 { g.weight } else { 2 * g.weight + f.weight };
        Arrow { from: f.from, to: g.to, weight }
    }
}

impl Cartesian for Chain {
    fn product(&self, factors: &[u8]) -> u8 {
        factors.iter().copied().min().unwrap_or(TOP)
    }

    fn projection(&self, factors: &[u8], index: usize) -> Arrow {
        arrow(self.product(factors), factors[index])
    }

    fn tuple(&self, x: &u8, components: Vec<Arrow>) -> Arrow {
        arrow(*x, components.iter().map(|f| f.to).min().unwrap_or(TOP))
    }
}

impl StrongKleisliTriple for Chain {
    fn monad(&self, _: &S, _: &u8) -> u8 {
        TOP
    }

    fn unit(&self, _: &S, x: &u8) -> Arrow {
        arrow(*x, TOP)
    }

    fn extension(&self, _: &S, [x, ..]: [&u8; 3], _: Arrow) -> Arrow {
        arrow(*x, TOP)
    }
}

impl KleisliExponentials for Chain {
    fn exponential(&self, _: &S, _: &u8, _: &u8) -> u8 {
        TOP
    }

    fn curry(&self, _: &S, [x, ..]: [&u8; 3], _: Arrow) -> Arrow {
        arrow(*x, TOP)
    }

    fn evaluation(&self, _: &S, y: &u8, _: &u8) -> Arrow {
        arrow(*y, TOP)
    }
}

impl KleisliCoproducts for Chain {
    fn coproduct(&self, summands: &[u8]) -> u8 {
        summands.iter().copied().max().unwrap_or(0)
    }

    fn injection(&self, summands: &[u8], index: usize) -> Arrow {
        arrow(summands[index], self.coproduct(summands))
    }

    fn case(&self, _: &S, x: &u8, summands: &[u8], _: &u8, _: Vec<Arrow>) -> Arrow {
        arrow(self.pair(x, &self.coproduct(summands)), TOP)
    }
}

impl Operations for Chain {
    fn operation(&self, s: &S, position: usize) -> Arrow {
        arrow(*s.operations()[position].argument(), TOP)
    }
}

impl Handle for Chain {
    fn handle(&self, _: &S, _: &S, _: &u8) -> Arrow {
        arrow(TOP, TOP)
    }
}

impl Primitives for Chain {
    fn base_type(&self, base: &BaseType) -> Result<u8, Unsupported> {
        Ok(if base.name() == self.middle { 1 } else { TOP })
    }
}

impl Compare for Chain {
    fn arbitrary(&self, _: &str, [x, y]: [&u8; 2], _: &Choices) -> Option<Arrow> {
        (x <= y).then_some(Arrow { from: *x, to: *y, weight: u32::from(self.flaw == Flaw::Lopsided) })
    }

    fn compare(&self, _: [&u8; 2], f: &Arrow, g: &Arrow, _: &Choices) -> Comparison {
        let show = |f: &Arrow| format!("{} ≤ {}, of weight {}", f.from, f.to, f.weight);
        if f == g { Comparison::Proved } else { Comparison::Different(show(f), show(g)) }
    }

    fn has_generic_base_types(&self) -> bool {
        self.claims_generic
    }
}

#[test]
fn an_exact_comparison_proves_no_law_without_the_claim() {
    let report = laws::model(&chain(Flaw::None)).seed(0).cases(20).check();
    assert_eq!(crate::tally(&report), "41 tested, 11 default, 23 declined", "{report}");
    assert!(report.passed());
}

#[test]
fn a_wrong_identity_at_a_concrete_object_is_found_whatever_is_claimed() {
    for (middle, claims_generic) in [("int", false), ("int", true), ("string", false), ("string", true)] {
        let model = Chain { flaw: Flaw::WrongIdentity, middle, claims_generic };
        let Fault::Differ(left, right) = breaks(&model, "category-left-identity").fault else { panic!() };
        assert!(left.ends_with("≤ 2, of weight 0") && right.ends_with("≤ 1, of weight 0"), "{left}; {right}");
    }
}

#[test]
fn a_difference_at_a_generic_instance_alone_is_a_failure() {
    for claims_generic in [false, true] {
        let model = Chain { flaw: Flaw::WrongIdentity, middle: "X", claims_generic };
        let counterexample = breaks(&model, "category-right-identity");
        assert_eq!(counterexample.inputs, [("types".to_owned(), "x : X, result : Y".to_owned())]);
    }
}

#[test]
fn a_model_that_makes_the_claim_has_its_laws_proved() {
    let model = Chain { claims_generic: true, ..chain(Flaw::None) };
    let report = laws::model(&model).only("category-left-identity").check();
    assert_eq!(report.findings()[0].outcome, Outcome::Proved("for all objects".to_owned()));
}
