//! Beck's axioms for a distributive law `λ : S (T A) → T (S A)`.

use std::cell::RefCell;
use std::fmt::{self, Debug};
use std::rc::Rc;

use super::check::about;
use super::{Check, Variables, law};
use crate::relations::Of;
use crate::{Atom, Distributive, Element, Monad, Opaque, Sample};

/// `T (S A)`
type Swapped<D, A> = Of<<D as Distributive>::T, Opaque<Of<<D as Distributive>::S, A>>>;

/// The laws of the distributive law `D`: `naturality`, `unit-s`, `unit-t`, `bind-s` and `bind-t`.
pub fn distributive<D: Distributive>() -> Check<'static> {
    let traverse = "\nwhere traverse(s, f) = λ(map_S(s, f))";
    about::<D>([
        law_of::<D>(
            "naturality",
            &format!("traverse(s, |a| map_T(f(a), h)) = map_T(traverse(s, f), |r| map_S(r, h)){traverse}"),
            |v| {
                let (s, f, h) =
                    (v.computation::<D::S>("s"), v.arrow::<D::T, Atom>("f"), v.function::<Atom, Atom>("h"));
                let (inner, late) = (f.clone(), h.clone());
                let before = self::traverse::<D, _>(s.clone(), move |a| D::T::map(inner(a), h.clone()));
                [
                    before,
                    D::T::map(self::traverse::<D, _>(s, f), move |r| {
                        Opaque::new(D::S::map(r.into_inner(), late.clone()))
                    }),
                ]
            },
        ),
        law_of::<D>("unit-s", "λ(pure_S(t)) = map_T(t, pure_S)", |v| {
            let t = v.computation::<D::T>("t");
            [D::distribute(D::S::pure(Opaque::new(t.clone()))), D::T::map(t, |a| Opaque::new(D::S::pure(a)))]
        }),
        law_of::<D>("unit-t", &format!("traverse(s, pure_T) = pure_T(s){traverse}"), |v| {
            let s = v.computation::<D::S>("s");
            [self::traverse::<D, _>(s.clone(), D::T::pure), D::T::pure(Opaque::new(s))]
        }),
        law_of::<D>(
            "bind-s",
            &format!(
                "traverse(bind_S(s, g), f) = map_T(traverse(s, |a| traverse(g(a), f)), join_S){traverse}"
            ),
            |v| {
                let (s, g, f) =
                    (v.computation::<D::S>("s"), v.arrow::<D::S, Atom>("g"), v.arrow::<D::T, Atom>("f"));
                let joined = self::traverse::<D, _>(D::S::bind(s.clone(), g.clone()), f.clone());
                let nested = self::traverse::<D, _>(s, move |a| self::traverse::<D, _>(g(a), f.clone()));
                [joined, D::T::map(nested, |r| Opaque::new(D::S::bind(r.into_inner(), Opaque::into_inner)))]
            },
        ),
        law_of::<D>(
            "bind-t",
            &format!(
                "traverse(s, |a| bind_T(f(a), g)) = bind_T(traverse(s, f), |r| traverse(r, g)){traverse}"
            ),
            |v| {
                let (s, f, g) =
                    (v.computation::<D::S>("s"), v.arrow::<D::T, Atom>("f"), v.arrow::<D::T, Atom>("g"));
                let (first, second) = (f.clone(), g.clone());
                let together =
                    self::traverse::<D, _>(s.clone(), move |a| D::T::bind(first(a), second.clone()));
                [
                    together,
                    D::T::bind(self::traverse::<D, _>(s, f), move |r| {
                        self::traverse::<D, _>(r.into_inner(), g.clone())
                    }),
                ]
            },
        ),
    ])
}

fn traverse<D: Distributive, B: Element>(
    s: Of<D::S, Atom>,
    f: impl Fn(Atom) -> Of<D::T, B> + 'static,
) -> Swapped<D, B> {
    D::distribute::<B>(D::S::map(s, move |a| Opaque::at(a, f(a))))
}

/// What is seen of a computation of `T`, in which each atom stands for what is seen of one of `S`.
struct Seen<T, S>(T, Rc<RefCell<Vec<S>>>);

impl<T: PartialEq, S> PartialEq for Seen<T, S> {
    fn eq(&self, other: &Self) -> bool {
        self.0 == other.0
    }
}

impl<T: Debug, S: Debug> Debug for Seen<T, S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?}", self.0)?;
        let legend = self.1.borrow();
        legend.iter().enumerate().try_for_each(|(atom, seen)| {
            write!(f, "{} {atom} is {seen:?}", if atom == 0 { ", where the payload" } else { "," })
        })
    }
}

fn law_of<D: Distributive>(
    name: &str,
    statement: &str,
    sides: fn(&Variables) -> [Swapped<D, Atom>; 2],
) -> Check<'static> {
    law(name, statement, move |v| {
        let (sides, legend, input): (_, Rc<RefCell<Vec<_>>>, <D::S as Sample>::Input) =
            (sides(v), Rc::default(), v.value("input of S"));
        let known = legend.clone();
        let number = move |inner: Opaque<Of<D::S, Atom>>| {
            let (seen, mut known) = (D::S::observe(inner.into_inner(), input.clone()), known.borrow_mut());
            crate::cost::spend(known.len() as u64);
            let position = known.iter().position(|other| *other == seen).unwrap_or_else(|| {
                known.push(seen);
                known.len() - 1
            });
            Atom::new(position as u32)
        };
        v.observe::<D::T>(sides.map(|side| D::T::map(side, number.clone())))
            .map(|seen| Seen(seen, legend.clone()))
    })
}
