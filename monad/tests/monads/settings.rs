//! Choosing the seed, the number of cases and the law.

use std::process::Command;

use crate::lawful::List;
use effcat_monad::laws::{self, Outcome};

use crate::unlawful::{DroppedLog, OldListT, SeedSplitting};

#[test]
fn each_law_meets_the_chosen_number_of_cases() {
    let check = laws::monad::<List>().seed(0).cases(17);
    assert_eq!(check.names(), ["left-unit", "right-unit", "associativity", "map", "join", "zip"]);
    assert!(check.check().findings()[..3].iter().all(|finding| finding.outcome == Outcome::Tested(17)));
}

#[test]
fn no_cases_is_not_a_pass() {
    assert!(!laws::monad::<List>().seed(0).cases(0).check().passed());
}

#[test]
fn a_law_alone_meets_the_same_cases() {
    let check = || laws::monad::<SeedSplitting>().seed(3).cases(50);
    for finding in check().check().findings() {
        let alone = check().only(&finding.name).check();
        assert_eq!(
            alone.findings().iter().map(|alone| &alone.outcome).collect::<Vec<_>>(),
            [&finding.outcome]
        );
    }
}

#[test]
#[should_panic(expected = "There is no such law. The laws are: left-unit, right-unit, associativity,")]
fn an_unknown_law_is_not_a_pass() {
    laws::monad::<List>().only("assoc").check().assert();
}

#[test]
#[should_panic(expected = "
left-unit: failed
  law:   bind(pure(a), f) = f(a)
  with:  a = 0
         f = {0 → ([0], 0)}
  left:  ([], 0)
  right: ([0], 0)
DroppedLog: 1 failed (seed 5)
To see this again, set EFFCAT_SEED=5.
")]
fn assert_fails_with_the_report() {
    laws::monad::<DroppedLog>().seed(5).only("left-unit").check().assert();
}

#[test]
fn the_environment_replays_a_seed() {
    let check = || laws::monad::<OldListT>().cases(100);
    if std::env::var_os("EFFCAT_TEST_CHILD").is_some() {
        return println!("{}\n{}", check().check(), check().seed(9).check());
    }
    let child = |seed| {
        let mut command = Command::new(std::env::current_exe().unwrap());
        command.args(["--exact", "settings::the_environment_replays_a_seed", "--nocapture"]);
        let output = command.env("EFFCAT_TEST_CHILD", "1").env("EFFCAT_SEED", seed).output().unwrap();
        String::from_utf8(output.stdout).unwrap()
    };
    assert!(child("41").contains(&format!("{}\n{}", check().seed(41).check(), check().seed(9).check())));
    assert!(child("soon").contains("A seed is a whole number, and `soon` is not."));
}
