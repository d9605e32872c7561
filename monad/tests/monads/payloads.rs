//! `Atom` and `Fun` on their own.

use std::collections::BTreeSet;

use effcat_monad::{Arbitrary, Atom, Element, Fun, Gen};

#[test]
fn small_cases_have_fewer_atoms() {
    let atoms = |size| {
        let g = &mut Gen::from_size_and_seed(size, 0);
        (0..200).map(|_| Atom::arbitrary(g)).collect::<BTreeSet<_>>().len()
    };
    assert_eq!([0, 3, 4, 100].map(atoms), [2, 2, 3, 6]);
}

fn tells_apart<A: Element>(x: A, y: A) {
    let g = &mut Gen::from_size_and_seed(3, 0);
    let apart = (0..200).map(|_| Fun::<A, bool>::arbitrary(g)).filter(|f| f.call(&x) != f.call(&y)).count();
    assert!((70..130).contains(&apart), "{apart} of 200 functions tell {x:?} from {y:?}");
}

#[test]
fn half_of_all_predicates_tell_two_arguments_apart() {
    tells_apart(false, true);
    tells_apart(200_u8, 201);
    tells_apart(i32::MIN, 1 << 20);
    tells_apart(Atom::new(1_000), Atom::new(u32::MAX));
}

#[test]
fn results_do_not_depend_on_the_order_of_calls() {
    let [f, g] = [(); 2].map(|()| Fun::<u8, u64>::arbitrary(&mut Gen::from_size_and_seed(3, 0)));
    let (one, two) = (f.call(&1), f.call(&2));
    assert_eq!((g.call(&2), g.call(&1)), (two, one));
}

#[test]
fn a_function_shrinks_to_the_entry_that_matters() {
    let fails = |f: &Fun<i32, u8>| (0..9).map(|n| f.call(&n)).collect::<Vec<_>>()[4] > f.call(&5);
    let g = &mut Gen::from_size_and_seed(3, 0);
    let mut f = std::iter::repeat_with(|| Fun::arbitrary(g)).find(fails).unwrap();
    while let Some(smaller) = f.shrink().find(fails) {
        f = smaller;
    }
    assert!(["{4 → 1, _ → 0}", "{5 → 0, _ → 1}"].contains(&format!("{f:?}").as_str()), "{f:?}");
}
