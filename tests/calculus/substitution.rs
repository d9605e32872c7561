//! The substitution lemma, weakening, and the avoidance of capture.

use effcat::calculus::*;

use crate::common::{ensure, for_all, generator, same, well_typed};
use crate::terms::open_term;
use crate::{add, continuation, fun, int, ints, next_handler, renamed, ret, var};

/// A value for `x` in which each of `free` occurs: `(x', free…).1`, for a new `x'` that it also gives.
fn value_for(x: &Variable, free: &[Variable]) -> (Variable, Value) {
    let new = x.fresh();
    let value =
        Value::project(0, Value::tuple([var(&new), Value::unit()].into_iter().chain(free.iter().map(var))));
    (new, value)
}

/// The variables that `term` binds, which are those that could capture.
fn binders(term: &AnyTerm) -> Vec<Variable> {
    term.subterms().flat_map(|term| term.parts()).flat_map(|part| part.binders).collect()
}

/// Substitutes for the whole context values in which every binder of the term is free.
/// Gives the new context and the result, which must be that of substituting after renaming all binders.
fn substituted<T: Term>(checked: &Checked<T>) -> Result<(Vec<Variable>, T), String> {
    let term: AnyTerm = checked.term().clone().into();
    let mut context = binders(&term);
    let (new, values): (Vec<_>, Vec<_>) = checked.context().iter().map(|x| value_for(x, &context)).unzip();
    let values: Vec<_> = checked.context().iter().cloned().zip(values).collect();
    let result = term.substitute(&values);
    same(result.ty(), term.ty())?;
    same(&result, &renamed(&term, &values))?;
    context.extend(new);
    Ok((context, result.try_into().map_err(|_| "the sort changed")?))
}

#[test]
fn substitution_keeps_types_and_avoids_capture() {
    for_all(
        100,
        |seed| generator(seed).computation(),
        |m| substituted(m).and_then(|(context, n)| well_typed(n.check(&context, m.signature()))),
    );
    for_all(
        100,
        |seed| generator(seed).value(),
        |v| substituted(v).and_then(|(context, w)| well_typed(w.check(&context))),
    );
    for_all(
        100,
        |seed| generator(seed).handler(),
        |h| substituted(h).and_then(|(context, g)| well_typed(g.check(&context, h.signature()))),
    );
}

/// `M[V/x][W/y] = M[V[W/y]/x, W/y]`, where `y` is free in `V` and `x` in `W`.
#[test]
fn substitutions_compose() {
    for_all(
        300,
        |seed| open_term(seed, 12),
        |m| {
            let term = m.term();
            let free = [m.context(), &binders(term)].concat();
            let (x, y) = (&m.context()[0], &m.context()[m.context().len() - 1]);
            let (v, w) = (value_for(x, &free).1, value_for(y, m.context()).1);
            let second = [(y.clone(), w.clone())];
            let mut both = vec![(x.clone(), v.substitute(&second))];
            both.extend((x != y).then(|| (y.clone(), w)));
            same(&term.substitute(&[(x.clone(), v)]).substitute(&second), &term.substitute(&both))
        },
    );
}

#[test]
fn substituting_a_variable_for_itself_or_for_an_absent_one_changes_nothing() {
    for_all(
        100,
        |seed| generator(seed).computation(),
        |m| {
            let identity: Vec<_> = m.context().iter().map(|x| (x.clone(), var(x))).collect();
            same(&m.term().substitute(&identity), m.term())?;
            let bound = binders(&m.term().clone().into()).into_iter().filter(|x| !m.context().contains(x));
            same(
                &m.term().substitute(&bound.map(|x| (x.clone(), var(&x.fresh()))).collect::<Vec<_>>()),
                m.term(),
            )
        },
    );
}

#[test]
fn each_binder_is_renamed_rather_than_capture() {
    let ([x, y, z], k) = (ints(["x", "y", "z"]), continuation());
    type Former<'a> = &'a dyn Fn(&Variable, Computation) -> AnyTerm;
    let formers: [Former; 5] = [
        &|y, m| Value::lambda(y, Signature::empty(), m).into(),
        &|y, m| Computation::bind(y, ret(int(0)), m).into(),
        &|y, m| {
            Computation::handle(ret(int(0)), Handler::new(Signature::empty(), Type::int(), []), y, m).into()
        },
        &|y, m| {
            let scrutinee = Value::inject(Type::sum([Type::int(), Type::int()]), 0, int(0));
            Computation::case(scrutinee, [(y.clone(), m.clone()), (y.clone(), m)], Type::int()).into()
        },
        &|y, m| next_handler(y, &k, m).into(),
    ];
    for former in formers {
        let sum = |bound: &Variable, free: &Variable| former(bound, ret(add(var(bound), var(free))));
        let result = sum(&y, &x).substitute(&[(x.clone(), var(&y))]);
        assert_eq!(result, sum(&z, &y));
        assert_ne!(result, sum(&y, &y));
        assert_eq!(sum(&x, &x).substitute(&[(x.clone(), int(1))]), sum(&x, &x));
    }
}

#[test]
fn a_continuation_is_renamed_rather_than_capture() {
    let ([x], [f, k, j]) = (ints(["x"]), [(); 3].map(|()| continuation()));
    let calling = |bound: &Variable, called: &Variable| {
        next_handler(&x, bound, Computation::apply(var(called), var(&x)))
    };
    assert_eq!(calling(&k, &f).substitute(&[(f.clone(), var(&k))]), calling(&j, &k));
}

#[test]
fn substitution_is_simultaneous_and_ends_with_a_binders_scope() {
    let [x, y] = ints(["x", "y"]);
    let swap = [(x.clone(), var(&y)), (y.clone(), var(&x))];
    let with = |x1: &Variable, y1: &Variable| Value::tuple([var(x1), fun(&x, var(&x)), var(x1), var(y1)]);
    assert_eq!(with(&x, &y).substitute(&swap), with(&y, &x));
}

#[test]
fn weakening_and_exchange() {
    for_all(
        300,
        |seed| open_term(seed, 12),
        |m| {
            let mut wider = [&ints(["extra"]), m.context(), &binders(m.term())].concat();
            wider.reverse();
            well_typed(m.term().check(&wider, m.signature()))
        },
    );
}

#[test]
fn exactly_the_free_variables_are_needed() {
    for_all(
        100,
        |seed| generator(seed).computation(),
        |m| {
            let free = AnyTerm::from(m.term().clone()).free_variables();
            well_typed(m.term().check(&free, m.signature()))?;
            free.iter().try_for_each(|x| {
                let others: Vec<_> = free.iter().filter(|y| *y != x).cloned().collect();
                let error = m.term().check(&others, m.signature()).err();
                ensure(
                    error.is_some_and(|error| *error.kind() == TypeErrorKind::Unbound(x.clone())),
                    "not needed",
                )
            })
        },
    );
}
