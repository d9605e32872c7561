//! What a morphism is applied to.
//!
//! That is mostly a context, a left-nested pair of which only a few variables are read. So its pairs
//! are not built unless they must be, and a closure keeps only the variables that its body reads.

use std::ops::BitOr;

use super::value::ill_typed;
use super::{SetModel, Value};
use crate::Nested;

/// What a morphism reads of its input: bit n stands for `π₂ ∘ π₁ⁿ`, and all bits for the whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Reads(i64);

impl Reads {
    pub const NOTHING: Self = Self(0);
    pub const WHOLE: Self = Self(-1);

    pub fn variable(n: usize) -> Self {
        if n < i64::BITS as usize - 1 { Self(1 << n) } else { Self::WHOLE }
    }

    /// What is read of `x`, if this is read of `(x, y)`.
    #[inline]
    pub fn front(self) -> Self {
        Self(self.0 >> 1)
    }

    /// What is read of `(x, (y, z))`, if this is read of `((x, y), z)`.
    pub fn regrouped(self) -> Self {
        Self(self.0 >> 1 | 1)
    }

    /// How many of the variables come before the one at `n`.
    #[inline]
    fn before(self, n: usize) -> usize {
        Self(self.0 & !(-1 << n)).count()
    }
}

impl Iterator for Reads {
    type Item = usize;

    #[inline]
    fn next(&mut self) -> Option<usize> {
        let first = (self.0 != 0).then(|| self.0.trailing_zeros() as usize);
        self.0 &= self.0.wrapping_sub(1);
        first
    }
}

impl BitOr for Reads {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// An element of a domain, or as much of it as the morphism [`Reads`].
pub(super) enum Input<'a, M: SetModel> {
    Whole(&'a Value<M>),
    Pair(&'a Self, &'a Value<M>),
    /// These variables, innermost first.
    Part(Reads, &'a [Value<M>]),
}

/// An [`Input`] that owns its values.
pub(super) enum Kept<M: SetModel> {
    Whole(Value<M>),
    One([Value<M>; 1]),
    Two([Value<M>; 2]),
    Many(Box<[Value<M>]>),
}

impl<'a, M: SetModel> Input<'a, M> {
    /// `π₂ ∘ π₁ⁿ`
    #[inline(always)]
    pub fn variable(mut self: &Self, mut n: usize) -> &'a Value<M> {
        loop {
            match *self {
                Self::Pair(_, value) if n == 0 => return value,
                Self::Pair(front, _) => (self, n) = (front, n - 1),
                Self::Part(reads, values) => return &values[reads.before(n)],
                Self::Whole(context) => return variable(context, n),
            }
        }
    }

    /// `π₁`
    #[inline]
    pub fn front(&self) -> Self {
        match *self {
            Self::Pair(&Self::Whole(value), _) => Self::Whole(value),
            Self::Pair(&Self::Pair(front, value), _) => Self::Pair(front, value),
            Self::Pair(&Self::Part(reads, values), _) => Self::Part(reads, values),
            Self::Part(reads, values) => Self::Part(reads.front(), &values[reads.before(1)..]),
            Self::Whole(pair) => Self::Whole(pair.item(0)),
        }
    }

    /// The element, with its pairs built.
    pub fn whole(&self) -> Value<M> {
        match *self {
            Self::Whole(value) => value.clone(),
            Self::Pair(front, value) => Value::pair(front.whole(), value.clone()),
            Self::Part(..) => unreachable!("a morphism that reads the whole is given the whole"),
        }
    }

    #[inline(always)]
    pub fn keep(&self, reads: Reads) -> Kept<M> {
        let mut rest = reads;
        match (rest.next(), rest.next(), rest) {
            (Some(m), None, _) => Kept::One([self.variable(m).clone()]),
            (Some(m), Some(n), Reads::NOTHING) => {
                Kept::Two([self.variable(m).clone(), self.variable(n).clone()])
            }
            _ => self.keep_many(reads),
        }
    }

    #[inline(never)]
    fn keep_many(&self, reads: Reads) -> Kept<M> {
        if reads == Reads::WHOLE {
            return Kept::Whole(self.whole());
        }
        let mut values = Vec::with_capacity(reads.0.count_ones() as usize);
        values.extend(reads.map(|n| self.variable(n).clone()));
        Kept::Many(values.into())
    }
}

impl<M: SetModel> Kept<M> {
    /// `reads` is what [`Input::keep`] was given.
    #[inline]
    pub fn input(&self, reads: Reads) -> Input<'_, M> {
        match self {
            Self::Whole(value) => Input::Whole(value),
            Self::One(values) => Input::Part(reads, values),
            Self::Two(values) => Input::Part(reads, values),
            Self::Many(values) => Input::Part(reads, values),
        }
    }
}

#[inline(never)]
fn variable<M: SetModel>(context: &Value<M>, n: usize) -> &Value<M> {
    context.as_pair().and_then(|pair| pair.variable(n).ok()).unwrap_or_else(|| ill_typed("a context"))
}
