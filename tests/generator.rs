//! The generator is repeatable, well typed and varied, and its terms shrink.

mod common;
#[path = "generator/coverage.rs"]
mod coverage;
#[path = "generator/recursion.rs"]
mod recursion;
#[path = "generator/shrinking.rs"]
mod shrinking;

use std::collections::HashSet;

use common::{ensure, for_all, generator, same, well_typed};
use effcat::budget::Budget;
use effcat::calculus::*;
use effcat::generate::{Generator, prelude};
use effcat::run::run_by_reduction;

fn subterms(term: &impl Term) -> impl Iterator<Item = AnyTerm> {
    Into::<AnyTerm>::into(term.clone()).subterms()
}

fn computations(term: &impl Term) -> impl Iterator<Item = Computation> {
    subterms(term).filter_map(|part| part.try_into().ok())
}

#[test]
fn the_same_seed_gives_the_same_terms() {
    for seed in 0..30 {
        let [left, right] = [generator(seed), generator(seed)]
            .map(|mut all| (all.program(), all.computation(), all.value(), all.handler()));
        assert_eq!(left, right);
        assert_eq!(format!("{left:?}"), format!("{right:?}"));
    }
}

#[test]
fn other_seeds_and_later_calls_give_other_terms() {
    let mut one = Generator::new(100);
    let programs = (0..50).flat_map(|seed| [generator(seed).program(), one.program()]);
    assert_eq!(programs.map(|m| m.to_string()).collect::<HashSet<_>>().len(), 100);
}

#[test]
fn every_term_type_checks() {
    let sized = |seed| generator(seed).size(seed as usize % 25);
    for_all(250, |seed| sized(seed).program(), |m| well_typed(m.term().check(&[], m.signature())));
    for_all(
        250,
        |seed| sized(seed).computation(),
        |m| well_typed(m.term().check(m.context(), m.signature())),
    );
    for_all(250, |seed| sized(seed).value(), |v| well_typed(v.term().check(v.context())));
    for_all(250, |seed| sized(seed).handler(), |h| well_typed(h.term().check(h.context(), h.signature())));
}

#[test]
fn size_scales_the_terms() {
    let mean =
        |size| (0..20).map(|seed| generator(seed).size(size).program().term().size()).sum::<u64>() / 20;
    let means = [0, 4, 16, 64].map(mean);
    assert!(means.windows(2).all(|pair| 2 * pair[0] < pair[1]), "{means:?}");
    assert!(means[3] < 64 * 15, "{means:?}");
}

#[test]
fn programs_are_ground_and_run_within_the_default_budget() {
    for_all(
        100,
        |seed| generator(seed).program(),
        |m| {
            ensure(
                m.context().is_empty() && m.term().ty().is_ground(),
                "not a closed program of ground type",
            )?;
            run_by_reduction(m, &Budget::default()).map(drop).map_err(|error| error.to_string())
        },
    );
}

/// The types that `ty` is made of, itself included.
fn types(ty: &Type) -> Vec<Type> {
    let parts = match ty.kind() {
        TypeKind::Base(_) => Vec::new(),
        TypeKind::Product(all) | TypeKind::Sum(all) => all.clone(),
        TypeKind::Function(argument, result) => {
            let sides = result.signature.operations().iter().flat_map(|op| [op.argument(), op.result()]);
            sides.chain([argument, &result.value]).cloned().collect()
        }
    };
    parts.iter().flat_map(types).chain([ty.clone()]).collect()
}

#[test]
fn terms_stay_in_their_fragment() {
    for (primitives, bases) in [(true, ["int", "string"]), (false, ["a", "b"])] {
        let allowed_type = |ty: &Type| match ty.kind() {
            TypeKind::Base(base) => bases.contains(&base.name()),
            TypeKind::Sum(summands) => summands.len() != 1,
            _ => true,
        };
        let allowed_value = |v: Value| match v.kind() {
            ValueKind::Constant(Constant::Int(_) | Constant::String(_))
            | ValueKind::Primitive(Primitive::Builtin(_), _) => primitives,
            ValueKind::Constant(_) | ValueKind::Primitive(..) | ValueKind::Definition(_) => false,
            _ => true,
        };
        for_all(
            100,
            |seed| Generator::new(seed).primitives(primitives).computation(),
            |m| {
                ensure(
                    subterms(m.term()).all(|part| types(part.ty()).iter().all(allowed_type)),
                    "a stray type",
                )?;
                ensure(
                    subterms(m.term()).filter_map(|part| part.try_into().ok()).all(allowed_value),
                    "a stray value",
                )
            },
        );
    }
}

#[test]
fn the_prelude_declares_each_operation_once() {
    let mut operations = Vec::new();
    for m in (0..150).flat_map(|seed| computations(generator(seed).computation().term()).collect::<Vec<_>>())
    {
        if let ComputationKind::Perform(op, _) = m.kind()
            && !operations.contains(op)
        {
            operations.push(op.clone());
        }
    }
    let prelude = prelude();
    assert_eq!(operations.len(), prelude.matches("effect ").count());
    for op in operations {
        assert_eq!(prelude.matches(&format!("{{ {} : ", op.name())).count(), 1, "{op:?}");
    }
}

#[test]
fn a_callers_type_is_reached_through_calls_cases_and_operations() {
    let [p, q, r, s] = ["p", "q", "r", "s"].map(Type::named);
    let signature = Signature::new([Operation::new("finish", r.clone(), s.clone())]);
    let context = [
        Variable::new("x", Type::product([Type::unit(), p.clone()])),
        Variable::new("f", Type::function(p, Type::sum([q.clone(), r.clone()]), signature.clone())),
        Variable::new("g", Type::function(q, r, signature.clone())),
    ];
    let ty = ComputationType { value: s, signature };
    for_all(
        50,
        |seed| generator(seed).computation_of(&context, &ty).expect("the type has a term"),
        |m| same(&(m.context(), m.ty()), &(&context[..], ty.clone())),
    );
    assert_eq!(Generator::new(0).computation_of(&context[..2], &ty), None);
}

#[test]
fn empty_has_a_computation_only_where_one_can_abort() {
    let at = |signature| {
        Generator::new(0).computation_of(&[], &ComputationType { value: Type::empty(), signature })
    };
    assert_eq!(at(Signature::empty()), None);
    assert!(at(Signature::new([Operation::new("abort", Type::unit(), Type::empty())])).is_some());
}

#[test]
fn nothing_is_handled_at_a_signature_with_theories() {
    fn handles_none(term: &AnyTerm, signature: &Signature) -> bool {
        let plain = |h: &Handler| h.handled().theories().is_empty() && signature.theories().is_empty();
        !matches!(term, AnyTerm::Handler(h) if !plain(h))
            && term
                .parts()
                .iter()
                .all(|part| handles_none(&part.term, part.signature.as_ref().unwrap_or(signature)))
    }
    let beep = Operation::new("beep", Type::unit(), Type::unit());
    let plain = Signature::new([beep.clone()]);
    let (once, never) = (Computation::perform(&beep, Value::unit()), Computation::ret(Value::unit()));
    let lawful = plain
        .with_theories([Theory::new("Silent", &plain).unwrap().axiom("drop", &[], &once, &never).unwrap()]);
    let context = [Variable::new("f", Type::function(Type::unit(), Type::bool(), lawful.clone()))];
    for signature in [lawful, plain] {
        let ty = ComputationType { value: Type::bool(), signature };
        for_all(
            60,
            |seed| generator(seed).computation_of(&context, &ty).unwrap(),
            |m| {
                same(&m.ty(), &ty)?;
                ensure(handles_none(&m.term().clone().into(), m.signature()), "a handler meets a theory")
            },
        );
    }
}
