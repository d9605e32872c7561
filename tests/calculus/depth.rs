//! Terms far deeper than a test thread's stack would allow a plain recursion to go.

use effcat::calculus::*;

use crate::{int, ints, ret, var};

const LINKS: usize = 100_000;

/// `let x = return 0 in … in return last`
fn tail_chain(last: Value) -> Computation {
    let ([x], zero) = (ints(["x"]), ret(int(0)));
    (0..LINKS).fold(ret(last), |rest, _| Computation::bind(&x.fresh(), zero.clone(), rest))
}

/// `let x = (… (let x = return first in return x) …) in return x`
fn head_chain(first: Value) -> Computation {
    let [x] = ints(["x"]);
    let rest = ret(var(&x));
    (0..LINKS).fold(ret(first), |first, _| Computation::bind(&x, first, rest.clone()))
}

/// Builds, checks, substitutes in, compares, prints and drops a chain. Gives its text.
/// The comparisons avoid `assert_eq`, which would print both chains.
fn exercise(chain: fn(Value) -> Computation) -> String {
    let context = ints(["y"]);
    let open = chain(var(&context[0])).check(&context, &Signature::empty()).unwrap();
    let closed = open.term().substitute(&[(context[0].clone(), int(42))]);
    assert_eq!(closed.size(), 3 * LINKS as u64 + 2);
    assert!(closed == chain(int(42)));
    assert!(closed != *open.term());
    closed.to_string()
}

#[test]
fn a_long_let_chain_needs_no_large_stack() {
    let text = exercise(tail_chain);
    assert_eq!(text.matches("let ").count(), LINKS);
    assert!(text.ends_with("return 42"));
}

#[test]
fn a_left_nested_let_chain_needs_no_large_stack() {
    let text = exercise(head_chain);
    assert_eq!(text.matches("let ").count(), LINKS);
    assert!(text.contains("return 42"));
}
