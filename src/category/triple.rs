//! A family of strong monads, as strong Kleisli triples.

use super::Cartesian;
use crate::calculus::Signature;
use effcat_monad::internal as defaults;

/// A strong Kleisli triple `(T_S, η, (−)♯)` for each semantic signature `S`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no monads",
    note = "implement `effcat::category::StrongKleisliTriple`: `monad`, `unit` and `extension`"
)]
pub trait StrongKleisliTriple: Cartesian {
    /// `T_S X`
    fn monad(&self, s: &Signature<Self::Object>, x: &Self::Object) -> Self::Object;

    /// `η : X → T X`
    fn unit(&self, s: &Signature<Self::Object>, x: &Self::Object) -> Self::Morphism;

    /// `f♯ : X × T Y → T Z`, for `f : X × Y → T Z`.
    fn extension(
        &self,
        s: &Signature<Self::Object>,
        objects: [&Self::Object; 3],
        f: Self::Morphism,
    ) -> Self::Morphism;

    /// `f* : T Y → T Z`, for `f : Y → T Z`. It is `(f ∘ π₂)♯ ∘ ⟨!, id⟩`.
    fn lift(
        &self,
        s: &Signature<Self::Object>,
        [y, z]: [&Self::Object; 2],
        f: Self::Morphism,
    ) -> Self::Morphism {
        defaults::note::<Self>("lift");
        let (one, ty) = (self.terminal(), self.monad(s, y));
        let extended = self.extension(s, [&one, y, z], self.compose(f, self.second(&one, y)));
        self.compose(extended, self.tuple(&ty, vec![self.tuple(&ty, Vec::new()), self.identity(&ty)]))
    }

    /// `T f : T Y → T Z`, for `f : Y → Z`. It is `(η ∘ f)*`.
    fn map(
        &self,
        s: &Signature<Self::Object>,
        [y, z]: [&Self::Object; 2],
        f: Self::Morphism,
    ) -> Self::Morphism {
        defaults::note::<Self>("map");
        self.lift(s, [y, z], self.compose(self.unit(s, z), f))
    }

    /// `μ : T T X → T X`. It is `id*`.
    fn multiplication(&self, s: &Signature<Self::Object>, x: &Self::Object) -> Self::Morphism {
        defaults::note::<Self>("multiplication");
        let tx = self.monad(s, x);
        self.lift(s, [&tx, x], self.identity(&tx))
    }

    /// `st : X × T Y → T (X × Y)`. It is `η♯`.
    fn strength(&self, s: &Signature<Self::Object>, x: &Self::Object, y: &Self::Object) -> Self::Morphism {
        defaults::note::<Self>("strength");
        let xy = self.pair(x, y);
        self.extension(s, [x, y, &xy], self.unit(s, &xy))
    }

    /// `T f ∘ st : X × T Y → T Z`, for `f : X × Y → Z`. It is `(η ∘ f)♯`.
    fn strong_map(
        &self,
        s: &Signature<Self::Object>,
        objects: [&Self::Object; 3],
        f: Self::Morphism,
    ) -> Self::Morphism {
        defaults::note::<Self>("strong_map");
        self.extension(s, objects, self.compose(self.unit(s, objects[2]), f))
    }
}
