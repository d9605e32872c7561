//! The laws of `zero` and `or`, and a law of the user's own.

use std::rc::Rc;

use effcat_monad::laws::{self, Check, Disputed};
use effcat_monad::{Atom, Element, Fun, Monad, MonadError, MonadPlus, Sample};

use crate::expect::{always_found, each_law_can_fail, passes};
use crate::lawful::{List, Maybe, Parser};
use crate::operations::{App, CATCH_LOGS, FLIPS_ERRORS, LAWFUL};

macro_rules! plus {
    ($name:ident: zero = $zero:expr, or($m:pat, $n:pat) = $or:expr) => {
        impl MonadPlus for $name {
            fn zero<A: Element>() -> Self::Of<A> {
                $zero
            }

            fn or<A: Element>($m: Self::Of<A>, $n: Self::Of<A>) -> Self::Of<A> {
                $or
            }
        }
    };
}

plus!(List: zero = Vec::new(), or(m, n) = [m, n].concat());
plus!(Maybe: zero = None, or(m, n) = m.or(n));
plus!(Parser: zero = Rc::new(|_| Vec::new()), or(m, n) = Rc::new(move |text| [m(text.clone()), n(text)].concat()));

#[derive(Clone, Debug, PartialEq)]
pub enum Tree<A> {
    Leaf(A),
    Any(Vec<Tree<A>>),
}

fn graft<A, B>(tree: Tree<A>, f: &impl Fn(A) -> Tree<B>) -> Tree<B> {
    match tree {
        Tree::Leaf(a) => f(a),
        Tree::Any(trees) => Tree::Any(trees.into_iter().map(|tree| graft(tree, f)).collect()),
    }
}

monad!(Trees: Tree<A>, pure(a) = Tree::Leaf(a), bind(m, f) = graft(m, &f));
sample!(Trees: Result<Atom, Vec<Atom>>,
    build(recipe) = recipe.map_or_else(|all| Tree::Any(all.into_iter().map(Tree::Leaf).collect()), Tree::Leaf));
plus!(Trees: zero = Tree::Any(Vec::new()), or(m, n) = match (m, n) {
    (Tree::Any(m), Tree::Any(n)) => Tree::Any([m, n].concat()),
    (m, n) => Tree::Any(vec![m, n]),
});

#[test]
fn an_or_that_nests_a_leaf_is_not_associative() {
    always_found("or-associativity", || laws::plus::<Trees>(&[]));
    passes(laws::plus::<List>(&[Disputed::LeftDistribution, Disputed::RightZero]));
    passes(laws::plus::<Maybe>(&[Disputed::LeftCatch, Disputed::RightZero]));
}

// A reply says whether input was consumed, and `or` tries its second parser only if none was.
monad!(Committing: Rc<dyn Fn(Vec<bool>) -> (bool, Option<(A, Vec<bool>)>)>,
pure(a) = Rc::new(move |text| (false, Some((a.clone(), text)))),
bind(m, f) = Rc::new(move |text| match m(text) {
    (consumed, None) => (consumed, None),
    (consumed, Some((a, rest))) => {
        let (more, result) = f(a)(rest);
        (consumed || more, result)
    }
}));
sample!(Committing: Fun<bool, Option<Atom>>,
    build(table) = Rc::new(move |text: Vec<bool>| {
        let result = text.split_first().and_then(|(first, rest)| Some((table.call(first)?, rest.to_vec())));
        (result.is_some(), result)
    }),
    observe(m, text: Vec<bool>) = m(text));
plus!(Committing: zero = Rc::new(|_| (false, None)), or(m, n) = Rc::new(move |text| match m(text.clone()) {
    (false, None) => n(text),
    reply => reply,
}));

#[test]
fn a_parser_that_remembers_consuming_lacks_right_zero() {
    always_found("right-zero", || laws::plus::<Committing>(&[Disputed::RightZero]));
    passes(laws::plus::<Committing>(&[Disputed::LeftCatch]));
    passes(laws::plus::<Parser>(&[Disputed::RightZero]));
}

// Some items, and the error that ends them, if any does.
monad!(Stream: (Vec<A>, Option<bool>), pure(a) = (vec![a], None), bind((items, end), f) = {
    items.into_iter().map(f).chain([(Vec::new(), end)]).fold(Self::zero(), Self::or)
});
sample!(Stream: (Vec<Atom>, Option<bool>));
plus!(Stream: zero = (Vec::new(), None), or(m, n) = if m.1.is_some() { m } else { ([m.0, n.0].concat(), n.1) });

#[test]
fn a_stream_that_ends_in_an_error_lacks_right_zero() {
    always_found("right-zero", || laws::plus::<Stream>(&[Disputed::RightZero]));
    passes(laws::monad::<Stream>().and(laws::plus::<Stream>(&[Disputed::LeftDistribution])));
}

impl MonadError for Stream {
    type Error = bool;

    fn throw<A: Element>(error: bool) -> Self::Of<A> {
        (Vec::new(), Some(error))
    }

    fn catch<A: Element>((items, end): Self::Of<A>, handler: impl Fn(bool) -> Self::Of<A>) -> Self::Of<A> {
        Self::or((items, None), end.map_or_else(Self::zero, handler))
    }
}

// Each branch has its own error.
monad!(Branches: Vec<Result<A, bool>>, pure(a) = vec![Ok(a)],
    bind(m, f) = m.into_iter().flat_map(|branch| branch.map_or_else(Self::throw, &f)).collect());
sample!(Branches: Vec<Result<Atom, bool>>);
plus!(Branches: zero = Vec::new(), or(m, n) = [m, n].concat());

impl MonadError for Branches {
    type Error = bool;

    fn throw<A: Element>(error: bool) -> Self::Of<A> {
        vec![Err(error)]
    }

    fn catch<A: Element>(m: Self::Of<A>, handler: impl Fn(bool) -> Self::Of<A>) -> Self::Of<A> {
        m.into_iter().flat_map(|branch| branch.map_or_else(&handler, Self::pure)).collect()
    }
}

fn catch_or<M: MonadPlus + MonadError + Sample>() -> Check<'static> {
    laws::law("catch-or", "catch(or(m, n), h) = or(catch(m, h), catch(n, h))", |v| {
        let (m, n, h) = (v.computation::<M>("m"), v.computation::<M>("n"), v.arrow::<M, M::Error>("h"));
        let left = M::catch(M::or(m.clone(), n.clone()), h.clone());
        v.observe::<M>([left, M::or(M::catch(m, h.clone()), M::catch(n, h))])
    })
}

#[test]
fn a_catch_that_does_not_distribute_over_or_is_found() {
    always_found("catch-or", catch_or::<Stream>);
    passes(laws::errors::<Stream>());
    passes(laws::errors::<Branches>().and(catch_or::<Branches>()));
}

#[test]
fn each_law_of_or_and_each_question_can_fail() {
    let stateful = "commutative discardable copyable";
    let disputed = "right-zero right-distribution or-commutativity or-idempotence";
    each_law_can_fail([
        (laws::plus::<Trees>(&[]), "or-left-unit or-right-unit or-associativity"),
        (laws::plus::<App<FLIPS_ERRORS>>(&[]), "left-zero"),
        (laws::plus::<App<CATCH_LOGS>>(&[Disputed::LeftCatch]).only("left-catch"), "left-catch"),
        (laws::survey_plus::<App<LAWFUL>>(), &format!("{stateful} left-distribution {disputed}")),
    ]);
}
