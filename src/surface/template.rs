//! Filling in the holes of what a generic declaration declares.

use super::limits::TYPE_SIZE;
use super::report::{Problem, brief};
use crate::calculus::generic::{Argument, Fault, Filler, Holes, hole_name, lookup};
use crate::calculus::{Operation, Signature, Theory, Type};

/// Something that may have holes.
pub trait Template: Clone {
    fn holes(&self) -> Holes;

    fn filled(&self, filler: &mut Filler<'_>) -> Self;

    /// Its size, where that is limited.
    fn size(&self) -> u64 {
        1
    }
}

impl Template for Type {
    fn holes(&self) -> Holes {
        self.holes()
    }

    fn filled(&self, filler: &mut Filler<'_>) -> Self {
        filler.ty(self)
    }

    fn size(&self) -> u64 {
        self.size()
    }
}

impl Template for Signature {
    fn holes(&self) -> Holes {
        self.holes()
    }

    fn filled(&self, filler: &mut Filler<'_>) -> Self {
        filler.signature(self)
    }
}

impl Template for Operation {
    fn holes(&self) -> Holes {
        self.holes()
    }

    fn filled(&self, filler: &mut Filler<'_>) -> Self {
        filler.operation(self)
    }
}

impl Template for Theory {
    fn holes(&self) -> Holes {
        self.holes()
    }

    fn filled(&self, filler: &mut Filler<'_>) -> Self {
        self.filled(filler)
    }
}

impl Template for Vec<Argument> {
    fn holes(&self) -> Holes {
        Holes::among(self.iter().map(Argument::holes))
    }

    fn filled(&self, filler: &mut Filler<'_>) -> Self {
        filler.arguments(self)
    }
}

/// `template`, with `arguments` in place of `variables`.
pub fn fill<T: Template>(template: &T, variables: &[Argument], arguments: &[Argument]) -> Result<T, Problem> {
    if variables.is_empty() {
        return Ok(template.clone());
    }
    fill_by(template, |name| lookup(variables, arguments, name))
}

/// `template`, with what `lookup` has for each hole.
pub fn fill_by<T: Template>(
    template: &T,
    mut lookup: impl FnMut(&str) -> Option<Argument>,
) -> Result<T, Problem> {
    let mut filler = Filler::limited(&mut lookup, TYPE_SIZE);
    let filled = template.filled(&mut filler);
    match filler.fault {
        Some(Fault::NotGround(theory)) => Err(Problem::NotGround(brief(theory.name()))),
        None if filled.size() <= TYPE_SIZE => Ok(filled),
        _ => Err(Problem::TypeSize),
    }
}

/// The names of the holes in `template`.
pub fn holes_in(template: &impl Template) -> Vec<String> {
    let mut names = Vec::new();
    _ = fill_by(template, |name| {
        names.push(name.to_owned());
        None
    });
    names
}

/// The positions among `variables` of those that `argument` is made from, each with whether it lies inside
/// something larger. Effects beside others do not, since a union soon stops growing.
pub fn sources(argument: &Argument, variables: &[Argument]) -> Vec<(usize, bool)> {
    let mut names = Vec::new();
    let mut add = |all: Vec<String>, inside: bool| names.extend(all.into_iter().map(|name| (name, inside)));
    match argument {
        Argument::Type(ty) => add(holes_in(ty), argument.as_hole().is_none()),
        Argument::Effects(signature) => {
            for operation in signature.operations() {
                match hole_name(operation.name()) {
                    Some(name) => add(vec![name.to_owned()], false),
                    None => add(holes_in(operation), true),
                }
            }
        }
    }
    let position = |name: &str| variables.iter().position(|variable| variable.as_hole() == Some(name));
    names.into_iter().filter_map(|(name, inside)| Some((position(&name)?, inside))).collect()
}

/// What `variables` are in the item of a generic declaration: abstract types and effects.
pub fn abstracted(variables: &[Argument]) -> Vec<Argument> {
    let plain = |variable: &Argument| {
        let name = variable.as_hole().unwrap_or_default();
        match variable {
            Argument::Type(_) => Argument::Type(Type::named(name)),
            Argument::Effects(_) => Argument::Effects(Signature::parameter(name)),
        }
    };
    variables.iter().map(plain).collect()
}

/// Whether one of `variables` stands for effects.
pub fn has_effects(variables: &[Argument]) -> bool {
    variables.iter().any(|variable| matches!(variable, Argument::Effects(_)))
}
