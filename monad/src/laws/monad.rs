//! The laws of a plain monad.

use super::check::{Settings, about};
use super::{Check, Outcome, Variables, law};
use crate::{Atom, Opaque, Sample, defaults};

/// The laws of the monad `M`: `left-unit`, `right-unit`, `associativity`, and `map`, `join` and `zip`
/// against their definitions by `bind` if they are overridden. By default each meets
/// 10,000 cases, the smallest first.
///
/// A case in which neither side equals itself, as with NaN, decides nothing and is not counted.
///
/// ```
/// use effcat_models::monads::{List, State};
/// use effcat_monad::laws;
///
/// laws::monad::<List>().cases(500).check().assert();
///
/// let report = laws::monad::<State<u8>>().seed(7).only("associativity").check();
/// assert_eq!(report.to_string(), "associativity: tested, 10000 cases\nState<u8>: 1 tested (seed 7)");
/// ```
pub fn monad<M: Sample>() -> Check<'static> {
    about::<M>([
        law_of::<M>("left-unit", LEFT_UNIT, |v| {
            let (a, f) = (v.value("a"), v.arrow::<M, Atom>("f"));
            [M::bind(M::pure(a), f.clone()), f(a)]
        }),
        law_of::<M>("right-unit", RIGHT_UNIT, |v| [M::bind(m::<M>(v), M::pure), m::<M>(v)]),
        law_of::<M>("associativity", ASSOCIATIVITY, |v| {
            let (first, f, g) = (m::<M>(v), v.arrow::<M, Atom>("f"), v.arrow::<M, Atom>("g"));
            [
                M::bind(M::bind(first, f.clone()), g.clone()),
                M::bind(m::<M>(v), move |a| M::bind(f(a), g.clone())),
            ]
        }),
        provided::<M>("map", "map(m, h) = bind(m, |a| pure(h(a)))", |v| {
            let (first, h) = (m::<M>(v), v.function("h"));
            [M::map(first, h.clone()), M::bind(m::<M>(v), move |a| M::pure(h(a)))]
        }),
        provided::<M>(
            "join",
            "join(mm) = bind(mm, |inner| inner)\nwhere mm = bind(m, |a| pure(f(a)))",
            |v| {
                let mm = || {
                    let (first, f) = (m::<M>(v), v.arrow::<M, Atom>("f"));
                    M::bind(first, move |a| M::pure(Opaque::at(a, f(a))))
                };
                [M::join::<Atom>(mm()), M::bind(mm(), Opaque::into_inner)]
            },
        ),
        provided::<M>("zip", &format!("zip(m, n) = bind(m, |a| bind(n, |b| pure((a, b)))){PAIRS}"), |v| {
            let (first, second) = (m::<M>(v), n::<M>(v));
            let by_bind = M::bind(first, move |a| M::bind(second.clone(), move |b| M::pure((a, b))));
            [M::zip(m::<M>(v), n::<M>(v)), by_bind].map(|side| M::bind(side, |pair| M::pure(number(pair))))
        }),
    ])
}

pub(super) const LEFT_UNIT: &str = "bind(pure(a), f) = f(a)";
pub(super) const RIGHT_UNIT: &str = "bind(m, pure) = m";
pub(super) const ASSOCIATIVITY: &str = "bind(bind(m, f), g) = bind(m, |a| bind(f(a), g))";

/// What a statement says of [`number`].
pub(super) const PAIRS: &str = "\nwhere a pair (a, b) is observed as the atom 10a + b";

pub(super) fn number((a, b): (Atom, Atom)) -> Atom {
    Atom::new(a.get().wrapping_mul(10).wrapping_add(b.get()))
}

pub(super) fn m<M: Sample>(v: &Variables) -> M::Of<Atom> {
    v.computation::<M>("m")
}

pub(super) fn n<M: Sample>(v: &Variables) -> M::Of<Atom> {
    v.computation::<M>("n")
}

/// `first`, and then `second`.
pub(super) fn then<M: Sample, A: crate::Element>(first: M::Of<A>, second: M::Of<Atom>) -> M::Of<Atom> {
    M::bind(first, move |_| second.clone())
}

/// Two computations of `M`, in one case.
pub(super) type Sides<M> = fn(&Variables) -> [<M as crate::Monad>::Of<Atom>; 2];

/// A law between computations of `M`.
pub(super) fn law_of<M: Sample>(name: &str, statement: &str, sides: Sides<M>) -> Check<'static> {
    law(name, statement, move |v| v.observe::<M>(sides(v)))
}

/// The same, which compares the provided method `name` with its definition.
fn provided<M: Sample>(name: &'static str, statement: &str, sides: Sides<M>) -> Check<'static> {
    let mut check = law_of::<M>(name, statement, sides);
    let mut law = check.laws.remove(0);
    let run = law.run;
    law.run = Box::new(move |settings: &Settings| {
        // One case shows whether the default runs, and a default is its definition.
        let one = Settings { cases: settings.cases.min(1), ..*settings };
        match defaults::watch_monad::<M, _>(name, || run(&one)) {
            (_, true) => (Outcome::Default, None),
            (_, false) => run(settings),
        }
    });
    check.laws.push(law);
    check
}
