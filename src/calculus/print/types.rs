//! Types as source text.

use std::fmt;

use crate::budget::{deep, spend};
use crate::calculus::generic::{Holes, hole_name};
use crate::calculus::{BaseType, ComputationType, Signature, Theory, Type, TypeKind};

/// How tightly a type's outermost former binds.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Arrow,
    Sum,
    Product,
    Atom,
}

fn write(f: &mut fmt::Formatter<'_>, ty: &Type, wanted: Level) -> fmt::Result {
    spend(1);
    if let Some(alias) = ty.alias() {
        return f.write_str(alias);
    }
    let level = match ty.kind() {
        TypeKind::Base(BaseType::Data(data)) => {
            return match data.hidden() {
                Some(inside) => deep(|| write(f, &inside, wanted)),
                None => write!(f, "{}", data.applied()),
            };
        }
        TypeKind::Base(_) if ty.holes() == Holes::Numbered => return f.write_str("_"),
        TypeKind::Base(base) => return f.write_str(hole_name(base.name()).unwrap_or(base.name())),
        TypeKind::Product(none) if none.is_empty() => return f.write_str("unit"),
        TypeKind::Sum(none) if none.is_empty() => return f.write_str("empty"),
        TypeKind::Sum(_) if *ty == Type::bool() => return f.write_str("bool"),
        TypeKind::Product(_) => Level::Product,
        TypeKind::Sum(_) => Level::Sum,
        TypeKind::Function(..) => Level::Arrow,
    };
    f.write_str(if level < wanted { "(" } else { "" })?;
    deep(|| match ty.kind() {
        TypeKind::Product(factors) => separated(f, factors, " * ", Level::Atom),
        // Only a `data` type with one constructor unrolls to such a sum, which source text cannot name.
        TypeKind::Sum(only) if only.len() == 1 => {
            f.write_str("+ ").and_then(|()| write(f, &only[0], Level::Product))
        }
        TypeKind::Sum(summands) => separated(f, summands, " + ", Level::Product),
        TypeKind::Function(argument, result) => {
            write(f, argument, Level::Sum).and_then(|()| write!(f, " -> {result}"))
        }
        TypeKind::Base(_) => Ok(()),
    })?;
    f.write_str(if level < wanted { ")" } else { "" })
}

fn separated(f: &mut fmt::Formatter<'_>, types: &[Type], separator: &str, level: Level) -> fmt::Result {
    types.iter().enumerate().try_for_each(|(position, ty)| {
        f.write_str(if position > 0 { separator } else { "" })?;
        write(f, ty, level)
    })
}

/// `a` for one name, and `{a, b}` otherwise.
fn names<'a>(names: impl Iterator<Item = &'a str>) -> String {
    match names.collect::<Vec<_>>().as_slice() {
        [only] => (*only).to_owned(),
        all => format!("{{{}}}", all.join(", ")),
    }
}

/// The theories of `signature`, as they follow `/` or `respects`.
pub(super) fn theories<O>(signature: &Signature<O>) -> Option<String> {
    (!signature.theories().is_empty()).then(|| names(signature.theories().iter().map(Theory::name)))
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write(f, self, Level::Arrow)
    }
}

impl fmt::Display for ComputationType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.signature.operations().is_empty() && self.signature.theories().is_empty() {
            return write(f, &self.value, Level::Arrow);
        }
        // `!` belongs to the nearest arrow, so an arrow before it needs brackets.
        write(f, &self.value, Level::Sum)?;
        write!(f, " ! {}", self.signature)
    }
}

impl<O> fmt::Display for Signature<O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.alias() {
            Some(alias) => f.write_str(alias)?,
            None => write!(
                f,
                "{{{}}}",
                self.operations().iter().map(|op| op.name()).collect::<Vec<_>>().join(", ")
            )?,
        }
        theories(self).map_or(Ok(()), |theories| write!(f, " / {theories}"))
    }
}
