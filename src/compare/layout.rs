//! Which child of a choice decides what, when the sets are tested.
//!
//! The sampler and the observer read choices by these keys. The search for witnesses writes records in the
//! same layout, to make a case that it has worked out.

use super::Record;

/// Below the choice of a whole comparison.
pub mod comparison {
    /// The element of the domain.
    pub const INPUT: u64 = 0;
    /// The probe: all that is given to the two results while they are observed.
    pub const PROBE: u64 = 1;
    /// Which of [`LENGTHS`](super::LENGTHS) applies.
    pub const LENGTH: u64 = 2;
    /// Which monad a theory is seen through.
    pub const MONAD: u64 = 3;
    /// How many probes each member of a set or a bag gets.
    pub const LOOKS: u64 = 4;
    /// The element of a finite algebra that each leaf of a tree is sent to.
    pub const VALUATION: u64 = 5;
    /// It is 1 if theories are seen through the models of the wider search. Only a record chooses that.
    pub const WIDER: u64 = 6;
}

/// Below a probe.
pub mod probe {
    /// A function's argument, an operation's answer, or what the cells hold.
    pub const GIVEN: u64 = 0;
    /// The probe for a result, or for an operation's argument.
    pub const PART: u64 = 1;
    /// The probe for the rest of a computation.
    pub const NEXT: u64 = 2;
    /// The input of a monad that is seen from outside.
    pub const RUN_ON: u64 = 3;
    /// Further probes for the same thing.
    pub const AGAIN: u64 = 4;
}

/// Below the choice of an element.
pub mod element {
    /// A payload, a result, or an argument to call something with.
    pub const ARGUMENT: u64 = 0;
    /// The table of a function, or of the rest of a computation.
    pub const REST: u64 = 1;
    /// Which operation, effect or function comes first in a computation.
    pub const WHICH: u64 = 2;
    /// The clauses of a handler.
    pub const CLAUSES: u64 = 3;
    /// Whether an effect has nothing after it.
    pub const ALONE: u64 = 4;
}

/// Below an entry of a table.
pub mod entry {
    /// The computation.
    pub const BODY: u64 = 0;
    /// It is described if the entry's pattern names a function or a computation.
    pub const BINDS: u64 = 1;
}

/// The options for how a computation begins.
pub mod begins {
    /// It returns.
    pub const RETURN: usize = 0;
    /// It performs an operation.
    pub const PERFORM: usize = 1;
    /// It has an effect of the model's own.
    pub const EFFECT: usize = 2;
    /// It runs a function or a computation that it was given.
    pub const CALL: usize = 3;
}

/// The options for how many effects of one computation are followed.
pub const LENGTHS: [usize; 3] = [32, 4096, usize::MAX];

/// A comparison that gives a computation these `answers` in turn, and follows it a little further.
pub fn answering(answers: Vec<Record>) -> Record {
    let length = LENGTHS.iter().position(|length| *length > answers.len() + 8);
    let mut rest = Record::zero();
    for answer in answers.into_iter().rev() {
        rest = Record::new(None, vec![(probe::GIVEN, Record::at(0, answer)), (probe::NEXT, rest)]);
    }
    Record::new(None, vec![(comparison::PROBE, rest), (comparison::LENGTH, Record::new(length, Vec::new()))])
}

/// A comparison that sees theories through the models of the wider search.
pub fn wider() -> Record {
    Record::at(comparison::WIDER, Record::new(Some(1), Vec::new()))
}

/// The tuple of these `items`.
pub fn tuple(items: impl Iterator<Item = Record>) -> Record {
    Record::new(None, (0..).zip(items).collect())
}

/// The injection of `payload` at `index`. The choice 0 is kept for the summand with the simplest element.
pub fn injection(index: usize, payload: Record) -> Record {
    Record::new(Some(index + 1), vec![(element::ARGUMENT, payload)])
}

/// A function that returns `result`, after an effect of the model's own if it is `noisy`.
pub fn function(result: Record, noisy: bool) -> Record {
    let table = |body: Record| Record::at(element::REST, Record::at(0, Record::at(entry::BODY, body)));
    let returns = table(Record::new(Some(begins::RETURN), vec![(element::ARGUMENT, result)]));
    if noisy { table(Record::new(Some(begins::EFFECT), returns.children().to_vec())) } else { returns }
}
