//! Guessing facts about the calls in a goal, which no generalisation of the goal would suggest.

use super::conjecture::Conjecture;
use super::uses::pure_calls;
use crate::calculus::{
    AnyTerm, Builtin, Computation, ComputationKind, Primitive, Type, Value, ValueKind, Variable,
};
use crate::equality::axioms::replace;
use crate::equality::normalize::Fact;
use crate::equality::proof::Goal;

/// Facts about the pure calls of the normal form `goal`, each with a conjecture that it is an instance of.
pub fn speculations(goal: &Goal) -> Vec<(Fact, Conjecture)> {
    let (mut calls, mut all) = (Vec::new(), Vec::new());
    goal.terms().iter().for_each(|term| pure_calls(term, &goal.context, true, &mut calls));
    let compares = goal.terms().iter().flat_map(AnyTerm::subterms).any(|part| is_ordering(&part));
    for call in calls {
        let (general, values) = with_variables(&call);
        let mut facts: Vec<Fact> = outwards(&general).collect();
        if compares && *call.ty() == Type::int() {
            let left = Value::primitive(Builtin::GreaterOrEqual, [general, Value::constant(0)]);
            facts.push(Fact { left, right: Value::bool(true) });
        }
        for fact in facts {
            let instance =
                Fact { left: fact.left.substitute(&values), right: fact.right.substitute(&values) };
            all.push((
                instance,
                Conjecture::close(&Goal { facts: Vec::new(), ..goal.about_values(fact) }, &values),
            ));
        }
    }
    all
}

/// Whether `term` depends on the order of integers, or on their being different.
fn is_ordering(term: &AnyTerm) -> bool {
    let AnyTerm::Value(v) = term else { return false };
    let ValueKind::Primitive(Primitive::Builtin(f), _) = v.kind() else { return false };
    f.comparison(0, 0).is_some() || matches!(f, Builtin::Min | Builtin::Max | Builtin::Abs)
}

/// `call` with a variable for each argument, or for each part of one that is a constructor.
fn with_variables(call: &Value) -> (Value, Vec<(Variable, Value)>) {
    let Some((f, argument)) = recursive_call(call) else { return (call.clone(), Vec::new()) };
    let mut values = Vec::new();
    let general = with_leaves(argument, &mut |leaf| match leaf.as_constructor() {
        Some((data, index, payload)) => {
            Value::constructor(data, index, with_leaves(payload, &mut |part| name(part, &mut values)))
        }
        None => name(leaf, &mut values),
    });
    (Value::of(Computation::apply(f.clone(), general)), values)
}

fn name(v: &Value, values: &mut Vec<(Variable, Value)>) -> Value {
    let x = Variable::new(if let ValueKind::Variable(x) = v.kind() { x.name() } else { "y" }, v.ty().clone());
    values.push((x.clone(), v.clone()));
    Value::variable(&x)
}

fn with_leaves(v: &Value, leaf: &mut dyn FnMut(&Value) -> Value) -> Value {
    match v.ty().factors() {
        Some(factors) => Value::tuple((0..factors.len()).map(|index| leaf(&v.item(index)))),
        None => leaf(v),
    }
}

fn recursive_call(call: &Value) -> Option<(&Value, &Value)> {
    let ComputationKind::Apply(f, argument) = call.as_computed()?.kind() else { return None };
    matches!(f.kind(), ValueKind::Definition(_)).then_some((f, argument))
}

/// `f(x, C(y)) = C(f(x, y))`, for each constructor that the `call` is stuck with.
fn outwards(call: &Value) -> impl Iterator<Item = Fact> {
    let arguments = recursive_call(call).map(|(_, argument)| argument.leaves()).unwrap_or_default();
    arguments.into_iter().filter(|argument| argument.ty() == call.ty()).filter_map(|argument| {
        let inner = argument.as_constructor()?.2.leaves().into_iter().find(|part| part.ty() == call.ty())?;
        let smaller = replace(&call.clone().into(), &argument.clone().into(), &inner.clone().into());
        Some(Fact {
            left: call.clone(),
            right: replace(&argument.into(), &inner.into(), &smaller).into_sort(),
        })
    })
}
