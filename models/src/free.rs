//! The free-monad model: a computation is a tree of operations, and `handle` folds it.
//!
//! `bind` and `handle` only note what is to be done, and [`SetModel::observe`] does it in a loop. So
//! nothing here recurses, and a bind costs the same however it is nested.

use effcat::Shared;
use effcat::set::{Function, Handler, SetModel, Step, Value};

/// The free monads on Rust values. The whole model is `Set::new(Free)`.
#[derive(Clone, Copy, Debug, Default)]
pub struct Free;

/// An element of a free monad.
#[derive(Clone)]
pub struct Tree(Node);

#[derive(Clone)]
enum Node {
    /// `return v`
    Leaf(Value<Free>),
    /// `op(v)`, with each answer as a leaf.
    Operation(usize, Value<Free>),
    /// The tree that a call will give.
    Call(Function<Free>, Value<Free>),
    /// A tree with each leaf replaced.
    Bind(Shared<(Tree, Function<Free>)>),
    /// A tree with each leaf replaced by each graft in turn, and then folded by the handler.
    Fold(Shared<(Handler<Free>, Tree, Grafts)>),
    /// The subtree of an unhandled operation at an answer: a leaf, under these grafts.
    Subtree(Value<Free>, Grafts),
}

/// The functions still to be applied at the leaves, innermost first.
type Grafts = Option<Shared<Graft>>;

#[derive(Clone)]
struct Graft(Function<Free>, Grafts);

impl SetModel for Free {
    type Computation = Tree;

    fn unit(&self, value: Value<Self>) -> Tree {
        Tree(Node::Leaf(value))
    }

    fn bind(&self, m: Tree, f: Function<Self>) -> Tree {
        Tree(Node::Bind(Shared::new((m, f))))
    }

    fn perform(&self, operation: usize, argument: Value<Self>) -> Tree {
        Tree(Node::Operation(operation, argument))
    }

    fn handle(&self, handler: Handler<Self>, m: Tree) -> Tree {
        fold(handler, m, None)
    }

    fn apply(&self, f: Function<Self>, argument: Value<Self>) -> Tree {
        Tree(Node::Call(f, argument))
    }

    fn observe(&self, tree: Tree) -> Step<Self> {
        root(tree)
    }
}

/// Walks down to the root of `tree`: a leaf, or an operation that nothing folds.
fn root(mut tree: Tree) -> Step<Free> {
    let mut grafts: Grafts = None;
    // The folds under way, each with the grafts that wait for its result.
    let mut folds: Vec<(Handler<Free>, Grafts)> = Vec::new();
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
                Tree(Node::Leaf(answer))
            }
            Node::Subtree(answer, inner) => {
                std::iter::successors(inner.as_deref(), |graft| graft.1.as_deref())
                    .fold(Tree(Node::Leaf(answer)), |m, Graft(f, _)| Free.bind(m, f.clone()))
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
                    let subtree = Function::new(move |y| Tree(Node::Subtree(y, grafts.clone())));
                    return Step::Perform(operation, argument, subtree);
                };
                // handle-op: the clause gets the folds of the subtrees.
                let (inner, deep) = (std::mem::replace(&mut grafts, outer), handler.clone());
                let resume = Function::new(move |y| fold(deep.clone(), Tree(Node::Leaf(y)), inner.clone()));
                handler.clause(operation, argument, resume)
            }
        }
    }
}

fn fold(handler: Handler<Free>, tree: Tree, grafts: Grafts) -> Tree {
    Tree(Node::Fold(Shared::new((handler, tree, grafts))))
}
