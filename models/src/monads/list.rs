//! Ordered choice.

use std::fmt::Debug;

use effcat::monad::{Atom, Element, Holds, Monad, MonadLoop, MonadPlus, Sample, Step};

/// `T A = A*`: a computation has a list of results, in order and with repeats.
///
/// ```
/// use effcat::monad::Monad;
/// use effcat_models::monads::List;
///
/// let m = List::bind(List::choose(1..=3), |n| if n == 2 { List::fail() } else { List::choose([n, 0]) });
/// assert_eq!(m, [1, 0, 3, 0]);
/// ```
pub struct List;

impl List {
    /// Has no result.
    pub fn fail<A>() -> Vec<A> {
        Vec::new()
    }

    /// Returns each of `options`.
    pub fn choose<A>(options: impl IntoIterator<Item = A>) -> Vec<A> {
        options.into_iter().collect()
    }
}

impl Monad for List {
    type Of<A: Element> = Vec<A>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        vec![a]
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        m.into_iter().flat_map(f).collect()
    }

    fn map<A: Element, B: Element>(m: Vec<A>, f: impl Fn(A) -> B + 'static) -> Vec<B> {
        m.into_iter().map(f).collect()
    }

    fn join<A: Element>(mm: Vec<impl Holds<Vec<A>>>) -> Vec<A> {
        mm.into_iter().flat_map(Holds::open).collect()
    }
}

impl MonadPlus for List {
    fn zero<A: Element>() -> Self::Of<A> {
        Vec::new()
    }

    fn or<A: Element>(mut m: Self::Of<A>, n: Self::Of<A>) -> Self::Of<A> {
        m.extend(n);
        m
    }
}

impl MonadLoop for List {
    fn tail_rec<A: Element, B: Element>(
        start: A,
        round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
    ) -> Self::Of<B> {
        let (mut pending, mut results) = (vec![Step::Again(start)], Vec::new());
        while let Some(step) = pending.pop() {
            match step {
                Step::Again(a) => pending.extend(round(a).into_iter().rev()),
                Step::Done(b) => results.push(b),
            }
        }
        results
    }
}

impl Sample for List {
    type Recipe = Vec<Atom>;
    type Input = ();

    fn build(recipe: Self::Recipe) -> Self::Of<Atom> {
        recipe
    }

    fn observe(m: Self::Of<Atom>, (): ()) -> impl PartialEq + Debug {
        m
    }
}
