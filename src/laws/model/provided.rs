//! Each provided method, which a model may have overridden, against its definition.

use super::{Diagrams, Instance, Statement, diagram, equation, law};
use crate::calculus::Signature;
use crate::category::{Cartesian, Category, StrongKleisliTriple};
use crate::compare::Compare;

pub(super) fn laws<M: Compare>() -> Vec<Statement<M>> {
    vec![
        law("provided-projections", "first = π₁, second = π₂", 0, projections).about(&["first", "second"]),
        law("provided-parallel", "f × g = ⟨f ∘ π₁, g ∘ π₂⟩", 0, parallel).about(&["parallel"]),
        law("provided-swap", "swap = ⟨π₂, π₁⟩", 0, swap).about(&["swap"]),
        law("provided-associator", "α = ⟨π₁ ∘ π₁, π₂ × id⟩, α⁻¹ = ⟨id × π₁, π₂ ∘ π₂⟩", 0, associators)
            .about(&["associator", "associator_inverse"]),
        law("provided-variable", "variable = π₂ ∘ π₁ ∘ … ∘ π₁", 0, variable).about(&["variable"]),
        law("provided-definition", "definition(f) = f", 0, definition).about(&["definition"]),
        law("provided-lift", "f* = (f ∘ π₂)♯ ∘ ⟨!, id⟩", 1, lift).about(&["lift"]),
        law("provided-map", "T(f) = (η ∘ f)*", 1, map).about(&["map"]),
        law("provided-multiplication", "μ = id*", 1, multiplication).about(&["multiplication"]),
        law("provided-strength", "st = η♯", 1, strength).about(&["strength"]),
        law("provided-strong-map", "T(f) ∘ st = (η ∘ f)♯", 1, strong_map).about(&["strong_map"]),
    ]
}

impl<M: Compare> Statement<M> {
    fn about(self, provided: &'static [&'static str]) -> Self {
        Self { provided, ..self }
    }
}

/// A model's required methods, and the definitions of all the others.
struct Plain<'a, M>(&'a M);

impl<M: Category> Category for Plain<'_, M> {
    type Object = M::Object;
    type Morphism = M::Morphism;

    fn identity(&self, x: &M::Object) -> M::Morphism {
        self.0.identity(x)
    }

    fn compose(&self, g: M::Morphism, f: M::Morphism) -> M::Morphism {
        self.0.compose(g, f)
    }
}

impl<M: Cartesian> Cartesian for Plain<'_, M> {
    fn product(&self, factors: &[M::Object]) -> M::Object {
        self.0.product(factors)
    }

    fn projection(&self, factors: &[M::Object], index: usize) -> M::Morphism {
        self.0.projection(factors, index)
    }

    fn tuple(&self, x: &M::Object, components: Vec<M::Morphism>) -> M::Morphism {
        self.0.tuple(x, components)
    }
}

impl<M: StrongKleisliTriple> StrongKleisliTriple for Plain<'_, M> {
    fn monad(&self, s: &Signature<M::Object>, x: &M::Object) -> M::Object {
        self.0.monad(s, x)
    }

    fn unit(&self, s: &Signature<M::Object>, x: &M::Object) -> M::Morphism {
        self.0.unit(s, x)
    }

    fn extension(&self, s: &Signature<M::Object>, objects: [&M::Object; 3], f: M::Morphism) -> M::Morphism {
        self.0.extension(s, objects, f)
    }
}

fn projections<M: Compare>(Instance { c, x, y, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let domain = &[("x", x), ("y", y)];
    Some(vec![
        diagram(domain, x, [c.first(x, y)], [Plain(*c).first(x, y)]),
        diagram(domain, y, [c.second(x, y)], [Plain(*c).second(x, y)]),
    ])
}

fn parallel<M: Compare>(i @ Instance { c, x, y, z, w, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (f, g) = (i.any("f", x, z)?, i.any("g", y, w)?);
    equation(
        &[("x", x), ("y", y)],
        &c.pair(z, w),
        [c.parallel(x, y, f.clone(), g.clone())],
        [Plain(*c).parallel(x, y, f, g)],
    )
}

fn swap<M: Compare>(Instance { c, x, y, .. }: &Instance<'_, M>) -> Diagrams<M> {
    equation(&[("x", x), ("y", y)], &c.pair(y, x), [c.swap(x, y)], [Plain(*c).swap(x, y)])
}

fn associators<M: Compare>(Instance { c, x, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (yz, inverse) = (&c.pair(y, z), Plain(*c).associator_inverse(x, y, z));
    Some(vec![
        diagram(
            &[("x", x), ("(y, z)", yz)],
            &c.pair(&c.pair(x, y), z),
            [c.associator_inverse(x, y, z)],
            [inverse],
        ),
        diagram(
            &[("x", x), ("y", y), ("z", z)],
            &c.pair(x, yz),
            [c.associator(x, y, z)],
            [Plain(*c).associator(x, y, z)],
        ),
    ])
}

fn variable<M: Compare>(Instance { c, x, y, z, w, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let domain = [("x", x), ("y", y), ("z", z), ("w", w)];
    let (xy, xyz) = (c.pair(x, y), c.pair(&c.pair(x, y), z));
    let prefixes = [[x.clone(), y.clone()], [xy, z.clone()], [xyz, w.clone()]];
    let lookup = |level: usize| {
        let (innermost, later) = (&prefixes[level], &prefixes[level + 1..]);
        diagram(
            &domain,
            &innermost[1],
            [c.variable(innermost, later)],
            [Plain(*c).variable(innermost, later)],
        )
        .at("later variables", later.len())
    };
    Some((0..3).rev().map(lookup).collect())
}

/// A definition is closed, so it is tried on morphisms that are made of the model's structure alone.
fn definition<M: Compare>(i @ Instance { c, s, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (one, functions) = (&c.terminal(), &c.exponential(s, x, x));
    let f = c.curry(s, [one, x, x], c.compose(i.eta(x), c.second(one, x)));
    equation(&[("u", one)], functions, [c.definition("f", functions, f.clone())], [f])
}

fn lift<M: Compare>(i @ Instance { c, s, x, y, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let f = i.any("f", x, &i.t(y))?;
    equation(&[("m", &i.t(x))], &i.t(y), [c.lift(s, [x, y], f.clone())], [Plain(*c).lift(s, [x, y], f)])
}

fn map<M: Compare>(i @ Instance { c, s, x, y, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let f = i.any("f", x, y)?;
    equation(&[("m", &i.t(x))], &i.t(y), [c.map(s, [x, y], f.clone())], [Plain(*c).map(s, [x, y], f)])
}

fn multiplication<M: Compare>(i @ Instance { c, s, x, .. }: &Instance<'_, M>) -> Diagrams<M> {
    equation(&[("m", &i.t(&i.t(x)))], &i.t(x), [c.multiplication(s, x)], [Plain(*c).multiplication(s, x)])
}

fn strength<M: Compare>(i @ Instance { c, s, x, y, .. }: &Instance<'_, M>) -> Diagrams<M> {
    equation(
        &[("x", x), ("m", &i.t(y))],
        &i.t(&c.pair(x, y)),
        [c.strength(s, x, y)],
        [Plain(*c).strength(s, x, y)],
    )
}

fn strong_map<M: Compare>(i @ Instance { c, s, x, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let f = i.any("f", &c.pair(x, y), z)?;
    let sides = ([c.strong_map(s, [x, y, z], f.clone())], [Plain(*c).strong_map(s, [x, y, z], f)]);
    equation(&[("x", x), ("m", &i.t(y))], &i.t(z), sides.0, sides.1)
}
