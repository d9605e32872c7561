//! The time to decide an equation, as its normal forms grow.

use divan::Bencher;
use effcat::surface::{ItemKind, parse};

const SIZES: [usize; 2] = [1_000, 10_000];

const PRELUDE: &str = "
type a
effect Op { op : a -> a }
effect Log { log : a -> unit }
";

fn main() {
    divan::main();
}

/// `let x1 = f(x0) in let x2 = f(x1) in …`, and then `last`.
fn chain(f: &str, n: usize, last: &str) -> String {
    (0..n).map(|i| format!("let x{} = {f}(x{i}) in ", i + 1)).collect::<String>() + last
}

fn decide(bencher: Bencher<'_, '_>, equation: &str, expected: &str) {
    let program = parse(&format!("{PRELUDE}equation e{equation}")).expect("the equation is well typed");
    let Some(ItemKind::Equation { left, right, .. }) = program.get("e").map(|item| item.kind()) else {
        panic!("`e` is an equation");
    };
    let prover = effcat_models::prover();
    bencher
        .bench_local(|| assert_eq!(prover.decide(left, right).map(|verdict| verdict.word()), Ok(expected)));
}

/// n operations, against the same under a handler that passes each one on.
#[divan::bench(args = SIZES, sample_count = 20)]
fn handled(bencher: Bencher<'_, '_>, n: usize) {
    let body = chain("op", n, "x0");
    decide(
        bencher,
        &format!("(x0 : a) : a ! Op = {body} ~ handle {body} with {{ op(x, k) -> k(op(x)) }}"),
        "equal",
    );
}

/// n calls of an unknown function, with the `let`s nested to the right and to the left.
#[divan::bench(args = SIZES, sample_count = 20)]
fn reassociated(bencher: Bencher<'_, '_>, n: usize) {
    let halves =
        format!("let x0 = ({}) in {}", chain("f", n / 2, &format!("x{}", n / 2)), chain("f", n / 2, "()"));
    decide(
        bencher,
        &format!("(f : a -> a ! Op, x0 : a) : unit ! Op = {} ~ {halves}", chain("f", n, "()")),
        "equal",
    );
}

/// n operations, and then a difference, for which a witness is found and shrunk.
#[divan::bench(args = SIZES, sample_count = 5)]
fn distinct_at_the_end(bencher: Bencher<'_, '_>, n: usize) {
    let logs = "log(x); ".repeat(n);
    decide(bencher, &format!("(x : a, y : a) : a ! Log = {logs} x ~ {logs} y"), "distinct");
}
