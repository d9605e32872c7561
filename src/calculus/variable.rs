//! Variables.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use super::Type;

/// A variable `x : A`. It equals only its clones: the name is a hint for printing.
#[derive(Clone)]
pub struct Variable(Rc<Inner>);

struct Inner {
    id: u64,
    name: Rc<str>,
    ty: Type,
}

impl Variable {
    /// A variable unlike any other.
    pub fn new(name: &str, ty: Type) -> Self {
        Self::with(name.into(), ty)
    }

    /// A variable unlike any other, with this one's name and type.
    #[must_use]
    pub fn fresh(&self) -> Self {
        Self::with(self.0.name.clone(), self.0.ty.clone())
    }

    fn with(name: Rc<str>, ty: Type) -> Self {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Self(Rc::new(Inner { id: NEXT.fetch_add(1, Ordering::Relaxed), name, ty }))
    }

    /// The name that it prints with, unless that would clash.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// `A`
    pub fn ty(&self) -> &Type {
        &self.0.ty
    }

    /// A number that is greater for variables made later.
    pub(crate) fn id(&self) -> u64 {
        self.0.id
    }
}

impl PartialEq for Variable {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Variable {}

impl Hash for Variable {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.id());
    }
}

impl fmt::Debug for Variable {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} : {}", self.name(), self.ty())
    }
}
