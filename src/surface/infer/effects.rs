//! The surrounding signature, and what to say when it lacks something.

use super::Infer;
use crate::Shared;
use crate::calculus::generic::hole_name;
use crate::calculus::{Operation, Signature};
use crate::surface::report::{Help, Need, Problem, brief, typed};
use crate::surface::scope::union;
use crate::surface::source::Span;
use crate::surface::syntax::Name;
use crate::surface::unify::Ty;

/// What states the signature of a whole term.
#[derive(Clone)]
pub enum Owner {
    /// The type of the def, handler or equation of this name.
    Declaration(Name),
    /// The theory of this name, of which the term is an axiom.
    Theory(Name),
    /// The caller of [`Program::expression`](crate::surface::Program::expression).
    Caller,
}

/// A signature, and where the user would go to change it.
#[derive(Clone)]
pub struct Frame {
    pub signature: Signature,
    pub origin: Origin,
}

#[derive(Clone)]
pub enum Origin {
    Stated(Owner),
    /// The expected type of a `fun`.
    Fun(Ty),
    /// The frame around a `fun` that has no expected type.
    Inherited(Shared<Frame>),
    /// The clauses of an inline handler. With `..`, the frame around it adds its operations.
    Inline(Option<Shared<Frame>>),
    /// The type of a named handler, for the body of a `handle`.
    Named(Name),
    /// The type of a named handler whose clauses cannot have more effects, for its `to` clause.
    Rigid(Name),
    /// The same, for the body of a `handle`, if the handler has `..`.
    Narrow(Name),
    /// Something with an error in it, so that nothing is known to be missing.
    Uncertain,
}

impl Frame {
    pub fn inherited(&self) -> Self {
        match self.origin {
            Origin::Inherited(_) => self.clone(),
            _ => Self {
                signature: self.signature.clone(),
                origin: Origin::Inherited(Shared::new(self.clone())),
            },
        }
    }

    pub fn uncertain(&self) -> Self {
        Self { signature: self.signature.clone(), origin: Origin::Uncertain }
    }
}

impl Infer<'_, '_> {
    pub(super) fn within<T>(&mut self, frame: Frame, infer: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.frame, frame);
        let inferred = infer(self);
        self.frame = outer;
        inferred
    }

    pub(super) fn perform(&mut self, operation: &Operation, span: Span) {
        if self.frame.signature.get(operation.name()) != Some(operation)
            && let Some(lacked) =
                self.table.lacking(&Signature::new([operation.clone()]), &self.frame.signature)
        {
            self.lack(&lacked, span, |_| Problem::Unhandled(operation.name().into()));
        }
    }

    /// Checks that the surrounding signature has all that `subject` needs, and says whether it does.
    pub(super) fn require(
        &mut self,
        needed: &Signature,
        subject: impl FnOnce() -> String,
        span: Span,
    ) -> bool {
        let Some(lacked) = self.table.lacking(needed, &self.frame.signature) else { return true };
        self.lack(&lacked, span, |need| Problem::Unavailable { subject: subject(), need });
        false
    }

    /// Notes that a signature lacks all of `lacked`, which is not empty, and picks the part to name.
    pub(super) fn need(&mut self, lacked: &Signature) -> Need {
        self.lacked.push(lacked.clone());
        match lacked.operations().first() {
            Some(operation) if let Some(name) = hole_name(operation.name()) => Need::Effects(name.into()),
            Some(operation) => Need::Operation(operation.name().into()),
            None => Need::Theory(self.table.shown(&lacked.theories()[0]).name().into()),
        }
    }

    fn lack(&mut self, lacked: &Signature, span: Span, problem: impl FnOnce(Need) -> Problem) {
        let need = self.need(lacked);
        if let Some(needed) = lacked.operations().first()
            && let Some(present) = self.frame.signature.get(needed.name())
            && !matches!(self.frame.origin, Origin::Uncertain)
        {
            let [needed, present] = [needed, present].map(|operation| typed(&self.table.shown(operation)));
            return self.report(Problem::OtherType { needed, present }.at(span).help(Help::OneType));
        }
        match self.mend(lacked, &need) {
            Some(help) => self.report(problem(need).at(span).help(help)),
            None => self.session.fail(),
        }
    }

    /// How to give the surrounding signature what it lacks, unless an earlier error may be the cause.
    fn mend(&mut self, lacked: &Signature, need: &Need) -> Option<Help> {
        let mut frame = &self.frame;
        while let (Origin::Inline(Some(outer)), Need::Operation(_) | Need::Effects(_))
        | (Origin::Inherited(outer), _) = (&frame.origin, need)
        {
            frame = outer;
        }
        let more = union(&frame.signature, &self.session.scope.names.whole_effects(lacked));
        let effects = brief(self.table.shown(&more));
        let own = matches!(self.frame.origin, Origin::Inherited(_)).then(|| effects.clone());
        let help = match (&frame.origin, need.clone()) {
            (Origin::Uncertain, _) => return None,
            (Origin::Stated(Owner::Declaration(name)), _) if frame.signature.operations().is_empty() => {
                Help::AddEffects { owner: name.to_string(), effects }
            }
            (Origin::Stated(Owner::Declaration(name)), _) => {
                Help::ChangeEffects { owner: name.to_string(), effects }
            }
            (Origin::Stated(Owner::Theory(name)), _) => Help::ExtendTheory(name.to_string()),
            (Origin::Stated(Owner::Caller) | Origin::Inherited(_), _) => Help::Allow(effects),
            (Origin::Fun(ty), _) => Help::WidenFun { ty: self.table.show(ty), effects },
            (Origin::Rigid(name), _) => Help::RigidHandler { handler: name.to_string(), effects },
            (Origin::Inline(_) | Origin::Named(_) | Origin::Narrow(_), Need::Theory(theory)) => {
                Help::AddRespects(theory)
            }
            (Origin::Narrow(name), _) => Help::GenericHandler(name.to_string()),
            (Origin::Inline(_) | Origin::Named(_), Need::Effects(effects)) => Help::PassOn(effects),
            (Origin::Inline(_), Need::Operation(operation)) => Help::AddClause(operation),
            (Origin::Named(name), Need::Operation(operation)) => {
                Help::ExtendHandler { handler: name.to_string(), operation }
            }
        };
        Some(match own {
            Some(effects) => Help::OrAnnotate(Box::new(help), effects),
            None => help,
        })
    }
}
