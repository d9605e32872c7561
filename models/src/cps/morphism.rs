//! Morphisms, kept as functions on terms so that composing them substitutes nothing.

use std::fmt;
use std::rc::Rc;

use effcat::Shared;
use effcat::budget::{Budget, deep, spend};
use effcat::calculus;

use super::Cps;
use crate::system_f::{Comparison, Judgement, Term, Translation, Type, TypeError, Variable};

/// A morphism `X → Y` of [`Cps`]: a term `x : X ⊢ M : Y` of System F.
#[derive(Clone)]
pub struct Morphism(Shared<dyn Fn(Term) -> Term>);

impl Morphism {
    /// A morphism `X → Y` of which nothing is known, and which equals only its clones. An equation that
    /// holds of it holds of every morphism `X → Y`.
    pub fn opaque(name: &str, x: &Type, y: &Type) -> Self {
        let f = Variable::global(name, &x.to(y)).term();
        Self::new(move |x| f.clone().apply(x))
    }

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

impl Cps {
    /// Compares `f, g : X → Y` up to βη, as [`Judgement::compare`] does. It is an error if they are not
    /// two morphisms from `x` to one object.
    ///
    /// With abstract objects and [opaque](Morphism::opaque) morphisms, this proves a law for all of them:
    ///
    /// ```
    /// use effcat::budget::Budget;
    /// use effcat::calculus::{Signature, Type};
    /// use effcat::category::{Category, StrongKleisliTriple};
    /// use effcat_models::cps::{Cps, Morphism};
    ///
    /// let [x, y] = ["X", "Y"].map(|name| effcat::denote_type(&Cps, &Type::named(name)).unwrap());
    /// let s = Signature::empty();
    /// let f = Morphism::opaque("f", &x, &Cps.monad(&s, &y));
    ///
    /// // f* ∘ η = f
    /// let left = Cps.compose(Cps.lift(&s, [&x, &y], f.clone()), Cps.unit(&s, &x));
    /// assert!(Cps.compare(&x, &left, &f, &Budget::default())?.is_equal());
    /// # Ok::<(), effcat_models::system_f::TypeError>(())
    /// ```
    pub fn compare(
        &self,
        x: &Type,
        f: &Morphism,
        g: &Morphism,
        budget: &Budget,
    ) -> Result<Comparison, TypeError> {
        let x = Variable::new("x", x);
        let term = |f: &Morphism| Judgement::new(vec![x.clone()], f.of(x.term()));
        budget
            .run(|| term(f)?.compare(&term(g)?, budget))
            .unwrap_or_else(|limit| Ok(Comparison::Exhausted(limit)))
    }
}
