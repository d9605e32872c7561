//! Bidirectional type inference, from syntax to drafts.
//!
//! An error does not stop it. The faulty part gets [`Ty::Error`], and the draft is never built.

mod calls;
mod cases;
mod constructors;
mod delay;
mod effects;
mod expressions;
mod generic;
mod handlers;
mod named;
mod narrow;
mod operators;
mod patterns;
mod pending;
mod unknowns;

use std::cell::RefCell;

use rustc_hash::FxHashMap;

pub use effects::Owner;
use effects::{Frame, Origin};
pub use narrow::Narrowing;
use pending::Pending;
pub use unknowns::Unknowns;

use super::draft::{Abstraction, Draft, Kind, Local};
use super::elaborate::Session;
use super::limits::TYPE_SIZE;
use super::report::{Help, Problem, Report, brief};
use super::routine::{Body, Code, Key, Use};
use super::scope::Global;
use super::source::Span;
use super::syntax::{Clauses, Expr, Ident, Name, TypeExpr};
use super::unify::{Clash, Shape, Table, Ty};
use crate::calculus::generic::Argument;
use crate::calculus::{Signature, Type, Value, Variable};

/// A draft and its type.
type Typed = (Draft, Ty);

/// A draft, with what it takes to build it.
pub struct Inferred<D> {
    pub draft: D,
    pub table: RefCell<Table>,
    /// The defs and handlers that it mentions, with their arguments settled.
    pub uses: Vec<Use>,
    /// The number of its expressions.
    pub size: u64,
    pub warnings: Vec<Report>,
    /// Whether it has no error.
    pub sound: bool,
}

pub struct Infer<'a, 's> {
    session: &'a mut Session<'s>,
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
    uses: Vec<Use>,
    size: u64,
    /// The arguments that were inferred ahead of their turn, by their addresses.
    peeked: FxHashMap<usize, Typed>,
    /// The operations and theories that some signature was found to lack.
    lacked: Vec<Signature>,
    /// The same, for each function that is inferred [narrowly](narrow), by where it starts.
    gained: Vec<(usize, Signature)>,
    unknowns: Unknowns,
    warnings: Vec<Report>,
}

impl<'a, 's> Infer<'a, 's> {
    /// Inference of one term in `context`, at the `signature` that `owner` states.
    pub fn new(
        session: &'a mut Session<'s>,
        context: &[Variable],
        signature: &Signature,
        owner: Owner,
    ) -> Self {
        let mut this = Self {
            failures: session.failures,
            session,
            table: Table::default(),
            overflowed: false,
            locals: Vec::new(),
            binders: Vec::new(),
            visible: FxHashMap::default(),
            trail: Vec::new(),
            algebraic: matches!(owner, Owner::Theory(_)),
            frame: Frame { signature: signature.clone(), origin: Origin::Stated(owner) },
            pending: Vec::new(),
            uses: Vec::new(),
            size: 0,
            peeked: FxHashMap::default(),
            lacked: Vec::new(),
            gained: Vec::new(),
            unknowns: Unknowns::Unit,
            warnings: Vec::new(),
        };
        context.iter().for_each(|x| _ = this.declare(&x.name().into(), x.ty().clone().into()));
        this
    }

    /// Terms of one type, which is inferred from them all unless it is `expected`.
    pub fn alike(
        mut self,
        exprs: &[Expr],
        expected: Option<&Type>,
        unknowns: Unknowns,
    ) -> Inferred<Vec<Draft>> {
        let (mut drafts, mut ty) = (Vec::new(), expected.cloned().map(Ty::from));
        for expr in exprs {
            let (draft, found) = self.expression(expr, ty.as_ref());
            drafts.push(draft);
            ty = Some(found);
        }
        self.unknowns = unknowns;
        self.resolve_pending();
        self.meet_unknowns();
        // This goes first, so that abstract types are named in the order in which it shows them.
        ty.and_then(|ty| self.settle(&ty, exprs[0].span));
        self.finish(drafts)
    }

    pub fn def(mut self, body: &Expr, result: &Type) -> Body {
        let draft = self.check(body, &result.clone().into());
        self.resolve_pending();
        self.body(Vec::new(), None, Code::Def(draft))
    }

    /// A named handler for `handled`. The operations for which it has no clause are forwarded.
    pub fn handler(mut self, clauses: &Clauses, handled: &Signature, result: &Type) -> Body {
        let (operations, result) = (self.operations(clauses, Some(handled)), Ty::from(result.clone()));
        let draft = self.clauses(clauses, operations, handled.clone(), result.clone());
        let input = self.table.unknown();
        let then = self.then(clauses.kind.returns.as_ref(), &input, &result);
        self.resolve_pending();
        let open = if then.is_some() { self.table.generalise(&input) } else { Vec::new() };
        let input = then.as_ref().map(|_| self.settle(&input, clauses.span).unwrap_or_else(Type::unit));
        self.body(open, input, Code::Handler(draft, then))
    }

    fn body(self, open: Vec<Argument>, input: Option<Type>, code: Code) -> Body {
        let variables = [self.session.variables.clone(), open].concat();
        Body {
            variables,
            signature: self.frame.signature.clone(),
            input,
            narrow: false,
            inferred: self.finish(code),
        }
    }

    fn settle(&mut self, ty: &Ty, span: Span) -> Option<Type> {
        self.is_sound().then(|| self.session.or_report(self.table.settle(ty), span))?
    }

    fn is_sound(&self) -> bool {
        self.session.failures == self.failures
    }

    fn finish<D>(mut self, draft: D) -> Inferred<D> {
        let mut uses = std::mem::take(&mut self.uses);
        for Use { key: Key { arguments, .. }, span } in &mut uses {
            let settled =
                self.is_sound().then(|| self.session.or_report(self.table.settled(arguments), *span));
            *arguments = settled.flatten().unwrap_or_default();
        }
        self.session.lacked.extend(self.lacked.iter().filter_map(|lacked| self.table.settled(lacked).ok()));
        self.pass_on_gains();
        let sound = self.is_sound();
        Inferred { draft, table: self.table.into(), uses, size: self.size, warnings: self.warnings, sound }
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

    /// The meaning of the global `ident`.
    fn global(&mut self, Ident { name, span }: &Ident) -> Option<Global> {
        let scope = &mut self.session.scope;
        let global = match scope.names.replaced.get(name) {
            Some((old, until)) if span.start < *until => old,
            _ => scope.names.globals.get(name)?,
        };
        if let Global::Primitive(_) = global {
            scope.primitives_in_use.insert(name.clone());
        }
        Some(global.clone())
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
        let (span, reports) = (draft.span, self.session.reports.len());
        let widen = self.fits(&found, expected, span);
        if let Some(report) = self.session.reports.get_mut(reports)
            && let Some(call) = last_call(&draft)
        {
            report.if_uncalled(
                matches!(*draft.kind, Kind::Apply(..)),
                Help::MissingArgument(brief(&self.session.source.text[call.range()])),
            );
        }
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
        let undelayed = self.delayed(expected).is_some() && !is_function(self.table.shape(found));
        let [expected, found] = match clash {
            Clash::Infinite => self.table.lettered([expected, found]),
            _ => [expected, found].map(|ty| self.table.show(ty)),
        };
        let namesakes = (expected == found).then_some(Help::Namesakes);
        let report = match clash {
            Clash::TooLarge => return self.overflow(span),
            Clash::Infinite => {
                Problem::Infinite { expected, found }.at(span).help(uncalled.then_some(Help::CallIt))
            }
            Clash::Mismatch => Problem::Mismatch { expected, found }
                .at(span)
                .help(uncalled.then_some(Help::CallIt).or(undelayed.then_some(Help::Delay)).or(namesakes)),
            Clash::Effects(excess) => {
                let need = self.need(&excess);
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

/// The call that `draft` ends in, within any `fun`.
fn last_call(mut draft: &Draft) -> Option<Span> {
    loop {
        match &*draft.kind {
            Kind::Lambda(_, _, Abstraction(_, last)) | Kind::Block(_, last) => draft = last,
            Kind::Apply(..) => return Some(draft.span),
            _ => return None,
        }
    }
}
