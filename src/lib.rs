//! Executable categorical semantics for effect handlers, after Satoshi Kura's
//! "On Complete Categorical Semantics for Effect Handlers".
//!
//! Traits say what a model is, and one interpreter, [`denote`], takes a program into any of them.
//! The built-in models are in the crate `effcat-models`.
//!
//! ```
//! # #[cfg(feature = "parser")] {
//! use effcat::{budget::Budget, run::run, set::Set};
//! use effcat_models::{Combinators, Cps, Free};
//!
//! let program = effcat::surface::parse(
//!     "effect Ask { ask : unit -> int }
//!      def main(n : int) : int = handle ask() + ask() with { ask(_, k) -> k(n) }",
//! )?;
//! let main = program.call("main", &["21"])?;
//!
//! assert_eq!(run(&Set::new(Free), &main, &Budget::default())?.to_string(), "42");
//! assert_eq!(run(&Cps, &main, &Budget::default())?.to_string(), "42");
//! assert_eq!(effcat::denote(&Combinators, &main)?.to_string(), "ev ∘ ⟨⟦main⟧ ∘ !, ⟦21⟧ ∘ !⟩");
//! # }
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | See |
//! | --- | --- |
//! | build, check and reduce terms | [`calculus`] |
//! | parse `.leff` source | `surface`, under the default feature `parser` |
//! | write a plain monad, applicative or transformer | [`monad`] |
//! | write a model on Rust values | [`set`] |
//! | write a whole category | [`category`] |
//! | run a program in a model | [`run`] |
//! | normalise a term, or decide an equation | [`equality`] |
//! | prove that two terms behave alike, by induction | [`equality::FreeProver`] |
//! | check the laws of those or of a model, or a law of your own | [`laws`] |
//! | use effect theories | [`theories`] |
//! | let a model be tested | [`compare`] |
//! | make random terms | [`generate`] |
//! | bound any of this | [`budget`] |

pub mod budget;
pub mod calculus;
pub mod category;
pub mod compare;
mod denote;
pub mod equality;
pub mod generate;
pub mod laws;
pub mod monad;
mod observe;
mod pair;
pub mod run;
pub mod set;
mod shared;
#[cfg(feature = "parser")]
pub mod surface;
pub mod theories;

pub use denote::{denote, denote_signature, denote_type};
pub use pair::{Nested, Pair};
pub use shared::Shared;
