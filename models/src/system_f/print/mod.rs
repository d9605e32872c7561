//! Types and terms as text.

mod names;
mod terms;
mod types;

use std::fmt;

use names::Names;

use super::{Judgement, Type};

impl Judgement {
    /// `Γ`: the type of each variable, and the name that it prints with. That is its own, unless it would clash.
    pub fn context(&self) -> Vec<(String, Type)> {
        let (names, _) = Names::of_judgement(self);
        self.context.iter().map(|x| (names.get(x.key()).to_owned(), x.ty().clone())).collect()
    }
}

impl fmt::Display for Judgement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        terms::write(self, f.width().unwrap_or(100), f)
    }
}

impl fmt::Debug for Judgement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&types::text(&mut Names::of_type(self), self))
    }
}

impl fmt::Debug for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

/// `₁₂`
fn subscript(number: usize) -> String {
    const DIGITS: [char; 10] = ['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇', '₈', '₉'];
    number.to_string().bytes().map(|digit| DIGITS[usize::from(digit - b'0')]).collect()
}
