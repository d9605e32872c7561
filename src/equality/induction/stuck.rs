//! A goal, as an equation that the user could add to a file.

use crate::calculus::{Builtin, Checked, Computation, ComputationType, Type, Value, ValueKind, Variable};
use crate::equality::normalize::Fact;
use crate::equality::proof::{Goal, without_return};

/// Whether each fact of `goal` is a test that an `if` could make.
pub fn can_be_written(goal: &Goal) -> bool {
    goal.facts.iter().all(|fact| test(fact).is_some())
}

/// `equation lemma(…) : C = M ~ N`. A fact is an `if` on the left, whose other branch is `N`.
pub fn as_source(goal: &Goal) -> String {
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
