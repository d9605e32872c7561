//! Names that are not in scope, and names that cannot be declared.

use super::Session;
use crate::surface::library::declaring;
use crate::surface::report::{Help, Problem, Report, Sort, nearest};
use crate::surface::scope::{BUILTIN_TYPES, Global, injection};
use crate::surface::syntax::{Declaration, DeclarationKind, Ident, Name};

/// Each suggestion looks at every name, so only the first errors get one.
const MOST_SUGGESTIONS: usize = 50;

/// The sorts that share the namespace of expressions.
const GLOBALS: [Sort; 5] = [Sort::Def, Sort::Handler, Sort::Operation, Sort::Constructor, Sort::Primitive];

/// Names from other languages, and what this one writes.
const FOREIGN: [(&str, Sort, &str); 14] = [
    ("Nil", Sort::Name, "[]"),
    ("Cons", Sort::Name, "x :: rest"),
    ("Cons", Sort::Constructor, "x :: rest"),
    ("continue", Sort::Name, "k(v)"),
    ("resume", Sort::Name, "k(v)"),
    ("perform", Sort::Name, "op(v)"),
    ("fst", Sort::Name, "pair.1"),
    ("snd", Sort::Name, "pair.2"),
    ("string_of_int", Sort::Name, "show"),
    ("Integer", Sort::Type, "int"),
    ("i32", Sort::Type, "int"),
    ("i64", Sort::Type, "int"),
    ("str", Sort::Type, "string"),
    ("void", Sort::Type, "unit"),
];

/// The sorts of name that can stand where `wanted` is.
pub(super) fn accepted(wanted: &Sort) -> &[Sort] {
    match wanted {
        Sort::Name => &[Sort::Def, Sort::Operation, Sort::Constructor, Sort::Primitive],
        Sort::Effect => &[Sort::Effect, Sort::Operation],
        _ => std::slice::from_ref(wanted),
    }
}

impl Session<'_> {
    pub fn is_broken(&self, name: &str) -> bool {
        self.broken.contains(name)
    }

    pub(super) fn mark_broken(&mut self, declaration: &Declaration) {
        self.broken.extend(declaration.names().map(|(_, ident)| ident.name.clone()));
    }

    /// The sort of `name` and the position of its declaration, if this source declares it as a `wanted`.
    pub(super) fn declaration_of(&self, name: &Name, wanted: Sort) -> Option<(Sort, usize)> {
        accepted(&wanted).iter().find_map(|sort| Some((*sort, self.declared.get(&(*sort, name.clone()))?.0)))
    }

    /// Reports that `ident` is neither in scope as a `wanted` nor one of `locals`.
    pub fn unknown<'a>(&mut self, ident: &Ident, wanted: Sort, locals: impl IntoIterator<Item = &'a str>) {
        let name = ident.name.to_string();
        let report = if self.is_broken(&name) {
            return self.fail();
        } else if let Some((sort, _)) = self.declaration_of(&ident.name, wanted) {
            // Whatever does not lie on a cycle is declared before it is needed.
            Problem::MentionsItself(sort, name)
                .at(ident.span)
                .help((sort == Sort::Type).then_some(Help::UseData))
        } else if let Some(modules) = self.scope.names.rivals(&name) {
            let modules = modules.map(|module| module.to_string());
            Problem::Ambiguous { name: name.clone(), modules }.at(ident.span).help(Help::Disambiguate(name))
        } else {
            self.undeclared(ident, wanted, locals)
        };
        self.report(report);
    }

    fn undeclared<'a>(
        &self,
        ident: &Ident,
        wanted: Sort,
        locals: impl IntoIterator<Item = &'a str>,
    ) -> Report {
        let name = ident.name.to_string();
        let in_comment = self.source.text[..ident.span.start].trim_end_matches(' ').ends_with("--");
        let help = (in_comment.then_some(Help::Comments))
            .or_else(|| declaring(&ident.name, accepted(&wanted)).map(Help::Import))
            .or_else(|| {
                FOREIGN
                    .iter()
                    .find(|(other, sort, _)| (*other, *sort) == (&name, wanted))
                    .map(|(.., own)| Help::Spelling(own))
            })
            .or_else(|| self.similar(&name, wanted, locals).map(Help::DidYouMean))
            .or((wanted == Sort::Constructor).then_some(Help::Arms));
        let later = || {
            GLOBALS
                .into_iter()
                .chain([Sort::Type, Sort::Effect, Sort::Theory])
                .find_map(|sort| Some(self.declaration_of(&ident.name, sort)?.0))
        };
        match self.scope.names.sort_of(&name).or_else(later) {
            Some(Sort::Handler) if wanted == Sort::Name => {
                let help = Help::UseHandler(name.clone());
                Problem::WrongSort { name, is: Sort::Handler, wanted }.at(ident.span).help(help)
            }
            Some(is) => Problem::WrongSort { name, is, wanted }.at(ident.span).help(help),
            None => {
                let help = help.or_else(|| self.as_variable(&name, wanted));
                Problem::Unknown(wanted, name).at(ident.span).help(help)
            }
        }
    }

    fn similar<'a>(
        &self,
        name: &str,
        wanted: Sort,
        locals: impl IntoIterator<Item = &'a str>,
    ) -> Option<String> {
        if self.reports.len() >= MOST_SUGGESTIONS {
            return None;
        }
        let declared = self.declared.keys().map(|(sort, name)| (&**name, *sort));
        let globals =
            self.scope.names.all().chain(declared).filter(|(_, sort)| accepted(&wanted).contains(sort));
        let literals =
            ["true", "false"].into_iter().filter(|_| matches!(wanted, Sort::Name | Sort::Constructor));
        let mut candidates: Vec<&str> = globals.map(|(name, _)| name).chain(literals).collect();
        for local in locals {
            candidates.push(local);
        }
        nearest(name, candidates).map(str::to_owned)
    }

    /// How to declare `name`, if it looks like a variable for a type or for effects.
    fn as_variable(&self, name: &str, wanted: Sort) -> Option<Help> {
        let short = name.chars().filter(|c| c.is_alphabetic()).count() == 1;
        match &self.current {
            Some(owner) if short && matches!(wanted, Sort::Type | Sort::Effect) => {
                let all: Vec<&str> =
                    self.variables.iter().filter_map(|one| one.as_hole()).chain([name]).collect();
                Some(Help::Variable(format!("{owner}[{}]", all.join(", "))))
            }
            None if short && wanted == Sort::Type => Some(Help::AbstractType(name.into())),
            _ => None,
        }
    }

    /// The `declarations` that may declare their names, with their positions. Those names lose any other meaning.
    pub(super) fn claim_names<'d>(
        &mut self,
        declarations: &'d [Declaration],
    ) -> Vec<(usize, &'d Declaration)> {
        for (position, declaration) in declarations.iter().enumerate() {
            for (sort, ident) in declaration.names() {
                self.declared.entry((sort, ident.name.clone())).or_insert((position, ident.span));
            }
        }
        let allowed: Vec<_> =
            declarations.iter().enumerate().filter(|(_, one)| self.may_declare(one)).collect();
        allowed.iter().for_each(|(_, declaration)| self.hide(declaration));
        allowed
    }

    /// Reports each name that `declaration` may not declare, and says whether there is none.
    fn may_declare(&mut self, declaration: &Declaration) -> bool {
        let (names, failures): (Vec<_>, _) = (declaration.names().collect(), self.failures);
        // An effect may share its name with its only operation, since both then mean one signature.
        let alone = matches!(names[..], [(Sort::Effect, effect), (_, only)] if effect.name == only.name);
        for (sort, ident) in names {
            if let Some(problem) = self.obstacle(sort, ident, alone) {
                self.report(problem.at(ident.span).help(Help::Rename));
            }
        }
        if self.failures > failures {
            self.mark_broken(declaration);
        }
        self.failures == failures
    }

    fn obstacle(&self, sort: Sort, Ident { name, span }: &Ident, alone: bool) -> Option<Problem> {
        let global = GLOBALS.contains(&sort);
        if global && injection(name).is_some() || sort == Sort::Type && BUILTIN_TYPES.contains(&&**name) {
            return Some(Problem::Reserved(name.to_string()));
        }
        let mut rivals = if global { GLOBALS.to_vec() } else { vec![sort] };
        match sort {
            Sort::Effect if !alone => rivals.push(Sort::Operation),
            Sort::Operation if !alone => rivals.push(Sort::Effect),
            _ => {}
        }
        let here = |rival: Sort| {
            self.declared.get(&(rival, name.clone())).is_some_and(|(_, first)| first.start < span.start)
        };
        let names = &self.scope.names;
        let before = |rival: Sort| match rival {
            Sort::Type => names.types.own(name).is_some(),
            Sort::Effect => names.effects.own(name).is_some(),
            Sort::Theory => names.theories.own(name).is_some(),
            Sort::Equation | Sort::Primitive => false,
            Sort::Def | Sort::Handler if matches!(sort, Sort::Def | Sort::Handler) => false,
            _ => names.globals.own(name).is_some_and(|global| global.sort() == rival),
        };
        let rival = rivals.into_iter().find(|rival| here(*rival) || before(*rival));
        let in_use = global && self.scope.primitives_in_use.contains(name);
        (rival.map(|rival| Problem::Duplicate(rival, name.to_string())))
            .or_else(|| in_use.then(|| Problem::BuiltinInUse(name.to_string())))
    }

    /// Takes the names of `declaration` from whatever had them.
    fn hide(&mut self, declaration: &Declaration) {
        let names = self.scope.names_mut();
        for (sort, Ident { name, .. }) in declaration.names() {
            match sort {
                Sort::Type => names.types.remove(name),
                Sort::Effect => names.effects.remove(name),
                Sort::Theory => names.theories.remove(name),
                Sort::Equation => {}
                _ => {
                    // What is declared again can use its old meaning, and so can all that stands before it.
                    let old = match (names.globals.own(name), names.globals.get(name)) {
                        (Some(old @ (Global::Def(_) | Global::Handler(_))), _) => Some(old),
                        (_, old) => old.filter(|old| (sort, old.sort()) == (Sort::Handler, Sort::Primitive)),
                    };
                    let recursive = matches!(declaration.kind, DeclarationKind::Def { recursive: true, .. });
                    let until = if recursive { declaration.span.start } else { declaration.span.end };
                    names.replaced.extend(old.map(|old| (name.clone(), (old.clone(), until))));
                    if sort == Sort::Operation {
                        names.effects.remove_imported(name);
                    }
                    names.globals.insert(name, Global::Declared(sort));
                }
            }
        }
    }
}
