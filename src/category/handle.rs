//! The structure that interprets `handle`.

use super::{KleisliExponentials, Operations};
use crate::calculus::Signature;

/// The paper's `handle`, which must satisfy handle-unit, handle-mult and handle-op.
///
/// If `S` has axioms, `handle` is only ever composed with handlers that respect them.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not interpret handlers",
    note = "implement `effcat::category::Handle`"
)]
pub trait Handle: KleisliExponentials + Operations {
    /// `handle : H_S(X) × T_S T_S' X → T_S' X`, where `S` is `handled` and `S'` is `outer`.
    fn handle(
        &self,
        handled: &Signature<Self::Object>,
        outer: &Signature<Self::Object>,
        x: &Self::Object,
    ) -> Self::Morphism;

    /// The factors `A_op × (B_op ⇒ X) ⇒ X` of `H_S(X)`, one for each operation. The arrows are those of `T_S'`.
    fn clause_objects(
        &self,
        handled: &Signature<Self::Object>,
        outer: &Signature<Self::Object>,
        x: &Self::Object,
    ) -> Vec<Self::Object> {
        let arrow = |from: &Self::Object| self.exponential(outer, from, x);
        handled.operations().iter().map(|op| arrow(&self.pair(op.argument(), &arrow(op.result())))).collect()
    }

    /// `H_S(X)`, the object of handlers.
    fn handler_object(
        &self,
        handled: &Signature<Self::Object>,
        outer: &Signature<Self::Object>,
        x: &Self::Object,
    ) -> Self::Object {
        self.product(&self.clause_objects(handled, outer, x))
    }
}
