//! The laws of Kleisli exponentials and of distributive Kleisli coproducts.

use super::cartesian::{ARITIES, INDICES, NAMES};
use super::{Diagrams, Instance, Statement, diagram, equation, law};
use crate::compare::Compare;

pub(super) fn laws<M: Compare>() -> Vec<Statement<M>> {
    vec![
        law("exponential-beta", "ev ∘ (Λ(f) × id) = f", 1, exponential_beta),
        law("exponential-eta", "Λ(ev ∘ (g × id)) = g", 1, exponential_eta),
        law("coproduct-beta", "[f, g] ∘ (id × ι₂) = g", 1, coproduct_beta),
        law("coproduct-eta", "[f ∘ (id × ι₁), f ∘ (id × ι₂)] = f", 1, coproduct_eta),
    ]
}

fn exponential_beta<M: Compare>(i @ Instance { c, s, x, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let f = i.any("f", &c.pair(x, y), &i.t(z))?;
    equation(
        &[("x", x), ("y", y)],
        &i.t(z),
        [c.evaluation(s, y, z), i.times_id(x, y, c.curry(s, [x, y, z], f.clone()))],
        [f],
    )
}

fn exponential_eta<M: Compare>(i @ Instance { c, s, x, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let functions = &c.exponential(s, y, z);
    let g = i.any("g", x, functions)?;
    let call = c.compose(c.evaluation(s, y, z), i.times_id(x, y, g.clone()));
    equation(&[("x", x)], functions, [c.curry(s, [x, y, z], call)], [g])
}

fn coproduct_beta<M: Compare>(i @ Instance { c, s, x, y, z, w, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (summands, tw) = ([y.clone(), z.clone(), y.clone()], &i.t(w));
    let arm = |name, summand| i.any(name, &c.pair(x, summand), tw);
    let arms = [arm("f", y)?, arm("g", z)?, arm("h", y)?];
    let injection = |n: usize, index: usize| {
        let left = [
            c.case(s, x, &summands[..n], w, arms[..n].to_vec()),
            i.id_times(x, &summands[index], c.injection(&summands[..n], index)),
        ];
        diagram(&[("x", x), ("y", &summands[index])], tw, left, [arms[index].clone()])
            .at("arity", n)
            .at("left side", format!("[{}] ∘ (id × ι{})", NAMES[..n].join(", "), INDICES[index]))
            .at("right side", NAMES[index])
    };
    Some(ARITIES.into_iter().flat_map(|n| (0..n).map(move |index| injection(n, index))).collect())
}

fn coproduct_eta<M: Compare>(i @ Instance { c, s, x, y, z, w, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (summands, tw) = ([y.clone(), z.clone(), y.clone()], &i.t(w));
    let expansion = |n: usize| {
        let sum = &c.coproduct(&summands[..n]);
        let (own, f) = (i.variables(), i.any("f", &c.pair(x, sum), tw)?);
        let written: Vec<String> = INDICES[..n].iter().map(|index| format!("f ∘ (id × ι{index})")).collect();
        let arm = |index: usize| {
            c.compose(f.clone(), i.id_times(x, &summands[index], c.injection(&summands[..n], index)))
        };
        let left = [c.case(s, x, &summands[..n], w, (0..n).map(arm).collect())];
        let diagram = diagram(&[("x", x), ("v", sum)], tw, left, [f]).owning(own..own + 1);
        Some(diagram.at("arity", n).at("left side", format!("[{}]", written.join(", "))))
    };
    ARITIES.into_iter().map(expansion).collect()
}
