//! What a law makes of one case.

use std::fmt::Debug;

use super::Variables;
use crate::cost;
use crate::laws::panics::catch;
use crate::laws::{Counterexample, Fault};

/// A law, as what it says of each case.
pub(super) type Judge<'a> = &'a (dyn Fn(&Variables) -> Verdict + Sync);

#[derive(Clone)]
pub(super) enum Verdict {
    Holds,
    /// Neither side equals itself.
    Incomparable,
    Fails(Fault),
}

impl Variables {
    /// The verdict on this case and its cost, unless it costs more than `limit`.
    pub(super) fn judge(&self, judge: Judge<'_>, limit: u64) -> Option<(Verdict, u64)> {
        cost::limited(limit, || {
            catch(|| judge(self)).unwrap_or_else(|message| {
                let when = if self.drawing.get() { "while generating a case: " } else { "" };
                Verdict::Fails(Fault::Panic(format!("{when}{message}")))
            })
        })
    }

    /// This case, once it has been judged to fail with `fault`.
    pub(super) fn counterexample(&self, fault: Fault) -> Counterexample {
        let inputs =
            self.drawn.borrow().iter().map(|(name, value)| ((*name).to_owned(), show(value))).collect();
        crate::laws::report::counterexample(inputs, fault)
    }
}

pub(super) fn compare<T: PartialEq + Debug>([left, right]: &[T; 2]) -> Verdict {
    if left == right {
        return Verdict::Holds;
    }
    let reflexive = |side: &T| T::eq(side, side);
    if !reflexive(left) && !reflexive(right) {
        return Verdict::Incomparable;
    }
    let text = |side| show(side) + if reflexive(side) { "" } else { " (which does not equal itself)" };
    Verdict::Fails(Fault::Differ(text(left), text(right)))
}

fn show(value: &(impl Debug + ?Sized)) -> String {
    catch(|| format!("{value:?}")).unwrap_or_else(|message| format!("(its Debug panicked: {message})"))
}
