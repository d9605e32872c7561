//! std's `Option`, `Result` and iterators.

use std::fmt::Debug;

use effcat_monad::{Atom, Concrete, laws};

struct Options;

impl Concrete for Options {
    type Payload = Option<u8>;
    type Computation = Option<Option<u8>>;
    type Recipe = Self::Computation;
    type Input = ();

    fn pure(a: Option<u8>) -> Self::Computation {
        Some(a)
    }

    fn bind(m: Self::Computation, f: impl Fn(Option<u8>) -> Self::Computation) -> Self::Computation {
        m.and_then(f)
    }

    fn build(recipe: Self::Recipe) -> Self::Computation {
        recipe
    }

    fn observe(m: Self::Computation, (): ()) -> impl PartialEq + Debug {
        m
    }
}

struct Results;

impl Concrete for Results {
    type Payload = String;
    type Computation = Result<String, u8>;
    type Recipe = Self::Computation;
    type Input = ();

    fn pure(a: String) -> Self::Computation {
        Ok(a)
    }

    fn bind(m: Self::Computation, f: impl Fn(String) -> Self::Computation) -> Self::Computation {
        m.and_then(f)
    }

    fn build(recipe: Self::Recipe) -> Self::Computation {
        recipe
    }

    fn observe(m: Self::Computation, (): ()) -> impl PartialEq + Debug {
        m
    }
}

struct Iterators;

impl Concrete for Iterators {
    type Payload = Atom;
    type Computation = Box<dyn Iterator<Item = Atom>>;
    type Recipe = Vec<Atom>;
    type Input = ();

    fn pure(a: Atom) -> Self::Computation {
        Box::new(std::iter::once(a))
    }

    fn bind(m: Self::Computation, f: impl Fn(Atom) -> Self::Computation + 'static) -> Self::Computation {
        Box::new(m.flat_map(f))
    }

    fn build(items: Vec<Atom>) -> Self::Computation {
        Box::new(items.into_iter())
    }

    fn observe(m: Self::Computation, (): ()) -> impl PartialEq + Debug {
        m.collect::<Vec<_>>()
    }
}

#[test]
fn options_results_and_iterators_are_monads() {
    laws::concrete::<Options>().seed(0).check().assert();
    laws::concrete::<Results>().seed(0).check().assert();
    laws::concrete::<Iterators>().seed(0).check().assert();
}
