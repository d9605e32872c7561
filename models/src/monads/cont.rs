//! Continuations.

use std::fmt::Debug;
use std::marker::PhantomData;
use std::rc::Rc;

use effcat::monad::{Arbitrary, Atom, Element, Fun, Monad, Sample};

/// The rest of a program, which takes an `A` to the answer.
pub type Continuation<A, R> = Rc<dyn Fn(A) -> R>;

/// `T A = (A → R) → R`: a computation is given the rest of the program, whose answer is an `R`.
///
/// ```
/// use effcat::monad::Monad;
/// use effcat_models::monads::Cont;
///
/// type C = Cont<i32>;
/// let early = C::call_cc(|exit| C::bind(exit(1), |()| C::pure(2)));
/// assert_eq!(C::run(early, |n| n * 10), 10);
/// assert_eq!(C::run(C::abort(5), |n: i32| n * 10), 5);
/// ```
pub struct Cont<R>(PhantomData<R>);

impl<R: Clone + 'static> Cont<R> {
    /// Runs `body` on a function that leaves it at once, with a result.
    pub fn call_cc<A: Element, B: Element>(
        body: impl Fn(Continuation<A, <Self as Monad>::Of<B>>) -> <Self as Monad>::Of<A> + 'static,
    ) -> <Self as Monad>::Of<A> {
        Rc::new(move |k| {
            let outer = Rc::clone(&k);
            let exit = move |a: A| -> <Self as Monad>::Of<B> {
                let outer = Rc::clone(&outer);
                Rc::new(move |_| outer(a.clone()))
            };
            body(Rc::new(exit))(k)
        })
    }

    /// Ends the whole program with `answer`.
    pub fn abort<A: Element>(answer: R) -> <Self as Monad>::Of<A> {
        Rc::new(move |_| answer.clone())
    }

    /// The answer of `m`, when the rest of the program is `k`.
    pub fn run<A: Element>(m: <Self as Monad>::Of<A>, k: impl Fn(A) -> R + 'static) -> R {
        m(Rc::new(k))
    }
}

impl<R: Clone + 'static> Monad for Cont<R> {
    type Of<A: Element> = Rc<dyn Fn(Continuation<A, R>) -> R>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        Rc::new(move |k| k(a.clone()))
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        let f = Rc::new(f);
        Rc::new(move |k| {
            let f = Rc::clone(&f);
            m(Rc::new(move |a| f(a)(Rc::clone(&k))))
        })
    }
}

impl<R: Element + Arbitrary> Sample for Cont<R> {
    /// The atoms that the continuation is called on, and how its answers are combined.
    type Recipe = (Vec<Atom>, Fun<Vec<R>, R>);
    type Input = Fun<Atom, R>;

    fn build((atoms, combine): Self::Recipe) -> Self::Of<Atom> {
        Rc::new(move |k| combine.call(&atoms.iter().map(|&a| k(a)).collect()))
    }

    fn observe(m: Self::Of<Atom>, k: Fun<Atom, R>) -> impl PartialEq + Debug {
        Self::run(m, move |a| k.call(&a))
    }
}
