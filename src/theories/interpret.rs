//! The two interpretations of an effect theory term `Δ ⊢ M : A ! Σ`: in a monad, and in an algebra.
//!
//! The paper's lemma relates them. With `⌊f⌋ = μ ∘ T ev ∘ st ∘ swap ∘ (f × id)`, interpreting `M` in the
//! algebra `operations_as_handler` gives `⌊⟦M⟧⌋`.

use derive_more::{Display, Error, From};

use crate::budget::deep;
use crate::calculus::{Checked, Computation, ComputationKind, Signature, TypeError, Value, Variable};
use crate::category::{Model, Unsupported};
use crate::{denote, denote_signature, denote_type};

/// Why a term has no interpretation as an effect theory term.
#[derive(Clone, Debug, Display, Error, From)]
#[non_exhaustive]
pub enum InterpretError {
    /// It is outside the ground fragment.
    NotGround(TypeError),
    /// The model declines part of it.
    Unsupported(Unsupported),
}

type Result<T> = std::result::Result<T, InterpretError>;

/// `⟦M⟧ : ⟦Δ⟧ → T_S ⟦A⟧`, where `S` interprets `signature`, which has at least the term's operations.
///
/// The operations of `T_S` satisfy an axiom if its two sides have the same interpretation here.
pub fn in_monad<M: Model>(
    model: &M,
    term: &Checked<Computation>,
    signature: &Signature,
) -> Result<M::Morphism> {
    term.require_ground()?;
    Ok(denote(model, &term.term().check(term.context(), signature)?)?)
}

/// `⦇M⦈ : H_Σ(X) → (⟦Δ⟧ × (⟦A⟧ ⇒ X) ⇒ X)`, where the arrows are those of the monad at `outer`.
///
/// A handler satisfies an axiom if it makes the interpretations of the two sides equal.
pub fn in_algebra<M: Model>(
    c: &M,
    term: &Checked<Computation>,
    outer: &Signature<M::Object>,
    x: &M::Object,
) -> Result<M::Morphism> {
    term.require_ground()?;
    let handled = denote_signature(c, term.signature())?;
    let h = &c.handler_object(&handled, outer, x);
    let delta = &term
        .context()
        .iter()
        .try_fold(c.terminal(), |rest, y| denote_type(c, y.ty()).map(|y| c.pair(&rest, &y)))?;
    let k = &c.exponential(outer, &denote_type(c, term.term().ty())?, x);
    let rest = &c.pair(delta, k);
    let stage = Stage {
        object: c.pair(h, rest),
        handler: c.first(h, rest),
        variables: c.compose(c.first(delta, k), c.second(h, rest)),
        context: term.context().to_vec(),
    };
    let continuation = c.compose(c.second(delta, k), c.second(h, rest));
    let algebra = Algebra { c, handled, outer, x };
    Ok(c.curry(outer, [h, rest, x], algebra.interpret(term.term(), &stage, continuation)?))
}

/// `⟨Λ(⌊⟦op⟧⌋ ∘ π₂)⟩ : 1 → H_S(X)`: the handler into `T_S` whose clauses perform their operations again.
pub(crate) fn operations_as_handler<M: Model>(c: &M, s: &Signature<M::Object>, x: &M::Object) -> M::Morphism {
    let one = &c.terminal();
    let clauses = s.operations().iter().enumerate().map(|(position, op)| {
        let (a, b) = (op.argument(), op.result());
        let k = &c.exponential(s, b, x);
        let steps = [
            c.parallel(a, k, c.operation(s, position), c.identity(k)),
            c.swap(&c.monad(s, b), k),
            c.extension(s, [k, b, x], c.evaluation(s, b, x)),
        ];
        c.curry(
            s,
            [one, &c.pair(a, k), x],
            steps.into_iter().fold(c.second(one, &c.pair(a, k)), |f, g| c.compose(g, f)),
        )
    });
    c.tuple(one, clauses.collect())
}

struct Algebra<'a, M: Model> {
    c: &'a M,
    handled: Signature<M::Object>,
    outer: &'a Signature<M::Object>,
    x: &'a M::Object,
}

/// An object `Z`, with the morphisms `Z → H_Σ(X)` and `Z → ⟦Δ⟧` that find the handler and the variables.
struct Stage<M: Model> {
    object: M::Object,
    handler: M::Morphism,
    variables: M::Morphism,
    context: Vec<Variable>,
}

impl<M: Model> Algebra<'_, M> {
    /// `m` as a morphism `Z → T X`, given its continuation `k : Z → (⟦A⟧ ⇒ X)`.
    fn interpret(&self, m: &Computation, z: &Stage<M>, k: M::Morphism) -> Result<M::Morphism> {
        let Self { c, handled, outer, x } = self;
        let value = |v: &Value| {
            Ok::<_, InterpretError>(c.compose(denote(*c, &v.check(&z.context)?)?, z.variables.clone()))
        };
        let call = |from: &M::Object, f, argument| {
            c.compose(c.evaluation(outer, from, x), c.tuple(&z.object, vec![f, argument]))
        };
        deep(|| {
            Ok(match m.kind() {
                ComputationKind::Return(v) => call(&denote_type(*c, v.ty())?, k, value(v)?),
                ComputationKind::Perform(op, v) => {
                    let position = handled.position(op.name()).expect("the term is checked");
                    let clause = c.compose(
                        c.projection(&c.clause_objects(handled, outer, x), position),
                        z.handler.clone(),
                    );
                    let op = &handled.operations()[position];
                    call(
                        &c.pair(op.argument(), &c.exponential(outer, op.result(), x)),
                        clause,
                        c.tuple(&z.object, vec![value(v)?, k]),
                    )
                }
                ComputationKind::Let(y, first, rest) => {
                    let rest =
                        c.curry(outer, [&z.object, &denote_type(*c, y.ty())?, x], self.under(y, rest, z, k)?);
                    self.interpret(first, z, rest)?
                }
                ComputationKind::Case(v, arms) => {
                    let summands = arms
                        .iter()
                        .map(|(y, _)| denote_type(*c, y.ty()))
                        .collect::<std::result::Result<Vec<_>, _>>()?;
                    let arms = arms
                        .iter()
                        .map(|(y, arm)| self.under(y, arm, z, k.clone()))
                        .collect::<Result<_>>()?;
                    c.compose(
                        c.case(outer, &z.object, &summands, x, arms),
                        c.tuple(&z.object, vec![c.identity(&z.object), value(v)?]),
                    )
                }
                ComputationKind::Apply(..) | ComputationKind::Handle(..) => {
                    unreachable!("the term is ground")
                }
            })
        })
    }

    /// `m` as a morphism `Z × ⟦B⟧ → T X`, for one more variable `y : B`. This is where the paper has `w`.
    fn under(&self, y: &Variable, m: &Computation, z: &Stage<M>, k: M::Morphism) -> Result<M::Morphism> {
        let (c, b) = (self.c, &denote_type(self.c, y.ty())?);
        let stage = Stage {
            object: c.pair(&z.object, b),
            handler: c.compose(z.handler.clone(), c.first(&z.object, b)),
            variables: c.parallel(&z.object, b, z.variables.clone(), c.identity(b)),
            context: [&z.context[..], std::slice::from_ref(y)].concat(),
        };
        self.interpret(m, &stage, c.compose(k, c.first(&z.object, b)))
    }
}
