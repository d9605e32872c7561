//! A program's tree in the free model of a standard theory: a set of outcomes, or a state transformer.

use super::tree::MOST_OPERATIONS;
use super::{Event, Row, RunError, Tree, samples};
use crate::calculus::{Datum, Signature, Type};
use crate::theories::{Analysis, Collection, Role, Roles};

/// The most choices that are followed in all.
const MOST_CHOICES: usize = 100_000;

struct Unfolding<'a> {
    signature: &'a Signature,
    theories: &'a [(&'static str, Roles)],
    /// The operations outside the theories that may still be shown, and the choices that may be followed.
    operations: usize,
    choices: usize,
}

/// The tree modulo the standard theories of `signature`, if it has any.
pub(super) fn unfold(first: &Event, signature: &Signature) -> Option<Result<Tree, RunError>> {
    let analysis = (!signature.theories().is_empty()).then(|| Analysis::of(signature.theories()))?;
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
        self.theories.iter().map(|(_, roles)| roles).find(|roles| self.role(roles, event).is_some())
    }

    fn role(&self, roles: &'a Roles, event: &Event) -> Option<&'a Role> {
        let Event::Perform(position, ..) = event else { return None };
        roles.get(self.signature.operations().get(*position)?.name())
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
        match roles.cells().and_then(|cells| cells.into_values().next()) {
            Some(state) => self.transformer(roles, &state, &first),
            None => self.outcomes(roles, first),
        }
    }

    fn transformer(&mut self, roles: &'a Roles, state: &Type, first: &Event) -> Result<Tree, RunError> {
        let (states, writable) = (samples(state), roles.iter().any(|(_, role)| matches!(role, Role::Put(_))));
        let row = |initial: Datum| {
            let (mut event, mut state) = (first.clone(), initial.clone());
            while let (Some(role), Event::Perform(_, argument, resume)) = (self.role(roles, &event), &event) {
                event = match role {
                    Role::Put(_) => resume(&Datum::unit()).inspect(|_| state = argument.clone())?,
                    _ => resume(&state)?,
                };
            }
            Ok(Row { initial, last: writable.then_some(state), then: self.tree(event)? })
        };
        let rows = states.elements.into_iter().map(row).collect::<Result<_, RunError>>()?;
        Ok(Tree::Transformer { rows, complete: states.complete })
    }

    fn outcomes(&mut self, roles: &'a Roles, first: Event) -> Result<Tree, RunError> {
        let (mut pending, mut outcomes, mut complete) = (vec![first], Vec::new(), true);
        while let Some(event) = pending.pop() {
            match (self.role(roles, &event), &event) {
                (Some(Role::Choose(_)), _) if self.choices == 0 => complete = false,
                (Some(Role::Choose(_)), Event::Perform(_, _, resume)) => {
                    self.choices -= 1;
                    pending.extend([resume(&false.into())?, resume(&true.into())?]);
                }
                (Some(_), _) => {}
                (None, _) => outcomes.push(self.tree(event)?),
            }
        }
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
