//! Values under construction.
//!
//! The categorical structure wraps each context in a tuple and each computation in `fun _ -> …`, only
//! to take them out again. Keeping those formers open lets them cancel before a term is written, by
//! the calculus's own equations.

use effcat::budget::deep;
use effcat::calculus::{Computation, ComputationKind, Signature, Type, Value, ValueKind, Variable};
use effcat::{Nested, Pair, Shared};

#[derive(Clone)]
pub(super) enum Open {
    Value(Value),
    Pair(Pair<Open>),
    Tuple(Shared<[Open]>),
    Function(Shared<Function>),
}

pub(super) struct Function {
    argument: Type,
    signature: Signature,
    body: Box<dyn Fn(Open) -> Computation>,
}

thread_local! {
    /// The variable of every thunk. It is never used.
    static UNUSED: Variable = Variable::new("_", Type::unit());
}

impl Open {
    /// The variables of `context`, as one left-nested pair.
    pub fn context(context: &[Variable]) -> Self {
        context.iter().fold(Value::unit().into(), |rest, x| Self::pair(rest, x.into()))
    }

    pub fn pair(first: Self, second: Self) -> Self {
        Self::Pair(Pair::new(first, second))
    }

    pub fn tuple(items: Vec<Self>) -> Self {
        match items.as_slice() {
            [only] => only.clone(),
            [first, second] => Self::pair(first.clone(), second.clone()),
            _ => Self::Tuple(items.into_iter().collect()),
        }
    }

    pub fn function(
        argument: &Type,
        signature: &Signature,
        body: impl Fn(Self) -> Computation + 'static,
    ) -> Self {
        Self::Function(Shared::new(Function {
            argument: argument.clone(),
            signature: signature.clone(),
            body: Box::new(body),
        }))
    }

    /// `fun _ -> m`
    pub fn thunk(signature: &Signature, m: Computation) -> Self {
        UNUSED.with(|unused| Value::lambda(unused, signature.clone(), m)).into()
    }

    /// The item at `index` of a tuple of `length` items.
    pub fn project(&self, index: usize, length: usize) -> Self {
        match self {
            _ if length == 1 => self.clone(),
            Self::Pair(pair) => pair.items()[index].clone(),
            Self::Tuple(items) => items[index].clone(),
            _ => Value::project(index, self.value()).into(),
        }
    }

    pub fn halves(&self) -> [Self; 2] {
        [0, 1].map(|index| self.project(index, 2))
    }

    /// `π₂ ∘ π₁ⁿ`
    pub fn variable(&self, n: usize) -> Self {
        match self.as_pair().map_or(Err((self, n)), |context| context.variable(n)) {
            Ok(found) => found.clone(),
            Err((rest, n)) => (0..n).fold(rest.clone(), |context, _| context.project(0, 2)).project(1, 2),
        }
    }

    /// `self(argument)`
    pub fn call(&self, argument: Self) -> Computation {
        match self {
            Self::Function(function) => (function.body)(argument),
            _ => Computation::apply(self.value(), argument.value()),
        }
    }

    /// `self()`
    pub fn force(&self) -> Computation {
        let value = self.value();
        thunked(&value).cloned().unwrap_or_else(|| Computation::apply(value, Value::unit()))
    }

    /// `M`, `r` and `N` such that `handle self() with H to r -> r()` is `handle M with H to r -> N`.
    pub fn force_twice(&self) -> (Computation, Variable, Computation) {
        let m = self.force();
        if let ComputationKind::Let(x, first, rest) = m.kind()
            && let ComputationKind::Return(leaf) = rest.kind()
            && let Some(then) = thunked(leaf)
        {
            return (first.clone(), x.clone(), then.clone());
        }
        let r = Variable::new("r", m.ty().clone());
        (m, r.clone(), Self::from(&r).force())
    }

    /// Writes it out.
    pub fn value(&self) -> Value {
        deep(|| match self {
            Self::Value(value) => value.clone(),
            Self::Pair(pair) => Value::tuple(pair.items().iter().map(Self::value)),
            Self::Tuple(items) => Value::tuple(items.iter().map(Self::value)),
            Self::Function(function) => {
                let x = Variable::new("x", function.argument.clone());
                Value::lambda(&x, function.signature.clone(), (function.body)((&x).into()))
            }
        })
    }
}

/// The body of a value made by [`Open::thunk`].
fn thunked(value: &Value) -> Option<&Computation> {
    let ValueKind::Lambda(x, _, body) = value.kind() else { return None };
    UNUSED.with(|unused| x == unused).then_some(body)
}

impl Nested for Open {
    fn as_pair(&self) -> Option<&Pair<Self>> {
        if let Self::Pair(pair) = self { Some(pair) } else { None }
    }
}

impl From<Value> for Open {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

impl From<&Variable> for Open {
    fn from(x: &Variable) -> Self {
        Value::variable(x).into()
    }
}
