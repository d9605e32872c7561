//! Effect theories: the axioms that a signature may carry.

use std::rc::Rc;

use super::{Checked, Computation, Signature, TypeError, TypeErrorKind, Variable};

/// An effect theory `(Σ, E)`: named axioms about some operations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theory(Rc<Inner>);

#[derive(Debug, PartialEq, Eq)]
struct Inner {
    name: Rc<str>,
    signature: Signature,
    axioms: Vec<Axiom>,
}

/// An equational axiom `Δ ⊢ M ∼ N : A ! Σ`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axiom {
    name: Rc<str>,
    left: Checked<Computation>,
    right: Checked<Computation>,
}

impl Theory {
    /// The theory on `signature` with no axioms yet.
    pub fn new(name: &str, signature: &Signature) -> Self {
        Self(Rc::new(Inner { name: name.into(), signature: signature.with_theories([]), axioms: Vec::new() }))
    }

    /// This theory with one more axiom, `context ⊢ left ∼ right`.
    pub fn axiom(
        &self,
        name: &str,
        context: &[Variable],
        left: &Computation,
        right: &Computation,
    ) -> Result<Self, TypeError> {
        let Inner { name: theory, signature, axioms } = &*self.0;
        let (left, right) = (left.check(context, signature)?, right.check(context, signature)?);
        let (expected, found) = (left.term().ty().clone(), right.term().ty().clone());
        if expected != found {
            return Err(TypeError::new(right.term(), TypeErrorKind::Mismatch { expected, found }));
        }
        let axioms = axioms.iter().cloned().chain([Axiom { name: name.into(), left, right }]).collect();
        Ok(Self(Rc::new(Inner { name: theory.clone(), signature: signature.clone(), axioms })))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// `Σ`, the operations that the axioms may use.
    pub fn signature(&self) -> &Signature {
        &self.0.signature
    }

    /// `E`, in the order given.
    pub fn axioms(&self) -> &[Axiom] {
        &self.0.axioms
    }
}

impl Axiom {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `Δ ⊢ M`
    pub fn left(&self) -> &Checked<Computation> {
        &self.left
    }

    /// `Δ ⊢ N`
    pub fn right(&self) -> &Checked<Computation> {
        &self.right
    }
}
