//! Whether some recursion ends, by the size-change test of Lee, Jones and Ben-Amram.
//!
//! It serves both a recursive definition and a proof that uses its own theorem. A *measure* is a variable of a
//! `data` type, of a sum that holds one, or of a type of computations, or an integer that a test bounds from below.

use std::collections::BTreeSet;
use std::rc::Rc;

use super::{Goal, pair};
use crate::budget::spend;
use crate::calculus::cycles::{reachable, stored};
use crate::calculus::{AnyTerm, Builtin, ComputationKind, Data, Primitive, Type, Value, ValueKind, Variable};
use crate::equality::convert::{Axioms, Mode, convert};
use crate::equality::normalize::{Fact, Form, Given, Total, normal_form};

/// A recursive call: what is known where it is made, and a value for each variable.
#[derive(Clone)]
pub struct Call(Rc<(Goal, Vec<Value>)>);

/// `(i, j, strict)` says that measure `j` after is at most measure `i` before, or is below it.
type Graph = BTreeSet<(usize, usize, bool)>;

/// Whether each endless sequence of `calls` would make some measure of `variables` fall for ever.
pub fn descends(variables: &[Variable], calls: &[Call], total: Option<&Rc<Total>>) -> bool {
    let graphs: Vec<Graph> = calls.iter().map(|call| call.structural(variables, total)).collect();
    terminates(&graphs) || {
        let integers = integer_measures(variables, calls);
        let both = |(graph, call): (Graph, &Call)| &graph | &call.numeric(variables, &integers, total);
        terminates(&graphs.into_iter().zip(calls).map(both).collect::<Vec<_>>())
    }
}

fn terminates(graphs: &[Graph]) -> bool {
    let (mut closure, mut pending) = (BTreeSet::new(), graphs.to_vec());
    while let Some(graph) = pending.pop() {
        if compose(&graph, &graph) == graph && !graph.iter().any(|(i, j, strict)| i == j && *strict) {
            return false;
        }
        if closure.insert(graph.clone()) {
            pending.extend(graphs.iter().map(|next| compose(&graph, next)));
        }
    }
    true
}

fn compose(first: &Graph, second: &Graph) -> Graph {
    spend(1 + (first.len() * second.len()) as u64 / 8);
    let mut both = Graph::new();
    for (i, j, strict) in first {
        both.extend(
            second.iter().filter(|(from, ..)| from == j).map(|(_, k, then)| (*i, *k, *strict || *then)),
        );
    }
    both
}

/// For each comparison of `a` and `b` in `variables` alone: `a - b`, `b - a` and the distance.
fn integer_measures(variables: &[Variable], calls: &[Call]) -> Vec<Value> {
    let mut all = Vec::new();
    for Fact { left, .. } in calls.iter().flat_map(|call| &call.0.0.facts) {
        for term in AnyTerm::from(left.clone()).subterms() {
            if let AnyTerm::Value(test) = &term
                && let ValueKind::Primitive(Primitive::Builtin(f), operands) = test.kind()
                && let (Some(_), [a, b]) = (f.comparison(0, 0), &operands[..])
                && term.free_variables().iter().all(|x| variables.contains(x))
            {
                let [up, down] =
                    [[a, b], [b, a]].map(|pair| Value::primitive(Builtin::Subtract, pair.map(Value::clone)));
                if !all.contains(&up) {
                    all.extend([Value::primitive(Builtin::Abs, [up.clone()]), up, down]);
                }
            }
        }
    }
    all
}

impl Call {
    pub fn new(place: Goal, arguments: Vec<Value>) -> Self {
        Self(Rc::new((place, arguments)))
    }

    fn structural(&self, variables: &[Variable], total: Option<&Rc<Total>>) -> Graph {
        let (place, arguments) = &*self.0;
        let normal = |v: Value| {
            normal_form(&place.judge(v), Given { facts: &place.facts, total }, Form::Folded).into_sort()
        };
        let mut graph = Graph::new();
        for (i, x) in variables.iter().enumerate() {
            let counted = Counted::in_type(x.ty());
            for (j, after) in arguments.iter().enumerate().filter(|(_, after)| after.ty() == x.ty()) {
                let order = match counted {
                    Some(counted) => counted.fewer(&normal(after.clone()), &normal(Value::variable(x))),
                    None => below(after, x, &place.parts),
                };
                graph.extend(order.map(|strict| (i, j, strict)));
            }
        }
        graph
    }

    /// The `measures` are numbered after the `variables`. One counts as falling only while it is not negative.
    fn numeric(&self, variables: &[Variable], measures: &[Value], total: Option<&Rc<Total>>) -> Graph {
        let (place, arguments) = &*self.0;
        let holds = |f: Builtin, a: &Value, b: &Value| {
            let sides = place
                .about_values(Fact {
                    left: Value::primitive(f, [a.clone(), b.clone()]),
                    right: Value::bool(true),
                })
                .sides;
            let mode = Mode { given: Given { facts: &place.facts, total }, ..Mode::folded(Axioms::Ignored) };
            convert(sides.map(|side| place.judge(side)).each_ref(), mode).is_ok()
        };
        let mut graph = Graph::new();
        for (n, before) in (variables.len()..).zip(measures) {
            let after = before.substitute(&pair(variables, arguments));
            if holds(Builtin::LessOrEqual, &after, before) {
                graph.insert((
                    n,
                    n,
                    holds(Builtin::Less, &after, before)
                        && holds(Builtin::GreaterOrEqual, before, &Value::constant(0)),
                ));
            }
        }
        graph
    }
}

/// The constructors that make the size of a value. They count at any depth, except inside a function.
#[derive(Clone, Copy)]
enum Counted<'a> {
    Of(&'a Data),
    /// Those of every `data` type. Defs that call each other take a sum of their arguments, whose types may differ.
    All,
}

impl<'a> Counted<'a> {
    fn in_type(ty: &'a Type) -> Option<Self> {
        let all = || (ty.summands().is_some() && Self::All.may_be_in(ty)).then_some(Self::All);
        ty.as_data().map(Self::Of).or_else(all)
    }

    /// Whether those of `ty` count.
    fn includes(self, ty: &Type) -> bool {
        match self {
            Self::Of(data) => ty.as_data() == Some(data),
            Self::All => ty.as_data().is_some(),
        }
    }

    fn may_be_in(self, ty: &Type) -> bool {
        self.includes(ty) || reachable(stored(ty), stored).iter().any(|part| self.includes(part))
    }

    /// Whether `after` has fewer than `before`, if it has no more.
    fn fewer(self, after: &Value, before: &Value) -> Option<bool> {
        let ((count, unknowns), (limit, mut spare)) = (self.count(after), self.count(before));
        for unknown in unknowns {
            spare.swap_remove(spare.iter().position(|other| *other == unknown)?);
        }
        // Each unknown of such a type has at least one.
        let limit = limit + spare.iter().filter(|unknown| self.includes(unknown.ty())).count();
        (count <= limit).then_some(count < limit)
    }

    /// How many are written in the normal form `v`, and its parts that may hold more.
    fn count(self, v: &Value) -> (usize, Vec<Value>) {
        let (mut count, mut unknowns, mut pending) = (0, Vec::new(), vec![v.clone()]);
        while let Some(v) = pending.pop() {
            spend(1);
            match (v.as_constructor(), v.kind(), v.ty().factors()) {
                (Some((_, _, payload)), ..) => {
                    count += usize::from(self.includes(v.ty()));
                    pending.push(payload.clone());
                }
                (_, ValueKind::Inject(_, payload), _) => pending.push(payload.clone()),
                (_, _, Some(factors)) => pending.extend((0..factors.len()).map(|index| v.item(index))),
                _ if self.may_be_in(v.ty()) => unknowns.push(v),
                _ => {}
            }
        }
        (count, unknowns)
    }
}

/// Whether `after` is a proper subtree of the computation `before`, if it is a subtree.
fn below(after: &Value, before: &Variable, parts: &[[Variable; 2]]) -> Option<bool> {
    let called = match after.kind() {
        ValueKind::Lambda(_, _, body) if let ComputationKind::Apply(k, _) = body.kind() => k,
        _ => after,
    };
    let ValueKind::Variable(k) = called.kind() else { return None };
    let mut above =
        std::iter::successors(Some(k), |k| parts.iter().find(|[part, _]| part == *k).map(|[_, whole]| whole));
    above.any(|whole| whole == before).then_some(k != before)
}
