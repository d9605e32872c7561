//! Kleisli exponentials, which interpret function types.

use super::StrongKleisliTriple;
use crate::calculus::Signature;

/// An object `Y ⇒ Z` for each monad, with `C(X × Y, T Z) ≅ C(X, Y ⇒ Z)` naturally in `X`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no Kleisli exponentials",
    note = "implement `effcat::category::KleisliExponentials`: `exponential`, `curry` and `evaluation`"
)]
pub trait KleisliExponentials: StrongKleisliTriple {
    /// `Y ⇒ Z`, for the monad `T_S`.
    fn exponential(&self, s: &Signature<Self::Object>, y: &Self::Object, z: &Self::Object) -> Self::Object;

    /// `Λf : X → (Y ⇒ Z)`, for `f : X × Y → T Z`.
    fn curry(
        &self,
        s: &Signature<Self::Object>,
        objects: [&Self::Object; 3],
        f: Self::Morphism,
    ) -> Self::Morphism;

    /// `ev : (Y ⇒ Z) × Y → T Z`
    fn evaluation(&self, s: &Signature<Self::Object>, y: &Self::Object, z: &Self::Object) -> Self::Morphism;
}
