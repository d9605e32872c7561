//! A record of the way to a difference. It explains a comparison, and plays no part in deciding one.

use crate::Shared;
use crate::calculus::Computation;
use crate::equality::normalize::{Evaluator, Example, Head, Sem, State, Unknown};

/// Something that both sides did, or were assumed to do.
#[derive(Clone)]
pub enum Event {
    /// An unhandled operation got this answer.
    Answer(Sem),
    /// This function gave this result.
    Call(Sem, Sem),
    /// This unknown was assumed to be this injection.
    Split(Shared<Unknown>, Sem),
}

/// The way to a place in two terms.
#[derive(Clone)]
pub struct Mismatch {
    /// The values of the context's variables.
    pub context: Vec<Sem>,
    pub events: Vec<Event>,
    /// Integers that lead there, as far as linear arithmetic can tell.
    pub example: Example,
    /// On each side, the computation that was evaluated last.
    pub sites: [Option<Computation>; 2],
}

/// The way to where a comparison is now, and the way to the first difference.
pub struct Trace {
    now: Mismatch,
    first: Option<Box<Mismatch>>,
}

/// A point to go back to.
pub struct Mark(usize, [Option<Computation>; 2]);

impl Trace {
    pub fn new(context: Vec<Sem>) -> Self {
        Self {
            now: Mismatch { context, events: Vec::new(), example: Example::new(), sites: [None, None] },
            first: None,
        }
    }

    /// Runs one side, and notes where it stopped.
    pub fn run(&mut self, evaluator: &mut Evaluator, side: usize, state: State) -> Head {
        evaluator.site = self.now.sites[side].take();
        let head = evaluator.run(state);
        self.now.sites[side] = evaluator.site.take();
        head
    }

    pub fn note(&mut self, event: Event) {
        self.now.events.push(event);
    }

    pub fn mark(&self) -> Mark {
        Mark(self.now.events.len(), self.now.sites.clone())
    }

    pub fn go_back(&mut self, Mark(events, sites): Mark) {
        self.now.events.truncate(events);
        self.now.sites = sites;
    }

    /// Notes that the sides differ here, unless that is known of a part already.
    pub fn differ(&mut self, example: Example) {
        self.first.get_or_insert_with(|| Box::new(Mismatch { example, ..self.now.clone() }));
    }

    pub fn mismatch(self) -> Option<Box<Mismatch>> {
        self.first
    }
}
