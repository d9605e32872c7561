//! The payload of sampled computations.

use std::fmt;

use crate::{Arbitrary, Gen};

/// A payload with no structure, which prints as its number.
///
/// Random atoms come from two values in small cases and up to six in large ones, so that they often
/// coincide. They shrink towards 0.
///
/// ```
/// use effcat_monad::Atom;
///
/// assert_eq!(Atom::new(3).get(), 3);
/// assert_eq!(format!("{:?}", [Atom::new(0), Atom::from(1)]), "[0, 1]");
/// ```
#[derive(Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Atom(u32);

#[expect(clippy::non_canonical_clone_impl, reason = "clones are the measure of what a case costs")]
impl Clone for Atom {
    #[inline]
    fn clone(&self) -> Self {
        crate::cost::spend(1);
        *self
    }
}

impl Atom {
    /// The atom with this number.
    pub const fn new(number: u32) -> Self {
        Self(number)
    }

    /// The atom's number.
    pub const fn get(self) -> u32 {
        self.0
    }
}

impl From<Atom> for u32 {
    fn from(atom: Atom) -> Self {
        atom.0
    }
}

impl From<u32> for Atom {
    fn from(number: u32) -> Self {
        Self(number)
    }
}

impl fmt::Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

impl fmt::Debug for Atom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.0, f)
    }
}

const RANDOM: [u32; 6] = [0, 1, 2, 3, 4, 5];

impl Arbitrary for Atom {
    fn arbitrary(g: &mut Gen) -> Self {
        let count = g.size().saturating_sub(1).clamp(2, RANDOM.len());
        Self(*g.choose(&RANDOM[..count]).expect("there are at least two atoms"))
    }

    fn shrink(&self) -> Box<dyn Iterator<Item = Self>> {
        if RANDOM.contains(&self.0) {
            Box::new((0..self.0).map(Self))
        } else {
            Box::new(self.0.shrink().map(Self))
        }
    }
}
