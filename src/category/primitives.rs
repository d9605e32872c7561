//! What a model may decline: base types, primitives, recursion and theories.

use derive_more::{Display, Error};

use super::KleisliExponentials;
use crate::calculus::{BaseType, Constant, Primitive, Signature, Theory};
use effcat_monad::internal as defaults;

/// Something that a term uses and the model does not interpret.
#[derive(Clone, Debug, Display, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unsupported {
    /// The base type of this name.
    #[display("the model does not interpret the base type `{_0}`")]
    BaseType(#[error(ignore)] String),
    /// The constant that prints like this.
    #[display("the model does not interpret the constant `{_0}`")]
    Constant(#[error(ignore)] String),
    /// The primitive of this name.
    #[display("the model does not interpret the primitive `{_0}`")]
    Primitive(#[error(ignore)] String),
    /// The recursive definition of this name.
    #[display("the model has no fixed points, which `def rec {_0}` needs")]
    Recursion(#[error(ignore)] String),
    /// The theory of this name.
    #[display("the model does not satisfy the theory `{_0}`")]
    Theory(#[error(ignore)] String),
}

/// The optional structure. Everything is declined by default, so an empty `impl` will do.
#[diagnostic::on_unimplemented(
    message = "`{Self}` does not say which base types and primitives it has",
    note = "to decline them all, write `impl effcat::category::Primitives for {Self} {{}}`"
)]
pub trait Primitives: KleisliExponentials {
    /// `⟦b⟧`
    fn base_type(&self, base: &BaseType) -> Result<Self::Object, Unsupported> {
        Err(Unsupported::BaseType(base.name().to_owned()))
    }

    /// `⟦c⟧ : 1 → X`, where `X` interprets the constant's type.
    fn constant(&self, constant: &Constant, _x: &Self::Object) -> Result<Self::Morphism, Unsupported> {
        Err(Unsupported::Constant(constant.to_string()))
    }

    /// `⟦f⟧ : X → Y`. `X` is the product of the parameters, or the parameter itself if there is one.
    fn primitive(
        &self,
        f: &Primitive,
        _x: &Self::Object,
        _y: &Self::Object,
    ) -> Result<Self::Morphism, Unsupported> {
        Err(Unsupported::Primitive(f.name().to_owned()))
    }

    /// `fix f : 1 → (Y ⇒ Z)`, for `f : (Y ⇒ Z) × Y → T_S Z`, such that `fix f = Λf ∘ fix f`.
    /// `name` is for printing.
    fn fixed_point(
        &self,
        name: &str,
        _s: &Signature<Self::Object>,
        _objects: [&Self::Object; 2],
        _f: Self::Morphism,
    ) -> Result<Self::Morphism, Unsupported> {
        Err(Unsupported::Recursion(name.to_owned()))
    }

    /// `f : 1 → X` itself. It is about to be used many times, as `name`, and a model that prints or
    /// compiles its morphisms can keep it shared.
    fn definition(&self, _name: &str, _x: &Self::Object, f: Self::Morphism) -> Self::Morphism {
        defaults::note::<Self>("definition");
        f
    }

    /// Confirms that the operations satisfy `theory` in each `T_S` whose `S` has it.
    fn satisfies(&self, theory: &Theory) -> Result<(), Unsupported> {
        Err(Unsupported::Theory(theory.name().to_owned()))
    }
}
