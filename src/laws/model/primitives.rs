//! The laws of what a model may decline: fixed points, primitives and `data`.

use super::{Diagrams, Instance, Statement, diagram, equation, law};
use crate::calculus::{Builtin, Data, Datum, Integer, Primitive, Signature, Type, Value};
use crate::category::{Model, Unsupported};
use crate::compare::Compare;
use crate::{denote, denote_type};

pub(super) fn laws<M: Compare>() -> Vec<Statement<M>> {
    vec![
        Statement {
            offered: has_fixed_points, ..law("fixed-point", "fix f = Λ(f) ∘ fix f", 1, fixed_point)
        },
        Statement {
            offered: has_primitives,
            provable: false,
            ..law("primitive-constants", "⟦f(c₁, …, cₙ)⟧ = ⟦c⟧, where f computes c", 0, constants)
        },
        Statement {
            offered: has_data,
            provable: false,
            ..law("primitive-data", "unroll ∘ roll = id, roll ∘ unroll = id", 0, data)
        },
    ]
}

fn has_fixed_points<M: Model>(c: &M) -> Result<(), Unsupported> {
    let (s, one) = (&Signature::empty(), &c.terminal());
    let f = c.compose(c.unit(s, one), c.second(&c.exponential(s, one, one), one));
    c.fixed_point("f", s, [one, one], f).map(drop)
}

/// A model that interprets any primitive is asked about those that it does.
fn has_primitives<M: Model>(c: &M) -> Result<(), Unsupported> {
    let offered = |f: &Primitive| {
        let first = f.parameters().iter().map(|ty| arguments(ty).swap_remove(0)).collect::<Vec<_>>();
        computes(c, f, &first).map(drop)
    };
    primitives()
        .iter()
        .map(offered)
        .reduce(|first, next| first.or_else(|why| next.map_err(|_| why)))
        .unwrap_or(Ok(()))
}

fn has_data<M: Model>(c: &M) -> Result<(), Unsupported> {
    isomorphism(c, &Type::unit()).map(drop)
}

/// A proof is about any `f`. A test must end, so its `f` recurses only so deep.
fn fixed_point<M: Compare>(i @ Instance { c, s, y, z, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let (y, f) = if c.has_generic_base_types() {
        (y.clone(), i.any("f", &c.pair(&c.exponential(s, y, z), y), &i.t(z))?)
    } else {
        well_founded(i)?
    };
    let (one, functions) = (&c.terminal(), &c.exponential(s, &y, z));
    let fix = c.fixed_point("f", s, [&y, z], f.clone()).ok()?;
    equation(&[("u", one)], functions, [fix.clone()], [c.curry(s, [functions, &y, z], f), fix])
}

/// `Y + Y + Y`, and the `f` with `f(r, ι₁ y) = f₁(y)` and `f(r, ιₙ₊₁ y) = fₙ₊₁(r ∘ ιₙ, y)`.
fn well_founded<M: Compare>(
    i @ Instance { c, s, y, z, .. }: &Instance<'_, M>,
) -> Option<(M::Object, M::Morphism)> {
    let levels = &[y.clone(), y.clone(), y.clone()];
    let (sum, lower) = (c.coproduct(levels), &c.exponential(s, y, z));
    let itself = &c.exponential(s, &sum, z);
    let mut arms = vec![c.compose(i.any("f₁", y, &i.t(z))?, c.second(itself, y))];
    for (below, name) in ["f₂", "f₃"].into_iter().enumerate() {
        let call = c.compose(c.evaluation(s, &sum, z), i.id_times(itself, y, c.injection(levels, below)));
        let restrict = i.times_id(itself, y, c.curry(s, [itself, y, z], call));
        arms.push(c.compose(i.any(name, &c.pair(lower, y), &i.t(z))?, restrict));
    }
    let f = c.case(s, itself, levels, z, arms);
    Some((sum, f))
}

/// Each built-in primitive, and one that is written in Rust.
fn primitives() -> Vec<Primitive> {
    let custom = Primitive::new("difference", |(m, n): (Integer, Integer)| &m - &n);
    Builtin::ALL.into_iter().map(Primitive::from).chain([custom]).collect()
}

/// Arguments of the type of a parameter, simplest first. Results from the last integers need over 64 bits.
fn arguments(ty: &Type) -> Vec<Datum> {
    if *ty == Type::int() {
        [0, 1, 2, -1, 7, -3, i64::MAX, i64::MIN].map(Datum::from).into()
    } else if *ty == Type::string() {
        ["", "a", "bλ"].map(Datum::from).into()
    } else {
        [false, true].map(Datum::from).into()
    }
}

/// `⟦f(c₁, …, cₙ)⟧`, and the denotation of the constant that `f` computes.
fn computes<M: Model>(c: &M, f: &Primitive, arguments: &[Datum]) -> Result<[M::Morphism; 2], Unsupported> {
    let value = |datum: &Datum| datum.to_value().expect("a constant is a value");
    let closed = |v: Value| denote(c, &v.check(&[]).expect("the arguments fit the primitive"));
    let result = f.apply(arguments).expect("the arguments fit the primitive");
    Ok([closed(Value::primitive(f.clone(), arguments.iter().map(value)))?, closed(value(&result))?])
}

fn constants<M: Compare>(i @ Instance { c, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let f = i.pick("f", primitives(), |f| f.name().to_owned());
    let pick = |(name, ty): (&str, Type)| i.pick(name, arguments(&ty), Datum::to_string);
    let chosen: Vec<Datum> = ["c₁", "c₂"].into_iter().zip(f.parameters()).map(pick).collect();
    let [left, right] = computes(*c, &f, &chosen).ok()?;
    equation(&[("u", &c.terminal())], &denote_type(*c, &f.result()).ok()?, [left], [right])
}

/// An object, with the morphism from it to the other.
type Side<M> = (<M as crate::category::Category>::Object, <M as crate::category::Category>::Morphism);

/// `roll : 1 + A × list → list` and `unroll`, for `data list = Nil | Cons(A, list)`.
fn isomorphism<M: Model>(c: &M, a: &Type) -> Result<[Side<M>; 2], Unsupported> {
    let cons = Type::product([a.clone(), Type::named("list")]);
    let data = Data::new("list", [("Nil", Type::unit()), ("Cons", cons)]);
    let (list, sum) = (denote_type(c, &data.ty())?, denote_type(c, &data.unrolled())?);
    let roll = c.primitive(&Primitive::Roll(data.clone()), &sum, &list)?;
    let unroll = c.primitive(&Primitive::Unroll(data), &list, &sum)?;
    Ok([(sum, roll), (list, unroll)])
}

fn data<M: Compare>(Instance { c, types, .. }: &Instance<'_, M>) -> Diagrams<M> {
    let [(sum, roll), (list, unroll)] = &isomorphism(*c, &types.objects[0]).ok()?;
    Some(vec![
        diagram(&[("x", list)], list, [roll.clone(), unroll.clone()], [c.identity(list)]),
        diagram(&[("x", sum)], sum, [unroll.clone(), roll.clone()], [c.identity(sum)]),
    ])
}
