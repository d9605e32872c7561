//! The laws of functors and applicatives.

use std::fmt::Debug;

use effcat_monad::{Applicative, Atom, Element, Functor, ViaMonad, laws};

use crate::expect::{each_law_can_fail, passes};
use crate::unlawful::Validation;

const LAWFUL: u8 = 0;
const MAP_DOUBLES: u8 = 1;
const PURE_DOUBLES: u8 = 2;
const ZIP_SORTS: u8 = 3;
const ZIP_REVERSES: u8 = 4;

struct Lists<const FAULT: u8>;

impl<const FAULT: u8> Functor for Lists<FAULT> {
    type Of<A: Element> = Vec<A>;
    type Recipe = Vec<Atom>;
    type Input = ();

    fn map<A: Element, B: Element>(m: Vec<A>, f: impl Fn(A) -> B) -> Vec<B> {
        let m = if FAULT == MAP_DOUBLES { [m.clone(), m].concat() } else { m };
        m.into_iter().map(f).collect()
    }

    fn build(items: Vec<Atom>) -> Vec<Atom> {
        items
    }

    fn observe(m: Vec<Atom>, (): ()) -> impl PartialEq + Debug {
        m
    }
}

impl<const FAULT: u8> Applicative for Lists<FAULT> {
    fn pure<A: Element>(a: A) -> Vec<A> {
        vec![a; if FAULT == PURE_DOUBLES { 2 } else { 1 }]
    }

    fn zip<A: Element, B: Element>(m: Vec<A>, n: Vec<B>) -> Vec<(A, B)> {
        let mut pairs: Vec<_> = m.iter().flat_map(|a| n.iter().map(|b| (a.clone(), b.clone()))).collect();
        match FAULT {
            ZIP_SORTS => pairs.sort(),
            ZIP_REVERSES => pairs.reverse(),
            _ => {}
        }
        pairs
    }
}

#[test]
fn lists_and_validation_are_applicatives() {
    passes(laws::applicative::<Lists<LAWFUL>>());
    passes(laws::applicative::<ViaMonad<Validation>>());
}

#[test]
fn each_law_of_an_applicative_can_fail() {
    each_law_can_fail([
        (
            laws::applicative::<Lists<MAP_DOUBLES>>(),
            "map-identity map-composition map-pure zip-left-unit zip-right-unit zip-naturality",
        ),
        (laws::applicative::<Lists<PURE_DOUBLES>>(), "zip-left-unit zip-right-unit"),
        (laws::applicative::<Lists<ZIP_SORTS>>(), "zip-left-unit zip-right-unit zip-naturality"),
        (laws::applicative::<Lists<ZIP_REVERSES>>(), "zip-left-unit zip-right-unit zip-associativity"),
    ]);
}
