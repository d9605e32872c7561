//! A program's tree in the free model of a standard theory: a set of outcomes, or a state transformer.

use std::collections::BTreeMap;

use super::tree::MOST_OPERATIONS;
use super::{Event, Row, RunError, Tree, samples};
use crate::calculus::{Datum, Signature, Type};
use crate::equality::analyse;
use crate::theories::{Collection, Role, Roles, Run, Stepper};

/// The most choices that are followed in all.
const MOST_CHOICES: usize = 100_000;

struct Unfolding<'a> {
    signature: &'a Signature,
    theories: &'a [(&'static str, Roles)],
    /// The operations outside the theories that may still be shown, and the choices that may be followed.
    operations: usize,
    choices: usize,
}

struct Events<'a>(&'a Signature);

impl Stepper for Events<'_> {
    type Value = Datum;
    type State = Event;
    type Error = RunError;

    fn operation<'a>(&'a self, event: &'a Event) -> Option<(&'a str, Datum)> {
        let Event::Perform(position, argument, _) = event else { return None };
        Some((self.0.operations().get(*position)?.name(), argument.clone()))
    }

    fn resume(&mut self, event: &Event, answer: Datum) -> Result<Event, RunError> {
        let Event::Perform(_, _, resume) = event else { unreachable!("only an operation is answered") };
        resume(&answer)
    }

    fn value(datum: &Datum) -> Option<Datum> {
        Some(datum.clone())
    }
}

/// The tree modulo the standard theories of `signature`, if it has any.
pub(super) fn unfold(first: &Event, signature: &Signature) -> Option<Result<Tree, RunError>> {
    let analysis = (!signature.theories().is_empty()).then(|| analyse(signature.theories()))?;
    let (_, outermost) = analysis.standard.first()?;
    let mut unfolding = Unfolding {
        signature,
        theories: &analysis.standard,
        operations: MOST_OPERATIONS,
        choices: MOST_CHOICES,
    };
    Some(unfolding.layer(unfolding.theory_of(first).unwrap_or(outermost), first.clone()))
}

impl<'a> Unfolding<'a> {
    fn theory_of(&self, event: &Event) -> Option<&'a Roles> {
        let events = Events(self.signature);
        let (name, _) = events.operation(event)?;
        self.theories.iter().map(|(_, roles)| roles).find(|roles| roles.get(name).is_some())
    }

    fn tree(&mut self, event: Event) -> Result<Tree, RunError> {
        let (position, argument, resume) = match &event {
            Event::Return(value) => return Ok(Tree::Return(value.clone())),
            Event::Perform(..) if self.operations == 0 => return Ok(Tree::Cut),
            Event::Perform(position, argument, resume) => (*position, argument.clone(), resume),
        };
        self.operations -= 1;
        if let Some(roles) = self.theory_of(&event) {
            return self.layer(roles, event);
        }
        let op = self.signature.operations().get(position).ok_or(RunError::Unreadable)?;
        let answers = samples(op.result());
        let branch = |answer: Datum| Ok((answer.clone(), self.tree(resume(&answer)?)?));
        let branches = answers.elements.into_iter().map(branch).collect::<Result<_, RunError>>()?;
        Ok(Tree::Perform { operation: op.name().into(), argument, branches, complete: answers.complete })
    }

    fn layer(&mut self, roles: &'a Roles, first: Event) -> Result<Tree, RunError> {
        match roles.cells().and_then(|cells| cells.into_iter().next()) {
            Some((cell, ty)) => self.transformer(roles, cell, &ty, &first),
            None => self.outcomes(roles, first),
        }
    }

    fn transformer(
        &mut self,
        roles: &Roles,
        cell: usize,
        ty: &Type,
        first: &Event,
    ) -> Result<Tree, RunError> {
        let (states, writable) = (samples(ty), roles.iter().any(|(_, role)| matches!(role, Role::Put(_))));
        let mut rows = Vec::new();
        for initial in states.elements {
            let cells = BTreeMap::from([(cell, initial.clone())]);
            for mut only in roles.run(&mut Events(self.signature), &[cells], first.clone(), &mut 0)?.outcomes
            {
                let last = only.store.cells.remove(&cell).filter(|_| writable);
                rows.push(Row { initial: initial.clone(), last, then: self.tree(only.rest)? });
            }
        }
        Ok(Tree::Transformer { rows, complete: states.complete })
    }

    fn outcomes(&mut self, roles: &Roles, first: Event) -> Result<Tree, RunError> {
        let Run { outcomes: branches, complete, .. } =
            roles.run(&mut Events(self.signature), &[BTreeMap::new()], first, &mut self.choices)?;
        let mut outcomes: Vec<Tree> =
            branches.into_iter().map(|branch| self.tree(branch.rest)).collect::<Result<_, _>>()?;
        let collection = roles.collection().unwrap_or_default();
        if collection >= Collection::Bag {
            outcomes.sort();
        }
        if collection == Collection::Set {
            outcomes.dedup_by(|a, b| a == b && is_whole(a));
        }
        Ok(Tree::Outcomes { collection, outcomes, complete })
    }
}

/// Whether nothing of `tree` is hidden, so that two that look alike are the same.
fn is_whole(tree: &Tree) -> bool {
    let data = |datum: &Datum| datum.write(&mut |_| ()).is_some();
    match tree {
        Tree::Return(value) => data(value),
        Tree::Perform { argument, branches, complete, .. } => {
            *complete && data(argument) && branches.iter().all(|(_, next)| is_whole(next))
        }
        Tree::Outcomes { outcomes, complete, .. } => *complete && outcomes.iter().all(is_whole),
        Tree::Transformer { rows, complete } => *complete && rows.iter().all(|row| is_whole(&row.then)),
        Tree::Cut => false,
    }
}
