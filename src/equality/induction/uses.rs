//! Finding instances of the hypothesis, or of a lemma, that bear on a goal.

use crate::budget::deep;
use crate::calculus::{AnyTerm, Checked, ComputationKind, Type, Value, ValueKind, Variable};
use crate::equality::axioms::{self, Match, Rewrite, each_site};
use crate::equality::normalize::{Fact, Form, Given};
use crate::equality::proof::{Checker, Derivation, Goal, Rule, Source};

/// An equation that may be used, made ready for matching.
pub struct Equation {
    source: Source,
    goal: Goal,
    /// The largest pure calls in it.
    calls: Vec<Value>,
    /// It as a rule from left to right, and from right to left.
    rules: [axioms::Rule; 2],
}

/// A rule, of which one premise is an instance of an equation, and the other is what remains of the goal.
pub struct Use {
    pub rule: Rule,
    pub premise: usize,
    pub proof: Derivation,
    pub is_hypothesis: bool,
}

/// The most instances of one equation that are looked at.
const INSTANCES: usize = 8;

impl Equation {
    pub fn new(source: Source, goal: &Goal, checker: &Checker<'_>) -> Self {
        let mut calls = Vec::new();
        for term in goal.terms() {
            let term = if let Source::Hypothesis = source {
                term
            } else {
                checker.normal(&Goal { facts: Vec::new(), ..goal.clone() }, term)
            };
            pure_calls(&term, &goal.context, false, &mut calls);
        }
        let given = Given { facts: &[], ..checker.given(goal) };
        let rules = [0, 1].map(|side| {
            let from = Checked::assumed(&goal.context, goal.sides[side].clone(), &goal.signature);
            axioms::Rule::new(&from, &goal.sides[1 - side], given, Form::Folded)
        });
        Self { source, goal: goal.clone(), calls, rules }
    }

    /// Adds its `uses` for `goal`, whose normal form is `normal`, and the tests that an instance has `wanted`.
    pub fn uses(
        &self,
        checker: &Checker<'_>,
        goal: &Goal,
        normal: &Goal,
        uses: &mut Vec<Use>,
        wanted: &mut Vec<Value>,
    ) {
        let mut present = Vec::new();
        normal.terms().iter().for_each(|term| pure_calls(term, &goal.context, true, &mut present));
        if self.goal.signature.is_empty() {
            let mut facts: Vec<Fact> = Vec::new();
            for arguments in self.instances(checker, goal, &present) {
                let sides =
                    self.goal.at(&arguments).0.map(|side| {
                        checker.normal(&goal.about(&self.goal.signature, goal.sides.clone()), side)
                    });
                match [sides[0].kind(), sides[1].kind()] {
                    [ComputationKind::Return(left), ComputationKind::Return(right)] => {
                        for (reversed, fact) in orientations([left, right], &present, goal) {
                            if !facts.contains(&fact)
                                && checker.premises(&goal.about_values(fact.clone()), &Rule::Convert).is_err()
                            {
                                facts.push(fact.clone());
                                uses.push(self.found(
                                    Rule::Have(fact),
                                    0,
                                    Rule::Instance(self.source.clone(), arguments.clone(), reversed).into(),
                                ));
                            }
                        }
                    }
                    [ComputationKind::Case(v, _), _] | [_, ComputationKind::Case(v, _)]
                        if *v.ty() == Type::bool() =>
                    {
                        wanted.push(v.clone())
                    }
                    _ => {}
                }
            }
        }
        self.rewrites(checker, goal, normal, uses);
    }

    fn found(&self, rule: Rule, premise: usize, proof: Derivation) -> Use {
        Use { rule, premise, proof, is_hypothesis: matches!(self.source, Source::Hypothesis) }
    }

    /// Whether it may be used at `arguments`.
    fn allows(&self, checker: &Checker<'_>, goal: &Goal, arguments: &[Value]) -> bool {
        let calls = checker.calls.borrow().len();
        let allowed = !matches!(self.source, Source::Hypothesis) || checker.recur(goal, arguments).is_ok();
        checker.calls.borrow_mut().truncate(calls);
        allowed
    }

    /// Arguments at which one of its calls is `present` in the goal, or at which the theorem's variables are parts
    /// of what they are now.
    fn instances(&self, checker: &Checker<'_>, goal: &Goal, present: &[Value]) -> Vec<Vec<Value>> {
        let fit = |found: &Match, pattern: &Value, call: &Value| {
            let mut found = found.clone();
            found.bind(pattern, call).then_some(found)
        };
        let mut matches = Vec::new();
        for (pattern, call) in
            self.calls.iter().flat_map(|pattern| present.iter().map(move |call| (pattern, call)))
        {
            let Some(mut found) = fit(&Match::default(), pattern, call) else { continue };
            for other in &self.calls {
                if !found.is_closed(other) {
                    found = present.iter().find_map(|call| fit(&found, other, call)).unwrap_or(found);
                }
            }
            matches.push(found);
        }
        let is_hypothesis = matches!(self.source, Source::Hypothesis);
        let mut all: Vec<Vec<Value>> = Vec::new();
        for found in matches.into_iter().chain(is_hypothesis.then(Match::default)) {
            let options = |x: &Variable| match found.get(x) {
                Some(v) => vec![v.clone()],
                None if is_hypothesis => smaller(checker, goal, x),
                None => goal
                    .context
                    .iter()
                    .rev()
                    .filter(|y| y.ty() == x.ty())
                    .take(2)
                    .map(Value::variable)
                    .collect(),
            };
            for arguments in product(self.goal.context.iter().map(options)) {
                let closed = AnyTerm::from(Value::tuple(arguments.clone()))
                    .free_variables()
                    .iter()
                    .all(|x| goal.context.contains(x));
                if all.len() < INSTANCES
                    && closed
                    && !all.contains(&arguments)
                    && self.allows(checker, goal, &arguments)
                {
                    all.push(arguments);
                }
            }
        }
        all
    }

    /// The uses that are not between values in the goal's own context: with effects, or under a binder.
    fn rewrites(&self, checker: &Checker<'_>, goal: &Goal, normal: &Goal, uses: &mut Vec<Use>) {
        for side in 0..2 {
            let term = goal.judge(normal.sides[side].clone());
            each_site(&term, checker.given(goal), |site| {
                let is_value = site.signature.is_empty()
                    && !checker.is_partial()
                    && site.term.ty().is_ground()
                    && AnyTerm::from(site.term.clone())
                        .free_variables()
                        .iter()
                        .all(|x| goal.context.contains(x));
                if *site.signature != self.goal.signature || is_value {
                    return;
                }
                for (reversed, rule) in
                    [false, true].into_iter().zip(&self.rules).filter(|(_, rule)| !rule.fits_anything())
                {
                    let Rewrite::Instances(instances) = rule.apply(site, site.term) else { continue };
                    for instance in instances.iter().take(2) {
                        let place = Goal { context: site.scope.to_vec(), ..goal.clone() };
                        if self.allows(checker, &place, &instance.arguments) {
                            let proof = instance.derivation(&term, self.source.clone(), reversed, side == 1);
                            uses.push(self.found(
                                Rule::Via(instance.result(term.term()).into_sort()),
                                side,
                                proof,
                            ));
                        }
                    }
                }
            });
        }
    }
}

/// The ways to turn `left = right` into a fact that has a bearing on the calls that are `present`.
fn orientations([left, right]: [&Value; 2], present: &[Value], goal: &Goal) -> Vec<(bool, Fact)> {
    let occurs = |v: &Value, nested: bool| {
        let mut calls = Vec::new();
        pure_calls(&v.clone().into(), &goal.context, nested, &mut calls);
        calls.iter().any(|call| present.contains(call))
    };
    let facts = [(false, left, right), (true, right, left)];
    let mut all: Vec<_> = facts.iter().filter(|(_, from, _)| occurs(from, false)).collect();
    // A property of a part of the goal may be just what a lemma needs.
    if all.is_empty() {
        all.extend(facts.iter().find(|(_, from, to)| {
            matches!(to.kind(), ValueKind::Inject(..) | ValueKind::Variable(_)) && occurs(from, true)
        }));
    }
    all.into_iter()
        .map(|(reversed, from, to)| (*reversed, Fact { left: (*from).clone(), right: (*to).clone() }))
        .collect()
}

/// The parts of the theorem's variable `x` that have its type, or else `x`.
fn smaller(checker: &Checker<'_>, goal: &Goal, x: &Variable) -> Vec<Value> {
    let whole = Value::variable(x);
    let now = if x.ty().as_data().is_some() { checker.normal(goal, whole.clone()) } else { whole.clone() };
    let parts = now.as_constructor().map(|(_, _, payload)| match payload.kind() {
        ValueKind::Tuple(items) => items.clone(),
        _ => vec![payload.clone()],
    });
    parts.into_iter().flatten().filter(|part| part.ty() == x.ty()).chain([whole]).collect()
}

/// The first few ways to pick one of each.
fn product(options: impl Iterator<Item = Vec<Value>>) -> Vec<Vec<Value>> {
    let mut all = vec![Vec::new()];
    for options in options {
        all = all
            .iter()
            .flat_map(|so_far| options.iter().map(|v| [so_far, std::slice::from_ref(v)].concat()))
            .take(INSTANCES)
            .collect();
    }
    all
}

/// Adds the pure calls in `term` that are in `context` to `calls`, those inside others too if `nested`.
pub fn pure_calls(term: &AnyTerm, context: &[Variable], nested: bool, calls: &mut Vec<Value>) {
    if let AnyTerm::Value(v) = term
        && v.as_computed().is_some()
        && term.free_variables().iter().all(|x| context.contains(x))
    {
        if !calls.contains(v) {
            calls.push(v.clone());
        }
        if !nested {
            return;
        }
    }
    term.parts().iter().for_each(|part| deep(|| pure_calls(&part.term, context, nested, calls)));
}
