//! The further laws of an ordered model: its structure is monotone, so an inequation holds in any context.
//!
//! A primed variable is an upper bound of the plain one and of another.

use super::{Diagram, Diagrams, Instance, Statement, diagram, law};
use crate::compare::Compare;

pub(super) fn laws<M: Compare>() -> Vec<Statement<M>> {
    let law = |name, sides: &str, signatures, diagrams| Statement {
        // Generic morphisms have no generic upper bound.
        provable: false,
        ..law(name, &format!("{sides}, where each variable is at most its primed one"), signatures, diagrams)
    };
    vec![
        law("monotone-compose", "f ∘ v ≤ f′ ∘ v′", 0, compose),
        law("monotone-product", "πᵢ ∘ v ≤ πᵢ ∘ v′, ⟨f, g⟩ ∘ v ≤ ⟨f′, g′⟩ ∘ v′", 0, product),
        law("monotone-triple", "η ∘ v ≤ η ∘ v′, f♯ ∘ v ≤ f′♯ ∘ v′", 1, triple),
        law("monotone-exponential", "ev ∘ v ≤ ev ∘ v′, Λ(f) ∘ v ≤ Λ(f′) ∘ v′", 1, exponential),
        law("monotone-coproduct", "ιᵢ ∘ v ≤ ιᵢ ∘ v′, [f, g] ∘ v ≤ [f′, g′] ∘ v′", 1, coproduct),
        law("monotone-handle", "⟦op⟧ ∘ v ≤ ⟦op⟧ ∘ v′, handle ∘ v ≤ handle ∘ v′", 2, handle),
    ]
}

/// `f ≤ f′ : X → Y`
fn rising<M: Compare>(i: &Instance<'_, M>, name: &str, [x, y]: [&M::Object; 2]) -> Option<[M::Morphism; 2]> {
    let (f, other) = (i.any(name, x, y)?, i.any(&format!("what {name}′ adds"), x, y)?);
    let above = i.above([x, y], &f, &other)?;
    Some([f, above])
}

/// `f ∘ v ≤ f′ ∘ v′`, for elements `v ≤ v′` of `X`.
fn after<M: Compare>(
    i: &Instance<'_, M>,
    what: &str,
    [x, y]: [&M::Object; 2],
    [f, larger]: [M::Morphism; 2],
) -> Option<Diagram<M>> {
    let (one, first) = (&i.c.terminal(), i.variables());
    let [v, above] = rising(i, "v", [one, x])?;
    Some(diagram(&[("u", one)], y, [f, v], [larger, above]).at("morphism", what).owning(first..i.variables()))
}

fn twice<T: Clone>(f: T) -> [T; 2] {
    [f.clone(), f]
}

fn compose<M: Compare>(i @ Instance { x, y, .. }: &Instance<'_, M>) -> Diagrams<M> {
    Some(vec![after(i, "f", [x, y], rising(i, "f", [x, y])?)?])
}

fn product<M: Compare>(i @ Instance { c, x, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (f, g, factors) = (rising(i, "f", [x, y])?, rising(i, "g", [x, z])?, [y.clone(), z.clone()]);
    let (tuples, yz) = ([0, 1].map(|n| c.tuple(x, vec![f[n].clone(), g[n].clone()])), &c.pair(y, z));
    Some(vec![
        after(i, "π₁", [yz, y], twice(c.projection(&factors, 0)))?,
        after(i, "π₂", [yz, z], twice(c.projection(&factors, 1)))?,
        after(i, "⟨f, g⟩", [x, yz], tuples)?,
    ])
}

fn triple<M: Compare>(i @ Instance { c, s, x, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let extensions = rising(i, "f", [&c.pair(x, y), &i.t(z)])?.map(|f| c.extension(s, [x, y, z], f));
    Some(vec![
        after(i, "η", [x, &i.t(x)], twice(i.eta(x)))?,
        after(i, "f♯", [&c.pair(x, &i.t(y)), &i.t(z)], extensions)?,
    ])
}

fn exponential<M: Compare>(i @ Instance { c, s, x, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let curried = rising(i, "f", [&c.pair(x, y), &i.t(z)])?.map(|f| c.curry(s, [x, y, z], f));
    let functions = &c.exponential(s, y, z);
    Some(vec![
        after(i, "ev", [&c.pair(functions, y), &i.t(z)], twice(c.evaluation(s, y, z)))?,
        after(i, "Λ(f)", [x, functions], curried)?,
    ])
}

fn coproduct<M: Compare>(i @ Instance { c, s, x, y, z, w, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (summands, tw) = ([y.clone(), z.clone()], &i.t(w));
    let (f, g) = (rising(i, "f", [&c.pair(x, y), tw])?, rising(i, "g", [&c.pair(x, z), tw])?);
    let cases = [0, 1].map(|n| c.case(s, x, &summands, w, vec![f[n].clone(), g[n].clone()]));
    let sum = &c.coproduct(&summands);
    Some(vec![
        after(i, "ι₁", [y, sum], twice(c.injection(&summands, 0)))?,
        after(i, "ι₂", [z, sum], twice(c.injection(&summands, 1)))?,
        after(i, "[f, g]", [&c.pair(x, sum), tw], cases)?,
    ])
}

fn handle<M: Compare>(i @ Instance { c, s, outer, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let result = &c.monad(outer, x);
    let domain = &c.pair(&c.handler_object(s, outer, x), &i.t(result));
    let mut all = vec![after(i, "handle", [domain, result], twice(c.handle(s, outer, x)))?];
    for (position, op) in s.operations().iter().enumerate() {
        let objects = [op.argument(), &i.t(op.result())];
        all.push(after(i, &format!("⟦{}⟧", op.name()), objects, twice(c.operation(s, position)))?);
    }
    Some(all)
}
