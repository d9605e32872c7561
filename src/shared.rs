//! A shared pointer for structures of any depth.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::Deref;
use std::rc::{Rc, Weak};

use crate::budget::deep;

/// An [`Rc`] that can be dropped, compared and hashed at any depth without overflowing the stack.
///
/// Terms, continuations and lists are chains a million links long. Link a model's own structures
/// with `Shared` and they need no `Drop` of their own.
///
/// ```
/// use effcat::Shared;
///
/// struct List(Option<Shared<List>>);
/// drop((0..1_000_000).fold(List(None), |rest, _| List(Some(Shared::new(rest)))));
/// ```
pub struct Shared<T: ?Sized + 'static>(Option<Rc<T>>);

/// Drops nested deeper than this wait for the outermost one to finish.
const NESTED_DROPS: u32 = 48;

thread_local! {
    static DEPTH: Cell<u32> = const { Cell::new(0) };
    static ANY_WAITING: Cell<bool> = const { Cell::new(false) };
    static WAITING: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

impl<T> Shared<T> {
    /// Moves `value` to the heap.
    #[inline]
    pub fn new(value: T) -> Self {
        Rc::new(value).into()
    }

    /// The contents: moved if this is the only pointer to them, and cloned otherwise.
    #[inline]
    pub fn unwrap_or_clone(mut this: Self) -> T
    where
        T: Clone,
    {
        Rc::unwrap_or_clone(this.0.take().expect("emptied only on the way out"))
    }
}

impl<T: ?Sized> Shared<T> {
    /// Where the contents are, which identifies them for as long as they live.
    #[inline]
    pub fn address(this: &Self) -> usize {
        Rc::as_ptr(this.rc()).addr()
    }

    /// Whether both point to the same allocation.
    #[inline]
    pub fn ptr_eq(this: &Self, other: &Self) -> bool {
        Rc::ptr_eq(this.rc(), other.rc())
    }

    pub(crate) fn downgrade(this: &Self) -> Weak<T> {
        Rc::downgrade(this.rc())
    }

    #[inline]
    fn rc(&self) -> &Rc<T> {
        self.0.as_ref().expect("emptied only on the way out")
    }
}

impl<T: ?Sized> Drop for Shared<T> {
    #[inline]
    fn drop(&mut self) {
        if let Some(rc) = self.0.take()
            && Rc::strong_count(&rc) == 1
        {
            release(rc);
        }
    }
}

#[inline(never)]
fn release<T: ?Sized + 'static>(last: Rc<T>) {
    let depth = DEPTH.get();
    if depth >= NESTED_DROPS {
        return postpone(Box::new(last));
    }
    DEPTH.set(depth + 1);
    drop(last);
    if depth == 0 && ANY_WAITING.get() {
        drop_waiting();
    }
    DEPTH.set(depth);
}

#[cold]
fn postpone(last: Box<dyn Any>) {
    ANY_WAITING.set(true);
    // While the thread exits the queue may be gone, and `last` is dropped here instead.
    let _ = WAITING.try_with(|waiting| waiting.borrow_mut().push(last));
}

#[cold]
fn drop_waiting() {
    while let Ok(Some(next)) = WAITING.try_with(|waiting| waiting.borrow_mut().pop()) {
        drop(next);
    }
    ANY_WAITING.set(false);
}

impl<T: ?Sized> Clone for Shared<T> {
    #[inline]
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<T: ?Sized> Deref for Shared<T> {
    type Target = T;

    #[inline]
    fn deref(&self) -> &T {
        self.rc()
    }
}

impl<T: ?Sized> From<Rc<T>> for Shared<T> {
    #[inline]
    fn from(rc: Rc<T>) -> Self {
        Self(Some(rc))
    }
}

impl<T> FromIterator<T> for Shared<[T]> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        items.into_iter().collect::<Rc<[T]>>().into()
    }
}

impl<T: ?Sized + Eq> PartialEq for Shared<T> {
    fn eq(&self, other: &Self) -> bool {
        Self::ptr_eq(self, other) || deep(|| **self == **other)
    }
}

impl<T: ?Sized + Eq> Eq for Shared<T> {}

impl<T: ?Sized + Hash> Hash for Shared<T> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        deep(|| (**self).hash(state));
    }
}

impl<T: ?Sized + fmt::Debug> fmt::Debug for Shared<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| (**self).fmt(f))
    }
}
