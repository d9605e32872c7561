//! Code under test that has threads and locks of its own.

use std::fmt::Debug;
use std::sync::Mutex;

use effcat_monad::{Atom, Concrete, laws};

struct Spawning;

impl Concrete for Spawning {
    type Payload = Atom;
    type Computation = Atom;
    type Recipe = Atom;
    type Input = ();

    fn pure(a: Atom) -> Atom {
        a
    }

    fn bind(m: Atom, f: impl Fn(Atom) -> Atom + Send + 'static) -> Atom {
        std::thread::spawn(move || f(m)).join().unwrap_or_else(|thrown| std::panic::resume_unwind(thrown))
    }

    fn build(a: Atom) -> Atom {
        a
    }

    fn observe(m: Atom, (): ()) -> impl PartialEq + Debug {
        m
    }
}

#[test]
fn a_function_may_throw_on_another_thread() {
    laws::concrete_with::<Spawning, Option<Atom>>(|a| a.expect("thrown")).seed(0).cases(20).check().assert();
}

#[test]
fn a_lock_that_a_stopped_case_poisons_is_no_counterexample() {
    static LOCK: Mutex<()> = Mutex::new(());
    let locking = laws::law("locking", "", |v| {
        let (items, _held) = (v.value::<Vec<Atom>>("items"), LOCK.lock().unwrap());
        let copies = if items.len() > 3 { 1 << 20 } else { 1 };
        [(0..copies).map(|_| items.clone().len()).sum(), copies * items.len()]
    });
    let report = locking.seed(0).check();
    assert!(report.failed().is_empty() && report.to_string().contains("A lock is poisoned"), "{report}");
}

#[test]
fn each_skipped_law_is_named_and_stays_skipped() {
    let skipping = || laws::concrete::<Spawning>().skip("left-unit").skip("right-unit");
    let report = laws::law("same", "", |_| [(); 2]).and(skipping()).cases(5).check().to_string();
    assert!(report.contains("left-unit: declined, skipped\nright-unit: declined, skipped"), "{report}");
}
