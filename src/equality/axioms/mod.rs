//! Reasoning from axioms: rewriting by them, searching for derivations, and recognising theories.

mod collapse;
mod continuation;
mod fingerprint;
mod matching;
mod models;
mod recognise;
mod rule;
mod search;
mod site;

pub use recognise::analyse;
pub use search::{Chain, Unfinished, search};
pub use site::each_site;

use super::convert::Axioms;

/// The standard theories are recognised, and used through their canonical forms.
pub const STANDARD: Axioms<'static> = Axioms::Standard(analyse);
