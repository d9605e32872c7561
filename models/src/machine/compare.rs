//! Code is compared by running it. The free model makes up the inputs, and looks at the outputs.

use std::rc::Rc;

use effcat::budget::deep;
use effcat::calculus::{Layer, Signature};
use effcat::category::{Shape, ShapeKind};
use effcat::compare::{Choices, Compare, Comparison};
use effcat::set::{self, Function, Set, SetModel, Step};

use super::convert::{Shapes, build};
use super::instruction::{APPLY, Program};
use super::model::{Combinator, width};
use super::value::{Object, Outcome, Value};
use super::{Code, Machine};
use crate::free::{Free, Tree};

type Element = set::Value<Free>;

impl Compare for Machine {
    fn arbitrary(&self, name: &str, objects: [&Shape; 2], choices: &Choices) -> Option<Code> {
        let (f, [x, y]) = (Set::new(Free).arbitrary(name, objects, choices)?, objects.map(Shape::clone));
        let native = move |program: &Program, input: Value| {
            program.import(&y, Set::new(Free).image(&f, &program.export(&x, input)))
        };
        Some(Combinator::Native(Rc::new(native)).code())
    }

    fn compare(&self, objects: [&Shape; 2], f: &Code, g: &Code, choices: &Choices) -> Comparison {
        let [f, g] = [f, g].map(|side| {
            let (program, [x, y]) = (Program::new(side), objects.map(Shape::clone));
            set::Morphism::from_fn(move |input| program.export(&y, program.image(program.import(&x, input))))
        });
        Set::new(Free).compare(objects, &f, &g, choices)
    }
}

/// The type `T_S Z` of a call.
type Returns = (Signature<Shape>, Shape);

impl Program {
    /// `value`, as an element of `x` in the free model.
    fn export(&self, x: &Shape, value: Value) -> Element {
        let export = |(x, value): (Shape, Value)| deep(|| self.export(&x, value));
        match x.kind() {
            ShapeKind::Exponential(s, y, z) => self.export_function(y, (s.clone(), z.clone()), value).into(),
            ShapeKind::Monad(s, z) => {
                Element::computation(self.tree(&(s.clone(), z.clone()), self.call(value, Value::default())))
            }
            _ => Element::from_layer(match Shapes::default().layer(x, value).expect("it is no function") {
                Layer::Constant(constant) => Layer::Constant(constant),
                Layer::Tuple(items) => Layer::Tuple(items.into_iter().map(export).collect()),
                Layer::Inject(index, payload) => Layer::Inject(index, export(payload)),
            }),
        }
    }

    fn export_function(&self, y: &Shape, returns: Returns, f: Value) -> Function<Free> {
        let (this, y) = (self.clone(), y.clone());
        Function::new(move |argument| this.tree(&returns, this.call(f.clone(), this.import(&y, argument))))
    }

    fn tree(&self, returns: &Returns, outcome: Outcome) -> Tree {
        match outcome {
            Outcome::Return(value) => Free.unit(self.export(&returns.1, value)),
            Outcome::Perform(position, argument, rest) => {
                let op = &returns.0.operations()[position];
                let first = Free.perform(position, self.export(op.argument(), argument));
                Free.bind(first, self.export_function(op.result(), returns.clone(), rest))
            }
        }
    }

    /// The free model's `element` of `x`, as a value.
    fn import(&self, x: &Shape, element: Element) -> Value {
        let import = |(x, element): (&Shape, Element)| (deep(|| self.import(x, element)), width(x).is_some());
        match (Shapes::default().unroll(x).kind(), element.layer()) {
            (ShapeKind::Exponential(s, y, z), _) => {
                self.import_function(y, (s.clone(), z.clone()), element.into_function())
            }
            (ShapeKind::Monad(s, z), _) => {
                let thunk = Function::new(move |_| element.clone().into_computation());
                self.import_function(&ShapeKind::Product(Vec::new()).into(), (s.clone(), z.clone()), thunk)
            }
            (ShapeKind::Product(factors), Some(Layer::Tuple(items))) => {
                build(Layer::Tuple(factors.iter().zip(items).map(import).collect())).0
            }
            (ShapeKind::Coproduct(summands), Some(Layer::Inject(index, payload))) => {
                build(Layer::Inject(index, import((&summands[index], payload)))).0
            }
            (_, Some(Layer::Constant(constant))) => Value::constant(constant),
            _ => unreachable!("the free model gives elements of the objects asked for"),
        }
    }

    fn import_function(&self, y: &Shape, returns: Returns, f: Function<Free>) -> Value {
        let (this, y) = (self.clone(), y.clone());
        let call = move |argument: Value| match Free.observe(f.call(this.export(&y, argument))) {
            Step::Return(element) => Outcome::Return(this.import(&returns.1, element)),
            Step::Perform(position, argument, rest) => {
                let op = &returns.0.operations()[position];
                let rest = this.import_function(op.result(), returns.clone(), rest);
                Outcome::Perform(position, this.import(op.argument(), argument), rest)
            }
            _ => unreachable!("the free model has no effects of its own"),
        };
        Value::boxed(APPLY.into(), Object::Foreign(Box::new(call)))
    }
}
