//! An environment.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::rc::Rc;

use effcat::monad::{Arbitrary, Atom, Element, Fun, Monad, MonadLoop, MonadReader, Sample, Step};

/// `T A = R → A`: a computation reads an environment.
///
/// ```
/// use effcat::monad::Monad;
/// use effcat_models::monads::Reader;
///
/// let both = Reader::<u8>::zip(Reader::ask(), Reader::local(|r| r + 1, Reader::ask()));
/// assert_eq!(both(4), (4, 5));
/// ```
pub struct Reader<R>(PhantomData<R>);

impl<R: Element> Reader<R> {
    /// Returns the environment.
    pub fn ask() -> <Self as Monad>::Of<R> {
        Rc::new(|r| r)
    }

    /// Runs `m` in an environment changed by `change`.
    pub fn local<A: Element>(
        change: impl Fn(R) -> R + 'static,
        m: <Self as Monad>::Of<A>,
    ) -> <Self as Monad>::Of<A> {
        Rc::new(move |r| m(change(r)))
    }
}

impl<R: Element> Monad for Reader<R> {
    type Of<A: Element> = Rc<dyn Fn(R) -> A>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        Rc::new(move |_| a.clone())
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        Rc::new(move |r| f(m(r.clone()))(r))
    }
}

impl<R: Element + Arbitrary> MonadReader for Reader<R> {
    type Environment = R;

    fn ask() -> Self::Of<R> {
        Self::ask()
    }

    fn local<A: Element>(change: impl Fn(R) -> R + 'static, m: Self::Of<A>) -> Self::Of<A> {
        Self::local(change, m)
    }
}

impl<R: Element> MonadLoop for Reader<R> {
    fn tail_rec<A: Element, B: Element>(
        start: A,
        round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
    ) -> Self::Of<B> {
        Rc::new(move |r| {
            let mut a = start.clone();
            loop {
                match round(a)(r.clone()) {
                    Step::Again(next) => a = next,
                    Step::Done(b) => return b,
                }
            }
        })
    }
}

impl<R: Element + Arbitrary> Sample for Reader<R> {
    type Recipe = Fun<R, Atom>;
    type Input = R;

    fn build(table: Self::Recipe) -> Self::Of<Atom> {
        Rc::new(move |r| table.call(&r))
    }

    fn observe(m: Self::Of<Atom>, r: R) -> impl PartialEq + Debug {
        m(r)
    }
}
