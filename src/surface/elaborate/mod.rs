//! Elaborating one source: its declarations in order, or one expression.

mod declarations;
mod names;
mod queries;
mod terms;
mod types;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::draft::{Claim, Claimant};
use super::infer::{Infer, Notes, Owner};
use super::limits::{GROWTH, GROWTH_PER_BYTE};
use super::report::{Need, Problem, Report, Sort};
use super::scope::{Global, Scope};
use super::source::{Source, Span};
use super::syntax::{Expr, Name};
use super::{Diagnostic, Diagnostics, Item, ItemKind, Respects, parse};
use crate::calculus::{
    AnyTerm, Checked, Computation, ComputationType, Signature, TypeError, Value, Variable,
};

pub struct Session<'s> {
    source: &'s Source,
    pub scope: Cow<'s, Scope>,
    pub reports: Vec<Report>,
    /// How many errors there have been, with those that only follow from others and are not reported.
    pub failures: usize,
    /// How many more formers may be added that the source does not spell out.
    pub growth: u64,
    /// The operations and theories that some signature was found to lack.
    lacked: Vec<Signature>,
    /// The names whose declarations failed.
    broken: FxHashSet<Name>,
    /// Where each name of each sort is first declared in this source.
    declared: FxHashMap<(Sort, Name), Span>,
    /// The declaration being elaborated.
    current: Option<Span>,
}

impl<'s> Session<'s> {
    pub fn new(source: &'s Source, scope: Cow<'s, Scope>) -> Self {
        Self {
            source,
            scope,
            reports: Vec::new(),
            failures: 0,
            growth: GROWTH + GROWTH_PER_BYTE * source.text.len() as u64,
            lacked: Vec::new(),
            broken: FxHashSet::default(),
            declared: FxHashMap::default(),
            current: None,
        }
    }

    /// The scope after the source's declarations, and their items.
    pub fn file(mut self) -> Result<(Scope, Vec<Item>), Diagnostics> {
        let parse::File { declarations, broken, reports } = parse::file(&self.source.text);
        self.reports = reports;
        self.broken.extend(broken);
        for (sort, name) in declarations.iter().flat_map(names::declared_by) {
            self.declared.entry((sort, name.name.clone())).or_insert(name.span);
        }
        let items =
            declarations.into_iter().filter_map(|declaration| self.declaration(&declaration)).collect();
        if self.reports.is_empty() { Ok((self.scope.into_owned(), items)) } else { Err(self.diagnostics()) }
    }

    fn term(
        &mut self,
        expr: &Expr,
        context: &[Variable],
        ty: &ComputationType,
        owner: Owner,
        notes: &mut Notes,
    ) -> Option<Checked<Computation>> {
        let term =
            Infer::new(self, notes, context, &ty.signature, owner).computation(expr, Some(&ty.value))?;
        self.accept(term.check(context, &ty.signature), expr.span)
    }

    /// The item for a declaration, in whose claims the variables of `values` are replaced.
    fn item(
        &mut self,
        name: &str,
        span: Span,
        kind: ItemKind,
        notes: &Notes,
        values: &[(Variable, Value)],
    ) -> Option<Item> {
        let mut globals: Vec<_> = notes.globals.values().collect();
        globals.sort_by_key(|(_, rank)| *rank);
        let dependencies = globals.into_iter().filter_map(|(global, _)| match global {
            Global::Def(item, ..) | Global::Handler(item, _) => Some(item.clone()),
            _ => None,
        });
        let mut claimants: Vec<_> = notes.claimants.iter().collect();
        claimants.sort_by_key(|claimant| claimant.claim.span.start);
        let (mut handlers, mut seen) = (Vec::new(), FxHashSet::default());
        for Claimant { claim: Claim { name: own, span, declaration }, handler, signature } in claimants {
            let name = own.as_deref().map_or_else(|| self.source.inline_name(name, *span), str::to_owned);
            if seen.insert((name.clone(), declaration, handler.handled(), signature)) {
                let handler = handler.substitute(values);
                let context = AnyTerm::from(handler.clone()).free_variables();
                let handler = self.accept(handler.check(&context, signature), *span)?;
                handlers.push(Respects { name, span: *span, handler });
            }
        }
        let mut warnings: Vec<_> = notes.warnings.iter().collect();
        warnings.sort_by_key(|warning| warning.span().start);
        let warnings = warnings.into_iter().map(|warning| Diagnostic::new(self.source, warning)).collect();
        Some(Item::new(
            name,
            (self.source.text.clone(), span),
            kind,
            dependencies.collect(),
            handlers,
            warnings,
        ))
    }

    /// What the calculus's checker accepted.
    fn accept<T>(&mut self, checked: Result<T, TypeError>, span: Span) -> Option<T> {
        checked.map_err(|error| self.report(Problem::Core(error.kind().to_string()).at(span))).ok()
    }

    pub fn report(&mut self, report: Report) {
        self.reports.push(report);
        self.fail();
    }

    /// Counts an error that follows from one already reported.
    pub fn fail(&mut self) {
        self.failures += 1;
    }

    /// Notes that a signature lacks all of `lacked`, which is not empty, and picks the part to name.
    pub fn lack(&mut self, lacked: &Signature) -> Need {
        self.lacked.push(lacked.clone());
        match lacked.operations().first() {
            Some(operation) => Need::Operation(operation.name().into()),
            None => Need::Theory(lacked.theories()[0].name().into()),
        }
    }

    fn diagnostics(self) -> Diagnostics {
        Diagnostics::new(self.source, self.reports)
    }
}
