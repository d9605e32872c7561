//! Soundness and completeness with theories.

use effcat::calculus::{AnyTerm, Checked};
use effcat::compare::Comparison;
use effcat::denote;
use effcat::surface::Program;
use effcat_models::TermModel;

use crate::equations::{EveryModel, compare, sample};
use crate::properties::{STANDARD, equation, rewritten, unrelated};
use crate::{prelude, sides};

fn pair(program: &Program, equation: &str) -> [Checked<AnyTerm>; 2] {
    sides(program, equation).map(|side| side.to_any())
}

#[test]
fn axiom_instances_denote_the_same_in_every_model() {
    let (program, mut models) = (prelude(), EveryModel::default());
    for theory in STANDARD {
        for seed in 0..10 {
            let equation = equation(theory, &rewritten(theory, seed, 6));
            models.holds(&pair(&program, &equation), &equation);
        }
    }
    models.assert_sampled();
}

/// The term model's morphisms are terms modulo the axioms, so this gives completeness.
#[test]
fn the_term_model_denotes_a_term_with_theories_by_itself() {
    let program = prelude();
    for theory in STANDARD.into_iter().chain(["Bag"]) {
        for seed in 0..10 {
            let equation = equation(theory, &rewritten(theory, seed, 4));
            let (head, left) = equation.split_once(" = ").unwrap();
            let (left, _) = left.split_once(" ~ ").unwrap();
            // A handler for the theory goes around the second side.
            let around = format!("{head} = {left} ~ handle ({left}) with {}", forwarding(theory));
            for m in sides(&program, &around) {
                assert_eq!(&denote(&TermModel, &m).unwrap().computation(m.context()), m.term());
            }
        }
    }
}

/// A handler that passes each operation of `theory` on, and so respects it.
fn forwarding(theory: &str) -> String {
    let operations: &[&str] = match theory {
        "Semilattice" => &["choose"],
        "Monoid" => &["choose", "fail"],
        "Cell" => &["get", "put"],
        "Reader" => &["ask"],
        _ => &["log"],
    };
    let clauses: Vec<String> = operations.iter().map(|op| format!("{op}(x, k) -> k({op}(x))")).collect();
    format!("{{ {} }} respects {theory}", clauses.join(" | "))
}

#[test]
fn the_term_model_equates_just_what_no_other_model_tells_apart() {
    let (program, mut equal, mut apart) = (prelude(), 0, 0);
    for theory in STANDARD {
        for seed in 0..25 {
            let equation = equation(theory, &unrelated(theory, seed));
            let pair = pair(&program, &equation);
            let proved = compare(&TermModel, &pair, 1) == Ok(Comparison::Proved);
            let answers = sample(&pair, 40);
            let differs = answers.iter().any(|(_, answer)| matches!(answer, Comparison::Different(..)));
            assert_ne!(proved, differs, "{equation}\n{answers:?}");
            equal += usize::from(proved);
            apart += usize::from(differs);
        }
    }
    println!("{equal} equal and {apart} apart");
    assert!(equal >= 5 && apart >= 50, "{equal} equal and {apart} apart");
}
