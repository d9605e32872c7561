//! Finding out whether a type overrides a provided method.
//!
//! Rust cannot be asked, so each default body that has a law says when it runs. An override cannot call
//! its own default, so a default that runs for a type is not overridden by it.

use std::any::type_name;
use std::cell::RefCell;

thread_local! {
    /// The types and methods whose defaults are watched for, and have not run yet.
    static AWAITED: RefCell<Vec<(&'static str, &'static str)>> = const { RefCell::new(Vec::new()) };
}

/// Says that the default of `method` is running for `T`.
#[inline]
pub fn note<T: ?Sized>(method: &'static str) {
    // Nothing is watched on a thread that is ending.
    let _ = AWAITED.try_with(|all| all.borrow_mut().retain(|awaited| *awaited != (type_name::<T>(), method)));
}

/// Does `work`, and says whether it ran the default of each of `methods` for `T`.
pub(crate) fn watch<T, R>(methods: &[&'static str], work: impl FnOnce() -> R) -> (R, bool) {
    let outer = AWAITED.replace(methods.iter().map(|method| (type_name::<T>(), *method)).collect());
    let result = work();
    (result, AWAITED.replace(outer).is_empty())
}
