//! How a model is tested: it makes up morphisms, and says whether two are the same.
//!
//! The law checker and the search for witnesses both work through [`Compare`]. A model that tests
//! draws everything random from [`Choices`], and its counterexamples are then shrunk for it.
//! [`Finite`] and [`Convert`](crate::set::Convert) give ready bodies for both methods.

mod choices;
mod finite;
pub(crate) mod layout;
mod record;

pub use choices::Choices;
pub(crate) use choices::constants;
pub use finite::Finite;
pub(crate) use record::Record;

use crate::category::Model;

/// A model whose morphisms can be compared.
#[diagnostic::on_unimplemented(
    message = "the morphisms of `{Self}` cannot be compared",
    note = "implement `effcat::compare::Compare`; a `SetModel` must be passed as `&Set::new(model)`"
)]
pub trait Compare: Model {
    /// Some morphism `X → Y`, to stand for the variable `name` of an equation, or `None` if there is none to offer.
    ///
    /// A model that proves gives a generic one: what holds of it holds of all. A model that tests picks
    /// one by `choices`, and [describes](Choices::describe) it there.
    fn arbitrary(&self, name: &str, objects: [&Self::Object; 2], choices: &Choices)
    -> Option<Self::Morphism>;

    /// Compares `f, g : X → Y`. A model that tests [describes](Choices::describe) the input that it tried.
    ///
    /// It is called inside a [`Budget`](crate::budget::Budget).
    fn compare(
        &self,
        objects: [&Self::Object; 2],
        f: &Self::Morphism,
        g: &Self::Morphism,
        choices: &Choices,
    ) -> Comparison;

    /// Whether the model claims that its abstract base types are generic objects: an equation that it
    /// [proves](Comparison::Proved) at them holds with any objects in their place. By default it does not.
    ///
    /// That is so of a model made of syntax. Only under this claim is a law reported as proved.
    fn has_generic_base_types(&self) -> bool {
        false
    }

    /// Whether morphisms have an order, [`at_most`](Compare::at_most), as those of an analysis do. By
    /// default they do not.
    ///
    /// The laws are then checked as inequations. Equal terms may differ in such a model, so it gives no witnesses.
    fn is_ordered(&self) -> bool {
        false
    }

    /// Whether `f ≤ g`, for `f, g : X → Y`: whether `g` allows all that `f` does. By default, whether `f = g`.
    ///
    /// It answers as [`compare`](Compare::compare) does, and is asked only if the model
    /// [is ordered](Compare::is_ordered). Each [arbitrary](Compare::arbitrary) morphism must be monotone.
    fn at_most(
        &self,
        objects: [&Self::Object; 2],
        f: &Self::Morphism,
        g: &Self::Morphism,
        choices: &Choices,
    ) -> Comparison {
        self.compare(objects, f, g, choices)
    }

    /// A morphism that is at least `f` and at least `g`: the lower the better. By default there is none.
    ///
    /// An ordered model needs it to pass the laws that say that its structure is monotone.
    fn upper_bound(
        &self,
        _objects: [&Self::Object; 2],
        _f: &Self::Morphism,
        _g: &Self::Morphism,
    ) -> Option<Self::Morphism> {
        None
    }
}

/// What a model can say of two morphisms.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Comparison {
    /// They are equal, and so is every instance of the [arbitrary](Compare::arbitrary) morphisms in them.
    /// This says nothing of other objects: see [`Compare::has_generic_base_types`].
    Proved,
    /// They agreed on what was tried.
    Tested,
    /// They are different, as these two results show.
    Different(String, String),
    /// They could not be compared, for this reason.
    Unknown(String),
}
