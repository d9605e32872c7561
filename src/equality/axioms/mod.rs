//! Reasoning from axioms: rewriting by them, searching for derivations, and recognising theories.

mod algebras;
mod collapse;
mod continuation;
mod countermodels;
mod fingerprint;
mod identities;
mod matching;
mod models;
mod recognise;
mod rule;
mod search;
mod site;
mod tables;

pub use countermodels::countermodels;
pub use recognise::analyse;
pub use search::{Chain, Unfinished, search};
pub use site::each_site;

use super::convert::Axioms;

/// The standard theories are recognised, and used through their canonical forms.
pub const STANDARD: Axioms<'static> = Axioms::Standard(analyse);
