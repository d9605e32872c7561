//! Output.

use std::fmt::Debug;
use std::marker::PhantomData;

use effcat::monad::{Arbitrary, Atom, Element, Monad, MonadLoop, MonadWriter, Sample, Step};

/// `T A = W* × A`: a computation writes a log of `W`s.
///
/// ```
/// use effcat::monad::Monad;
/// use effcat_models::monads::Writer;
///
/// let m = Writer::bind(Writer::tell("one"), |()| Writer::map(Writer::tell("two"), |()| 3));
/// assert_eq!(m, (vec!["one", "two"], 3));
/// ```
pub struct Writer<W>(PhantomData<W>);

impl<W: Clone + 'static> Writer<W> {
    /// Adds `item` to the log.
    pub fn tell(item: W) -> (Vec<W>, ()) {
        (vec![item], ())
    }
}

impl<W: Clone + 'static> Monad for Writer<W> {
    type Of<A: Element> = (Vec<W>, A);

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        (Vec::new(), a)
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        let (mut log, a) = m;
        let (more, b) = f(a);
        log.extend(more);
        (log, b)
    }
}

impl<W: Element + Arbitrary> MonadWriter for Writer<W> {
    type Log = Vec<W>;

    fn append(first: Vec<W>, second: Vec<W>) -> Vec<W> {
        [first, second].concat()
    }

    fn tell(log: Vec<W>) -> Self::Of<()> {
        (log, ())
    }

    fn listen<A: Element>((log, a): Self::Of<A>) -> Self::Of<(A, Vec<W>)> {
        (log.clone(), (a, log))
    }
}

impl<W: Clone + 'static> MonadLoop for Writer<W> {
    fn tail_rec<A: Element, B: Element>(
        start: A,
        round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
    ) -> Self::Of<B> {
        let (mut log, mut a) = (Vec::new(), start);
        loop {
            let (more, step) = round(a);
            log.extend(more);
            match step {
                Step::Again(next) => a = next,
                Step::Done(b) => return (log, b),
            }
        }
    }
}

impl<W: Arbitrary + PartialEq + Debug> Sample for Writer<W> {
    type Recipe = (Vec<W>, Atom);
    type Input = ();

    fn build(recipe: Self::Recipe) -> Self::Of<Atom> {
        recipe
    }

    fn observe(m: Self::Of<Atom>, (): ()) -> impl PartialEq + Debug {
        m
    }
}
