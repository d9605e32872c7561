//! Where a search stuck, as an equation that the user could add to a file.

use rustc_hash::FxHashSet;

use super::conjecture::{digest, whole};
use super::{Lead, Search, Status, sample};
use crate::budget::{Budget, Exhausted};
use crate::calculus::{Builtin, Checked, Computation, ComputationType, Type, Value, ValueKind, Variable};
use crate::equality::normalize::Fact;
use crate::equality::proof::{Checker, Goal, without_return};

impl Search {
    /// The best conjecture that would have taken the proof of `goal` further, or else `goal` itself.
    pub fn stuck_at(&self, goal: &Goal, budget: &Budget) -> Result<String, Exhausted> {
        let brief = budget.with_steps(|all| all / 8);
        let lead = brief.run(|| self.best_lead()).ok().flatten();
        // It keeps all its variables: it may be true only because the type of one is empty.
        let stuck = lead.cloned().or_else(|| brief.run(|| self.simplified(goal)).ok());
        budget.run(|| as_source(stuck.as_ref().unwrap_or(goal)))
    }

    /// More fuel unrolls a goal further, so the smallest is the most telling.
    fn best_lead(&self) -> Option<&Goal> {
        let mut leads: Vec<&Lead> = self.stuck.iter().filter(|lead| can_be_written(&lead.goal)).collect();
        leads.sort_by_cached_key(|lead| (!lead.used, whole(&lead.goal).size()));
        let mut seen = FxHashSet::default();
        leads.into_iter().map(|lead| &lead.goal).find(|goal| {
            let digest = digest(goal);
            let is_open = matches!(self.tried.get(&digest), Some(Status::Open(_)));
            is_open && seen.insert(digest) && sample::survives(goal, &self.logic)
        })
    }

    /// `goal`, with each side in normal form unless that is longer.
    fn simplified(&self, goal: &Goal) -> Goal {
        let checker = Checker::new(goal, &self.logic);
        let shorter = |side: Computation| {
            std::cmp::min_by_key(checker.normal(goal, side.clone()), side, |m| m.to_string().len())
        };
        goal.about(&goal.signature, goal.sides.clone().map(shorter))
    }
}

/// Whether each fact of `goal` is a test that an `if` could make.
fn can_be_written(goal: &Goal) -> bool {
    goal.facts.iter().all(|fact| test(fact).is_some())
}

/// `equation lemma(…) : C = M ~ N`. A fact is an `if` on the left, whose other branch is `N`.
fn as_source(goal: &Goal) -> String {
    let [mut left, right] = goal.sides.clone();
    for test in goal.facts.iter().rev().filter_map(test) {
        left = Computation::branch(test, left, right.clone());
    }
    // One naming serves both sides, if it is made for the two together.
    let both = Value::tuple([&left, &right].map(|side| Value::of(side.clone())));
    let names = goal.judge(both).context_names();
    let renamed: Vec<_> =
        goal.context.iter().zip(&names).map(|(x, name)| Variable::new(name, x.ty().clone())).collect();
    let values: Vec<_> = goal.context.iter().cloned().zip(renamed.iter().map(Value::variable)).collect();
    let parameters: Vec<String> = renamed.iter().map(|x| format!("{} : {}", x.name(), x.ty())).collect();
    let parameters =
        if parameters.is_empty() { String::new() } else { format!("({})", parameters.join(", ")) };
    let ty = ComputationType { value: right.ty().clone(), signature: goal.signature.clone() };
    let [left, right] = [left, right].map(|side| {
        let text = format!(
            "{:88}",
            Checked::assumed(&renamed, without_return(&side).substitute(&values), &goal.signature)
        );
        text.replace('\n', "\n  ")
    });
    format!("equation lemma{parameters} : {ty} =\n  {left}\n  ~ {right}")
}

fn test(Fact { left, right }: &Fact) -> Option<Value> {
    match right.kind() {
        _ if *left.ty() == Type::int() => {
            Some(Value::primitive(Builtin::IntEqual, [left.clone(), right.clone()]))
        }
        _ if *left.ty() == Type::string() => {
            Some(Value::primitive(Builtin::StringEqual, [left.clone(), right.clone()]))
        }
        ValueKind::Inject(0, _) if *left.ty() == Type::bool() => Some(left.clone()),
        ValueKind::Inject(..) if *left.ty() == Type::bool() => {
            Some(Value::primitive(Builtin::Not, [left.clone()]))
        }
        _ => None,
    }
}
