//! A handler's claim to respect an axiom, as an equation.

use std::fmt;

use super::axioms::each_site;
use super::normalize::Given;
use super::verdict::{Obstacle, Verdict, section};
use crate::budget::deep;
use crate::calculus::{
    AnyTerm, Axiom, Checked, Computation, ComputationKind, Definition, Handler, Signature, Type, Value,
    Variable,
};

/// That a handler respects one axiom `M ∼ N`.
pub(super) struct Claim {
    theory: String,
    axiom: Axiom,
    /// `M[H, k]` and `N[H, k]`.
    pub sides: [Checked<AnyTerm>; 2],
}

impl Claim {
    /// One for each axiom of the theories of the signature that `handler` handles.
    pub fn all(handler: &Checked<Handler>) -> Vec<Self> {
        let (h, outer, mut all) = (handler.term(), handler.signature(), Vec::new());
        for theory in h.handled().theories() {
            for axiom in theory.axioms() {
                let k = Variable::new(
                    "k",
                    Type::function(axiom.left().term().ty().clone(), h.ty().clone(), outer.clone()),
                );
                let context = [handler.context(), axiom.left().context(), std::slice::from_ref(&k)].concat();
                let sides = [axiom.left(), axiom.right()].map(|side| {
                    let translated =
                        translate(side.term(), h, outer, &Value::variable(&k)).expect("an axiom is ground");
                    AnyTerm::from(translated).check(&context, outer).expect("the translation is well typed")
                });
                all.push(Self { theory: theory.name().to_owned(), axiom: axiom.clone(), sides });
            }
        }
        all
    }

    /// Those of each handler that `terms` use, directly or through definitions.
    pub fn within(terms: [&Checked<AnyTerm>; 2], definitions: &[Definition]) -> Vec<Self> {
        let body = |definition: &Definition| {
            let context: Vec<Variable> = definition.itself().into_iter().cloned().collect();
            Checked::assumed(&context, definition.value().clone().into(), &Signature::empty())
        };
        let (mut seen, mut all) = (Vec::new(), Vec::new());
        for term in terms.into_iter().cloned().chain(definitions.iter().map(body)) {
            each_site(&term, Given::default(), |site| {
                if let ComputationKind::Handle(_, h, ..) = site.term.kind()
                    && !h.handled().theories().is_empty()
                    && !seen.contains(h)
                {
                    seen.push(h.clone());
                    all.extend(Self::all(&Checked::assumed(site.scope, h.clone(), site.signature)));
                }
            });
        }
        all
    }

    /// What a `verdict` on its sides says of it.
    pub fn answer(&self, verdict: Verdict) -> Respect {
        let verdict = match verdict {
            Verdict::Distinct { witness: None, difference, agreed } => {
                Verdict::Unknown { obstacle: Obstacle::Underivable, difference, agreed }
            }
            verdict => verdict,
        };
        Respect { theory: self.theory.clone(), axiom: self.axiom.clone(), verdict }
    }
}

/// The paper's `M[H, k]`: the effect theory term `m` with each operation replaced by its clause, passing its
/// result to `k`. The clauses have the signature `outer`.
///
/// It is `None` if `m` has a call, a `handle`, or an operation that `handler` has no clause for.
pub fn translate(m: &Computation, handler: &Handler, outer: &Signature, k: &Value) -> Option<Computation> {
    // Each binder is renamed, so that it captures nothing in the clauses or in `k`.
    let under = |x: &Variable, body: &Computation| {
        let y = x.fresh();
        Some((
            y.clone(),
            deep(|| translate(&body.substitute(&[(x.clone(), Value::variable(&y))]), handler, outer, k))?,
        ))
    };
    match m.kind() {
        ComputationKind::Return(v) => Some(Computation::apply(k.clone(), v.clone())),
        ComputationKind::Perform(op, v) => {
            let clause = handler.clauses().get(handler.handled().position(op.name())?)?;
            Some(clause.body.substitute(&[
                (clause.argument.clone(), v.clone()),
                (clause.continuation.clone(), k.clone()),
            ]))
        }
        ComputationKind::Let(x, first, rest) => {
            // The rest is named, since a clause may use its continuation many times.
            let (x, rest) = under(x, rest)?;
            let resume = Value::lambda(&x, outer.clone(), rest);
            let name = Variable::new("k", resume.ty().clone());
            let first = deep(|| translate(first, handler, outer, &Value::variable(&name)))?;
            Some(Computation::bind(&name, Computation::ret(resume), first))
        }
        ComputationKind::Case(v, arms) => {
            let arms = arms.iter().map(|(x, arm)| under(x, arm)).collect::<Option<Vec<_>>>()?;
            Some(Computation::case(v.clone(), arms, handler.ty().clone()))
        }
        ComputationKind::Apply(..) | ComputationKind::Handle(..) => None,
    }
}

/// What is known of one handler and one axiom `M ∼ N`. It prints as one word, and then the details.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Respect {
    /// The name of the axiom's theory.
    pub theory: String,
    /// The axiom.
    pub axiom: Axiom,
    /// The verdict on `M[H, k] = N[H, k]`. It is `distinct` only with a witness.
    pub verdict: Verdict,
}

impl Respect {
    /// `proved`, `violated` or `unproved`.
    pub fn word(&self) -> &'static str {
        match self.verdict {
            Verdict::Equal { .. } => "proved",
            Verdict::Distinct { .. } => "violated",
            Verdict::Unknown { .. } => "unproved",
        }
    }
}

/// A proof is not shown, except in the alternate form `{:#}`.
impl fmt::Display for Respect {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word())?;
        if self.verdict.is_equal() && !f.alternate() {
            return Ok(());
        }
        section(f, format_args!("The axiom of {}:", self.theory), &self.axiom)?;
        self.verdict.details(f)
    }
}
