//! Choices written down, and their shrinking.

use super::Choices;
use crate::Shared;
use crate::budget::deep;

/// A tree of choices, apart from what they were used for.
#[derive(Clone)]
pub(crate) struct Record(Shared<Node>);

struct Node {
    choice: Option<usize>,
    children: Vec<(u64, Record)>,
    /// The number of choices other than 0, the number of nodes, and the sum of the choices.
    weight: [usize; 3],
}

/// The most cases run to shrink one failure.
const ATTEMPTS: usize = 3000;

impl Record {
    pub fn new(choice: Option<usize>, children: Vec<(u64, Self)>) -> Self {
        let own = choice.unwrap_or(0);
        let add = |a: [usize; 3], b: [usize; 3]| [0, 1, 2].map(|i| a[i].saturating_add(b[i]));
        let weight = children.iter().map(|(_, child)| child.0.weight).fold([own.min(1), 1, own], add);
        Self(Shared::new(Node { choice, children, weight }))
    }

    /// A record that settles only the choice at `key`, below its root.
    pub fn at(key: u64, child: Self) -> Self {
        Self::new(None, vec![(key, child)])
    }

    /// The record that settles nothing, which replays as all zeros.
    pub fn zero() -> Self {
        Self::new(None, Vec::new())
    }

    pub fn is_zero(&self) -> bool {
        self.0.weight[0] == 0
    }

    pub fn choice(&self) -> Option<usize> {
        self.0.choice
    }

    pub fn children(&self) -> &[(u64, Self)] {
        &self.0.children
    }

    pub fn child(&self, key: u64) -> Option<&Self> {
        self.children().iter().find(|(known, _)| *known == key).map(|(_, child)| child)
    }

    /// The subtree numbered `n`, counting parents first.
    fn nth(&self, n: usize) -> &Self {
        let (mut record, mut n) = (self, n);
        while let Some((position, rest)) = record.towards(n) {
            (record, n) = (&record.children()[position].1, rest);
        }
        record
    }

    /// The child that holds the subtree numbered `n`, and that subtree's number within it.
    fn towards(&self, n: usize) -> Option<(usize, usize)> {
        let mut rest = n.checked_sub(1)?;
        let passed =
            |(_, child): &(u64, Self)| rest.checked_sub(child.0.weight[1]).map(|left| rest = left).is_none();
        Some((self.children().iter().position(passed)?, rest))
    }

    fn replace(&self, n: usize, new: Self) -> Self {
        let Some((position, rest)) = self.towards(n) else { return new };
        let mut children = self.children().to_vec();
        children[position].1 = deep(|| children[position].1.replace(rest, new));
        Self::new(self.choice(), children)
    }

    /// Simpler trees: all zeros, a part in place of the whole, a lower choice, and a child less.
    fn simpler(&self) -> Vec<Self> {
        if self.is_zero() {
            return Vec::new();
        }
        let mut options = vec![Self::zero()];
        let mut level = vec![self];
        for _ in 0..4 {
            level =
                level.iter().flat_map(|record| record.children()).map(|(_, child)| child).take(8).collect();
            options.extend(level.iter().filter(|part| !part.is_zero()).copied().cloned());
        }
        let choice = self.choice().unwrap_or(0);
        let lower =
            (0..choice.min(6)).chain([choice / 2, choice.saturating_sub(1)].into_iter().filter(|n| *n >= 6));
        options.extend(lower.map(|n| Self::new(Some(n), self.children().to_vec())));
        let without =
            |position: usize| [&self.children()[..position], &self.children()[position + 1..]].concat();
        options.extend(
            (0..self.children().len().min(6)).map(|position| Self::new(self.choice(), without(position))),
        );
        options
    }
}

impl Choices {
    /// A simplest case that still `fails`, starting from this one, which failed with `failure`.
    pub(crate) fn shrink<T>(self, failure: T, mut fails: impl FnMut(&Self) -> Option<T>) -> (Self, T) {
        let (mut record, mut best) = (self.record(), (self, failure));
        let (mut attempts, mut position, mut improved) = (0, 0, false);
        while attempts < ATTEMPTS {
            if position >= record.0.weight[1] {
                if !std::mem::take(&mut improved) {
                    break;
                }
                position = 0;
            }
            let better = record.nth(position).simpler().into_iter().find_map(|option| {
                attempts += 1 + record.0.weight[1] / 256;
                let case = best.0.replay(&record.replace(position, option));
                let failure = fails(&case)?;
                let made = case.record();
                (made.0.weight < record.0.weight).then_some((made, (case, failure)))
            });
            match better {
                Some(found) => ((record, best), improved) = (found, true),
                None => position += 1,
            }
        }
        best
    }
}
