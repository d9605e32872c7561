//! A bounded search for a proof from the axioms.
//!
//! Both normal forms are rewritten by axioms, in either direction and at any position, until they meet.
//! The term that looks closest to the other side goes first. An e-graph does not fit here, since an
//! axiom's continuation binds the answers of its operations.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};
use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::convert::{Axioms, Mode, convert};
use super::quote::{Form, normal_form};
use super::rewrite::{Rewrite, Rule, Site, is_definable, rules};
use super::{AxiomStep, Obstacle, Proof, Verdict};
use crate::budget::{Budget, deep, spend};
use crate::calculus::{
    AnyTerm, Axiom, Checked, Computation, ComputationKind, Datum, Signature, Theory, Value, ValueKind,
    Variable,
};
use crate::run::{Event, samples};
use crate::theories::Roles;

/// How much one more step counts against a term, in formers of distance from the other side.
const STEP: usize = 2;

/// The variables that are offered for an axiom's own, counting from the innermost.
const NEARBY: usize = 16;

struct Node {
    term: Checked<AnyTerm>,
    side: usize,
    depth: usize,
    /// The node that it came from, and the axiom and its direction, if one was used.
    origin: Option<(usize, Option<(String, bool)>)>,
}

struct Search<'a> {
    axioms: Axioms<'a>,
    /// The first two are the sides' normal forms.
    nodes: Vec<Node>,
    /// The formers of each side.
    goals: [Vec<u64>; 2],
    seen: FxHashMap<u64, usize>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    rules: Vec<(Theory, Vec<Rule>)>,
}

/// Two nodes, one from each side, and the standard theories that make them equal.
type Meeting = ([usize; 2], BTreeSet<&'static str>);

/// The verdict `equal` with its steps, or else how far the search got.
pub(super) fn search(
    sides: [&Checked<AnyTerm>; 2],
    axioms: Axioms<'_>,
    budget: &Budget,
) -> Result<Verdict, Obstacle> {
    let (nodes, goals, seen, queue, rules) = Default::default();
    let mut search = Search { axioms, nodes, goals, seen, queue, rules };
    match budget.run(|| search.run(sides).map(|meeting| search.verdict(meeting))) {
        Ok(Some(verdict)) => Ok(verdict),
        Ok(None) => Err(Obstacle::Search(search.nodes.len(), None)),
        Err(limit) if search.nodes.len() < 2 => Err(Obstacle::Exhausted(limit)),
        Err(limit) => Err(Obstacle::Search(search.nodes.len(), Some(limit))),
    }
}

impl Search<'_> {
    fn run(&mut self, [left, right]: [&Checked<AnyTerm>; 2]) -> Option<Meeting> {
        let renaming: Vec<_> =
            right.context().iter().cloned().zip(left.context().iter().map(Value::variable)).collect();
        for (side, term) in
            [left.clone(), left.preserved(right.term().substitute(&renaming))].iter().enumerate()
        {
            let term = term.preserved(normal_form(term, Form::Branching));
            self.goals[side] = formers(&term);
            self.seen.insert(digest(&self.goals[side]), side);
            self.queue.push(Reverse((0, side)));
            self.nodes.push(Node { term, side, depth: 0, origin: None });
        }
        if let Some(meeting) = self.meet([0, 1]) {
            return Some(meeting);
        }
        while let Some(Reverse((_, parent))) = self.queue.pop() {
            let (term, goal) =
                (self.nodes[parent].term.clone(), self.nodes[1 - self.nodes[parent].side].term.clone());
            let mut scope = term.context().to_vec();
            for (axiom, rewritten) in
                self.rewrites(term.term(), term.signature(), &mut scope, Some(goal.term()))
            {
                let rewritten = term.preserved(normal_form(&term.preserved(rewritten), Form::Branching));
                if let Some(meeting) = self.add(rewritten, parent, axiom) {
                    return Some(meeting);
                }
            }
        }
        None
    }

    fn add(
        &mut self,
        term: Checked<AnyTerm>,
        parent: usize,
        axiom: Option<(String, bool)>,
    ) -> Option<Meeting> {
        let (formers, Node { side, depth, .. }, new) =
            (formers(&term), &self.nodes[parent], self.nodes.len());
        let (side, depth) = (*side, depth + 1);
        let twin = *self.seen.entry(digest(&formers)).or_insert(new);
        if twin != new && self.nodes[twin].side == side {
            return None;
        }
        self.nodes.push(Node { term, side, depth, origin: Some((parent, axiom)) });
        self.queue.push(Reverse((distance(&formers, &self.goals[1 - side]) + STEP * depth, new)));
        let pair = |other: usize| if side == 0 { [new, other] } else { [other, new] };
        [1 - side, twin].into_iter().filter(|other| *other != new).find_map(|other| self.meet(pair(other)))
    }

    fn meet(&self, pair: [usize; 2]) -> Option<Meeting> {
        Some((pair, convert(pair.map(|node| &self.nodes[node].term), Mode::folded(self.axioms)).ok()?))
    }

    /// Every term that one axiom makes of `term`, at any position. `scope` holds the variables around it.
    fn rewrites(
        &mut self,
        term: &AnyTerm,
        signature: &Signature,
        scope: &mut Vec<Variable>,
        goal: Option<&AnyTerm>,
    ) -> Vec<(Option<(String, bool)>, AnyTerm)> {
        let mut all = Vec::new();
        if let AnyTerm::Computation(m) = term {
            let goal = goal.and_then(|goal| Computation::try_from(goal.clone()).ok());
            let nearby: Vec<Value> = arguments(m)
                .into_iter()
                .chain(scope.iter().rev().take(NEARBY).map(Value::variable))
                .collect();
            let site = Site { term: m, signature, scope, values: &nearby, goal: goal.as_ref() };
            for theory in signature.theories() {
                if self.rules.iter().all(|(known, _)| known != theory) {
                    self.rules.push((theory.clone(), rules(theory)));
                }
                for rule in
                    self.rules.iter().filter(|(known, _)| known == theory).flat_map(|(_, rules)| rules)
                {
                    match rule.apply(&site) {
                        Rewrite::Split(split) => all.push((None, split.into())),
                        Rewrite::Instances(each) => all.extend(
                            each.into_iter().map(|m| (Some((rule.axiom.clone(), rule.reversed)), m.into())),
                        ),
                    }
                }
            }
        }
        let parts = term.parts();
        for (position, part) in parts.iter().enumerate() {
            // The head of a `let` is rewritten with the rest, by its parent.
            if position == 0 && matches!(term, AnyTerm::Computation(m) if is_performing(m)) {
                continue;
            }
            let outer = scope.len();
            scope.extend(part.binders.iter().cloned());
            for (axiom, rewritten) in
                deep(|| self.rewrites(&part.term, part.signature.as_ref().unwrap_or(signature), scope, None))
            {
                let mut parts = parts.clone();
                parts[position].term = rewritten;
                spend(1);
                all.extend(term.with_parts(parts).map(|whole| (axiom, whole)));
            }
            scope.truncate(outer);
        }
        all
    }

    fn verdict(&self, ([left, right], used): Meeting) -> Verdict {
        let way = |from: usize| {
            std::iter::successors(Some(from), |node| Some(self.nodes[*node].origin.as_ref()?.0))
        };
        let shown =
            |node: usize| self.nodes[node].term.preserved(normal_form(&self.nodes[node].term, Form::Folded));
        let step = |node: usize, backwards: bool| {
            let (parent, (axiom, reversed)) =
                self.nodes[node].origin.clone().and_then(|(parent, axiom)| Some((parent, axiom?)))?;
            Some(AxiomStep {
                axiom,
                reversed: reversed != backwards,
                result: shown(if backwards { parent } else { node }),
            })
        };
        let mut steps: Vec<AxiomStep> = way(left).filter_map(|node| step(node, false)).collect();
        steps.reverse();
        steps.extend(way(right).filter_map(|node| step(node, true)));
        Verdict::Equal {
            normal_form: shown(0),
            proof: Proof { canonical_forms: used.into_iter().collect(), steps },
        }
    }
}

/// Whether `m` is `let x = op(V) in N` for a ground `V`, so that nothing inside its head can be rewritten.
fn is_performing(m: &Computation) -> bool {
    matches!(m.kind(), ComputationKind::Let(_, first, _) if matches!(first.kind(), ComputationKind::Perform(_, v) if v.ty().is_ground()))
}

/// The value that `m` first returns or performs an operation on.
fn arguments(m: &Computation) -> Option<Value> {
    match m.kind() {
        ComputationKind::Return(v) | ComputationKind::Perform(_, v) => Some(v.clone()),
        ComputationKind::Let(_, first, _) => arguments(first),
        _ => None,
    }
}

/// A hash of each former of `term`, in order. A variable is known by where it is bound.
fn formers(term: &Checked<AnyTerm>) -> Vec<u64> {
    fn walk(term: &AnyTerm, scope: &mut FxHashMap<Variable, usize>, all: &mut Vec<u64>) {
        all.push(match term {
            AnyTerm::Value(v) => match v.kind() {
                ValueKind::Variable(x) => digest(&(0, scope.get(x))),
                ValueKind::Project(index, _) => digest(&(1, index)),
                ValueKind::Inject(index, _) => digest(&(2, index)),
                ValueKind::Constant(constant) => digest(constant),
                ValueKind::Primitive(f, _) => digest(f),
                ValueKind::Definition(definition) => digest(&definition.name()),
                other => digest(&(3, std::mem::discriminant(other))),
            },
            AnyTerm::Computation(m) => match m.kind() {
                ComputationKind::Perform(op, _) => digest(&op.name()),
                other => digest(&(4, std::mem::discriminant(other))),
            },
            AnyTerm::Handler(h) => digest(h.handled()),
        });
        for part in term.parts() {
            // A binder that can only be `()` is never mentioned, and must not shift the others.
            let binders: Vec<&Variable> =
                part.binders.iter().filter(|x| x.ty().factors() != Some(&[])).collect();
            binders.iter().for_each(|x| _ = scope.insert((*x).clone(), scope.len()));
            deep(|| walk(&part.term, scope, all));
            binders.iter().for_each(|x| _ = scope.remove(x));
        }
    }
    let mut all = Vec::new();
    walk(term.term(), &mut term.context().iter().cloned().zip(0..).collect(), &mut all);
    all
}

fn digest(part: &impl Hash) -> u64 {
    FxBuildHasher.hash_one(part)
}

/// How many formers are left on both sides, once a common beginning and a common end are taken off.
fn distance(a: &[u64], b: &[u64]) -> usize {
    let front = a.iter().zip(b).take_while(|(x, y)| x == y).count();
    let back = a[front..].iter().rev().zip(b[front..].iter().rev()).take_while(|(x, y)| x == y).count();
    a.len() + b.len() - 2 * (front + back)
}

/// Whether `axiom` is proved to hold when its operations have these roles.
pub(crate) fn holds_in(axiom: &Axiom, roles: &Roles) -> bool {
    convert([&axiom.left().to_any(), &axiom.right().to_any()], Mode::folded(Axioms::Model(roles))).is_ok()
}

/// Whether the search derives `axiom` from the theories of `signature`.
pub(crate) fn derivable(axiom: &Axiom, signature: &Signature) -> bool {
    let sides = [axiom.left(), axiom.right()].map(|side| side.any().check(side.context(), signature));
    matches!(&sides, [Ok(left), Ok(right)] if search([left, right], Axioms::Ignored, &Budget::default()).is_ok())
}

/// Whether the theories of `signature` are found to equate `return true` and `return false`. Any two
/// computations are then equal, as the two arms of an `if`.
pub(crate) fn collapses(signature: &Signature) -> bool {
    let [yes, no] =
        [true, false].map(|truth| AnyTerm::from(Computation::ret(Value::bool(truth))).check(&[], signature));
    signature.theories().iter().flat_map(Theory::axioms).any(equates_results)
        || matches!((yes, no), (Ok(yes), Ok(no)) if search([&yes, &no], Axioms::Ignored, &Budget::default()).is_ok())
}

/// Whether some instance of `axiom` is `return V ∼ return W`, for values that a program can tell apart.
fn equates_results(axiom: &Axiom) -> bool {
    let context = axiom.left().context();
    let instance = |odd: usize| {
        let value = |(position, x): (usize, &Variable)| {
            let samples = samples(x.ty()).elements;
            Some((x.clone(), samples.get(usize::from(position == odd)).or(samples.first())?.to_value()?))
        };
        let substitution = context.iter().enumerate().map(value).collect::<Option<Vec<_>>>()?;
        let result = |side: &Checked<Computation>| -> Option<Datum> {
            let closed = side.term().substitute(&substitution).check(&[], side.signature()).ok()?;
            let Ok(Event::Return(value)) = super::head(&closed) else { return None };
            is_definable(&closed.any()).then_some(value)
        };
        Some(result(axiom.left())? != result(axiom.right())?)
    };
    (0..=context.len()).any(|odd| instance(odd) == Some(true))
}
