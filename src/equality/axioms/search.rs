//! A bounded search for a proof from the axioms.
//!
//! Both normal forms are rewritten by axioms, in either direction and at any position, until they meet.
//! The term that looks closest to the other side goes first. An e-graph does not fit here, since an
//! axiom's continuation binds the answers of its operations.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::fingerprint::{digest, distance, outline, spelling};
use super::rule::{Instance, Rewrite, Rule};
use super::site::{counterpart, each_site, plug};
use crate::budget::{Budget, Exhausted};
use crate::calculus::{AnyTerm, Axiom, Checked, Theory, Value};
use crate::equality::convert::{Axioms, Mode, Used, convert};
use crate::equality::normalize::{Form, Given, normal_form};
use crate::equality::proof::{self, Derivation, Goal, Logic, Source, Theorem, as_computation, check};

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
    pub derivation: Derivation,
}

/// How many terms a search met in vain, and the limit that stopped it, if one did.
pub struct Unfinished(pub usize, pub Option<Exhausted>);

/// An axiom, and whether it is used from right to left.
type Use = (Axiom, bool);

type Step = (Use, Instance);

struct Node {
    term: Checked<AnyTerm>,
    side: usize,
    depth: usize,
    /// The node that it came from, and the axiom, if one was used.
    origin: Option<(usize, Option<Step>)>,
}

struct Search<'a> {
    mode: Mode<'a>,
    form: Form,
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

/// A derivation from the axioms that the checker has accepted.
pub fn derive(
    sides: [&Checked<AnyTerm>; 2],
    axioms: Axioms<'static>,
    budget: &Budget,
) -> Result<Chain, Unfinished> {
    let chain = search(sides, Mode::folded(axioms), budget)?;
    let theorem = || Theorem { name: None, goal: Goal::between(sides), derivation: chain.derivation.clone() };
    match budget.run(|| check(&theorem(), &Logic { axioms, free: None })) {
        Ok(Ok(_)) => Ok(chain),
        outcome => Err(Unfinished(chain.steps.len() + 2, outcome.err())),
    }
}

/// A way from one side to the other, which is yet to be checked.
pub fn search(sides: [&Checked<AnyTerm>; 2], mode: Mode<'_>, budget: &Budget) -> Result<Chain, Unfinished> {
    let attempt = |form: Form, share: u64| {
        let (nodes, goals, seen, outlines, queue, rules) = Default::default();
        let mut search = Search { mode, form, nodes, goals, seen, outlines, queue, rules };
        match budget
            .with_steps(|all| all / share)
            .run(|| search.run(sides).map(|meeting| search.chain(meeting)))
        {
            Ok(Some(chain)) => Ok(chain),
            outcome => Err(Unfinished(search.nodes.len(), outcome.err())),
        }
    };
    // Splitting on each answer lets more axioms match, but then one use of an axiom takes a step in each branch.
    match attempt(Form::Branching, 16) {
        Err(Unfinished(_, Some(Exhausted::Steps(_)))) => {
            attempt(Form::Folded, 16).or_else(|_| attempt(Form::Branching, 1))
        }
        outcome => outcome,
    }
}

fn rules(theory: &Theory, form: Form) -> Vec<(Use, Rule)> {
    let mut all = Vec::new();
    for axiom in theory.axioms() {
        for (reversed, from, to) in
            [(false, axiom.left(), axiom.right()), (true, axiom.right(), axiom.left())]
        {
            all.push(((axiom.clone(), reversed), Rule::new(from, to.term(), Given::default(), form)));
        }
    }
    all
}

impl Search<'_> {
    fn run(&mut self, [left, right]: [&Checked<AnyTerm>; 2]) -> Option<Meeting> {
        let renaming: Vec<_> =
            right.context().iter().cloned().zip(left.context().iter().map(Value::variable)).collect();
        for (side, term) in
            [left.clone(), left.preserved(right.term().substitute(&renaming))].iter().enumerate()
        {
            let term = self.normal(term, self.form);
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
                let rewritten = self.normal(&self.nodes[parent].term.preserved(rewritten), self.form);
                if let Some(meeting) = self.add(rewritten, parent, axiom) {
                    return Some(meeting);
                }
            }
        }
        None
    }

    fn add(&mut self, term: Checked<AnyTerm>, parent: usize, axiom: Option<Step>) -> Option<Meeting> {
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
        Some((pair, convert(pair.map(|node| &self.nodes[node].term), self.mode).ok()?))
    }

    /// Every term that one axiom makes of that of `node`, at any position.
    fn rewrites(&mut self, node: usize) -> Vec<(Option<Step>, AnyTerm)> {
        let Node { term, side, .. } = &self.nodes[node];
        let (goal, mut all) = (self.nodes[1 - side].term.term(), Vec::new());
        each_site(term, self.mode.given, |site| {
            for theory in site.signature.theories() {
                let known =
                    self.rules.iter().position(|(known, _)| known == theory).unwrap_or(self.rules.len());
                if known == self.rules.len() {
                    self.rules.push((theory.clone(), rules(theory, self.form)));
                }
                for (axiom, rule) in &self.rules[known].1 {
                    // A result that the site never sees is a chance to bring in what the other side does.
                    let wanted = site.path.is_empty() || rule.only_returns();
                    let filler = wanted.then(|| counterpart(term.term(), goal, site.path)).flatten();
                    match rule.apply(site, filler.as_ref().unwrap_or(site.term)) {
                        Rewrite::Split(split) => all.push((None, plug(term.term(), site.path, split))),
                        Rewrite::Instances(each) => {
                            for instance in each {
                                let result = instance.result(term.term());
                                all.push((Some((axiom.clone(), instance)), result));
                            }
                        }
                    }
                }
            }
        });
        all
    }

    fn normal(&self, term: &Checked<AnyTerm>, form: Form) -> Checked<AnyTerm> {
        term.preserved(normal_form(term, self.mode.given, form))
    }

    fn chain(&self, ([left, right], used): Meeting) -> Chain {
        let way = |from: usize| {
            std::iter::successors(Some(from), |node| Some(self.nodes[*node].origin.as_ref()?.0))
        };
        let mut nodes: Vec<usize> = way(left).collect();
        nodes.reverse();
        nodes.extend(way(right));
        let (mut steps, mut derivation) = (Vec::new(), Derivation::from(proof::Rule::Convert));
        for pair in nodes.windows(2).rev() {
            let (from, to) = (pair[0], pair[1]);
            let backwards = self.nodes[from].side == 1;
            let origin = self.nodes[if backwards { from } else { to }].origin.as_ref();
            let link = match origin.filter(|_| self.nodes[from].side == self.nodes[to].side) {
                Some((parent, Some(((axiom, reversed), instance)))) => {
                    steps.push((
                        axiom.clone(),
                        *reversed != backwards,
                        self.normal(&self.nodes[to].term, Form::Folded),
                    ));
                    instance.derivation(
                        &self.nodes[*parent].term,
                        Source::Axiom(axiom.clone()),
                        *reversed,
                        backwards,
                    )
                }
                _ => proof::Rule::Convert.into(),
            };
            let term = &self.nodes[to].term;
            derivation = Derivation::via(link, as_computation(term.term(), term.signature()), derivation);
        }
        steps.reverse();
        Chain { start: self.normal(&self.nodes[0].term, Form::Folded), steps, used, derivation }
    }
}
