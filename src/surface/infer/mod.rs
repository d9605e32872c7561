//! Bidirectional type inference, from syntax to drafts.
//!
//! An error does not stop it. The faulty part gets [`Ty::Error`], and the draft is never built.

mod calls;
mod cases;
mod effects;
mod expressions;
mod handlers;
mod patterns;
mod pending;
mod unknowns;

use rustc_hash::FxHashMap;

pub use effects::Owner;
use effects::{Frame, Origin};
use pending::Pending;
pub use unknowns::Unknowns;

use super::build::{Builder, Built};
use super::draft::{Claimant, Draft, Kind, Local};
use super::elaborate::Session;
use super::limits::TYPE_SIZE;
use super::report::{Help, Problem, Report};
use super::scope::{Global, Mentions};
use super::source::Span;
use super::syntax::{Clauses, Expr, Ident, Name, TypeExpr};
use super::unify::{Clash, Shape, Table, Ty};
use crate::calculus::{Computation, Handler, Signature, Type, Value, Variable};

/// A draft and its type.
type Typed = (Draft, Ty);

/// What a declaration's terms use and claim.
#[derive(Default)]
pub struct Notes {
    pub globals: Mentions,
    pub claimants: Vec<Claimant>,
    pub unknowns: Unknowns,
    pub warnings: Vec<Report>,
}

pub struct Infer<'a, 's> {
    session: &'a mut Session<'s>,
    notes: &'a mut Notes,
    context: &'a [Variable],
    /// How many failures the session had seen before this term.
    failures: usize,
    table: Table,
    /// Whether a type has passed the size limit. Nothing is compared after that.
    overflowed: bool,
    /// The type of each [`Local`].
    locals: Vec<Ty>,
    /// The variables that patterns bind.
    binders: Vec<(Ident, Ty)>,
    /// The locals of each name that are in scope, innermost last, and all their names in order.
    visible: FxHashMap<Name, Vec<Local>>,
    trail: Vec<Name>,
    frame: Frame,
    /// Whether the term is an axiom's.
    algebraic: bool,
    pending: Vec<(Span, Pending)>,
}

impl<'a, 's> Infer<'a, 's> {
    /// Inference of one term in `context`, at the `signature` that `owner` states.
    pub fn new(
        session: &'a mut Session<'s>,
        notes: &'a mut Notes,
        context: &'a [Variable],
        signature: &Signature,
        owner: Owner,
    ) -> Self {
        let mut this = Self {
            failures: session.failures,
            session,
            notes,
            context,
            table: Table::default(),
            overflowed: false,
            locals: Vec::new(),
            binders: Vec::new(),
            visible: FxHashMap::default(),
            trail: Vec::new(),
            algebraic: matches!(owner, Owner::Theory(_)),
            frame: Frame { signature: signature.clone(), origin: Origin::Stated(owner) },
            pending: Vec::new(),
        };
        context.iter().for_each(|x| _ = this.declare(&x.name().into(), x.ty().clone().into()));
        this
    }

    pub fn computation(mut self, expr: &Expr, expected: Option<&Type>) -> Option<Computation> {
        let (draft, _) = self.expression(expr, expected.cloned().map(Ty::from).as_ref());
        self.build(|builder| builder.computation(&draft))
    }

    /// Terms of one type, which is inferred from them all.
    pub fn alike(mut self, exprs: &[Expr]) -> Option<Vec<Computation>> {
        let (mut drafts, mut ty) = (Vec::new(), None);
        for expr in exprs {
            let (draft, found) = self.expression(expr, ty.as_ref());
            drafts.push(draft);
            ty = Some(found);
        }
        let (ty, span) = (ty?, drafts[0].span);
        self.build(|builder| {
            // This goes first, so that abstract types are named in the order in which it shows them.
            builder.ty(&ty, span)?;
            drafts.iter().map(|draft| builder.computation(draft)).collect()
        })
    }

    /// A named handler for `handled`. The operations for which it has no clause are forwarded.
    pub fn handler(mut self, clauses: &Clauses, handled: &Signature, result: &Type) -> Option<Handler> {
        let operations = self.operations(clauses);
        let draft = self.clauses(clauses, operations, handled.clone(), result.clone().into());
        self.build(|builder| builder.handler(&draft))
    }

    fn build<T>(mut self, build: impl FnOnce(&mut Builder) -> Built<T>) -> Option<T> {
        self.resolve_pending();
        self.meet_unknowns();
        let Self { session, notes, context, failures, table, frame, algebraic, .. } = self;
        if session.failures > failures {
            return None;
        }
        let mut builder = Builder::new(table, context, frame.signature, &mut session.growth, algebraic);
        let built = build(&mut builder);
        notes.claimants.append(&mut builder.claimants);
        built.map_err(|report| session.report(report)).ok()
    }

    fn report(&mut self, report: Report) {
        self.session.report(report);
    }

    /// What stands for an expression with an error in it.
    fn failed(span: Span) -> Typed {
        (Draft::new(span, Kind::Value(Value::unit())), Ty::Error)
    }

    fn declare(&mut self, name: &Name, ty: Ty) -> Local {
        let local = Local(self.locals.len());
        self.locals.push(ty);
        self.visible.entry(name.clone()).or_default().push(local);
        self.trail.push(name.clone());
        local
    }

    fn local(&self, name: &str) -> Option<Local> {
        self.visible.get(name)?.last().copied()
    }

    /// Infers something whose variables are out of scope afterwards.
    fn scoped<T>(&mut self, infer: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.trail.len();
        let inferred = infer(self);
        for name in self.trail.drain(mark..) {
            self.visible.get_mut(&name).map(Vec::pop);
        }
        inferred
    }

    /// The meaning of the global `name`, which is noted as used.
    fn global(&mut self, name: &Name) -> Option<Global> {
        if let Some((global, _)) = self.notes.globals.get(name) {
            return Some(global.clone());
        }
        let global = self.session.scope.globals.get(name)?.clone();
        self.notes.globals.insert(name.clone(), (global.clone(), self.notes.globals.len()));
        Some(global)
    }

    fn annotation(&mut self, annotation: &TypeExpr) -> Ty {
        let Some(ty) = self.session.ty(annotation) else { return Ty::Error };
        if self.algebraic {
            self.session.require_ground(&ty, annotation.span);
        }
        ty.into()
    }

    /// Reports `what` if this is an axiom, and says whether it is.
    fn forbid_in_axiom(&mut self, what: impl FnOnce() -> String, span: Span) -> bool {
        if self.algebraic {
            self.report(Problem::NotAlgebraic(what()).at(span).help(Help::Algebraic));
        }
        self.algebraic
    }

    /// `typed`, at the `expected` type if there is one.
    fn fit(&mut self, (draft, found): Typed, expected: Option<&Ty>) -> Typed {
        let Some(expected) = expected else { return (draft, found) };
        let span = draft.span;
        let widen = self.fits(&found, expected, span);
        (if widen { Draft::new(span, Kind::Widen(expected.clone(), draft)) } else { draft }, expected.clone())
    }

    /// Lets `found` stand for `expected`, and says whether a value must be widened to do so.
    fn fits(&mut self, found: &Ty, expected: &Ty, span: Span) -> bool {
        !self.overflowed
            && self.table.fit(found, expected).unwrap_or_else(|clash| {
                self.clash(clash, found, expected, span);
                false
            })
    }

    fn clash(&mut self, clash: Clash, found: &Ty, expected: &Ty, span: Span) {
        let is_function = |shape| matches!(shape, Shape::Function(..));
        let uncalled = is_function(self.table.shape(found)) && !is_function(self.table.shape(expected));
        let (found, expected) = (self.table.show(found), self.table.show(expected));
        let report = match clash {
            Clash::TooLarge => return self.overflow(span),
            Clash::Infinite => Problem::Infinite.at(span),
            Clash::Mismatch => {
                Problem::Mismatch { expected, found }.at(span).help(uncalled.then_some(Help::CallIt))
            }
            Clash::Effects(excess) => {
                let need = self.session.lack(&excess);
                Problem::EffectMismatch { expected, found, need }.at(span).help(Help::Narrow)
            }
        };
        self.report(report);
    }

    fn overflow(&mut self, span: Span) {
        if !std::mem::replace(&mut self.overflowed, true) {
            self.report(Problem::TypeSize.at(span));
        }
    }

    /// `ty`, which was just put together, unless it is too large.
    fn bounded(&mut self, ty: Ty, span: Span) -> Ty {
        if self.table.size(&ty) <= TYPE_SIZE {
            return ty;
        }
        self.overflow(span);
        Ty::Error
    }
}
