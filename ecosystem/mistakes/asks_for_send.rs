//! The same, after taking the advice of the compiler to ask for `Send`.

use effcat_monad::{Element, Monad};
use proptest::strategy::{Just, SBoxedStrategy, Strategy};

struct Strategies;

impl Monad for Strategies {
    type Of<A: Element> = SBoxedStrategy<A>;

    fn pure<A: Element + Send + Sync>(a: A) -> Self::Of<A> {
        Just(a).sboxed()
    }

    fn bind<A: Element, B: Element>(
        m: Self::Of<A>,
        f: impl Fn(A) -> Self::Of<B> + Send + Sync + 'static,
    ) -> Self::Of<B> {
        m.prop_flat_map(f).sboxed()
    }
}

fn main() {}
