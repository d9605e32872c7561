//! Declarations of defs and handlers. All their types come first, so that each body can use any of them.

use std::cell::{OnceCell, RefCell};
use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::{Entry, Session};
use crate::Shared;
use crate::budget::deep;
use crate::calculus::generic::{Argument, Holes};
use crate::calculus::{Operation, Signature, Type};
use crate::surface::Item;
use crate::surface::infer::{Infer, Owner};
use crate::surface::report::{Help, Problem, Sort, brief, listed};
use crate::surface::routine::{Body, Routine, RoutineKind};
use crate::surface::scope::{Global, passing, union};
use crate::surface::syntax::{Clauses, DeclarationKind, Ident};

impl Session<'_> {
    /// Brings the defs and handlers of `entries` into scope.
    pub(super) fn routines(&mut self, entries: &[Entry<'_>]) -> Vec<Item> {
        let ids = self.add_routines(entries);
        let (handlers, defs): (Vec<usize>, _) =
            ids.clone().partition(|id| self.scope.routines[*id].is_handler());
        handlers.into_iter().for_each(|id| _ = self.handler_body(id, &Signature::empty()));
        self.reports.append(&mut self.deferred);
        defs.into_iter().for_each(|id| self.def_body(id));
        let groups = self.recursive_groups(ids);
        if !self.reports.is_empty() {
            return Vec::new();
        }
        self.routine_items(&groups).unwrap_or_default()
    }

    /// Adds those of `entries` whose types make sense, and gives their positions among the routines.
    fn add_routines(&mut self, entries: &[Entry<'_>]) -> Range<usize> {
        let (first, mut routines) = (self.scope.routines.len(), Vec::new());
        for entry @ Entry { declaration, variables, .. } in entries {
            let name = &declaration.name.name;
            match self.within(name, variables, |this| this.routine(entry)) {
                // If two have one name, there is no telling which a use means.
                Some(routine) => {
                    let id = first + routines.len();
                    let global = if routine.is_handler() { Global::Handler(id) } else { Global::Def(id) };
                    if !self.is_broken(name) {
                        self.scope.names_mut().globals.insert(name, global);
                    }
                    routines.push(routine);
                }
                None => self.mark_broken(declaration),
            }
        }
        for routine in routines {
            if let RoutineKind::Handler { names, .. } = &routine.kind {
                names.get_or_init(|| self.scope.names.clone());
            }
            self.scope.routines.push_back_mut(Shared::new(routine));
        }
        first..self.scope.routines.len()
    }

    fn routine(&mut self, Entry { declaration, variables, .. }: &Entry<'_>) -> Option<Routine> {
        let ident = &declaration.name;
        let ((parameters, result), kind) = match &declaration.kind {
            DeclarationKind::Def { recursive, head, body } => {
                let (parameters, result) = self.head(head)?;
                let argument = Type::product(parameters.iter().map(|x| x.ty().clone()));
                let ty = Type::function(argument, result.value.clone(), result.signature.clone());
                let ty = self.bounded(ty, ident.span)?;
                ((parameters, result), RoutineKind::Def { recursive: *recursive, ty, body: body.clone() })
            }
            DeclarationKind::Handler { handled, head, clauses } => {
                let (handled, (parameters, result)) = self.signature(handled).zip(self.head(head))?;
                let passed =
                    if clauses.kind.forwards { result.signature.clone() } else { Signature::empty() };
                let handled = passing(&handled, &passed);
                self.match_clauses(ident, clauses, &handled, &passed);
                (
                    (parameters, result),
                    RoutineKind::Handler { handled, clauses: clauses.clone(), names: OnceCell::new() },
                )
            }
            _ => return None,
        };
        Some(Routine {
            name: ident.name.clone(),
            text: self.source.text.clone(),
            span: declaration.span,
            variables: variables.clone(),
            parameters,
            result,
            kind,
            bodies: RefCell::default(),
            instances: RefCell::default(),
            item: OnceCell::new(),
        })
    }

    /// Checks that the clauses, with the operations that `..` has `passed` on, are for just those `handled`.
    fn match_clauses(&mut self, handler: &Ident, clauses: &Clauses, handled: &Signature, passed: &Signature) {
        let (mut written, mut misspelt) = (FxHashSet::default(), false);
        for Ident { name, span } in clauses.kind.clauses.iter().map(|clause| &clause.operation) {
            written.insert(&**name);
            if self.scope.names.globals.get(name).map(Global::sort) != Some(Sort::Operation) {
                misspelt = true;
            } else if handled.get(name).is_none() {
                self.report(
                    Problem::ForeignClause { operation: name.to_string(), handled: brief(handled) }.at(*span),
                );
            }
        }
        let is_missing = |op: &&Operation| !written.contains(op.name()) && passed.get(op.name()).is_none();
        let missing: Vec<String> =
            handled.operations().iter().filter(is_missing).map(Operation::spelling).collect();
        if !missing.is_empty() && !misspelt {
            let (name, operations) = (handler.name.to_string(), listed(missing.into_iter()));
            self.report(
                Problem::MissingClauses { handler: name, operations }.at(handler.span).help(Help::AddClauses),
            );
        }
    }

    fn def_body(&mut self, id: usize) {
        let routine = self.scope.routines[id].clone();
        let Routine { name, variables, parameters, result, kind: RoutineKind::Def { body, .. }, .. } =
            &*routine
        else {
            return;
        };
        let body = self.infer_body(&routine, variables, true, |this| {
            Infer::new(this, parameters, &result.signature, Owner::Declaration(name.clone()))
                .def(body, &result.value)
        });
        routine.bodies.borrow_mut().insert(Signature::empty(), Some(Rc::new(body)));
    }

    fn infer_body(
        &mut self,
        routine: &Routine,
        variables: &[Argument],
        may_narrow: bool,
        infer: impl Fn(&mut Self) -> Body,
    ) -> Body {
        let (body, narrow) = self.within(&routine.name, variables, |this| {
            this.either_way(may_narrow, infer, |body| body.inferred.sound)
        });
        Body { narrow, ..body }
    }

    /// The body of a handler that is used among the effects `extra`. It has none while it is being inferred.
    ///
    /// Nor has it one if its clauses make no sense among more effects, as when they keep a continuation where
    /// only a function with fewer fits.
    pub fn handler_body(&mut self, id: usize, extra: &Signature) -> Option<Rc<Body>> {
        let routine = self.scope.routines[id].clone();
        if let Some(known) = routine.bodies.borrow().get(extra) {
            return known.clone();
        }
        routine.bodies.borrow_mut().insert(extra.clone(), None);
        let (reports, failures, lacked) = (self.reports.len(), self.failures, self.lacked.len());
        let mut body = Some(Rc::new(deep(|| self.infer_handler(&routine, extra))?));
        let errors = self.reports.split_off(reports);
        self.lacked.truncate(lacked);
        self.failures = failures;
        if extra.is_empty() {
            self.deferred.extend(errors);
        } else {
            self.growth = self.growth.saturating_sub(body.as_ref()?.inferred.size);
            body = body.filter(|body| body.inferred.sound);
        }
        if self.growth == 0 && !extra.is_empty() {
            // That says nothing of the handler, which a later source may use.
            routine.bodies.borrow_mut().remove(extra);
        } else {
            routine.bodies.borrow_mut().insert(extra.clone(), body.clone());
        }
        body
    }

    fn infer_handler(&mut self, routine: &Routine, extra: &Signature) -> Option<Body> {
        let Routine {
            name, parameters, result, kind: RoutineKind::Handler { handled, clauses, names }, ..
        } = routine
        else {
            return None;
        };
        let mut variables = routine.variables.clone();
        let signature = match extra.holes() {
            _ if extra.is_empty() => result.signature.clone(),
            Holes::None => extra.clone(),
            _ => {
                variables.push(Argument::Effects(extra.clone()));
                union(&result.signature, extra)
            }
        };
        let outer = std::mem::replace(&mut self.scope.names, names.get()?.clone());
        let in_use = self.scope.primitives_in_use.clone();
        let may_narrow = extra.is_empty() || routine.declared().narrow;
        let body = self.infer_body(routine, &variables, may_narrow, |this| {
            Infer::new(this, parameters, &signature, Owner::Declaration(name.clone())).handler(
                clauses,
                handled,
                &result.value,
            )
        });
        self.scope.names = outer;
        if !extra.is_empty() {
            // It may be a module's, whose use of a primitive leaves the name free here.
            self.scope.primitives_in_use = in_use;
        }
        Some(body)
    }
}
