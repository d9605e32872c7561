//! Declarations of defs, handlers and equations.

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use super::Session;
use crate::Shared;
use crate::budget::deep;
use crate::calculus::{Definition, Signature, Type, Value, Variable};
use crate::surface::build::gather;
use crate::surface::draft::Claimant;
use crate::surface::infer::{Infer, Notes, Owner, Unknowns};
use crate::surface::report::{Help, Problem, Sort, brief, listed};
use crate::surface::scope::{Global, NamedHandler, Widened, copy_name};
use crate::surface::source::{Source, Span};
use crate::surface::syntax::{Claim, Clauses, Effects, Expr, Head, Ident, ResultType};
use crate::surface::{Item, ItemKind, draft};

impl Session<'_> {
    pub(super) fn def(
        &mut self,
        ident: &Ident,
        recursive: bool,
        head: &Head,
        body: &Expr,
        span: Span,
    ) -> Option<Item> {
        let name = &ident.name;
        let typed = self.head(head).and_then(|(parameters, result)| {
            let argument = Type::product(parameters.iter().map(|x| x.ty().clone()));
            let ty = Type::function(argument, result.value.clone(), result.signature.clone());
            Some((parameters, result, self.bounded(ty, ident.span)?))
        });
        let Some((parameters, result, ty)) = typed else {
            self.scope.to_mut().globals.insert(name.clone(), Global::Broken(None));
            return None;
        };
        let (itself, mut notes) = (recursive.then(|| Variable::new(name, ty.clone())), Notes::default());
        let context: Vec<Variable> = itself.iter().chain(&parameters).cloned().collect();
        let term =
            Infer::new(self, &mut notes, &context, &result.signature, Owner::Declaration(name.clone()))
                .computation(body, Some(&result.value));
        self.scope.to_mut().globals.insert(name.clone(), Global::Broken(Some(ty.clone())));
        if let Some((Global::Primitive(_), _)) = notes.globals.get(name) {
            self.report(Problem::BuiltinInUse(name.to_string()).at(ident.span).help(Help::RenameOrRec));
            return None;
        }
        self.note_primitives(&notes);

        let term = term?;
        let (x, whole) = gather(&parameters, term.clone());
        let definition = match &itself {
            Some(f) => Definition::recursive(f, &x, whole),
            None => Definition::new(name, Value::lambda(&x, result.signature.clone(), whole)),
        };
        let definition = self.accept(definition, span)?;
        let knot: Vec<_> = itself.into_iter().map(|f| (f, Value::definition(&definition))).collect();
        let term = if recursive { term.substitute(&knot) } else { term };
        let body = self.accept(term.check(&parameters, &result.signature), span)?;
        let kind = ItemKind::Def { definition: definition.clone(), body, ty: ty.clone() };
        let item = self.item(name, span, kind, &notes, &knot)?;
        self.scope.to_mut().globals.insert(name.clone(), Global::Def(item.clone(), definition, ty));
        Some(item)
    }

    pub(super) fn equation(&mut self, ident: &Ident, claim: &Claim, notes: &mut Notes) -> Option<ItemKind> {
        let (context, ty) = self.head(&claim.head)?;
        let owner = Owner::Declaration(ident.name.clone());
        notes.unknowns = Unknowns::UnitWithWarning;
        let [left, right] =
            claim.sides.each_ref().map(|side| self.term(side, &context, &ty, owner.clone(), notes));
        Some(ItemKind::Equation { left: left?, right: right? })
    }

    pub(super) fn handler(
        &mut self,
        ident: &Ident,
        handled: &Effects,
        result: &ResultType,
        clauses: &Clauses,
        span: Span,
    ) -> Option<Item> {
        let (name, failures, mut notes) = (&ident.name, self.failures, Notes::default());
        let (mut handled, result) = self.signature(handled).zip(self.result_type(result))?;
        let passed =
            if clauses.kind.forwards { result.signature.with_theories([]) } else { Signature::empty() };
        if passed.operations().iter().any(|operation| handled.get(operation.name()).is_none()) {
            handled = self.scope.union(&handled, &passed);
        }
        self.match_clauses(ident, clauses, &handled, &passed);
        let handler = Infer::new(self, &mut notes, &[], &result.signature, Owner::Declaration(name.clone()))
            .handler(clauses, &handled, &result.value)
            .filter(|_| self.failures == failures)?;
        let checked = self.accept(handler.check(&[], &result.signature), span)?;
        if !handled.theories().is_empty() {
            let claim = draft::Claim { name: Some(name.clone()), span: clauses.span, declaration: None };
            notes.claimants.push(Claimant { claim, handler, signature: result.signature });
        }
        self.note_primitives(&notes);
        let item = self.item(name, span, ItemKind::Handler(checked.clone()), &notes, &[])?;
        let named = NamedHandler {
            name: name.clone(),
            checked,
            clauses: clauses.clone(),
            text: self.source.text.clone(),
            globals: notes.globals,
            widened: RefCell::default(),
        };
        self.scope.to_mut().globals.insert(name.clone(), Global::Handler(item.clone(), Shared::new(named)));
        Some(item)
    }

    /// Checks that the clauses, with the operations that `..` has `passed` on, are for just those `handled`.
    fn match_clauses(&mut self, handler: &Ident, clauses: &Clauses, handled: &Signature, passed: &Signature) {
        let (mut written, mut misspelt) = (FxHashSet::default(), false);
        for Ident { name, span } in clauses.kind.clauses.iter().map(|clause| &clause.operation) {
            written.insert(&**name);
            if self.scope.globals.get(name).map(Global::sort) != Some(Sort::Operation) {
                misspelt = true;
            } else if handled.get(name).is_none() {
                self.report(
                    Problem::ForeignClause { operation: name.to_string(), handled: brief(handled) }.at(*span),
                );
            }
        }
        let names = handled.operations().iter().map(|operation| operation.name());
        let missing: Vec<&str> =
            names.filter(|name| !written.contains(name) && passed.get(name).is_none()).collect();
        if !missing.is_empty() && !misspelt {
            let (name, operations) = (handler.name.to_string(), listed(missing.into_iter()));
            self.report(
                Problem::MissingClauses { handler: name, operations }.at(handler.span).help(Help::AddClauses),
            );
        }
    }

    /// A named handler at `signature`, which includes its own, if its clauses make sense there. They may
    /// not, as when they keep a continuation where only a function with fewer effects fits.
    pub fn widened(&mut self, named: &Shared<NamedHandler>, signature: &Signature) -> Option<Widened> {
        let declared = named.checked.term();
        if named.checked.signature() == signature {
            return Some(named.declared());
        }
        if let Some(known) = named.widened.borrow().get(signature) {
            return known.clone();
        }
        if self.growth == 0 {
            // Building any use of it will report the limit.
            return Some(named.declared());
        }
        let (reports, failures, lacked) = (self.reports.len(), self.failures, self.lacked.len());
        let mut notes = Notes { globals: named.globals.clone(), ..Notes::default() };
        let widened = deep(|| {
            Infer::new(self, &mut notes, &[], signature, Owner::Caller).handler(
                &named.clauses,
                declared.handled(),
                declared.ty(),
            )
        });
        self.reports.truncate(reports);
        self.lacked.truncate(lacked);
        self.failures = failures;
        if self.growth == 0 {
            return Some(named.declared());
        }
        let source = Source::new(named.text.clone());
        for Claimant { claim, .. } in notes.claimants.iter_mut().filter(|inner| inner.claim.name.is_none()) {
            claim.name = Some(copy_name(&source.inline_name(&named.name, claim.span), signature));
            claim.declaration = Some(Shared::address(named));
        }
        let widened = widened.map(|handler| Widened { handler, claimants: notes.claimants.into() });
        named.widened.borrow_mut().insert(signature.clone(), widened.clone());
        widened
    }
}
