//! The model laws: lawful models pass them, and broken ones are caught by the law that they break.

mod against;
mod broken_categories;
mod broken_trees;
mod chain;
mod every_law;
mod lawful;
mod reports;

use effcat::compare::Compare;
use effcat::laws::{self, Counterexample, Outcome, Report};

/// The counterexample to `law` at default settings, which each of three seeds must find.
#[track_caller]
fn breaks(model: &impl Compare, law: &str) -> Counterexample {
    let found =
        [2, 1, 0].map(|seed| match &laws::model(model).only(law).seed(seed).check().findings()[0].outcome {
            Outcome::Failed(counterexample) => counterexample.clone(),
            other => panic!("{law} with seed {seed}: {other:?}"),
        });
    found[2].clone()
}

#[track_caller]
fn keeps(model: &impl Compare, law: &str) {
    laws::model(model).only(law).seed(0).check().assert();
}

/// How many laws had each verdict, as the report's last line has it.
fn tally(report: &Report) -> String {
    let text = report.to_string();
    text.rsplit_once(": ").unwrap().1.split(" (seed").next().unwrap().to_owned()
}
