//! What terms evaluate to.

use effcat::calculus::{Constant, Datum, Layer};
use effcat::{Nested, Pair, Shared};

use super::code::{Code, FixedPoint, Symbol};
use super::types::TypeKind;
use super::{Type, Variable};

/// A value, or one of three kinds of work that [`Machine::force`](super::Machine::force) turns into one.
#[derive(Clone)]
pub(crate) enum Value {
    Constant(Constant),
    Tuple(Shared<[Value]>),
    /// An injection into a sum, or into a `data` type.
    Inject(usize, Shared<Value>),
    /// The argument of a `Λ`.
    Type(Type),
    Neutral(Shared<Neutral>),
    /// Code that has not run. Once forced, it is a `λ` or a `Λ`.
    Closure(Shared<Code>, Environment),
    /// A function and its argument.
    Call(Shared<[Value; 2]>),
    /// A fixed point that has not been unfolded.
    Fix(Shared<FixedPoint>),
    /// The tail of an environment.
    Rest(Environment),
}

/// The values of the variables in scope, innermost last.
pub(crate) type Environment = Pair<Value>;

/// A term that waits on something unknown, with its type.
pub(crate) struct Neutral {
    pub kind: NeutralKind,
    pub ty: Type,
}

pub(crate) enum NeutralKind {
    Variable(Variable),
    /// A fixed point that is kept folded.
    Fix(Shared<FixedPoint>),
    /// An application to a term or to a type.
    Apply(Shared<Neutral>, Value),
    Project(usize, Shared<Neutral>),
    Primitive(Shared<Symbol>, Value),
}

impl Value {
    pub(super) fn neutral(kind: NeutralKind, ty: &Type) -> Self {
        Self::Neutral(Shared::new(Neutral { kind, ty: ty.clone() }))
    }

    /// The value of `x`, of which nothing is known.
    pub fn unknown(x: &Variable) -> Self {
        Self::neutral(NeutralKind::Variable(x.clone()), x.ty())
    }

    /// `self argument`, not yet evaluated.
    pub fn call(&self, argument: Self) -> Self {
        Self::Call(Shared::new([self.clone(), argument]))
    }

    /// `πᵢ self`, for a forced value.
    pub fn project(&self, index: usize) -> Self {
        match self {
            Self::Tuple(items) => items[index].clone(),
            Self::Neutral(tuple) => {
                let factors = tuple.ty.factors().expect("the term is checked");
                Self::neutral(NeutralKind::Project(index, tuple.clone()), &factors[index])
            }
            _ => unreachable!("the term is checked"),
        }
    }

    /// `function argument`
    pub(super) fn stuck_call(function: Shared<Neutral>, argument: Self) -> Self {
        let ty = match (function.ty.kind(), &argument) {
            (TypeKind::Arrow([_, result]), _) => result.clone(),
            (TypeKind::Forall(body), Self::Type(argument)) => body.instantiate(argument),
            _ => unreachable!("the term is checked"),
        };
        Self::neutral(NeutralKind::Apply(function, argument), &ty)
    }

    /// `datum`, unless it has a function inside.
    pub fn from_datum(datum: &Datum) -> Option<Self> {
        datum.write(&mut |layer| match layer {
            Layer::Constant(constant) => Self::Constant(constant),
            Layer::Tuple(items) => Self::Tuple(items.into_iter().collect()),
            Layer::Inject(index, payload) => Self::Inject(index, Shared::new(payload)),
        })
    }
}

/// The environment of a closed term.
pub(super) fn empty() -> Environment {
    let unit = Value::Tuple(Shared::from_iter([]));
    Pair::new(unit.clone(), unit)
}

/// `environment`, with one more variable.
#[inline]
pub(super) fn bind(environment: Environment, value: Value) -> Environment {
    Pair::new(Value::Rest(environment), value)
}

impl Nested for Value {
    #[inline]
    fn as_pair(&self) -> Option<&Environment> {
        if let Self::Rest(environment) = self { Some(environment) } else { None }
    }
}
