//! Morphisms, kept as functions on terms so that composing them substitutes nothing.

use std::fmt;
use std::rc::Rc;

use effcat::Shared;
use effcat::budget::{deep, spend};
use effcat::calculus;

use crate::system_f::{Judgement, Term, Translation, TypeError, Variable};

/// A morphism `X → Y` of [`Cps`](super::Cps): a term `x : X ⊢ M : Y` of System F.
#[derive(Clone)]
pub struct Morphism(Shared<dyn Fn(Term) -> Term>);

impl Morphism {
    /// This morphism `⟦Γ⟧ → Y` as a term `⌈Γ⌉ ⊢ M : Y`, where `Γ` is `context`. The variables keep their names.
    ///
    /// It is an error if the term does not type-check, as when `context` is not the one that was denoted.
    pub fn read_back(&self, context: &[calculus::Variable]) -> Result<Judgement, TypeError> {
        let mut translation = Translation::default();
        let context: Vec<_> =
            context.iter().map(|x| Variable::new(x.name(), &translation.value(x.ty()))).collect();
        let tuple = context.iter().fold(Term::tuple([]), |rest, x| Term::tuple([rest, x.term()]));
        Judgement::new(context, self.of(tuple))
    }

    pub(super) fn new(term: impl Fn(Term) -> Term + 'static) -> Self {
        Self(Shared::from(Rc::new(term) as Rc<dyn Fn(Term) -> Term>))
    }

    /// A morphism out of `X × Y`.
    pub(super) fn binary(term: impl Fn(Term, Term) -> Term + 'static) -> Self {
        Self::new(move |pair| term(pair.item(0), pair.item(1)))
    }

    /// A morphism out of `1`.
    pub(super) fn closed(term: Term) -> Self {
        Self::new(move |_| term.clone())
    }

    /// The term, with `x` for its variable.
    pub(super) fn of(&self, x: Term) -> Term {
        spend(1);
        deep(|| (self.0)(x))
    }

    pub(super) fn of_pair(&self, x: Term, y: Term) -> Term {
        self.of(Term::tuple([x, y]))
    }
}

impl fmt::Debug for Morphism {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Morphism").finish_non_exhaustive()
    }
}
