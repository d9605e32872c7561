//! The theories whose equations are decided.

use crate::calculus::{Computation, Operation, Signature, Theory, Type, TypeError, Value, Variable};

/// The paper's nondeterminism: `choose : unit -> bool` is `idempotent`, `commutative` and `associative`.
/// Its free models are the nonempty finite sets.
pub fn semilattice(choose: &str) -> Theory {
    choice("Semilattice", choose, None, true, true)
}

/// `choose : unit -> bool` is `associative`, and `fail : unit -> empty` is its `left_unit` and `right_unit`.
/// Its free models are the lists.
///
/// # Panics
///
/// If the two names are the same.
pub fn monoid(choose: &str, fail: &str) -> Theory {
    choice("Monoid", choose, Some(fail), false, false)
}

/// One cell of type `ty`, with the axioms `get_put`, `put_get` and `put_put`. The type must be ground.
pub fn state(get: &str, put: &str, ty: &Type) -> Result<Theory, TypeError> {
    let (get, put) =
        (Operation::new(get, Type::unit(), ty.clone()), Operation::new(put, ty.clone(), Type::unit()));
    let context = ["s", "t"].map(|name| Variable::new(name, ty.clone()));
    let [s, t] = context.each_ref().map(Value::variable);
    let set = |value: &Value| Computation::perform(&put, value.clone());
    Theory::new("State", &Signature::new([get.clone(), put.clone()]))?
        .axiom("get_put", &[], &bind(call(&get), set), &Computation::ret(Value::unit()))?
        .axiom(
            "put_get",
            &context[..1],
            &bind(set(&s), |_| call(&get)),
            &bind(set(&s), |_| Computation::ret(s.clone())),
        )?
        .axiom("put_put", &context, &bind(set(&s), |_| set(&t)), &set(&t))
}

/// A constant of type `ty`: `ask` may be dropped (`discard`), and gives one answer (`duplicate`). The type
/// must be ground.
pub fn reader(ask: &str, ty: &Type) -> Result<Theory, TypeError> {
    let ask = &Operation::new(ask, Type::unit(), ty.clone());
    let pair = |x: &Value, y: &Value| Computation::ret(Value::tuple([x.clone(), y.clone()]));
    let nothing = Computation::ret(Value::unit());
    Theory::new("Reader", &Signature::new([ask.clone()]))?
        .axiom("discard", &[], &bind(call(ask), |_| nothing.clone()), &nothing)?
        .axiom(
            "duplicate",
            &[],
            &bind(call(ask), |x| bind(call(ask), |y| pair(x, y))),
            &bind(call(ask), |x| pair(x, x)),
        )
}

/// An associative `choose`, with a unit if there is a `fail`.
pub(crate) fn choice(
    name: &str,
    choose: &str,
    fail: Option<&str>,
    commutative: bool,
    idempotent: bool,
) -> Theory {
    let choose = Operation::new(choose, Type::unit(), Type::bool());
    let fail = fail.map(|fail| Operation::new(fail, Type::unit(), Type::empty()));
    let or = |m: Computation, n: Computation| bind(call(&choose), |x| Computation::branch(x.clone(), m, n));
    let nth = |n: usize, of: usize| {
        Computation::ret(Value::inject(Type::sum(vec![Type::unit(); of]), n, Value::unit()))
    };
    let one = || Computation::ret(Value::unit());
    let mut axioms = Vec::new();
    axioms.extend(idempotent.then(|| ("idempotent", or(one(), one()), one())));
    axioms.extend(commutative.then(|| ("commutative", or(nth(0, 2), nth(1, 2)), or(nth(1, 2), nth(0, 2)))));
    axioms.push((
        "associative",
        or(or(nth(0, 3), nth(1, 3)), nth(2, 3)),
        or(nth(0, 3), or(nth(1, 3), nth(2, 3))),
    ));
    if let Some(fail) = &fail {
        let none = || bind(call(fail), |x| Computation::case(x.clone(), [], Type::unit()));
        axioms.extend([("left_unit", or(none(), one()), one()), ("right_unit", or(one(), none()), one())]);
    }
    let theory = Theory::new(name, &Signature::new([choose.clone()].into_iter().chain(fail.clone())));
    let theory =
        axioms.iter().fold(theory, |theory, (name, left, right)| theory?.axiom(name, &[], left, right));
    theory.expect("the two operations have different names")
}

fn call(op: &Operation) -> Computation {
    Computation::perform(op, Value::unit())
}

fn bind(first: Computation, rest: impl FnOnce(&Value) -> Computation) -> Computation {
    let x = Variable::new("x", first.ty().clone());
    Computation::bind(&x, first, rest(&Value::variable(&x)))
}
