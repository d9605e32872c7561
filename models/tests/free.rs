//! The free model at depth, on a test thread's small stack.

use effcat::budget::Budget;
use effcat::calculus::{Datum, Type};
use effcat::set::{Function, SetModel, Step, Value};
use effcat_models::Free;
use effcat_models::free::Tree;

const DEEP: u64 = 200_000;

/// `((op >>= op) >>= op) >>= …`
fn left_nested() -> Tree {
    let perform = Function::new(|answer| Free.perform(0, answer));
    (0..DEEP).fold(Free.unit(Value::unit()), |m, _| Free.bind(m, perform.clone()))
}

#[test]
fn left_nested_binds_take_linear_steps() {
    let operations = Budget::steps(3 * DEEP).stack(0).run(|| {
        let (mut tree, mut operations) = (left_nested(), 0);
        while let Step::Perform(_, argument, rest) = Free.observe(tree) {
            (tree, operations) = (rest.call(argument), operations + 1);
        }
        operations
    });
    assert_eq!(operations, Ok(DEEP));
}

#[test]
fn a_deep_tree_is_dropped_whole() {
    let witness = std::rc::Rc::new(());
    let held = witness.clone();
    let innermost =
        Free.bind(Free.perform(0, Value::unit()), Function::new(move |x| (held.clone(), Free.unit(x)).1));
    let tree = (0..DEEP).fold(innermost, |m, _| Free.bind(m, Function::new(|x| Free.unit(x))));
    let half_run = Free.observe(tree.clone());
    drop((tree, half_run));
    assert_eq!(std::rc::Rc::strong_count(&witness), 1);
}

#[test]
fn a_subtree_can_be_bound_again() {
    let int = |n: i64| Value::<Free>::from_datum(&n.into()).unwrap();
    let then = |from: i64, to: i64| {
        Function::new(move |x: Value<Free>| {
            Free.unit(int(if x.to_datum(&Type::int()) == Some(from.into()) { to } else { -1 }))
        })
    };
    let tree = Free.bind(Free.bind(Free.perform(0, Value::unit()), then(1, 2)), then(2, 3));
    let Step::Perform(_, _, rest) = Free.observe(tree) else { panic!("the root is an operation") };
    let Step::Return(result) = Free.observe(Free.bind(rest.call(int(1)), then(3, 4))) else {
        panic!("it is a leaf")
    };
    assert_eq!(result.to_datum(&Type::int()), Some(Datum::from(4)));
}
