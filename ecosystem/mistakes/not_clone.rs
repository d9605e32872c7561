//! A computation that is not `Clone`.

use effcat_monad::{Element, Monad};

struct Iterators;

impl Monad for Iterators {
    type Of<A: Element> = Box<dyn Iterator<Item = A>>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        Box::new(std::iter::once(a))
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        Box::new(m.flat_map(f))
    }
}

fn main() {}
