//! The `.leff` language: what it means, what it refuses, and its limits.

#![cfg(feature = "parser")]

#[expect(dead_code, reason = "these tests use only part of the runner")]
mod common;
#[path = "surface/effects.rs"]
mod effects;
#[path = "surface/elaboration.rs"]
mod elaboration;
#[path = "surface/errors.rs"]
mod errors;
#[path = "surface/generics.rs"]
mod generics;
#[path = "surface/habits.rs"]
mod habits;
#[path = "surface/imports.rs"]
mod imports;
#[path = "surface/limits.rs"]
mod limits;
#[path = "surface/order.rs"]
mod order;
#[path = "surface/patterns.rs"]
mod patterns;
#[path = "surface/programs.rs"]
mod programs;
#[path = "surface/round_trip.rs"]
mod round_trip;
#[path = "surface/text.rs"]
mod text;

use effcat::budget::Budget;
use effcat::calculus::{Checked, Computation};
use effcat::run::run_by_reduction;
use effcat::surface::{Diagnostics, Program, parse};

/// One line, so that a source that follows it starts on line 2.
const PRELUDE: &str = "\
    effect Ask { ask : unit -> int } \
    effect Log { log : string -> unit } \
    effect State { get : unit -> int, put : int -> unit } \
    effect Nondet { choose : unit -> bool } \
    data list = Nil | Cons(int, list) \
    data colour = Red | Green | Blue \
    theory Fair on Nondet { axiom swap : bool = choose() ~ not(choose()) } \
    def double(n : int) : int = 2 * n\n";

fn program(source: &str) -> Program {
    parse(&format!("{PRELUDE}{source}")).unwrap()
}

fn errors(source: &str) -> Diagnostics {
    parse(&format!("{PRELUDE}{source}")).expect_err(source)
}

fn expression(source: &str) -> Checked<Computation> {
    program("").expression(source, &[], None).unwrap()
}

fn run(term: &Checked<Computation>) -> String {
    run_by_reduction(term, &Budget::default()).unwrap().to_string()
}

/// The value of `main()`.
fn main_of(source: &str) -> String {
    run(&program(source).call("main", &[]).unwrap())
}
