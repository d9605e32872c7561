//! Guessing lemmas: more general equations, of which a goal is an instance, that pass their tests.

use std::rc::Rc;

use super::Search;
use super::generalise::{Subterms, Values, abstracted, apart, solved, subterms};
use crate::calculus::{AnyTerm, Checked, Computation, Signature, Type, Value, ValueKind, Variable};
use crate::equality::axioms::{self, each_site, spelling};
use crate::equality::normalize::{Fact, Given, normal_facts};
use crate::equality::proof::{Checker, Derivation, Goal, Rule, Source, Theorem, expand};

/// An equation in variables of its own, and the values of them that a goal needs.
#[derive(Clone)]
pub struct Conjecture {
    pub goal: Goal,
    pub arguments: Vec<Value>,
    /// If this is set, the conjecture is that this fact holds, which contradicts one of the goal's.
    contrary: Option<Fact>,
}

/// The most subterms that are generalised one at a time.
const SINGLY: usize = 3;

impl Conjecture {
    /// The goal itself in normal form, unless its facts are contradictory.
    pub fn of(checker: &Checker<'_>, goal: &Goal) -> Option<Self> {
        let sides = goal.sides.clone().map(|side| checker.normal(goal, side));
        let facts = normal_facts(&goal.context, checker.given(goal))?;
        let closed = Self::close(&Goal { sides, facts, ..goal.clone() }, &[]);
        // Tuples have been taken apart, which leaves projections to reduce.
        let sides = closed
            .goal
            .sides
            .clone()
            .map(|side| checker.normal(&Goal { facts: Vec::new(), ..closed.goal.clone() }, side));
        Some(Self { goal: Goal { sides, ..closed.goal }, ..closed })
    }

    /// `goal` in just the variables that it uses, some of which stand for these `values`.
    pub fn close(goal: &Goal, values: &[(Variable, Value)]) -> Self {
        let used: Vec<Variable> = whole(goal).free_variables();
        let (mut context, mut arguments, mut renaming) = (Vec::new(), Vec::new(), Vec::new());
        for x in &used {
            renaming.push(expand(x.ty(), &|_| x.name(), &mut context));
            arguments.extend(Value::variable(x).substitute(values).leaves());
        }
        let (sides, facts) = Goal { context: used, ..goal.clone() }.at(&renaming);
        Self { goal: Goal::new(context, facts, goal.signature.clone(), sides), arguments, contrary: None }
    }

    /// A proof of the goal that it came from, once it is this `theorem`.
    pub fn derivation(&self, theorem: Rc<Theorem>) -> Derivation {
        let instance = Rule::Instance(Source::Lemma(theorem), self.arguments.clone(), false).into();
        match &self.contrary {
            Some(fact) => {
                Derivation { rule: Rule::Have(fact.clone()), premises: vec![instance, Rule::Convert.into()] }
            }
            None => instance,
        }
    }
}

/// All of `goal` as one term.
pub fn whole(goal: &Goal) -> AnyTerm {
    let sides = goal.sides.iter().map(|side| thunk(&goal.signature, side.clone()));
    Value::tuple(sides.chain(goal.facts.iter().flat_map(|fact| [fact.left.clone(), fact.right.clone()])))
        .into()
}

pub fn thunk(signature: &Signature, m: Computation) -> Value {
    Value::lambda(&Variable::new("_", Type::unit()), signature.clone(), m)
}

/// A number that is the same for conjectures that differ only in the names of their variables.
pub fn digest(goal: &Goal) -> u64 {
    let types: Vec<&Type> = goal.context.iter().map(Variable::ty).collect();
    axioms::digest(&(
        spelling(&Checked::assumed(&goal.context, whole(goal), &goal.signature)),
        types,
        whole(goal).ty(),
    ))
}

/// Whether some computation in `goal` is under a theory.
pub fn has_theories(goal: &Goal) -> bool {
    let mut found = false;
    each_site(&goal.judge(whole(goal)), Given::default(), |site| {
        found |= !site.signature.theories().is_empty()
    });
    found
}

/// The conjectures that pass their tests and would prove the normal form `goal`, the most general first.
pub fn generalisations(search: &mut Search, goal: &Goal) -> Vec<Conjecture> {
    // A fact that has only rewritten one call to another is of no more use.
    let mut goal = goal.clone();
    goal.facts.retain(|fact| fact.right.as_computed().is_none() || *fact.left.ty() == Type::int());
    let mut all = Vec::new();
    for position in 0..goal.facts.len() {
        let mut others = goal.clone();
        let Fact { left, right } = others.facts.remove(position);
        let contrary = Fact { left, right: Value::bool(right != Value::bool(true)) };
        if *right.ty() == Type::bool() && matches!(right.kind(), ValueKind::Inject(..)) {
            let others = others.about_values(contrary.clone());
            if search.is_plausible(&Conjecture::close(&others, &[]).goal) {
                let with =
                    |conjecture: Conjecture| Conjecture { contrary: Some(contrary.clone()), ..conjecture };
                all.extend(variants(search, &others).into_iter().map(with));
                break;
            }
        }
    }
    all.extend(variants(search, &goal));
    all
}

fn variants(search: &mut Search, goal: &Goal) -> Vec<Conjecture> {
    let needed = weakest(search, goal, &[]).unwrap_or_else(|| goal.clone());
    let Subterms { shared, unknown, arguments } = subterms(&needed);
    let mut choices = vec![[&shared[..], &unknown].concat()];
    choices.extend(shared.iter().take(SINGLY).map(|one| [std::slice::from_ref(one), &unknown].concat()));
    choices.extend([unknown, Vec::new()]);
    if !arguments.is_empty() {
        choices.splice(..0, [[&arguments[..], &choices[0]].concat(), arguments]);
    }
    let mut trials: Vec<(Goal, Values)> = choices.iter().map(|choice| abstracted(&needed, choice)).collect();
    // A fact may be needed only once a term that it is about has become a variable.
    if needed.facts.len() < goal.facts.len() {
        let (general, values) = abstracted(goal, &subterms(goal).shared);
        trials.insert(1, (solved(general), values));
    }
    trials.splice(..0, apart(&needed));
    let mut all: Vec<Conjecture> = Vec::new();
    for (general, values) in trials {
        let conjecture =
            weakest(search, &general, &values).map(|general| Conjecture::close(&general, &values));
        all.extend(conjecture.filter(|new| all.iter().all(|old| digest(&old.goal) != digest(&new.goal))));
    }
    all
}

/// `goal` with as few facts as will pass the tests, if it passes them at all.
fn weakest(search: &mut Search, goal: &Goal, values: &[(Variable, Value)]) -> Option<Goal> {
    let mut passes = |goal: &Goal| search.is_plausible(&Conjecture::close(goal, values).goal);
    let mut fewer = Goal { facts: Vec::new(), ..goal.clone() };
    if passes(&fewer) {
        return Some(fewer);
    }
    fewer.facts.clone_from(&goal.facts);
    passes(&fewer).then_some(())?;
    for position in (0..goal.facts.len()).rev() {
        let fact = fewer.facts.remove(position);
        if !passes(&fewer) {
            fewer.facts.insert(position, fact);
        }
    }
    Some(fewer)
}
