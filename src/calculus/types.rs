//! Value types and computation types.

use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::generic::{Argument, Holes};
use super::{Base, Data, NativeType, Signature};
use crate::Shared;

/// A value type `A`. Types are shared, and compare structurally.
#[derive(Clone)]
pub struct Type(pub(super) Shared<Node>);

pub(super) struct Node {
    kind: TypeKind,
    alias: Option<Rc<str>>,
    hash: u64,
    size: u64,
    ground: bool,
    void: bool,
    holes: Holes,
}

/// The outermost former of a [`Type`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// `b`
    Base(BaseType),
    /// `A₁ * … * Aₙ`, where n is not 1. `unit` is the product of nothing.
    Product(Vec<Type>),
    /// `A₁ + … + Aₙ`. `empty` is the sum of nothing, and `bool` is `unit + unit`.
    Sum(Vec<Type>),
    /// `A -> C`
    Function(Type, ComputationType),
}

/// A type with no structure in the calculus, whose meaning each model supplies.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum BaseType {
    /// `int`
    Int,
    /// `string`
    String,
    /// `type a`: nothing is known of it but its name.
    Abstract(Rc<str>),
    /// `data d = …`
    Data(Data),
    /// A Rust type that implements [`Base`].
    Native(NativeType),
}

/// A computation type `A ! Σ / E`.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct ComputationType {
    /// `A`, the type of the result.
    pub value: Type,
    /// `Σ / E`, the operations that may be performed and their axioms.
    pub signature: Signature,
}

thread_local! {
    static UNIT: Type = Type::new(TypeKind::Product(Vec::new()));
    static BOOL: Type = Type::sum([Type::unit(), Type::unit()]);
    static INT: Type = BaseType::Int.into();
    static STRING: Type = BaseType::String.into();
}

impl Type {
    fn new(kind: TypeKind) -> Self {
        let total = |parts: &[Type]| parts.iter().map(Type::size).fold(1, u64::saturating_add);
        let (size, ground, void) = match &kind {
            TypeKind::Base(BaseType::Data(data)) => (
                data.arguments().iter().map(Argument::size).fold(1, u64::saturating_add),
                data.is_ground(),
                false,
            ),
            TypeKind::Base(_) => (1, true, false),
            TypeKind::Product(all) => {
                (total(all), all.iter().all(Type::is_ground), all.iter().any(Type::is_void))
            }
            TypeKind::Sum(all) => {
                (total(all), all.iter().all(Type::is_ground), all.iter().all(Type::is_void))
            }
            TypeKind::Function(a, c) => {
                (a.size().saturating_add(c.value.size()).saturating_add(1), false, false)
            }
        };
        let holes = match &kind {
            TypeKind::Base(BaseType::Data(data)) => data.holes(),
            TypeKind::Base(base) => Holes::of(base.name()),
            TypeKind::Product(all) | TypeKind::Sum(all) => Holes::among(all.iter().map(Type::holes)),
            TypeKind::Function(a, c) => a.holes().max(c.value.holes()).max(c.signature.holes()),
        };
        Self(Shared::new(Node {
            hash: FxBuildHasher.hash_one(&kind),
            kind,
            alias: None,
            size,
            ground,
            void,
            holes,
        }))
    }

    /// `unit`
    pub fn unit() -> Self {
        UNIT.with(Self::clone)
    }

    /// `empty`
    pub fn empty() -> Self {
        Self::sum([])
    }

    /// `bool`
    pub fn bool() -> Self {
        BOOL.with(Self::clone)
    }

    /// `int`
    pub fn int() -> Self {
        INT.with(Self::clone)
    }

    /// `string`
    pub fn string() -> Self {
        STRING.with(Self::clone)
    }

    /// The abstract base type called `name`.
    pub fn named(name: &str) -> Self {
        BaseType::Abstract(name.into()).into()
    }

    /// The base type whose elements are the Rust values of type `T`.
    pub fn native<T: Base>() -> Self {
        BaseType::Native(NativeType::of::<T>()).into()
    }

    /// `A₁ * … * Aₙ`. The product of one type is that type.
    pub fn product(factors: impl IntoIterator<Item = Self>) -> Self {
        let mut factors: Vec<Self> = factors.into_iter().collect();
        match factors.len() {
            0 => Self::unit(),
            1 => factors.remove(0),
            _ => Self::new(TypeKind::Product(factors)),
        }
    }

    /// `A₁ + … + Aₙ`
    pub fn sum(summands: impl IntoIterator<Item = Self>) -> Self {
        Self::new(TypeKind::Sum(summands.into_iter().collect()))
    }

    /// `argument -> result ! signature`
    pub fn function(argument: Self, result: Self, signature: Signature) -> Self {
        Self::new(TypeKind::Function(argument, ComputationType { value: result, signature }))
    }

    /// The same type, printed as `name`.
    #[must_use]
    pub fn aliased(&self, name: &str) -> Self {
        Self(Shared::new(Node { kind: self.kind().clone(), alias: Some(name.into()), ..*self.0 }))
    }

    /// The name given by [`Type::aliased`].
    pub fn alias(&self) -> Option<&str> {
        self.0.alias.as_deref()
    }

    /// The outermost former.
    pub fn kind(&self) -> &TypeKind {
        &self.0.kind
    }

    /// The factors, if this is a product.
    pub fn factors(&self) -> Option<&[Self]> {
        if let TypeKind::Product(factors) = self.kind() { Some(factors) } else { None }
    }

    /// The summands, if this is a sum.
    pub fn summands(&self) -> Option<&[Self]> {
        if let TypeKind::Sum(summands) = self.kind() { Some(summands) } else { None }
    }

    /// The argument and result, if this is a function type.
    pub fn as_function(&self) -> Option<(&Self, &ComputationType)> {
        if let TypeKind::Function(argument, result) = self.kind() { Some((argument, result)) } else { None }
    }

    /// The declaration, if this is a `data` type.
    pub fn as_data(&self) -> Option<&Data> {
        if let TypeKind::Base(BaseType::Data(data)) = self.kind() { Some(data) } else { None }
    }

    /// Whether no function type occurs in it.
    pub fn is_ground(&self) -> bool {
        self.0.ground
    }

    /// Whether projections and `case` alone can refute a value of it, as for `int * empty`.
    pub fn is_void(&self) -> bool {
        self.0.void
    }

    pub(crate) fn holes(&self) -> Holes {
        self.0.holes
    }

    /// The number of formers once aliases are expanded, up to `u64::MAX`.
    pub fn size(&self) -> u64 {
        self.0.size
    }
}

impl BaseType {
    /// Its name in source text.
    pub fn name(&self) -> &str {
        match self {
            Self::Int => "int",
            Self::String => "string",
            Self::Abstract(name) => name,
            Self::Data(data) => data.name(),
            Self::Native(native) => native.name(),
        }
    }
}

impl From<BaseType> for Type {
    fn from(base: BaseType) -> Self {
        Self::new(TypeKind::Base(base))
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        Shared::ptr_eq(&self.0, &other.0)
            || self.0.hash == other.0.hash && crate::budget::deep(|| self.kind() == other.kind())
    }
}

impl Eq for Type {}

impl Hash for Type {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
