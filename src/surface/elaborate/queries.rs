//! Terms that nothing else can use: the sides of an equation or an axiom, and a source that is one expression.

use super::Session;
use crate::calculus::generic::{Argument, effects_hole};
use crate::calculus::{Checked, Computation, ComputationType, Definition, Signature, Variable};
use crate::surface::build::{Builder, Built, Setting, Terms, Used};
use crate::surface::draft::Draft;
use crate::surface::infer::{Infer, Inferred, Owner, Unknowns};
use crate::surface::item::Parts;
use crate::surface::report::Report;
use crate::surface::routine::{AROUND, Key, Use};
use crate::surface::scope::Global;
use crate::surface::source::Span;
use crate::surface::syntax::{Declaration, DeclarationKind, Expr, Named};
use crate::surface::{Diagnostics, Item, ItemKind, parse};

/// The name of an item that has no declaration.
const IT: &str = "it";

/// Terms of one type, before they are built.
struct Query<'a> {
    name: &'a str,
    span: Span,
    context: &'a [Variable],
    signature: Signature,
    inferred: Inferred<Vec<Draft>>,
    /// Whether the signature was found rather than given.
    least: bool,
}

impl Session<'_> {
    pub(super) fn equation(&mut self, Declaration { span, name, kind, .. }: &Declaration) -> Option<Item> {
        let DeclarationKind::Equation(claim) = kind else { return None };
        let (context, ComputationType { value, signature }) = self.head(&claim.head)?;
        let infer = |this: &mut Self| {
            let infer = Infer::new(this, &context, &signature, Owner::Declaration(name.name.clone()));
            infer.alike(&claim.sides, Some(&value), Unknowns::UnitWithWarning)
        };
        let (inferred, _) = self.either_way(true, infer, |inferred| inferred.sound);
        let query =
            Query { name: &name.name, span: *span, context: &context, signature, inferred, least: false };
        self.answer(&query, |sides| ItemKind::Equation { left: sides[0].clone(), right: sides[1].clone() })
    }

    /// The source as one expression.
    pub fn expression(
        mut self,
        context: &[Variable],
        expected: Option<&ComputationType>,
        unknowns: Unknowns,
    ) -> Result<Item, Diagnostics> {
        let exprs = [parse::expression(&self.source.text).map_err(|report| self.only(report))?];
        let infer = |this: &mut Self| match expected {
            Some(ComputationType { value, signature }) => (
                signature.clone(),
                Infer::new(this, context, signature, Owner::Caller).alike(&exprs, Some(value), unknowns),
            ),
            None => this.with_least_signature(&exprs, context, unknowns),
        };
        let ((signature, mut inferred), _) = self.either_way(true, infer, |(_, inferred)| inferred.sound);
        inferred.warnings.retain(|warning| !warning.is_about_unknowns());
        let query =
            Query { name: IT, span: self.whole(), context, signature, inferred, least: expected.is_none() };
        self.answer(&query, |terms| ItemKind::Expression(terms[0].clone())).ok_or_else(|| self.diagnostics())
    }

    /// The source as `M ~ N`, at the most general type of both sides.
    pub fn sides(mut self) -> Result<Item, Diagnostics> {
        let mut sides = parse::sides(&self.source.text).map_err(|report| self.only(report))?;
        let (growth, mut errors) = (self.growth, None);
        // The second side is fitted to the first, so a function with more effects has to go first.
        for ([left, right], narrow) in [([0, 1], false), ([1, 0], false), ([0, 1], true)] {
            let infer = |this: &mut Self| this.with_least_signature(&sides, &[], Unknowns::Abstract);
            let ((signature, inferred), _) = self.either_way(narrow, infer, |(_, inferred)| inferred.sound);
            let query =
                Query { name: IT, span: self.whole(), context: &[], signature, inferred, least: true };
            if let Some(item) = self.answer(&query, |terms| ItemKind::Equation {
                left: terms[left].clone(),
                right: terms[right].clone(),
            }) {
                return Ok(item);
            }
            errors.get_or_insert(std::mem::take(&mut self.reports));
            self.reports.clear();
            self.growth = growth;
            sides.reverse();
        }
        Err(Diagnostics::new(self.source, errors.unwrap_or_default()))
    }

    fn only(&self, report: Report) -> Diagnostics {
        Diagnostics::new(self.source, vec![report])
    }

    /// Infers `exprs` at one type with no effects, and then again with those that they lacked, until they lack none.
    fn with_least_signature(
        &mut self,
        exprs: &[Expr],
        context: &[Variable],
        unknowns: Unknowns,
    ) -> (Signature, Inferred<Vec<Draft>>) {
        let (mut signature, growth) = (Signature::empty(), self.growth);
        loop {
            let inferred = Infer::new(self, context, &signature, Owner::Caller).alike(exprs, None, unknowns);
            let all: Vec<Signature> = [signature.clone()].into_iter().chain(self.lacked.drain(..)).collect();
            let operations = Signature::new(all.iter().flat_map(Signature::operations).cloned()).named();
            let larger = operations.with_theories(all.iter().flat_map(Signature::theories).cloned());
            if inferred.sound || larger == signature {
                return (signature, inferred);
            }
            (signature, self.growth) = (larger, growth);
            self.reports.clear();
        }
    }

    /// The item whose `kind` is made of the query's terms.
    fn answer(
        &mut self,
        query: &Query<'_>,
        kind: impl FnOnce(&[Checked<Computation>]) -> ItemKind,
    ) -> Option<Item> {
        let Query { name, span, context, signature, inferred, least } = query;
        // A routine is built only if the source has no error.
        if !inferred.sound || !inferred.uses.is_empty() && !self.reports.is_empty() {
            return None;
        }
        self.instantiate(inferred.uses.iter().map(|Use { key, span }| (key.clone(), Some(*span))))?;
        let built = self.terms(name, inferred, context, signature, false).and_then(|mut built| {
            built.claimants.extend(self.passed_on(&inferred.uses)?);
            Ok(built)
        });
        let Terms { terms, claimants, lifted } = built.map_err(|report| self.report(report)).ok()?;
        for definition in lifted {
            self.scope.lifted.insert_mut(definition.name().into(), definition);
        }
        let at = |signature: &Signature| -> Result<Vec<_>, _> {
            terms.iter().map(|term| term.check(context, signature)).collect()
        };
        // Effects that only a `fun` took from its surroundings are not the expression's own.
        let checked = if *least { at(&Signature::empty()).or_else(|_| at(signature)) } else { at(signature) };
        let kind = kind(&self.accept(checked, inferred.draft[0].span)?);
        let parts = Parts::new(name, self.source.text.clone(), *span, kind);
        self.described(parts, &inferred.uses, &claimants, &inferred.warnings).map(Item::new)
    }

    /// The sides of an axiom.
    pub(super) fn algebraic(
        &mut self,
        inferred: &Inferred<Vec<Draft>>,
        context: &[Variable],
        signature: &Signature,
    ) -> Option<Vec<Computation>> {
        let built = inferred.sound.then(|| self.terms(IT, inferred, context, signature, true))?;
        Some(built.map_err(|report| self.report(report)).ok()?.terms)
    }

    fn terms(
        &mut self,
        name: &str,
        inferred: &Inferred<Vec<Draft>>,
        context: &[Variable],
        signature: &Signature,
        algebraic: bool,
    ) -> Built<Terms> {
        let used: Vec<Used> = inferred.uses.iter().map(|used| self.used(&used.key)).collect();
        let setting = Setting {
            name,
            extra: None,
            variables: &[],
            arguments: &[],
            used: &used,
            appends: &self.scope.appends,
            algebraic,
        };
        Builder::new(setting, &mut inferred.table.borrow_mut(), &mut self.growth).terms(
            &inferred.draft,
            context,
            signature,
        )
    }

    /// The def that was lifted out of a `let rec` and prints as `named`, with the use of the routine that it is from.
    pub fn lifted(&mut self, named: &Named) -> Option<(Definition, Option<Use>)> {
        let (name, span) = (&*named.ident.name, named.ident.span);
        if let Some(definition) = self.scope.lifted.get(name) {
            return Some((definition.clone(), None));
        }
        let owner = |(end, _): (usize, &str)| self.scope.names.globals.get(&name[..end]).cloned();
        let (Global::Def(id) | Global::Handler(id)) = name.rmatch_indices('·').find_map(owner)? else {
            return None;
        };
        let routine = self.scope.routines[id].clone();
        routine.item.get()?;
        let key = self.written_key(id, named)?;
        self.instantiate([(key.clone(), Some(span))])?;
        let instance = self.instance(&key)?;
        let definition = instance.lifted.iter().find(|one| one.name().split('[').next() == Some(name))?;
        Some((definition.clone(), Some(Use { key, span })))
    }

    /// The copy of a routine whose arguments `named` has. Those of a handler may include the effects around it.
    fn written_key(&mut self, id: usize, named: &Named) -> Option<Key> {
        let routine = self.scope.routines[id].clone();
        let (mut variables, around) = (routine.declared().variables.clone(), routine.variables.len());
        if !routine.is_handler() || named.arguments().len() <= variables.len() {
            return Some(Key {
                routine: id,
                extra: Signature::empty(),
                arguments: self.arguments(named, &variables)?,
            });
        }
        variables.insert(around, Argument::Effects(effects_hole(AROUND)));
        let mut arguments = self.arguments(named, &variables)?;
        let extra = match (around == 0).then(|| arguments.remove(0)) {
            Some(Argument::Effects(plain)) => plain,
            _ => effects_hole(AROUND),
        };
        let body = self.handler_body(id, &extra)?;
        (body.variables.len() == arguments.len()).then_some(Key { routine: id, extra, arguments })
    }
}
