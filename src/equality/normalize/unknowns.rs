//! Unknown values, and what has been assumed about them.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::domain::{Origin, Sem, Stuck, Unknown};
use super::identities::{Identities, Simplified};
use super::pure::Total;
use crate::Shared;
use crate::budget::{deep, spend};
use crate::calculus::{Computation, Datum, Layer, Primitive, Type, Value, Variable, as_sum};

/// Evaluates open terms, under assumptions about which summand some unknowns are in.
#[derive(Default)]
pub struct Evaluator {
    assumptions: FxHashMap<usize, Sem>,
    /// The same assumptions, oldest first.
    pub(super) trail: Vec<(Shared<Unknown>, Sem)>,
    pub(super) identities: Identities,
    /// In the free model, the functions whose pure calls are values.
    pub(super) total: Option<Rc<Total>>,
    /// How many `case`s have been taken.
    pub(super) cases: u64,
    /// Whether a recursive call on an unknown argument is a head, rather than made.
    pub folded: bool,
    /// Whether the facts that it was given cannot all hold.
    pub contradicted: bool,
    /// The computation that was evaluated last.
    pub site: Option<Computation>,
}

impl Evaluator {
    /// The value of a variable about which nothing is known.
    pub fn unknown(&mut self, x: &Variable) -> Sem {
        self.path(Value::variable(x))
    }

    fn path(&mut self, path: Value) -> Sem {
        spend(1);
        let ty = path.ty().clone();
        match ty.factors() {
            Some(all) => Sem::Tuple(
                (0..all.len()).map(|i| deep(|| self.path(Value::project(i, path.clone())))).collect(),
            ),
            None => Sem::Unknown(Shared::new(Unknown {
                identity: self.identities.fresh(),
                ty,
                origin: Origin::Path(path),
            })),
        }
    }

    /// A number above the identity of each unknown that exists.
    pub fn unknowns_so_far(&mut self) -> usize {
        self.identities.fresh()
    }

    /// A hash on which equal values often agree.
    pub fn digest(&mut self, value: &Sem) -> u64 {
        let forced = self.force_all(value, &mut false);
        FxBuildHasher.hash_one(self.identities.tokens(vec![&forced]))
    }

    /// A fresh variable for the payload of each summand of `sum`.
    pub fn payloads(sum: &Unknown) -> Vec<Variable> {
        as_sum(&sum.ty)
            .summands()
            .into_iter()
            .flatten()
            .map(|summand| Variable::new("x", summand.clone()))
            .collect()
    }

    /// Assumes that `sum` is the injection at `index` of the variable `payload`, until that is undone.
    pub fn assume(&mut self, sum: &Shared<Unknown>, index: usize, payload: &Variable) -> Sem {
        let injection = Sem::Inject(index, Shared::new(self.unknown(payload)));
        self.define(sum, injection.clone());
        injection
    }

    /// Assumes that `x` is `value`.
    pub fn define(&mut self, x: &Shared<Unknown>, value: Sem) {
        if let (Some(negation), Sem::Inject(index, payload)) = (self.identities.negation(x.identity), &value)
        {
            self.assumptions.insert(negation, Sem::Inject(1 - index, payload.clone()));
        }
        self.assumptions.insert(x.identity, value.clone());
        self.trail.push((x.clone(), value));
    }

    /// A point among the assumptions, to come back to.
    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    /// Forgets what was assumed since `mark`.
    pub fn undo(&mut self, mark: usize) {
        for (x, _) in self.trail.drain(mark..) {
            for identity in self.identities.negation(x.identity).into_iter().chain([x.identity]) {
                self.assumptions.remove(&identity);
            }
        }
    }

    /// `value`, with the assumptions applied to its outermost node.
    pub fn force(&mut self, value: &Sem) -> Sem {
        let Sem::Unknown(unknown) = value else { return value.clone() };
        if let Some(assumed) = self.assumptions.get(&unknown.identity) {
            let assumed = assumed.clone();
            return deep(|| self.force(&assumed));
        }
        match &unknown.origin {
            Origin::Primitive(stuck, path) if stuck.refinable => {
                let whole = deep(|| self.primitive(&stuck.primitive, stuck.arguments.clone()));
                let refined = path.iter().fold(&whole, |tuple, index| &tuple.items()[*index]);
                let assumed =
                    if let Sem::Unknown(now) = refined { self.assumptions.get(&now.identity) } else { None };
                assumed.unwrap_or(refined).clone()
            }
            _ => value.clone(),
        }
    }

    /// The unknown to split in order to learn `sum`: a sum among a primitive's arguments, or else itself.
    pub fn blocker(&mut self, sum: &Shared<Unknown>) -> Shared<Unknown> {
        self.sum_argument(sum).unwrap_or_else(|| sum.clone())
    }

    pub fn sum_argument(&mut self, unknown: &Unknown) -> Option<Shared<Unknown>> {
        let Origin::Primitive(stuck, _) = &unknown.origin else { return None };
        let mut pending: Vec<Sem> =
            stuck.arguments.iter().filter(|_| stuck.refinable).rev().cloned().collect();
        while let Some(argument) = pending.pop() {
            spend(1);
            match self.force(&argument) {
                Sem::Tuple(items) => pending.extend(items.iter().rev().cloned()),
                Sem::Inject(_, payload) => pending.push(Sem::clone(&payload)),
                Sem::Unknown(inner) => match deep(|| self.sum_argument(&inner)) {
                    None if inner.ty.summands().is_none() => {}
                    found => return found.or(Some(inner)),
                },
                _ => {}
            }
        }
        None
    }

    /// `f(arguments)`: computed if the arguments are known, and otherwise unknown itself.
    pub fn primitive(&mut self, f: &Primitive, mut arguments: Vec<Sem>) -> Sem {
        if let Primitive::Roll(_) | Primitive::Unroll(_) = f {
            return arguments.remove(0);
        } else if f.is_value_of() {
            return self.value_of(arguments.remove(0), &f.result());
        }
        let mut refinable = false;
        let arguments: Vec<Sem> =
            arguments.iter().map(|argument| self.force_all(argument, &mut refinable)).collect();
        if let Some(result) = Self::compute(f, &arguments).or_else(|| self.chosen(f, &arguments)) {
            return result;
        }
        match self.identities.simplify(f, &arguments) {
            Simplified::Value(value) => value,
            Simplified::Identity(identity) => {
                let stuck = Shared::new(Stuck { primitive: f.clone(), arguments, refinable });
                self.stuck(&|path| Origin::Primitive(stuck.clone(), path), identity, Vec::new(), &f.result())
            }
        }
    }

    /// `f(arguments)`, if the arguments are known and `f` is interpreted.
    pub fn compute(f: &Primitive, arguments: &[Sem]) -> Option<Sem> {
        let datum = |(position, argument): (usize, &Sem)| match argument {
            Sem::Constant(constant) => Some(Datum::Constant(constant.clone())),
            Sem::Unknown(_) => None,
            _ => argument.to_datum(&f.parameters()[position]),
        };
        Sem::from_datum(&f.apply(&arguments.iter().enumerate().map(datum).collect::<Option<Vec<Datum>>>()?)?)
    }

    /// An unknown of type `ty`, whose items are at paths in one `origin`.
    pub(super) fn stuck(
        &mut self,
        origin: &dyn Fn(Vec<usize>) -> Origin,
        identity: usize,
        path: Vec<usize>,
        ty: &Type,
    ) -> Sem {
        spend(1);
        let Some(factors) = ty.factors() else {
            return Sem::Unknown(Shared::new(Unknown { identity, ty: ty.clone(), origin: origin(path) }));
        };
        let item = |(index, factor): (usize, &Type)| {
            let identity = self.identities.projection(identity, index);
            deep(|| self.stuck(origin, identity, [&path[..], &[index]].concat(), factor))
        };
        Sem::Tuple(factors.iter().enumerate().map(item).collect())
    }

    /// Applies the assumptions throughout `value`, and notes whether a later one could still change it.
    pub(super) fn force_all(&mut self, value: &Sem, refinable: &mut bool) -> Sem {
        spend(1);
        match self.force(value) {
            Sem::Tuple(items) => {
                Sem::Tuple(items.iter().map(|item| deep(|| self.force_all(item, refinable))).collect())
            }
            Sem::Inject(index, payload) => {
                Sem::Inject(index, Shared::new(deep(|| self.force_all(&payload, refinable))))
            }
            Sem::Unknown(unknown) => {
                *refinable |= as_sum(&unknown.ty).summands().is_some()
                    || matches!(&unknown.origin, Origin::Primitive(stuck, _) if stuck.refinable);
                Sem::Unknown(unknown)
            }
            other => other,
        }
    }
}

impl Sem {
    pub fn bool(truth: bool) -> Self {
        Self::Inject(usize::from(!truth), Shared::new(Self::Tuple(std::iter::empty().collect())))
    }

    pub fn from_datum(datum: &Datum) -> Option<Self> {
        datum.write(&mut |layer| match layer {
            Layer::Constant(constant) => Self::Constant(constant),
            Layer::Tuple(items) => Self::Tuple(items.into_iter().collect()),
            Layer::Inject(index, payload) => Self::Inject(index, Shared::new(payload)),
        })
    }

    /// This value as data, unless an unknown is in the way.
    pub fn to_datum(&self, ty: &Type) -> Option<Datum> {
        Datum::read(ty, self, |value| match value {
            Self::Constant(constant) => Some(Layer::Constant(constant.clone())),
            Self::Tuple(items) => Some(Layer::Tuple(items.iter().collect())),
            Self::Inject(index, payload) => Some(Layer::Inject(*index, &**payload)),
            _ => None,
        })
    }
}
