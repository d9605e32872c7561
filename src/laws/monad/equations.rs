//! Each law, as two computations.

use super::case::{Case, Variables};
use crate::monad::{Atom, Monad, Opaque, Sample};

type Side<M> = <M as Monad>::Of<Atom>;

pub(super) struct Equation<M: Sample> {
    pub name: &'static str,
    pub statement: &'static str,
    /// The provided methods that it compares with their definitions.
    pub provided: &'static [&'static str],
    pub variables: Variables,
    pub sides: fn(&Case<M>) -> [Side<M>; 2],
}

pub(super) fn all<M: Sample>() -> [Equation<M>; 6] {
    let m = Variables { a: false, computations: 1, arrows: 0, h: false };
    [
        Equation {
            name: "left-unit",
            provided: &[],
            statement: "bind(pure(a), f) = f(a)",
            variables: Variables { a: true, computations: 0, arrows: 1, ..m },
            sides: |case| [M::bind(M::pure(case.a), case.f()), case.f()(case.a)],
        },
        Equation {
            name: "right-unit",
            provided: &[],
            statement: "bind(m, pure) = m",
            variables: m,
            sides: |case| [M::bind(case.m(), M::pure), case.m()],
        },
        Equation {
            name: "associativity",
            provided: &[],
            statement: "bind(bind(m, f), g) = bind(m, |a| bind(f(a), g))",
            variables: Variables { arrows: 2, ..m },
            sides: |case| {
                let (f, g) = (case.f(), case.g());
                [
                    M::bind(M::bind(case.m(), f.clone()), g.clone()),
                    M::bind(case.m(), move |a| M::bind(f(a), g.clone())),
                ]
            },
        },
        Equation {
            name: "map",
            provided: &["map"],
            statement: "map(m, h) = bind(m, |a| pure(h(a)))",
            variables: Variables { h: true, ..m },
            sides: |case| {
                let h = case.h();
                [M::map(case.m(), h.clone()), M::bind(case.m(), move |a| M::pure(h(a)))]
            },
        },
        Equation {
            name: "join",
            provided: &["join"],
            statement: "join(mm) = bind(mm, |inner| inner)\nwhere mm = bind(m, |a| pure(f(a)))",
            variables: Variables { arrows: 1, ..m },
            sides: |case| {
                let mm = || {
                    let f = case.f();
                    M::bind(case.m(), move |a| M::pure(Opaque::at(a, f(a))))
                };
                [M::join::<Atom>(mm()), M::bind(mm(), Opaque::into_inner)]
            },
        },
        Equation {
            name: "zip",
            provided: &["zip"],
            statement: "zip(m, n) = bind(m, |a| bind(n, |b| pure((a, b))))\n\
                        where a pair (a, b) is observed as the atom 10a + b",
            variables: Variables { computations: 2, ..m },
            sides: |case| {
                let n = case.n();
                let by_bind = M::bind(case.m(), move |a| M::bind(n.clone(), move |b| M::pure((a, b))));
                [M::zip(case.m(), case.n()), by_bind].map(|side| M::bind(side, |pair| M::pure(number(pair))))
            },
        },
    ]
}

fn number((a, b): (Atom, Atom)) -> Atom {
    Atom::new(a.get().wrapping_mul(10).wrapping_add(b.get()))
}
