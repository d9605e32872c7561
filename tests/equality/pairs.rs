//! Equations to decide. Those for an odd seed are in the pure calculus.

use effcat::calculus::{AnyTerm, Checked, Computation, Value};

use crate::common::generator;
use crate::invent::Inventor;
use crate::rewriter::{RULES, rewrite};
use crate::site::{Site, replace};
pub use crate::terms::open_term;

pub type Pair = [Checked<AnyTerm>; 2];

/// A derivable equation.
pub fn rewritten(seed: u64) -> Pair {
    let term = open_term(seed, 4);
    [rewrite(&mut Inventor::new(seed), &RULES, &term, 4).0, term]
}

/// `term` with one subterm changed to another of its type, if there is another.
pub fn mutate(inventor: &mut Inventor, term: &Checked<AnyTerm>) -> Option<Checked<AnyTerm>> {
    let root = Site::root(term);
    let mutant = inventor.first(root.all(), |inventor, site| {
        let others: Vec<AnyTerm> = match &site.term {
            AnyTerm::Value(_) => {
                let constants = [Value::bool(true), Value::bool(false)];
                site.paths().into_iter().chain(constants).map(Into::into).collect()
            }
            AnyTerm::Computation(_) if inventor.below(2) == 0 => {
                vec![inventor.computation(&site, &[])?.into()]
            }
            AnyTerm::Computation(_) => {
                let inner = site.term.subterms().filter_map(|term| Computation::try_from(term).ok());
                inner.filter(|m| m.check(&site.scope, &site.signature).is_ok()).map(Into::into).collect()
            }
            AnyTerm::Handler(_) => return None,
        };
        let fits = |other: &AnyTerm| other.ty() == site.term.ty() && *other != site.term;
        Some(replace(&root.term, &site.path, inventor.first(others, |_, other| Some(other).filter(fits))?))
    })?;
    Some(mutant.check(term.context(), term.signature()).expect("a mutation keeps the type"))
}

/// An equation that may well be false: a term and its mutant, or two small terms of one type.
pub fn doubtful(seed: u64) -> Option<Pair> {
    if seed.is_multiple_of(5) {
        let mut generator = generator(seed).size(1);
        let left = generator.computation();
        return Some([left.to_any(), generator.computation_of(left.context(), &left.ty())?.to_any()]);
    }
    let term = open_term(seed, 4);
    Some([mutate(&mut Inventor::new(seed), &term)?, term])
}
