//! What is known to end. Nothing is assumed to.

use std::cell::RefCell;

use rustc_hash::FxHashMap;

use super::descent::{Call, descends};
use super::vocabulary::used_by;
use super::{Goal, expand};
use crate::budget::{Budget, deep};
use crate::calculus::cycles::{reachable, stored};
use crate::calculus::{
    AnyTerm, Checked, Computation, ComputationKind, Definition, Signature, Type, Value, ValueKind, Variable,
};
use crate::equality::normalize::{Fact, Form, Given, Total, normal_form};

/// How a term might fail to end, from the best to the worst.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Risk {
    #[default]
    None,
    /// It uses a recursive definition that is not shown to end.
    Recursion,
    /// It uses a `data` type that holds a function of itself, with which anything may diverge.
    Knot,
}

/// The steps for showing that one definition ends.
const STEPS: u64 = 200_000;

/// Remembers what was found of each definition and type.
#[derive(Default)]
pub struct Totality {
    definitions: RefCell<FxHashMap<usize, (Definition, Risk)>>,
    knotted: RefCell<FxHashMap<Type, bool>>,
}

/// The definitions that are named in `term`.
pub fn definitions(term: &AnyTerm) -> impl Iterator<Item = Definition> + use<> {
    term.subterms().filter_map(|part| match &part {
        AnyTerm::Value(v) if let ValueKind::Definition(definition) = v.kind() => Some(definition.clone()),
        _ => None,
    })
}

impl Totality {
    /// What is total in a proof of `goal`, unless nothing can be trusted to be.
    pub fn of_goal(&self, goal: &Goal) -> Option<Total> {
        let mut terms = goal.terms();
        terms.extend(goal.context.iter().map(|x| Value::variable(x).into()));
        terms.push(
            Value::variable(&Variable::new(
                "m",
                Type::function(Type::unit(), Type::unit(), goal.signature.clone()),
            ))
            .into(),
        );
        match terms.iter().map(|term| self.term(term)).max().unwrap_or_default() {
            Risk::None => Some(Total::All),
            Risk::Recursion => Some(Total::Only(self.first_order(&terms))),
            Risk::Knot => None,
        }
    }

    /// Whether nothing in `goal` can diverge.
    pub fn is_total(&self, goal: &Goal) -> bool {
        matches!(self.of_goal(goal), Some(Total::All))
    }

    /// Whether `term` may occur in a proof in which `total` is what is total.
    pub fn admits(&self, total: &Total, term: &AnyTerm) -> bool {
        self.term(term) <= if let Total::All = total { Risk::None } else { Risk::Recursion }
    }

    /// The total definitions from data to data that `terms` use, at any remove.
    fn first_order(&self, terms: &[AnyTerm]) -> Vec<Definition> {
        let mut all = used_by(terms);
        all.retain(|definition| {
            let ground = definition
                .ty()
                .as_function()
                .is_some_and(|(a, c)| a.is_ground() && c.value.is_ground() && c.signature.is_empty());
            ground && self.definition(definition) == Risk::None
        });
        all
    }

    fn term(&self, term: &AnyTerm) -> Risk {
        let risk = |part: AnyTerm| match &part {
            _ if self.is_knotted(part.ty()) => Risk::Knot,
            AnyTerm::Handler(h) if types_of(h.handled()).any(|ty| self.is_knotted(ty)) => Risk::Knot,
            AnyTerm::Value(v) if let ValueKind::Definition(definition) = v.kind() => {
                self.definition(definition)
            }
            _ => Risk::None,
        };
        term.subterms().map(risk).max().unwrap_or_default()
    }

    fn definition(&self, definition: &Definition) -> Risk {
        if let Some((_, risk)) = self.definitions.borrow().get(&definition.key()) {
            return *risk;
        }
        let mut risk = deep(|| self.term(&definition.value().clone().into()));
        if let (Risk::None, Some(itself)) = (risk, definition.itself())
            && Budget::steps(STEPS).run(|| ends(itself, definition.value())) != Ok(true)
        {
            risk = Risk::Recursion;
        }
        self.definitions.borrow_mut().insert(definition.key(), (definition.clone(), risk));
        risk
    }

    /// Whether a `data` type in `ty` occurs in an argument or an effect of a function that it holds.
    fn is_knotted(&self, ty: &Type) -> bool {
        let known =
            |ty: &Type| if ty.is_ground() { Some(false) } else { self.knotted.borrow().get(ty).copied() };
        if let Some(knotted) = known(ty) {
            return knotted;
        }
        let next =
            |ty: &Type| if known(ty) == Some(false) { Vec::new() } else { [given(ty), held(ty)].concat() };
        let all = reachable(vec![ty.clone()], next);
        let knotted = all.iter().any(|ty| known(ty).is_none() && ty.as_data().is_some())
            && all.iter().any(|function| reachable(given(function), next).contains(function))
            || all.iter().any(|ty| known(ty) == Some(true));
        if knotted {
            self.knotted.borrow_mut().insert(ty.clone(), true);
        } else {
            self.knotted.borrow_mut().extend(all.into_iter().map(|ty| (ty, false)));
        }
        knotted
    }
}

fn types_of(signature: &Signature) -> impl Iterator<Item = &Type> {
    signature.operations().iter().flat_map(|op| [op.argument(), op.result()])
}

/// The types of the argument and of the effects, if `ty` is a function type.
fn given(ty: &Type) -> Vec<Type> {
    let Some((argument, result)) = ty.as_function() else { return Vec::new() };
    types_of(&result.signature).chain([argument]).cloned().collect()
}

/// The other types that `ty` is made of.
fn held(ty: &Type) -> Vec<Type> {
    ty.as_function().map_or_else(|| stored(ty), |(_, result)| vec![result.value.clone()])
}

/// Whether the recursion of `function`, which calls `itself`, ends on all arguments.
fn ends(itself: &Variable, function: &Value) -> bool {
    let Some((argument, result)) = itself.ty().as_function() else { return false };
    let mut variables = Vec::new();
    let call = Computation::apply(function.clone(), expand(argument, &|_| "x", &mut variables));
    let context = [&variables, std::slice::from_ref(itself)].concat();
    let body = normal_form(
        &Checked::assumed(&context, call.clone(), &result.signature),
        Given::default(),
        Form::Folded,
    );
    let (mut place, mut calls) =
        (Goal::new(context, Vec::new(), result.signature.clone(), [call.clone(), call]), Vec::new());
    collect(&body, itself, &mut place, &mut calls).is_some() && descends(&variables, &calls, None)
}

/// Adds each call of `itself` in `term` to `calls`. It fails if `itself` is used in any other way.
fn collect(term: &AnyTerm, itself: &Variable, place: &mut Goal, calls: &mut Vec<Call>) -> Option<()> {
    let kind = if let AnyTerm::Computation(m) = term { Some(m.kind()) } else { None };
    if let Some(ComputationKind::Apply(f, argument)) = kind
        && *f == Value::variable(itself)
    {
        calls.push(Call::new(place.clone(), argument.leaves()));
        return collect(&argument.clone().into(), itself, place, calls);
    }
    for (position, part) in term.parts().into_iter().enumerate() {
        let (variables, facts) = (place.context.len(), place.facts.len());
        if let (Some(ComputationKind::Case(v, _)), [x]) = (kind, &part.binders[..]) {
            place.facts.push(Fact {
                left: v.clone(),
                right: Value::inject(v.ty().clone(), position - 1, Value::variable(x)),
            });
        }
        place.context.extend(part.binders);
        deep(|| collect(&part.term, itself, place, calls))?;
        place.context.truncate(variables);
        place.facts.truncate(facts);
    }
    (term.as_variable() != Some(itself)).then_some(())
}
