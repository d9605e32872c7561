//! The laws of a strong Kleisli triple, and those of a strong monad that follow from them.

use super::{Diagrams, Instance, Statement, equation, law};
use crate::compare::Compare;

pub(super) fn laws<M: Compare>() -> Vec<Statement<M>> {
    vec![
        law("triple-unit", "(η ∘ π₂)♯ = π₂", 1, triple_unit),
        law("triple-extension", "f♯ ∘ (id × η) = f", 1, triple_extension),
        law("triple-associativity", "g♯ ∘ (id × f♯) ∘ α = (g♯ ∘ (id × f) ∘ α)♯", 1, triple_associativity),
        // The paper lists three laws, and its substitution lemma uses this one too.
        law("triple-naturality", "(f ∘ (h × id))♯ = f♯ ∘ (h × id)", 1, triple_naturality),
        law("functor-identity", "T(id) = id", 1, functor_identity),
        law("functor-composition", "T(g ∘ f) = T(g) ∘ T(f)", 1, functor_composition),
        law("unit-naturality", "T(f) ∘ η = η ∘ f", 1, unit_naturality),
        law("mult-naturality", "T(f) ∘ μ = μ ∘ T(T(f))", 1, mult_naturality),
        law("monad-left-unit", "μ ∘ η = id", 1, left_unit),
        law("monad-right-unit", "μ ∘ T(η) = id", 1, right_unit),
        law("monad-associativity", "μ ∘ μ = μ ∘ T(μ)", 1, associativity),
        law("strength-naturality", "st ∘ (f × T(g)) = T(f × g) ∘ st", 1, strength_naturality),
        law("strength-unitor", "T(π₂) ∘ st = π₂", 1, strength_unitor),
        law("strength-associator", "T(α) ∘ st = st ∘ (id × st) ∘ α", 1, strength_associator),
        law("strength-unit", "st ∘ (id × η) = η", 1, strength_unit),
        law("strength-mult", "st ∘ (id × μ) = μ ∘ T(st) ∘ st", 1, strength_mult),
    ]
}

fn triple_unit<M: Compare>(i @ Instance { c, s, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (one, tx) = (&c.terminal(), &i.t(x));
    let left = c.extension(s, [one, x, x], c.compose(i.eta(x), c.second(one, x)));
    equation(&[("u", one), ("m", tx)], tx, [left], [c.second(one, tx)])
}

fn triple_extension<M: Compare>(i @ Instance { c, s, x, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let f = i.any("f", &c.pair(x, y), &i.t(z))?;
    equation(
        &[("x", x), ("y", y)],
        &i.t(z),
        [c.extension(s, [x, y, z], f.clone()), i.id_times(x, y, i.eta(y))],
        [f],
    )
}

fn triple_associativity<M: Compare>(i @ Instance { c, s, x, y, z, w, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (xy, ty) = (&c.pair(x, y), &i.t(y));
    let f = i.any("f", xy, &i.t(z))?;
    let g = c.extension(s, [w, z, x], i.any("g", &c.pair(w, z), &i.t(x))?);
    let left = [
        g.clone(),
        i.id_times(w, &c.pair(x, ty), c.extension(s, [x, y, z], f.clone())),
        c.associator(w, x, ty),
    ];
    let inside = c.compose(g, c.compose(i.id_times(w, xy, f), c.associator(w, x, y)));
    equation(&[("w", w), ("x", x), ("m", ty)], &i.t(x), left, [c.extension(s, [&c.pair(w, x), y, x], inside)])
}

fn triple_naturality<M: Compare>(i @ Instance { c, s, x, y, z, w, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (f, h, ty) = (i.any("f", &c.pair(x, y), &i.t(z))?, i.any("h", w, x)?, &i.t(y));
    let left = c.extension(s, [w, y, z], c.compose(f.clone(), i.times_id(w, y, h.clone())));
    equation(&[("w", w), ("m", ty)], &i.t(z), [left], [c.extension(s, [x, y, z], f), i.times_id(w, ty, h)])
}

fn functor_identity<M: Compare>(i @ Instance { c, s, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let tx = &i.t(x);
    equation(&[("m", tx)], tx, [c.map(s, [x, x], c.identity(x))], [c.identity(tx)])
}

fn functor_composition<M: Compare>(i @ Instance { c, s, x, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (f, g) = (i.any("f", x, y)?, i.any("g", y, z)?);
    let left = c.map(s, [x, z], c.compose(g.clone(), f.clone()));
    equation(&[("m", &i.t(x))], &i.t(z), [left], [c.map(s, [y, z], g), c.map(s, [x, y], f)])
}

fn unit_naturality<M: Compare>(i @ Instance { c, s, x, y, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let f = i.any("f", x, y)?;
    equation(&[("x", x)], &i.t(y), [c.map(s, [x, y], f.clone()), i.eta(x)], [i.eta(y), f])
}

fn mult_naturality<M: Compare>(i @ Instance { c, s, x, y, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (tf, tx, ty) = (c.map(s, [x, y], i.any("f", x, y)?), &i.t(x), &i.t(y));
    equation(
        &[("m", &i.t(tx))],
        ty,
        [tf.clone(), c.multiplication(s, x)],
        [c.multiplication(s, y), c.map(s, [tx, ty], tf)],
    )
}

fn left_unit<M: Compare>(i @ Instance { c, s, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let tx = &i.t(x);
    equation(&[("m", tx)], tx, [c.multiplication(s, x), i.eta(tx)], [c.identity(tx)])
}

fn right_unit<M: Compare>(i @ Instance { c, s, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let tx = &i.t(x);
    equation(&[("m", tx)], tx, [c.multiplication(s, x), c.map(s, [x, tx], i.eta(x))], [c.identity(tx)])
}

fn associativity<M: Compare>(i @ Instance { c, s, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (mu, tx, ttx) = (c.multiplication(s, x), &i.t(x), &i.t(&i.t(x)));
    equation(
        &[("m", &i.t(ttx))],
        tx,
        [mu.clone(), c.multiplication(s, tx)],
        [mu.clone(), c.map(s, [ttx, tx], mu)],
    )
}

fn strength_naturality<M: Compare>(i @ Instance { c, s, x, y, z, w, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (f, g, ty, zw) = (i.any("f", x, z)?, i.any("g", y, w)?, &i.t(y), &c.pair(z, w));
    let left = [c.strength(s, z, w), c.parallel(x, ty, f.clone(), c.map(s, [y, w], g.clone()))];
    let right = [c.map(s, [&c.pair(x, y), zw], c.parallel(x, y, f, g)), c.strength(s, x, y)];
    equation(&[("x", x), ("m", ty)], &i.t(zw), left, right)
}

fn strength_unitor<M: Compare>(i @ Instance { c, s, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (one, tx) = (&c.terminal(), &i.t(x));
    let left = [c.map(s, [&c.pair(one, x), x], c.second(one, x)), c.strength(s, one, x)];
    equation(&[("u", one), ("m", tx)], tx, left, [c.second(one, tx)])
}

fn strength_associator<M: Compare>(i @ Instance { c, s, x, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (xy, yz, tz) = (&c.pair(x, y), &c.pair(y, z), &i.t(z));
    let left = [c.map(s, [&c.pair(xy, z), &c.pair(x, yz)], c.associator(x, y, z)), c.strength(s, xy, z)];
    let right =
        [c.strength(s, x, yz), i.id_times(x, &c.pair(y, tz), c.strength(s, y, z)), c.associator(x, y, tz)];
    equation(&[("x", x), ("y", y), ("m", tz)], &i.t(&c.pair(x, yz)), left, right)
}

fn strength_unit<M: Compare>(i @ Instance { c, s, x, y, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let xy = &c.pair(x, y);
    equation(&[("x", x), ("y", y)], &i.t(xy), [c.strength(s, x, y), i.id_times(x, y, i.eta(y))], [i.eta(xy)])
}

fn strength_mult<M: Compare>(i @ Instance { c, s, x, y, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (st, xy, ty, tty) = (c.strength(s, x, y), &c.pair(x, y), &i.t(y), &i.t(&i.t(y)));
    let left = [st.clone(), i.id_times(x, tty, c.multiplication(s, y))];
    let right = [c.multiplication(s, xy), c.map(s, [&c.pair(x, ty), &i.t(xy)], st), c.strength(s, x, ty)];
    equation(&[("x", x), ("m", tty)], &i.t(xy), left, right)
}
