//! The ticking models: free monads with one more operation, which no term can perform or catch.
//!
//! `handle` must do something with a tick, and anything will do: a fold is lawful whatever its algebra.
//! So these are models, and they break equations that hold in the free model but cannot be derived.
//! An unknown function may tick, so its calls cannot be dropped, merged or swapped. A handler changes
//! the ticks under it, so even one that only passes operations on is not the identity.

use effcat::calculus::{Datum, Theory, Type};
use effcat::category::Unsupported;
use effcat::compare::Choices;
use effcat::set::{Function, Handler, SetModel, Step, Value};

use crate::free::Tree;

/// What `handle` does with a tick. The whole model is `Set::new(Ticking::Double)`, for instance.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Ticking {
    /// `tick(n, k) -> tick(n); tick(n); k()`
    #[default]
    Double,
    /// `tick(n, k) -> k()`
    Drop,
    /// `tick(n, k) -> tick(n); let x = k() in tick(n); x`
    Echo,
}

/// The position of `tick : int ⇾ int`, which no signature has. It answers with its own argument.
const TICK: usize = usize::MAX;

/// `tick(n); rest(n)`
fn tick(n: Value<Ticking>, rest: impl Fn(Value<Ticking>) -> Tree<Ticking> + 'static) -> Tree<Ticking> {
    Tree::operation(TICK, n).bind(Function::new(rest))
}

impl Ticking {
    fn clause(
        self,
        handler: &Handler<Self>,
        operation: usize,
        n: Value<Self>,
        k: Function<Self>,
    ) -> Tree<Self> {
        match self {
            _ if operation != TICK => handler.clause(operation, n, k),
            Self::Double => tick(n, move |n| Tree::operation(TICK, n).bind(k.clone())),
            Self::Drop => Tree::call(k, n),
            Self::Echo => tick(n, move |n| {
                k.call(n.clone())
                    .bind(Function::new(move |x| tick(n.clone(), move |_| Tree::leaf(x.clone()))))
            }),
        }
    }
}

impl SetModel for Ticking {
    type Computation = Tree<Self>;

    fn unit(&self, value: Value<Self>) -> Tree<Self> {
        Tree::leaf(value)
    }

    fn bind(&self, m: Tree<Self>, f: Function<Self>) -> Tree<Self> {
        m.bind(f)
    }

    fn perform(&self, operation: usize, argument: Value<Self>) -> Tree<Self> {
        Tree::operation(operation, argument)
    }

    fn handle(&self, handler: Handler<Self>, m: Tree<Self>) -> Tree<Self> {
        m.fold(handler)
    }

    fn apply(&self, f: Function<Self>, argument: Value<Self>) -> Tree<Self> {
        Tree::call(f, argument)
    }

    fn satisfies(&self, _: &Theory) -> Result<(), Unsupported> {
        Ok(())
    }

    fn observe(&self, tree: Tree<Self>) -> Step<Self> {
        match tree.root(|handler, operation, argument, k| self.clause(handler, operation, argument, k)) {
            Step::Perform(TICK, n, rest) => {
                let label = n.to_datum(&Type::int()).expect("a tick has a number");
                Step::Effect(format!("tick({label})"), Box::new(Tree::call(rest, n)))
            }
            step => step,
        }
    }

    fn effect(&self, choices: &Choices) -> Option<Tree<Self>> {
        let n = [0, 1, 2][choices.below(3)];
        choices.describe(move || format!("tick({n})"));
        Some(Tree::operation(TICK, Value::from_datum(&Datum::from(n))?))
    }
}
