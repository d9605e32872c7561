//! A source that is one expression or one equation, with no declaration to state its type.

use super::Session;
use crate::calculus::{Checked, Computation, ComputationType, Signature, Variable};
use crate::surface::infer::{Infer, Notes, Owner, Unknowns};
use crate::surface::source::Span;
use crate::surface::syntax::Expr;
use crate::surface::{Diagnostics, Item, ItemKind, parse};

impl Session<'_> {
    /// The source as one expression.
    pub fn expression(
        mut self,
        context: &[Variable],
        expected: Option<&ComputationType>,
        unknowns: Unknowns,
    ) -> Result<(Checked<Computation>, Item), Diagnostics> {
        let expr = parse::expression(&self.source.text)
            .map_err(|report| Diagnostics::new(self.source, vec![report]))?;
        let mut notes = Notes { unknowns, ..Notes::default() };
        let term = match expected {
            Some(expected) => self.term(&expr, context, expected, Owner::Caller, &mut notes),
            None => self.with_least_signature(&[expr], context, &mut notes).and_then(|mut terms| terms.pop()),
        };
        notes.warnings.clear();
        let item = term.clone().and_then(|term| self.it(ItemKind::Expression(term), &notes));
        term.zip(item).ok_or_else(|| self.diagnostics())
    }

    /// The source as `M ~ N`, at the most general type of both sides.
    pub fn sides(mut self) -> Result<Item, Diagnostics> {
        let mut sides =
            parse::sides(&self.source.text).map_err(|report| Diagnostics::new(self.source, vec![report]))?;
        let (growth, mut errors) = (self.growth, None);
        // The second side is fitted to the first, so a function with more effects has to go first.
        for [left, right] in [[0, 1], [1, 0]] {
            let mut notes = Notes { unknowns: Unknowns::Abstract, ..Notes::default() };
            if let Some(terms) = self.with_least_signature(&sides, &[], &mut notes) {
                let kind = ItemKind::Equation { left: terms[left].clone(), right: terms[right].clone() };
                return self.it(kind, &notes).ok_or_else(|| self.diagnostics());
            }
            errors.get_or_insert(std::mem::take(&mut self.reports));
            self.growth = growth;
            sides.reverse();
        }
        Err(Diagnostics::new(self.source, errors.unwrap_or_default()))
    }

    fn it(&mut self, kind: ItemKind, notes: &Notes) -> Option<Item> {
        self.item("it", Span { start: 0, end: self.source.text.len() }, kind, notes, &[])
    }

    /// Elaborates `exprs` at one type with no effects, and then again with those that they lacked, until
    /// they lack none.
    fn with_least_signature(
        &mut self,
        exprs: &[Expr],
        context: &[Variable],
        notes: &mut Notes,
    ) -> Option<Vec<Checked<Computation>>> {
        let (mut signature, growth) = (Signature::empty(), self.growth);
        loop {
            if let Some(terms) = Infer::new(self, notes, context, &signature, Owner::Caller).alike(exprs) {
                let at = |signature: &Signature| -> Result<Vec<_>, _> {
                    terms.iter().map(|term| term.check(context, signature)).collect()
                };
                // Effects that only a `fun` took from its surroundings are not the expression's own.
                return self.accept(at(&Signature::empty()).or_else(|_| at(&signature)), exprs[0].span);
            }
            let all: Vec<Signature> = self.lacked.drain(..).chain([signature.clone()]).collect();
            let operations = self.scope.signature(all.iter().flat_map(Signature::operations).cloned());
            let larger = operations.with_theories(all.iter().flat_map(Signature::theories).cloned());
            if larger == signature {
                return None;
            }
            (signature, self.growth) = (larger, growth);
            *notes = Notes { unknowns: notes.unknowns, ..Notes::default() };
            self.reports.clear();
        }
    }
}
