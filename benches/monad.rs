//! The rate at which the monad checker checks a Writer. It mirrors peers/haskell/WriterLaws.hs.
//!
//! `cargo bench --bench monad -- CASES THREADS` sets the cases for each law, and the threads that share them.

use std::time::Instant;

use effcat::laws::{self, Outcome};
use effcat_models::monads::Writer;

/// The laws that quickcheck-classes has too.
const SHARED: [&str; 3] = ["left-unit", "right-unit", "associativity"];

fn main() {
    // Cargo passes flags of its own, such as `--bench`.
    let mut numbers = std::env::args().skip(1).filter_map(|argument| argument.parse().ok());
    let (cases, threads) = (numbers.next().unwrap_or(10_000), numbers.next().unwrap_or(1));
    let start = Instant::now();
    let total: usize = SHARED.iter().map(|law| tested(law, cases, threads)).sum();
    println!("{total} cases, {:.0} a second", total as f64 / start.elapsed().as_secs_f64());
}

/// Checks one law, and gives the number of cases that were really compared.
fn tested(law: &str, cases: usize, threads: usize) -> usize {
    let report = laws::monad::<Writer<u8>>().only(law).cases(cases).threads(threads).check();
    match report.findings()[0].outcome {
        Outcome::Tested(count) => count,
        _ => panic!("{report}"),
    }
}
