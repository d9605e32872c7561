//! The primitives that every `.leff` file has.

use super::{Constant, Datum, Integer, Type};
use crate::budget::allocate;

/// A built-in primitive on integers, strings or booleans.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Builtin {
    /// `m + n`
    Add,
    /// `m - n`
    Subtract,
    /// `m * n`
    Multiply,
    /// `m / n`
    Divide,
    /// `m % n`
    Remainder,
    /// `-n`
    Negate,
    /// `abs(n)`
    Abs,
    /// `min(m, n)`
    Min,
    /// `max(m, n)`
    Max,
    /// `m < n`
    Less,
    /// `m <= n`
    LessOrEqual,
    /// `m > n`
    Greater,
    /// `m >= n`
    GreaterOrEqual,
    /// `m == n`
    IntEqual,
    /// `m != n`
    IntUnequal,
    /// `s == t`
    StringEqual,
    /// `s != t`
    StringUnequal,
    /// `p == q`
    BoolEqual,
    /// `p != q`
    BoolUnequal,
    /// `not(p)`
    Not,
    /// `show(n)`
    Show,
    /// `s ++ t`
    Concatenate,
}

use Builtin::*;

impl Builtin {
    pub(crate) const ALL: [Self; 22] = [
        Add,
        Subtract,
        Multiply,
        Divide,
        Remainder,
        Negate,
        Abs,
        Min,
        Max,
        Less,
        LessOrEqual,
        Greater,
        GreaterOrEqual,
        IntEqual,
        IntUnequal,
        StringEqual,
        StringUnequal,
        BoolEqual,
        BoolUnequal,
        Not,
        Show,
        Concatenate,
    ];

    /// Its name or operator in source text.
    pub fn name(self) -> &'static str {
        match self {
            Add => "+",
            Subtract | Negate => "-",
            Multiply => "*",
            Divide => "/",
            Remainder => "%",
            Abs => "abs",
            Min => "min",
            Max => "max",
            Less => "<",
            LessOrEqual => "<=",
            Greater => ">",
            GreaterOrEqual => ">=",
            IntEqual | StringEqual | BoolEqual => "==",
            IntUnequal | StringUnequal | BoolUnequal => "!=",
            Not => "not",
            Show => "show",
            Concatenate => "++",
        }
    }

    /// Its value at two small integers, if it maps them to a small integer. A fast path for models.
    #[inline]
    pub fn arithmetic(self, m: i64, n: i64) -> Option<i64> {
        match self {
            Add => m.checked_add(n),
            Subtract => m.checked_sub(n),
            Multiply => m.checked_mul(n),
            Divide => m.checked_div(n),
            Remainder => m.checked_rem(n),
            Min => Some(m.min(n)),
            Max => Some(m.max(n)),
            _ => None,
        }
    }

    /// Its value at two small integers, if it compares them. A fast path for models.
    #[inline]
    pub fn comparison(self, m: i64, n: i64) -> Option<bool> {
        match self {
            Less => Some(m < n),
            LessOrEqual => Some(m <= n),
            Greater => Some(m > n),
            GreaterOrEqual => Some(m >= n),
            IntEqual => Some(m == n),
            IntUnequal => Some(m != n),
            _ => None,
        }
    }

    pub(super) fn parameters(self) -> Vec<Type> {
        match self {
            Negate | Abs | Show => vec![Type::int()],
            Not => vec![Type::bool()],
            StringEqual | StringUnequal | Concatenate => vec![Type::string(); 2],
            BoolEqual | BoolUnequal => vec![Type::bool(); 2],
            _ => vec![Type::int(); 2],
        }
    }

    pub(super) fn result(self) -> Type {
        match self {
            Add | Subtract | Multiply | Divide | Remainder | Negate | Abs | Min | Max => Type::int(),
            Show | Concatenate => Type::string(),
            _ => Type::bool(),
        }
    }

    pub(super) fn apply(self, arguments: &[Datum]) -> Option<Datum> {
        use Constant::{Int, String};
        let int = |n: Integer| Datum::Constant(Int(n));
        Some(match (self, arguments) {
            (IntEqual | StringEqual | BoolEqual, [a, b]) => (a == b).into(),
            (IntUnequal | StringUnequal | BoolUnequal, [a, b]) => (a != b).into(),
            (Not, [Datum::Inject(_, index, _)]) => (*index != 0).into(),
            (Negate, [Datum::Constant(Int(n))]) => int(-n),
            (Abs, [Datum::Constant(Int(n))]) => int(n.clone().max(-n)),
            (Show, [Datum::Constant(Int(n))]) => n.to_string().as_str().into(),
            (Concatenate, [Datum::Constant(String(s)), Datum::Constant(String(t))]) => {
                allocate(s.len() + t.len());
                Datum::Constant(String([&**s, &**t].concat().into()))
            }
            (_, [Datum::Constant(Int(m)), Datum::Constant(Int(n))]) => match self {
                Add => int(m + n),
                Subtract => int(m - n),
                Multiply => int(m * n),
                Divide => int(m / n),
                Remainder => int(m % n),
                Min => int(m.min(n).clone()),
                Max => int(m.max(n).clone()),
                Less => (m < n).into(),
                LessOrEqual => (m <= n).into(),
                Greater => (m > n).into(),
                GreaterOrEqual => (m >= n).into(),
                _ => return None,
            },
            _ => return None,
        })
    }
}
