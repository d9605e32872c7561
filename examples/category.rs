//! Write a whole category: the product of two models, in which all structure is pointwise.

use std::error::Error;

use effcat::calculus::{BaseType, Constant, Signature};
use effcat::category::*;
use effcat::compare::{Choices, Compare, Comparison};
use effcat::set::Set;
use effcat_models::{Free, TermModel};

/// An object is a pair of objects, and a morphism is a pair of morphisms.
struct Both<A, B>(A, B);

type Object<A, B> = (<A as Category>::Object, <B as Category>::Object);
type Morphism<A, B> = (<A as Category>::Morphism, <B as Category>::Morphism);

/// A list of pairs, or a signature over pairs, as a pair of them.
fn unzip<X: Clone, Y: Clone>(pairs: &[(X, Y)]) -> (Vec<X>, Vec<Y>) {
    pairs.iter().cloned().unzip()
}

fn split<X: Clone, Y: Clone>(s: &Signature<(X, Y)>) -> (Signature<X>, Signature<Y>) {
    (s.map(|x| x.0.clone()), s.map(|x| x.1.clone()))
}

impl<A: Model, B: Model> Category for Both<A, B> {
    type Object = Object<A, B>;
    type Morphism = Morphism<A, B>;

    fn identity(&self, x: &Self::Object) -> Self::Morphism {
        (self.0.identity(&x.0), self.1.identity(&x.1))
    }

    fn compose(&self, g: Self::Morphism, f: Self::Morphism) -> Self::Morphism {
        (self.0.compose(g.0, f.0), self.1.compose(g.1, f.1))
    }
}

impl<A: Model, B: Model> Cartesian for Both<A, B> {
    fn product(&self, factors: &[Self::Object]) -> Self::Object {
        let (a, b) = unzip(factors);
        (self.0.product(&a), self.1.product(&b))
    }

    fn projection(&self, factors: &[Self::Object], index: usize) -> Self::Morphism {
        let (a, b) = unzip(factors);
        (self.0.projection(&a, index), self.1.projection(&b, index))
    }

    fn tuple(&self, x: &Self::Object, components: Vec<Self::Morphism>) -> Self::Morphism {
        let (a, b) = unzip(&components);
        (self.0.tuple(&x.0, a), self.1.tuple(&x.1, b))
    }
}

impl<A: Model, B: Model> StrongKleisliTriple for Both<A, B> {
    fn monad(&self, s: &Signature<Self::Object>, x: &Self::Object) -> Self::Object {
        let s = split(s);
        (self.0.monad(&s.0, &x.0), self.1.monad(&s.1, &x.1))
    }

    fn unit(&self, s: &Signature<Self::Object>, x: &Self::Object) -> Self::Morphism {
        let s = split(s);
        (self.0.unit(&s.0, &x.0), self.1.unit(&s.1, &x.1))
    }

    fn extension(
        &self,
        s: &Signature<Self::Object>,
        xyz: [&Self::Object; 3],
        f: Self::Morphism,
    ) -> Self::Morphism {
        let s = split(s);
        (self.0.extension(&s.0, xyz.map(|x| &x.0), f.0), self.1.extension(&s.1, xyz.map(|x| &x.1), f.1))
    }
}

impl<A: Model, B: Model> KleisliExponentials for Both<A, B> {
    fn exponential(&self, s: &Signature<Self::Object>, y: &Self::Object, z: &Self::Object) -> Self::Object {
        let s = split(s);
        (self.0.exponential(&s.0, &y.0, &z.0), self.1.exponential(&s.1, &y.1, &z.1))
    }

    fn curry(
        &self,
        s: &Signature<Self::Object>,
        xyz: [&Self::Object; 3],
        f: Self::Morphism,
    ) -> Self::Morphism {
        let s = split(s);
        (self.0.curry(&s.0, xyz.map(|x| &x.0), f.0), self.1.curry(&s.1, xyz.map(|x| &x.1), f.1))
    }

    fn evaluation(&self, s: &Signature<Self::Object>, y: &Self::Object, z: &Self::Object) -> Self::Morphism {
        let s = split(s);
        (self.0.evaluation(&s.0, &y.0, &z.0), self.1.evaluation(&s.1, &y.1, &z.1))
    }
}

impl<A: Model, B: Model> KleisliCoproducts for Both<A, B> {
    fn coproduct(&self, summands: &[Self::Object]) -> Self::Object {
        let (a, b) = unzip(summands);
        (self.0.coproduct(&a), self.1.coproduct(&b))
    }

    fn injection(&self, summands: &[Self::Object], index: usize) -> Self::Morphism {
        let (a, b) = unzip(summands);
        (self.0.injection(&a, index), self.1.injection(&b, index))
    }

    fn case(
        &self,
        s: &Signature<Self::Object>,
        x: &Self::Object,
        summands: &[Self::Object],
        z: &Self::Object,
        arms: Vec<Self::Morphism>,
    ) -> Self::Morphism {
        let (s, ys, arms) = (split(s), unzip(summands), unzip(&arms));
        (self.0.case(&s.0, &x.0, &ys.0, &z.0, arms.0), self.1.case(&s.1, &x.1, &ys.1, &z.1, arms.1))
    }
}

impl<A: Model, B: Model> Operations for Both<A, B> {
    fn operation(&self, s: &Signature<Self::Object>, position: usize) -> Self::Morphism {
        let s = split(s);
        (self.0.operation(&s.0, position), self.1.operation(&s.1, position))
    }
}

/// `handle` could be pointwise too. Here it comes from the algebras of the two models instead.
impl<A: Model, B: Model> Handle for Both<A, B> {
    fn handle(
        &self,
        handled: &Signature<Self::Object>,
        outer: &Signature<Self::Object>,
        x: &Self::Object,
    ) -> Self::Morphism {
        let (s, t) = (split(handled), split(outer));
        let family = (algebras(&self.0, &s.0, &t.0, &x.0), algebras(&self.1, &s.1, &t.1, &x.1));
        handle_from_algebras(self, handled, outer, x, family)
    }
}

/// Base types and constants are interpreted. Primitives, recursion and theories are declined.
impl<A: Model, B: Model> Primitives for Both<A, B> {
    fn base_type(&self, base: &BaseType) -> Result<Self::Object, Unsupported> {
        Ok((self.0.base_type(base)?, self.1.base_type(base)?))
    }

    fn constant(&self, constant: &Constant, x: &Self::Object) -> Result<Self::Morphism, Unsupported> {
        Ok((self.0.constant(constant, &x.0)?, self.1.constant(constant, &x.1)?))
    }
}

/// This is what the law checker needs.
impl<A: Compare, B: Compare> Compare for Both<A, B> {
    fn arbitrary(&self, name: &str, xy: [&Self::Object; 2], choices: &Choices) -> Option<Self::Morphism> {
        let (a, b) = (choices.child(0), choices.child(1));
        let f =
            (self.0.arbitrary(name, xy.map(|x| &x.0), &a)?, self.1.arbitrary(name, xy.map(|x| &x.1), &b)?);
        choices.describe(move || format!("({a}, {b})"));
        Some(f)
    }

    /// A pair of morphisms is only as sure as the less sure of the two.
    fn compare(
        &self,
        xy: [&Self::Object; 2],
        f: &Self::Morphism,
        g: &Self::Morphism,
        choices: &Choices,
    ) -> Comparison {
        let a = self.0.compare(xy.map(|x| &x.0), &f.0, &g.0, &choices.child(0));
        match (a, self.1.compare(xy.map(|x| &x.1), &f.1, &g.1, &choices.child(1))) {
            (Comparison::Proved, other) | (other, Comparison::Proved) => other,
            (Comparison::Tested, other) | (other, _) => other,
        }
    }
}

fn main() -> Result<(), Box<dyn Error>> {
    let model = Both(Set::new(Free), TermModel);
    effcat::laws::model(&model).cases(20).check().assert();

    let program = effcat::surface::parse("def one() : int = let x = 1 in x \n def two() : int = 1 + 1")?;
    effcat::denote(&model, &program.call("one", &[])?)?;

    let declined = effcat::denote(&model, &program.call("two", &[])?).err().ok_or("`+` is declined")?;
    assert_eq!(declined.to_string(), "the model does not interpret the primitive `+`");
    println!("{declined}");
    Ok(())
}

#[test]
fn a_whole_category_is_lawful() {
    main().unwrap();
}
