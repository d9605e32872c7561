//! Whether a handler respects the theories of the signature that it handles.

use std::fmt;

use super::verdict::section;
use super::{Obstacle, Prover, Verdict};
use crate::budget::deep;
use crate::calculus::{
    Axiom, Checked, Computation, ComputationKind, Handler, Signature, Type, Value, Variable,
};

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

impl Prover {
    /// Checks `handler` against each axiom of the theories of [`Handler::handled`].
    ///
    /// The theories of the handler's own signature may be used in a proof. A violation is looked for in the
    /// prover's first model alone, which should be the free one: a handler that fails only in another is
    /// `unproved`.
    pub fn respects(&self, handler: &Checked<Handler>) -> Vec<Respect> {
        let (prover, h, outer) = (self.with_first_model(), handler.term(), handler.signature());
        let check = |axiom: &Axiom| {
            let k = Variable::new(
                "k",
                Type::function(axiom.left().term().ty().clone(), h.ty().clone(), outer.clone()),
            );
            let context = [handler.context(), axiom.left().context(), std::slice::from_ref(&k)].concat();
            let [left, right] = [axiom.left(), axiom.right()].map(|side| {
                let translated =
                    translate(side.term(), h, outer, &Value::variable(&k)).expect("an axiom is ground");
                translated.check(&context, outer).expect("the translation is well typed")
            });
            match prover.decide(&left, &right).expect("the sides have one type") {
                Verdict::Distinct { witness: None, difference, agreed } => {
                    Verdict::Unknown { obstacle: Obstacle::Underivable, difference, agreed }
                }
                verdict => verdict,
            }
        };
        let axioms = h
            .handled()
            .theories()
            .iter()
            .flat_map(|theory| theory.axioms().iter().map(move |axiom| (theory, axiom)));
        axioms
            .map(|(theory, axiom)| Respect {
                theory: theory.name().to_owned(),
                axiom: axiom.clone(),
                verdict: check(axiom),
            })
            .collect()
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
