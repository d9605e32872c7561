//! Code is compared by running it. The free model makes up the inputs, and looks at the outputs.

use std::rc::Rc;

use effcat::calculus::Layer;
use effcat::category::{Shape, ShapeKind};
use effcat::compare::{Choices, Compare, Comparison};
use effcat::set::{Convert, Head, Set};

use super::convert::Shapes;
use super::instruction::{APPLY, Program};
use super::model::{Combinator, width};
use super::value::{Object, Value};
use super::{Code, Machine};
use crate::free::Free;

impl Compare for Machine {
    fn arbitrary(&self, name: &str, objects: [&Shape; 2], choices: &Choices) -> Option<Code> {
        let (f, [x, y]) = (Set::new(Free).arbitrary(name, objects, choices)?, objects.map(Shape::clone));
        let native = move |program: &Program, input: Value| {
            program.from_set(&Set::new(Free), [&x, &y], f.clone())(input)
        };
        Some(Combinator::Native(Rc::new(native)).code())
    }

    fn compare(&self, objects: [&Shape; 2], f: &Code, g: &Code, choices: &Choices) -> Comparison {
        let [f, g] = [f, g].map(|side| {
            let program = Program::new(side);
            program.clone().to_set(&Set::new(Free), objects, move |input| program.image(input))
        });
        Set::new(Free).compare(objects, &f, &g, choices)
    }
}

/// A function is code of one program, and a computation is a function that ignores its argument.
impl Convert for Program {
    type Value = Value;

    fn layer(&self, x: &Shape, value: Value) -> Layer<Value> {
        match Shapes::default().layer(x, value).expect("it is no function") {
            Layer::Constant(constant) => Layer::Constant(constant),
            Layer::Tuple(items) => Layer::Tuple(items.into_iter().map(|(_, item)| item).collect()),
            Layer::Inject(index, (_, payload)) => Layer::Inject(index, payload),
        }
    }

    fn build(&self, x: &Shape, layer: Layer<Value>) -> Value {
        match (Shapes::default().unroll(x).kind(), layer) {
            (ShapeKind::Coproduct(summands), Layer::Inject(index, payload)) => {
                Value::injection(index, payload, width(&summands[index]).is_some())
            }
            (_, Layer::Tuple(items)) => Value::record(0, items.len(), |index| items[index].clone()),
            (_, Layer::Constant(constant)) => Value::constant(constant),
            _ => unreachable!("only a coproduct has injections"),
        }
    }

    fn call(&self, f: Value, argument: Value) -> Head<Value> {
        Program::call(self, f, argument)
    }

    fn function(&self, f: Rc<dyn Fn(Value) -> Head<Value>>) -> Value {
        Value::boxed(APPLY.into(), Object::Foreign(Box::new(move |argument| f(argument))))
    }

    fn head(&self, m: Value) -> Head<Value> {
        Program::call(self, m, Value::default())
    }

    fn computation(&self, head: Head<Value>) -> Value {
        self.function(Rc::new(move |_| head.clone()))
    }
}
