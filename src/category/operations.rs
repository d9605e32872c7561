//! The operations of a signature, as generic effects.

use super::StrongKleisliTriple;
use crate::calculus::Signature;

/// An interpretation of each operation of `S` in the monad `T_S`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not interpret operations",
    note = "implement `effcat::category::Operations`"
)]
pub trait Operations: StrongKleisliTriple {
    /// `⟦op⟧ : A_op → T_S B_op`, for the operation of `s` at `position`.
    fn operation(&self, s: &Signature<Self::Object>, position: usize) -> Self::Morphism;
}
