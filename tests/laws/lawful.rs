use effcat::calculus::{Operation, Signature, Type};
use effcat::category::{
    Cartesian, Category, Handle, KleisliExponentials, StrongKleisliTriple, algebras, handle_from_algebras,
};
use effcat::compare::{Choices, Compare, Comparison};
use effcat::laws::{self, Finding, Outcome};
use effcat::monad::Sample;
use effcat::set::Set;
use effcat_models::monads::*;
use effcat_models::{Combinators, Cps, Free, Machine, Resumption, TermModel, Ticking};

use crate::tally;

#[test]
fn the_syntactic_models_prove_every_law() {
    // The two laws of primitives pick their constants and their `data` type, so they are only tested.
    let [term, cps] =
        [laws::model(&TermModel), laws::model(&Cps)].map(|check| check.seed(0).cases(100).check());
    assert_eq!(tally(&term), "64 proved, 2 tested, 9 default", "{term}");
    assert_eq!(tally(&cps), "44 proved, 2 tested, 9 default, 20 declined", "{cps}");
}

#[test]
fn only_an_override_is_checked_against_its_definition() {
    let report = |law| laws::model(&TermModel).only(law).seed(0).check();
    assert_eq!(
        report("provided-map").to_string(),
        "provided-map: default, not overridden\nTermModel: 1 default (seed 0)"
    );
    assert!(report("provided-map").passed());
    assert_eq!(tally(&report("provided-variable")), "1 proved");
}

/// Asserts that each law met all its cases, or is about a default.
#[track_caller]
fn passes_every_law(model: &impl Compare) {
    let report = laws::model(model).seed(0).cases(100).check();
    let passed = |finding: &Finding| match finding.outcome {
        Outcome::Default => finding.name.starts_with("provided-"),
        _ => finding.outcome == Outcome::Tested(100),
    };
    assert!(report.findings().iter().all(passed), "{report}");
}

#[test]
fn the_models_on_trees_pass_every_law() {
    passes_every_law(&Set::new(Free));
    for ticking in [Ticking::Double, Ticking::Drop, Ticking::Echo] {
        laws::model(&Set::new(ticking)).seed(0).cases(60).check().assert();
    }
}

#[test]
fn the_machine_passes_every_law() {
    passes_every_law(&Machine);
}

fn resumption<M: Sample>() {
    laws::model(&Resumption::<M>::model()).seed(0).cases(25).check().assert();
}

#[test]
fn resumptions_over_data_structures_are_models() {
    resumption::<Maybe>();
    resumption::<Except<bool>>();
    resumption::<List>();
    resumption::<Powerset>();
    resumption::<Writer<bool>>();
    resumption::<Probability>();
}

#[test]
fn resumptions_over_functions_are_models() {
    resumption::<Reader<bool>>();
    resumption::<State<u8>>();
    resumption::<Cont<u8>>();
}

#[test]
fn a_law_that_cannot_be_compared_does_not_pass() {
    let report = laws::model(&Combinators).check();
    assert!(!report.passed() && report.failed().is_empty());
    for finding in report.findings() {
        assert!(
            matches!(&finding.outcome, Outcome::Unknown(reason) if reason.contains("well formed")),
            "{finding}"
        );
    }
}

#[test]
fn each_statement_is_the_equation_that_is_checked() {
    let report = laws::model(&Combinators).cases(1).check();
    let mut compared = 0;
    for (name, diagram) in laws::diagrams(&Combinators).unwrap() {
        // These state what is overridden or denoted, which the expressions spell out.
        let spelt_out = ["provided-", "sound-", "primitive-", "fixed-point", "category-associativity"];
        if spelt_out.iter().any(|prefix| name.starts_with(prefix)) {
            continue;
        }
        let [left, right] =
            diagram.paths.map(|path| path.into_iter().reduce(|f, g| Combinators.compose(g, f)).unwrap());
        let statement = &report.findings().iter().find(|finding| finding.name == name).unwrap().statement;
        assert_eq!(&format!("{left:999} = {right:999}"), statement);
        compared += 1;
    }
    assert_eq!(compared, 28);
}

#[test]
fn algebras_and_handle_determine_each_other() {
    let (c, [a, x]) = (TermModel, ["A", "X"].map(Type::named));
    let (s, outer) = (&Signature::new([Operation::new("op", a.clone(), a)]), &Signature::empty());
    let (h, trees) = (&c.handler_object(s, outer, &x), &c.monad(s, &c.monad(outer, &x)));
    let (actions, choices) = (&c.exponential(outer, trees, &x), &Choices::new(0, 1));

    let back = handle_from_algebras(&c, s, outer, &x, algebras(&c, s, outer, &x));
    assert_eq!(
        c.compare([&c.pair(h, trees), &c.monad(outer, &x)], &back, &c.handle(s, outer, &x), choices),
        Comparison::Proved
    );

    let family = c.arbitrary("family", [h, actions], choices).unwrap();
    let back = c.curry(outer, [h, trees, &x], handle_from_algebras(&c, s, outer, &x, family.clone()));
    assert_eq!(c.compare([h, actions], &back, &family, choices), Comparison::Proved);
}
