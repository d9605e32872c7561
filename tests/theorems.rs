//! The paper's theorems about denotations, on generated terms.

mod common;

use common::{Outcome, ensure, for_all, generator, same, well_typed};
use effcat::budget::Budget;
use effcat::calculus::{AnyTerm, Checked, Computation, ComputationType, Signature, Type, ValueKind};
use effcat::category::{Cartesian, Category, Handle, Shape, StrongKleisliTriple};
use effcat::equality::normalize;
use effcat::run::{Tree, run, run_by_reduction};
use effcat::set::Set;
use effcat::{denote, denote_signature, denote_type};
use effcat_models::{Combinators, Cps, Free, Machine, TermModel};

/// A value, a computation or a handler, in some context.
fn open_term(seed: u64) -> Checked<AnyTerm> {
    match seed % 3 {
        0 => generator(seed).value().to_any(),
        1 => generator(seed).computation().to_any(),
        _ => generator(seed).handler().to_any(),
    }
}

fn in_every_model(program: &Checked<Computation>) -> [Tree; 4] {
    let budget = Budget::default();
    [
        run(&Set::new(Free), program, &budget),
        run(&Machine, program, &budget),
        run(&Cps, program, &budget),
        run(&TermModel, program, &budget),
    ]
    .map(Result::unwrap)
}

fn gives(program: &Checked<Computation>, expected: &Tree) -> Outcome {
    in_every_model(program).iter().try_for_each(|tree| same(tree, expected))
}

#[test]
fn every_model_agrees_with_reduction() {
    for_all(
        400,
        |seed| generator(seed).program(),
        |m| gives(m, &run_by_reduction(m, &Budget::default()).unwrap()),
    );
}

#[test]
fn a_step_keeps_the_result_in_every_model() {
    for_all(
        60,
        |seed| generator(seed).program(),
        |m| {
            let [before, ..] = in_every_model(m);
            m.reductions().take(25).try_for_each(|step| gives(step.result(), &before))
        },
    );
}

#[test]
fn a_step_keeps_the_denotation_in_the_term_model() {
    let denotation = |m: &Checked<Computation>| {
        let term = denote(&TermModel, m).unwrap().computation(m.context());
        normalize(&term.check(m.context(), m.signature()).unwrap(), &Budget::default()).unwrap()
    };
    for_all(
        200,
        |seed| generator(seed).computation(),
        |m| {
            let before = denotation(m);
            m.reductions().take(10).try_for_each(|step| same(&denotation(step.result()), &before))
        },
    );
}

/// Contracts each projection of a written tuple, which the model's own tuples absorb.
fn prod_beta(term: &AnyTerm) -> AnyTerm {
    let mut parts = term.parts();
    parts.iter_mut().for_each(|part| part.term = prod_beta(&part.term));
    let term = term.with_parts(parts).unwrap();
    if let AnyTerm::Value(v) = &term
        && let ValueKind::Project(index, tuple) = v.kind()
        && let ValueKind::Tuple(items) = tuple.kind()
    {
        return items[*index].clone().into();
    }
    term
}

#[test]
fn the_term_model_denotes_a_term_by_itself() {
    for_all(900, open_term, |term| {
        let (f, context) = (denote(&TermModel, term).unwrap(), term.context());
        let denoted: AnyTerm = match term.term() {
            AnyTerm::Value(_) => f.value(context).into(),
            AnyTerm::Computation(_) => f.computation(context).into(),
            AnyTerm::Handler(h) => {
                let result = ComputationType { value: h.ty().clone(), signature: term.signature().clone() };
                f.handler(context, h.handled(), &result).into()
            }
        };
        same(&denoted, &prod_beta(term.term()))
    });
}

#[test]
fn every_composite_in_a_denotation_is_well_formed() {
    let (c, object) = (Combinators, |ty: &Type| denote_type(&Combinators, ty).unwrap());
    for_all(600, open_term, |term| {
        let f = denote(&c, term).unwrap();
        f.check().map_err(|mismatch| mismatch.to_string())?;
        let (s, a) = (denote_signature(&c, term.signature()).unwrap(), object(term.term().ty()));
        let codomain: Shape = match term.term() {
            AnyTerm::Value(_) => a,
            AnyTerm::Computation(_) => c.monad(&s, &a),
            AnyTerm::Handler(h) => c.handler_object(&denote_signature(&c, h.handled()).unwrap(), &s, &a),
        };
        same(
            f.domain(),
            &term.context().iter().fold(c.terminal(), |gamma, x| c.pair(&gamma, &object(x.ty()))),
        )?;
        same(f.codomain(), &codomain)
    });
}

#[test]
fn an_ill_formed_composite_is_caught() {
    let (c, s) = (Combinators, Signature::empty());
    let x = denote_type(&c, &Type::int()).unwrap();
    let inner = c.compose(c.unit(&s, &x), c.unit(&s, &x));
    let mismatch = c.tuple(&x, vec![c.identity(&x), inner]).check().unwrap_err();
    assert_eq!(mismatch.to_string(), "the domain of η is int, but T_{} int is needed");
}

#[test]
fn normalising_keeps_the_type_and_is_idempotent() {
    for_all(900, open_term, |term| {
        let normal = normalize(term, &Budget::default()).unwrap();
        well_typed(normal.term().check(term.context(), term.signature()))?;
        ensure(normal.term().ty() == term.term().ty(), "the type changed")?;
        same(&normalize(&normal, &Budget::default()).unwrap(), &normal)
    });
}

#[test]
fn normalising_keeps_the_result() {
    for_all(
        200,
        |seed| generator(seed).program(),
        |m| {
            gives(
                &normalize(m, &Budget::default()).unwrap(),
                &run_by_reduction(m, &Budget::default()).unwrap(),
            )
        },
    );
}
