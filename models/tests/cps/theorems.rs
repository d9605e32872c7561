//! The paper's theorem and its corollary, on generated terms.

use effcat::budget::Budget;
use effcat::calculus::{Checked, Computation, Term, Type, Value, Variable};
use effcat::generate::{Generator, Recursion};
use effcat::run::{run, run_by_reduction};
use effcat_models::cps::{Cps, transform};
use effcat_models::system_f::{Comparison, Judgement};

use crate::denotation;

const SEEDS: u64 = 150;

fn generators() -> impl Iterator<Item = Generator> {
    (0..SEEDS).map(|seed| Generator::new(seed).size(8).primitives(seed % 3 != 0))
}

/// Asserts that the two sides of each pair have one type and do not differ, and that 98% are found equal.
fn assert_all_equal(pairs: impl Iterator<Item = [Judgement; 2]>) {
    let (mut all, mut equal) = (0, 0);
    for [a, b] in pairs {
        all += 1;
        match a.compare(&b, &Budget::steps(300_000)).unwrap() {
            Comparison::Different(a, b) => panic!("{a}\ndiffers from\n{b}"),
            verdict => equal += u64::from(verdict.is_equal()),
        }
    }
    assert!(all >= SEEDS && equal * 100 >= all * 98, "only {equal} of {all} were decided");
}

fn assert_denotation_is_transformation<T: Term>(term: impl Fn(&mut Generator) -> Checked<T>) {
    assert_all_equal(
        generators().map(|mut g| term(&mut g)).map(|m| [denotation(&m), transform(&m).unwrap()]),
    );
}

#[test]
fn the_denotation_of_a_value_is_its_cps_transformation() {
    assert_denotation_is_transformation(Generator::value);
}

#[test]
fn the_denotation_of_a_computation_is_its_cps_transformation() {
    assert_denotation_is_transformation(Generator::computation);
}

#[test]
fn the_denotation_of_a_handler_is_its_cps_transformation() {
    assert_denotation_is_transformation(Generator::handler);
}

#[test]
fn the_denotation_of_a_program_is_its_cps_transformation() {
    assert_denotation_is_transformation(Generator::program);
}

#[test]
fn reduction_keeps_the_cps_transformation() {
    assert_all_equal(generators().flat_map(|mut g| [g.program(), g.computation()]).flat_map(|m| {
        let first = transform(&m).unwrap();
        m.reductions().take(4).map(move |step| [first.clone(), transform(step.result()).unwrap()])
    }));
}

#[test]
fn a_normal_form_equals_its_term() {
    let terms = generators().map(|mut g| denotation(&g.computation()));
    assert_all_equal(terms.map(|m| [m.normalize(&Budget::default()).unwrap(), m]));
}

#[test]
fn programs_run_as_they_reduce_and_are_equal_only_if_they_run_alike() {
    let (budget, mut told_apart) = (Budget::default(), 0);
    let recursive = generators().take(50).map(|g| g.data(true).recursion(Recursion::Terminating));
    for mut g in generators().chain(recursive) {
        let m = g.program();
        let tree = run(&Cps, &m, &budget).unwrap();
        assert_eq!(tree, run_by_reduction(&m, &budget).unwrap(), "{m}");
        if let Some(n) = g.computation_of(&[], &m.ty())
            && run(&Cps, &n, &budget).unwrap() != tree
        {
            assert!(!denotation(&m).compare(&denotation(&n), &budget).unwrap().is_equal(), "{m}\n{n}");
            told_apart += 1;
        }
    }
    assert!(told_apart > SEEDS / 4);
}

#[test]
fn handle_commutes_with_a_case_on_an_unknown() {
    for mut g in generators().take(30) {
        let h = g.handler();
        let (b, x) = (Variable::new("b", Type::bool()), Variable::new("x", h.term().ty().clone()));
        let function = Type::function(Type::bool(), x.ty().clone(), h.term().handled().clone());
        let f = Variable::new("f", function);
        let handle = |m| Computation::handle(m, h.term().clone(), &x, Computation::ret(Value::variable(&x)));
        let [yes, no, either] = [Value::bool(true), Value::bool(false), Value::variable(&b)]
            .map(|v| Computation::apply(Value::variable(&f), v));
        let context = [h.context(), &[b.clone(), f.clone()]].concat();
        let [outside, inside, eta] = [
            Computation::branch(Value::variable(&b), handle(yes.clone()), handle(no.clone())),
            handle(Computation::branch(Value::variable(&b), yes, no)),
            handle(either),
        ]
        .map(|m| denotation(&m.check(&context, h.signature()).unwrap()));
        assert!([inside, eta].iter().all(|m| m.compare(&outside, &Budget::default()).unwrap().is_equal()));
    }
}
