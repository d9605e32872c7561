//! What is known of some theories. The prover works it out.

use std::cell::OnceCell;
use std::rc::Rc;

use super::{Algebra, Roles};

/// What is known of some theories, taken together. Their axioms fall into *parts* that share no operation.
#[derive(Default)]
pub(crate) struct Analysis {
    /// The name and the free model of each part that is a standard theory.
    pub standard: Vec<(&'static str, Roles)>,
    /// Whether there is no other part.
    pub all_standard: bool,
    /// Whether the axioms are known to make all computations equal.
    pub collapsed: bool,
    /// Some monads that satisfy all the axioms, the most telling first.
    pub models: Vec<Roles>,
    /// Further models, which are looked for only when they are needed.
    pub countermodels: OnceCell<Rc<[Countermodel]>>,
}

/// Something in which all the axioms are proved to hold.
pub(crate) enum Countermodel {
    Monad(Roles),
    Algebra(Algebra),
}

impl Analysis {
    /// Whether the canonical forms of one standard theory decide every equation.
    pub fn decides(&self) -> bool {
        self.collapsed || self.all_standard && self.standard.len() <= 1
    }
}
