//! The model laws: lawful models pass them, and broken ones are caught by the law that they break.

mod broken_categories;
mod broken_trees;
mod lawful;

use effcat::compare::Compare;
use effcat::laws::{self, Counterexample, Outcome};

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
