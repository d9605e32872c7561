//! A check ends with a report, which threads do not change.

use std::time::Duration;

use effcat_monad::laws::{self, Check, Outcome};
use effcat_monad::{Atom, Distribution};

use crate::exponential::ListTOverBags;
use crate::faults::AtMostTwelve;
use crate::lawful::List;
use crate::unlawful::{DroppedLog, FloatWriter};

/// It fails in about one case in 500, so that a later thread may find a failure first.
fn rare() -> Check<'static> {
    laws::law("rare", "n ≠ 7 modulo 400", |v| [v.value::<u32>("n") % 400 == 7, false])
}

#[test]
fn a_report_is_the_same_with_any_number_of_threads() {
    let checks =
        [rare, laws::monad::<AtMostTwelve>, laws::monad::<FloatWriter>, laws::monad::<ListTOverBags>];
    for (check, seeds) in checks.into_iter().zip([20, 2, 2, 1]) {
        for seed in 0..seeds {
            let [one, two, five] =
                [1, 2, 5].map(|n| check().seed(seed).cases(2_000).threads(n).check().to_string());
            assert_eq!([&one, &one], [&two, &five]);
        }
    }
}

#[test]
fn threads_share_the_cases() {
    let own = std::thread::current().id();
    let here = || laws::law("here", "it runs on this thread", move |_| [std::thread::current().id(), own]);
    here().check().assert();
    assert!(here().threads(2).check().to_string().contains("on a second run = no failure"));
}

monad!(Endless: Vec<A>, pure(a) = vec![a], bind(m, f) = loop {
    m.iter().cloned().for_each(|a| drop(f(a)));
});
sample!(Endless: Atom, build(a) = vec![a]);

#[test]
fn a_bind_that_does_not_end_is_not_a_pass() {
    let report = laws::monad::<Endless>().seed(0).only("right-unit").check();
    assert!(
        report.to_string().starts_with("right-unit: unknown\n  Even small cases cost too much."),
        "{report}"
    );
}

monad!(EndlessOnTwo: Vec<A>, pure(a) = vec![a], bind(m, f) = if m.len() < 2 {
    m.into_iter().flat_map(f).collect()
} else {
    <Endless as effcat_monad::Monad>::bind(m, f)
});
sample!(EndlessOnTwo: Vec<Atom>);

#[test]
fn sizes_are_not_held_back_until_nothing_could_fail() {
    let report = laws::monad::<EndlessOnTwo>().seed(0).only("right-unit").check();
    assert!(matches!(report.findings()[0].outcome, Outcome::Unknown(_)), "{report}");
}

#[test]
fn size_bounds_the_lists() {
    let check = |size| laws::monad::<AtMostTwelve>().seed(0).only("right-unit").size(size).check();
    assert_eq!([0, 13, 14].map(|size| check(size).passed()), [true, true, false]);
    let short =
        || laws::law("short", "m has under 50 items", |v| [v.computation::<List>("m").len() < 50, true]);
    assert_eq!([short(), short().size(100)].map(|check| check.seed(0).check().passed()), [true, false]);
}

#[test]
fn time_ends_a_check_and_is_said() {
    let endless = || laws::monad::<List>().seed(0).only("right-unit").cases(usize::MAX);
    assert!(endless().time(Duration::from_millis(50)).check().to_string().contains("Its time ran out."));
    assert!(!endless().time(Duration::ZERO).check().passed());
}

#[test]
fn a_skipped_law_is_said_and_must_exist() {
    let check = || laws::monad::<DroppedLog>().seed(0).cases(100);
    let report = check().skip("left-unit").check();
    assert!(report.passed() && report.to_string().starts_with("left-unit: declined, skipped\n"), "{report}");
    assert!(matches!(check().skip("unit").check().findings()[0].outcome, Outcome::Unknown(_)));
    assert!(!check().skip("right-unit").only("right-unit").check().passed());
}

#[test]
fn false_alarms_are_as_rare_as_a_distribution_says() {
    let die = |seed, sides| Distribution::of(seed, 200, move |seed| seed % sides).false_alarm(0.05);
    assert!((0..200).filter(|&seed| die(seed, 6) != die(seed + 1_000, 6)).count() <= 10);
    assert!((0..200).all(|seed| die(seed, 6) != die(seed + 1_000, 3)));
}
