//! Names that do not clash: no two things in scope print alike.

use effcat::Shared;
use effcat::budget::{deep, spend};
use effcat::calculus::Primitive;
use rustc_hash::{FxHashMap, FxHashSet};

use super::subscript;
use crate::system_f::term::{Definition, TermKind};
use crate::system_f::types::TypeKind;
use crate::system_f::{Judgement, Term, Type, Variable};

/// The words of the syntax that a variable of the source language could be called.
const KEYWORDS: [&str; 8] = ["case", "of", "def", "rec", "true", "false", "in", "π"];

#[derive(Default)]
pub(super) struct Names {
    names: FxHashMap<usize, String>,
    primitives: FxHashMap<Primitive, String>,
    taken: FxHashSet<String>,
    /// For each hint, the first subscript that is worth trying.
    next: FxHashMap<String, usize>,
}

impl Names {
    /// Names for the free variables of `ty`.
    pub fn of_type(ty: &Type) -> Self {
        let mut survey = Survey::default();
        survey.ty(ty);
        let mut names = Self { taken: survey.taken, ..Self::default() };
        ty.variables().iter().for_each(|beta| names.declare(beta.key(), "β"));
        names
    }

    /// Names for all that is not bound in the term, and its definitions, each after those that it uses.
    pub fn of_judgement(judgement: &Judgement) -> (Self, Vec<Shared<Definition>>) {
        let mut survey = Survey::default();
        survey.term(&judgement.term);
        let mut names = Self { taken: survey.taken, ..Self::default() };
        names.taken.extend(KEYWORDS.map(String::from));
        judgement.context.iter().chain(&survey.globals).for_each(|x| names.declare(x.key(), x.name()));
        for f in survey.primitives {
            if !names.primitives.contains_key(&f) {
                let name = match &f {
                    Primitive::Roll(data) | Primitive::Unroll(data) => {
                        format!("{}_{}", f.name(), data.name())
                    }
                    _ => f.name().to_owned(),
                };
                let name = names.fresh(&name);
                names.primitives.insert(f, name);
            }
        }
        for definition in &survey.definitions {
            let name = names.fresh(&definition.name);
            names.names.extend(definition.itself.iter().map(|itself| (itself.key(), name.clone())));
            names.names.insert(Shared::address(definition), name);
        }
        (names, survey.definitions)
    }

    pub fn get(&self, key: usize) -> &str {
        &self.names[&key]
    }

    pub fn primitive<'a>(&'a self, f: &'a Primitive) -> &'a str {
        self.primitives.get(f).map_or(f.name(), String::as_str)
    }

    /// Does `inside` with a name for the variable `key`.
    pub fn binding<T>(&mut self, key: usize, hint: &str, inside: impl FnOnce(&mut Self) -> T) -> T {
        let next = self.next.get(hint).copied().unwrap_or(0);
        self.declare(key, hint);
        let result = inside(self);
        self.taken.remove(&self.names[&key]);
        self.next.insert(hint.to_owned(), next);
        result
    }

    fn declare(&mut self, key: usize, hint: &str) {
        let name = self.fresh(hint);
        self.names.insert(key, name);
    }

    fn fresh(&mut self, hint: &str) -> String {
        let next = self.next.entry(hint.to_owned()).or_default();
        loop {
            // With a subscript these two would read as an injection and a projection.
            let stem = if matches!(hint, "in" | "π") { "x" } else { hint };
            let name = if *next == 0 { stem.to_owned() } else { format!("{stem}{}", subscript(*next)) };
            *next += 1;
            if self.taken.insert(name.clone()) {
                return name;
            }
        }
    }
}

/// All that has a name in the whole of a term.
#[derive(Default)]
struct Survey {
    seen: FxHashSet<usize>,
    /// Base types and built-in primitives, which keep their names.
    taken: FxHashSet<String>,
    globals: Vec<Variable>,
    primitives: Vec<Primitive>,
    definitions: Vec<Shared<Definition>>,
}

impl Survey {
    fn ty(&mut self, ty: &Type) {
        if self.seen.insert(ty.key()) {
            // Types and terms are named apart, and only these names can be mistaken for a type variable.
            if let TypeKind::Base(base) = ty.kind()
                && base.name().starts_with('β')
            {
                self.taken.insert(base.name().to_owned());
            }
            ty.parts().for_each(|part| deep(|| self.ty(part)));
        }
    }

    fn term(&mut self, term: &Term) {
        spend(1);
        deep(|| match term.kind() {
            TermKind::Variable(x) if x.is_global() && self.seen.insert(x.key()) => {
                self.globals.push(x.clone())
            }
            TermKind::Variable(_) | TermKind::Constant(_) => {}
            TermKind::Lambda(x, body) => {
                self.ty(x.ty());
                self.term(body);
            }
            TermKind::Apply(function, argument) => {
                [function, argument].into_iter().for_each(|part| self.term(part))
            }
            TermKind::Instantiate(function, argument) => {
                self.ty(argument);
                self.term(function);
            }
            TermKind::Generalize(_, part) | TermKind::Project(_, part) | TermKind::Inject(_, _, part) => {
                self.term(part)
            }
            TermKind::Tuple(items) => items.iter().for_each(|item| self.term(item)),
            TermKind::Case(scrutinee, arms, _) => {
                self.term(scrutinee);
                arms.iter().for_each(|(_, arm)| self.term(arm));
            }
            TermKind::Primitive(f, argument) => {
                match f {
                    Primitive::Builtin(_) => self.taken.extend([f.name().to_owned()]),
                    _ => self.primitives.push(f.clone()),
                }
                self.term(argument);
            }
            TermKind::Definition(definition) => {
                if self.seen.insert(Shared::address(definition)) {
                    self.ty(&definition.ty);
                    self.term(&definition.body);
                    self.definitions.push(definition.clone());
                }
            }
        });
    }
}
