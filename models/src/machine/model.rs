//! The category of code.

use effcat::Shared;
use effcat::calculus::{BaseType, Constant, Primitive, Signature, Theory};
use effcat::category::{
    Cartesian, Category, Handle, KleisliCoproducts, KleisliExponentials, Operations, Primitives, Shape,
    ShapeKind, StrongKleisliTriple, Unsupported,
};

use super::instruction::Native;

/// The model whose morphisms are code for an abstract machine. It is the fastest at running programs.
#[derive(Clone, Copy, Debug, Default)]
pub struct Machine;

/// A morphism of [`Machine`].
#[derive(Clone)]
pub struct Code(pub(super) Shared<Combinator>);

pub(super) enum Combinator {
    Identity,
    Compose(Code, Code),
    Project(usize),
    /// `π₂ ∘ π₁ⁿ`
    Variable(usize),
    Tuple(Vec<Code>),
    Inject(usize, Width),
    Constant(Constant),
    Primitive(Primitive),
    Native(Native),
    Definition(Code),
    /// With the width of the argument, as [`Combinator::Curry`] has.
    FixedPoint(Width, Code),
    Curry(Width, Code),
    Unit,
    Extension(Code),
    Case(Vec<(Width, Code)>),
    Evaluation,
    Operation(usize),
    Handle,
}

/// The number of factors of an object, if it is a product. Those are passed and injected without a box.
pub(super) type Width = Option<usize>;

pub(super) fn width(x: &Shape) -> Width {
    if let ShapeKind::Product(factors) = x.kind() { Some(factors.len()) } else { None }
}

impl Combinator {
    pub fn code(self) -> Code {
        Code(Shared::new(self))
    }
}

impl Category for Machine {
    type Object = Shape;
    type Morphism = Code;

    fn identity(&self, _: &Shape) -> Code {
        Combinator::Identity.code()
    }

    fn compose(&self, g: Code, f: Code) -> Code {
        Combinator::Compose(g, f).code()
    }
}

impl Cartesian for Machine {
    fn product(&self, factors: &[Shape]) -> Shape {
        ShapeKind::Product(factors.to_vec()).into()
    }

    fn projection(&self, _: &[Shape], index: usize) -> Code {
        Combinator::Project(index).code()
    }

    fn tuple(&self, _: &Shape, components: Vec<Code>) -> Code {
        Combinator::Tuple(components).code()
    }

    fn variable(&self, _: &[Shape; 2], later: &[[Shape; 2]]) -> Code {
        Combinator::Variable(later.len()).code()
    }
}

impl StrongKleisliTriple for Machine {
    fn monad(&self, s: &Signature<Shape>, x: &Shape) -> Shape {
        ShapeKind::Monad(s.clone(), x.clone()).into()
    }

    fn unit(&self, _: &Signature<Shape>, _: &Shape) -> Code {
        Combinator::Unit.code()
    }

    fn extension(&self, _: &Signature<Shape>, _: [&Shape; 3], f: Code) -> Code {
        Combinator::Extension(f).code()
    }
}

impl KleisliExponentials for Machine {
    fn exponential(&self, s: &Signature<Shape>, y: &Shape, z: &Shape) -> Shape {
        ShapeKind::Exponential(s.clone(), y.clone(), z.clone()).into()
    }

    fn curry(&self, _: &Signature<Shape>, [_, y, _]: [&Shape; 3], f: Code) -> Code {
        Combinator::Curry(width(y), f).code()
    }

    fn evaluation(&self, _: &Signature<Shape>, _: &Shape, _: &Shape) -> Code {
        Combinator::Evaluation.code()
    }
}

impl KleisliCoproducts for Machine {
    fn coproduct(&self, summands: &[Shape]) -> Shape {
        ShapeKind::Coproduct(summands.to_vec()).into()
    }

    fn injection(&self, summands: &[Shape], index: usize) -> Code {
        Combinator::Inject(index, width(&summands[index])).code()
    }

    fn case(&self, _: &Signature<Shape>, _: &Shape, summands: &[Shape], _: &Shape, arms: Vec<Code>) -> Code {
        Combinator::Case(summands.iter().map(width).zip(arms).collect()).code()
    }
}

impl Operations for Machine {
    fn operation(&self, _: &Signature<Shape>, position: usize) -> Code {
        Combinator::Operation(position).code()
    }
}

impl Handle for Machine {
    fn handle(&self, _: &Signature<Shape>, _: &Signature<Shape>, _: &Shape) -> Code {
        Combinator::Handle.code()
    }
}

impl Primitives for Machine {
    fn base_type(&self, base: &BaseType) -> Result<Shape, Unsupported> {
        Ok(ShapeKind::Base(base.clone()).into())
    }

    fn constant(&self, constant: &Constant, _: &Shape) -> Result<Code, Unsupported> {
        Ok(Combinator::Constant(constant.clone()).code())
    }

    fn primitive(&self, f: &Primitive, x: &Shape, _: &Shape) -> Result<Code, Unsupported> {
        match f {
            Primitive::Roll(_) | Primitive::Unroll(_) => Ok(self.identity(x)),
            _ if f.is_uninterpreted() => Err(Unsupported::Primitive(f.name().to_owned())),
            _ => Ok(Combinator::Primitive(f.clone()).code()),
        }
    }

    fn fixed_point(
        &self,
        _: &str,
        _: &Signature<Shape>,
        [y, _]: [&Shape; 2],
        f: Code,
    ) -> Result<Code, Unsupported> {
        Ok(Combinator::FixedPoint(width(y), f).code())
    }

    fn definition(&self, _: &str, _: &Shape, f: Code) -> Code {
        Combinator::Definition(f).code()
    }

    /// As in the free model, a computation stands for its class modulo the axioms.
    fn satisfies(&self, _: &Theory) -> Result<(), Unsupported> {
        Ok(())
    }
}
