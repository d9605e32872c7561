//! Rust types as base types, and Rust values as data.

use std::any::{Any, TypeId};
use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::{Constant, Datum, Integer, Type};
use crate::Shared;

/// A Rust type that serves as a base type of the calculus. See [`Primitive::new`](super::Primitive::new).
pub trait Base: Clone + Ord + Hash + fmt::Display + 'static {
    /// The type's name in source text.
    const NAME: &'static str;

    /// Some elements, simplest first, to try where any element will do: in tests, in witnesses and
    /// as the answers of an operation. By default there are none.
    fn samples() -> Vec<Self> {
        Vec::new()
    }
}

/// The base type made of one Rust type.
#[derive(Clone)]
pub struct NativeType {
    id: TypeId,
    name: &'static str,
    samples: fn() -> Vec<Constant>,
}

impl NativeType {
    pub(super) fn of<T: Base>() -> Self {
        let samples = || T::samples().into_iter().map(Constant::native).collect();
        Self { id: TypeId::of::<T>(), name: T::NAME, samples }
    }

    /// [`Base::NAME`]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// [`Base::samples`]
    pub fn samples(&self) -> Vec<Constant> {
        (self.samples)()
    }
}

impl PartialEq for NativeType {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl Eq for NativeType {}

impl Hash for NativeType {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name.hash(state);
    }
}

impl fmt::Debug for NativeType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// A value of some Rust type that implements [`Base`].
#[derive(Clone, derive_more::Display)]
pub struct NativeConstant(Rc<dyn Erased>);

trait Erased: Any + fmt::Display {
    fn ty(&self) -> Type;
    fn compare(&self, other: &NativeConstant) -> Ordering;
    fn digest(&self) -> u64;
}

impl<T: Base> Erased for T {
    fn ty(&self) -> Type {
        Type::native::<T>()
    }

    fn compare(&self, other: &NativeConstant) -> Ordering {
        other.get().map_or_else(
            || TypeId::of::<T>().cmp(&(&*other.0 as &dyn Any).type_id()),
            |other| self.cmp(other),
        )
    }

    fn digest(&self) -> u64 {
        FxBuildHasher.hash_one(self)
    }
}

impl NativeConstant {
    pub(super) fn new<T: Base>(value: T) -> Self {
        Self(Rc::new(value))
    }

    pub(super) fn ty(&self) -> Type {
        self.0.ty()
    }

    /// The value, if it is a `T`.
    pub fn get<T: Base>(&self) -> Option<&T> {
        (&*self.0 as &dyn Any).downcast_ref()
    }
}

impl PartialEq for NativeConstant {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for NativeConstant {}

impl Ord for NativeConstant {
    fn cmp(&self, other: &Self) -> Ordering {
        self.0.compare(other)
    }
}

impl PartialOrd for NativeConstant {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for NativeConstant {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.digest());
    }
}

impl fmt::Debug for NativeConstant {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{self}")
    }
}

mod sealed {
    pub trait Sealed {}
}

/// A Rust type that stands for a ground type: [`Integer`], `String`, `bool`, any [`Base`], tuples of
/// up to four of these, and `Option<T>` for `T + unit`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a type of the calculus",
    note = "use `Integer`, `String`, `bool`, a tuple or an `Option`, or implement `effcat::calculus::Base`"
)]
pub trait Native: Sized + sealed::Sealed + 'static {
    /// The type that it stands for.
    fn native_type() -> Type;
    /// The Rust value, if `datum` has that type.
    fn from_datum(datum: &Datum) -> Option<Self>;
    /// The value as data.
    fn into_datum(self) -> Datum;
}

/// Implements [`Native`] from the bodies of its three methods.
macro_rules! native {
    ([$($generics:tt)*] $rust:ty = $ty:expr, $datum:pat => $from:expr, $this:pat => $into:expr) => {
        impl<$($generics)*> sealed::Sealed for $rust {}

        #[diagnostic::do_not_recommend]
        impl<$($generics)*> Native for $rust {
            fn native_type() -> Type {
                $ty
            }

            fn from_datum(datum: &Datum) -> Option<Self> {
                if let $datum = datum { $from } else { None }
            }

            fn into_datum(self) -> Datum {
                let $this = self;
                $into
            }
        }
    };
}

native!([T: Base] T = Type::native::<T>(),
    Datum::Constant(Constant::Native(value)) => value.get().cloned(),
    value => Constant::native(value).into());
native!([] Integer = Type::int(),
    Datum::Constant(Constant::Int(n)) => Some(n.clone()),
    n => Constant::Int(n).into());
native!([] String = Type::string(),
    Datum::Constant(Constant::String(text)) => Some(text.to_string()),
    text => text.as_str().into());
native!([] bool = Type::bool(),
    Datum::Inject(ty, index, _) => (*ty == Type::bool()).then_some(*index == 0),
    truth => truth.into());
native!([T: Native] Option<T> = Type::sum([T::native_type(), Type::unit()]),
Datum::Inject(_, index, payload) => if *index == 0 { T::from_datum(payload).map(Some) } else { Some(None) },
option => Datum::Inject(
    Self::native_type(),
    usize::from(option.is_none()),
    Shared::new(option.map_or_else(Datum::unit, T::into_datum)),
));

macro_rules! native_tuple {
    ($($item:ident: $factor:ident),*) => {
        native!([$($factor: Native),*] ($($factor,)*) = Type::product([$($factor::native_type()),*]),
            Datum::Tuple(items) => if let [$($item),*] = &**items { Some(($($factor::from_datum($item)?,)*)) } else { None },
            ($($item,)*) => Datum::tuple([$($item.into_datum()),*]));
    };
}

native_tuple!();
native_tuple!(a: A, b: B);
native_tuple!(a: A, b: B, c: C);
native_tuple!(a: A, b: B, c: C, d: D);
