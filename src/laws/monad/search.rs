//! Looking for a small counterexample.

use super::case::{Case, Size, Verdict};
use super::equations::Equation;
use super::shrink::shrink;
use crate::laws::panics::catch;
use crate::laws::{Counterexample, Fault, Outcome};
use crate::monad::Sample;
use crate::splitmix::mix;

/// How many smaller cases may be tried for one law.
const SHRINKS: usize = 20_000;

/// How many other counterexamples are shrunk, in case the first is stuck at a large one.
const RIVALS: usize = 8;

pub(super) fn search<M: Sample>(equation: &Equation<M>, seed: u64, cases: usize) -> Outcome {
    let seed = equation.name.bytes().fold(seed, |seed, byte| mix(seed, byte.into()));
    let draw = |index: usize, size| catch(|| Case::new(equation.variables, mix(seed, index as u64), size));
    let mut compared = 0;
    for index in 0..cases {
        let case = match draw(index, size(index)) {
            Ok(case) => case,
            Err(message) => {
                let fault = Fault::Panic(format!("while generating a case: {message}"));
                return Outcome::Failed(Counterexample { inputs: Vec::new(), fault });
            }
        };
        match case.judge(equation) {
            Verdict::Holds => compared += 1,
            Verdict::Incomparable => {}
            Verdict::Fails(fault) => {
                let small = (1..=cases).map(|more| draw(index + more, Size::All([2, 3, 3, 4][more % 4])));
                return Outcome::Failed(smallest(equation, case, fault, small.flatten()));
            }
        }
    }
    if compared == 0 && cases > 0 {
        let reason = "No observation equals itself, as with NaN, so the sides could not be compared.";
        return Outcome::Unknown(reason.to_owned());
    }
    Outcome::Tested(compared)
}

/// The size of a case depends on its index alone, so more cases extend a run and do not change it.
fn size(index: usize) -> Size {
    match index {
        0..2 => Size::All(1),
        2..12 => Size::All(2),
        12..40 => Size::All(3),
        _ if index.is_multiple_of(32) => Size::One((index / 32 % 18) + 7),
        _ => Size::All([3, 4, 3, 5, 3, 4, 2, 4, 3, 5, 6][index % 11]),
    }
}

/// The shortest of the counterexamples that `case`, and the first few `others` that fail, shrink to.
fn smallest<M: Sample>(
    equation: &Equation<M>,
    case: Case<M>,
    fault: Fault,
    others: impl Iterator<Item = Case<M>>,
) -> Counterexample {
    let mut budget = SHRINKS;
    let first = shrink(equation, case, fault, &mut budget);
    let rivals = others.filter_map(|case| match case.judge(equation) {
        Verdict::Fails(fault) => Some(shrink(equation, case, fault, &mut budget)),
        Verdict::Holds | Verdict::Incomparable => None,
    });
    rivals.take(RIVALS).fold(first, |best, rival| if length(&rival) < length(&best) { rival } else { best })
}

/// The words and then the characters in the inputs, which is all that can be measured of a recipe.
fn length(counterexample: &Counterexample) -> (usize, usize) {
    let values = || counterexample.inputs.iter().map(|(_, value)| value);
    let words = values().flat_map(|value| value.split(|c: char| !c.is_alphanumeric()));
    (words.filter(|word| !word.is_empty()).count(), values().map(String::len).sum())
}
