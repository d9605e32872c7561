//! Kleisli coproducts, which interpret sum types.

use super::StrongKleisliTriple;
use crate::calculus::Signature;

/// Joint distributive n-ary Kleisli coproducts: one object serves every monad, under any context.
///
/// `case` is a computation, so only morphisms into some `T Z` need to be defined by cases.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no Kleisli coproducts",
    note = "implement `effcat::category::KleisliCoproducts`: `coproduct`, `injection` and `case`"
)]
pub trait KleisliCoproducts: StrongKleisliTriple {
    /// `Y₁ + … + Yₙ`
    fn coproduct(&self, summands: &[Self::Object]) -> Self::Object;

    /// `ιᵢ : Yᵢ → Y₁ + … + Yₙ`, counted from 0.
    fn injection(&self, summands: &[Self::Object], index: usize) -> Self::Morphism;

    /// `[f₁, …, fₙ] : X × (Y₁ + … + Yₙ) → T Z`, for `fᵢ : X × Yᵢ → T Z`.
    fn case(
        &self,
        s: &Signature<Self::Object>,
        x: &Self::Object,
        summands: &[Self::Object],
        z: &Self::Object,
        arms: Vec<Self::Morphism>,
    ) -> Self::Morphism;
}
