//! The stack, which has one segment for each handler.
//!
//! A segment that is shared is never changed. One that resumes it starts empty on top of it, and copies
//! a frame when it returns there, as in Hieb, Dybvig and Bruggeman's representation of continuations.

use std::mem::{ManuallyDrop, replace, swap, take};
use std::rc::Rc;

use super::instruction::Address;
use super::value::{Loose, Object, Value};

/// Each segment is an [`Object::Continuation`] from the start, so capturing one moves a pointer.
pub(super) struct Stack {
    /// The values of the top segment, which are lent out here while it runs.
    pub values: Vec<Value>,
    top: Rc<Object>,
    /// The segments of the handlers further out, outermost first.
    outer: Vec<Rc<Object>>,
    spare: Vec<Rc<Object>>,
}

#[derive(Default)]
pub(super) struct Segment {
    /// Frames, each followed by a word that says how to return to it.
    values: Vec<Value>,
    /// The clauses, unless this is the outermost segment.
    handler: Option<Rc<Object>>,
    /// The older frames: the first `word` values of a continuation, and then what lies below those.
    below: Value,
}

/// The most values to keep in one piece, so that a deep stack grows without being copied.
const LONGEST: usize = 1 << 16;

/// The values that a segment has room for at first.
const ROOM: usize = 16;

/// How many empty segments are kept for later handlers.
const SPARES: usize = 64;

/// The word that returns to `address`, in a frame of `size` slots.
#[inline]
pub(super) fn link(address: usize, size: usize) -> Value {
    Value::word((size as i64) << Address::BITS | address as i64)
}

/// The address and the size in a [`link`].
#[inline]
pub(super) fn unlink(link: &Value) -> (usize, usize) {
    (link.word as Address as usize, (link.word >> Address::BITS) as usize)
}

impl Stack {
    pub fn new(values: Vec<Value>) -> Self {
        Self { values, top: empty(), outer: Vec::new(), spare: Vec::new() }
    }

    #[inline(always)]
    pub fn push(&mut self, value: Loose) {
        // This spares `Vec::push` its own check, across which `value` could not stay in registers.
        while self.values.len() == self.values.capacity() {
            self.grow();
        }
        self.values.push(ManuallyDrop::into_inner(value));
    }

    #[cold]
    #[inline(never)]
    fn grow(&mut self) {
        self.values.reserve(ROOM);
    }

    /// Keeps the first `length` values of the top segment.
    #[inline(always)]
    pub fn cut(&mut self, length: usize) {
        while self.values.len() > length {
            self.values.pop();
        }
    }

    /// The clauses of the nearest handler.
    #[inline(always)]
    pub fn handler(&self) -> Option<&Object> {
        segment(&self.top).handler.as_deref()
    }

    /// Starts a segment under `handler`.
    pub fn install(&mut self, handler: Rc<Object>) {
        let mut fresh = self.spare.pop().unwrap_or_else(empty);
        own(&mut fresh).handler = Some(handler);
        self.resume(fresh);
    }

    /// Ends the top segment, which is empty.
    pub fn uninstall(&mut self) {
        let mut done = self.capture();
        if self.spare.len() < SPARES {
            own(&mut done).handler = None;
            self.spare.push(done);
        }
    }

    /// Takes off the top segment.
    #[inline(always)]
    pub fn capture(&mut self) -> Rc<Object> {
        let next = self.outer.pop().unwrap_or_else(empty);
        self.switch(next)
    }

    /// Puts `continuation` on top, or an empty segment above it if others may resume it too.
    #[inline(always)]
    pub fn resume(&mut self, continuation: Rc<Object>) {
        let next = if Rc::strong_count(&continuation) == 1 { continuation } else { self.above(continuation) };
        let outer = self.switch(next);
        self.outer.push(outer);
    }

    #[inline(always)]
    fn switch(&mut self, mut next: Rc<Object>) -> Rc<Object> {
        swap(&mut self.values, &mut own(&mut self.top).values);
        swap(&mut self.values, &mut own(&mut next).values);
        replace(&mut self.top, next)
    }

    fn above(&mut self, continuation: Rc<Object>) -> Rc<Object> {
        let mut fresh = self.spare.pop().unwrap_or_else(empty);
        let (older, new) = (segment(&continuation), own(&mut fresh));
        new.values.reserve(ROOM);
        new.handler = older.handler.clone();
        new.below = Value { word: older.values.len() as i64, object: Some(continuation) };
        fresh
    }

    /// Brings up at least one older frame, with its link, if there is any. `values` must be empty.
    pub fn refill(&mut self) {
        let below = &mut own(&mut self.top).below;
        while let (true, Some(object)) = (self.values.is_empty(), &mut below.object) {
            let top = below.word as usize;
            if let Some(Object::Continuation(older)) = Rc::get_mut(object) {
                older.values.truncate(top);
                swap(&mut self.values, &mut older.values);
                *below = take(&mut older.below);
            } else {
                let older = segment(object);
                let start = top.checked_sub(1).map_or(0, |last| last - unlink(&older.values[last]).1);
                self.values.extend_from_slice(&older.values[start..top]);
                if start == 0 {
                    *below = older.below.clone();
                } else {
                    below.word = start as i64;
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
        let below = &mut own(&mut self.top).below;
        let older = Segment { values: replace(&mut self.values, frame), handler: None, below: take(below) };
        *below = Value::boxed(base as i64, Object::Continuation(older));
        0
    }
}

fn empty() -> Rc<Object> {
    Rc::new(Object::Continuation(Segment::default()))
}

#[inline(always)]
fn segment(object: &Object) -> &Segment {
    let Object::Continuation(segment) = object else { unreachable!("only a continuation is resumed") };
    segment
}

#[inline(always)]
fn own(object: &mut Rc<Object>) -> &mut Segment {
    let Some(Object::Continuation(segment)) = Rc::get_mut(object) else {
        unreachable!("a segment on the stack is not shared")
    };
    segment
}
