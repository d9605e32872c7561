//! What a counterexample says of its case: which diagram, at which objects, and with which values.
//!
//! A model's objects need not print. So the law is stated again in a model whose objects do, over the letters
//! `X`, `Y`, `Z` and `W`.

use super::instance::{Given, Instance, Types};
use super::{Diagram, Statement, monotone, primitives, statements, theory};
use crate::calculus::Theory;
use crate::category::{Cartesian, Unsupported};
use crate::compare::Compare;
use crate::observe::NEVER_CALLED;
use crate::set::{Function, Handler, Set, SetModel, Step, Value};

/// The sets, with computations that do nothing. Only its objects are looked at.
#[derive(Clone)]
struct Inert;

impl SetModel for Inert {
    type Computation = ();

    fn unit(&self, _: Value<Self>) {}

    fn bind(&self, (): (), _: Function<Self>) {}

    fn perform(&self, _: usize, _: Value<Self>) {}

    fn handle(&self, _: Handler<Self>, (): ()) {}

    fn observe(&self, (): ()) -> Step<Self> {
        Step::Return(Value::unit())
    }

    fn satisfies(&self, _: &Theory) -> Result<(), Unsupported> {
        Ok(())
    }
}

/// One diagram of a law, in letters.
struct Outline {
    labels: Vec<(String, String)>,
    /// `f : X → Y` for each of the law's morphisms, and then `x : X` for each factor of the domain.
    typings: Vec<Option<String>>,
    codomain: String,
    /// The positions of the variables that belong to the law's other diagrams.
    foreign: Vec<usize>,
}

/// The name and the value of everything that the failure of `law` in `instance` depends on.
pub(super) fn inputs<M: Compare>(
    law: &Statement<M>,
    types: &Types,
    instance: Option<&Instance<'_, M>>,
) -> Vec<(String, String)> {
    let outline = instance.and_then(|instance| outline(law, instance));
    let (mut values, mut hidden) = (Vec::new(), Vec::new());
    let given = instance.map(|instance| instance.given.borrow());
    for (position, Given { name, value, .. }) in given.iter().flat_map(|all| all.iter()).enumerate() {
        let foreign = outline.as_ref().is_some_and(|outline| outline.foreign.contains(&position));
        let text = value.to_string();
        if name == "u" || foreign || !value.is_described() || text == NEVER_CALLED {
            hidden.push(position);
        } else {
            values.push((name.clone(), text));
        }
    }
    let Some(Outline { mut labels, typings, codomain, .. }) = outline else {
        return [objects(types, |_| true), types.shown(law.signatures), values].concat();
    };
    let shown = typings.into_iter().enumerate().filter(|(position, _)| !hidden.contains(position));
    let typings: Vec<String> =
        shown.filter_map(|(_, typing)| typing).chain([format!("result : {codomain}")]).collect();
    let typings = typings.join(if typings.concat().chars().count() < 60 { ", " } else { "\n" });
    let mentioned = |letter: &str| typings.split(|c: char| !c.is_alphanumeric()).any(|word| word == letter);
    let objects = objects(types, mentioned);
    labels.push(("types".to_owned(), typings));
    [labels, objects, types.shown(law.signatures), values].concat()
}

/// The type that each `wanted` letter stands for, unless it is an abstract one of that name.
fn objects(types: &Types, wanted: impl Fn(&str) -> bool) -> Vec<(String, String)> {
    let letters = Types::generic([0, 0]).objects;
    let all = letters.iter().zip(&types.objects).map(|(letter, ty)| (letter.to_string(), ty.to_string()));
    all.filter(|(letter, ty)| wanted(letter) && letter != ty).collect()
}

/// The diagram that `instance` was comparing, if it got that far.
fn outline<M: Compare>(law: &Statement<M>, instance: &Instance<'_, M>) -> Option<Outline> {
    let position = instance.diagram.get()?;
    let same = match &law.theory {
        Some(theory) => theory::laws(theory, ""),
        None => statements().into_iter().chain(primitives::laws()).chain(monotone::laws()).collect(),
    };
    let same = same.into_iter().find(|other| other.name == law.stem)?;
    let [inner, outer] = &instance.types.signatures;
    let signatures = match law.theory {
        Some(_) => [inner.clone(), outer.clone()],
        None => [inner.aliased("S"), outer.aliased("S′")],
    };
    let types = Types { objects: Types::generic([0, 0]).objects, signatures, ..instance.types.clone() };
    let (model, choices) = (Set::new(Inert), instance.choices.replay(&instance.choices.record()));
    let mut lettered = Instance::new(&model, types, &choices).ok()?;
    lettered.outlining = true;
    let diagrams = (same.diagrams)(&lettered)?;

    let (given, real) = (lettered.given.borrow(), instance.given.borrow());
    // A law may be stated otherwise for a model that proves it.
    if given.len() > real.len() || given.iter().zip(real.iter()).any(|(a, b)| a.name != b.name) {
        return None;
    }
    let Diagram { domain, codomain, labels, own, .. } = diagrams.get(position)?;
    let morphisms = given.iter().map(|Given { name, objects, .. }| match objects.as_ref()? {
        [x, y] if *x == model.terminal() => Some(format!("{name} : {y}")),
        [x, y] => Some(format!("{name} : {x} → {y}")),
    });
    // The object of handlers is long, and `S` tells it.
    let elements =
        domain.iter().map(|(name, x)| (!["u", "h", "H"].contains(&&**name)).then(|| format!("{name} : {x}")));
    Some(Outline {
        labels: labels.clone(),
        typings: morphisms.chain(elements).collect(),
        codomain: codomain.to_string(),
        foreign: diagrams.iter().flat_map(|other| other.own.clone()).filter(|at| !own.contains(at)).collect(),
    })
}
