//! What keeps a goal's normal form from going further.

use crate::calculus::{
    AnyTerm, Computation, ComputationKind, Definition, Primitive, Type, Value, ValueKind, Variable,
};
use crate::equality::axioms::{each_site, plug};
use crate::equality::normalize::Given;
use crate::equality::proof::{Checker, Goal, Rule};

/// In the order in which they are tried.
pub enum Blocker {
    /// A test that a program makes, whose outcomes lead to no more of the same.
    Test(Value),
    /// A recursive call that is not a value, with the rule that unfolds it.
    Call(Rule),
    /// A variable of a `data` type, or an unknown computation.
    Unknown(Value),
    /// Any other value that a `case` needs.
    Other(Value),
}

/// The blockers of `goal`, whose normal form is `normal`.
pub fn blockers(checker: &Checker<'_>, goal: &Goal, normal: &Goal) -> Vec<Blocker> {
    let (mut calls, mut subjects) = (Vec::new(), Vec::new());
    let in_scope =
        |v: &Value| AnyTerm::from(v.clone()).free_variables().iter().all(|x| goal.context.contains(x));
    for (position, term) in normal.terms().into_iter().enumerate() {
        each_site(&goal.judge(term.clone()), Given::default(), |site| match site.term.kind() {
            ComputationKind::Case(v, _) if in_scope(v) => subjects.push(unrolled(v)),
            ComputationKind::Apply(f, v) => match f.kind() {
                ValueKind::Variable(_)
                    if *v.ty() == Type::unit() && !site.signature.is_empty() && in_scope(f) =>
                {
                    subjects.push(f.clone())
                }
                ValueKind::Definition(definition) => {
                    match in_scope(v).then(|| first_test(checker, goal, definition, v)).flatten() {
                        Some(test) => subjects.push(test),
                        None if position < 2 && in_scope(v) => {
                            let hole = Variable::new("f", f.ty().clone());
                            let around =
                                plug(&term, site.path, Computation::apply(Value::variable(&hole), v.clone()))
                                    .into_sort();
                            calls.push(Rule::Unfold {
                                side: position,
                                around,
                                hole,
                                definition: definition.clone(),
                            });
                        }
                        None => {}
                    }
                }
                _ => {}
            },
            _ => {}
        });
    }
    // What blocks the most is tried first.
    let mut counted: Vec<(usize, Value)> = Vec::new();
    for subject in subjects.into_iter().filter(in_scope) {
        match counted.iter_mut().find(|(_, known)| *known == subject) {
            Some((count, _)) => *count += 1,
            None => counted.push((1, subject)),
        }
    }
    counted.sort_by_key(|(count, _)| std::cmp::Reverse(*count));
    let subjects = counted.into_iter().map(|(_, subject)| classify(checker, subject));
    let mut all: Vec<Blocker> = subjects.chain(calls.into_iter().take(2).map(Blocker::Call)).collect();
    all.sort_by_key(|blocker| match blocker {
        Blocker::Test(_) => 0,
        Blocker::Call(_) => 1,
        Blocker::Unknown(_) => 2,
        Blocker::Other(_) => 3,
    });
    all
}

fn classify(checker: &Checker<'_>, subject: Value) -> Blocker {
    let is_variable = matches!(subject.kind(), ValueKind::Variable(_) | ValueKind::Project(..));
    // A recursion on one of the theorem's own integers has one test after another.
    let compares = matches!(subject.kind(), ValueKind::Primitive(Primitive::Builtin(_), _));
    let free = AnyTerm::from(subject.clone()).free_variables();
    let endless = compares && free.iter().all(|x| checker.theorem.context.contains(x));
    match subject.ty().summands() {
        Some(_) if !endless => Blocker::Test(subject),
        None if is_variable => Blocker::Unknown(subject),
        _ => Blocker::Other(subject),
    }
}

/// What `definition(argument)` needs to know before it can do anything.
fn first_test(
    checker: &Checker<'_>,
    goal: &Goal,
    definition: &Definition,
    argument: &Value,
) -> Option<Value> {
    let (_, result) = definition.ty().as_function()?;
    let call = Computation::apply(definition.unfold(), argument.clone());
    let body = checker.normal(&goal.about(&result.signature, [call.clone(), call.clone()]), call);
    let ComputationKind::Case(v, _) = body.kind() else { return None };
    Some(unrolled(v))
}

/// `v`, without an `unroll` around it.
fn unrolled(v: &Value) -> Value {
    match v.kind() {
        ValueKind::Primitive(Primitive::Unroll(_), rolled) => rolled[0].clone(),
        _ => v.clone(),
    }
}
