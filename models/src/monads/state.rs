//! Mutable state.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::rc::Rc;

use effcat::monad::{Arbitrary, Atom, Element, Fun, Monad, MonadLoop, MonadState, Sample, Step};

/// `T A = S → A × S`: a computation reads and writes a state.
///
/// ```
/// use effcat::monad::Monad;
/// use effcat_models::monads::State;
///
/// type Counter = State<u32>;
/// let next = Counter::bind(Counter::get(), |n| Counter::map(Counter::put(n + 1), move |()| n));
/// assert_eq!(Counter::zip(next.clone(), next)(7), ((7, 8), 9));
/// ```
pub struct State<S>(PhantomData<S>);

impl<S: Element> State<S> {
    /// Returns the state.
    pub fn get() -> <Self as Monad>::Of<S> {
        Rc::new(|s| (s.clone(), s))
    }

    /// Sets the state.
    pub fn put(s: S) -> <Self as Monad>::Of<()> {
        Rc::new(move |_| ((), s.clone()))
    }
}

impl<S: Element> Monad for State<S> {
    type Of<A: Element> = Rc<dyn Fn(S) -> (A, S)>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        Rc::new(move |s| (a.clone(), s))
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        Rc::new(move |s| {
            let (a, s) = m(s);
            f(a)(s)
        })
    }
}

impl<S: Element + Arbitrary> MonadState for State<S> {
    type State = S;

    fn get() -> Self::Of<S> {
        Self::get()
    }

    fn put(s: S) -> Self::Of<()> {
        Self::put(s)
    }
}

impl<S: Element> MonadLoop for State<S> {
    fn tail_rec<A: Element, B: Element>(
        start: A,
        round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
    ) -> Self::Of<B> {
        Rc::new(move |mut s| {
            let mut a = start.clone();
            loop {
                match round(a)(s) {
                    (Step::Again(next), after) => (a, s) = (next, after),
                    (Step::Done(b), after) => return (b, after),
                }
            }
        })
    }
}

impl<S: Element + Arbitrary> Sample for State<S> {
    type Recipe = Fun<S, (Atom, S)>;
    type Input = S;

    fn build(table: Self::Recipe) -> Self::Of<Atom> {
        Rc::new(move |s| table.call(&s))
    }

    fn observe(m: Self::Of<Atom>, s: S) -> impl PartialEq + Debug {
        m(s)
    }
}
