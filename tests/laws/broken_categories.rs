//! The free model, with one flaw in its categorical structure.

use effcat::calculus::{BaseType, Signature};
use effcat::category::*;
use effcat::compare::{Choices, Compare, Comparison};
use effcat::laws::{self, Outcome};
use effcat::set::{self, Set};
use effcat_models::Free;

use crate::{breaks, keeps};

#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    /// Not a flaw: the model declines every base type.
    NoBaseTypes,
    /// `f♯` runs `f` in some fixed context.
    LostContext,
    /// `[f, g]` is `[g, f]` where the types allow it.
    CrossedArms,
    /// An overridden `variable` takes the latest variable where the types allow it.
    WrongVariable,
    /// An overridden `strength` runs its computation twice.
    DoubleStrength,
}

type M = set::Morphism<Free>;
type S = Signature<Shape>;

fn free() -> Set<Free> {
    Set::new(Free)
}

impl Category for Flaw {
    type Object = Shape;
    type Morphism = M;

    fn identity(&self, x: &Shape) -> M {
        free().identity(x)
    }

    fn compose(&self, g: M, f: M) -> M {
        free().compose(g, f)
    }
}

impl Cartesian for Flaw {
    fn product(&self, factors: &[Shape]) -> Shape {
        free().product(factors)
    }

    fn projection(&self, factors: &[Shape], index: usize) -> M {
        free().projection(factors, index)
    }

    fn tuple(&self, x: &Shape, components: Vec<M>) -> M {
        free().tuple(x, components)
    }

    fn variable(&self, innermost: &[Shape; 2], later: &[[Shape; 2]]) -> M {
        match later.last() {
            Some(latest) if *self == Self::WrongVariable && latest[1] == innermost[1] => {
                free().projection(latest, 1)
            }
            _ => free().variable(innermost, later),
        }
    }
}

impl StrongKleisliTriple for Flaw {
    fn monad(&self, s: &S, x: &Shape) -> Shape {
        free().monad(s, x)
    }

    fn unit(&self, s: &S, x: &Shape) -> M {
        free().unit(s, x)
    }

    fn extension(&self, s: &S, [x, y, z]: [&Shape; 3], mut f: M) -> M {
        if *self == Self::LostContext {
            let fixed = free().arbitrary("x", [&self.terminal(), x], &Choices::new(0, 1)).unwrap();
            f = self.compose(
                f,
                self.parallel(x, y, self.compose(fixed, self.tuple(x, Vec::new())), self.identity(y)),
            );
        }
        free().extension(s, [x, y, z], f)
    }

    fn strength(&self, s: &S, x: &Shape, y: &Shape) -> M {
        let (once, ty) = (free().strength(s, x, y), &self.monad(s, y));
        if *self != Self::DoubleStrength {
            return once;
        }
        let domain = &self.pair(x, ty);
        let again =
            self.extension(s, [domain, y, &self.pair(x, y)], self.compose(once, self.first(domain, y)));
        self.compose(again, self.tuple(domain, vec![self.identity(domain), self.second(x, ty)]))
    }
}

impl KleisliExponentials for Flaw {
    fn exponential(&self, s: &S, y: &Shape, z: &Shape) -> Shape {
        free().exponential(s, y, z)
    }

    fn curry(&self, s: &S, objects: [&Shape; 3], f: M) -> M {
        free().curry(s, objects, f)
    }

    fn evaluation(&self, s: &S, y: &Shape, z: &Shape) -> M {
        free().evaluation(s, y, z)
    }
}

impl KleisliCoproducts for Flaw {
    fn coproduct(&self, summands: &[Shape]) -> Shape {
        free().coproduct(summands)
    }

    fn injection(&self, summands: &[Shape], index: usize) -> M {
        free().injection(summands, index)
    }

    fn case(&self, s: &S, x: &Shape, summands: &[Shape], z: &Shape, mut arms: Vec<M>) -> M {
        if *self == Self::CrossedArms && summands.first() == summands.last() {
            arms.reverse();
        }
        free().case(s, x, summands, z, arms)
    }
}

impl Operations for Flaw {
    fn operation(&self, s: &S, position: usize) -> M {
        free().operation(s, position)
    }
}

impl Handle for Flaw {
    fn handle(&self, handled: &S, outer: &S, x: &Shape) -> M {
        free().handle(handled, outer, x)
    }
}

impl Primitives for Flaw {
    fn base_type(&self, base: &BaseType) -> Result<Shape, Unsupported> {
        if *self == Self::NoBaseTypes {
            Err(Unsupported::BaseType(base.name().to_owned()))
        } else {
            free().base_type(base)
        }
    }
}

impl Compare for Flaw {
    fn arbitrary(&self, name: &str, objects: [&Shape; 2], choices: &Choices) -> Option<M> {
        free().arbitrary(name, objects, choices)
    }

    fn compare(&self, objects: [&Shape; 2], f: &M, g: &M, choices: &Choices) -> Comparison {
        free().compare(objects, f, g, choices)
    }
}

#[test]
fn a_model_with_no_base_types_is_still_tested() {
    let report = laws::model(&Flaw::NoBaseTypes).seed(0).cases(30).check();
    assert!(report.findings()[..52].iter().all(|finding| finding.outcome == Outcome::Tested(30)), "{report}");
}

#[test]
fn an_extension_that_loses_its_context() {
    let counterexample = breaks(&Flaw::LostContext, "triple-extension");
    assert!(
        counterexample.inputs.iter().any(|(name, table)| name == "f" && table.contains(" | ")),
        "{counterexample:?}"
    );
    breaks(&Flaw::LostContext, "triple-naturality");
    keeps(&Flaw::LostContext, "triple-unit");
}

#[test]
fn a_case_that_takes_the_wrong_arm() {
    breaks(&Flaw::CrossedArms, "coproduct-beta");
    breaks(&Flaw::CrossedArms, "sound-sum-beta");
}

#[test]
fn an_override_that_is_not_its_definition() {
    breaks(&Flaw::WrongVariable, "provided-variable");
    breaks(&Flaw::DoubleStrength, "provided-strength");
    breaks(&Flaw::DoubleStrength, "strength-unitor");
    keeps(&Flaw::DoubleStrength, "triple-associativity");
}
