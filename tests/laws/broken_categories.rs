//! The free model, with one flaw in its categorical structure.

use effcat::calculus::{BaseType, Builtin, Constant, Integer, Primitive, Signature, Theory};
use effcat::category::*;
use effcat::compare::{Choices, Compare, Comparison};
use effcat::laws::{self, Outcome};
use effcat::set::{self, Set};
use effcat_models::Free;

use crate::{breaks, keeps};

#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    None,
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
    /// `f♯` runs `f` twice.
    ExtensionTwice,
    /// The morphism that this method gives ignores its input.
    Constant(&'static str),
    /// It claims every theory, but does not identify trees that the axioms make equal.
    NoQuotient,
    /// `fix f` unfolds `f` twice, and then gives up.
    Unrolled,
    /// `+` wraps around at 64 bits.
    Wrapping,
    /// It claims an order, and gives no upper bounds.
    Ordered,
}

type M = set::Morphism<Free>;
type S = Signature<Shape>;

fn free() -> Set<Free> {
    Set::new(Free)
}

/// Some element `1 → X`, if there is one.
fn element(x: &Shape) -> Option<M> {
    free().arbitrary("x", [&free().terminal(), x], &Choices::new(1, 1))
}

/// `f : X → Y`, at one element whatever its input.
fn constant(x: &Shape, f: M) -> M {
    let Some(element) = element(x) else { return f };
    free().compose(f, free().compose(element, free().tuple(x, Vec::new())))
}

impl Flaw {
    /// `f : X → Y`, which `method` is about to give, unless that method is the flawed one.
    fn spoil(self, method: &'static str, x: &Shape, f: M) -> M {
        if self == Self::Constant(method) { constant(x, f) } else { f }
    }

    /// The signature that computations are compared at.
    fn compared(self, s: &S) -> S {
        if self == Self::NoQuotient { Signature::new(s.operations().iter().cloned()) } else { s.clone() }
    }
}

/// `m : X → T Y`, and then `m` again.
fn twice(s: &S, [x, y]: [&Shape; 2], m: M) -> M {
    let c = free();
    let again = c.extension(s, [x, y, y], c.compose(m.clone(), c.first(x, y)));
    c.compose(again, c.tuple(x, vec![c.identity(x), m]))
}

impl Category for Flaw {
    type Object = Shape;
    type Morphism = M;

    fn identity(&self, x: &Shape) -> M {
        self.spoil("identity", x, free().identity(x))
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
        self.spoil("projection", &self.product(factors), free().projection(factors, index))
    }

    fn tuple(&self, x: &Shape, components: Vec<M>) -> M {
        free().tuple(x, components)
    }

    fn first(&self, x: &Shape, y: &Shape) -> M {
        self.spoil("first", &self.pair(x, y), free().first(x, y))
    }

    fn parallel(&self, x: &Shape, y: &Shape, f: M, g: M) -> M {
        self.spoil("parallel", &self.pair(x, y), free().parallel(x, y, f, g))
    }

    fn swap(&self, x: &Shape, y: &Shape) -> M {
        self.spoil("swap", &self.pair(x, y), free().swap(x, y))
    }

    fn associator(&self, x: &Shape, y: &Shape, z: &Shape) -> M {
        self.spoil("associator", &self.pair(&self.pair(x, y), z), free().associator(x, y, z))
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
        free().monad(&self.compared(s), x)
    }

    fn unit(&self, s: &S, x: &Shape) -> M {
        self.spoil("unit", x, free().unit(s, x))
    }

    fn extension(&self, s: &S, [x, y, z]: [&Shape; 3], mut f: M) -> M {
        match self {
            Self::LostContext => {
                f = self.compose(f, self.parallel(x, y, constant(x, self.identity(x)), self.identity(y)));
            }
            Self::ExtensionTwice => f = twice(s, [&self.pair(x, y), z], f),
            _ => {}
        }
        free().extension(s, [x, y, z], f)
    }

    fn lift(&self, s: &S, objects: [&Shape; 2], f: M) -> M {
        self.spoil("lift", &self.monad(s, objects[0]), free().lift(s, objects, f))
    }

    fn map(&self, s: &S, objects: [&Shape; 2], f: M) -> M {
        self.spoil("map", &self.monad(s, objects[0]), free().map(s, objects, f))
    }

    fn multiplication(&self, s: &S, x: &Shape) -> M {
        self.spoil("multiplication", &self.monad(s, &self.monad(s, x)), free().multiplication(s, x))
    }

    fn strength(&self, s: &S, x: &Shape, y: &Shape) -> M {
        let (once, domain) = (free().strength(s, x, y), &self.pair(x, &self.monad(s, y)));
        if *self == Self::DoubleStrength { twice(s, [domain, &self.pair(x, y)], once) } else { once }
    }

    fn strong_map(&self, s: &S, [x, y, z]: [&Shape; 3], f: M) -> M {
        self.spoil("strong_map", &self.pair(x, &self.monad(s, y)), free().strong_map(s, [x, y, z], f))
    }
}

impl KleisliExponentials for Flaw {
    fn exponential(&self, s: &S, y: &Shape, z: &Shape) -> Shape {
        free().exponential(s, y, z)
    }

    fn curry(&self, s: &S, objects: [&Shape; 3], f: M) -> M {
        self.spoil("curry", objects[0], free().curry(s, objects, f))
    }

    fn evaluation(&self, s: &S, y: &Shape, z: &Shape) -> M {
        self.spoil("evaluation", &self.pair(&self.exponential(s, y, z), y), free().evaluation(s, y, z))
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
        let trees = &self.monad(handled, &self.monad(outer, x));
        let domain = &self.pair(&self.handler_object(handled, outer, x), trees);
        self.spoil("handle", domain, free().handle(handled, outer, x))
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

    fn constant(&self, constant: &Constant, x: &Shape) -> Result<M, Unsupported> {
        free().constant(constant, x)
    }

    fn primitive(&self, f: &Primitive, x: &Shape, y: &Shape) -> Result<M, Unsupported> {
        match f {
            Primitive::Builtin(Builtin::Add) if *self == Self::Wrapping => {
                let add = |(m, n): (Integer, Integer)| {
                    Integer::from(m.to_i64().unwrap().wrapping_add(n.to_i64().unwrap()))
                };
                free().primitive(&Primitive::new("+", add), x, y)
            }
            Primitive::Roll(_) => Ok(self.spoil("roll", x, free().primitive(f, x, y)?)),
            _ => free().primitive(f, x, y),
        }
    }

    fn fixed_point(&self, name: &str, s: &S, [y, z]: [&Shape; 2], f: M) -> Result<M, Unsupported> {
        let functions = &self.exponential(s, y, z);
        match element(functions) {
            Some(wrong) if *self == Self::Unrolled => {
                let unfold = self.curry(s, [functions, y, z], f);
                Ok(self.compose(unfold.clone(), self.compose(unfold, wrong)))
            }
            _ => free().fixed_point(name, s, [y, z], f),
        }
    }

    fn definition(&self, _: &str, x: &Shape, f: M) -> M {
        element(x).filter(|_| *self == Self::Constant("definition")).unwrap_or(f)
    }

    fn satisfies(&self, _: &Theory) -> Result<(), Unsupported> {
        Ok(())
    }
}

impl Compare for Flaw {
    fn arbitrary(&self, name: &str, objects: [&Shape; 2], choices: &Choices) -> Option<M> {
        free().arbitrary(name, objects, choices)
    }

    fn compare(&self, objects: [&Shape; 2], f: &M, g: &M, choices: &Choices) -> Comparison {
        free().compare(objects, f, g, choices)
    }

    fn is_ordered(&self) -> bool {
        *self == Self::Ordered
    }
}

#[test]
fn a_model_with_no_base_types_is_still_tested() {
    let report = laws::model(&Flaw::NoBaseTypes).seed(0).cases(30).check();
    assert_eq!(crate::tally(&report), "74 tested, 1 declined", "{report}");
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

#[test]
fn an_order_that_cannot_be_tested_for_monotonicity_does_not_pass() {
    let report = laws::model(&Flaw::Ordered).only("monotone-handle").seed(0).cases(5).check();
    assert_eq!(crate::tally(&report), "1 unknown", "{report}");
}
