//! Limits on work that may never end.
//!
//! With `rec` a program can run for ever, and a normal form can be exponentially large. Such work
//! runs inside [`Budget::run`], and reports its progress with [`spend`] and [`deep`].
//!
//! Morphisms and a monad's `bind` are total functions, with no room for an error. So a budget that
//! runs out unwinds to its [`Budget::run`], without calling the panic hook. Under `panic = "abort"`
//! it ends the process instead. Work that succeeds may unwind too: the prover gives its first attempts
//! small budgets of their own.
//!
//! ```
//! use effcat::budget::{Budget, Exhausted, spend};
//!
//! let outcome = Budget::steps(1000).run(|| loop { spend(1) });
//! assert_eq!(outcome, Err::<(), _>(Exhausted::Steps(1000)));
//! ```

mod memory;

use effcat_monad::internal::Stop as Unwinding;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use derive_more::{Display, Error};

use memory::Ceiling;

const MIB: usize = 1 << 20;
/// Steps between two looks at the memory in use and at the interrupt flag.
const STEPS_PER_POLL: u64 = 1 << 15;
/// The stack that [`deep`] keeps free, and how much it adds when less is left.
const RED_ZONE: usize = 256 << 10;
const SEGMENT: usize = 8 * MIB;
/// The stack on which a program starts.
const ROOM: usize = 64 * MIB;
/// The largest single integer or string.
const LARGEST_CONSTANT: usize = 256 * MIB;

/// How much work is allowed.
#[derive(Clone, Debug)]
pub struct Budget {
    steps: u64,
    stack: usize,
    memory: Option<usize>,
    interrupt: Option<Arc<AtomicBool>>,
}

/// The limit that ended some work.
#[derive(Clone, Copy, Debug, Display, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum Exhausted {
    /// This many steps were not enough.
    #[display("the budget of {_0} steps ran out")]
    Steps(#[error(ignore)] u64),
    /// Recursion needed more than this many bytes of stack.
    #[display("the depth limit of {} MiB of stack was reached", _0 / MIB)]
    Stack(#[error(ignore)] usize),
    /// The process held more than this many bytes.
    #[display("the memory limit of {} MiB was reached", _0 / MIB)]
    Memory(#[error(ignore)] usize),
    /// One integer or string needed more than this many bytes.
    #[display("the limit of {} MiB on one integer or string was reached", _0 / MIB)]
    Constant(#[error(ignore)] usize),
    /// The flag given to [`Budget::interrupted_by`] was set.
    #[display("interrupted")]
    Interrupted,
}

/// [`Budget::DEFAULT_STEPS`] steps, and 256 MiB of stack.
impl Default for Budget {
    fn default() -> Self {
        Self::steps(Self::DEFAULT_STEPS)
    }
}

impl Budget {
    /// The steps of the default budget: about a second of normalising.
    pub const DEFAULT_STEPS: u64 = 5_000_000;

    /// Allows `steps` steps, and 256 MiB of stack beyond the thread's own.
    pub fn steps(steps: u64) -> Self {
        Self { steps, stack: 256 * MIB, memory: None, interrupt: None }
    }

    /// Allows `bytes` of stack beyond the thread's own.
    #[must_use]
    pub fn stack(self, bytes: usize) -> Self {
        Self { stack: bytes, ..self }
    }

    /// Ends the work once the whole process holds more than `bytes` of memory.
    ///
    /// The allocator may keep what such work had taken. Later work under the same limit may use that again,
    /// and is ended once it adds to it.
    #[must_use]
    pub fn memory(self, bytes: usize) -> Self {
        Self { memory: Some(bytes), ..self }
    }

    /// Ends the work soon after `flag` is set, by another thread or a signal handler.
    #[must_use]
    pub fn interrupted_by(self, flag: Arc<AtomicBool>) -> Self {
        Self { interrupt: Some(flag), ..self }
    }

    /// The steps that it allows.
    pub(crate) fn allowed(&self) -> u64 {
        self.steps
    }

    /// The same limits, but for the steps, which `change` makes from these.
    pub(crate) fn with_steps(&self, change: impl FnOnce(u64) -> u64) -> Self {
        Self { steps: change(self.steps), ..self.clone() }
    }

    /// [`Budget::run`], starting on ample stack, for code of the user's that may recurse without [`deep`].
    pub(crate) fn run_with_room<T>(&self, work: impl FnOnce() -> T) -> Result<T, Exhausted> {
        // Whether a short program is measured at all must not depend on the steps of the one before it.
        if METERS.with_borrow(Vec::is_empty) {
            NEXT_POLL.set(spent().saturating_add(STEPS_PER_POLL));
        }
        let room = self.stack.min(ROOM);
        stacker::maybe_grow(room / 2, room, || self.run(work))
    }

    /// The steps that the running budgets have left, and no other limit.
    pub(crate) fn remaining() -> Self {
        let left = |meter: &Meter| meter.budget.steps.saturating_sub(spent() - meter.start);
        Self::steps(METERS.with_borrow(|meters| meters.iter().map(left).min()).unwrap_or(u64::MAX))
            .stack(usize::MAX)
    }

    /// Does `work`, unless it passes a limit first.
    ///
    /// Budgets nest. The work counts against each budget around it, and a limit ends the
    /// outermost call that set it.
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Exhausted> {
        let ceiling = self.memory.map(Ceiling::new);
        let meter = Meter { budget: self.clone(), start: spent(), stack: STACK.get(), ceiling };
        let level = METERS.with_borrow_mut(|meters| {
            meters.push(meter);
            meters.len() - 1
        });
        set_alarm();
        let outcome = catch_unwind(AssertUnwindSafe(work));
        METERS.with_borrow_mut(|meters| meters.truncate(level));
        set_alarm();
        outcome.map_err(|payload| {
            match payload.downcast_ref::<Unwinding>().and_then(|stop| stop.0.downcast_ref::<Stop>()) {
                Some(stop) if stop.level == level => stop.cause,
                _ => resume_unwind(payload),
            }
        })
    }
}

/// A running budget, with the steps and the stack that were in use when it began.
struct Meter {
    budget: Budget,
    start: u64,
    stack: usize,
    ceiling: Option<Ceiling>,
}

/// What unwinds to the [`Budget::run`] at `level`.
struct Stop {
    level: usize,
    cause: Exhausted,
}

thread_local! {
    static METERS: RefCell<Vec<Meter>> = const { RefCell::new(Vec::new()) };
    /// Steps spent on this thread, and the count past which the limits are looked at.
    static SPENT: Cell<u64> = const { Cell::new(0) };
    static ALARM: Cell<u64> = const { Cell::new(u64::MAX) };
    static NEXT_POLL: Cell<u64> = const { Cell::new(STEPS_PER_POLL) };
    /// Bytes of stack added by [`deep`].
    static STACK: Cell<usize> = const { Cell::new(0) };
}

/// Counts `steps` against the running budgets. Outside any budget there is no limit.
#[inline]
pub fn spend(steps: u64) {
    let total = spent().wrapping_add(steps);
    SPENT.set(total);
    if total > ALARM.get() {
        check_limits();
    }
}

/// Does one level of a recursion, on more stack if little is left.
#[inline]
pub fn deep<T>(work: impl FnOnce() -> T) -> T {
    if stacker::remaining_stack().is_some_and(|left| left >= RED_ZONE) { work() } else { grow(work) }
}

/// Accounts for an integer or string of `bytes` bytes, before it is made.
pub(crate) fn allocate(bytes: usize) {
    stop_if(|_| (bytes > LARGEST_CONSTANT).then_some(Exhausted::Constant(LARGEST_CONSTANT)));
    spend(bytes as u64 / 256);
}

/// Does `work`, which has budgets of its own, as if no others were running.
pub(crate) fn apart<T>(work: impl FnOnce() -> T) -> T {
    struct Resume(Vec<Meter>, u64, u64);
    impl Drop for Resume {
        fn drop(&mut self) {
            METERS.set(std::mem::take(&mut self.0));
            SPENT.set(self.1);
            NEXT_POLL.set(self.2);
            set_alarm();
        }
    }
    let _resume = Resume(METERS.take(), spent(), NEXT_POLL.get());
    work()
}

#[inline]
fn spent() -> u64 {
    SPENT.get()
}

#[cold]
fn grow<T>(work: impl FnOnce() -> T) -> T {
    let (mut work, mut result) = (Some(work), None);
    on_new_stack(&mut || result = work.take().map(|work| work()));
    result.expect("the work was done")
}

fn on_new_stack(work: &mut dyn FnMut()) {
    struct Restore(usize);
    impl Drop for Restore {
        fn drop(&mut self) {
            STACK.set(self.0);
        }
    }
    let _restore = Restore(STACK.replace(STACK.get() + SEGMENT));
    stop_if(|Meter { budget, stack, .. }| {
        (STACK.get() - stack > budget.stack).then_some(Exhausted::Stack(budget.stack))
    });
    stacker::grow(SEGMENT, work);
}

#[cold]
fn check_limits() {
    let poll = spent() >= NEXT_POLL.get();
    if poll {
        NEXT_POLL.set(spent() + STEPS_PER_POLL);
    }
    stop_if(|Meter { budget, start, ceiling, .. }| {
        if spent() - start > budget.steps {
            Some(Exhausted::Steps(budget.steps))
        } else if budget.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed)) {
            Some(Exhausted::Interrupted)
        } else {
            ceiling.filter(|_| poll).and_then(Ceiling::passed)
        }
    });
    set_alarm();
}

fn set_alarm() {
    let end = |meter: &Meter| meter.start.saturating_add(meter.budget.steps).min(NEXT_POLL.get());
    ALARM.set(METERS.with_borrow(|meters| meters.iter().map(end).min()).unwrap_or(u64::MAX));
}

/// Unwinds to the outermost budget for which `passed` names a limit.
fn stop_if(passed: impl Fn(&Meter) -> Option<Exhausted>) {
    let stop = METERS.with_borrow(|meters| {
        meters.iter().enumerate().find_map(|(level, meter)| Some(Stop { level, cause: passed(meter)? }))
    });
    if let Some(stop) = stop {
        resume_unwind(Box::new(Unwinding(Box::new(stop))));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn forever() {
        loop {
            spend(1);
        }
    }

    #[test]
    fn the_last_step_is_allowed() {
        assert_eq!(Budget::steps(3).run(|| spend(3)), Ok(()));
        assert_eq!(Budget::steps(3).run(|| spend(4)), Err(Exhausted::Steps(3)));
    }

    #[test]
    fn a_limit_ends_the_call_that_set_it() {
        let inner = Budget::steps(100).run(|| Budget::steps(10).run(forever));
        assert_eq!(inner, Ok(Err(Exhausted::Steps(10))));
        let outer = Budget::steps(10).run(|| Budget::steps(100).run(forever));
        assert_eq!(outer, Err(Exhausted::Steps(10)));
    }

    #[test]
    fn runaway_recursion_ends() {
        fn descend(n: u64) -> u64 {
            if n == u64::MAX { 0 } else { deep(|| std::hint::black_box(descend(n + 1))) }
        }
        assert_eq!(Budget::default().stack(SEGMENT).run(|| descend(0)), Err(Exhausted::Stack(SEGMENT)));
    }

    #[test]
    fn memory_and_interrupts_are_noticed() {
        assert_eq!(Budget::default().memory(1).run(forever), Err(Exhausted::Memory(1)));
        let flag = Arc::new(AtomicBool::new(true));
        assert_eq!(Budget::default().interrupted_by(flag).run(forever), Err(Exhausted::Interrupted));
    }

    #[test]
    #[should_panic(expected = "a real panic")]
    fn panics_pass_through() {
        let _ = Budget::default().run(|| panic!("a real panic"));
    }
}
