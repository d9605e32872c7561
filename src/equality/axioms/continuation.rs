//! Guessing the continuation `K` of an axiom's instance from what a term does at each of its results.

use crate::budget::deep;
use crate::calculus::{AnyTerm, Builtin, Computation, Constant, Primitive, Value, ValueKind, Variable};

/// A leaf on its way into a continuation: parts of the result with what the pattern returns for each, and
/// what the term does.
type Leaf = (Vec<(Value, Value)>, Computation);

/// A computation that does what each leaf does when `x` is that leaf's result, and otherwise is `filler`.
/// The results may have the `bound` variables in them.
pub fn continuation(
    x: &Variable,
    leaves: Vec<(Value, Computation)>,
    bound: &[Variable],
    filler: &Computation,
) -> Option<Computation> {
    select(leaves.into_iter().map(|(w, m)| (vec![(Value::variable(x), w)], m)).collect(), bound, filler)
}

fn select(mut leaves: Vec<Leaf>, bound: &[Variable], filler: &Computation) -> Option<Computation> {
    let Some((parts, m)) = leaves.first() else { return Some(filler.clone()) };
    let Some((result, _)) = parts.last().cloned() else { return Some(m.clone()) };
    let returned: Vec<Value> = leaves.iter_mut().filter_map(|(parts, _)| Some(parts.pop()?.1)).collect();
    let injections = returned.iter().all(|w| matches!(w.kind(), ValueKind::Inject(..)));
    deep(|| match (result.ty().summands(), result.ty().factors()) {
        _ if let Some(data) = result.ty().as_data()
            && returned.iter().all(|w| w.as_constructor().is_some()) =>
        {
            let unrolled = Value::primitive(Primitive::Unroll(data.clone()), [result.clone()]);
            for ((parts, _), w) in leaves.iter_mut().zip(&returned) {
                let (_, index, payload) = w.as_constructor()?;
                parts.push((unrolled.clone(), Value::inject(data.unrolled(), index, payload.clone())));
            }
            select(leaves, bound, filler)
        }
        (Some(summands), _) if injections => {
            let arms = summands.iter().enumerate().map(|(index, summand)| {
                let y = Variable::new("x", summand.clone());
                let own = leaves.iter().zip(&returned).filter_map(|((parts, m), w)| match w.kind() {
                    ValueKind::Inject(i, payload) if *i == index => {
                        Some(([&parts[..], &[(Value::variable(&y), payload.clone())]].concat(), m.clone()))
                    }
                    _ => None,
                });
                Some((y.clone(), select(own.collect(), bound, filler)?))
            });
            Some(Computation::case(result.clone(), arms.collect::<Option<Vec<_>>>()?, filler.ty().clone()))
        }
        (_, Some(factors)) if !returned.iter().all(|w| matches!(w.kind(), ValueKind::Variable(_))) => {
            for ((parts, _), w) in leaves.iter_mut().zip(&returned) {
                parts.extend(
                    (0..factors.len()).map(|index| (Value::project(index, result.clone()), w.item(index))),
                );
            }
            select(leaves, bound, filler)
        }
        _ if returned.iter().all(|w| comparison(w).is_some())
            && returned.iter().any(|w| *w != returned[0]) =>
        {
            let with = |(parts, m): &Leaf, w: &Value| {
                ([&parts[..], &[(result.clone(), w.clone())]].concat(), m.clone())
            };
            let (same, others): (Vec<_>, Vec<_>) =
                leaves.iter().zip(&returned).partition(|(_, w)| **w == returned[0]);
            let [yes, no] = [same, others]
                .map(|some| select(some.into_iter().map(|(leaf, w)| with(leaf, w)).collect(), bound, filler));
            let test = Value::primitive(comparison(&returned[0])?, [result.clone(), returned[0].clone()]);
            Some(Computation::branch(test, yes?, no?))
        }
        _ => {
            // An answer that the pattern returns reaches the rest through the result.
            for ((_, m), w) in leaves.iter_mut().zip(&returned) {
                if let ValueKind::Variable(answer) = w.kind()
                    && bound.contains(answer)
                {
                    *m = m.substitute(&[(answer.clone(), result.clone())]);
                }
            }
            select(leaves, bound, filler)
        }
    })
}

/// The comparison that tells `v` from the other constants of its type, if it is an integer or a string.
fn comparison(v: &Value) -> Option<Builtin> {
    match v.kind() {
        ValueKind::Constant(Constant::Int(_)) => Some(Builtin::IntEqual),
        ValueKind::Constant(Constant::String(_)) => Some(Builtin::StringEqual),
        _ => None,
    }
}

/// The first of `terms` with `x` wherever they have different values of its type, and those values.
pub fn generalise(terms: &[AnyTerm], x: &Variable, values: &mut Option<Vec<Value>>) -> Option<AnyTerm> {
    let first = terms.first()?;
    if terms.iter().all(|term| term == first) {
        return Some(first.clone());
    }
    if let Ok(here) = terms.iter().cloned().map(Value::try_from).collect::<Result<Vec<_>, _>>()
        && here.iter().all(|v| v.ty() == x.ty())
    {
        values.get_or_insert(here);
        return Some(Value::variable(x).into());
    }
    let all: Vec<_> = terms.iter().map(AnyTerm::parts).collect();
    let mut parts = first.parts();
    for (position, part) in parts.iter_mut().enumerate() {
        // Each term's binders are renamed to those of the first.
        let column = all.iter().map(|own| {
            let own = own.get(position)?;
            let renaming = own.binders.iter().zip(&part.binders).filter(|(old, new)| old.ty() == new.ty());
            Some(own.term.substitute(
                &renaming.map(|(old, new)| (old.clone(), Value::variable(new))).collect::<Vec<_>>(),
            ))
        });
        let column = column.collect::<Option<Vec<_>>>()?;
        part.term = deep(|| generalise(&column, x, values))?;
    }
    first.with_parts(parts)
}
