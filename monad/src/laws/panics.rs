//! Catching panics in the code under test.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind, set_hook, take_hook};
use std::sync::Once;

thread_local! {
    static QUIET: Cell<bool> = const { Cell::new(false) };
    static PLACE: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// What unwinds past [`catch`], as when a budget of `effcat` runs out.
pub struct Stop(pub Box<dyn Any + Send>);

/// Does `work`, or gives the message and place of its panic.
///
/// Shrinking may panic hundreds of times, so the panic hook is wrapped, once, in one that is silent on
/// this thread while `work` runs.
pub fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static WRAP: Once = Once::new();
    WRAP.call_once(|| {
        let usual = take_hook();
        set_hook(Box::new(move |panic| {
            if QUIET.get() { PLACE.set(panic.location().map(ToString::to_string)) } else { usual(panic) }
        }));
    });
    let outer = QUIET.replace(true);
    let outcome = catch_unwind(AssertUnwindSafe(work));
    QUIET.set(outer);
    outcome.map_err(|payload| {
        if payload.is::<Stop>() {
            resume_unwind(payload);
        }
        let message =
            payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref().copied());
        let place = PLACE.take().map_or_else(String::new, |place| format!(" (at {place})"));
        format!("{}{place}", message.unwrap_or("no message"))
    })
}
