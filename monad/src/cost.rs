//! What a case costs, in a measure that is the same on every run.
//!
//! Code that is generic in its payload can only make much of it by cloning it or by calling a function. So each
//! clone of an [`Atom`](crate::Atom) and each call of a sampled function is one unit. That is also where the
//! code under test can be stopped, and where the depth of its stack can be seen.

use std::cell::Cell;
use std::panic::resume_unwind;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

thread_local! {
    /// How many units may be spent before [`poll`] runs.
    static LEFT: Cell<u64> = const { Cell::new(u64::MAX) };
    static MODE: Cell<Mode> = const { Cell::new(Mode::Free) };
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Free,
    Limited,
    /// The stack may reach `room` bytes from `base`.
    Shallow {
        base: usize,
        room: usize,
    },
    Stopped,
}

/// What unwinds the code under test when it has passed a limit.
pub(crate) struct Overrun;

#[inline]
pub(crate) fn spend(units: u64) {
    match LEFT.get().checked_sub(units) {
        Some(left) => LEFT.set(left),
        None => poll(),
    }
}

static HAS_STOPPED: AtomicBool = AtomicBool::new(false);

/// Whether this process has stopped any code under test, which poisons the locks that it held.
pub(crate) fn has_stopped() -> bool {
    HAS_STOPPED.load(Relaxed)
}

#[cold]
fn poll() {
    match MODE.get() {
        Mode::Free => {}
        Mode::Shallow { base, room } if base.abs_diff(stack_address()) <= room => {}
        // A destructor may clone, and must not unwind in its turn.
        _ if std::thread::panicking() => {}
        _ => {
            MODE.set(Mode::Stopped);
            HAS_STOPPED.store(true, Relaxed);
            resume_unwind(Box::new(Overrun));
        }
    }
}

#[inline(never)]
pub(crate) fn stack_address() -> usize {
    std::ptr::from_ref(std::hint::black_box(&Cell::new(0_u8))).addr()
}

/// Does `work`, which catches its own panics, and gives the units that it spent, unless it passed `limit`.
pub(crate) fn limited<T>(limit: u64, work: impl FnOnce() -> T) -> Option<(T, u64)> {
    within(Mode::Limited, limit, work)
}

/// The same, unless `work` spends a unit when it has more than `room` bytes of stack.
pub(crate) fn shallow<T>(room: usize, work: impl FnOnce() -> T) -> Option<T> {
    within(Mode::Shallow { base: stack_address(), room }, 0, work).map(|(done, _)| done)
}

fn within<T>(mode: Mode, limit: u64, work: impl FnOnce() -> T) -> Option<(T, u64)> {
    struct Outer(Mode, u64);
    impl Drop for Outer {
        fn drop(&mut self) {
            MODE.set(self.0);
            LEFT.set(self.1);
        }
    }
    let _outer = Outer(MODE.replace(mode), LEFT.replace(limit));
    let done = work();
    // The code under test may have caught the unwinding, so what it gave says nothing.
    (MODE.get() != Mode::Stopped).then(|| (done, limit - LEFT.get()))
}
