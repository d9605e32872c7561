//! The laws of functors and applicatives.

use super::check::about;
use super::monad::{PAIRS, number};
use super::{Check, Variables, law};
use crate::{Applicative, Atom, Functor};

/// The laws of the functor `F`: `map-identity` and `map-composition`.
pub fn functor<F: Functor>() -> Check<'static> {
    about::<F>([
        law_of::<F>("map-identity", "map(m, |a| a) = m", |v| {
            [F::map(get::<F>(v, "m"), |a| a), get::<F>(v, "m")]
        }),
        law_of::<F>("map-composition", "map(map(m, g), h) = map(m, |a| h(g(a)))", |v| {
            let (m, g, h) = (get::<F>(v, "m"), v.function::<Atom, Atom>("g"), v.function("h"));
            [F::map(F::map(m, g.clone()), h.clone()), F::map(get::<F>(v, "m"), move |a| h(g(a)))]
        }),
    ])
}

/// The laws of the applicative `F`: those of its [`functor`], `map-pure`, `zip-left-unit`, `zip-right-unit`,
/// `zip-associativity` and `zip-naturality`.
///
/// ```
/// use effcat_models::monads::List;
/// use effcat_monad::{ViaMonad, laws};
///
/// laws::applicative::<ViaMonad<List>>().cases(200).check().assert();
/// ```
pub fn applicative<F: Applicative>() -> Check<'static> {
    let triples = "\nwhere a triple is observed as the atom 100a + 10b + c";
    about::<F>([
        functor::<F>(),
        law_of::<F>("map-pure", "map(pure(a), h) = pure(h(a))", |v| {
            let (a, h): (Atom, _) = (v.value("a"), v.function("h"));
            [F::map(F::pure(a), h.clone()), F::pure(h(a))]
        }),
        law_of::<F>("zip-left-unit", &format!("zip(pure(a), m) = map(m, |b| (a, b)){PAIRS}"), |v| {
            let a = v.value("a");
            [F::zip(F::pure(a), get::<F>(v, "m")), F::map(get::<F>(v, "m"), move |b| (a, b))]
                .map(|side| F::map(side, number))
        }),
        law_of::<F>("zip-right-unit", &format!("zip(m, pure(b)) = map(m, |a| (a, b)){PAIRS}"), |v| {
            let (m, b) = (get::<F>(v, "m"), v.value("b"));
            [F::zip(m, F::pure(b)), F::map(get::<F>(v, "m"), move |a| (a, b))]
                .map(|side| F::map(side, number))
        }),
        law_of::<F>("zip-associativity", &format!("zip(zip(l, m), n) = zip(l, zip(m, n)){triples}"), |v| {
            let [[l, m, n], [l2, m2, n2]] = [(); 2].map(|()| ["l", "m", "n"].map(|name| get::<F>(v, name)));
            [
                F::map(F::zip(F::zip(l, m), n), |(ab, c)| number((number(ab), c))),
                F::map(F::zip(l2, F::zip(m2, n2)), |(a, (b, c))| number((number((a, b)), c))),
            ]
        }),
        law_of::<F>(
            "zip-naturality",
            &format!("zip(map(m, g), map(n, h)) = map(zip(m, n), |(a, b)| (g(a), h(b))){PAIRS}"),
            |v| {
                let [[m, n], [m2, n2]] = [(); 2].map(|()| ["m", "n"].map(|name| get::<F>(v, name)));
                let [g, h] = ["g", "h"].map(|name| v.function::<Atom, Atom>(name));
                [
                    F::zip(F::map(m, g.clone()), F::map(n, h.clone())),
                    F::map(F::zip(m2, n2), move |(a, b)| (g(a), h(b))),
                ]
                .map(|side| F::map(side, number))
            },
        ),
    ])
}

fn get<F: Functor>(v: &Variables, name: &'static str) -> F::Of<Atom> {
    F::build(v.recipe(name))
}

fn law_of<F: Functor>(
    name: &str,
    statement: &str,
    sides: fn(&Variables) -> [F::Of<Atom>; 2],
) -> Check<'static> {
    law(name, statement, move |v| sides(v).map(|side| F::observe(side, v.input())))
}
