//! The categorical expression itself, in the paper's notation.
//!
//! Each method checks that its arguments have the domains and codomains that it is stated for. So a
//! denotation that passes [`Combinator::check`] is a well-formed morphism in every model.

mod expression;
mod print;

use effcat::calculus::{BaseType, Constant, Primitive, Signature, Theory};
use effcat::category::{
    Cartesian, Category, Handle, KleisliCoproducts, KleisliExponentials, Operations, Primitives, Shape,
    ShapeKind, StrongKleisliTriple, Unsupported,
};
use effcat::compare::{Choices, Compare, Comparison};

pub use expression::{Combinator, Form, Mismatch, Symbol};

/// The model whose morphisms are formal expressions. It prints denotations, and cannot run them.
#[derive(Clone, Copy, Debug, Default)]
pub struct Combinators;

type S = Signature<Shape>;

fn symbol(symbol: Symbol, from: Shape, to: Shape) -> Combinator {
    Combinator::new(Form::Symbol(symbol), from, to)
}

impl Category for Combinators {
    type Object = Shape;
    type Morphism = Combinator;

    fn identity(&self, x: &Shape) -> Combinator {
        symbol(Symbol::Identity, x.clone(), x.clone())
    }

    fn compose(&self, g: Combinator, f: Combinator) -> Combinator {
        let (from, to) = (f.domain().clone(), g.codomain().clone());
        Combinator::new(Form::Compose(g.from(f.codomain()), f), from, to)
    }
}

impl Cartesian for Combinators {
    fn product(&self, factors: &[Shape]) -> Shape {
        ShapeKind::Product(factors.to_vec()).into()
    }

    fn projection(&self, factors: &[Shape], index: usize) -> Combinator {
        symbol(Symbol::Projection(index), self.product(factors), factors[index].clone())
    }

    fn tuple(&self, x: &Shape, components: Vec<Combinator>) -> Combinator {
        let to = self.product(&components.iter().map(|f| f.codomain().clone()).collect::<Vec<_>>());
        Combinator::new(Form::Tuple(components.into_iter().map(|f| f.from(x)).collect()), x.clone(), to)
    }

    fn parallel(&self, x: &Shape, y: &Shape, f: Combinator, g: Combinator) -> Combinator {
        let to = self.pair(f.codomain(), g.codomain());
        Combinator::new(Form::Parallel(f.from(x), g.from(y)), self.pair(x, y), to)
    }

    fn swap(&self, x: &Shape, y: &Shape) -> Combinator {
        symbol(Symbol::Swap, self.pair(x, y), self.pair(y, x))
    }

    fn associator(&self, x: &Shape, y: &Shape, z: &Shape) -> Combinator {
        symbol(Symbol::Associator, self.pair(&self.pair(x, y), z), self.pair(x, &self.pair(y, z)))
    }

    fn associator_inverse(&self, x: &Shape, y: &Shape, z: &Shape) -> Combinator {
        symbol(Symbol::AssociatorInverse, self.pair(x, &self.pair(y, z)), self.pair(&self.pair(x, y), z))
    }

    fn variable(&self, innermost: &[Shape; 2], later: &[[Shape; 2]]) -> Combinator {
        let x = self.projection(innermost, 1);
        let (Some([context, _]), Some(outermost)) = (later.first(), later.last()) else { return x };
        self.compose(x, symbol(Symbol::Weakening(later.len()), self.product(outermost), context.clone()))
    }
}

impl StrongKleisliTriple for Combinators {
    fn monad(&self, s: &S, x: &Shape) -> Shape {
        ShapeKind::Monad(s.clone(), x.clone()).into()
    }

    fn unit(&self, s: &S, x: &Shape) -> Combinator {
        symbol(Symbol::Unit, x.clone(), self.monad(s, x))
    }

    fn extension(&self, s: &S, [x, y, z]: [&Shape; 3], f: Combinator) -> Combinator {
        let tz = self.monad(s, z);
        Combinator::new(
            Form::Extension(f.from(&self.pair(x, y)).to(&tz)),
            self.pair(x, &self.monad(s, y)),
            tz,
        )
    }

    fn map(&self, s: &S, [y, z]: [&Shape; 2], f: Combinator) -> Combinator {
        Combinator::new(Form::Map(f.from(y).to(z)), self.monad(s, y), self.monad(s, z))
    }

    fn multiplication(&self, s: &S, x: &Shape) -> Combinator {
        symbol(Symbol::Multiplication, self.monad(s, &self.monad(s, x)), self.monad(s, x))
    }

    fn strength(&self, s: &S, x: &Shape, y: &Shape) -> Combinator {
        symbol(Symbol::Strength, self.pair(x, &self.monad(s, y)), self.monad(s, &self.pair(x, y)))
    }

    fn strong_map(&self, s: &S, [x, y, z]: [&Shape; 3], f: Combinator) -> Combinator {
        self.compose(self.map(s, [&self.pair(x, y), z], f), self.strength(s, x, y))
    }
}

impl KleisliExponentials for Combinators {
    fn exponential(&self, s: &S, y: &Shape, z: &Shape) -> Shape {
        ShapeKind::Exponential(s.clone(), y.clone(), z.clone()).into()
    }

    fn curry(&self, s: &S, [x, y, z]: [&Shape; 3], f: Combinator) -> Combinator {
        let f = f.from(&self.pair(x, y)).to(&self.monad(s, z));
        Combinator::new(Form::Curry(f), x.clone(), self.exponential(s, y, z))
    }

    fn evaluation(&self, s: &S, y: &Shape, z: &Shape) -> Combinator {
        symbol(Symbol::Evaluation, self.pair(&self.exponential(s, y, z), y), self.monad(s, z))
    }
}

impl KleisliCoproducts for Combinators {
    fn coproduct(&self, summands: &[Shape]) -> Shape {
        ShapeKind::Coproduct(summands.to_vec()).into()
    }

    fn injection(&self, summands: &[Shape], index: usize) -> Combinator {
        symbol(Symbol::Injection(index), summands[index].clone(), self.coproduct(summands))
    }

    fn case(&self, s: &S, x: &Shape, summands: &[Shape], z: &Shape, arms: Vec<Combinator>) -> Combinator {
        assert_eq!(arms.len(), summands.len(), "`case` needs one arm for each summand");
        let tz = self.monad(s, z);
        let arms = arms.into_iter().zip(summands).map(|(f, y)| f.from(&self.pair(x, y)).to(&tz)).collect();
        Combinator::new(Form::Case(arms), self.pair(x, &self.coproduct(summands)), tz)
    }
}

impl Operations for Combinators {
    fn operation(&self, s: &S, position: usize) -> Combinator {
        let op = &s.operations()[position];
        named(op.name(), op.argument(), &self.monad(s, op.result()))
    }
}

impl Handle for Combinators {
    fn handle(&self, handled: &S, outer: &S, x: &Shape) -> Combinator {
        let result = self.monad(outer, x);
        symbol(
            Symbol::Handle,
            self.pair(&self.handler_object(handled, outer, x), &self.monad(handled, &result)),
            result,
        )
    }
}

fn named(name: &str, from: &Shape, to: &Shape) -> Combinator {
    symbol(Symbol::Interpretation(name.to_owned()), from.clone(), to.clone())
}

impl Primitives for Combinators {
    fn base_type(&self, base: &BaseType) -> Result<Shape, Unsupported> {
        Ok(ShapeKind::Base(base.clone()).into())
    }

    fn constant(&self, constant: &Constant, x: &Shape) -> Result<Combinator, Unsupported> {
        Ok(named(&constant.to_string(), &self.terminal(), x))
    }

    fn primitive(&self, f: &Primitive, x: &Shape, y: &Shape) -> Result<Combinator, Unsupported> {
        Ok(named(f.name(), x, y))
    }

    fn fixed_point(
        &self,
        name: &str,
        s: &S,
        [y, z]: [&Shape; 2],
        f: Combinator,
    ) -> Result<Combinator, Unsupported> {
        let function = self.exponential(s, y, z);
        let f = f.from(&self.pair(&function, y)).to(&self.monad(s, z));
        Ok(self.definition(name, &function, Combinator::new(Form::Fix(f), self.terminal(), function.clone())))
    }

    fn definition(&self, name: &str, x: &Shape, f: Combinator) -> Combinator {
        Combinator::new(
            Form::Definition(name.to_owned(), f.from(&self.terminal()).to(x)),
            self.terminal(),
            x.clone(),
        )
    }

    /// An expression stands for its value in any model, those of the theory included.
    fn satisfies(&self, _: &Theory) -> Result<(), Unsupported> {
        Ok(())
    }
}

/// Expressions are formal, so they can be checked but not compared.
impl Compare for Combinators {
    fn arbitrary(&self, name: &str, [x, y]: [&Shape; 2], _: &Choices) -> Option<Combinator> {
        Some(symbol(Symbol::Variable(name.to_owned()), x.clone(), y.clone()))
    }

    fn compare(&self, [x, y]: [&Shape; 2], f: &Combinator, g: &Combinator, _: &Choices) -> Comparison {
        Comparison::Unknown(
            match [f, g].into_iter().try_for_each(|side| side.clone().from(x).to(y).check()) {
                Ok(()) => "Both sides are well formed, but formal expressions cannot be compared.".to_owned(),
                Err(mismatch) => format!("A side is ill formed: {mismatch}."),
            },
        )
    }

    /// An abstract type is only a letter.
    fn has_generic_base_types(&self) -> bool {
        true
    }
}
