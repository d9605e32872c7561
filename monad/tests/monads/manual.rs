//! The manual's code is code that runs, and its reports are those that are printed.

use effcat_monad::laws::{self, Disputed, Report};
use effcat_monad::{Atom, Monad};

use crate::exponential::ListTOverBags;
use crate::lawful::{List, Maybe};

const PAGE: &str = include_str!("../../../docs/monads.md");

#[test]
fn each_block_of_rust_is_from_a_tested_file() {
    let files = [
        include_str!("../../../examples/check_monad.rs"),
        include_str!("../../../examples/read_failure.rs"),
        include_str!("../../../models/src/monads/state.rs"),
        include_str!("../../../models/src/monads/maybe.rs"),
        include_str!("../../../ecosystem/tests/crates/futures.rs"),
        include_str!("../../../ecosystem/tests/crates/proptest.rs"),
        include_str!("concrete.rs"),
        include_str!("manual.rs"),
    ];
    let squeeze = |text: &str| text.split_whitespace().collect::<String>();
    let code = squeeze(&files.concat());
    let blocks: Vec<&str> =
        PAGE.split("```rust\n").skip(1).map(|rest| rest.split("```").next().unwrap()).collect();
    assert!(!blocks.is_empty());
    for block in blocks {
        assert!(code.contains(&squeeze(block)), "this is in no tested file:\n{block}");
    }
}

#[track_caller]
fn is_shown(report: &Report) {
    assert!(PAGE.contains(&format!("```text\n{report}\n```")), "\n{report}");
}

#[test]
fn a_law_of_your_own() {
    let reversal = laws::law("reversal", "rev(bind(m, f)) = bind(rev(m), f)", |v| {
        let (m, f) = (v.computation::<List>("m"), v.arrow::<List, Atom>("f"));
        let rev = |items: Vec<Atom>| items.into_iter().rev().collect();
        v.observe::<List>([rev(List::bind(m.clone(), f.clone())), List::bind(rev(m), f)])
    });
    is_shown(&reversal.seed(7).check());
}

#[test]
fn a_choice_of_disputed_laws() {
    laws::plus::<Maybe>(&[Disputed::LeftCatch, Disputed::RightZero]).seed(7).check().assert();
}

#[test]
fn a_survey() {
    is_shown(&laws::survey::<Maybe>().seed(7).check());
}

#[test]
fn sizes_that_were_held_back() {
    is_shown(&laws::monad::<ListTOverBags>().only("associativity").seed(7).check());
}
