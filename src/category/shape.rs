//! Formal objects.

use std::cell::Cell;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};

use rustc_hash::FxBuildHasher;

use crate::Shared;
use crate::budget::{deep, spend};
use crate::calculus::{BaseType, Signature, Type, TypeKind};

/// An object that is only its own description, such as `int × T_{ask} (1 + 1)`.
///
/// It serves as [`Category::Object`](super::Category::Object) where objects are needed only to
/// check, generate or compare elements.
#[derive(Clone)]
pub struct Shape(Shared<Node>);

struct Node {
    kind: ShapeKind,
    hash: u64,
    /// Shapes that were found equal share this number. A shape with repeated parts can be exponentially
    /// large written out, so no two parts should be compared twice.
    class: Cell<u64>,
}

thread_local! {
    static CLASSES: Cell<u64> = const { Cell::new(0) };
}

/// The outermost former of a [`Shape`].
#[derive(Clone, PartialEq, Eq, Hash)]
pub enum ShapeKind {
    /// `⟦b⟧`
    Base(BaseType),
    /// `X₁ × … × Xₙ`
    Product(Vec<Shape>),
    /// `X₁ + … + Xₙ`
    Coproduct(Vec<Shape>),
    /// `X ⇒_S Y`
    Exponential(Signature<Shape>, Shape, Shape),
    /// `T_S X`
    Monad(Signature<Shape>, Shape),
}

impl Shape {
    /// The outermost former.
    pub fn kind(&self) -> &ShapeKind {
        &self.0.kind
    }

    /// How tightly the outermost former binds, from 0 for `⇒` to 4 for what never needs brackets.
    fn level(&self) -> u8 {
        match self.kind() {
            ShapeKind::Exponential(..) => 0,
            ShapeKind::Coproduct(all) if all.len() > 1 => 1,
            ShapeKind::Product(all) if all.len() > 1 => 2,
            ShapeKind::Monad(..) => 3,
            _ => 4,
        }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, wanted: u8) -> fmt::Result {
        spend(1);
        if self.level() < wanted {
            return deep(|| write!(f, "({self})"));
        }
        let mut list = |all: &[Self], none: &str, one: &str, separator: &str| match all {
            [] => f.write_str(none),
            [only] => write!(f, "{one}({only})"),
            [first, rest @ ..] => {
                first.write(f, 3)?;
                rest.iter().try_for_each(|next| f.write_str(separator).and_then(|()| next.write(f, 3)))
            }
        };
        match self.kind() {
            ShapeKind::Product(factors) => deep(|| list(factors, "1", "∏", " × ")),
            ShapeKind::Coproduct(summands) => deep(|| list(summands, "0", "∐", " + ")),
            ShapeKind::Base(base) => f.write_str(base.name()),
            ShapeKind::Exponential(s, x, y) => deep(|| {
                x.write(f, 1)?;
                write!(f, " ⇒{} {y}", Subscript(s))
            }),
            ShapeKind::Monad(s, x) => deep(|| write!(f, "T{} ", Subscript(s)).and_then(|()| x.write(f, 3))),
        }
    }
}

struct Subscript<'a>(&'a Signature<Shape>);

impl fmt::Display for Subscript<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.0.theories().is_empty() { write!(f, "_{}", self.0) } else { write!(f, "_({})", self.0) }
    }
}

impl From<ShapeKind> for Shape {
    fn from(kind: ShapeKind) -> Self {
        let hash = FxBuildHasher.hash_one(&kind);
        let class = Cell::new(CLASSES.replace(CLASSES.get() + 1));
        Self(Shared::new(Node { kind, hash, class }))
    }
}

/// `⟦A⟧`, with nothing declined.
impl From<&Type> for Shape {
    fn from(ty: &Type) -> Self {
        spend(1);
        let all = |types: &[Type]| types.iter().map(Self::from).collect();
        Self::from(deep(|| match ty.kind() {
            TypeKind::Base(base) => ShapeKind::Base(base.clone()),
            TypeKind::Product(factors) => ShapeKind::Product(all(factors)),
            TypeKind::Sum(summands) => ShapeKind::Coproduct(all(summands)),
            TypeKind::Function(a, c) => {
                ShapeKind::Exponential(c.signature.map(|ty| ty.into()), a.into(), (&c.value).into())
            }
        }))
    }
}

impl PartialEq for Shape {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&*self.0, &*other.0);
        let equal = a.class == b.class || a.hash == b.hash && deep(|| a.kind == b.kind);
        if equal {
            let oldest = a.class.get().min(b.class.get());
            a.class.set(oldest);
            b.class.set(oldest);
        }
        equal
    }
}

impl Eq for Shape {}

impl Hash for Shape {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Display for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}

impl fmt::Debug for Shape {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}
