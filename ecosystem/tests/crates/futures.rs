//! futures' `BoxFuture`, which needs `Send` and is not `Clone`.

use std::fmt::Debug;
use std::task::{Context, Poll, Waker};

use effcat_monad::{Atom, Concrete, laws};
use futures::future::{self, BoxFuture, FutureExt};

struct Futures;

impl Concrete for Futures {
    type Payload = Atom;
    type Computation = BoxFuture<'static, Atom>;
    /// Whether it is pending once, and its result.
    type Recipe = (bool, Atom);
    type Input = ();

    fn pure(a: Atom) -> Self::Computation {
        future::ready(a).boxed()
    }

    fn bind(
        m: Self::Computation,
        f: impl Fn(Atom) -> Self::Computation + Send + 'static,
    ) -> Self::Computation {
        m.then(f).boxed()
    }

    fn build((mut waits, a): (bool, Atom)) -> Self::Computation {
        future::poll_fn(move |_| if std::mem::take(&mut waits) { Poll::Pending } else { Poll::Ready(a) })
            .boxed()
    }

    fn observe(mut m: Self::Computation, (): ()) -> impl PartialEq + Debug {
        let context = &mut Context::from_waker(Waker::noop());
        (0..10).map(|polls| (polls, m.poll_unpin(context))).find(|(_, poll)| poll.is_ready())
    }
}

#[test]
fn boxed_futures_are_a_monad() {
    laws::concrete::<Futures>().seed(0).check().assert();
}
