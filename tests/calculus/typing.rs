//! Each way in which a typing rule can fail.

use effcat::calculus::TypeErrorKind::*;
use effcat::calculus::*;

use crate::{add, continuation, fun, int, ints, next, next_handler, ret, var};

/// Asserts why the closed, effect-free `m` is rejected.
#[track_caller]
fn assert_rejected(m: Computation, kind: TypeErrorKind) {
    assert_eq!(*m.check(&[], &Signature::empty()).unwrap_err().kind(), kind);
}

fn handle(body: Computation, h: Handler) -> Computation {
    let [x] = ints(["x"]);
    Computation::handle(body, h, &x, ret(var(&x)))
}

#[test]
fn unbound() {
    let [x] = ints(["x"]);
    assert_rejected(Computation::bind(&x, ret(var(&x)), ret(int(0))), Unbound(x.clone()));
    assert_rejected(ret(Value::tuple([fun(&x, var(&x)), var(&x)])), Unbound(x.clone()));
    assert_rejected(ret(fun(&x.fresh(), var(&x))), Unbound(x));
}

#[test]
fn mismatch() {
    let ([x], u, k) = (ints(["x"]), Variable::new("u", Type::unit()), continuation());
    let (unit, aborting) = (Value::unit, || next_handler(&x, &k, ret(int(0))));
    for m in [
        ret(add(int(1), unit())),
        ret(Value::inject(Type::sum([Type::int(), Type::unit()]), 0, unit())),
        Computation::apply(fun(&x, var(&x)), unit()),
        Computation::bind(&x, ret(unit()), ret(int(0))),
        Computation::branch(Value::bool(true), ret(int(0)), ret(unit())),
        handle(Computation::perform(&next(), unit()), aborting()),
        handle(ret(unit()), aborting()),
        handle(ret(int(0)), next_handler(&u, &k, ret(int(0)))),
        handle(ret(int(0)), next_handler(&x, &k, ret(unit()))),
        Computation::handle(ret(int(0)), aborting(), &x, ret(unit())),
    ] {
        assert_rejected(m, Mismatch { expected: Type::int(), found: Type::unit() });
    }
}

#[test]
fn a_continuation_has_the_signature_outside_its_handler() {
    let [x] = ints(["x"]);
    let inside = Variable::new("k", Type::function(Type::int(), Type::int(), Signature::new([next()])));
    let kind = Mismatch { expected: continuation().ty().clone(), found: inside.ty().clone() };
    assert_rejected(handle(ret(int(0)), next_handler(&x, &inside, ret(int(0)))), kind);
}

#[test]
fn not_a_function() {
    assert_rejected(Computation::apply(int(1), int(2)), NotAFunction(Type::int()));
}

#[test]
fn no_factor() {
    let pair = Value::tuple([int(1), int(2)]);
    assert_rejected(ret(Value::project(2, pair.clone())), NoFactor(pair.ty().clone(), 2));
    assert_rejected(ret(Value::project(0, int(1))), NoFactor(Type::int(), 0));
}

#[test]
fn no_summand() {
    assert_rejected(ret(Value::inject(Type::bool(), 2, Value::unit())), NoSummand(Type::bool(), 2));
    assert_rejected(ret(Value::inject(Type::int(), 0, int(1))), NoSummand(Type::int(), 0));
}

#[test]
fn arms() {
    assert_rejected(Computation::case(Value::bool(true), [], Type::int()), Arms(Type::bool(), 0));
    assert_rejected(Computation::branch(int(1), ret(int(2)), ret(int(3))), Arms(Type::int(), 2));
}

#[test]
fn arity() {
    assert_rejected(ret(Value::primitive(Builtin::Add, [int(1)])), Arity { expected: 2, found: 1 });
}

#[test]
fn unhandled() {
    let ([x], k) = (ints(["x"]), continuation());
    let perform = |op: &Operation| Computation::perform(op, int(0));
    assert_rejected(perform(&next()), Unhandled("next".into(), Signature::empty()));
    // A clause runs outside its handler.
    let reentrant = next_handler(&x, &k, perform(&next()));
    assert_rejected(handle(ret(int(0)), reentrant), Unhandled("next".into(), Signature::empty()));
    let namesake = perform(&Operation::new("next", Type::int(), Type::bool()));
    let kind = Unhandled("next".into(), Signature::new([next()]));
    assert_rejected(handle(namesake, next_handler(&x, &k, ret(int(0)))), kind);
}

#[test]
fn effects() {
    let ([x], found) = (ints(["x"]), Signature::new([next()]));
    let call = Computation::apply(Value::lambda(&x, found.clone(), ret(var(&x))), int(0));
    assert_rejected(call, Effects { expected: Signature::empty(), found });
}

#[test]
fn clauses() {
    let ([x], k, handled) = (ints(["x"]), continuation(), Signature::new([next()]));
    for names in [&[][..], &["other"], &["next", "next"], &["next", "other"]] {
        let clauses = names.iter().map(|name| Clause::new(name, &x, &k, ret(int(0))));
        let h = Handler::new(handled.clone(), Type::int(), clauses);
        assert_rejected(handle(ret(int(0)), h), Clauses(handled.clone()));
    }
}

#[test]
fn an_error_shows_the_subterm_that_fails() {
    let bad = add(int(1), Value::constant("a"));
    let error = Value::tuple([int(0), bad.clone()]).check(&[]).unwrap_err();
    assert_eq!(*error.term(), bad.into());
    assert_eq!(error.to_string(), r#"expected `int`, found `string`, in `1 + "a"`"#);
}
