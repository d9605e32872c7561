//! Taking off what the two sides of a goal have in common.

use crate::budget::deep;
use crate::calculus::{AnyTerm, Computation, ComputationKind, Signature, Value, ValueKind, Variable};
use crate::equality::axioms::same_node;
use crate::equality::proof::{Goal, Hole, Rule, pair};

/// How far to go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Through {
    /// Through what is injective, so that the parts are equal if the wholes are.
    Constructors,
    Anything,
}

/// The rule that leaves just the places where the sides of the normal form `goal` differ, if they share anything.
pub fn congruence(goal: &Goal, through: Through) -> Option<Rule> {
    let [left, right] = goal.sides.clone().map(AnyTerm::from);
    let mut common = Common { goal, through, holes: Vec::new() };
    let around: Computation = common.part(&left, &right, &goal.signature)?.into_sort();
    // To take off a `return` from a pure computation changes nothing.
    let idle = match (around.kind(), &common.holes[..]) {
        (ComputationKind::Apply(..), [hole]) => around == hole.call(),
        (ComputationKind::Return(v), [hole]) => {
            goal.signature.is_empty() && v.as_computed() == Some(&hole.call())
        }
        _ => false,
    };
    (!idle && !common.holes.is_empty()).then_some(Rule::Congruence(around, common.holes))
}

struct Common<'a> {
    goal: &'a Goal,
    through: Through,
    holes: Vec<Hole>,
}

impl Common<'_> {
    /// What `a` and `b` share, with holes for the rest.
    fn part(&mut self, a: &AnyTerm, b: &AnyTerm, signature: &Signature) -> Option<AnyTerm> {
        if a == b {
            return Some(a.clone());
        }
        let holes = self.holes.len();
        if let Some(shared) =
            (same_node(a, b) && self.enters(a, b, signature)).then(|| self.parts(a, b, signature)).flatten()
        {
            return Some(shared);
        }
        self.holes.truncate(holes);
        match (a.clone(), b.clone()) {
            (AnyTerm::Computation(m), AnyTerm::Computation(n)) => Some(self.hole([m, n], signature).into()),
            // Different functions at the head of a call are better compared as calls.
            (AnyTerm::Value(v), AnyTerm::Value(w))
                if self.through == Through::Constructors || v.ty().as_function().is_none() =>
            {
                Some(Value::of(self.hole([v, w].map(Computation::ret), &Signature::empty())).into())
            }
            _ => None,
        }
    }

    fn parts(&mut self, a: &AnyTerm, b: &AnyTerm, signature: &Signature) -> Option<AnyTerm> {
        let mut parts = a.parts();
        for (part, other) in parts.iter_mut().zip(b.parts()) {
            let binders: Vec<Value> = part.binders.iter().map(Value::variable).collect();
            let other = other.term.substitute(&pair(&other.binders, &binders));
            part.term = deep(|| self.part(&part.term, &other, part.signature.as_ref().unwrap_or(signature)))?;
        }
        a.with_parts(parts)
    }

    fn enters(&self, a: &AnyTerm, b: &AnyTerm, signature: &Signature) -> bool {
        let first = |term: &AnyTerm| term.parts().swap_remove(0).term;
        match a {
            _ if self.through == Through::Anything => true,
            AnyTerm::Value(v) => {
                v.as_constructor().is_some()
                    || matches!(v.kind(), ValueKind::Tuple(_) | ValueKind::Inject(..) | ValueKind::Lambda(..))
            }
            AnyTerm::Computation(m) if signature.theories().is_empty() => match m.kind() {
                ComputationKind::Return(_) | ComputationKind::Perform(..) => true,
                ComputationKind::Let(_, head, _) => {
                    matches!(head.kind(), ComputationKind::Perform(..)) && same_node(&first(a), &first(b))
                }
                _ => false,
            },
            _ => false,
        }
    }

    fn hole(&mut self, sides: [Computation; 2], signature: &Signature) -> Computation {
        let mut bound: Vec<Variable> = Vec::new();
        for x in sides.iter().flat_map(|side| AnyTerm::from(side.clone()).free_variables()) {
            bound.extend((!self.goal.context.contains(&x) && !bound.contains(&x)).then_some(x));
        }
        self.holes.push(Hole::new(bound, signature, sides));
        self.holes[self.holes.len() - 1].call()
    }
}
