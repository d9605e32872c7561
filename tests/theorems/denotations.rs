//! What terms denote, and that steps and normalising keep it.

use effcat::budget::Budget;
use effcat::calculus::{AnyTerm, Checked, Computation, ComputationType, Signature, Type, ValueKind};
use effcat::category::{Cartesian, Category, StrongKleisliTriple};
use effcat::equality::{Prover, normalize};
use effcat::{denote, denote_type};
use effcat_models::{Combinators, TermModel};

use crate::common::{ensure, for_all, generator, same, well_typed};
use crate::equations::{EveryModel, codomain, context};
use crate::terms::open_term;

fn any_term(seed: u64) -> Checked<AnyTerm> {
    open_term(seed, 12)
}

#[test]
fn a_step_is_a_derivable_equation() {
    for_all(
        100,
        |seed| generator(seed).size(6).computation(),
        |m| {
            for step in m.reductions().take(5) {
                let verdict = Prover::new().decide(m, step.result()).unwrap();
                ensure(verdict.is_equal(), &format!("after {}: {verdict}", step.rule()))?;
            }
            Ok(())
        },
    );
}

#[test]
fn a_step_keeps_the_denotation_in_every_model() {
    let mut models = EveryModel::default();
    for seed in 0..100 {
        let m = generator(seed).size(4).computation();
        for step in m.reductions().take(3) {
            models.holds(
                &[m.to_any(), step.result().to_any()],
                &format!("seed {seed}, {}: {m:?}", step.rule()),
            );
        }
    }
    assert!(models.held >= 40, "only {} steps", models.held);
    models.assert_sampled();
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
    for_all(900, any_term, |term| {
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
    for_all(600, any_term, |term| {
        let f = denote(&Combinators, term).unwrap();
        f.check().map_err(|mismatch| mismatch.to_string())?;
        same(f.domain(), &context(&Combinators, term.context()).unwrap())?;
        same(f.codomain(), &codomain(&Combinators, term).unwrap())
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
    for_all(900, any_term, |term| {
        let normal = normalize(term, &Budget::default()).unwrap();
        well_typed(normal.term().check(term.context(), term.signature()))?;
        ensure(normal.term().ty() == term.term().ty(), "the type changed")?;
        same(&normalize(&normal, &Budget::default()).unwrap(), &normal)
    });
}
