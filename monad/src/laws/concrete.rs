//! The laws of a monad at one type of payload.

use std::fmt::Debug;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};

use super::check::about;
use super::monad::{ASSOCIATIVITY, LEFT_UNIT, RIGHT_UNIT};
use super::panics::catch;
use super::{Check, Variables, law};
use crate::{Arbitrary, Concrete};

/// The laws of the monad `M`: `left-unit`, `right-unit` and `associativity`.
pub fn concrete<M: Concrete>() -> Check<'static> {
    laws::<M, _, _>(M::build, |side, input, _| M::observe(side(), input))
}

/// The same, where a function is sampled apart from computations: for each argument it has an `R`, on which it
/// calls `call`.
///
/// That may panic, as a function that throws does. The two sides of a law must then panic alike. A panic from
/// anywhere else fails the law.
pub fn concrete_with<M: Concrete, R: Arbitrary + Debug + Send + Sync>(
    call: fn(R) -> M::Computation,
) -> Check<'static> {
    laws::<M, _, _>(call, |side, input, unfinished| {
        let ending = catch(|| M::observe(side(), input));
        match (ending, unfinished.swap(0, SeqCst)) {
            (Ok(observed), _) => Ending::Gives(observed),
            // A panic that was passed on from another thread has lost its place.
            (Err(message), 1..) => {
                Ending::Panics(message.rsplit_once(" (at ").map_or(&*message, |(text, _)| text).to_owned())
            }
            (Err(message), 0) => std::panic::resume_unwind(Box::new(message)),
        }
    })
}

/// How many calls of a case's sampled functions have not returned, on any thread.
type Unfinished = Arc<AtomicUsize>;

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

/// What is seen of one side of a law.
type See<M, T> = fn(&dyn Fn() -> <M as Concrete>::Computation, <M as Concrete>::Input, &Unfinished) -> T;

fn laws<M: Concrete, R: Arbitrary + Debug + Send + Sync, T: PartialEq + Debug + 'static>(
    call: fn(R) -> M::Computation,
    see: See<M, T>,
) -> Check<'static> {
    let arrow = move |v: &Variables, name, unfinished: &Unfinished| {
        let (results, unfinished) = (v.function::<M::Payload, R>(name), unfinished.clone());
        move |a| {
            let result = results(a);
            unfinished.fetch_add(1, SeqCst);
            let computation = call(result);
            unfinished.fetch_sub(1, SeqCst);
            computation
        }
    };
    let both = move |v: &Variables, unfinished: &Unfinished, left: &dyn Fn() -> _, right: &dyn Fn() -> _| {
        [see(left, v.input(), unfinished), see(right, v.input(), unfinished)]
    };
    let mut check = about::<M>([
        law("left-unit", LEFT_UNIT, move |v| {
            let calls = &Unfinished::default();
            let (a, f): (M::Payload, _) = (v.value("a"), arrow(v, "f", calls));
            both(v, calls, &|| M::bind(M::pure(a.clone()), f.clone()), &|| f(a.clone()))
        }),
        law("right-unit", RIGHT_UNIT, move |v| {
            let calls = &Unfinished::default();
            let recipe: M::Recipe = v.recipe("m");
            let m = || M::build(recipe.clone());
            both(v, calls, &|| M::bind(m(), M::pure), &m)
        }),
        law("associativity", ASSOCIATIVITY, move |v| {
            let calls = &Unfinished::default();
            let (recipe, f, g): (M::Recipe, _, _) =
                (v.recipe("m"), arrow(v, "f", calls), arrow(v, "g", calls));
            let m = || M::build(recipe.clone());
            both(v, calls, &|| M::bind(M::bind(m(), f.clone()), g.clone()), &|| {
                let (f, g) = (f.clone(), g.clone());
                M::bind(m(), move |a| M::bind(f(a), g.clone()))
            })
        }),
    ]);
    check.laws.iter_mut().for_each(|law| law.cases = M::CASES);
    check
}
