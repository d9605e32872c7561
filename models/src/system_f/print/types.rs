//! Types, on one line.

use effcat::budget::{deep, spend};
use effcat::calculus::{Operation, Signature};

use super::Names;
use crate::system_f::types::TypeKind;
use crate::system_f::{Type, TypeVariable};

/// How tightly a type's outermost former binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Sum,
    Product,
    Monad,
    Atom,
}

pub(super) fn text(names: &mut Names, ty: &Type) -> String {
    let mut out = String::new();
    write(names, ty, Level::Arrow, &mut out);
    out
}

/// Whether `ty` is `1 + 1`.
pub(super) fn is_bool(ty: &Type) -> bool {
    let is_unit = |ty: &Type| ty.factors().is_some_and(<[Type]>::is_empty);
    matches!(ty.summands(), Some([yes, no]) if is_unit(yes) && is_unit(no))
}

fn level(ty: &Type) -> Level {
    match ty.kind() {
        _ if ty.abbreviation().is_some() || is_bool(ty) => Level::Atom,
        _ if ty.as_monad().is_some() => Level::Monad,
        TypeKind::Arrow(_) | TypeKind::Forall(_) => Level::Arrow,
        TypeKind::Sum(summands) if summands.len() > 1 => Level::Sum,
        TypeKind::Product(factors) if factors.len() > 1 => Level::Product,
        _ => Level::Atom,
    }
}

fn write(names: &mut Names, ty: &Type, wanted: Level, out: &mut String) {
    spend(1);
    let brackets = level(ty) < wanted;
    out.extend(brackets.then_some('('));
    deep(|| write_bare(names, ty, out));
    out.extend(brackets.then_some(')'));
}

fn write_bare(names: &mut Names, ty: &Type, out: &mut String) {
    if let Some((s, answer)) = ty.abbreviation() {
        return out.push_str(&format!("H_{}[{}]", signature(s), text(names, answer)));
    }
    if let Some((s, x)) = ty.as_monad() {
        out.push_str(&format!("D_{} ", signature(s)));
        return write(names, x, Level::Atom, out);
    }
    let mut list = |parts: &[Type], [none, one, separator]: [&str; 3], wanted| match parts {
        [] => out.push_str(none),
        [only] => out.push_str(&format!("{one}({})", text(names, only))),
        _ => {
            for (position, part) in parts.iter().enumerate() {
                out.extend((position > 0).then_some(separator));
                write(names, part, wanted, out);
            }
        }
    };
    match ty.kind() {
        TypeKind::Sum(_) if is_bool(ty) => out.push_str("bool"),
        TypeKind::Sum(summands) => list(summands, ["0", "∐", " + "], Level::Product),
        TypeKind::Product(factors) => list(factors, ["1", "∏", " × "], Level::Monad),
        TypeKind::Base(base) => out.push_str(base.name()),
        TypeKind::Free(beta) => out.push_str(names.get(beta.key())),
        TypeKind::Bound(_) => unreachable!("a `∀` is opened before its body is printed"),
        TypeKind::Arrow([parameter, result]) => {
            write(names, parameter, Level::Sum, out);
            out.push_str(" → ");
            write(names, result, Level::Arrow, out);
        }
        TypeKind::Forall(body) => {
            let beta = TypeVariable::fresh();
            names.binding(beta.key(), "β", |names| {
                out.push_str(&format!("∀{}. ", names.get(beta.key())));
                write(names, &body.instantiate(&beta.ty()), Level::Arrow, out);
            });
        }
    }
}

/// `State`, or `{get, put}` if it has no name.
fn signature(s: &Signature<Type>) -> String {
    let operations = || s.operations().iter().map(Operation::name).collect::<Vec<_>>().join(", ");
    s.alias().map_or_else(|| format!("{{{}}}", operations()), str::to_owned)
}
