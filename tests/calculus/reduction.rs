//! Type soundness, and each rule of the small-step relation.

use effcat::calculus::*;

use crate::common::{Outcome, ensure, for_all, generator, same};
use crate::{add, continuation, fun, int, ints, list, next, next_handler, ret, var};

fn preserved(m: &Checked<Computation>) -> Outcome {
    m.reductions().try_for_each(|step| {
        let checked = step.result().term().check(m.context(), m.signature());
        same(&checked.map_err(|error| format!("after {}: {error}", step.rule()))?.ty(), &m.ty())
    })
}

#[test]
fn preservation_for_closed_programs() {
    for_all(200, |seed| generator(seed).program(), preserved);
}

#[test]
fn preservation_for_open_computations() {
    for_all(200, |seed| generator(seed).computation(), preserved);
}

#[test]
fn progress() {
    fn awaits(m: &Computation) -> bool {
        match m.kind() {
            ComputationKind::Perform(_, v) => Datum::from_value(v).is_some(),
            ComputationKind::Let(_, first, _) => awaits(first),
            _ => false,
        }
    }
    for_all(
        300,
        |seed| generator(seed).program(),
        |m| {
            let last = m.reductions().last().map_or_else(|| m.clone(), |step| step.result().clone());
            let returns =
                matches!(last.term().kind(), ComputationKind::Return(v) if Datum::from_value(v).is_some());
            ensure(returns || awaits(last.term()), &format!("stuck at {last}"))
        },
    );
}

#[track_caller]
fn assert_step(m: Computation, rule: Rule, redex: &[usize], result: Computation) {
    let step = m.check(&[], &Signature::empty()).unwrap().reduce().unwrap();
    assert_eq!((step.rule(), step.redex(), step.result().term()), (rule, redex, &result));
}

#[test]
fn abs_beta() {
    let [x, y] = ints(["x", "y"]);
    let under_let = |m| Computation::bind(&y, m, ret(var(&y)));
    let call = Computation::apply(fun(&x, add(var(&x), int(1))), int(2));
    assert_step(under_let(call), Rule::AbsBeta, &[0], under_let(ret(add(int(2), int(1)))));
}

#[test]
fn ret_let() {
    let [x] = ints(["x"]);
    let m = Computation::bind(&x, ret(int(1)), ret(add(var(&x), var(&x))));
    assert_step(m, Rule::RetLet, &[], ret(add(int(1), int(1))));
}

#[test]
fn handle_ret() {
    let [x, y] = ints(["x", "y"]);
    let h = next_handler(&x, &continuation(), ret(int(0)));
    let m = Computation::handle(ret(int(1)), h, &y, ret(add(var(&y), int(2))));
    assert_step(m, Rule::HandleRet, &[], ret(add(int(1), int(2))));
}

#[test]
fn handle_op_captures_up_to_the_nearest_handler() {
    let ([x, y, z, answer], k) = (ints(["x", "y", "z", "answer"]), continuation());
    let h = next_handler(&x, &k, Computation::apply(var(&k), var(&x)));
    let inner = |hole| {
        let body = Computation::bind(&y, hole, ret(add(var(&y), int(1))));
        Computation::handle(body, h.clone(), &z, ret(var(&z)))
    };
    let outer =
        |m| Computation::handle(m, Handler::new(Signature::empty(), Type::int(), []), &z, ret(var(&z)));
    let resume = Value::lambda(&answer, Signature::empty(), inner(ret(var(&answer))));
    let m = outer(inner(Computation::perform(&next(), int(5))));
    assert_step(m, Rule::HandleOp, &[0], outer(Computation::apply(resume, int(5))));
}

#[test]
fn prod_beta() {
    let second = Value::project(1, Value::tuple([int(1), int(2)]));
    assert_step(
        ret(Value::tuple([int(0), second])),
        Rule::ProdBeta,
        &[0, 1],
        ret(Value::tuple([int(0), int(2)])),
    );
}

#[test]
fn sum_beta() {
    let [x] = ints(["x"]);
    let third = Value::inject(Type::sum(vec![Type::int(); 3]), 2, int(7));
    let arms = [1, 2, 3].map(|n| (x.clone(), ret(add(var(&x), int(n)))));
    assert_step(Computation::case(third, arms, Type::int()), Rule::SumBeta, &[], ret(add(int(7), int(3))));
}

#[test]
fn primitive() {
    assert_step(ret(add(int(1), add(int(2), int(3)))), Rule::Primitive, &[0, 1], ret(add(int(1), int(5))));
    let unrolled =
        Value::primitive(Primitive::Unroll(list()), [Value::constructor(&list(), 0, Value::unit())]);
    assert_step(
        ret(unrolled),
        Rule::Primitive,
        &[0],
        ret(Value::inject(list().unrolled(), 0, Value::unit())),
    );
}

#[test]
fn unfold() {
    let ([x], f) = (ints(["x"]), continuation());
    let forever = Definition::recursive(&f, &x, Computation::apply(var(&f), var(&x))).unwrap();
    let call = |v| Computation::apply(Value::definition(&forever), v);
    let unfolded = Value::lambda(&x, Signature::empty(), call(var(&x)));
    assert_step(call(int(1)), Rule::Unfold, &[0], Computation::apply(unfolded, int(1)));
}

#[test]
fn nothing_reduces_under_a_binder() {
    let [x] = ints(["x"]);
    let redex = || add(int(1), int(2));
    for m in
        [ret(fun(&x, redex())), Computation::bind(&x, Computation::perform(&next(), int(0)), ret(redex()))]
    {
        assert!(m.check(&[], &Signature::new([next()])).unwrap().reduce().is_none(), "{m}");
    }
}
