//! Models against each other.

use effcat::budget::Budget;
use effcat::laws::{self, Counterexample, Fault, Outcome, Report};
use effcat::run::{Run, run, run_by_reduction};
use effcat::set::Set;
use effcat_models::{Cps, Free, Machine, TermModel, Ticking};

use crate::broken_trees::Flaw;
use crate::tally;

fn against_free(model: &impl Run, seed: u64) -> Report {
    laws::against(model, &Set::new(Free)).only("programs-primitives").seed(seed).check()
}

fn failure(report: &Report) -> &Counterexample {
    let Outcome::Failed(found) = &report.findings()[0].outcome else { panic!("{report}") };
    found
}

#[test]
fn the_built_in_models_agree() {
    fn agrees(model: &impl Run) {
        let report = laws::against(model, &Set::new(Free)).seed(0).cases(30).check();
        assert_eq!(tally(&report), "4 tested", "{report}");
    }
    agrees(&Machine);
    agrees(&Cps);
    agrees(&TermModel);
    for ticking in [Ticking::Double, Ticking::Drop, Ticking::Echo] {
        agrees(&Set::new(ticking));
    }
    agrees(&Set::new(Flaw::None));
}

#[cfg(feature = "parser")]
#[test]
fn a_continuation_that_runs_only_once_is_caught_by_a_small_file() {
    let model = Set::new(Flaw::OneShot);
    for seed in 0..10 {
        let report = against_free(&model, seed);
        let Counterexample { inputs, fault, .. } = failure(&report);
        let text = &inputs[0].1;
        assert!(text.len() < 600, "{report}");
        let main = effcat::surface::parse(text).unwrap().call("main", &[]).unwrap();
        let budget = &Budget::default();
        let [left, right] = [run(&model, &main, budget), run_by_reduction(&main, budget)]
            .map(|tree| tree.unwrap().to_string());
        assert_eq!(*fault, Fault::Differ(left, right));
    }
}

#[test]
fn a_disagreement_is_shown_whole() {
    let expected = "\
programs-primitives: failed
  law:   a program has one result in Set<Flaw> (left) and in Set<Free> (right)
  with:  program = effect Get { get : unit -> int }
                   def main() : int =
                     handle get() with { get(_, k) -> let _ = k(0) in k(-1) } to x -> return x
  left:  0
  right: -1
Set<Flaw> against Set<Free>: 1 failed (seed 0)
To see this again, set EFFCAT_SEED=0.";
    assert_eq!(against_free(&Set::new(Flaw::OneShot), 0).to_string(), expected);
}

#[test]
fn a_panic_names_its_model() {
    let report = against_free(&Set::new(Flaw::Linear), 0);
    let fault = &failure(&report).fault;
    assert!(
        matches!(fault, Fault::Panic(text) if text.starts_with("in Set<Flaw>, resumed twice")),
        "{report}"
    );
}

#[test]
fn a_program_that_only_one_model_finishes_is_not_a_pass() {
    let report =
        laws::against(&Machine, &Set::new(Flaw::Hanging)).only("programs-pure").seed(0).cases(60).check();
    let outcome = &report.findings()[0].outcome;
    assert!(
        matches!(outcome, Outcome::Unknown(why) if why.starts_with("In Set<Flaw>, the budget")),
        "{report}"
    );
}

#[test]
fn a_kind_of_program_that_a_model_lacks_is_declined() {
    let without_base_types = |program: &_, budget: &_| {
        effcat::denote(&crate::broken_categories::Flaw::NoBaseTypes, program)?;
        run_by_reduction(program, budget)
    };
    let check = laws::against_with(("bare", without_base_types), ("reduction", run_by_reduction));
    let report = check.seed(0).cases(10).check();
    let words: Vec<&str> = report.findings().iter().map(|finding| finding.outcome.word()).collect();
    assert_eq!((words[0], words[2]), ("tested", "declined"), "{report}");
}
