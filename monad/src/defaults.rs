//! Finding out whether a type overrides a provided method.
//!
//! Rust cannot be asked, so each default body that has a law says when it runs. An override cannot call
//! its own default, so a default that runs for a type is not overridden by it.

use std::any::{TypeId, type_name};
use std::cell::{Cell, RefCell};

thread_local! {
    /// The types and methods whose defaults are watched for, and have not run yet.
    static AWAITED: RefCell<Vec<(&'static str, &'static str)>> = const { RefCell::new(Vec::new()) };
    /// The same for a monad. It is `'static`, so no other type can be taken for it.
    static MONAD: Cell<Option<(TypeId, &'static str)>> = const { Cell::new(None) };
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

/// [`note`], for the monad `M`.
#[inline]
pub(crate) fn note_monad<M: ?Sized + 'static>(method: &'static str) {
    if MONAD.get() == Some((TypeId::of::<M>(), method)) {
        MONAD.set(None);
    }
}

/// Does `work`, and says whether it ran the default of `method` for the monad `M`.
pub(crate) fn watch_monad<M: 'static, R>(method: &'static str, work: impl FnOnce() -> R) -> (R, bool) {
    let outer = MONAD.replace(Some((TypeId::of::<M>(), method)));
    let result = work();
    (result, MONAD.replace(outer).is_none())
}
