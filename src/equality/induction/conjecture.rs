//! Guessing lemmas: more general equations, of which a goal is an instance.

use std::rc::Rc;

use super::Search;
use crate::calculus::{
    AnyTerm, Checked, Computation, ComputationKind, Signature, Type, Value, ValueKind, Variable,
};
use crate::equality::axioms::{self, each_site, replace, spelling};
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
    fn close(goal: &Goal, values: &[(Variable, Value)]) -> Self {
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
fn whole(goal: &Goal) -> AnyTerm {
    let sides = goal.sides.iter().map(|side| thunk(&goal.signature, side.clone()));
    Value::tuple(sides.chain(goal.facts.iter().flat_map(|fact| [fact.left.clone(), fact.right.clone()])))
        .into()
}

fn thunk(signature: &Signature, m: Computation) -> Value {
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
    // What the hypothesis has rewritten is of no more use.
    let mut goal = goal.clone();
    goal.facts.retain(|fact| is_pattern(&fact.right) || *fact.left.ty() == Type::int());
    for (position, Fact { left, right }) in goal.facts.iter().enumerate() {
        let ValueKind::Inject(index, _) = right.kind() else { continue };
        let contrary = Fact { left: left.clone(), right: Value::bool(*index == 1) };
        let mut others = (*left.ty() == Type::bool()).then(|| goal.about_values(contrary.clone()));
        others.iter_mut().for_each(|others| _ = others.facts.remove(position));
        if let Some(others) =
            others.filter(|others| search.is_plausible(&Conjecture::close(others, &[]).goal))
        {
            let with = |conjecture: Conjecture| Conjecture { contrary: Some(contrary.clone()), ..conjecture };
            let all = variants(search, &others).into_iter().map(with);
            return all.chain(variants(search, &goal)).collect();
        }
    }
    variants(search, &goal)
}

fn is_pattern(v: &Value) -> bool {
    v.as_constructor().is_some() || matches!(v.kind(), ValueKind::Inject(..) | ValueKind::Constant(_))
}

fn variants(search: &mut Search, goal: &Goal) -> Vec<Conjecture> {
    let needed = weakest(search, goal, &[]).unwrap_or_else(|| goal.clone());
    let (shared, unknown) = subterms(&needed);
    let mut choices = vec![[&shared[..], &unknown].concat()];
    choices.extend(shared.iter().take(SINGLY).map(|one| [std::slice::from_ref(one), &unknown].concat()));
    choices.extend([unknown, Vec::new()]);
    // A fact may be needed only once a term that it is about has become a variable.
    let mut trials: Vec<(&Goal, Vec<Subterm>)> =
        choices.into_iter().map(|choice| (&needed, choice)).collect();
    if needed.facts.len() < goal.facts.len() {
        trials.insert(1, (goal, subterms(goal).0));
    }
    let mut all: Vec<Conjecture> = Vec::new();
    for (goal, chosen) in trials {
        let (general, values) = abstracted(goal, &chosen);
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

/// A pure call, or a computation with its signature.
#[derive(Clone, PartialEq)]
struct Subterm(AnyTerm, Signature);

/// The calls of definitions and the `handle`s that occur twice, the largest first, and the calls of unknown
/// functions. None has a bound variable.
fn subterms(goal: &Goal) -> (Vec<Subterm>, Vec<Subterm>) {
    let (mut seen, mut shared, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
    let term = whole(goal);
    let free = term.free_variables();
    each_site(&Checked::assumed(&free, term, &goal.signature), Given::default(), |site| {
        let is_unknown = match site.term.kind() {
            ComputationKind::Apply(f, v)
                if matches!(f.kind(), ValueKind::Variable(_))
                    && *v.ty() == Type::unit()
                    && !site.signature.is_empty() =>
            {
                return;
            }
            ComputationKind::Apply(f, _) => !matches!(f.kind(), ValueKind::Definition(_)),
            ComputationKind::Handle(..) => false,
            _ => return,
        };
        let term: AnyTerm = if site.signature.is_empty() && site.path.len() > 2 {
            Value::of(site.term.clone()).into()
        } else {
            site.term.clone().into()
        };
        let subterm = Subterm(term, site.signature.clone());
        if !subterm.0.free_variables().iter().all(|x| free.contains(x))
            || shared.contains(&subterm)
            || unknown.contains(&subterm)
        {
            return;
        }
        match (is_unknown, seen.contains(&subterm)) {
            (true, _) => unknown.push(subterm),
            (false, true) => shared.push(subterm),
            (false, false) => seen.push(subterm),
        }
    });
    shared.sort_by_key(|subterm: &Subterm| std::cmp::Reverse(subterm.0.size()));
    (shared, unknown)
}

/// `goal` with a new variable in place of each of `subterms`, and what each variable stands for.
fn abstracted(goal: &Goal, subterms: &[Subterm]) -> (Goal, Vec<(Variable, Value)>) {
    let (mut terms, mut values) = (goal.terms(), Vec::new());
    for Subterm(old, signature) in subterms {
        let value =
            if let AnyTerm::Value(v) = old { v.clone() } else { thunk(signature, old.clone().into_sort()) };
        let x = Variable::new(if let AnyTerm::Value(_) = old { "y" } else { "m" }, value.ty().clone());
        let new: AnyTerm = match old {
            AnyTerm::Value(_) => Value::variable(&x).into(),
            _ => Computation::apply(Value::variable(&x), Value::unit()).into(),
        };
        terms = terms.iter().map(|term| replace(term, old, &new)).collect();
        values.push((x, value));
    }
    let sides = [0, 1].map(|side| terms[side].clone().into_sort());
    let facts = terms[2..]
        .chunks(2)
        .map(|fact| Fact { left: fact[0].clone().into_sort(), right: fact[1].clone().into_sort() });
    (Goal { sides, facts: facts.collect(), ..goal.clone() }, values)
}
