//! What the tests expect of a check.

use std::collections::BTreeSet;

use effcat_monad::laws::{Check, Fault, Outcome};

/// At default settings `law` fails on each of 20 seeds, and not by a panic.
#[track_caller]
pub fn always_found(law: &str, check: impl Fn() -> Check<'static>) {
    for seed in 0..20 {
        let report = check().seed(seed).only(law).check();
        let Outcome::Failed(counterexample) = &report.findings()[0].outcome else { panic!("\n{report}") };
        assert!(!matches!(counterexample.fault, Fault::Panic(_)), "\n{report}");
    }
}

/// Every law passes, on fewer cases than by default.
#[track_caller]
pub fn passes(check: Check<'_>) {
    check.seed(0).cases(1_000).check().assert();
}

/// Each check fails just the laws beside it, and each of their laws is failed by one of them.
#[track_caller]
pub fn each_law_can_fail<const N: usize>(broken: [(Check<'_>, &str); N]) {
    let mut unfailed: BTreeSet<String> =
        broken.iter().flat_map(|(check, _)| check.names()).map(str::to_owned).collect();
    for (check, laws) in broken {
        let report = check.seed(0).cases(500).check();
        assert_eq!(report.failed().join(" "), laws, "\n{report}");
        assert!(!report.to_string().contains("panic:"), "\n{report}");
        unfailed.retain(|law| !report.failed().contains(&law.as_str()));
    }
    assert!(unfailed.is_empty(), "nothing fails {unfailed:?}");
}
