//! Write a model on Rust values: trees of operations, in which a computation may also pay a cost.

use std::error::Error;

use effcat::Shared;
use effcat::budget::{Budget, deep};
use effcat::compare::Choices;
use effcat::set::{Function, Handler, Set, SetModel, Step, Value};

#[derive(Clone)]
struct Costly;

/// An element of every `T_S X`.
#[derive(Clone)]
enum Tree {
    Leaf(Value<Costly>),
    Operation(usize, Value<Costly>, Function<Costly>),
    /// The model's own effect. No term can pay, but a function that a term is given may.
    Pay(usize, Shared<Tree>),
}

impl SetModel for Costly {
    type Computation = Tree;

    fn unit(&self, value: Value<Self>) -> Tree {
        Tree::Leaf(value)
    }

    fn bind(&self, m: Tree, f: Function<Self>) -> Tree {
        match m {
            Tree::Leaf(value) => f.call(value),
            Tree::Operation(op, x, k) => {
                Tree::Operation(op, x, Function::new(move |y| Costly.bind(k.call(y), f.clone())))
            }
            Tree::Pay(cost, rest) => {
                Tree::Pay(cost, Shared::new(deep(|| self.bind(Shared::unwrap_or_clone(rest), f))))
            }
        }
    }

    fn perform(&self, op: usize, x: Value<Self>) -> Tree {
        Tree::Operation(op, x, Function::new(Tree::Leaf))
    }

    /// A fold. Each leaf holds the computation that the `to` clause made.
    fn handle(&self, h: Handler<Self>, m: Tree) -> Tree {
        match m {
            Tree::Leaf(result) => result.into_computation(),
            Tree::Operation(op, x, k) => {
                h.clone().clause(op, x, Function::new(move |y| Costly.handle(h.clone(), k.call(y))))
            }
            Tree::Pay(cost, rest) => {
                Tree::Pay(cost, Shared::new(deep(|| self.handle(h, Shared::unwrap_or_clone(rest)))))
            }
        }
    }

    fn observe(&self, m: Tree) -> Step<Self> {
        match m {
            Tree::Leaf(value) => Step::Return(value),
            Tree::Operation(op, x, k) => Step::Perform(op, x, k),
            Tree::Pay(cost, rest) => {
                Step::Effect(format!("pay({cost})"), Box::new(Shared::unwrap_or_clone(rest)))
            }
        }
    }

    /// Without this, the laws would be tested only on computations that never pay.
    fn effect(&self, choices: &Choices) -> Option<Tree> {
        let cost = 1 + choices.below(3);
        choices.describe(move || format!("pay({cost})"));
        Some(Tree::Pay(cost, Shared::new(Tree::Leaf(Value::from_datum(&0.into())?))))
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let model = Set::new(Costly);
    effcat::laws::model(&model).cases(100).check().assert();

    let program = effcat::surface::parse(
        "effect Ask { ask : unit -> int }
         def main() : int = handle ask() * ask() with { ask(_, k) -> k(2) + k(3) }",
    )?;
    let result = effcat::run::run(&model, &program.call("main", &[])?, &Budget::default())?;
    assert_eq!(result.to_string(), "25");
    println!("{result}");
    Ok(())
}

#[test]
fn a_model_on_rust_values_is_lawful_and_runs() {
    main().unwrap();
}

#[test]
fn a_long_chain_of_costs_does_not_overflow_the_stack() {
    let chain = (0..200_000).fold(Tree::Leaf(Value::unit()), |rest, _| Tree::Pay(1, Shared::new(rest)));
    let (mut tree, mut paid) = (Costly.bind(chain, Function::new(Tree::Leaf)), 0);
    while let Step::Effect(_, rest) = Costly.observe(tree) {
        (tree, paid) = (*rest, paid + 1);
    }
    assert_eq!(paid, 200_000);
}
