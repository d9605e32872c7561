//! An unlawful monad, and the report that shows why.

use std::fmt::Debug;

use effcat::monad::{Atom, Element, Monad, Sample};

/// Two results side by side, or none.
struct EmptyOrPair;

impl Monad for EmptyOrPair {
    type Of<A: Element> = Option<(A, A)>;

    fn pure<A: Element>(a: A) -> Self::Of<A> {
        Some((a.clone(), a))
    }

    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
        let (x, y) = m?;
        Some((f(x)?.0, f(y)?.1))
    }
}

impl Sample for EmptyOrPair {
    type Recipe = Option<(Atom, Atom)>;
    type Input = ();

    fn build(recipe: Self::Recipe) -> Self::Of<Atom> {
        recipe
    }

    fn observe(m: Self::Of<Atom>, (): ()) -> impl PartialEq + Debug {
        m
    }
}

fn main() {
    println!("{}", effcat::laws::monad::<EmptyOrPair>().seed(7).check());
}

#[test]
fn the_manual_shows_this_report() {
    let report = effcat::laws::monad::<EmptyOrPair>().seed(7).check();
    assert_eq!(report.failed(), ["associativity"]);
    assert!(include_str!("../docs/monads.md").contains(&format!("```text\n{report}\n```")), "\n{report}");
}
