//! α-equivalence.

use effcat::calculus::*;

use crate::common::{ensure, for_all, generator, same};
use crate::{add, continuation, fun, int, ints, next, next_handler, renamed, ret, var};

#[test]
fn bound_names_do_not_matter() {
    let [x, y] = ints(["x", "y"]);
    assert_eq!(fun(&x, var(&x)), fun(&y, var(&y)));
    assert_eq!(fun(&x, fun(&y, var(&x))), fun(&y, fun(&x, var(&y))));
    assert_eq!(fun(&x, fun(&x, var(&x))), fun(&x, fun(&y, var(&y))));
    let resuming = |x: &Variable, k: Variable| next_handler(x, &k, Computation::apply(var(&k), var(x)));
    assert_eq!(resuming(&x, continuation()), resuming(&y, continuation()));
}

#[test]
fn binding_structure_matters() {
    let [x, y, other_x] = ints(["x", "y", "x"]);
    assert_ne!(var(&x), var(&other_x));
    assert_ne!(fun(&x, var(&x)), fun(&y, var(&x)));
    assert_ne!(fun(&x, var(&y)), fun(&y, var(&x)));
    assert_ne!(fun(&x, fun(&y, var(&x))), fun(&x, fun(&y, var(&y))));
    assert_ne!(fun(&x, fun(&y, var(&x))), fun(&x, fun(&x, var(&x))));
    assert_ne!(
        Computation::bind(&x, ret(var(&x)), ret(var(&x))),
        Computation::bind(&y, ret(var(&y)), ret(var(&y)))
    );
}

#[test]
fn types_formers_and_operations_matter() {
    let [x] = ints(["x"]);
    assert_ne!(fun(&x, int(1)), fun(&Variable::new("x", Type::bool()), int(1)));
    assert_ne!(fun(&x, int(1)), Value::lambda(&x, Signature::new([next()]), ret(int(1))));
    assert_ne!(Value::bool(true), Value::bool(false));
    assert_ne!(Value::bool(true), Value::inject(Type::sum([Type::unit(), Type::int()]), 0, Value::unit()));
    assert_ne!(add(int(1), int(2)), add(int(2), int(1)));
    assert_ne!(add(int(1), int(2)), Value::primitive(Builtin::Max, [int(1), int(2)]));
    let twin = Operation::new("twin", Type::int(), Type::int());
    assert_ne!(Computation::perform(&next(), int(1)), Computation::perform(&twin, int(1)));
}

#[test]
fn judgements_compare_their_contexts_by_position() {
    let [x, y] = ints(["x", "y"]);
    let judgement =
        |context: [&Variable; 2], z: &Variable| var(z).check(&context.map(Variable::clone)).unwrap();
    assert_eq!(judgement([&x, &y], &x), judgement([&y, &x], &y));
    assert_ne!(judgement([&x, &y], &x), judgement([&y, &x], &x));
    assert_ne!(judgement([&x, &y], &x), judgement([&x, &continuation()], &x));
}

#[test]
fn renaming_bound_variables_keeps_a_term_and_renaming_free_ones_keeps_only_the_judgement() {
    for_all(
        150,
        |seed| generator(seed).computation(),
        |m| {
            let term = AnyTerm::from(m.term().clone());
            same(&renamed(&term, &[]), &term)?;
            let context: Vec<_> = m.context().iter().map(Variable::fresh).collect();
            let moved =
                renamed(&term, &m.context().iter().cloned().zip(context.iter().map(var)).collect::<Vec<_>>());
            ensure((moved == term) == term.free_variables().is_empty(), "free variables are confused")?;
            same(&Computation::try_from(moved).unwrap().check(&context, m.signature()).unwrap(), m)
        },
    );
}
