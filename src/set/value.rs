//! The elements of the sets.

use std::rc::Rc;

use super::{Function, SetModel};
use crate::calculus::{Constant, Datum, Layer, Type};
use crate::{Nested, Pair, Shared};

/// An element of some object of [`Set<M>`](super::Set).
#[derive(Clone)]
pub struct Value<M: SetModel>(pub(super) Repr<M>);

/// Each element has one representation. `roll` and `unroll` change nothing.
///
/// No variant holds more than a word, so a value is passed in two registers.
#[derive(Clone)]
pub(super) enum Repr<M: SetModel> {
    Unit,
    Int(i64),
    Constant(Rc<Constant>),
    /// An injection of `()`.
    Tag(usize),
    Inject(Shared<(usize, Value<M>)>),
    Pair(Pair<Value<M>>),
    Tuple(Shared<Vec<Value<M>>>),
    Function(Function<M>),
    Computation(Shared<M::Computation>),
}

/// Only an unlawful model, or a morphism of the wrong type, leads here.
#[cold]
pub(crate) fn ill_typed(wanted: &str) -> ! {
    panic!("the model gave a value of the wrong type where {wanted} was needed")
}

impl<M: SetModel> Value<M> {
    /// `()`
    pub fn unit() -> Self {
        Self(Repr::Unit)
    }

    /// The element that `datum` stands for, unless there is a function inside.
    pub fn from_datum(datum: &Datum) -> Option<Self> {
        datum.write(&mut Self::from_layer)
    }

    /// The constant, tuple or injection that `layer` describes.
    pub fn from_layer(layer: Layer<Self>) -> Self {
        match layer {
            Layer::Constant(constant) => Self::constant(constant),
            Layer::Tuple(items) => Self::tuple(items),
            Layer::Inject(index, payload) => Self::inject(index, payload),
        }
    }

    /// This element as data, if it is one of `⟦ty⟧`.
    pub fn to_datum(&self, ty: &Type) -> Option<Datum> {
        Datum::read(ty, self.clone(), |value| value.layer())
    }

    /// `m`, as an element of `T X`.
    pub fn computation(m: M::Computation) -> Self {
        Self(Repr::Computation(Shared::new(m)))
    }

    /// This element of `T X`, as a computation.
    ///
    /// # Panics
    ///
    /// If it is an element of some other object.
    #[inline]
    pub fn into_computation(self) -> M::Computation {
        if let Repr::Computation(m) = self.0 {
            Shared::unwrap_or_clone(m)
        } else {
            ill_typed("a computation")
        }
    }

    pub(crate) fn constant(constant: Constant) -> Self {
        let small = if let Constant::Int(n) = &constant { n.to_i64() } else { None };
        Self(small.map_or_else(|| Repr::Constant(Rc::new(constant)), Repr::Int))
    }

    #[inline]
    pub(super) fn pair(first: Self, second: Self) -> Self {
        Self(Repr::Pair(Pair::new(first, second)))
    }

    pub(crate) fn tuple(items: Vec<Self>) -> Self {
        match <[Self; 2]>::try_from(items) {
            Ok([first, second]) => Self::pair(first, second),
            Err(items) if items.is_empty() => Self::unit(),
            Err(items) => Self(Repr::Tuple(Shared::new(items))),
        }
    }

    #[inline]
    pub(crate) fn inject(index: usize, payload: Self) -> Self {
        Self(if let Repr::Unit = payload.0 {
            Repr::Tag(index)
        } else {
            Repr::Inject(Shared::new((index, payload)))
        })
    }

    /// The outermost former, unless this is a function or a computation.
    pub fn layer(&self) -> Option<Layer<Self>> {
        Some(match &self.0 {
            Repr::Int(n) => Layer::Constant((*n).into()),
            Repr::Constant(constant) => Layer::Constant(Constant::clone(constant)),
            Repr::Unit | Repr::Pair(_) | Repr::Tuple(_) => Layer::Tuple(self.items().to_vec()),
            Repr::Tag(index) => Layer::Inject(*index, Self::unit()),
            Repr::Inject(injection) => Layer::Inject(injection.0, injection.1.clone()),
            Repr::Function(_) | Repr::Computation(_) => return None,
        })
    }

    #[inline]
    pub(super) fn items(&self) -> &[Self] {
        match &self.0 {
            Repr::Pair(pair) => pair.items(),
            Repr::Tuple(items) => items,
            Repr::Unit => &[],
            _ => ill_typed("a tuple"),
        }
    }

    #[inline]
    pub(super) fn item(&self, index: usize) -> &Self {
        self.items().get(index).unwrap_or_else(|| ill_typed("a longer tuple"))
    }

    #[inline]
    pub(super) fn into_injection(self) -> (usize, Self) {
        match self.0 {
            Repr::Tag(index) => (index, Self::unit()),
            Repr::Inject(injection) => Shared::unwrap_or_clone(injection),
            _ => ill_typed("an injection"),
        }
    }

    /// This element of `X ⇒ Y`, as a function.
    ///
    /// # Panics
    ///
    /// If it is an element of some other object.
    #[inline]
    pub fn into_function(self) -> Function<M> {
        if let Repr::Function(f) = self.0 { f } else { ill_typed("a function") }
    }
}

impl<M: SetModel> Nested for Value<M> {
    #[inline]
    fn as_pair(&self) -> Option<&Pair<Self>> {
        if let Repr::Pair(pair) = &self.0 { Some(pair) } else { None }
    }
}

impl<M: SetModel> From<Function<M>> for Value<M> {
    fn from(f: Function<M>) -> Self {
        Self(Repr::Function(f))
    }
}
