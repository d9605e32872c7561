//! Categories with finite products.

use effcat_monad::internal as defaults;

/// A category.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a category",
    note = "implement `effcat::category::Category`; a `SetModel` must be passed as `&Set::new(model)`"
)]
pub trait Category {
    /// `X`, `Y`, `Z`. Objects are cloned often, so share them.
    type Object: Clone + 'static;
    /// `f : X → Y`. Morphisms are cloned often too, and need no equality.
    type Morphism: Clone;

    /// `id : X → X`
    fn identity(&self, x: &Self::Object) -> Self::Morphism;

    /// `g ∘ f : X → Z`, for `g : Y → Z` and `f : X → Y`.
    fn compose(&self, g: Self::Morphism, f: Self::Morphism) -> Self::Morphism;
}

/// A category with n-ary products, for every n from 0 up. Positions count from 0.
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no products",
    note = "implement `effcat::category::Cartesian`: `product`, `projection` and `tuple`"
)]
pub trait Cartesian: Category {
    /// `X₁ × … × Xₙ`
    fn product(&self, factors: &[Self::Object]) -> Self::Object;

    /// `πᵢ : X₁ × … × Xₙ → Xᵢ`
    fn projection(&self, factors: &[Self::Object], index: usize) -> Self::Morphism;

    /// `⟨f₁, …, fₙ⟩ : X → Y₁ × … × Yₙ`, for `fᵢ : X → Yᵢ`.
    fn tuple(&self, x: &Self::Object, components: Vec<Self::Morphism>) -> Self::Morphism;

    /// `1`, the product of nothing.
    fn terminal(&self) -> Self::Object {
        self.product(&[])
    }

    /// `X × Y`
    fn pair(&self, x: &Self::Object, y: &Self::Object) -> Self::Object {
        self.product(&[x.clone(), y.clone()])
    }

    /// `π₁ : X × Y → X`
    fn first(&self, x: &Self::Object, y: &Self::Object) -> Self::Morphism {
        defaults::note::<Self>("first");
        self.projection(&[x.clone(), y.clone()], 0)
    }

    /// `π₂ : X × Y → Y`
    fn second(&self, x: &Self::Object, y: &Self::Object) -> Self::Morphism {
        defaults::note::<Self>("second");
        self.projection(&[x.clone(), y.clone()], 1)
    }

    /// `f × g : X × Y → X' × Y'`, for `f : X → X'` and `g : Y → Y'`.
    fn parallel(
        &self,
        x: &Self::Object,
        y: &Self::Object,
        f: Self::Morphism,
        g: Self::Morphism,
    ) -> Self::Morphism {
        defaults::note::<Self>("parallel");
        self.tuple(
            &self.pair(x, y),
            vec![self.compose(f, self.first(x, y)), self.compose(g, self.second(x, y))],
        )
    }

    /// `swap : X × Y → Y × X`
    fn swap(&self, x: &Self::Object, y: &Self::Object) -> Self::Morphism {
        defaults::note::<Self>("swap");
        self.tuple(&self.pair(x, y), vec![self.second(x, y), self.first(x, y)])
    }

    /// `α : (X × Y) × Z → X × (Y × Z)`
    fn associator(&self, x: &Self::Object, y: &Self::Object, z: &Self::Object) -> Self::Morphism {
        defaults::note::<Self>("associator");
        let xy = self.pair(x, y);
        let rest = self.parallel(&xy, z, self.second(x, y), self.identity(z));
        self.tuple(&self.pair(&xy, z), vec![self.compose(self.first(x, y), self.first(&xy, z)), rest])
    }

    /// `α⁻¹ : X × (Y × Z) → (X × Y) × Z`
    fn associator_inverse(&self, x: &Self::Object, y: &Self::Object, z: &Self::Object) -> Self::Morphism {
        defaults::note::<Self>("associator_inverse");
        let yz = self.pair(y, z);
        let front = self.parallel(x, &yz, self.identity(x), self.first(y, z));
        self.tuple(&self.pair(x, &yz), vec![front, self.compose(self.second(y, z), self.second(x, &yz))])
    }

    /// `π₂ ∘ π₁ⁿ : (… ((Γ × X) × Y₁) × …) × Yₙ → X`: a variable, under n later ones.
    ///
    /// `innermost` is `[Γ, X]`, and `later` holds the two factors of each larger context in turn.
    /// This definition takes n steps, so override it if long programs matter.
    fn variable(&self, innermost: &[Self::Object; 2], later: &[[Self::Object; 2]]) -> Self::Morphism {
        defaults::note::<Self>("variable");
        later
            .iter()
            .fold(self.projection(innermost, 1), |x, factors| self.compose(x, self.projection(factors, 0)))
    }
}
