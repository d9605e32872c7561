//! The laws of a monad at one type of payload.

use std::cell::Cell;
use std::fmt::Debug;

use super::check::about;
use super::monad::{ASSOCIATIVITY, LEFT_UNIT, RIGHT_UNIT};
use super::panics::catch;
use super::{Check, Variables, law};
use crate::{Arbitrary, Concrete};

/// The laws of the monad `M`: `left-unit`, `right-unit` and `associativity`.
pub fn concrete<M: Concrete>() -> Check<'static> {
    laws::<M, _, _>(M::build, |side, input| M::observe(side(), input))
}

/// The same, where a function is sampled apart from computations: for each argument it has an `R`, on which it
/// calls `call`.
///
/// That may panic, as a function that throws does. The two sides of a law must then panic alike. A panic from
/// anywhere else fails the law.
pub fn concrete_with<M: Concrete, R: Arbitrary + Debug + Send + Sync>(
    call: fn(R) -> M::Computation,
) -> Check<'static> {
    let watched = move |result| {
        let outer = THROWN.replace(true);
        let computation = call(result);
        THROWN.set(outer);
        computation
    };
    laws::<M, _, _>(watched, |side, input| {
        THROWN.set(false);
        match catch(|| M::observe(side(), input)) {
            Ok(observed) => Ending::Gives(observed),
            Err(message) if THROWN.get() => Ending::Panics(message),
            Err(message) => std::panic::resume_unwind(Box::new(message)),
        }
    })
}

thread_local! {
    /// Whether a sampled function has been called and has not returned.
    static THROWN: Cell<bool> = const { Cell::new(false) };
}

#[derive(PartialEq)]
enum Ending<T> {
    Gives(T),
    Panics(String),
}

impl<T: Debug> Debug for Ending<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Gives(observed) => observed.fmt(f),
            Self::Panics(message) => write!(f, "panics: {message}"),
        }
    }
}

fn laws<M: Concrete, R: Arbitrary + Debug + Send + Sync, T: PartialEq + Debug + 'static>(
    call: impl Fn(R) -> M::Computation + Copy + Send + Sync + 'static,
    see: fn(&dyn Fn() -> M::Computation, M::Input) -> T,
) -> Check<'static> {
    let arrow = move |v: &Variables, name| {
        let results = v.function::<M::Payload, R>(name);
        move |a| call(results(a))
    };
    let both = move |v: &Variables, left: &dyn Fn() -> _, right: &dyn Fn() -> _| {
        [see(left, v.input()), see(right, v.input())]
    };
    let mut check = about::<M>([
        law("left-unit", LEFT_UNIT, move |v| {
            let (a, f): (M::Payload, _) = (v.value("a"), arrow(v, "f"));
            both(v, &|| M::bind(M::pure(a.clone()), f.clone()), &|| f(a.clone()))
        }),
        law("right-unit", RIGHT_UNIT, move |v| {
            let recipe: M::Recipe = v.recipe("m");
            let m = || M::build(recipe.clone());
            both(v, &|| M::bind(m(), M::pure), &m)
        }),
        law("associativity", ASSOCIATIVITY, move |v| {
            let (recipe, f, g): (M::Recipe, _, _) = (v.recipe("m"), arrow(v, "f"), arrow(v, "g"));
            let m = || M::build(recipe.clone());
            both(v, &|| M::bind(M::bind(m(), f.clone()), g.clone()), &|| {
                let (f, g) = (f.clone(), g.clone());
                M::bind(m(), move |a| M::bind(f(a), g.clone()))
            })
        }),
    ]);
    check.laws.iter_mut().for_each(|law| law.cases = M::CASES);
    check
}
