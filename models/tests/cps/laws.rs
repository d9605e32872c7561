//! Equations between morphisms, on abstract objects.

use effcat::calculus::{Signature, Type};
use effcat::category::{Cartesian, Category, KleisliExponentials, Primitives, StrongKleisliTriple};
use effcat::compare::{Choices, Compare, Comparison};
use effcat::denote_type;
use effcat_models::cps::{Cps, Morphism};
use effcat_models::system_f;

fn objects<const N: usize>(names: [&str; N]) -> [system_f::Type; N] {
    names.map(|name| denote_type(&Cps, &Type::named(name)).unwrap())
}

fn compare(x: &system_f::Type, f: &Morphism, g: &Morphism) -> Comparison {
    Cps.compare([x, x], f, g, &Choices::new(0, 1))
}

fn equal(x: &system_f::Type, f: &Morphism, g: &Morphism) -> bool {
    compare(x, f, g) == Comparison::Proved
}

fn generic(x: &system_f::Type, y: &system_f::Type) -> Morphism {
    Cps.arbitrary("f", [x, y], &Choices::new(0, 1)).unwrap()
}

#[test]
fn a_generic_fixed_point_unfolds() {
    let (c, s, [y, z]) = (Cps, &Signature::empty(), objects(["Y", "Z"]));
    let function = c.exponential(s, &y, &z);
    let f = generic(&c.pair(&function, &y), &c.monad(s, &z));
    let fix = c.fixed_point("fix", s, [&y, &z], f.clone()).unwrap();
    assert!(equal(&c.terminal(), &fix, &c.compose(c.curry(s, [&function, &y, &z], f), fix.clone())));
}

#[test]
fn morphisms_that_differ_are_shown_and_ill_typed_ones_refused() {
    let [x, y] = objects(["X", "Y"]);
    let (f, g) = (generic(&x, &x), generic(&x, &x));
    let unknown =
        |comparison, word| matches!(comparison, Comparison::Unknown(reason) if reason.contains(word));
    assert!(unknown(compare(&x, &Cps.compose(g.clone(), f.clone()), &g), "differ"));
    assert!(unknown(compare(&x, &f, &g), "differ"));
    assert!(unknown(compare(&y, &f, &f), "expected"));
    assert!(unknown(compare(&x, &f, &generic(&x, &y)), "expected"));
}
