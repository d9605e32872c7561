//! Equations between morphisms, on abstract objects.

use effcat::calculus::{Operation, Signature, Type};
use effcat::category::{
    Cartesian, Category, Handle, KleisliExponentials, Operations, Primitives, StrongKleisliTriple,
};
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
fn the_handle_laws_hold_of_generic_objects() {
    let (c, [a, b, x]) = (Cps, objects(["A", "B", "X"]));
    let (s, outer) = (&Signature::new([Operation::new("op", a.clone(), b.clone())]), &Signature::empty());
    let (h, tx, handle) = (c.handler_object(s, outer, &x), c.monad(outer, &x), c.handle(s, outer, &x));
    let after = |y, f| c.compose(handle.clone(), c.parallel(&h, y, c.identity(&h), f));

    // handle-unit
    assert!(equal(&c.pair(&h, &tx), &after(&tx, c.unit(s, &tx)), &c.second(&h, &tx)));

    // handle-mult
    let once = c.monad(s, &tx);
    let twice = c.monad(s, &once);
    let inner = c.tuple(
        &c.pair(&h, &twice),
        vec![c.first(&h, &twice), c.strong_map(s, [&h, &once, &tx], handle.clone())],
    );
    assert!(equal(
        &c.pair(&h, &twice),
        &after(&twice, c.multiplication(s, &tx)),
        &c.compose(handle.clone(), inner)
    ));

    // handle-op
    let k = c.exponential(outer, &b, &x);
    let ak = c.pair(&a, &k);
    let perform = c.tuple(&ak, vec![c.second(&a, &k), c.compose(c.operation(s, 0), c.first(&a, &k))]);
    let resume = c.strong_map(s, [&k, &b, &tx], c.evaluation(outer, &b, &x));
    let clause = c.parallel(&h, &ak, c.projection(&c.clause_objects(s, outer, &x), 0), c.identity(&ak));
    let call = c.compose(c.evaluation(outer, &ak, &x), clause);
    assert!(equal(&c.pair(&h, &ak), &after(&ak, c.compose(resume, perform)), &call));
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
