//! Running and printing particular programs.

use effcat::budget::{Budget, Exhausted};
use effcat::calculus::{
    Builtin, Checked, Clause, Computation, Data, Definition, Handler, Operation, Primitive, Signature, Type,
    Value, Variable,
};
use effcat::run::{RunError, run};
use effcat_models::cps::{Cps, transform};

use crate::denotation;

fn var(x: &Variable) -> Value {
    Value::variable(x)
}

fn int(name: &str) -> Variable {
    Variable::new(name, Type::int())
}

fn ret(x: &Variable) -> Computation {
    Computation::ret(var(x))
}

fn pure(argument: Type, result: Type) -> Type {
    Type::function(argument, result, Signature::empty())
}

fn arithmetic(f: Builtin, x: &Variable, n: i64) -> Value {
    Value::primitive(f, [var(x), Value::constant(n)])
}

fn closed(m: &Computation) -> Checked<Computation> {
    m.check(&[], &Signature::empty()).unwrap()
}

/// Runs `m` with no stack beyond the test thread's own.
fn result(m: &Computation) -> String {
    run(&Cps, &closed(m), &Budget::steps(100_000_000).stack(0)).unwrap().to_string()
}

fn call(f: &Variable, x: &Variable, body: Computation, argument: i64) -> Computation {
    Computation::apply(
        Value::definition(&Definition::recursive(f, x, body).unwrap()),
        Value::constant(argument),
    )
}

/// `handle flip() with { flip(_, k) -> k(true) + k(false) } to b -> if b then 1 else 10`
fn both_ways() -> Computation {
    let flip = Operation::new("flip", Type::unit(), Type::bool());
    let (k, b) = (Variable::new("k", pure(Type::bool(), Type::int())), Variable::new("b", Type::bool()));
    let (x, y, resume) = (int("x"), int("y"), |answer| Computation::apply(var(&k), Value::bool(answer)));
    let sum = Computation::ret(Value::primitive(Builtin::Add, [var(&x), var(&y)]));
    let both = Computation::bind(&x, resume(true), Computation::bind(&y, resume(false), sum));
    let clause = Clause::new("flip", &Variable::new("_", Type::unit()), &k, both);
    let handler = Handler::new(Signature::new([flip.clone()]), Type::int(), [clause]);
    let [one, ten] = [1, 10].map(|n| Computation::ret(Value::constant(n)));
    Computation::handle(
        Computation::perform(&flip, Value::unit()),
        handler,
        &b,
        Computation::branch(var(&b), one, ten),
    )
}

#[test]
fn a_continuation_can_be_resumed_twice() {
    assert_eq!(result(&both_ways()), "11");
}

#[test]
fn a_handler_prints_as_in_the_paper() {
    let expected = "\
(Λβ. λk : bool → β. λh : H_{flip}[β]. π_flip h ⟨⟨⟩, k⟩) [D_{} int]
  (λb : bool.
    case b of
    { in₁ _ → Λβ. λk : int → β. λh : H_{}[β]. k 1
    | in₂ _ → Λβ. λk : int → β. λh : H_{}[β]. k 10 })
  ⟨λp : 1 × (bool → D_{} int). Λβ. λk : int → β. λh : H_{}[β].
      π₂ p true [β]
        (λx : int.
          (Λβ₁. λk₁ : int → β₁. λh₁ : H_{}[β₁].
            π₂ p false [β₁] (λy : int. (Λβ₂. λk₂ : int → β₂. λh₂ : H_{}[β₂]. k₂ (x + y)) [β₁] k₁ h₁)
              h₁) [β] k h) h⟩";
    assert_eq!(transform(&closed(&both_ways())).unwrap().to_string(), expected);
}

#[test]
fn a_state_handler_counts() {
    let tick = Operation::new("tick", Type::unit(), Type::int());
    let (state, answer) = (Signature::new([tick.clone()]), pure(Type::int(), Type::int()));
    let (k, g) = (Variable::new("k", pure(Type::int(), answer.clone())), Variable::new("g", answer.clone()));
    let (f, n, s) =
        (Variable::new("f", Type::function(Type::int(), Type::int(), state.clone())), int("n"), int("s"));
    let given_state = |m| Computation::ret(Value::lambda(&s, Signature::empty(), m));
    let then = |m, state| Computation::bind(&g, m, Computation::apply(var(&g), state));

    let next = given_state(then(Computation::apply(var(&k), var(&s)), arithmetic(Builtin::Add, &s, 2)));
    let handler =
        Handler::new(state, answer, [Clause::new("tick", &Variable::new("_", Type::unit()), &k, next)]);
    let again = Computation::apply(var(&f), arithmetic(Builtin::Subtract, &n, 1));
    let step = Computation::bind(&int("_"), Computation::perform(&tick, Value::unit()), again);
    let body = Computation::branch(arithmetic(Builtin::IntEqual, &n, 0), ret(&n), step);
    let handled = Computation::handle(call(&f, &n, body, 10_000), handler, &int("_"), given_state(ret(&s)));
    assert_eq!(result(&then(handled, Value::constant(1))), "20001");
}

#[test]
fn a_long_loop_and_an_endless_one_need_no_stack() {
    let (f, n) = (Variable::new("f", pure(Type::int(), Type::int())), int("n"));
    let again = Computation::apply(var(&f), arithmetic(Builtin::Subtract, &n, 1));
    let body = Computation::branch(arithmetic(Builtin::IntEqual, &n, 0), ret(&n), again);
    assert_eq!(result(&call(&f, &n, body.clone(), 1_000_000)), "0");
    let endless = run(&Cps, &closed(&call(&f, &n, body, -1)), &Budget::steps(10_000).stack(0));
    assert_eq!(endless, Err(RunError::Exhausted(Exhausted::Steps(10_000))));
}

#[test]
fn deep_recursion_builds_deep_data() {
    let nat = Data::new("nat", [("Z", Type::unit()), ("S", Type::named("nat"))]);
    let (f, n, m) = (Variable::new("f", pure(Type::int(), nat.ty())), int("n"), Variable::new("m", nat.ty()));
    let smaller = Computation::apply(var(&f), arithmetic(Builtin::Subtract, &n, 1));
    let [zero, successor] =
        [(0, Value::unit()), (1, var(&m))].map(|(i, v)| Computation::ret(Value::constructor(&nat, i, v)));
    let body = Computation::branch(
        arithmetic(Builtin::IntEqual, &n, 0),
        zero,
        Computation::bind(&m, smaller, successor),
    );
    assert_eq!(
        result(&call(&f, &n, body.clone(), 100_000)),
        "S(".repeat(100_000) + "Z" + &")".repeat(100_000)
    );

    let open = Value::definition(&Definition::recursive(&f, &n, body).unwrap()).check(&[]).unwrap();
    assert!(denotation(&open).compare(&transform(&open).unwrap(), &Budget::default()).unwrap().is_equal());
}

#[test]
fn what_the_program_never_runs_cannot_diverge() {
    let fail = Operation::new("fail", Type::unit(), Type::int());
    let (f, n) = (Variable::new("f", pure(Type::int(), Type::int())), int("n"));
    let clause =
        Clause::new("fail", &Variable::new("_", Type::unit()), &f, Computation::ret(Value::constant(7)));
    let handler = Handler::new(Signature::new([fail.clone()]), Type::int(), [clause]);
    let forever = call(&f, &n, Computation::apply(var(&f), var(&n)), 0);
    assert_eq!(
        result(&Computation::handle(Computation::perform(&fail, Value::unit()), handler, &n, forever)),
        "7"
    );
}

#[test]
fn an_uninterpreted_primitive_stays_a_symbol() {
    let f = Value::primitive(
        Primitive::uninterpreted("f", [Type::int()], pure(Type::int(), Type::int())),
        [Value::constant(1)],
    );
    let program = closed(&Computation::apply(f, Value::constant(2)));
    assert_eq!(denotation(&program).to_string(), "f 1 2");
    assert_eq!(run(&Cps, &program, &Budget::default()), Err(RunError::Unreadable));
}

#[test]
fn a_definition_is_printed_once() {
    let first = Definition::new("d", Value::constant(1)).unwrap();
    let double = |d: Definition, _| {
        Definition::new("d", Value::primitive(Builtin::Add, [Value::definition(&d), Value::definition(&d)]))
            .unwrap()
    };
    let program = Computation::ret(Value::definition(&(0..60).fold(first, double)));
    assert_eq!(denotation(&closed(&program)).to_string().matches("def ").count(), 61);
    assert_eq!(result(&program), (1_i64 << 60).to_string());
}

#[test]
fn long_programs_take_linear_steps_and_text() {
    for lets in [500, 5_000] {
        let first = int("first");
        let rest = (0..lets).fold(ret(&first), |rest, _| Computation::bind(&int("x"), ret(&first), rest));
        let program = closed(&Computation::bind(&first, Computation::ret(Value::constant(3)), rest));
        let budget = Budget::steps(200 * lets as u64);
        assert_eq!(run(&Cps, &program, &budget).unwrap().to_string(), "3");
        let text = budget.run(|| denotation(&program).to_string()).unwrap();
        assert!(text.len() < 600 * lets, "{} bytes for {lets} lets", text.len());
    }
}
