//! Law-check a monad of your own.

use std::fmt::Debug;

use effcat_monad::{Atom, Element, Monad, Sample};

struct Logged;

impl Monad for Logged {
    type Of<A: Element> = (String, A);

    fn pure<A: Element>(a: A) -> (String, A) {
        (String::new(), a)
    }

    fn bind<A: Element, B: Element>(m: (String, A), f: impl Fn(A) -> (String, B) + 'static) -> (String, B) {
        let (more, b) = f(m.1);
        (m.0 + &more, b)
    }
}

impl Sample for Logged {
    type Recipe = (String, Atom);
    type Input = ();

    fn build(recipe: (String, Atom)) -> (String, Atom) {
        recipe
    }

    fn observe(m: (String, Atom), (): ()) -> impl PartialEq + Debug {
        m
    }
}

fn main() {
    println!("{}", effcat_monad::laws::monad::<Logged>().check());
}

#[test]
fn logged_is_a_monad() {
    effcat_monad::laws::monad::<Logged>().seed(7).check().assert();
}
