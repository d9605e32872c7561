//! Elements of base types.

use std::fmt::{self, Write};
use std::rc::Rc;

use super::{Base, BaseType, Integer, NativeConstant, Type};

/// An element of a base type other than `data`.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Constant {
    /// `42`
    Int(Integer),
    /// `"a"`
    String(Rc<str>),
    /// `a#1`: a numbered element of the abstract type `a`. Tests and witnesses use these; source text cannot.
    Abstract(Rc<str>, u32),
    /// A value of a Rust type.
    Native(NativeConstant),
}

impl Constant {
    /// `value`, as an element of `Type::native::<T>()`.
    pub fn native<T: Base>(value: T) -> Self {
        Self::Native(NativeConstant::new(value))
    }

    /// Its base type.
    pub fn ty(&self) -> Type {
        match self {
            Self::Int(_) => Type::int(),
            Self::String(_) => Type::string(),
            Self::Abstract(name, _) => BaseType::Abstract(name.clone()).into(),
            Self::Native(native) => native.ty(),
        }
    }
}

impl From<i64> for Constant {
    fn from(n: i64) -> Self {
        Self::Int(n.into())
    }
}

impl From<Integer> for Constant {
    fn from(n: Integer) -> Self {
        Self::Int(n)
    }
}

impl From<&str> for Constant {
    fn from(text: &str) -> Self {
        Self::String(text.into())
    }
}

impl fmt::Display for Constant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Int(n) => write!(f, "{n}"),
            Self::String(text) => {
                crate::budget::spend(text.len() as u64 / 16);
                f.write_char('"')?;
                for c in text.chars() {
                    if c == '"' || c == '\\' || c.is_control() {
                        write!(f, "{}", c.escape_default())?;
                    } else {
                        f.write_char(c)?;
                    }
                }
                f.write_char('"')
            }
            Self::Abstract(name, number) => write!(f, "{name}#{number}"),
            Self::Native(native) => write!(f, "{native}"),
        }
    }
}
