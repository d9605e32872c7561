//! What a model is: one trait for each piece of structure in the paper's definition.
//!
//! A model is a value, and so are its objects and morphisms, because terms arrive at run time. Each
//! method takes the objects that the paper writes as subscripts, and a model that has no use for them
//! ignores them. Callers pass morphisms of the stated types only.
//!
//! A provided method is defined from the required ones. A model may override it with something faster
//! that is equal.

mod algebras;
mod cartesian;
mod coproducts;
pub(crate) mod event;
mod exponentials;
mod handle;
mod operations;
mod primitives;
mod shape;
mod triple;

pub use algebras::{algebras, handle_from_algebras};
pub use cartesian::{Cartesian, Category};
pub use coproducts::KleisliCoproducts;
pub use exponentials::KleisliExponentials;
pub use handle::Handle;
pub use operations::Operations;
pub use primitives::{Primitives, Unsupported};
pub use shape::{Shape, ShapeKind};
pub use triple::StrongKleisliTriple;

/// A model of the calculus. Anything that has all the structure is one.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model of the calculus",
    note = "implement the traits of `effcat::category`; a `SetModel` must be passed as `&Set::new(model)`"
)]
pub trait Model: Handle + KleisliCoproducts + Primitives {}

impl<M: Handle + KleisliCoproducts + Primitives> Model for M {}
