//! The elements of the exponentials: functions, and handlers, which are tuples of them.

use super::input::{Input, Kept};
use super::morphism::Node;
use super::value::Repr;
use super::{Morphism, SetModel, Value};
use crate::Shared;
use crate::budget::{deep, spend};

/// An element of `X ⇒ Y`: a function from values to computations.
#[derive(Clone)]
pub struct Function<M: SetModel>(Shared<Code<M>>);

enum Code<M: SetModel> {
    /// `y ↦ f(x, y)`, for this `f` and `x`.
    Partial(M, Morphism<M>, Kept<M>),
    /// `y ↦ f(itself, y)`
    Recursive(M, Morphism<M>),
    Native(Box<dyn Fn(Value<M>) -> M::Computation>),
}

/// An element of `H_S(X)`: one clause for each operation of `S`.
#[derive(Clone)]
pub struct Handler<M: SetModel>(pub(crate) Value<M>);

#[cold]
pub(crate) fn escaped() -> ! {
    panic!("an operation was performed that its signature lacks: does `handle` handle the continuation too?")
}

impl<M: SetModel> Function<M> {
    /// The function that `code` computes.
    #[inline]
    pub fn new(code: impl Fn(Value<M>) -> M::Computation + 'static) -> Self {
        Self(Shared::new(Code::Native(Box::new(code))))
    }

    /// `y ↦ f(x, y)`
    #[inline]
    pub(super) fn partial(model: &M, f: &Morphism<M>, x: &Input<'_, M>) -> Self {
        Self(Shared::new(Code::Partial(model.clone(), f.clone(), x.keep(f.reads().front()))))
    }

    /// `y ↦ f(itself, y)`
    pub(super) fn recursive(model: &M, f: Morphism<M>) -> Self {
        Self(Shared::new(Code::Recursive(model.clone(), f)))
    }

    /// Calls it. This is one step of the running [`Budget`](crate::budget::Budget), and never overflows the stack.
    #[inline]
    pub fn call(&self, argument: Value<M>) -> M::Computation {
        spend(1);
        deep(|| match &*self.0 {
            Code::Partial(model, f, x) => f.run(model, &Input::Pair(&x.input(f.reads().front()), &argument)),
            Code::Recursive(model, f) => {
                f.run(model, &Input::Pair(&Input::Whole(&self.clone().into()), &argument))
            }
            Code::Native(code) => code(argument.clone()),
        })
    }

    /// Calls it on `(y, z)`, a pair that a clause's body would only take apart.
    #[inline]
    fn call_with_pair(&self, y: Value<M>, z: Value<M>) -> M::Computation {
        if let Code::Partial(model, f, x) = &*self.0
            && let Node::Regroup(body) = f.node()
        {
            spend(1);
            return deep(|| body.run(model, &Input::Pair(&Input::Pair(&x.input(f.reads().front()), &y), &z)));
        }
        self.call(Value::pair(y, z))
    }
}

impl<M: SetModel> Handler<M> {
    /// The number of operations in `S`.
    pub fn operations(&self) -> usize {
        self.0.items().len()
    }

    /// Runs the clause for the operation at position `operation`.
    #[inline]
    pub fn clause(&self, operation: usize, argument: Value<M>, continuation: Function<M>) -> M::Computation {
        let Some(Value(Repr::Function(clause))) = self.0.items().get(operation) else { escaped() };
        clause.call_with_pair(argument, continuation.into())
    }
}
