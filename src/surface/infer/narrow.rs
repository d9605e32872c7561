//! The effects of a local function whose type is not known.
//!
//! It has those of the code around it. If a declaration makes no sense that way it is inferred again, *narrowly*:
//! each such function starts with no effects, and gains those that it lacks.

use rustc_hash::FxHashMap;

use super::Infer;
use super::effects::Frame;
use crate::calculus::Signature;
use crate::surface::elaborate::Session;
use crate::surface::scope::union;
use crate::surface::source::Span;

/// How many times a declaration is inferred narrowly. Each time, effects pass from a function to those that call it.
const PASSES: usize = 8;

#[derive(Default)]
pub struct Narrowing {
    /// Whether some function's type was not known.
    met: bool,
    /// The effects of each, by where it starts, if inference is narrow.
    signatures: Option<FxHashMap<usize, Signature>>,
}

impl Session<'_> {
    /// What `infer` gives, narrowly if that is `allowed` and is the only way to make it `sound`, and whether it was.
    /// If neither way works, the errors are those of the first.
    pub fn either_way<T>(
        &mut self,
        allowed: bool,
        infer: impl Fn(&mut Self) -> T,
        sound: impl Fn(&T) -> bool,
    ) -> (T, bool) {
        let (outer, reports, failures, growth) =
            (std::mem::take(&mut self.narrowing), self.reports.len(), self.failures, self.growth);
        let mut inferred = (infer(self), false);
        if allowed && self.narrowing.met && !sound(&inferred.0) {
            let first = (self.reports.split_off(reports), self.failures, self.growth, self.lacked.clone());
            self.narrowing.signatures = Some(FxHashMap::default());
            for _ in 0..PASSES {
                let before = self.narrowing.signatures.clone();
                self.reports.truncate(reports);
                (self.failures, self.growth) = (failures, growth);
                let narrow = infer(self);
                if sound(&narrow) {
                    inferred = (narrow, true);
                }
                if inferred.1 || before == self.narrowing.signatures {
                    break;
                }
            }
            if !inferred.1 {
                self.reports.truncate(reports);
                self.reports.extend(first.0);
                (self.failures, self.growth, self.lacked) = (first.1, first.2, first.3);
            }
        }
        self.narrowing = outer;
        inferred
    }
}

impl Infer<'_, '_> {
    /// The frame of the function at `span`, whose type is not known, if it is not to be the `usual` one.
    pub(super) fn unstated(&mut self, span: Span, usual: Frame) -> Frame {
        self.session.narrowing.met = true;
        let Some(signatures) = &self.session.narrowing.signatures else { return usual };
        let signature = signatures.get(&span.start).cloned().unwrap_or_else(Signature::empty);
        Frame { signature, ..usual }
    }

    /// Infers the body of such a function, and notes what it lacks.
    pub(super) fn gaining<T>(&mut self, span: Span, infer: impl FnOnce(&mut Self) -> T) -> T {
        let first = self.lacked.len();
        let inferred = infer(self);
        if self.session.narrowing.signatures.is_some() {
            self.gained.extend(self.lacked.drain(first..).map(|lacked| (span.start, lacked)));
        }
        inferred
    }

    /// Gives the functions what they lacked, for the next pass.
    pub(super) fn pass_on_gains(&mut self) {
        let Some(signatures) = &mut self.session.narrowing.signatures else { return };
        for (start, lacked) in &self.gained {
            if let Ok(lacked) = self.table.settled(lacked) {
                let known = signatures.entry(*start).or_insert_with(Signature::empty);
                *known = union(known, &lacked);
            }
        }
    }
}
