//! Testing an equation by running it in the free model, which shares no code with the normaliser.

use effcat::budget::Budget;
use effcat::compare::{Choices, Compare, Comparison};
use effcat::set::Set;
use effcat::{denote, denote_signature, denote_type};
use effcat_models::Free;

use crate::Equation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Finding {
    /// Some tests ended, and the sides agreed in each.
    Agree,
    Differ,
    /// On some values one side ends at once, and the other does not in a hundred times as long.
    OneDiverges,
    /// No test ended.
    Nothing,
}

impl Finding {
    pub fn refutes(self) -> bool {
        matches!(self, Self::Differ | Self::OneDiverges)
    }
}

const SHORT: u64 = 3_000;
const LONG: u64 = 100 * SHORT;
const MARGIN: u64 = 64;

/// What this many `tests` find of `equation`.
pub fn test(equation: &Equation, tests: u64) -> Finding {
    test_in(&Set::new(Free), equation, tests)
}

fn test_in<M: Compare>(model: &M, equation: &Equation, tests: u64) -> Finding {
    let (left, one) = (&equation[0], model.terminal());
    let sides = equation.each_ref().map(|side| denote(model, side).unwrap());
    let variables: Vec<_> = left.context().iter().map(|x| denote_type(model, x.ty()).unwrap()).collect();
    let signature = denote_signature(model, left.signature()).unwrap();
    let codomain = model.monad(&signature, &denote_type(model, left.term().ty()).unwrap());
    let compare = |which: [usize; 2], seed: u64| {
        let (case, mut point) = (Choices::new(seed, 1 + seed as usize % 4), model.identity(&one));
        for (index, x) in (1..).zip(&variables) {
            point = model.tuple(&one, vec![point, model.arbitrary("x", [&one, x], &case.child(index))?]);
        }
        let [f, g] = which.map(|side| model.compose(sides[side].clone(), point.clone()));
        Some(model.compare([&one, &codomain], &f, &g, &case.child(0)))
    };
    let mut finding = Finding::Nothing;
    for seed in 0..tests {
        let run = |which, steps| Budget::steps(steps).run(|| compare(which, seed));
        let mut outcome = run([0, 1], SHORT);
        // A side is compared with itself to see whether it ends.
        if outcome.is_err() && (0..2).any(|side| run([side, side], SHORT).is_ok()) {
            // A charge that passes both limits at once is for a huge integer, which says nothing of divergence.
            let Ok(longer) = Budget::steps(LONG + MARGIN).run(|| run([0, 1], LONG)) else { continue };
            outcome = longer;
            if outcome.is_err() {
                return Finding::OneDiverges;
            }
        }
        match outcome {
            Ok(Some(Comparison::Different(..))) => return Finding::Differ,
            Ok(Some(Comparison::Tested | Comparison::Proved)) => finding = Finding::Agree,
            _ => {}
        }
    }
    finding
}

#[test]
fn testing_tells_results_apart_and_sees_divergence() {
    let source = "def rec down(n : int) : int = if n == 0 then 0 else down(n - 1)
        def rec loop(n : int) : int = loop(n)
        def rec tower(n : int) : int = if n <= 0 then 3 else let x = tower(n - 1) in x * x
        equation agree(n : int) : int = down(n) ~ down(n) * 2
        equation differ(n : int) : int = down(n) ~ down(n) + n
        equation left_diverges(n : int) : int = down(n) ~ 0
        equation right_diverges(n : int) : int -> int = fun _ -> 0 ~ fun _ -> down(n)
        equation both_diverge(n : int) : int = loop(n) ~ loop(n) + 1
        equation huge : int = let _ = tower(40) in 0 ~ 0";
    let findings: Vec<_> = crate::equations(source).iter().map(|(_, equation)| test(equation, 24)).collect();
    use Finding::*;
    assert_eq!(findings, [Agree, Differ, OneDiverges, OneDiverges, Nothing, Nothing]);
}
