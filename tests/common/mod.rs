//! A seeded property runner that shrinks its counterexamples.

use std::fmt::Debug;
use std::panic::{AssertUnwindSafe, catch_unwind};

use effcat::calculus::{Checked, Term, TypeError};
use effcat::generate::{Generator, minimize};

/// A property holds, or says why not.
pub type Outcome = Result<(), String>;

/// The generator for `seed`: with primitives if it is even, and of the pure calculus if it is odd.
pub fn generator(seed: u64) -> Generator {
    Generator::new(seed).primitives(seed.is_multiple_of(2))
}

/// Checks `property` of the `term` for each seed in `0..seeds`. A panic in it is a failure too.
///
/// # Panics
///
/// At the first failure, with its seed, the shrunk term and the reason why that term fails.
#[track_caller]
pub fn for_all<T: Term>(
    seeds: u64,
    term: impl Fn(u64) -> Checked<T>,
    property: impl Fn(&Checked<T>) -> Outcome,
) {
    let outcome = |term: &Checked<T>| {
        catch_unwind(AssertUnwindSafe(|| property(term))).unwrap_or_else(|panic| {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            Err(format!("panicked: {}", text.or(panic.downcast_ref::<&str>().copied()).unwrap_or_default()))
        })
    };
    for seed in 0..seeds {
        let term = term(seed);
        if let Err(mut reason) = outcome(&term) {
            let shrunk = minimize(&term, |smaller| outcome(smaller).map_err(|why| reason = why).is_err());
            panic!("seed {seed} fails: {reason}\nshrunk to {shrunk:?}");
        }
    }
}

/// Fails with `reason` unless the condition `holds`.
pub fn ensure(holds: bool, reason: &str) -> Outcome {
    if holds { Ok(()) } else { Err(reason.to_owned()) }
}

/// Fails, showing both sides, unless they are equal.
pub fn same<T: PartialEq + Debug>(left: &T, right: &T) -> Outcome {
    if left == right { Ok(()) } else { Err(format!("\n{left:?}\ndiffers from\n{right:?}")) }
}

/// Fails, with the type error, unless a check succeeded.
pub fn well_typed<T>(checked: Result<Checked<T>, TypeError>) -> Outcome {
    checked.map(drop).map_err(|error| error.to_string())
}
