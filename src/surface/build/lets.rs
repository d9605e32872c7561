//! Naming intermediate results.

use crate::budget::deep;
use crate::calculus::{Computation, Type, Value, ValueKind, Variable};

/// A value larger than this is named before it is copied.
pub const LARGEST_COPY: u64 = 8;

/// What a draft comes to, after the [`Lets`] that it needs.
pub enum Step {
    Value(Value),
    Computation(Computation),
}

/// The `let`s that come before a term, in order.
#[derive(Default)]
pub struct Lets(pub Vec<(Variable, Computation)>);

impl Lets {
    pub fn value(&mut self, step: Step) -> Value {
        match step {
            Step::Value(value) => value,
            Step::Computation(computation) => {
                let x = Variable::new("x", computation.ty().clone());
                self.0.push((x.clone(), computation));
                Value::variable(&x)
            }
        }
    }

    /// `value`, small enough to copy.
    pub fn share(&mut self, value: Value) -> Value {
        if value.size() <= LARGEST_COPY {
            value
        } else {
            self.value(Step::Computation(Computation::ret(value)))
        }
    }

    /// The same, but a tuple that is written out stays so.
    pub fn share_items(&mut self, value: Value) -> Value {
        match value.kind() {
            ValueKind::Tuple(items) => {
                deep(|| Value::tuple(items.iter().map(|item| self.share_items(item.clone()))))
            }
            _ => self.share(value),
        }
    }

    /// The items of a tuple of `length` items.
    pub fn items(&mut self, tuple: Value, length: usize) -> Vec<Value> {
        match tuple.kind() {
            _ if length == 1 => vec![tuple],
            ValueKind::Tuple(items) => items.clone(),
            _ => {
                let tuple = self.share(tuple);
                (0..length).map(|index| Value::project(index, tuple.clone())).collect()
            }
        }
    }

    pub fn around(self, last: Step) -> Computation {
        let last = match last {
            Step::Value(value) => Computation::ret(value),
            Step::Computation(computation) => computation,
        };
        self.0.into_iter().rfold(last, |rest, (x, first)| Computation::bind(&x, first, rest))
    }
}

/// One variable for all of a def's `parameters`, and `body` in its scope.
pub fn gather(parameters: &[Variable], body: Computation) -> (Variable, Computation) {
    if let [only] = parameters {
        return (only.clone(), body);
    }
    let p = Variable::new("p", Type::product(parameters.iter().map(|x| x.ty().clone())));
    let named = parameters.iter().enumerate().filter(|(_, x)| x.name() != "_");
    let lets =
        named.map(|(index, x)| (x.clone(), Computation::ret(Value::project(index, Value::variable(&p)))));
    let body = Lets(lets.collect()).around(Step::Computation(body));
    (p, body)
}
