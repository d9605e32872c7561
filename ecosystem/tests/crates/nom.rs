//! nom's parsers, with `flat_map` and `or`.

use std::fmt::Debug;
use std::rc::Rc;

use effcat_monad::laws::{self, Disputed};
use effcat_monad::{Atom, Element, Monad, MonadPlus, Sample};
use nom::bytes::complete::tag;
use nom::combinator::{cut, fail, success, value};
use nom::{IResult, Parser};

struct Parsers;

type Shared<A> = Rc<dyn Fn(&'static str) -> IResult<&'static str, A, ()>>;

fn parser<A>(shared: Shared<A>) -> impl Parser<&'static str, Output = A, Error = ()> {
    move |text| shared(text)
}

impl Monad for Parsers {
    type Of<A: Element> = Shared<A>;

    fn pure<A: Element>(a: A) -> Shared<A> {
        Rc::new(move |text| success(a.clone()).parse(text))
    }

    fn bind<A: Element, B: Element>(m: Shared<A>, f: impl Fn(A) -> Shared<B> + 'static) -> Shared<B> {
        Rc::new(move |text| parser(m.clone()).flat_map(|a| parser(f(a))).parse(text))
    }
}

impl MonadPlus for Parsers {
    fn zero<A: Element>() -> Shared<A> {
        Rc::new(|text| fail().parse(text))
    }

    fn or<A: Element>(m: Shared<A>, n: Shared<A>) -> Shared<A> {
        Rc::new(move |text| parser(m.clone()).or(parser(n.clone())).parse(text))
    }
}

impl Sample for Parsers {
    /// The letter that it expects, whether it is cut, and its result.
    type Recipe = (Option<bool>, bool, Atom);
    type Input = u8;

    fn build((letter, is_cut, a): Self::Recipe) -> Shared<Atom> {
        let word = move || value(a, tag(letter.map_or("", |first| if first { "a" } else { "b" })));
        Rc::new(move |text| if is_cut { cut(word()).parse(text) } else { word().parse(text) })
    }

    fn observe(m: Shared<Atom>, start: u8) -> impl PartialEq + Debug {
        m(&"aaababbbaa"[usize::from(start) % 11..])
    }
}

#[test]
fn parsers_are_a_monad_whose_cut_is_not_undone_by_failure() {
    let or = laws::plus::<Parsers>(&[Disputed::LeftCatch, Disputed::RightZero]);
    let report = laws::monad::<Parsers>().and(or).seed(0).cases(2_000).check();
    assert_eq!(report.failed(), ["right-zero"]);
    assert_eq!(report.findings().iter().filter(|finding| !finding.outcome.passed()).count(), 1);
}
