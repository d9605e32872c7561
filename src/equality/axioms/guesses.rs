//! Values for the variables of an equation that matching leaves open.

use super::binding::Match;
use super::site::Site;
use crate::budget::deep;
use crate::calculus::samples::samples;
use crate::calculus::{
    AnyTerm, Computation, ComputationKind, Constant, Type, Value, ValueKind, Variable, as_sum,
};

/// The most values that are tried for a variable that matching leaves open.
const GUESSES: usize = 3;
/// How many variables are looked through for them, counting from the innermost.
const NEARBY: usize = 16;

/// Some ways to give a value to each variable that `found` leaves open.
pub fn completions(variables: &[Variable], found: &Match, site: &Site<'_>) -> Vec<Match> {
    let open: Vec<&Variable> = variables.iter().filter(|x| found.get(x).is_none()).collect();
    let mut all = vec![found.clone()];
    for x in &open {
        let values = guesses(x.ty(), site);
        for so_far in std::mem::take(&mut all) {
            if so_far.get(x).is_some() {
                all.push(so_far);
                continue;
            }
            for v in &values {
                let mut longer = so_far.clone();
                longer.guess(x, v);
                all.push(longer);
            }
        }
        all.truncate(GUESSES * GUESSES);
    }
    all.splice(..0, all_different(found, &open));
    all
}

/// Different constants for the `open` variables, which let a continuation tell the results apart.
fn all_different(found: &Match, open: &[&Variable]) -> Option<Match> {
    let mut found = (open.len() > 1).then(|| found.clone())?;
    for (n, x) in open.iter().enumerate() {
        let constant =
            if *x.ty() == Type::int() { Value::constant(n as i64) } else { definable(x.ty()).nth(n)? };
        found.substitution.push(((*x).clone(), constant));
    }
    Some(found)
}

/// The items of the site's first argument, and of the variables nearby.
pub fn at_hand(site: &Site<'_>) -> impl Iterator<Item = Value> {
    let variables = site.scope.iter().rev().take(NEARBY).map(Value::variable);
    first_argument(site.term).into_iter().chain(variables).flat_map(|v| v.leaves())
}

/// Values of type `ty` at `site`: those at hand, and a constant or else one that is built from them.
fn guesses(ty: &Type, site: &Site<'_>) -> Vec<Value> {
    let other = std::iter::once_with(|| definable(ty).next().or_else(|| build(ty, site, 3))).flatten();
    at_hand(site).filter(|v| v.ty() == ty).chain(other).take(GUESSES).collect()
}

/// A tuple or an injection of values at hand, with at most `depth` injections inside each other.
fn build(ty: &Type, site: &Site<'_>, depth: usize) -> Option<Value> {
    let part = |ty: &Type, depth: usize| {
        at_hand(site)
            .find(|v| v.ty() == ty)
            .or_else(|| definable(ty).next())
            .or_else(|| deep(|| build(ty, site, depth)))
    };
    if let Some(factors) = ty.factors() {
        return factors
            .iter()
            .map(|factor| part(factor, depth))
            .collect::<Option<Vec<_>>>()
            .map(Value::tuple);
    }
    let (sum, depth) = (as_sum(ty), depth.checked_sub(1)?);
    let (index, payload) =
        sum.summands()?.iter().enumerate().find_map(|(n, summand)| Some((n, part(summand, depth)?)))?;
    Some(ty.as_data().map_or_else(
        || Value::inject(sum.clone(), index, payload.clone()),
        |data| Value::constructor(data, index, payload.clone()),
    ))
}

/// The value that `m` first returns or performs an operation on.
fn first_argument(m: &Computation) -> Option<Value> {
    match m.kind() {
        ComputationKind::Return(v) | ComputationKind::Perform(_, v) => Some(v.clone()),
        ComputationKind::Let(_, first, _) => first_argument(first),
        _ => None,
    }
}

/// Some closed values of `ty` that source text can write. An abstract type may have no element at all, so a
/// derivation cannot make one up.
pub fn definable(ty: &Type) -> impl Iterator<Item = Value> + use<> {
    samples(ty).elements.into_iter().filter_map(|datum| datum.to_value()).filter(is_definable)
}

pub fn is_definable(v: &Value) -> bool {
    let foreign =
        |v: &Value| matches!(v.kind(), ValueKind::Constant(Constant::Abstract(..) | Constant::Native(_)));
    !AnyTerm::from(v.clone()).subterms().any(|part| matches!(&part, AnyTerm::Value(v) if foreign(v)))
}
