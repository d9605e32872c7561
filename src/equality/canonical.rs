//! Comparing computations by their canonical forms under a theory.
//!
//! The operations that have a role are run symbolically, from unknown cells. What is left is a
//! collection of leaves, each with its final cells, its logs, and a head that has no role.

use std::collections::BTreeMap;

use super::convert::{Axioms, Converter};
use super::domain::{Head, Sem, Unknown};
use super::guide::variables;
use crate::Shared;
use crate::budget::spend;
use crate::calculus::{Signature, Type};
use crate::theories::{Analysis, Collection, Log, Role, Roles};

#[derive(Clone)]
struct Leaf {
    cells: BTreeMap<usize, Sem>,
    /// The entries of each operation's log. A log that is folded has at most one.
    logs: BTreeMap<String, Vec<Sem>>,
    head: Head,
}

impl Converter<'_> {
    /// Whether the heads are equal by canonical forms, or `None` if those have nothing to say of them.
    pub fn modulo_axioms(&mut self, heads: &[Head; 2], ty: &Type, signature: &Signature) -> Option<bool> {
        let applies = |roles: &Roles| {
            heads.iter().any(|head| matches!(head, Head::Perform(op, ..) if roles.get(op.name()).is_some()))
        };
        let roles = match self.axioms {
            Axioms::Model(roles) if applies(roles) => roles.clone(),
            Axioms::Standard if !signature.theories().is_empty() => {
                let analysis = Analysis::of(signature.theories());
                if analysis.collapsed {
                    self.used.insert("trivial");
                    return Some(true);
                }
                let (name, roles) = analysis.standard.iter().find(|(_, roles)| applies(roles))?;
                self.used.insert(name);
                roles.clone()
            }
            _ => return None,
        };
        Some(self.scope(|this| {
            let cells = roles
                .cells()
                .unwrap_or_default()
                .into_iter()
                .map(|(cell, ty)| (cell, this.fresh(&ty)))
                .collect();
            this.absurd || this.layers(&roles, &cells, heads, ty, signature)
        }))
    }

    fn layers(
        &mut self,
        roles: &Roles,
        cells: &BTreeMap<usize, Sem>,
        heads: &[Head; 2],
        ty: &Type,
        signature: &Signature,
    ) -> bool {
        let again = |this: &mut Self| this.layers(roles, cells, heads, ty, signature);
        let start = |head: &Head| Leaf { cells: cells.clone(), logs: BTreeMap::new(), head: head.clone() };
        let (left, right) = match self
            .leaves(roles, start(&heads[0]))
            .and_then(|left| Ok((left, self.leaves(roles, start(&heads[1]))?)))
        {
            Ok(both) => both,
            Err(sum) => return self.split(&sum, again),
        };
        let (older, splits) = (self.evaluator.unknowns_so_far(), self.splits.len());
        let key = |this: &mut Self, leaf: &Leaf| {
            if let Head::Return(value) = &leaf.head { this.evaluator.digest(value) } else { 0 }
        };
        let same = |this: &mut Self, a: &Leaf, b: &Leaf| this.same_leaf(roles, [a, b], ty, signature);
        if self.collections(roles.collection().unwrap_or_default(), [&left, &right], key, same) {
            return true;
        }
        // Which leaves match may depend on a sum that was split inside them, so split it out here.
        let outer =
            |sum: &Shared<Unknown>| variables(&Sem::Unknown(sum.clone())).iter().all(|x| x.identity < older);
        match self.splits.split_off(splits).into_iter().find(outer) {
            Some(sum) if left.len() + right.len() > 2 => self.split(&sum, again),
            _ => self.differ(),
        }
    }

    /// Runs the operations that have a role. It stops at a sum that has to be split first.
    fn leaves(&mut self, roles: &Roles, start: Leaf) -> Result<Vec<Leaf>, Shared<Unknown>> {
        let (mut pending, mut leaves) = (vec![start], Vec::new());
        while let Some(mut leaf) = pending.pop() {
            let (op, role, argument, stack) = match &leaf.head {
                Head::Split(sum, _) => return Err(sum.clone()),
                Head::Perform(op, argument, stack) if let Some(role) = roles.get(op.name()) => {
                    (op, role, argument.clone(), stack.clone())
                }
                _ => {
                    leaves.push(leaf);
                    continue;
                }
            };
            let unit = Sem::Tuple(std::iter::empty().collect());
            let answers = match role {
                Role::Choose(_) => [1, 0].map(|index| Sem::Inject(index, Shared::new(unit.clone()))).into(),
                Role::Fail => Vec::new(),
                Role::Get(cell) => vec![leaf.cells[cell].clone()],
                Role::Constant(answer) => Sem::from_datum(answer).into_iter().collect(),
                Role::Put(cell) => {
                    leaf.cells.insert(*cell, argument);
                    vec![unit]
                }
                Role::Log(log) => {
                    let entries = leaf.logs.entry(op.name().to_owned()).or_default();
                    entries.push(argument);
                    if let (Log::Fold(f), 2) = (log, entries.len()) {
                        *entries = vec![self.evaluator.primitive(&(*f).into(), std::mem::take(entries))];
                    }
                    vec![unit]
                }
            };
            for answer in answers {
                pending.push(Leaf { head: self.evaluator.run(stack.resume(answer)), ..leaf.clone() });
            }
        }
        Ok(leaves)
    }

    fn same_leaf(&mut self, roles: &Roles, leaves: [&Leaf; 2], ty: &Type, signature: &Signature) -> bool {
        let cells = roles.cells().unwrap_or_default();
        cells.iter().all(|(cell, ty)| self.values(leaves.map(|leaf| &leaf.cells[cell]), ty))
            && roles.iter().all(|(op, role)| {
                let Role::Log(log) = role else { return true };
                let [left, right] = leaves.map(|leaf| match (leaf.logs.get(op.name()), log) {
                    (None, Log::Fold(f)) => Log::neutral(*f).map(Sem::Constant).into_iter().collect(),
                    (entries, _) => entries.cloned().unwrap_or_default(),
                });
                if let Log::Count(modulus) = log {
                    return left.len() % modulus == right.len() % modulus;
                }
                let kind = if let Log::Collect(kind) = log { *kind } else { Collection::List };
                self.collections(
                    kind,
                    [&left, &right],
                    |_, _| 0,
                    |this, a, b| this.values([a, b], op.argument()),
                )
            })
            && self.computations(leaves.map(|leaf| leaf.head.clone().again()), ty, signature)
    }

    /// Whether two lists are the same as collections. Items with the same `key` are tried first.
    fn collections<T>(
        &mut self,
        kind: Collection,
        [left, right]: [&[T]; 2],
        key: impl Fn(&mut Self, &T) -> u64,
        same: impl Fn(&mut Self, &T, &T) -> bool,
    ) -> bool {
        if kind == Collection::List || left.len() == 1 && right.len() == 1 {
            return left.len() == right.len() && left.iter().zip(right).all(|(a, b)| same(self, a, b));
        }
        let mut covered = |these: &[T], those: &[T], same: &dyn Fn(&mut Self, &T, &T) -> bool| {
            let mut index: Vec<(u64, usize)> = those.iter().map(|item| key(self, item)).zip(0..).collect();
            index.sort_unstable();
            let mut taken = vec![false; those.len()];
            these.iter().all(|item| {
                let wanted = key(self, item);
                let (before, likely) = index.split_at(index.partition_point(|(key, _)| *key < wanted));
                let found = likely.iter().chain(before).map(|(_, position)| *position).find(|position| {
                    spend(1);
                    !taken[*position] && self.attempt(|this| same(this, item, &those[*position]))
                });
                found.map(|position| taken[position] = kind == Collection::Bag).is_some()
            })
        };
        match kind {
            Collection::Bag => left.len() == right.len() && covered(left, right, &same),
            _ => covered(left, right, &same) && covered(right, left, &|this, b, a| same(this, a, b)),
        }
    }
}
