//! Comparing signatures. Their operations are known by name, but may have unknown types.

use super::Table;
use super::relate::{Clash, Mode};
use crate::calculus::generic::{Argument, Holes};
use crate::calculus::{Operation, Signature, Theory};

impl Table {
    /// The operations and theories of `needed` that `allowed` does not have, if there are any.
    pub fn lacking(&mut self, needed: &Signature, allowed: &Signature) -> Option<Signature> {
        self.refuel();
        self.excess(needed, allowed)
    }

    fn excess(&mut self, needed: &Signature, allowed: &Signature) -> Option<Signature> {
        if needed == allowed {
            return None;
        }
        let (mut operations, mut theories) = (Vec::new(), Vec::new());
        for operation in needed.operations() {
            if !allowed.get(operation.name()).is_some_and(|other| self.operations(operation, other)) {
                operations.push(operation.clone());
            }
        }
        for theory in needed.theories() {
            if !allowed.theories().iter().any(|other| self.theories(theory, other)) {
                theories.push(theory.clone());
            }
        }
        (!operations.is_empty() || !theories.is_empty())
            .then(|| Signature::new(operations).with_theories(theories))
    }

    /// Whether a function with the signature `has` needs converting to stand where `allowed` is.
    pub(super) fn signatures(
        &mut self,
        has: &Signature,
        allowed: &Signature,
        mode: Mode,
    ) -> Result<bool, Clash> {
        match self.excess(has, allowed) {
            Some(excess) => Err(Clash::Effects(excess)),
            None if size(has) == size(allowed) => Ok(false),
            None if mode == Mode::Equal => Err(Clash::Mismatch),
            None => Ok(true),
        }
    }

    pub(super) fn arguments(&mut self, a: &[Argument], b: &[Argument]) -> Result<(), Clash> {
        for pair in a.iter().zip(b) {
            match pair {
                (Argument::Type(a), Argument::Type(b)) => {
                    self.relate(&a.clone().into(), &b.clone().into(), Mode::Equal)
                }
                (Argument::Effects(a), Argument::Effects(b)) => {
                    self.signatures(a, b, Mode::Equal).map_err(|_| Clash::Mismatch)
                }
                _ => Err(Clash::Mismatch),
            }?;
        }
        Ok(())
    }

    /// Makes two operations of one name the same, if they can be.
    fn operations(&mut self, a: &Operation, b: &Operation) -> bool {
        if a.holes().max(b.holes()) < Holes::Numbered {
            return a == b;
        }
        // An effect's argument need not show in the types of each operation.
        if a.is_beside(b) && self.arguments(a.arguments(), b.arguments()).is_ok() {
            return true;
        }
        let [a, b] = [a, b].map(|op| [op.argument(), op.result()].map(|ty| Argument::Type(ty.clone())));
        self.arguments(&a, &b).is_ok()
    }

    fn theories(&mut self, a: &Theory, b: &Theory) -> bool {
        if a.holes().max(b.holes()) < Holes::Numbered {
            return a == b;
        }
        let (a, b) = (a.applied(), b.applied());
        std::rc::Rc::ptr_eq(&a.name, &b.name) && self.arguments(&a.arguments, &b.arguments).is_ok()
    }
}

fn size(signature: &Signature) -> usize {
    signature.operations().len() + signature.theories().len()
}
