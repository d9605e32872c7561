//! Comparing computations by their canonical forms under a theory.
//!
//! The operations that have a role are run symbolically, from unknown cells. What is left is a
//! collection or a distribution of leaves, each with its final cells, its logs, and a head that has no role.

use num_traits::Zero;

use super::Axioms;
use super::compare::Converter;
use crate::Shared;
use crate::budget::{deep, spend};
use crate::calculus::{Builtin, Datum, Operation, Signature, Type};
use crate::equality::normalize::{Evaluator, Head, Sem, Unknown};
use crate::theories::{
    Cells, Collection, Log, Outcome, Role, Roles, Run, Stepper, Store, Weight, add_weight,
};

type Leaf = Outcome<Sem, Head>;

/// It fails at a sum that has to be split first.
impl Stepper for Evaluator {
    type Value = Sem;
    type State = Head;
    type Error = Shared<Unknown>;

    fn operation<'a>(&'a self, head: &'a Head) -> Option<(&'a str, Sem)> {
        if let Head::Perform(op, argument, _) = head { Some((op.name(), argument.clone())) } else { None }
    }

    fn resume(&mut self, head: &Head, answer: Sem) -> Result<Head, Shared<Unknown>> {
        let Head::Perform(_, _, stack) = head else { unreachable!("only an operation is answered") };
        match self.run(stack.resume(answer)) {
            Head::Split(sum, _) => Err(sum),
            head => Ok(head),
        }
    }

    fn value(datum: &Datum) -> Option<Sem> {
        Sem::from_datum(datum)
    }
}

impl Converter<'_> {
    /// Whether the heads are equal by canonical forms, or `None` if those have nothing to say of them.
    pub fn modulo_axioms(&mut self, heads: &[Head; 2], ty: &Type, signature: &Signature) -> Option<bool> {
        let applies = |roles: &Roles| {
            heads.iter().any(|head| matches!(head, Head::Perform(op, ..) if roles.get(op.name()).is_some()))
        };
        let roles = match self.axioms {
            Axioms::Model(roles) if applies(roles) && roles.fit(signature) => roles.clone(),
            Axioms::Standard(analyse) if !signature.theories().is_empty() => {
                let analysis = analyse(signature.theories());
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
        Some(self.scoped(|this| {
            let cells = this.fresh_cells(&roles);
            this.scope.absurd || this.layers(&roles, &[cells], heads, ty, signature)
        }))
    }

    fn fresh_cells(&mut self, roles: &Roles) -> Cells<Sem> {
        roles.cells().unwrap_or_default().into_iter().map(|(cell, ty)| (cell, self.fresh(&ty))).collect()
    }

    fn layers(
        &mut self,
        roles: &Roles,
        starts: &[Cells<Sem>],
        heads: &[Head; 2],
        ty: &Type,
        signature: &Signature,
    ) -> bool {
        let again = |this: &mut Self| this.layers(roles, starts, heads, ty, signature);
        let runs = match (self.leaves(roles, starts, &heads[0]), self.leaves(roles, starts, &heads[1])) {
            (Ok(left), Ok(right)) => [left, right],
            (Err(sum), _) | (_, Err(sum)) => return self.split(&sum, again),
        };
        let [left, right] = runs.each_ref().map(|run| run.outcomes.as_slice());
        // A threaded store is unknown again after each leaf.
        let most = left.len().max(right.len());
        if roles.is_threaded() && starts.len() <= most {
            let mut starts = starts.to_vec();
            starts.resize_with(most + 1, || self.fresh_cells(roles));
            return deep(|| self.layers(roles, &starts, heads, ty, signature));
        }
        let (older, splits) = (self.evaluator.unknowns_so_far(), self.splits.len());
        let key = |this: &mut Self, leaf: &Leaf| {
            if let Head::Return(value) = &leaf.rest { this.evaluator.digest(value) } else { 0 }
        };
        let same = |this: &mut Self, a: &Leaf, b: &Leaf| this.same_leaf(roles, [a, b], ty, signature);
        let same_leaves = if roles.is_weighted() {
            self.distributions([left, right], same)
        } else {
            self.collections(roles.collection().unwrap_or_default(), [left, right], key, same)
        };
        let last = runs[0].last.as_ref().zip(runs[1].last.as_ref());
        if same_leaves && last.is_none_or(|(a, b)| self.same_store(roles, [a, b])) {
            return true;
        }
        // Which leaves match may depend on a sum that was split inside them, so split it out here.
        let outer =
            |sum: &Shared<Unknown>| Sem::Unknown(sum.clone()).variables().iter().all(|x| x.identity < older);
        match self.splits.split_off(splits).into_iter().find(outer) {
            Some(sum) if left.len() + right.len() > 2 => self.split(&sum, again),
            _ => self.differ(),
        }
    }

    fn leaves(
        &mut self,
        roles: &Roles,
        starts: &[Cells<Sem>],
        head: &Head,
    ) -> Result<Run<Sem, Head>, Shared<Unknown>> {
        let mut unlimited = usize::MAX;
        roles.run(&mut self.evaluator, starts, head.clone(), &mut unlimited)
    }

    fn same_leaf(&mut self, roles: &Roles, leaves: [&Leaf; 2], ty: &Type, signature: &Signature) -> bool {
        if leaves.iter().any(|leaf| roles.aborts(&self.evaluator, &leaf.rest)) {
            return match leaves.map(|leaf| &leaf.rest) {
                [Head::Perform(op, a, _), Head::Perform(other, b, _)] if op.name() == other.name() => {
                    self.values([a, b], op.argument())
                }
                _ => false,
            };
        }
        self.same_store(roles, leaves.map(|leaf| &leaf.store))
            && self.computations(leaves.map(|leaf| leaf.rest.clone().again()), ty, signature)
    }

    fn same_store(&mut self, roles: &Roles, stores: [&Store<Sem>; 2]) -> bool {
        let cells = roles.cells().unwrap_or_default();
        cells.iter().all(|(cell, ty)| self.values(stores.map(|store| &store.cells[cell]), ty))
            && roles.iter().all(|(op, role)| match role {
                Role::Log(log) => self.same_log(op, *log, stores.map(|store| store.log(op))),
                _ => true,
            })
    }

    /// Whether each class of leaves that are the `same` has one weight on both sides.
    fn distributions(&mut self, sides: [&[Leaf]; 2], same: impl Fn(&mut Self, &Leaf, &Leaf) -> bool) -> bool {
        let mut classes: Vec<(&Leaf, [Weight; 2])> = Vec::new();
        for (side, leaves) in sides.into_iter().enumerate() {
            for leaf in leaves {
                spend(classes.len() as u64);
                let known =
                    classes.iter().position(|(other, _)| self.attempt(|this| same(this, other, leaf)));
                let class = known.unwrap_or_else(|| {
                    classes.push((leaf, [Weight::zero(), Weight::zero()]));
                    classes.len() - 1
                });
                add_weight(&mut classes[class].1[side], &leaf.weight());
            }
        }
        classes.iter().all(|(_, [left, right])| left == right)
    }

    fn same_log(&mut self, op: &Operation, log: Log, [left, right]: [&[Sem]; 2]) -> bool {
        let same = |this: &mut Self, a: &Sem, b: &Sem| this.values([a, b], op.argument());
        match log {
            Log::Count(modulus) => left.len() % modulus == right.len() % modulus,
            Log::Collect(kind) => self.collections(kind, [left, right], |_, _| 0, same),
            Log::Fold(f) => match [left, right].map(|entries| self.total(f, entries)) {
                [Some(a), Some(b)] => same(self, &a, &b),
                [a, b] => a.is_none() && b.is_none(),
            },
        }
    }

    fn total(&mut self, f: Builtin, entries: &[Sem]) -> Option<Sem> {
        let total = entries.iter().cloned().reduce(|a, b| self.evaluator.primitive(&f.into(), vec![a, b]));
        total.or_else(|| Log::neutral(f).map(Sem::Constant))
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
