//! The free-monad model: a computation is a tree of operations, and `handle` folds it.
//!
//! `bind` and `handle` only note what is to be done, and [`SetModel::observe`] does it in a loop. So
//! nothing here recurses, and a bind costs the same however it is nested.

use std::mem::{replace, swap};

use effcat::Shared;
use effcat::calculus::Theory;
use effcat::category::Unsupported;
use effcat::set::{Function, Handler, SetModel, Step, Value};

/// The free monads on Rust values. The whole model is `Set::new(Free)`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Free;

/// An element of a free monad.
#[derive(Clone)]
pub struct Tree<M: SetModel = Free> {
    node: Node<M>,
    /// What replaces each leaf of `node`, if anything does.
    graft: Option<Function<M>>,
}

#[derive(Clone)]
enum Node<M: SetModel> {
    /// `return v`
    Leaf(Value<M>),
    /// `op(v)`, with each answer as a leaf.
    Operation(usize, Value<M>),
    /// The tree that a call will give.
    Call(Function<M>, Value<M>),
    /// A tree that has a graft of its own.
    Grafted(Shared<Tree<M>>),
    /// A tree with each leaf replaced by each graft in turn, and then folded by the handler.
    Fold(Shared<(Handler<M>, Tree<M>, Grafts<M>)>),
    /// The subtree of an unhandled operation at an answer: a leaf, under these grafts.
    Subtree(Value<M>, Shared<Grafts<M>>),
}

/// The functions still to be applied at the leaves, innermost first. The first needs no room on the heap.
#[derive(Clone)]
struct Grafts<M: SetModel>(Option<Function<M>>, Option<Shared<Grafts<M>>>);

impl<M: SetModel> Grafts<M> {
    const NONE: Self = Self(None, None);

    fn push(&mut self, f: Function<M>) {
        if let first @ Some(_) = self.0.replace(f) {
            self.1 = Some(Shared::new(Self(first, self.1.take())));
        }
    }

    fn pop(&mut self) -> Option<Function<M>> {
        if self.0.is_none() {
            *self = Shared::unwrap_or_clone(self.1.take()?);
        }
        self.0.take()
    }
}

impl SetModel for Free {
    type Computation = Tree;

    fn unit(&self, value: Value<Self>) -> Tree {
        Tree::leaf(value)
    }

    #[inline]
    fn bind(&self, m: Tree, f: Function<Self>) -> Tree {
        m.bind(f)
    }

    fn perform(&self, operation: usize, argument: Value<Self>) -> Tree {
        Tree::operation(operation, argument)
    }

    fn handle(&self, handler: Handler<Self>, m: Tree) -> Tree {
        m.fold(handler)
    }

    fn apply(&self, f: Function<Self>, argument: Value<Self>) -> Tree {
        Tree::call(f, argument)
    }

    /// A tree stands for its class modulo the axioms. A handler that respects them may fold any one of a class.
    fn satisfies(&self, _: &Theory) -> Result<(), Unsupported> {
        Ok(())
    }

    fn observe(&self, tree: Tree) -> Step<Self> {
        tree.root(Handler::clause)
    }
}

impl<M: SetModel<Computation = Self>> Tree<M> {
    fn new(node: Node<M>) -> Self {
        Self { node, graft: None }
    }

    pub(crate) fn leaf(value: Value<M>) -> Self {
        Self::new(Node::Leaf(value))
    }

    pub(crate) fn operation(operation: usize, argument: Value<M>) -> Self {
        Self::new(Node::Operation(operation, argument))
    }

    pub(crate) fn call(f: Function<M>, argument: Value<M>) -> Self {
        Self::new(Node::Call(f, argument))
    }

    #[inline]
    pub(crate) fn bind(self, f: Function<M>) -> Self {
        let node = if self.graft.is_none() { self.node } else { Node::Grafted(Shared::new(self)) };
        Self { node, graft: Some(f) }
    }

    pub(crate) fn fold(self, handler: Handler<M>) -> Self {
        Self::new(Node::Fold(Shared::new((handler, self, Grafts::NONE))))
    }

    /// Walks down to the root: a leaf, or an operation that nothing folds. `algebra` folds one operation.
    pub(crate) fn root(self, algebra: impl Fn(&Handler<M>, usize, Value<M>, Function<M>) -> Self) -> Step<M> {
        let (mut tree, mut grafts) = (self, Grafts::NONE);
        // The folds under way, each with the grafts that wait for its result.
        let mut folds: Vec<(Handler<M>, Grafts<M>)> = Vec::new();
        loop {
            if let Some(f) = tree.graft {
                grafts.push(f);
            }
            tree = match tree.node {
                Node::Call(f, argument) => f.call(argument),
                Node::Grafted(m) => Shared::unwrap_or_clone(m),
                Node::Fold(fold) => {
                    let (handler, m, inner) = Shared::unwrap_or_clone(fold);
                    folds.push((handler, replace(&mut grafts, inner)));
                    m
                }
                Node::Subtree(answer, inner) => {
                    let mut inner = Shared::unwrap_or_clone(inner);
                    if let Grafts(None, None) = grafts {
                        swap(&mut grafts, &mut inner);
                    }
                    std::iter::from_fn(|| inner.pop()).fold(Self::leaf(answer), Self::bind)
                }
                Node::Leaf(value) => {
                    if let Some(f) = grafts.pop() {
                        f.call(value)
                    } else if let Some((_, outer)) = folds.pop() {
                        // handle-unit: a leaf of a handled tree is the result.
                        grafts = outer;
                        value.into_computation()
                    } else {
                        return Step::Return(value);
                    }
                }
                Node::Operation(operation, argument) => {
                    let Some((handler, outer)) = folds.pop() else {
                        let grafts = Shared::new(grafts);
                        let subtree = Function::new(move |y| Self::new(Node::Subtree(y, grafts.clone())));
                        return Step::Perform(operation, argument, subtree);
                    };
                    // handle-op: the clause gets the folds of the subtrees.
                    let (inner, deep) = (replace(&mut grafts, outer), handler.clone());
                    let resume = Function::new(move |y| {
                        Self::new(Node::Fold(Shared::new((deep.clone(), Self::leaf(y), inner.clone()))))
                    });
                    algebra(&handler, operation, argument, resume)
                }
            }
        }
    }
}
