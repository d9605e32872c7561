//! What running a program shows: data, samples and trees of operations.

use effcat::budget::{Budget, Exhausted};
use effcat::calculus::*;
use effcat::run::{RunError, run_by_reduction, samples};

use crate::{add, continuation, fun, int, ints, list, next, ret, var};

fn shown(m: Computation, operations: &[Operation]) -> String {
    let program = m.check(&[], &Signature::new(operations.to_vec())).unwrap();
    run_by_reduction(&program, &Budget::default()).unwrap().to_string()
}

#[test]
fn data_print_as_they_are_typed() {
    let [x] = ints(["x"]);
    let pair = Value::tuple([int(1), int(2)]);
    let nil = Value::constructor(&list(), 0, Value::unit());
    for (value, text) in [
        (add(int(40), int(2)), "42"),
        (Value::constant("a"), r#""a""#),
        (Value::constant("\"\n"), r#""\"\n""#),
        (Value::unit(), "()"),
        (Value::tuple([int(1), Value::bool(true)]), "(1, true)"),
        (Value::inject(Type::sum(vec![Type::string(); 3]), 2, Value::constant("c")), r#"in3("c")"#),
        (Value::inject(Type::sum([pair.ty().clone(), Type::unit()]), 0, pair), "in1(1, 2)"),
        (Value::constructor(&list(), 1, Value::tuple([int(1), nil])), "Cons(1, Nil)"),
        (fun(&x, var(&x)), "<fun>"),
    ] {
        assert_eq!(shown(ret(value), &[]), text);
    }
}

#[track_caller]
fn assert_samples(ty: Type, elements: &str, complete: bool) {
    let found = samples(&ty);
    assert_eq!((format!("{:?}", found.elements).as_str(), found.complete), (elements, complete));
}

#[test]
fn a_small_type_is_sampled_completely() {
    assert_samples(Type::unit(), "[()]", true);
    assert_samples(Type::empty(), "[]", true);
    assert_samples(Type::product([Type::int(), Type::empty()]), "[]", true);
    assert_samples(Type::sum([Type::bool(), Type::unit()]), "[in1(true), in1(false), in2()]", true);
    let sizes = [4, 5].map(|n| samples(&Type::product(vec![Type::bool(); n])));
    assert_eq!(sizes.map(|found| (found.elements.len(), found.complete)), [(16, true), (3, false)]);
}

#[test]
fn a_large_type_gives_its_first_few_elements() {
    assert_samples(Type::int(), "[0, 1, 2]", false);
    assert_samples(Type::string(), r#"["", "a", "b"]"#, false);
    assert_samples(Type::named("a"), "[a#1, a#2]", false);
    assert_samples(Type::sum([Type::int(), Type::unit()]), "[in1(0), in2(), in1(1)]", false);
    assert_samples(list().ty(), "[Nil, Cons(0, Nil), Cons(1, Nil)]", false);
    assert_samples(continuation().ty().clone(), "[]", false);
}

#[test]
fn a_tree_branches_on_each_answer() {
    let choose = Operation::new("choose", Type::unit(), Type::bool());
    let say = Operation::new("say", Type::string(), Type::unit());
    let fail = Operation::new("fail", Type::unit(), Type::empty());
    let [b, u, e] = [&choose, &say, &fail].map(|op| Variable::new("x", op.result().clone()));
    let yes = Computation::bind(&u, Computation::perform(&say, Value::constant("a")), ret(int(1)));
    let absurd = Computation::case(var(&e), [], Type::int());
    let no = Computation::bind(&e, Computation::perform(&fail, Value::unit()), absurd);
    let m = Computation::bind(
        &b,
        Computation::perform(&choose, Value::unit()),
        Computation::branch(var(&b), yes, no),
    );
    let lines = ["choose()", "├─ true → say(\"a\")", "│    return 1", "└─ false → fail()"];
    assert_eq!(shown(m, &[choose, say, fail]), lines.join("\n"));
}

#[test]
fn a_tree_marks_the_answers_that_it_leaves_out() {
    let [x] = ints(["x"]);
    let m = Computation::bind(&x, Computation::perform(&next(), int(7)), ret(add(var(&x), int(1))));
    let lines = ["next(7)", "├─ 0 → return 1", "├─ 1 → return 2", "├─ 2 → return 3", "└─ …"];
    assert_eq!(shown(m, &[next()]), lines.join("\n"));
}

#[test]
fn an_endless_tree_is_cut() {
    let tick = Operation::new("tick", Type::unit(), Type::unit());
    let f = Variable::new("f", Type::function(Type::unit(), Type::unit(), Signature::new([tick.clone()])));
    let u = Variable::new("u", Type::unit());
    let body =
        Computation::bind(&u, Computation::perform(&tick, var(&u)), Computation::apply(var(&f), var(&u)));
    let forever = Value::definition(&Definition::recursive(&f, &u, body).unwrap());
    assert_eq!(shown(Computation::apply(forever, Value::unit()), &[tick]), "tick()\n".repeat(200) + "…");
}

#[test]
fn open_and_endless_programs_give_errors() {
    let ([x], f) = (ints(["x"]), continuation());
    let run = |m: Computation, context: &[Variable]| {
        run_by_reduction(&m.check(context, &Signature::empty()).unwrap(), &Budget::steps(1000))
    };
    assert_eq!(run(ret(var(&x)), std::slice::from_ref(&x)), Err(RunError::Open("x".into())));
    let forever = Definition::recursive(&f, &x, Computation::apply(var(&f), var(&x))).unwrap();
    assert_eq!(
        run(Computation::apply(Value::definition(&forever), int(0)), &[]),
        Err(Exhausted::Steps(1000).into())
    );
}
