//! Elaborating one source: its declarations, or one expression.
//!
//! Declarations may come in any order, so a file is taken in stages: imports, names, then types, effects and
//! theories, then defs and handlers, and last equations.

mod arguments;
mod copies;
mod groups;
mod imports;
mod items;
mod names;
mod queries;
mod recursion;
mod routines;
mod theories;
mod types;
mod variables;

use rustc_hash::{FxHashMap, FxHashSet};

use super::infer::Narrowing;
use super::limits::{GROWTH, GROWTH_PER_BYTE};
use super::report::{Problem, Report, Sort};
use super::scope::Scope;
use super::source::{Source, Span};
use super::syntax::{Declaration, DeclarationKind, Name, Named};
use super::{Diagnostics, Item, parse};
use crate::calculus::generic::Argument;
use crate::calculus::{Signature, TypeError};

pub struct Session<'s> {
    pub source: &'s Source,
    pub scope: Scope,
    /// The modules that are being imported, outermost first. The last is this source.
    importing: Vec<imports::Link>,
    pub reports: Vec<Report>,
    /// How many errors there have been, with those that only follow from others and are not reported.
    pub failures: usize,
    /// How many more formers may be added that the source does not spell out.
    pub growth: u64,
    /// The operations and theories that some signature was found to lack.
    pub lacked: Vec<Signature>,
    pub narrowing: Narrowing,
    /// The errors in handlers, which may be found while something else is being inferred.
    deferred: Vec<Report>,
    /// The names whose declarations failed.
    broken: FxHashSet<Name>,
    /// The position of the first declaration of each name of each sort in this source, and where the name is.
    declared: FxHashMap<(Sort, Name), (usize, Span)>,
    /// The name of the declaration being elaborated, if it may be generic.
    current: Option<Name>,
    /// A hole for each of its variables.
    pub variables: Vec<Argument>,
}

/// A declaration, with its position in the source and a hole for each of its variables.
struct Entry<'d> {
    position: usize,
    declaration: &'d Declaration,
    variables: Vec<Argument>,
}

impl<'s> Session<'s> {
    pub fn new(source: &'s Source, scope: Scope) -> Self {
        Self {
            source,
            scope,
            importing: Vec::new(),
            reports: Vec::new(),
            failures: 0,
            growth: GROWTH + GROWTH_PER_BYTE * source.text.len() as u64,
            lacked: Vec::new(),
            narrowing: Narrowing::default(),
            deferred: Vec::new(),
            broken: FxHashSet::default(),
            declared: FxHashMap::default(),
            current: None,
            variables: Vec::new(),
        }
    }

    /// The scope after the source's declarations, and their items.
    pub fn file(mut self) -> Result<(Scope, Vec<Item>), Diagnostics> {
        let parse::File { imports, declarations, broken, reports } = parse::file(&self.source.text);
        reports.into_iter().for_each(|report| self.report(report));
        self.broken.extend(broken);
        imports.iter().try_for_each(|import| self.import(import))?;
        let declarations = self.claim_names(&declarations);
        let (mut types, mut routines, mut equations) = (Vec::new(), Vec::new(), Vec::new());
        for entry in self.with_variables(&declarations) {
            match entry.declaration.kind {
                DeclarationKind::Def { .. } | DeclarationKind::Handler { .. } => routines.push(entry),
                DeclarationKind::Equation(_) => equations.push(entry),
                _ => types.push(entry),
            }
        }
        let mut items = self.groups(&types);
        // A def that was lifted out of another is known once that is built, so what names one waits for that.
        let first_late = routines.iter().position(|entry| self.names_lifted(entry.declaration));
        let (early, late) = routines.split_at(first_late.unwrap_or(routines.len()));
        items.extend([early, late].into_iter().flat_map(|entries| self.routines(entries)));
        items.extend(equations.iter().filter_map(|entry| self.equation(entry.declaration)));
        if !self.reports.is_empty() {
            return Err(self.diagnostics());
        }
        if !self.scope.names.replaced.is_empty() {
            self.scope.names_mut().replaced.clear();
        }
        items.sort_by_key(|item| item.span().start);
        Ok((self.scope, items))
    }

    fn names_lifted(&self, declaration: &Declaration) -> bool {
        declaration.mentions.iter().any(|(sort, Named { ident, .. })| {
            (*sort, ident.name.contains('·')) == (Sort::Name, true)
                && self.scope.names.globals.get(&ident.name).is_none()
        })
    }

    /// Elaborates a part of the declaration called `name`, which has these `variables`.
    fn within<T>(&mut self, name: &Name, variables: &[Argument], work: impl FnOnce(&mut Self) -> T) -> T {
        let outer =
            (self.current.replace(name.clone()), std::mem::replace(&mut self.variables, variables.into()));
        let done = work(self);
        (self.current, self.variables) = outer;
        done
    }

    /// What the calculus's checker accepted.
    fn accept<T>(&mut self, checked: Result<T, TypeError>, span: Span) -> Option<T> {
        self.or_report(checked.map_err(Problem::from), span)
    }

    pub fn or_report<T>(&mut self, result: Result<T, Problem>, span: Span) -> Option<T> {
        result.map_err(|problem| self.report(problem.at(span))).ok()
    }

    pub fn report(&mut self, report: Report) {
        self.reports.push(report);
        self.fail();
    }

    /// Counts an error that follows from one already reported.
    pub fn fail(&mut self) {
        self.failures += 1;
    }

    /// Accounts for `formers` that the source does not spell out.
    fn grow(&mut self, formers: u64, span: Span) -> Option<()> {
        super::limits::grow(&mut self.growth, formers, span).map_err(|report| self.report(report)).ok()
    }

    fn diagnostics(&mut self) -> Diagnostics {
        Diagnostics::new(self.source, std::mem::take(&mut self.reports))
    }
}
