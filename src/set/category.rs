//! The category of sets, around a [`SetModel`].

use std::rc::Rc;

use super::input::Input;
use super::morphism::{Binary, Node, Unary};
use super::{Function, Morphism, SetModel, Step, Value};
use crate::calculus::{BaseType, ComputationType, Constant, Datum, Primitive, Signature, Theory};
use crate::category::event::{Event, Run, RunError};
use crate::category::{
    Cartesian, Category, Handle, KleisliCoproducts, KleisliExponentials, Operations, Primitives, Shape,
    ShapeKind, StrongKleisliTriple, Unsupported,
};

/// The whole model made from `M`. It has every base type, every interpreted primitive, and recursion.
#[derive(Clone, Copy, Debug, Default)]
pub struct Set<M>(pub(crate) M);

impl<M: SetModel> Set<M> {
    /// The category of sets, with the monads of `model`.
    pub fn new(model: M) -> Self {
        Self(model)
    }

    /// The image of `x` under `f`.
    pub fn image(&self, f: &Morphism<M>, x: &Value<M>) -> Value<M> {
        f.apply(&self.0, &Input::Whole(x))
    }

    fn event(&self, m: M::Computation, ty: &ComputationType) -> Result<Event, RunError> {
        match self.0.observe(m).only() {
            Step::Return(value) => value.to_datum(&ty.value).map(Event::Return),
            Step::Perform(position, argument, rest) => {
                let (this, ty) = (self.clone(), ty.clone());
                let argument =
                    ty.signature.operations().get(position).and_then(|op| argument.to_datum(op.argument()));
                let resume = move |answer: &Datum| {
                    this.event(rest.call(Value::from_datum(answer).ok_or(RunError::Unreadable)?), &ty)
                };
                argument.map(|argument| Event::Perform(position, argument, Rc::new(resume)))
            }
            Step::Effect(..) | Step::Within(_) => None,
        }
        .ok_or(RunError::Unreadable)
    }
}

impl<M: SetModel> Category for Set<M> {
    type Object = Shape;
    type Morphism = Morphism<M>;

    fn identity(&self, _: &Shape) -> Morphism<M> {
        Morphism::new(Node::Identity)
    }

    fn compose(&self, g: Morphism<M>, f: Morphism<M>) -> Morphism<M> {
        g.after(f)
    }
}

impl<M: SetModel> Cartesian for Set<M> {
    fn product(&self, factors: &[Shape]) -> Shape {
        ShapeKind::Product(factors.to_vec()).into()
    }

    fn projection(&self, factors: &[Shape], index: usize) -> Morphism<M> {
        Morphism::new(if (factors.len(), index) == (2, 1) { Node::Variable(0) } else { Node::Project(index) })
    }

    fn tuple(&self, _: &Shape, components: Vec<Morphism<M>>) -> Morphism<M> {
        Morphism::new(if components.is_empty() {
            Node::Constant(Value::unit())
        } else {
            Node::Tuple(components)
        })
    }

    fn associator_inverse(&self, x: &Shape, _: &Shape, _: &Shape) -> Morphism<M> {
        Morphism::new(Node::Regroup(self.identity(x)))
    }

    fn variable(&self, _: &[Shape; 2], later: &[[Shape; 2]]) -> Morphism<M> {
        Morphism::new(Node::Variable(later.len()))
    }
}

impl<M: SetModel> StrongKleisliTriple for Set<M> {
    fn monad(&self, s: &Signature<Shape>, x: &Shape) -> Shape {
        ShapeKind::Monad(s.clone(), x.clone()).into()
    }

    fn unit(&self, _: &Signature<Shape>, _: &Shape) -> Morphism<M> {
        Morphism::unary(Unary::Unit)
    }

    fn extension(&self, _: &Signature<Shape>, _: [&Shape; 3], f: Morphism<M>) -> Morphism<M> {
        Morphism::binary(Binary::Extension(f))
    }
}

impl<M: SetModel> KleisliExponentials for Set<M> {
    fn exponential(&self, s: &Signature<Shape>, y: &Shape, z: &Shape) -> Shape {
        ShapeKind::Exponential(s.clone(), y.clone(), z.clone()).into()
    }

    fn curry(&self, _: &Signature<Shape>, _: [&Shape; 3], f: Morphism<M>) -> Morphism<M> {
        Morphism::new(Node::Curry(f))
    }

    fn evaluation(&self, _: &Signature<Shape>, _: &Shape, _: &Shape) -> Morphism<M> {
        Morphism::binary(Binary::Evaluation)
    }
}

impl<M: SetModel> KleisliCoproducts for Set<M> {
    fn coproduct(&self, summands: &[Shape]) -> Shape {
        ShapeKind::Coproduct(summands.to_vec()).into()
    }

    fn injection(&self, _: &[Shape], index: usize) -> Morphism<M> {
        Morphism::unary(Unary::Inject(index))
    }

    fn case(
        &self,
        _: &Signature<Shape>,
        _: &Shape,
        _: &[Shape],
        _: &Shape,
        arms: Vec<Morphism<M>>,
    ) -> Morphism<M> {
        Morphism::binary(Binary::Case(arms.into_iter().collect()))
    }
}

impl<M: SetModel> Operations for Set<M> {
    fn operation(&self, _: &Signature<Shape>, position: usize) -> Morphism<M> {
        Morphism::unary(Unary::Perform(position))
    }
}

impl<M: SetModel> Handle for Set<M> {
    fn handle(&self, _: &Signature<Shape>, _: &Signature<Shape>, _: &Shape) -> Morphism<M> {
        Morphism::binary(Binary::Handle)
    }
}

impl<M: SetModel> Primitives for Set<M> {
    fn base_type(&self, base: &BaseType) -> Result<Shape, Unsupported> {
        Ok(ShapeKind::Base(base.clone()).into())
    }

    fn constant(&self, constant: &Constant, _: &Shape) -> Result<Morphism<M>, Unsupported> {
        Ok(Morphism::constant(Value::constant(constant.clone())))
    }

    fn primitive(&self, f: &Primitive, x: &Shape, _: &Shape) -> Result<Morphism<M>, Unsupported> {
        Ok(match f {
            Primitive::Roll(_) | Primitive::Unroll(_) => self.identity(x),
            Primitive::Builtin(builtin) if f.parameters().len() == 2 => {
                Morphism::binary(Binary::Builtin(*builtin))
            }
            _ if f.is_uninterpreted() => return Err(Unsupported::Primitive(f.name().to_owned())),
            _ => Morphism::unary(Unary::Primitive(f.clone(), f.parameters())),
        })
    }

    fn fixed_point(
        &self,
        _: &str,
        _: &Signature<Shape>,
        _: [&Shape; 2],
        f: Morphism<M>,
    ) -> Result<Morphism<M>, Unsupported> {
        Ok(Morphism::constant(Function::recursive(&self.0, f).into()))
    }

    fn definition(&self, _: &str, _: &Shape, f: Morphism<M>) -> Morphism<M> {
        Morphism::constant(self.image(&f, &Value::unit()))
    }

    fn satisfies(&self, theory: &Theory) -> Result<(), Unsupported> {
        self.0.satisfies(theory)
    }
}

impl<M: SetModel> Run for Set<M> {
    fn start(&self, program: &Morphism<M>, ty: &ComputationType) -> Result<Event, RunError> {
        self.event(program.run(&self.0, &Input::Whole(&Value::unit())), ty)
    }
}
