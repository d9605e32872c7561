//! Names that are not in scope, and names that cannot be declared.

use super::Session;
use crate::surface::report::{Help, Problem, Report, Sort, nearest};
use crate::surface::scope::{BUILTIN_TYPES, Global, injection};
use crate::surface::syntax::{Declaration, DeclarationKind, Ident};

/// Each suggestion looks at every name, so only the first errors get one.
const MOST_SUGGESTIONS: usize = 50;

/// The sorts that share the namespace of expressions.
const GLOBALS: [Sort; 5] = [Sort::Def, Sort::Handler, Sort::Operation, Sort::Constructor, Sort::Primitive];

/// The names that `declaration` brings into scope, its own first.
pub fn declared_by(declaration: &Declaration) -> Vec<(Sort, &Ident)> {
    let (sort, members) = match &declaration.kind {
        DeclarationKind::Type(_) => (Sort::Type, Vec::new()),
        DeclarationKind::Data(all) => {
            (Sort::Type, all.iter().map(|(name, _)| (Sort::Constructor, name)).collect())
        }
        DeclarationKind::Effect(all) => {
            (Sort::Effect, all.iter().map(|(name, ..)| (Sort::Operation, name)).collect())
        }
        DeclarationKind::Theory(..) => (Sort::Theory, Vec::new()),
        DeclarationKind::Def { .. } => (Sort::Def, Vec::new()),
        DeclarationKind::Handler(..) => (Sort::Handler, Vec::new()),
        DeclarationKind::Equation(_) => (Sort::Equation, Vec::new()),
    };
    [(sort, &declaration.name)].into_iter().chain(members).collect()
}

/// The sorts of name that can stand where `wanted` is.
fn accepted(wanted: &Sort) -> &[Sort] {
    match wanted {
        Sort::Name => &[Sort::Def, Sort::Operation, Sort::Constructor, Sort::Primitive],
        Sort::Effect => &[Sort::Effect, Sort::Operation],
        _ => std::slice::from_ref(wanted),
    }
}

impl Session<'_> {
    /// Reports that `ident` is neither in scope as a `wanted` nor one of `locals`.
    pub fn unknown<'a>(&mut self, ident: &Ident, wanted: Sort, locals: impl IntoIterator<Item = &'a str>) {
        let broken = matches!(self.scope.globals.get(&ident.name), Some(Global::Broken(None)));
        if broken || self.broken.contains(&ident.name) {
            return self.fail();
        }
        let report =
            self.out_of_order(ident, wanted).unwrap_or_else(|| self.undeclared(ident, wanted, locals));
        self.report(report);
    }

    fn out_of_order(&self, ident: &Ident, wanted: Sort) -> Option<Report> {
        let declared = |sort: &Sort| Some((*sort, *self.declared.get(&(*sort, ident.name.clone()))?));
        let (sort, place) = accepted(&wanted).iter().find_map(declared)?;
        let name = ident.name.to_string();
        let (problem, help) = match sort {
            _ if place.start >= self.current?.end => {
                (Problem::TooEarly(name.clone()), Some(Help::MoveUp(name)))
            }
            Sort::Def => (Problem::NotRecursive(name.clone()), Some(Help::AddRec(name))),
            _ => (Problem::MentionsItself(sort, name), (sort == Sort::Type).then_some(Help::UseData)),
        };
        Some(problem.at(ident.span).help(help))
    }

    fn undeclared<'a>(
        &self,
        ident: &Ident,
        wanted: Sort,
        locals: impl IntoIterator<Item = &'a str>,
    ) -> Report {
        let name = ident.name.to_string();
        let suggestion = (self.reports.len() < MOST_SUGGESTIONS).then(|| {
            let globals = self.scope.names().filter(|(_, sort)| accepted(&wanted).contains(sort));
            let literals =
                ["true", "false"].into_iter().filter(|_| matches!(wanted, Sort::Name | Sort::Constructor));
            let mut candidates: Vec<&str> = globals.map(|(name, _)| name).chain(literals).collect();
            for local in locals {
                candidates.push(local);
            }
            nearest(&name, candidates).map(|other| Help::DidYouMean(other.into()))
        });
        let help = suggestion.flatten().or((wanted == Sort::Constructor).then_some(Help::Arms));
        match self.scope.sort_of(&name) {
            Some(Sort::Handler) if wanted == Sort::Name => {
                let help = Help::UseHandler(name.clone());
                Problem::WrongSort { name, is: Sort::Handler, wanted }.at(ident.span).help(help)
            }
            Some(is) => Problem::WrongSort { name, is, wanted }.at(ident.span).help(help),
            None => Problem::Unknown(wanted, name).at(ident.span).help(help),
        }
    }

    /// Reports each name that `declaration` may not declare.
    pub(super) fn claim_names(&mut self, declaration: &Declaration) {
        let names = declared_by(declaration);
        // An effect may share its name with its only operation, since both then mean one signature.
        let alone = matches!(names[..], [(Sort::Effect, effect), (_, only)] if effect.name == only.name);
        for (sort, ident) in names {
            if let Some(problem) = self.obstacle(sort, ident, alone) {
                self.report(problem.at(ident.span).help(Help::Rename));
            }
        }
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
            self.declared.get(&(rival, name.clone())).is_some_and(|first| first.start < span.start)
        };
        let before = |rival: Sort| match rival {
            Sort::Type => self.scope.types.contains_key(name),
            Sort::Effect => self.scope.effects.contains_key(name),
            Sort::Theory => self.scope.theories.contains_key(name),
            Sort::Equation | Sort::Primitive => false,
            Sort::Def | Sort::Handler if matches!(sort, Sort::Def | Sort::Handler) => false,
            _ => self.scope.globals.get(name).is_some_and(|global| global.sort() == rival),
        };
        let rival = rivals.into_iter().find(|rival| here(*rival) || before(*rival));
        let in_use = global && self.scope.primitives_in_use.contains(name);
        (rival.map(|rival| Problem::Duplicate(rival, name.to_string())))
            .or_else(|| in_use.then(|| Problem::BuiltinInUse(name.to_string())))
    }
}
