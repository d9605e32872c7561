//! The laws of a category with products.

use super::{Diagrams, Instance, Statement, diagram, equation, law};
use crate::compare::Compare;

pub(super) fn laws<M: Compare>() -> Vec<Statement<M>> {
    vec![
        law("category-left-identity", "id ∘ f = f", 0, |i @ Instance { c, x, y, .. }| {
            let f = i.any("f", x, y)?;
            equation(&[("x", x)], y, [M::identity(c, y), f.clone()], [f])
        }),
        law("category-right-identity", "f ∘ id = f", 0, |i @ Instance { c, x, y, .. }| {
            let f = i.any("f", x, y)?;
            equation(&[("x", x)], y, [f.clone(), M::identity(c, x)], [f])
        }),
        law(
            "category-associativity",
            "(h ∘ g) ∘ f = h ∘ (g ∘ f)",
            0,
            |i @ Instance { c, x, y, z, w, .. }| {
                let (f, g, h) = (i.any("f", x, y)?, i.any("g", y, z)?, i.any("h", z, w)?);
                equation(
                    &[("x", x)],
                    w,
                    [M::compose(c, h.clone(), g.clone()), f.clone()],
                    [h, M::compose(c, g, f)],
                )
            },
        ),
        law("product-beta", "π₂ ∘ ⟨f, g⟩ = g", 0, beta),
        law("product-eta", "⟨π₁ ∘ f, π₂ ∘ f⟩ = f", 0, eta),
    ]
}

/// The numbers of factors and summands that are tried. The last is the one that is shown.
pub(super) const ARITIES: [usize; 4] = [0, 1, 3, 2];
/// How the positions among them are written, and the morphisms at those positions.
pub(super) const INDICES: [&str; 3] = ["₁", "₂", "₃"];
pub(super) const NAMES: [&str; 3] = ["f", "g", "h"];

fn beta<M: Compare>(i @ Instance { c, x, y, z, w, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (factors, all) =
        ([y.clone(), z.clone(), w.clone()], [i.any("f", x, y)?, i.any("g", x, z)?, i.any("h", x, w)?]);
    let projection = |n: usize, index: usize| {
        let left = [c.projection(&factors[..n], index), c.tuple(x, all[..n].to_vec())];
        diagram(&[("x", x)], &factors[index], left, [all[index].clone()])
            .at("arity", n)
            .at("left side", format!("π{} ∘ ⟨{}⟩", INDICES[index], NAMES[..n].join(", ")))
            .at("right side", NAMES[index])
    };
    Some(ARITIES.into_iter().flat_map(|n| (0..n).map(move |index| projection(n, index))).collect())
}

fn eta<M: Compare>(i @ Instance { c, x, y, z, w, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let factors = [y.clone(), z.clone(), w.clone()];
    let expansion = |n: usize| {
        let product = &c.product(&factors[..n]);
        let (own, f) = (i.variables(), i.any("f", x, product)?);
        let written: Vec<String> = INDICES[..n].iter().map(|index| format!("π{index} ∘ f")).collect();
        let components =
            (0..n).map(|index| c.compose(c.projection(&factors[..n], index), f.clone())).collect();
        let diagram = diagram(&[("x", x)], product, [c.tuple(x, components)], [f]).owning(own..own + 1);
        Some(diagram.at("arity", n).at("left side", format!("⟨{}⟩", written.join(", "))))
    };
    ARITIES.into_iter().map(expansion).collect()
}
