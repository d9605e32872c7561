//! The time to read and elaborate a source, as it grows.

use divan::Bencher;
use effcat::surface::parse;

const SIZES: [usize; 2] = [1_000, 10_000];

const MAP: &str = "def rec map[a, b, e](f : a -> b ! e, xs : list[a]) : list[b] ! e =
  case xs of { [] -> [] | x :: rest -> f(x) :: map(f, rest) }\n";

fn main() {
    divan::main();
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

fn elaborate(bencher: Bencher<'_, '_>, source: &str) {
    bencher.bench_local(|| parse(source).expect("the source is well typed"));
}

/// n uses in one def, which share a copy.
#[divan::bench(args = SIZES, sample_count = 5)]
fn uses_of_one_copy(bencher: Bencher<'_, '_>, n: usize) {
    let uses = lines(n, |i| format!("let xs = map(fun x -> x + {i}, xs) in"));
    elaborate(bencher, &format!("{MAP}def f(xs : list[int]) : list[int] = {uses} xs"));
}

/// n uses, each at a type of its own.
#[divan::bench(args = SIZES, sample_count = 5)]
fn uses_of_as_many_copies(bencher: Bencher<'_, '_>, n: usize) {
    let uses = lines(n, |i| format!("data d{i} = D{i} def f{i}() : list[d{i}] = map(fun _ -> D{i}, [1])"));
    elaborate(bencher, &format!("{MAP}{uses}"));
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn arms_of_literals(bencher: Bencher<'_, '_>, n: usize) {
    let arms = lines(n, |i| format!("| ({i}, x :: _) -> x + {i}"));
    elaborate(bencher, &format!("def f(p : int * list[int]) : int = case p of {{ {arms} | _ -> 0 }}"));
}

#[divan::bench(args = SIZES, sample_count = 5)]
fn arms_of_constructors(bencher: Bencher<'_, '_>, n: usize) {
    let (constructors, arms) =
        (lines(n, |i| format!("| C{i}(list[a])")), lines(n, |i| format!("| C{i}([_]) -> {i}")));
    elaborate(
        bencher,
        &format!("data d[a] = {constructors} def f(x : d[int]) : int = case x of {{ {arms} | _ -> 0 }}"),
    );
}

/// A ring of n defs, each of which calls the next.
#[divan::bench(args = SIZES, sample_count = 5)]
fn mutual_defs(bencher: Bencher<'_, '_>, n: usize) {
    elaborate(bencher, &lines(n, |i| format!("def rec f{i}(x : int) : int = f{}(x + 1)", (i + 1) % n)));
}
