//! What some cases came to.

use super::sizes::Notable;
use crate::laws::{Fault, Outcome};

/// With this many cases given up, smaller sizes have not helped.
pub(super) const MOST_GIVEN_UP: usize = 60;

#[derive(Default)]
pub(super) struct Tally {
    pub compared: usize,
    pub incomparable: usize,
    /// The cases that were stopped for their cost.
    pub given_up: usize,
    pub notable: Vec<Notable>,
    /// The index of a case that fails, and how.
    pub failure: Option<(usize, Fault)>,
    pub timed_out: bool,
}

impl Tally {
    /// Takes in the cases of `other`, of which none fails.
    pub fn add(&mut self, other: Self) {
        self.compared += other.compared;
        self.incomparable += other.incomparable;
        self.given_up += other.given_up;
        self.notable.extend(other.notable);
        self.timed_out |= other.timed_out;
    }

    /// The outcome, given that no case fails.
    pub fn outcome(&self) -> Outcome {
        let unknown = |reason: &str| Outcome::Unknown(reason.to_owned());
        if self.given_up >= MOST_GIVEN_UP || self.given_up > self.compared {
            unknown("Even small cases cost too much. The code may not end, or may need a lower `size`.")
        } else if self.compared == 0 && self.incomparable > 0 {
            unknown("No observation equals itself, as with NaN, so the sides could not be compared.")
        } else {
            Outcome::Tested(self.compared)
        }
    }

    /// What kept the law from meeting more cases, after what is said of `sizes`.
    pub fn note(&self, sizes: Option<String>) -> Option<String> {
        let given_up = match self.given_up {
            0 => None,
            1 => Some("1 case was stopped for its cost.".to_owned()),
            count => Some(format!("{count} cases were stopped for their cost.")),
        };
        let late = self.timed_out.then(|| "Its time ran out.".to_owned());
        let notes: Vec<String> = [sizes, given_up, late].into_iter().flatten().collect();
        (!notes.is_empty()).then(|| notes.join("\n"))
    }
}
