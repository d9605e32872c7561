//! Between a model's own values and those of a [`Set`], so that the model can borrow its tests.

use std::rc::Rc;

use super::inhabit::summands;
use super::value::ill_typed;
use super::{Function, Morphism, Set, SetModel, Step, Value};
use crate::budget::deep;
use crate::calculus::{Layer, Signature};
use crate::category::{Shape, ShapeKind};

/// What a computation among a model's own values `V` does first.
#[derive(Clone)]
pub enum Head<V> {
    /// It returns this value.
    Return(V),
    /// It performs the operation at this position on this argument, and gives the answer to this function.
    Perform(usize, V, V),
}

/// How values are taken apart and put together, where computations are trees of operations.
///
/// [`to_set`](Self::to_set) and [`from_set`](Self::from_set) then convert at every object. Each pair of
/// required methods must be inverse. They should not use the model's monad or `handle`, which are under test.
pub trait Convert: Clone + 'static {
    /// An element of any object.
    type Value: Clone + 'static;

    /// The outermost layer of an element of `x`, which is a base type, a product or a coproduct.
    fn layer(&self, x: &Shape, value: Self::Value) -> Layer<Self::Value>;

    /// The element of `x` with this outermost layer.
    fn build(&self, x: &Shape, layer: Layer<Self::Value>) -> Self::Value;

    /// What an element of `Y ⇒ Z` does first, given an element of `Y`.
    fn call(&self, f: Self::Value, argument: Self::Value) -> Head<Self::Value>;

    /// The element of `Y ⇒ Z` that does what `f` says.
    fn function(&self, f: Rc<dyn Fn(Self::Value) -> Head<Self::Value>>) -> Self::Value;

    /// What an element of `T Z` does first.
    fn head(&self, m: Self::Value) -> Head<Self::Value>;

    /// The element of `T Z` that does this first.
    fn computation(&self, head: Head<Self::Value>) -> Self::Value;

    /// `f : X → Y`, as a morphism of `set`. The computations of `set` must only return and perform.
    fn to_set<M: SetModel>(
        &self,
        set: &Set<M>,
        objects: [&Shape; 2],
        f: impl Fn(Self::Value) -> Self::Value + 'static,
    ) -> Morphism<M> {
        let (both, [x, y]) =
            (Converter { own: self.clone(), model: set.0.clone() }, objects.map(Shape::clone));
        Morphism::from_fn(move |input| both.export(&y, f(both.import(&x, input))))
    }

    /// A morphism `f : X → Y` of `set`, as a function on the model's own values.
    #[expect(clippy::wrong_self_convention, reason = "`self` converts, and is not converted")]
    fn from_set<M: SetModel>(
        &self,
        set: &Set<M>,
        objects: [&Shape; 2],
        f: Morphism<M>,
    ) -> Rc<dyn Fn(Self::Value) -> Self::Value> {
        let (both, [x, y]) =
            (Converter { own: self.clone(), model: set.0.clone() }, objects.map(Shape::clone));
        let set = set.clone();
        Rc::new(move |input| both.import(&y, set.image(&f, &both.export(&x, input))))
    }
}

/// Exports the values of `own` to those of `model`, and imports them back.
#[derive(Clone)]
struct Converter<C, M> {
    own: C,
    model: M,
}

impl<C: Convert, M: SetModel> Converter<C, M> {
    fn export(&self, x: &Shape, value: C::Value) -> Value<M> {
        deep(|| match x.kind() {
            ShapeKind::Exponential(s, y, z) => self.export_function(s, [y, z], value).into(),
            ShapeKind::Monad(s, z) => Value::computation(self.export_head(s, z, self.own.head(value))),
            _ => Value::from_layer(map_layer(x, self.own.layer(x, value), |y, part| self.export(y, part))),
        })
    }

    fn export_function(&self, s: &Signature<Shape>, objects: [&Shape; 2], f: C::Value) -> Function<M> {
        let (this, s, [y, z]) = (self.clone(), s.clone(), objects.map(Shape::clone));
        Function::new(move |argument| {
            this.export_head(&s, &z, this.own.call(f.clone(), this.import(&y, argument)))
        })
    }

    fn export_head(&self, s: &Signature<Shape>, z: &Shape, head: Head<C::Value>) -> M::Computation {
        match head {
            Head::Return(value) => self.model.unit(self.export(z, value)),
            Head::Perform(position, argument, rest) => {
                let op = &s.operations()[position];
                let first = self.model.perform(position, self.export(op.argument(), argument));
                self.model.bind(first, self.export_function(s, [op.result(), z], rest))
            }
        }
    }

    fn import(&self, x: &Shape, value: Value<M>) -> C::Value {
        deep(|| match x.kind() {
            ShapeKind::Exponential(s, y, z) => self.import_function(s, [y, z], value.into_function()),
            ShapeKind::Monad(s, z) => self.own.computation(self.import_head(s, z, value.into_computation())),
            _ => {
                let layer = value.layer().unwrap_or_else(|| ill_typed(&format!("an element of {x}")));
                self.own.build(x, map_layer(x, layer, |y, part| self.import(y, part)))
            }
        })
    }

    fn import_function(&self, s: &Signature<Shape>, objects: [&Shape; 2], f: Function<M>) -> C::Value {
        let (this, s, [y, z]) = (self.clone(), s.clone(), objects.map(Shape::clone));
        self.own
            .function(Rc::new(move |argument| this.import_head(&s, &z, f.call(this.export(&y, argument)))))
    }

    fn import_head(&self, s: &Signature<Shape>, z: &Shape, m: M::Computation) -> Head<C::Value> {
        match self.model.observe(m) {
            Step::Return(value) => Head::Return(self.import(z, value)),
            Step::Perform(position, argument, rest) => {
                let op = &s.operations()[position];
                let rest = self.import_function(s, [op.result(), z], rest);
                Head::Perform(position, self.import(op.argument(), argument), rest)
            }
            _ => panic!("a computation with an effect of the set model's own cannot be converted"),
        }
    }
}

/// Converts each part of a `layer` of an element of `x`, at the part's own object.
fn map_layer<A, B>(x: &Shape, layer: Layer<A>, convert: impl Fn(&Shape, A) -> B) -> Layer<B> {
    match (x.kind(), layer) {
        (ShapeKind::Base(_), Layer::Constant(constant)) => Layer::Constant(constant),
        (ShapeKind::Product(factors), Layer::Tuple(items)) if factors.len() == items.len() => {
            Layer::Tuple(factors.iter().zip(items).map(|(y, item)| convert(y, item)).collect())
        }
        (_, Layer::Inject(index, payload)) if let Some(y) = summands(x).get(index) => {
            Layer::Inject(index, convert(y, payload))
        }
        _ => ill_typed(&format!("an element of {x}")),
    }
}
