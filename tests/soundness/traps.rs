//! Equations that are false for reasons which random changes seldom reach.

use effcat::budget::Budget;
use effcat::equality::Prover;

use crate::{equations, proves};

#[test]
fn no_trap_is_proved_though_its_true_neighbour_is() {
    let prover = Prover::new().budget(Budget::steps(40_000));
    let mut wrong = equations(include_str!("traps.leff"));
    wrong.retain(|(name, equation)| proves(&prover, equation) != name.starts_with("true_"));
    assert_eq!(Vec::from_iter(wrong.iter().map(|(name, _)| name)), [""; 0]);
}
