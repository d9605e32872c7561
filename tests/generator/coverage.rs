//! How often generated terms have each feature. `--nocapture` shows the figures.

use std::collections::{BTreeMap, BTreeSet};

use effcat::calculus::{ComputationKind as M, ValueKind as V, *};

use crate::common::generator;
use crate::subterms;

const SEEDS: u64 = 400;

#[derive(Default)]
struct Features(BTreeSet<&'static str>);

impl Features {
    fn note(&mut self, feature: &'static str, present: bool) {
        self.0.extend(present.then_some(feature));
    }
}

/// Asserts, for each feature, the least percentage of seeds that have it.
fn assert_floors(features: impl Fn(u64) -> Features, floors: &[(&str, u64)]) {
    let mut counts = BTreeMap::<_, u64>::new();
    for feature in (0..SEEDS).flat_map(|seed| features(seed).0) {
        *counts.entry(feature).or_default() += 1;
    }
    let percent = |feature: &str| counts.get(feature).map_or(0, |count| count * 100 / SEEDS);
    floors
        .iter()
        .for_each(|(feature, floor)| println!("{:3}% (floor {floor:2}) {feature}", percent(feature)));
    let short: Vec<_> = floors.iter().filter(|(feature, floor)| percent(feature) < *floor).collect();
    assert!(short.is_empty(), "below their floors: {short:?}");
}

fn is_higher_order(op: &Operation) -> bool {
    !(op.argument().is_ground() && op.result().is_ground())
}

fn occurrences(x: &Variable, term: &AnyTerm) -> usize {
    let here = matches!(term, AnyTerm::Value(v) if matches!(v.kind(), V::Variable(y) if x == y));
    let free = term.parts().into_iter().filter(|part| !part.binders.contains(x));
    usize::from(here) + free.map(|part| occurrences(x, &part.term)).sum::<usize>()
}

/// Whether the clause returns a `fun` that holds its continuation.
fn escapes(clause: &Clause) -> bool {
    matches!(clause.body.kind(), M::Return(v) if matches!(v.kind(), V::Lambda(..)))
        && occurrences(&clause.continuation, &clause.body.clone().into()) > 0
}

/// Notes the features of `term`, which stands in `scope` and in the bodies of so many `handlers`.
fn written(term: &AnyTerm, context: &[Variable], scope: &[Variable], handlers: usize, found: &mut Features) {
    match term {
        AnyTerm::Value(v) => {
            found.note("projection of a variable", matches!(v.kind(), V::Project(_, v) if v.size() == 1));
            found.note("n-ary injection", matches!(v.kind(), V::Inject(index, _) if *index > 1));
            found.note("primitive", matches!(v.kind(), V::Primitive(..)));
        }
        AnyTerm::Computation(m) => match m.kind() {
            M::Apply(f, _) => {
                let unknown = matches!(f.kind(), V::Variable(f) if context.contains(f));
                found.note("call of a variable", matches!(f.kind(), V::Variable(_)));
                found.note("unknown function under a handler", unknown && handlers > 0);
            }
            M::Perform(op, _) => {
                found.note("operation under a handler", handlers > 0);
                found.note("higher-order operation", is_higher_order(op));
            }
            M::Handle(..) => found.note("nested handlers", handlers > 0),
            M::Case(_, arms) => {
                found.note("case on empty", arms.is_empty());
                found.note("n-ary case", arms.len() > 2);
            }
            M::Return(_) | M::Let(..) => {}
        },
        AnyTerm::Handler(h) => {
            for clause in h.clauses() {
                let uses = occurrences(&clause.continuation, &clause.body.clone().into());
                found.note(["k unused", "k used once", "k used twice"][uses.min(2)], true);
                found.note("k escapes in a fun", escapes(clause));
            }
        }
    }
    for (position, part) in term.parts().into_iter().enumerate() {
        for x in part.binders.iter().filter(|x| occurrences(x, &part.term) > 0) {
            found.note("variable rebound", scope.contains(x));
            found.note("name of another variable", scope.iter().any(|y| y != x && y.name() == x.name()));
            found.note("name of an operation", ["choose", "tick", "get", "read"].contains(&x.name()));
            found.note("name of a keyword", ["let", "in", "fun", "to", "true"].contains(&x.name()));
            found.note("name like x1", x.name() == "x1");
        }
        let handled =
            position == 0 && matches!(term, AnyTerm::Computation(m) if matches!(m.kind(), M::Handle(..)));
        written(
            &part.term,
            context,
            &[scope, &part.binders].concat(),
            handlers + usize::from(handled),
            found,
        );
    }
}

#[test]
fn open_computations_have_every_feature() {
    let features = |seed| {
        let (m, mut found) = (generator(seed).computation(), Features::default());
        written(&m.term().clone().into(), m.context(), m.context(), 0, &mut found);
        found
    };
    assert_floors(
        features,
        &[
            ("call of a variable", 90),
            ("unknown function under a handler", 35),
            ("operation under a handler", 75),
            ("higher-order operation", 35),
            ("nested handlers", 50),
            ("k unused", 40),
            ("k used once", 70),
            ("k used twice", 40),
            ("k escapes in a fun", 25),
            ("projection of a variable", 40),
            ("n-ary injection", 15),
            ("n-ary case", 12),
            ("case on empty", 15),
            ("primitive", 40),
            ("variable rebound", 50),
            ("name of another variable", 80),
            ("name of an operation", 75),
            ("name of a keyword", 80),
            ("name like x1", 55),
        ],
    );
}

#[test]
fn most_variables_are_used() {
    let (mut used, mut all) = (0, 0);
    for m in (0..100).map(|seed| generator(seed).computation()) {
        for part in subterms(m.term()).flat_map(|term| term.parts()) {
            for x in part.binders.iter().filter(|x| *x.ty() != Type::unit()) {
                used += usize::from(occurrences(x, &part.term) > 0);
                all += 1;
            }
        }
    }
    println!("{:3}% of binders, other than of unit, are used", used * 100 / all);
    assert!(used * 2 > all, "{used} of {all}");
}

/// The operation in `C[op(V)]`.
fn performed(mut m: &Computation) -> &Operation {
    loop {
        match m.kind() {
            M::Let(_, first, _) => m = first,
            M::Perform(op, _) => return op,
            _ => panic!("`{m}` is not an operation under lets"),
        }
    }
}

/// The variables that the `fun`s of `m` bind.
fn parameters(m: &AnyTerm) -> Vec<Variable> {
    let functions = m.subterms().filter_map(|part| Value::try_from(part).ok());
    functions.filter_map(|v| if let V::Lambda(x, ..) = v.kind() { Some(x.clone()) } else { None }).collect()
}

/// The subterms of `m` from the root down to the end of `path`.
fn along(m: &Computation, path: &[usize]) -> Vec<AnyTerm> {
    let mut terms = vec![AnyTerm::from(m.clone())];
    for (depth, position) in path.iter().enumerate() {
        terms.push(terms[depth].parts().swap_remove(*position).term);
    }
    terms
}

/// A continuation that Handle-Op made. It is known by its parameter, which a closed program never renames.
struct Continuation {
    parameter: Option<Variable>,
    escaped: bool,
    calls: usize,
}

fn executed(program: &Checked<Computation>) -> Features {
    let (mut found, mut continuations) = (Features::default(), Vec::new());
    let (mut m, mut steps) = (program.term().clone(), 0);
    for step in program.reductions().take(1000) {
        let (mut around, next) = (along(&m, step.redex()), step.result().term());
        let redex = around.pop().unwrap();
        found.note("Sum-Beta", step.rule() == Rule::SumBeta);
        found.note("Prod-Beta", step.rule() == Rule::ProdBeta);
        found.note("Handle-Ret", step.rule() == Rule::HandleRet);
        found.note("Primitive", step.rule() == Rule::Primitive);
        match (step.rule(), Computation::try_from(redex.clone()).as_ref().map(Computation::kind)) {
            (Rule::HandleOp, Ok(M::Handle(body, h, ..))) => {
                let op = performed(body);
                let is_handle =
                    |m: &AnyTerm| matches!(m, AnyTerm::Computation(m) if matches!(m.kind(), M::Handle(..)));
                found.note("Handle-Op", true);
                found.note("Handle-Op under another handler", around.iter().any(is_handle));
                found.note("Handle-Op of a higher-order operation", is_higher_order(op));
                let (old, new) = (parameters(&redex), parameters(&along(next, step.redex()).pop().unwrap()));
                continuations.push(Continuation {
                    parameter: new.into_iter().find(|y| !old.contains(y)),
                    escaped: escapes(&h.clauses()[h.handled().position(op.name()).unwrap()]),
                    calls: 0,
                });
            }
            (Rule::AbsBeta, Ok(M::Apply(f, _))) => {
                let V::Lambda(y, ..) = f.kind() else { panic!("`{f}` is not a `fun`") };
                match continuations.iter_mut().find(|k| k.parameter.as_ref() == Some(y)) {
                    Some(k) => k.calls += 1,
                    None => found.note("Abs-Beta, not of a continuation", true),
                }
            }
            _ => {}
        }
        (m, steps) = (next.clone(), steps + 1);
    }
    let returned = matches!(m.kind(), M::Return(_));
    for k in continuations {
        found.note("never resumed", k.calls == 0 && returned);
        found.note("resumed once", k.calls == 1 && returned);
        found.note("resumed twice", k.calls > 1);
        found.note("resumed after escaping", k.escaped && k.calls > 0);
    }
    found.note("empty signature", program.signature().operations().is_empty());
    found.note("ends at an operation", !returned && steps < 1000);
    found.note("ends within 1000 steps", steps < 1000);
    found
}

#[test]
fn programs_use_every_rule_when_they_run() {
    assert_floors(
        |seed| executed(&generator(seed).program()),
        &[
            ("Handle-Op", 60),
            ("Handle-Op under another handler", 20),
            ("Handle-Op of a higher-order operation", 25),
            ("never resumed", 20),
            ("resumed once", 30),
            ("resumed twice", 10),
            ("resumed after escaping", 4),
            ("Handle-Ret", 45),
            ("Abs-Beta, not of a continuation", 40),
            ("Sum-Beta", 45),
            ("Prod-Beta", 25),
            ("Primitive", 25),
            ("empty signature", 45),
            ("ends at an operation", 25),
            ("ends within 1000 steps", 99),
        ],
    );
}
