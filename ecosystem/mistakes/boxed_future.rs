//! A computation that needs `Send` and is not `Clone`.

use effcat_monad::{Element, Monad};
use futures::future::{self, BoxFuture, FutureExt};

struct Futures;

impl Monad for Futures {
    type Of<A: Element> = BoxFuture<'static, A>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        future::ready(a).boxed()
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        m.then(f).boxed()
    }
}

fn main() {}
