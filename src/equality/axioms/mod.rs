//! Reasoning from axioms: rewriting by them, searching for derivations, and recognising theories.

mod algebras;
mod binding;
mod collapse;
mod continuation;
mod countermodels;
mod fingerprint;
mod guesses;
mod identities;
mod matching;
mod models;
mod recognise;
mod rule;
mod search;
mod site;
mod tables;

pub use binding::Match;
pub use countermodels::countermodels;
pub use fingerprint::{digest, spelling};
pub use recognise::analyse;
pub use rule::{Rewrite, Rule};
pub use search::{Chain, Unfinished, derive, search};
pub use site::{each_site, plug, replace, same_node};

use super::convert::Axioms;

/// The standard theories are recognised, and used through their canonical forms.
pub const STANDARD: Axioms<'static> = Axioms::Standard(analyse);
