//! A bounded search for a proof from the axioms.
//!
//! Both normal forms are rewritten by axioms, in either direction and at any position, until they meet.
//! The term that looks closest to the other side goes first. An e-graph does not fit here, since an
//! axiom's continuation binds the answers of its operations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::fingerprint::{digest, distance, outline, spelling};
use super::rule::{Rewrite, Rule};
use super::site::{each_site, plug};
use crate::budget::{Budget, Exhausted};
use crate::calculus::{AnyTerm, Axiom, Checked, Computation, Theory, Value};
use crate::equality::convert::{Axioms, Mode, Used, convert};
use crate::equality::normalize::{Form, Given, normal_form};

/// How much one more step counts against a term, in nodes of distance from the other side.
const STEP: usize = 2;

/// How many of the other side's terms with the same outline a new term is compared with.
const LIKELY: usize = 3;

/// A way from one side to the other.
pub struct Chain {
    /// The left side's normal form.
    pub start: Checked<AnyTerm>,
    /// Each axiom that is used, whether from right to left, and the term that it gives.
    pub steps: Vec<(Axiom, bool, Checked<AnyTerm>)>,
    pub used: Used,
}

/// How many terms a search met in vain, and the limit that stopped it, if one did.
pub struct Unfinished(pub usize, pub Option<Exhausted>);

/// An axiom, and whether it is used from right to left.
type Use = (Axiom, bool);

struct Node {
    term: Checked<AnyTerm>,
    side: usize,
    depth: usize,
    /// The node that it came from, and the axiom, if one was used.
    origin: Option<(usize, Option<Use>)>,
}

struct Search<'a> {
    axioms: Axioms<'a>,
    /// The first two are the sides' normal forms.
    nodes: Vec<Node>,
    /// The spelling of each side.
    goals: [Vec<u64>; 2],
    /// The first node with each spelling.
    seen: FxHashMap<u64, usize>,
    /// The first few nodes of each side with each outline.
    outlines: FxHashMap<(usize, u64), Vec<usize>>,
    queue: BinaryHeap<Reverse<(usize, usize)>>,
    rules: Vec<(Theory, Vec<(Use, Rule)>)>,
}

/// Two nodes, one from each side, and the standard theories that make them equal.
type Meeting = ([usize; 2], Used);

pub fn search(
    sides: [&Checked<AnyTerm>; 2],
    axioms: Axioms<'_>,
    budget: &Budget,
) -> Result<Chain, Unfinished> {
    let (nodes, goals, seen, outlines, queue, rules) = Default::default();
    let mut search = Search { axioms, nodes, goals, seen, outlines, queue, rules };
    match budget.run(|| search.run(sides).map(|meeting| search.chain(meeting))) {
        Ok(Some(chain)) => Ok(chain),
        outcome => Err(Unfinished(search.nodes.len(), outcome.err())),
    }
}

fn normal(term: &Checked<AnyTerm>, form: Form) -> Checked<AnyTerm> {
    term.preserved(normal_form(term, Given::default(), form))
}

fn rules(theory: &Theory) -> Vec<(Use, Rule)> {
    let both = |axiom: &Axiom| {
        let (left, right) = (axiom.left(), axiom.right());
        [
            ((axiom.clone(), false), Rule::new(left, right.term())),
            ((axiom.clone(), true), Rule::new(right, left.term())),
        ]
    };
    theory.axioms().iter().flat_map(both).collect()
}

impl Search<'_> {
    fn run(&mut self, [left, right]: [&Checked<AnyTerm>; 2]) -> Option<Meeting> {
        let renaming: Vec<_> =
            right.context().iter().cloned().zip(left.context().iter().map(Value::variable)).collect();
        for (side, term) in
            [left.clone(), left.preserved(right.term().substitute(&renaming))].iter().enumerate()
        {
            let term = normal(term, Form::Branching);
            self.goals[side] = spelling(&term);
            self.seen.insert(digest(&self.goals[side]), side);
            self.queue.push(Reverse((0, side)));
            self.nodes.push(Node { term, side, depth: 0, origin: None });
        }
        if let Some(meeting) = self.meet([0, 1]) {
            return Some(meeting);
        }
        while let Some(Reverse((_, parent))) = self.queue.pop() {
            for (axiom, rewritten) in self.rewrites(parent) {
                let rewritten = normal(&self.nodes[parent].term.preserved(rewritten), Form::Branching);
                if let Some(meeting) = self.add(rewritten, parent, axiom) {
                    return Some(meeting);
                }
            }
        }
        None
    }

    fn add(&mut self, term: Checked<AnyTerm>, parent: usize, axiom: Option<Use>) -> Option<Meeting> {
        let (spelling, new) = (spelling(&term), self.nodes.len());
        let (side, depth) = (self.nodes[parent].side, self.nodes[parent].depth + 1);
        let twin = *self.seen.entry(digest(&spelling)).or_insert(new);
        if twin != new && self.nodes[twin].side == side {
            return None;
        }
        let outline = outline(term.term());
        let alike = self.outlines.entry((side, outline)).or_default();
        alike.extend((alike.len() < LIKELY).then_some(new));
        self.nodes.push(Node { term, side, depth, origin: Some((parent, axiom)) });
        self.queue.push(Reverse((distance(&spelling, &self.goals[1 - side]) + STEP * depth, new)));
        let likely = self.outlines.get(&(1 - side, outline)).into_iter().flatten().copied();
        let mut others = [1 - side, twin].into_iter().chain(likely).filter(|other| *other != new);
        others.find_map(|other| self.meet(if side == 0 { [new, other] } else { [other, new] }))
    }

    fn meet(&self, pair: [usize; 2]) -> Option<Meeting> {
        Some((pair, convert(pair.map(|node| &self.nodes[node].term), Mode::folded(self.axioms)).ok()?))
    }

    /// Every term that one axiom makes of that of `node`, at any position.
    fn rewrites(&mut self, node: usize) -> Vec<(Option<Use>, AnyTerm)> {
        let Node { term, side, .. } = &self.nodes[node];
        let (goal, mut all) =
            (Computation::try_from(self.nodes[1 - side].term.term().clone()).ok(), Vec::new());
        each_site(term, Given::default(), |site| {
            let filler = goal.as_ref().filter(|_| site.path.is_empty()).unwrap_or(site.term);
            for theory in site.signature.theories() {
                let known =
                    self.rules.iter().position(|(known, _)| known == theory).unwrap_or(self.rules.len());
                if known == self.rules.len() {
                    self.rules.push((theory.clone(), rules(theory)));
                }
                for (axiom, rule) in &self.rules[known].1 {
                    match rule.apply(site, filler) {
                        Rewrite::Split(split) => all.push((None, plug(term.term(), site.path, split))),
                        Rewrite::Instances(each) => all.extend(each.iter().map(|instance| {
                            (Some(axiom.clone()), plug(term.term(), site.path, instance.around(&instance.to)))
                        })),
                    }
                }
            }
        });
        all
    }

    fn chain(&self, ([left, right], used): Meeting) -> Chain {
        let way = |from: usize| {
            std::iter::successors(Some(from), |node| Some(self.nodes[*node].origin.as_ref()?.0))
        };
        let shown = |node: usize| normal(&self.nodes[node].term, Form::Folded);
        let step = |node: usize, backwards: bool| {
            let (parent, axiom) = self.nodes[node].origin.clone()?;
            let (axiom, reversed) = axiom?;
            Some((axiom, reversed != backwards, shown(if backwards { parent } else { node })))
        };
        let mut steps: Vec<_> = way(left).filter_map(|node| step(node, false)).collect();
        steps.reverse();
        steps.extend(way(right).filter_map(|node| step(node, true)));
        Chain { start: shown(0), steps, used }
    }
}
