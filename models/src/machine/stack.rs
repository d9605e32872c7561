//! The part of the stack that lies inside one handler.
//!
//! A segment that is shared is never changed. One that resumes it starts empty on top of it, and copies
//! a frame when it returns there, as in Hieb, Dybvig and Bruggeman's representation of continuations.

use std::mem::take;
use std::rc::Rc;

use super::instruction::Address;
use super::value::{Object, Value};

/// Frames, each followed by a word that says how to return to it.
#[derive(Default)]
pub(super) struct Segment {
    pub values: Vec<Value>,
    /// The clauses, unless this is the outermost segment.
    pub handler: Option<Rc<Object>>,
    /// The older frames: the first `word` values of a continuation, and then what lies below those.
    below: Value,
}

/// The most values to keep in one piece, so that a deep stack grows without being copied.
const LONGEST: usize = 1 << 16;

/// The word that returns to `address`, in a frame of `size` slots.
#[inline]
pub(super) fn link(address: usize, size: usize) -> Value {
    Value::word((size << 32 | address) as i64)
}

/// The address and the size in a [`link`].
#[inline]
pub(super) fn unlink(link: &Value) -> (usize, usize) {
    (link.word as Address as usize, (link.word >> 32) as usize)
}

impl Segment {
    #[inline]
    pub fn new(values: Vec<Value>, handler: Option<Rc<Object>>) -> Self {
        Self { values, handler, below: Value::default() }
    }

    /// An empty segment on top of `continuation`, which others may resume too.
    pub fn above(continuation: Rc<Object>, values: Vec<Value>) -> Self {
        let Object::Continuation(older) = &*continuation else {
            unreachable!("only a continuation is resumed")
        };
        let (handler, word) = (older.handler.clone(), older.values.len() as i64);
        Self { values, handler, below: Value { word, object: Some(continuation) } }
    }

    /// Whether there may be frames besides those in `values`.
    #[inline]
    pub fn has_older(&self) -> bool {
        self.below.object.is_some()
    }

    /// Brings up at least one older frame, with its link, if there is any. `values` must be empty.
    pub fn refill(&mut self) {
        while let (true, Some(object)) = (self.values.is_empty(), &mut self.below.object) {
            let top = self.below.word as usize;
            if let Some(Object::Continuation(older)) = Rc::get_mut(object) {
                older.values.truncate(top);
                self.values = take(&mut older.values);
                self.below = take(&mut older.below);
            } else if let Object::Continuation(older) = &**object {
                let start = top.checked_sub(1).map_or(0, |last| last - unlink(&older.values[last]).1);
                self.values.extend_from_slice(&older.values[start..top]);
                if start == 0 {
                    self.below = older.below.clone();
                } else {
                    self.below.word = start as i64;
                }
            }
        }
    }

    /// Sets aside the frames below `base` if they are many, and gives the base that is left.
    pub fn trim(&mut self, base: usize) -> usize {
        if base < LONGEST {
            return base;
        }
        let frame = self.values.split_off(base);
        self.values.shrink_to_fit();
        *self = Self::above(Rc::new(Object::Continuation(take(self))), frame);
        0
    }
}
