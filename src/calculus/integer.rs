//! Unbounded integers.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Rem, Sub};
use std::rc::Rc;
use std::str::FromStr;

use num_bigint::{BigInt, ParseBigIntError};
use num_traits::ToPrimitive;

use crate::budget::{allocate, spend};

/// An element of `int`. Division truncates and is total: `x / 0` is `0`, and `x % 0` is `x`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Integer(Repr);

/// An integer that fits in 64 bits is always `Small`.
#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Small(i64),
    Big(Rc<BigInt>),
}

impl Integer {
    /// The same number, if it fits.
    #[inline]
    pub fn to_i64(&self) -> Option<i64> {
        if let Repr::Small(n) = self.0 { Some(n) } else { None }
    }

    /// The same number.
    pub fn to_bigint(&self) -> BigInt {
        match &self.0 {
            Repr::Small(n) => BigInt::from(*n),
            Repr::Big(n) => BigInt::clone(n),
        }
    }

    fn words(&self) -> u64 {
        if let Repr::Big(n) = &self.0 { n.bits() / 64 + 1 } else { 1 }
    }

    /// Pays for work that takes the product of the two lengths.
    fn pay_for_product(&self, other: &Self) {
        spend(self.words().saturating_mul(other.words()) / 128);
    }

    #[inline]
    fn combine(
        &self,
        other: &Self,
        small: fn(i64, i64) -> Option<i64>,
        big: fn(BigInt, BigInt) -> BigInt,
    ) -> Self {
        if let Some(n) = self.to_i64().zip(other.to_i64()).and_then(|(a, b)| small(a, b)) {
            return n.into();
        }
        allocate(usize::try_from((self.words() + other.words()) * 8).unwrap_or(usize::MAX));
        big(self.to_bigint(), other.to_bigint()).into()
    }
}

impl Add for &Integer {
    type Output = Integer;

    fn add(self, other: Self) -> Integer {
        self.combine(other, i64::checked_add, BigInt::add)
    }
}

impl Sub for &Integer {
    type Output = Integer;

    fn sub(self, other: Self) -> Integer {
        self.combine(other, i64::checked_sub, BigInt::sub)
    }
}

impl Mul for &Integer {
    type Output = Integer;

    fn mul(self, other: Self) -> Integer {
        self.pay_for_product(other);
        self.combine(other, i64::checked_mul, BigInt::mul)
    }
}

impl Div for &Integer {
    type Output = Integer;

    fn div(self, other: Self) -> Integer {
        self.pay_for_product(other);
        if other.to_i64() == Some(0) { 0.into() } else { self.combine(other, i64::checked_div, BigInt::div) }
    }
}

impl Rem for &Integer {
    type Output = Integer;

    fn rem(self, other: Self) -> Integer {
        self.pay_for_product(other);
        if other.to_i64() == Some(0) {
            self.clone()
        } else {
            self.combine(other, i64::checked_rem, BigInt::rem)
        }
    }
}

impl Neg for &Integer {
    type Output = Integer;

    fn neg(self) -> Integer {
        &Integer::from(0) - self
    }
}

impl Ord for Integer {
    fn cmp(&self, other: &Self) -> Ordering {
        match (&self.0, &other.0) {
            (Repr::Small(a), Repr::Small(b)) => a.cmp(b),
            (Repr::Big(a), Repr::Big(b)) => a.cmp(b),
            (Repr::Big(a), Repr::Small(_)) => (**a).cmp(&BigInt::ZERO),
            (Repr::Small(_), Repr::Big(b)) => BigInt::ZERO.cmp(b),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl From<i64> for Integer {
    #[inline]
    fn from(n: i64) -> Self {
        Self(Repr::Small(n))
    }
}

impl From<BigInt> for Integer {
    fn from(n: BigInt) -> Self {
        Self(n.to_i64().map_or_else(|| Repr::Big(Rc::new(n)), Repr::Small))
    }
}

impl FromStr for Integer {
    type Err = ParseBigIntError;

    fn from_str(digits: &str) -> Result<Self, Self::Err> {
        digits.parse::<BigInt>().map(Self::from)
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pay_for_product(self);
        match &self.0 {
            Repr::Small(n) => n.fmt(f),
            Repr::Big(n) => n.fmt(f),
        }
    }
}

impl fmt::Debug for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_wider_arithmetic_at_the_edges() {
        let edges =
            [i64::MIN as i128 - 1, i64::MIN as i128, -7, -1, 0, 1, 2, i64::MAX as i128, i64::MAX as i128 + 1];
        let int = |n: i128| Integer::from(BigInt::from(n));
        for a in edges {
            assert_eq!(-&int(a), int(-a));
            for b in edges {
                assert_eq!(&int(a) + &int(b), int(a + b));
                assert_eq!(&int(a) - &int(b), int(a - b));
                assert_eq!(&int(a) * &int(b), int(a * b));
                assert_eq!(&int(a) / &int(b), int(a.checked_div(b).unwrap_or(0)));
                assert_eq!(&int(a) % &int(b), int(a.checked_rem(b).unwrap_or(a)));
                assert_eq!(int(a).cmp(&int(b)), a.cmp(&b));
            }
        }
    }
}
