//! System F, the target of the [CPS transformation](crate::cps).
//!
//! ```text
//! A ::= b | β | A₁ × … × Aₙ | A₁ + … + Aₙ | A → A | ∀β. A
//! M ::= x | λx : A. M | M M | Λβ. M | M [A] | ⟨M₁, …, Mₙ⟩ | πᵢ M | inᵢ M | case M of { … }
//!     | c | f M | d
//! ```
//!
//! The paper's System F has functions, `∀` and products. This one adds sums, the calculus's base types
//! `b`, constants `c` and primitives `f`, and names `d` for closed terms, which may be fixed points.
//!
//! Terms come from the model or from the transformation, as a [`Judgement`] that has passed the type
//! checker. It can be printed, normalised, and compared with another up to βη.
//!
//! ```
//! use effcat::budget::Budget;
//! use effcat::calculus::{Computation, Signature, Type, Value, Variable};
//! use effcat_models::cps::transform;
//!
//! let (n, x) = (Variable::new("n", Type::int()), Variable::new("x", Type::int()));
//! let ret = |x| Computation::ret(Value::variable(x));
//! let long = transform(&Computation::bind(&x, ret(&n), ret(&x)).check(&[n.clone()], &Signature::empty())?)?;
//! let short = transform(&ret(&n).check(&[n.clone()], &Signature::empty())?)?;
//!
//! assert_eq!(long.ty().to_string(), "D_{} int");
//! assert_eq!(long.normalize(&Budget::default())?.to_string(), "Λβ. λk : int → β. λh : H_{}[β]. k n");
//! assert!(long.compare(&short, &Budget::default())?.is_equal());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod code;
mod equality;
mod machine;
mod normalize;
mod print;
mod split;
mod term;
mod translation;
mod types;
mod typing;
mod value;

#[cfg(test)]
mod tests;

pub use equality::Comparison;
pub use types::Type;
pub use typing::{Judgement, TypeError};

pub(crate) use machine::Machine;
pub(crate) use term::{Term, Variable};
pub(crate) use translation::Translation;
pub(crate) use types::TypeVariable;
pub(crate) use value::{NeutralKind, Value};
