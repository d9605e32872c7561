//! What a failure says: overrides, panics, and values that do not equal themselves.

use std::fmt;
use std::rc::Rc;

use crate::lawful::List;
use effcat_monad::laws::{self, Outcome};
use effcat_monad::{Arbitrary, Atom, Element, Fun, Gen, Holds, Sample};

use crate::unlawful::{DroppedLog, FloatWriter};

/// Checks that the report of `law` has each of `parts`.
fn says<M: Sample>(law: &str, parts: &[&str]) {
    let report = laws::monad::<M>().seed(0).only(law).check();
    assert!(!report.passed());
    assert!(parts.iter().all(|part| report.to_string().contains(part)), "\n{report}");
}

monad!(ReversedMap: Vec<A>, pure(a) = vec![a], bind(m, f) = m.into_iter().flat_map(f).collect(),
    fn map<A: Element, B: Element>(m: Vec<A>, f: impl Fn(A) -> B + 'static) -> Vec<B> {
        m.into_iter().rev().map(f).collect()
    }
);
sample!(ReversedMap: Vec<Atom>);

monad!(StaleJoin: Rc<dyn Fn(u8) -> (A, u8)>, pure(a) = Rc::new(move |s| (a.clone(), s)),
    bind(m, f) = Rc::new(move |s| {
        let (a, s) = m(s);
        f(a)(s)
    }),
    fn join<A: Element>(mm: Self::Of<impl Holds<Self::Of<A>>>) -> Self::Of<A> {
        Rc::new(move |s| mm(s).0.open()(s))
    }
);
sample!(StaleJoin: Fun<u8, (Atom, u8)>, build(table) = Rc::new(move |s| table.call(&s)), observe(m, s: u8) = m(s));

#[test]
fn a_wrong_map_is_found() {
    assert_eq!(laws::monad::<ReversedMap>().seed(0).cases(200).check().failed(), ["map"]);
    says::<ReversedMap>("map", &["h = {0 → ", ", 1 → "]);
}

#[test]
fn a_wrong_join_is_found_where_computations_are_functions() {
    assert_eq!(laws::monad::<StaleJoin>().seed(0).cases(200).check().failed(), ["join"]);
    says::<StaleJoin>("join", &["m = {_ → (0, ", "input = "]);
}

monad!(Plain: Vec<A>, pure(a) = vec![a], bind(m, f) = m.into_iter().flat_map(f).collect());
sample!(Plain: Vec<Atom>);

monad!(Borrowing: Vec<A>, pure(a) = vec![a], bind(m, f) = m.into_iter().flat_map(f).collect(),
    fn map<A: Element, B: Element>(m: Vec<A>, f: impl Fn(A) -> B + 'static) -> Vec<B> {
        <Plain as effcat_monad::Monad>::map(m, f)
    }
);
sample!(Borrowing: Vec<Atom>);

#[test]
fn a_default_passes_but_is_not_counted_as_tested() {
    let report = laws::monad::<Plain>().seed(0).cases(20).check();
    let end = "zip: default, not overridden\nPlain: 3 tested, 3 default (seed 0)";
    assert!(report.passed() && report.to_string().ends_with(end), "{report}");
}

#[test]
fn an_override_that_calls_the_default_of_another_monad_is_tested() {
    let report = laws::monad::<Borrowing>().seed(0).cases(20).only("map").check();
    assert_eq!(report.findings()[0].outcome, Outcome::Tested(20));
}

monad!(AtMostTwelve: Vec<A>, pure(a) = vec![a], bind(m, f) = m.into_iter().flat_map(f).take(12).collect());
sample!(AtMostTwelve: Vec<Atom>);

#[test]
fn a_fault_that_needs_a_long_list_is_found() {
    says::<AtMostTwelve>("right-unit", &[&format!("m = {:?}\n", [0; 13])]);
}

monad!(Head: Vec<A>, pure(a) = vec![a], bind(m, f) = f(m[0].clone()));
sample!(Head: Vec<Atom>);

#[test]
fn a_panic_in_bind_is_a_failure_with_its_inputs() {
    says::<Head>(
        "associativity",
        &["m = []", "f = (never called)", "panic: index out of bounds", "faults.rs"],
    );
}

fn short(items: Vec<Atom>) -> Vec<Atom> {
    assert!(items.len() < 2, "too long");
    items
}

alias!(BadBuild = List);
sample!(BadBuild: Vec<Atom>, build(items) = short(items));
alias!(BadObserve = List);
sample!(BadObserve: Vec<Atom>, build(items) = items, observe(m, (): ()) = short(m));

#[test]
fn a_panic_in_build_or_observe_is_shrunk() {
    says::<BadBuild>("left-unit", &["a = 0", "f = {0 → [0, 0]}", "panic: too long"]);
    says::<BadObserve>("right-unit", &["m = [0, 0]", "panic: too long"]);
}

/// It panics in the method that `FAULT` numbers.
#[derive(Clone)]
pub struct Faulty<const FAULT: u8>;

impl<const FAULT: u8> PartialEq for Faulty<FAULT> {
    fn eq(&self, _: &Self) -> bool {
        assert!(FAULT != 0, "in eq");
        true
    }
}

impl<const FAULT: u8> fmt::Debug for Faulty<FAULT> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        assert!(FAULT != 1, "in fmt");
        f.write_str("Faulty")
    }
}

impl<const FAULT: u8> Arbitrary for Faulty<FAULT> {
    fn arbitrary(_: &mut Gen) -> Self {
        assert!(FAULT != 2, "in arbitrary");
        Self
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        assert!(FAULT != 3, "in shrink");
        Box::new(std::iter::repeat(Self).take_while(|_| FAULT == 4))
    }
}

macro_rules! faulty {
    ($($name:ident = $fault:literal),+) => {$(
        alias!($name = DroppedLog);
        sample!($name: (Vec<u8>, Atom), build(m) = m, observe(m, input: Faulty<$fault>) = (input, m));
    )+};
}
faulty!(BadEq = 0, BadDebug = 1, BadArbitrary = 2, BadShrink = 3, EndlessShrink = 4);

#[test]
fn a_panic_in_a_trait_of_the_data_is_reported() {
    says::<BadEq>("right-unit", &["m = ([], 0)", "panic: in eq"]);
    says::<BadDebug>("left-unit", &["f = {0 → ([0], 0)}", "input = (its Debug panicked: in fmt"]);
    says::<BadArbitrary>("right-unit", &["panic: while generating a case: in arbitrary"]);
}

#[test]
fn a_counterexample_survives_a_broken_shrink() {
    says::<BadShrink>("left-unit", &["left:  (Faulty, ([], 0))"]);
    says::<EndlessShrink>("left-unit", &["left:  (Faulty, ([], 0))"]);
}

alias!(AlwaysNan = FloatWriter);
sample!(AlwaysNan: Atom, build(a) = (f64::NAN, a));

monad!(Normalising: (f64, A), pure(a) = (1.0, a), bind((v, a), f) = {
    let (w, b) = f(a);
    (v * w * w / w, b)
});
sample!(Normalising: (bool, Atom), build((weight, a)) = (weight.into(), a));

#[test]
fn nan_on_both_sides_decides_nothing() {
    says::<AlwaysNan>("right-unit", &["right-unit: unknown", "No observation equals itself"]);
    let report = laws::monad::<FloatWriter>().seed(0).cases(1_000).only("right-unit").check();
    assert!(matches!(report.findings()[0].outcome, Outcome::Tested(900..1_000)), "\n{report}");
}

#[test]
fn nan_on_one_side_is_pointed_out() {
    says::<Normalising>("left-unit", &["left:  (NaN, 0) (which does not equal itself)", "right: (0.0, 0)"]);
}
