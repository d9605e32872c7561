//! Small changes to a term, or to a definition that it uses, that keep its type.

use effcat::calculus::{
    AnyTerm, Builtin, Checked, Computation, Definition, Primitive, Type, Value, ValueKind,
};
use effcat::compare::Choices;

use crate::site::{Site, replace};

/// `term` with one change, unless the site that is drawn has none.
pub fn mutate(term: &Checked<Computation>, choices: &Choices) -> Option<Checked<Computation>> {
    let mutant = Computation::try_from(changed(&term.to_any(), choices)?).unwrap();
    Some(mutant.check(term.context(), term.signature()).expect("a mutation keeps the type"))
}

fn pick<T: Clone>(items: &[T], choices: &Choices) -> Option<T> {
    items.get(choices.below(items.len().max(1))).cloned()
}

fn changed(term: &Checked<AnyTerm>, choices: &Choices) -> Option<AnyTerm> {
    let root = Site::root(term);
    if choices.child(0).below(3) == 0
        && let Some(old) = pick(&definitions(&root.term), &choices.child(1))
    {
        let itself = Vec::from_iter(old.itself().cloned());
        let value = changed(&old.value().check(&itself).unwrap().to_any(), &choices.child(2))?;
        return Some(redefined(&root.term, &old, &with_value(&old, value.try_into().ok()?)?));
    }
    let site = pick(&root.all(), &choices.child(3))?;
    let fits = |other: &AnyTerm| {
        other.ty() == site.term.ty()
            && *other != site.term
            && other.check(&site.scope, &site.signature).is_ok()
    };
    let others: Vec<_> = candidates(&root, &site).into_iter().filter(fits).collect();
    Some(replace(&root.term, &site.path, pick(&others, &choices.child(4))?))
}

/// Terms of the same sort that might stand at `site`.
fn candidates(root: &Site, site: &Site) -> Vec<AnyTerm> {
    let mut values = site.paths();
    values.extend([Value::bool(true), Value::bool(false), Value::constant(0), Value::constant(1)]);
    if let Some(data) = site.term.ty().as_data() {
        values.push(Value::constructor(data, 0, Value::unit()));
    }
    let mut all: Vec<AnyTerm> = match &site.term {
        AnyTerm::Value(v) => values.into_iter().chain(neighbours(v)).map(Into::into).collect(),
        AnyTerm::Computation(_) => values.into_iter().map(|v| Computation::ret(v).into()).collect(),
        AnyTerm::Handler(_) => return Vec::new(),
    };
    let sort = std::mem::discriminant(&site.term);
    all.extend(root.term.subterms().filter(|other| std::mem::discriminant(other) == sort));
    all
}

/// Values that are one slip of the pen away from `v`.
fn neighbours(v: &Value) -> Vec<Value> {
    use Builtin::*;
    let mut all = Vec::new();
    if *v.ty() == Type::int() {
        all.extend([Add, Subtract].map(|f| Value::primitive(f, [v.clone(), Value::constant(1)])));
    }
    match v.kind() {
        ValueKind::Tuple(items) => all.push(Value::tuple(items.iter().rev().cloned())),
        ValueKind::Primitive(f @ Primitive::Builtin(_), operands) => {
            let others =
                [Add, Subtract, Multiply, Divide, Remainder, Min, Max, Less, LessOrEqual, Greater, IntEqual];
            all.extend(others.map(|other| Value::primitive(other, operands.clone())));
            all.push(Value::primitive(f.clone(), operands.iter().rev().cloned()));
        }
        _ => {}
    }
    all
}

/// The definitions that are named in `term`.
pub fn definitions(term: &AnyTerm) -> Vec<Definition> {
    let values = term.subterms().filter_map(|part| Value::try_from(part).ok());
    values
        .filter_map(|v| if let ValueKind::Definition(f) = v.kind() { Some(f.clone()) } else { None })
        .collect()
}

/// A definition like `old`, with another `value`. There is none if it is recursive and that is not a `fun`.
pub fn with_value(old: &Definition, value: Value) -> Option<Definition> {
    match (old.itself(), value.kind()) {
        (None, _) => Some(Definition::new(old.name(), value).unwrap()),
        (Some(f), ValueKind::Lambda(x, _, body)) => Some(Definition::recursive(f, x, body.clone()).unwrap()),
        _ => None,
    }
}

/// `term` with `new` wherever it names `old`.
fn redefined(term: &AnyTerm, old: &Definition, new: &Definition) -> AnyTerm {
    if matches!(term, AnyTerm::Value(v) if matches!(v.kind(), ValueKind::Definition(f) if f.key() == old.key()))
    {
        return Value::definition(new).into();
    }
    let mut parts = term.parts();
    parts.iter_mut().for_each(|part| part.term = redefined(&part.term, old, new));
    term.with_parts(parts).unwrap()
}
