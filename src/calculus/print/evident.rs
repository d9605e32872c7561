//! Whether the type of a term can be read off its text.

use super::data::{appended, cells, unwrapped};
use super::terms::truth;
use crate::budget::deep;
use crate::calculus::generic::Argument;
use crate::calculus::{BaseType, Computation, ComputationKind, Primitive, Type, TypeKind, Value, ValueKind};

pub(super) fn value_is_evident(v: &Value) -> bool {
    deep(|| match unwrapped(v).kind() {
        ValueKind::Lambda(..) => false,
        ValueKind::Definition(definition) => !definition.is_append(),
        ValueKind::Inject(..) => truth(v).is_some(),
        ValueKind::Tuple(items) => items.iter().all(value_is_evident),
        ValueKind::Primitive(Primitive::Roll(_), _) => constructor_is_evident(unwrapped(v)),
        _ => v.as_computed().is_none_or(computation_is_evident),
    })
}

pub(super) fn computation_is_evident(mut m: &Computation) -> bool {
    loop {
        match m.kind() {
            _ if let Some(both) = appended(m) => return one_is_evident(m.ty(), &both),
            ComputationKind::Apply(..) | ComputationKind::Perform(..) => return true,
            ComputationKind::Return(v) => return value_is_evident(v),
            ComputationKind::Let(_, _, rest) => m = rest,
            ComputationKind::Case(_, arms) if !arms.is_empty() => m = &arms[0].1,
            ComputationKind::Case(..) | ComputationKind::Handle(..) => return false,
        }
    }
}

/// Whether one of `parts` shows the type `ty` in time. The type of a function must be known before it is read.
fn one_is_evident<'v>(ty: &Type, parts: impl IntoIterator<Item = &'v Value>) -> bool {
    parts.into_iter().take(if ty.is_ground() { usize::MAX } else { 1 }).any(value_is_evident)
}

/// A constructor shows its type if its argument shows what each parameter stands for.
fn constructor_is_evident(v: &Value) -> bool {
    let Some((data, index, payload)) = v.as_constructor() else { return false };
    if data.element().is_some() {
        let (items, rest) = cells(v);
        return one_is_evident(v.ty(), items.into_iter().chain(rest));
    }
    let Some((parameters, declared)) = data.declared(index) else { return false };
    if parameters.is_empty() {
        return true;
    }
    let parts: Vec<(&Type, &Value)> = match (declared.factors(), payload.kind()) {
        (Some(factors), ValueKind::Tuple(items)) if v.ty().is_ground() => factors.iter().zip(items).collect(),
        _ => vec![(declared, payload)],
    };
    let mut unknown: Vec<&Argument> = parameters.iter().collect();
    for (declared, part) in parts {
        if unknown.iter().any(|parameter| mentions(declared, parameter)) && value_is_evident(part) {
            unknown.retain(|parameter| !mentions(declared, parameter));
        }
    }
    unknown.is_empty()
}

/// Whether `parameter` is a type that occurs in `ty`, outside of any function.
fn mentions(ty: &Type, parameter: &Argument) -> bool {
    deep(|| match ty.kind() {
        TypeKind::Base(BaseType::Data(data)) => data
            .arguments()
            .iter()
            .any(|argument| matches!(argument, Argument::Type(ty) if mentions(ty, parameter))),
        TypeKind::Base(_) => matches!(parameter, Argument::Type(hole) if hole == ty),
        TypeKind::Product(parts) | TypeKind::Sum(parts) => parts.iter().any(|part| mentions(part, parameter)),
        TypeKind::Function(..) => false,
    })
}
