//! `handle`, read as a family of Eilenberg–Moore algebras.
//!
//! Each handler `h` makes `T_S' X` an algebra `handle(h, −) : T_S T_S' X → T_S' X` of the monad `T_S`:
//! handle-unit and handle-mult are the two algebra laws, and handle-op says that the algebra extends `h`.
//! The paper carves the algebras out of an exponential with an equaliser. Here a family lands in the
//! whole Kleisli exponential, which every model has, and the laws say that it lands among the algebras.

use super::Handle;
use crate::calculus::Signature;

/// `Λ handle : H_S(X) → (T_S T_S' X ⇒ X)`, which takes each handler to its algebra.
pub fn algebras<M: Handle>(
    model: &M,
    handled: &Signature<M::Object>,
    outer: &Signature<M::Object>,
    x: &M::Object,
) -> M::Morphism {
    let objects =
        [&model.handler_object(handled, outer, x), &model.monad(handled, &model.monad(outer, x)), x];
    model.curry(outer, objects, model.handle(handled, outer, x))
}

/// `ev ∘ (family × id)`: the `handle` that a `family : H_S(X) → (T_S T_S' X ⇒ X)` of algebras gives.
/// It is the inverse of [`algebras`], and may be the body of [`Handle::handle`].
pub fn handle_from_algebras<M: Handle>(
    model: &M,
    handled: &Signature<M::Object>,
    outer: &Signature<M::Object>,
    x: &M::Object,
    family: M::Morphism,
) -> M::Morphism {
    let trees = &model.monad(handled, &model.monad(outer, x));
    let choose =
        model.parallel(&model.handler_object(handled, outer, x), trees, family, model.identity(trees));
    model.compose(model.evaluation(outer, trees, x), choose)
}
