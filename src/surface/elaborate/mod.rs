//! Elaborating one source: its declarations in order, or one expression.

mod declarations;
mod names;
mod terms;
mod types;

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::infer::{Infer, Notes, Owner};
use super::limits::{GROWTH, GROWTH_PER_BYTE};
use super::report::{Need, Problem, Report, Sort};
use super::scope::{Global, Scope};
use super::source::{Source, Span};
use super::syntax::{Expr, Name};
use super::{Diagnostics, Item, ItemKind, Respects, parse};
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

    /// The source as one expression.
    pub fn expression(
        mut self,
        context: &[Variable],
        expected: Option<&ComputationType>,
    ) -> Result<(Checked<Computation>, Item), Diagnostics> {
        let expr = parse::expression(&self.source.text)
            .map_err(|report| Diagnostics::new(self.source, vec![report]))?;
        let mut notes = Notes::default();
        let term = match expected {
            Some(expected) => self.term(&expr, context, expected, Owner::Caller, &mut notes),
            None => self.with_least_signature(&expr, context, &mut notes),
        };
        let span = Span { start: 0, end: self.source.text.len() };
        let item = |term: Checked<_>| {
            Some((term.clone(), self.item("it", span, ItemKind::Expression(term), &notes, &[])?))
        };
        term.and_then(item).ok_or_else(|| self.diagnostics())
    }

    /// Elaborates `expr` with no effects, and then again with those that it lacked, until it lacks none.
    fn with_least_signature(
        &mut self,
        expr: &Expr,
        context: &[Variable],
        notes: &mut Notes,
    ) -> Option<Checked<Computation>> {
        let (mut signature, growth) = (Signature::empty(), self.growth);
        loop {
            if let Some(term) =
                Infer::new(self, notes, context, &signature, Owner::Caller).computation(expr, None)
            {
                // Effects that only a `fun` took from its surroundings are not the expression's own.
                let pure = term.check(context, &Signature::empty());
                return self.accept(pure.or_else(|_| term.check(context, &signature)), expr.span);
            }
            let all: Vec<Signature> = self.lacked.drain(..).chain([signature.clone()]).collect();
            let operations = self.scope.signature(all.iter().flat_map(Signature::operations).cloned());
            let larger = operations.with_theories(all.iter().flat_map(Signature::theories).cloned());
            if larger == signature {
                return None;
            }
            (signature, *notes, self.growth) = (larger, Notes::default(), growth);
            self.reports.clear();
        }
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
        for claimant in claimants {
            let (span, handler) = (claimant.claim.span, claimant.handler.substitute(values));
            let name = claimant.claim.name.as_deref().map(str::to_owned).unwrap_or_else(|| {
                let place = self.source.place(span.start);
                format!("{name}@{}:{}", place.line, place.column)
            });
            if seen.insert((name.clone(), handler.handled().clone(), claimant.signature.clone())) {
                let context = AnyTerm::from(handler.clone()).free_variables();
                let handler = self.accept(handler.check(&context, &claimant.signature), span)?;
                handlers.push(Respects { name, span, handler });
            }
        }
        Some(Item::new(name, (self.source.text.clone(), span), kind, dependencies.collect(), handlers))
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
