//! What the machine computes with.

use std::mem::ManuallyDrop;
use std::rc::Rc;

use effcat::Shared;
use effcat::calculus::Constant;
use effcat::set::Head;

use super::stack::Segment;

/// A word, and perhaps a pointer. Code is well typed, so a value does not say what it is.
///
/// | Element of | `word` | `object` |
/// | --- | --- | --- |
/// | `int`, if it fits | the integer | none |
/// | any other base type | | the constant |
/// | a product | | the fields, if there are any |
/// | a coproduct | the index | the payload's fields if it is a product, or else the payload as one field |
/// | `X ⇒ Y` | the address | the captured fields, or a continuation, or a foreign function |
/// | `T X` | as for `1 ⇒ X` | |
#[derive(Clone, Default)]
pub(super) struct Value {
    pub word: i64,
    pub object: Option<Rc<Object>>,
}

/// A value on its way between two slots. Nothing unwinds past one, and as it needs no dropping it stays in registers.
pub(super) type Loose = ManuallyDrop<Value>;

pub(super) enum Object {
    One([Value; 1]),
    Two([Value; 2]),
    Many(Box<[Value]>),
    Constant(Constant),
    Continuation(Segment),
    Foreign(Box<dyn Fn(Value) -> Outcome>),
}

/// How a call ends, as seen from outside.
pub(super) type Outcome = Head<Value>;

impl Value {
    #[inline]
    pub fn word(word: i64) -> Self {
        Self { word, object: None }
    }

    #[inline]
    pub fn boxed(word: i64, object: Object) -> Self {
        Self { word, object: Some(Rc::new(object)) }
    }

    #[inline(always)]
    pub fn loose(self) -> Loose {
        ManuallyDrop::new(self)
    }

    pub fn constant(constant: Constant) -> Self {
        let small = if let Constant::Int(n) = &constant { n.to_i64() } else { None };
        small.map_or_else(|| Self::boxed(0, Object::Constant(constant)), Self::word)
    }

    /// `word`, with `length` fields that `field` gives in order.
    #[inline(always)]
    pub fn record(word: i64, length: usize, mut field: impl FnMut(usize) -> Self) -> Self {
        match length {
            0 => Self::word(word),
            1 => Self::boxed(word, Object::One([field(0)])),
            2 => Self::boxed(word, Object::Two([field(0), field(1)])),
            _ => Self::boxed(word, Object::Many((0..length).map(field).collect())),
        }
    }

    #[inline]
    pub fn fields(&self) -> &[Self] {
        self.object.as_deref().map_or(&[], Object::fields)
    }

    /// The same fields, under another word.
    #[inline]
    pub fn with_word(mut self, word: i64) -> Self {
        self.word = word;
        self
    }

    /// `ιᵢ(payload)`. A tuple needs no box, since its word is free.
    pub fn injection(index: usize, payload: Self, is_tuple: bool) -> Self {
        if is_tuple {
            payload.with_word(index as i64)
        } else {
            Self::boxed(index as i64, Object::One([payload]))
        }
    }
}

impl Object {
    #[inline]
    pub fn fields(&self) -> &[Value] {
        match self {
            Self::One(fields) => fields,
            Self::Two(fields) => fields,
            Self::Many(fields) => fields,
            _ => &[],
        }
    }
}

/// Lists and stacks are long, so they are freed through [`Shared`].
impl Drop for Value {
    #[inline(always)]
    fn drop(&mut self) {
        if let Some(object) = self.object.take() {
            drop(Shared::from(object));
        }
    }
}
