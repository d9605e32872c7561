//! The three laws of `handle`, and its reading as a family of Eilenberg–Moore algebras.

use super::{Diagrams, Instance, Statement, diagram, equation, law};
use crate::category::{algebras, handle_from_algebras};
use crate::compare::Compare;

/// handle-unit, handle-mult and handle-op.
pub(super) const STATEMENTS: [&str; 3] = [
    "handle ∘ (id × η) = π₂",
    "handle ∘ (id × μ) = handle ∘ (id × T(handle)) ∘ ⟨π₁, st⟩",
    "handle ∘ (id × (T(ev) ∘ st ∘ swap ∘ (⟦op⟧ × id))) = ev ∘ (π₁ × id)",
];

pub(super) fn laws<M: Compare>() -> Vec<Statement<M>> {
    vec![
        law("handle-unit", STATEMENTS[0], 2, unit),
        law("handle-mult", STATEMENTS[1], 2, multiplication),
        law("handle-op", STATEMENTS[2], 2, operation),
        law("algebra-round-trip", "ev ∘ (Λ(handle) × id) = handle", 2, round_trip),
    ]
}

/// `H_S(X)`, `T_S' X` and `handle`.
fn parts<M: Compare>(
    Instance { c, s, outer, x, .. }: &Instance<'_, M>,
) -> (M::Object, M::Object, M::Morphism) {
    (c.handler_object(s, outer, x), c.monad(outer, x), c.handle(s, outer, x))
}

pub(super) fn unit<M: Compare>(i: &Instance<'_, M>) -> Diagrams<M> {
    let (h, k, handle) = &parts(i);
    equation(&[("h", h), ("m", k)], k, [handle.clone(), i.id_times(h, k, i.eta(k))], [i.c.second(h, k)])
}

pub(super) fn multiplication<M: Compare>(i @ Instance { c, s, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (h, k, handle) = &parts(i);
    let (tk, ttk) = (&i.t(k), &i.t(&i.t(k)));
    let share = c.tuple(&c.pair(h, ttk), vec![c.first(h, ttk), c.strength(s, h, tk)]);
    let inside = i.id_times(h, &i.t(&c.pair(h, tk)), c.map(s, [&c.pair(h, tk), k], handle.clone()));
    let flatten = i.id_times(h, ttk, c.multiplication(s, k));
    equation(&[("h", h), ("m", ttk)], k, [handle.clone(), flatten], [handle.clone(), inside, share])
}

pub(super) fn operation<M: Compare>(i @ Instance { c, s, outer, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (h, k, handle) = &parts(i);
    let diagrams = s.operations().iter().enumerate().map(|(position, op)| {
        let (a, b) = (op.argument(), op.result());
        let resume = &c.exponential(outer, b, x);
        let call = &c.pair(a, resume);
        let steps = [
            c.swap(&i.t(b), resume),
            c.strength(s, resume, b),
            c.map(s, [&c.pair(resume, b), k], c.evaluation(outer, b, x)),
        ];
        let perform =
            steps.into_iter().fold(i.times_id(a, resume, c.operation(s, position)), |f, g| c.compose(g, f));
        let clause = i.times_id(h, call, c.projection(&c.clause_objects(s, outer, x), position));
        let sides = ([handle.clone(), i.id_times(h, call, perform)], [c.evaluation(outer, call, x), clause]);
        diagram(&[("h", h), ("(x, k)", call)], k, sides.0, sides.1).at("op", op.name())
    });
    Some(diagrams.collect())
}

/// From the algebras to `handle` and back, and from `handle` to the algebras and back.
fn round_trip<M: Compare>(i @ Instance { c, s, outer, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (h, k, handle) = &parts(i);
    let (tk, actions) = (&i.t(k), &c.exponential(outer, &i.t(k), x));
    let family = algebras(*c, s, outer, x);
    let back = handle_from_algebras(*c, s, outer, x, family.clone());
    Some(vec![
        diagram(&[("h", h)], actions, [c.curry(outer, [h, tk, x], back.clone())], [family]),
        diagram(&[("h", h), ("m", tk)], k, [back], [handle.clone()]),
    ])
}
