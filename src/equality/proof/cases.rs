//! The cases for a value: its constructors, or what a computation can do first.

use crate::budget::deep;
use crate::calculus::{Computation, Operation, Signature, Type, Value, Variable, as_sum};
use crate::equality::convert::Axioms;
use crate::theories::Role;

/// A value, in some new variables.
#[derive(Clone)]
pub struct Case {
    pub variables: Vec<Variable>,
    pub value: Value,
    /// Whether the last variable is the continuation of an operation.
    pub continues: bool,
}

/// Cases that cover `ty` in the free model, if it is a sum, `data`, or a function of `unit`. A part of the
/// type `ty` itself is called `name`. The standard theories among `axioms` have one canonical case.
pub fn cases(ty: &Type, name: &str, axioms: Axioms<'_>) -> Option<Vec<Case>> {
    if let Some((_, result)) = ty.as_function().filter(|(argument, _)| **argument == Type::unit()) {
        let (a, signature) = (&result.value, &result.signature);
        return Some(canonical(a, signature, axioms).map_or_else(|| trees(a, signature), |only| vec![only]));
    }
    let sum = as_sum(ty);
    let case = |(index, summand): (usize, &Type)| {
        let mut variables = Vec::new();
        let payload = expand(summand, &|part| if part == ty { name } else { "x" }, &mut variables);
        let value = match ty.as_data() {
            Some(data) => Value::constructor(data, index, payload),
            None => Value::inject(ty.clone(), index, payload),
        };
        Case { variables, value, continues: false }
    };
    Some(sum.summands()?.iter().enumerate().map(case).collect())
}

/// `return x`, and `let y = op(x) in k(y)` for each operation.
fn trees(a: &Type, signature: &Signature) -> Vec<Case> {
    let mut variables = Vec::new();
    let returns = Computation::ret(expand(a, &|_| "x", &mut variables));
    let mut all = vec![Case { variables, value: thunk(signature, returns), continues: false }];
    for op in signature.operations() {
        let mut variables = Vec::new();
        let first = Computation::perform(op, expand(op.argument(), &|_| "x", &mut variables));
        let y = Variable::new("y", op.result().clone());
        let k = Variable::new("k", Type::function(y.ty().clone(), a.clone(), signature.clone()));
        let rest = Computation::apply(Value::variable(&k), Value::variable(&y));
        variables.push(k);
        all.push(Case {
            variables,
            value: thunk(signature, Computation::bind(&y, first, rest)),
            continues: true,
        });
    }
    all
}

/// `let s = get() in put(g(s)); return f(s)`, if the theory is that of state. A reader has no `put`.
fn canonical(a: &Type, signature: &Signature, axioms: Axioms<'_>) -> Option<Case> {
    let Axioms::Standard(analyse) = axioms else { return None };
    let analysis = (!signature.theories().is_empty()).then(|| analyse(signature.theories()))?;
    let [(_, roles)] = analysis.standard.as_slice() else { return None };
    let is_get = |op: &&Operation| matches!(roles.get(op.name()), Some(Role::Get(_)));
    let (gets, puts): (Vec<&Operation>, Vec<&Operation>) = signature.operations().iter().partition(is_get);
    let [get] = gets[..] else { return None };
    let s = Variable::new("s", get.result().clone());
    let mut variables = Vec::new();
    let mut of_state = |name: &str, ty: &Type| {
        let f = Variable::new(name, Type::function(s.ty().clone(), ty.clone(), Signature::empty()));
        variables.push(f.clone());
        Value::of(Computation::apply(Value::variable(&f), Value::variable(&s)))
    };
    let mut rest = Computation::ret(of_state("f", a));
    for put in puts {
        matches!(roles.get(put.name()), Some(Role::Put(_))).then_some(())?;
        rest = Computation::bind(
            &Variable::new("_", Type::unit()),
            Computation::perform(put, of_state("g", s.ty())),
            rest,
        );
    }
    let value = thunk(signature, Computation::bind(&s, Computation::perform(get, Value::unit()), rest));
    Some(Case { variables, value, continues: false })
}

fn thunk(signature: &Signature, m: Computation) -> Value {
    Value::lambda(&Variable::new("_", Type::unit()), signature.clone(), m)
}

/// A tuple of type `ty` whose items are new `variables`, each named after its type.
pub fn expand<'a>(ty: &Type, name: &dyn Fn(&Type) -> &'a str, variables: &mut Vec<Variable>) -> Value {
    if let Some(factors) = ty.factors() {
        return deep(|| Value::tuple(factors.iter().map(|factor| expand(factor, name, variables))));
    }
    variables.push(Variable::new(name(ty), ty.clone()));
    Value::variable(&variables[variables.len() - 1])
}
