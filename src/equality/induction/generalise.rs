//! Ways to make a goal more general, by putting new variables in place of its parts.

use super::conjecture::{thunk, whole};
use crate::budget::deep;
use crate::calculus::{
    AnyTerm, Checked, Computation, ComputationKind, Signature, Type, Value, ValueKind, Variable,
};
use crate::equality::axioms::{each_site, replace};
use crate::equality::normalize::{Fact, Given};
use crate::equality::proof::Goal;

/// What each new variable stands for.
pub type Values = Vec<(Variable, Value)>;

/// A value, or a computation with its signature.
#[derive(Clone, PartialEq)]
pub struct Subterm(AnyTerm, Signature);

/// The parts of a goal that may be incidental to it. None has a bound variable.
#[derive(Default)]
pub struct Subterms {
    /// The calls of definitions and the `handle`s that occur twice, the largest first.
    pub shared: Vec<Subterm>,
    /// The calls of unknown functions.
    pub unknown: Vec<Subterm>,
    /// The sums and constructors that occur twice, such as an accumulator's next value.
    pub arguments: Vec<Subterm>,
}

/// The most occurrences of a variable that are told apart.
const OCCURRENCES: usize = 6;

pub fn subterms(goal: &Goal) -> Subterms {
    let (mut seen, mut all) = (Vec::new(), Subterms::default());
    let term = whole(goal);
    let free = term.free_variables();
    let is_closed = |term: &AnyTerm| term.free_variables().iter().all(|x| free.contains(x));
    each_site(&Checked::assumed(&free, term.clone(), &goal.signature), Given::default(), |site| {
        let list = match site.term.kind() {
            ComputationKind::Apply(f, _) if matches!(f.kind(), ValueKind::Definition(_)) => &mut all.shared,
            // An unknown computation is as general as can be.
            ComputationKind::Apply(_, v) if *v.ty() == Type::unit() && !site.signature.is_empty() => return,
            ComputationKind::Apply(f, _)
                if f.as_computed().is_none_or(|m| !matches!(m.kind(), ComputationKind::Handle(..))) =>
            {
                &mut all.unknown
            }
            ComputationKind::Apply(..) | ComputationKind::Handle(..) => &mut all.shared,
            _ => return,
        };
        let is_value = site.signature.is_empty() && site.path.len() > 2;
        let term = if is_value { Value::of(site.term.clone()).into() } else { site.term.clone().into() };
        let subterm = Subterm(term, site.signature.clone());
        if is_closed(&subterm.0) && !list.contains(&subterm) {
            list.push(subterm);
        } else {
            seen.push(subterm);
        }
    });
    all.shared.retain(|subterm| seen.contains(subterm));
    all.shared.sort_by_key(|subterm| std::cmp::Reverse(subterm.0.size()));
    let is_built = |part: &AnyTerm| matches!(part, AnyTerm::Value(v) if matches!(v.kind(), ValueKind::Primitive(..)) && v.as_computed().is_none() && v.ty().summands().is_none());
    let built: Vec<AnyTerm> = term.subterms().filter(|part| is_built(part) && is_closed(part)).collect();
    for (position, part) in built.iter().enumerate().filter(|(_, part)| !part.free_variables().is_empty()) {
        let subterm = Subterm(part.clone(), Signature::empty());
        if built[..position].contains(part) && !all.arguments.contains(&subterm) {
            all.arguments.push(subterm);
        }
    }
    all
}

/// `goal` with a new variable in place of each of `subterms`.
pub fn abstracted(goal: &Goal, subterms: &[Subterm]) -> (Goal, Values) {
    let (mut terms, mut values) = (goal.terms(), Vec::new());
    for Subterm(old, signature) in subterms {
        let (x, value, new): (_, _, fn(Value) -> AnyTerm) = match old {
            AnyTerm::Value(v) => ("y", v.clone(), AnyTerm::Value),
            _ => ("m", thunk(signature, old.clone().into_sort()), |m| {
                Computation::apply(m, Value::unit()).into()
            }),
        };
        let x = Variable::new(x, value.ty().clone());
        terms = terms.iter().map(|term| replace(term, old, &new(Value::variable(&x)))).collect();
        values.push((x, value));
    }
    (with_terms(goal, &terms), values)
}

fn with_terms(goal: &Goal, terms: &[AnyTerm]) -> Goal {
    let sides = [0, 1].map(|side| terms[side].clone().into_sort());
    let facts = terms[2..]
        .chunks(2)
        .map(|fact| Fact { left: fact[0].clone().into_sort(), right: fact[1].clone().into_sort() });
    Goal { sides, facts: facts.collect(), ..goal.clone() }
}

/// `goal` without the facts that say what a variable is, and with that in the variable's place.
pub fn solved(mut goal: Goal) -> Goal {
    for position in (0..goal.facts.len()).rev() {
        let Fact { left, right } = goal.facts[position].clone();
        if let ValueKind::Variable(x) = right.kind()
            && !AnyTerm::from(left.clone()).free_variables().contains(x)
        {
            goal.facts.remove(position);
            let terms: Vec<AnyTerm> =
                goal.terms().iter().map(|term| term.substitute(&[(x.clone(), left.clone())])).collect();
            goal = with_terms(&goal, &terms);
        }
    }
    goal
}

/// The goals in which a variable of a `data` type is two: one occurrence on each side keeps it, and the others
/// get a new one.
pub fn apart(goal: &Goal) -> Vec<(Goal, Values)> {
    let mut all = Vec::new();
    for x in
        whole(goal).free_variables().iter().filter(|x| x.ty().as_data().is_some() && goal.facts.is_empty())
    {
        let terms = goal.terms();
        let [left, right] =
            [0, 1].map(|side| terms[side].subterms().filter(|part| part.as_variable() == Some(x)).count());
        if left < 2 || right < 2 || left + right > OCCURRENCES {
            continue;
        }
        let y = x.fresh();
        for kept in (0..left).flat_map(|i| (0..right).map(move |j| [i, j])) {
            let terms = [0, 1].map(|side| rename(&terms[side], [x, &y], kept[side], &mut 0));
            all.push((with_terms(goal, &terms), vec![(y.clone(), Value::variable(x))]));
        }
    }
    all
}

/// `term` with `y` in place of each `x` but the one numbered `kept`.
fn rename(term: &AnyTerm, [x, y]: [&Variable; 2], kept: usize, passed: &mut usize) -> AnyTerm {
    if term.as_variable() == Some(x) {
        *passed += 1;
        return if *passed == kept + 1 { term.clone() } else { Value::variable(y).into() };
    }
    let mut parts = term.parts();
    parts.iter_mut().for_each(|part| part.term = deep(|| rename(&part.term, [x, y], kept, passed)));
    term.with_parts(parts).unwrap_or_else(|| term.clone())
}
