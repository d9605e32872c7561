//! The free-monad model: a computation is a tree of operations, and `handle` folds it.
//!
//! `bind` and `handle` only note what is to be done, and [`SetModel::observe`] does it in a loop. So
//! nothing here recurses, and a bind costs the same however it is nested.

use effcat::Shared;
use effcat::calculus::Theory;
use effcat::category::Unsupported;
use effcat::set::{Function, Handler, SetModel, Step, Value};

/// The free monads on Rust values. The whole model is `Set::new(Free)`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Free;

/// An element of a free monad.
#[derive(Clone)]
pub struct Tree<M: SetModel = Free>(Node<M>);

#[derive(Clone)]
enum Node<M: SetModel> {
    /// `return v`
    Leaf(Value<M>),
    /// `op(v)`, with each answer as a leaf.
    Operation(usize, Value<M>),
    /// The tree that a call will give.
    Call(Function<M>, Value<M>),
    /// A tree with each leaf replaced.
    Bind(Shared<(Tree<M>, Function<M>)>),
    /// A tree with each leaf replaced by each graft in turn, and then folded by the handler.
    Fold(Shared<(Handler<M>, Tree<M>, Grafts<M>)>),
    /// The subtree of an unhandled operation at an answer: a leaf, under these grafts.
    Subtree(Value<M>, Grafts<M>),
}

/// The functions still to be applied at the leaves, innermost first.
pub(crate) type Grafts<M> = Option<Shared<Graft<M>>>;

#[derive(Clone)]
pub(crate) struct Graft<M: SetModel>(Function<M>, Grafts<M>);

impl SetModel for Free {
    type Computation = Tree;

    fn unit(&self, value: Value<Self>) -> Tree {
        Tree::leaf(value)
    }

    fn bind(&self, m: Tree, f: Function<Self>) -> Tree {
        m.bind(f)
    }

    fn perform(&self, operation: usize, argument: Value<Self>) -> Tree {
        Tree::operation(operation, argument)
    }

    fn handle(&self, handler: Handler<Self>, m: Tree) -> Tree {
        m.fold(handler, None)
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
    pub(crate) fn leaf(value: Value<M>) -> Self {
        Self(Node::Leaf(value))
    }

    pub(crate) fn operation(operation: usize, argument: Value<M>) -> Self {
        Self(Node::Operation(operation, argument))
    }

    pub(crate) fn call(f: Function<M>, argument: Value<M>) -> Self {
        Self(Node::Call(f, argument))
    }

    pub(crate) fn bind(self, f: Function<M>) -> Self {
        Self(Node::Bind(Shared::new((self, f))))
    }

    pub(crate) fn fold(self, handler: Handler<M>, grafts: Grafts<M>) -> Self {
        Self(Node::Fold(Shared::new((handler, self, grafts))))
    }

    /// Walks down to the root: a leaf, or an operation that nothing folds. `algebra` folds one operation.
    pub(crate) fn root(self, algebra: impl Fn(&Handler<M>, usize, Value<M>, Function<M>) -> Self) -> Step<M> {
        let (mut tree, mut grafts): (Self, Grafts<M>) = (self, None);
        // The folds under way, each with the grafts that wait for its result.
        let mut folds: Vec<(Handler<M>, Grafts<M>)> = Vec::new();
        loop {
            tree = match tree.0 {
                Node::Call(f, argument) => f.call(argument),
                Node::Bind(bind) => {
                    let (m, f) = Shared::unwrap_or_clone(bind);
                    grafts = Some(Shared::new(Graft(f, grafts)));
                    m
                }
                Node::Fold(fold) => {
                    let (handler, m, inner) = Shared::unwrap_or_clone(fold);
                    folds.push((handler, std::mem::replace(&mut grafts, inner)));
                    m
                }
                Node::Subtree(answer, inner) if grafts.is_none() => {
                    grafts = inner;
                    Self::leaf(answer)
                }
                Node::Subtree(answer, inner) => {
                    std::iter::successors(inner.as_deref(), |graft| graft.1.as_deref())
                        .fold(Self::leaf(answer), |m, Graft(f, _)| m.bind(f.clone()))
                }
                Node::Leaf(value) => {
                    if let Some(Graft(f, rest)) = grafts.take().map(Shared::unwrap_or_clone) {
                        grafts = rest;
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
                        let subtree = Function::new(move |y| Self(Node::Subtree(y, grafts.clone())));
                        return Step::Perform(operation, argument, subtree);
                    };
                    // handle-op: the clause gets the folds of the subtrees.
                    let (inner, deep) = (std::mem::replace(&mut grafts, outer), handler.clone());
                    let resume = Function::new(move |y| Self::leaf(y).fold(deep.clone(), inner.clone()));
                    algebra(&handler, operation, argument, resume)
                }
            }
        }
    }
}
