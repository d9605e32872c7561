//! Between the machine's values and first-order data.

use effcat::calculus::{BaseType, Datum, Layer, Primitive, Type};
use effcat::category::{Shape, ShapeKind};
use rustc_hash::FxHashMap;

use super::model::width;
use super::value::{Object, Value};

/// `value` as data, if it is an element of `⟦ty⟧`.
pub(super) fn to_datum(ty: &Type, value: Value) -> Option<Datum> {
    let mut shapes = Shapes::default();
    Datum::read(ty, (Shape::from(ty), value), |(x, value)| shapes.layer(&x, value))
}

/// The value that `datum` stands for, unless there is a function inside.
pub(super) fn from_datum(datum: &Datum) -> Option<Value> {
    datum.write(&mut build).map(|built| built.0)
}

/// `f(x)`, by way of data.
pub(super) fn apply_primitive(f: &Primitive, x: Value) -> Value {
    let parameters = f.parameters();
    let arguments = if parameters.len() == 1 { std::slice::from_ref(&x) } else { x.fields() };
    let data: Option<Vec<_>> =
        parameters.iter().zip(arguments).map(|(ty, x)| to_datum(ty, x.clone())).collect();
    data.and_then(|data| from_datum(&f.apply(&data)?)).expect("a primitive is total on its parameters")
}

/// Puts one layer around values. Each is paired with whether it is a tuple.
fn build(layer: Layer<(Value, bool)>) -> (Value, bool) {
    match layer {
        Layer::Constant(constant) => (Value::constant(constant), false),
        Layer::Tuple(items) => (Value::record(0, items.len(), |index| items[index].0.clone()), true),
        Layer::Inject(index, (payload, is_tuple)) => (Value::injection(index, payload, is_tuple), false),
    }
}

/// The `data` types that have been unrolled.
#[derive(Default)]
pub(super) struct Shapes(FxHashMap<Shape, Shape>);

impl Shapes {
    /// The outermost former of `value`, an element of `x`, unless it is a function or a computation.
    pub fn layer(&mut self, x: &Shape, value: Value) -> Option<Layer<(Shape, Value)>> {
        Some(match (self.unroll(x).kind(), value.object.as_deref()) {
            (ShapeKind::Base(_), Some(Object::Constant(constant))) => Layer::Constant(constant.clone()),
            (ShapeKind::Base(_), _) => Layer::Constant(value.word.into()),
            (ShapeKind::Product(factors), _) => {
                Layer::Tuple(factors.iter().cloned().zip(value.fields().iter().cloned()).collect())
            }
            (ShapeKind::Coproduct(summands), _) => {
                let (index, summand) = (value.word as usize, summands.get(value.word as usize)?);
                let payload = if width(summand).is_some() { value } else { value.fields().first()?.clone() };
                Layer::Inject(index, (summand.clone(), payload))
            }
            _ => return None,
        })
    }

    /// A `data` type as a coproduct, and any other object as it is.
    pub fn unroll(&mut self, x: &Shape) -> Shape {
        let ShapeKind::Base(BaseType::Data(data)) = x.kind() else { return x.clone() };
        self.0.entry(x.clone()).or_insert_with(|| Shape::from(&data.unrolled())).clone()
    }
}
