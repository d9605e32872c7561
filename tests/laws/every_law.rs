//! Each law can fail: here is a broken model for each.

use effcat::laws::{self, Check, Outcome};
use effcat::set::Set;
use effcat_models::Free;

use crate::broken_categories::Flaw::{self, *};
use crate::chain::{self, chain};

/// Flaws of the free model, and the laws that each is here to break. Most break others too.
const CATCHES: &[(Flaw, &[&str])] = &[
    (Constant("identity"), &["category-left-identity", "category-right-identity"]),
    (Constant("projection"), &["product-beta", "product-eta", "sound-prod-beta", "sound-prod-eta"]),
    (Constant("unit"), &["triple-unit", "monad-left-unit", "monad-right-unit", "strength-unit"]),
    (Constant("unit"), &["sound-ret-let", "sound-let-ret"]),
    (LostContext, &["triple-extension", "triple-naturality", "sound-let-let"]),
    (ExtensionTwice, &["triple-associativity"]),
    (Constant("map"), &["functor-identity", "functor-composition", "unit-naturality", "mult-naturality"]),
    (Constant("map"), &["monad-associativity", "strength-naturality", "provided-map"]),
    (DoubleStrength, &["strength-unitor", "strength-associator", "provided-strength"]),
    (Constant("multiplication"), &["strength-mult", "provided-multiplication", "handle-mult"]),
    (Constant("multiplication"), &["semilattice-handle-mult", "monoid-handle-mult"]),
    (Constant("multiplication"), &["state-handle-mult", "reader-handle-mult"]),
    (Constant("handle"), &["handle-unit", "handle-op", "sound-handle-ret", "sound-handle-op"]),
    (Constant("handle"), &["semilattice-handle-unit", "monoid-handle-unit"]),
    (Constant("handle"), &["state-handle-unit", "reader-handle-unit"]),
    (
        Constant("handle"),
        &["semilattice-handle-op", "monoid-handle-op", "state-handle-op", "reader-handle-op"],
    ),
    (ExtensionTwice, &["sound-handle-let"]),
    (Constant("curry"), &["exponential-beta", "exponential-eta", "algebra-round-trip"]),
    (Constant("curry"), &["sound-abs-beta", "sound-abs-eta"]),
    (Constant("evaluation"), &["semilattice-interpretations", "monoid-interpretations"]),
    (Constant("evaluation"), &["state-interpretations", "reader-interpretations"]),
    (CrossedArms, &["coproduct-beta", "coproduct-eta", "sound-sum-beta", "sound-sum-eta"]),
    (Constant("first"), &["provided-projections"]),
    (Constant("parallel"), &["provided-parallel"]),
    (Constant("swap"), &["provided-swap"]),
    (Constant("associator"), &["provided-associator"]),
    (WrongVariable, &["provided-variable"]),
    (Constant("definition"), &["provided-definition"]),
    (Constant("lift"), &["provided-lift"]),
    (Constant("strong_map"), &["provided-strong-map"]),
    (NoQuotient, &["semilattice-axioms", "monoid-axioms", "state-axioms", "reader-axioms"]),
    (Unrolled, &["fixed-point"]),
    (Wrapping, &["primitive-constants"]),
    (Constant("roll"), &["primitive-data"]),
];

fn fails(check: Check<'_>, law: &str) -> bool {
    let report = check.only(law).seed(0).check();
    matches!(&report.findings()[0].outcome, Outcome::Failed(found) if matches!(found.fault, laws::Fault::Differ(..)))
}

#[test]
fn each_law_catches_a_broken_model() {
    let mut uncaught: Vec<String> =
        laws::model(&Set::new(Free)).names().into_iter().map(str::to_owned).collect();
    for (flaw, broken) in CATCHES {
        uncaught.retain(|law| !(broken.contains(&law.as_str()) && fails(laws::model(flaw), law)));
    }
    // Functions compose associatively, so this one needs another category.
    assert_eq!(uncaught, ["category-associativity"]);
    assert!(fails(laws::model(&chain(chain::Flaw::Lopsided)), "category-associativity"));
}

#[test]
fn without_a_flaw_no_law_fails() {
    let report = laws::model(&Flaw::None).seed(0).cases(10).check();
    assert_eq!(crate::tally(&report), "75 tested", "{report}");
}
