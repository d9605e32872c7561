//! Faults that need a payload of the user's choice, or a function that throws.

use std::fmt::Debug;

use effcat_monad::{Arbitrary, Atom, Concrete, Gen, laws};

use crate::expect::{always_found, each_law_can_fail, passes};

/// An option whose payload may be null. If it `DROPS`, then `pure` of null is empty.
struct Nullable<const DROPS: bool>;

impl<const DROPS: bool> Concrete for Nullable<DROPS> {
    type Payload = Option<u8>;
    type Computation = Option<Option<u8>>;
    type Recipe = Self::Computation;
    type Input = ();

    fn pure(a: Option<u8>) -> Self::Computation {
        if DROPS && a.is_none() { None } else { Some(a) }
    }

    fn bind(m: Self::Computation, f: impl Fn(Option<u8>) -> Self::Computation) -> Self::Computation {
        m.and_then(f)
    }

    fn build(recipe: Self::Recipe) -> Self::Computation {
        recipe.and_then(Self::pure)
    }

    fn observe(m: Self::Computation, (): ()) -> impl PartialEq + Debug {
        m
    }
}

#[test]
fn an_option_that_drops_null_breaks_left_unit() {
    always_found("left-unit", laws::concrete::<Nullable<true>>);
    passes(laws::concrete::<Nullable<false>>());
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Value {
    Plain(Atom),
    Promise(Box<Value>),
}

impl Arbitrary for Value {
    fn arbitrary(g: &mut Gen) -> Self {
        if bool::arbitrary(g) { Self::Plain(Atom::arbitrary(g)) } else { Self::Promise(Box::arbitrary(g)) }
    }
}

/// A settled promise. If it `FLATTENS`, then `pure` of a promise is that promise.
struct Promises<const FLATTENS: bool>;

impl<const FLATTENS: bool> Concrete for Promises<FLATTENS> {
    type Payload = Value;
    type Computation = Result<Value, u8>;
    type Recipe = Self::Computation;
    type Input = ();

    fn pure(a: Value) -> Self::Computation {
        match a {
            Value::Promise(inner) if FLATTENS => Self::pure(*inner),
            a => Ok(a),
        }
    }

    fn bind(m: Self::Computation, f: impl Fn(Value) -> Self::Computation) -> Self::Computation {
        m.and_then(f)
    }

    fn build(recipe: Self::Recipe) -> Self::Computation {
        recipe.and_then(Self::pure)
    }

    fn observe(m: Self::Computation, (): ()) -> impl PartialEq + Debug {
        m
    }
}

#[test]
fn a_promise_that_flattens_breaks_left_unit() {
    always_found("left-unit", laws::concrete::<Promises<true>>);
    passes(laws::concrete::<Promises<false>>());
}

const LAWFUL: u8 = 0;
const CATCHES: u8 = 1;
const PANICS: u8 = 2;
const COUNTS: u8 = 3;

struct Try<const KIND: u8>;

impl<const KIND: u8> Concrete for Try<KIND> {
    type Payload = Atom;
    type Computation = Result<Atom, u8>;
    type Recipe = Self::Computation;
    type Input = ();

    fn pure(a: Atom) -> Self::Computation {
        Ok(a)
    }

    fn bind(m: Self::Computation, f: impl Fn(Atom) -> Self::Computation) -> Self::Computation {
        match KIND {
            CATCHES => std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| f(m?))).unwrap_or(Err(0)),
            COUNTS => m.and_then(f).map_err(|error| error.wrapping_add(1)),
            _ => m.and_then(f),
        }
    }

    fn build(recipe: Self::Recipe) -> Self::Computation {
        recipe
    }

    fn observe(m: Self::Computation, (): ()) -> impl PartialEq + Debug {
        assert!(KIND != PANICS, "in observe");
        m
    }
}

fn throwing<M: Concrete>() -> laws::Check<'static> {
    laws::concrete_with::<M, Option<M::Recipe>>(|recipe| M::build(recipe.expect("thrown")))
}

#[test]
fn a_bind_that_catches_what_its_function_throws_breaks_left_unit() {
    always_found("left-unit", throwing::<Try<CATCHES>>);
    passes(laws::concrete::<Try<CATCHES>>());
    passes(throwing::<Try<LAWFUL>>());
}

#[test]
fn a_panic_on_both_sides_passes_only_if_a_function_threw_it() {
    let report = throwing::<Try<PANICS>>().seed(0).check();
    assert!(report.failed().len() == 3 && report.to_string().contains("panic: in observe"), "{report}");
}

#[test]
fn each_concrete_law_can_fail() {
    each_law_can_fail([(laws::concrete::<Try<COUNTS>>(), "left-unit right-unit associativity")]);
}
