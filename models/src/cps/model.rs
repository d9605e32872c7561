//! The monads `D_S` on the closed types of System F, with their operations and `handle`.

use effcat::budget::spend;
use effcat::calculus::{BaseType, Constant, Primitive, Signature};
use effcat::category::{
    Cartesian, Category, Handle, KleisliCoproducts, KleisliExponentials, Operations, Primitives,
    StrongKleisliTriple, Unsupported,
};

use super::Morphism;
use crate::system_f::{Term, Type, TypeVariable, Variable};

/// The CPS model. Objects are closed types of System F, and a morphism `X → Y` is a term `x : X ⊢ M : Y`.
///
/// It has every base type and primitive, and fixed points. It satisfies no theory.
#[derive(Clone, Copy, Debug, Default)]
pub struct Cps;

/// `H_S[β] = ∏ (A_op × (B_op → β) → β)`
fn handlers(s: &Signature<Type>, beta: &Type) -> Type {
    spend(s.operations().len() as u64);
    let clauses = s.operations().iter().map(|op| Cps.pair(op.argument(), &op.result().to(beta)).to(beta));
    Type::clauses(s, beta, clauses)
}

/// `Λβ. λk : X → β. λh : H_S[β]. body`, of type `D_S X`.
fn computation(s: &Signature<Type>, x: &Type, body: impl FnOnce(&Type, Term, Term) -> Term) -> Term {
    Term::generalize(|beta| {
        Term::lambda("k", &x.to(beta), |k| Term::lambda("h", &handlers(s, beta), |h| body(beta, k, h)))
    })
}

impl Category for Cps {
    type Object = Type;
    type Morphism = Morphism;

    fn identity(&self, _: &Type) -> Morphism {
        Morphism::new(|x| x)
    }

    fn compose(&self, g: Morphism, f: Morphism) -> Morphism {
        Morphism::new(move |x| g.of(f.of(x)))
    }
}

impl Cartesian for Cps {
    fn product(&self, factors: &[Type]) -> Type {
        Type::product(factors.to_vec())
    }

    fn projection(&self, _: &[Type], index: usize) -> Morphism {
        Morphism::new(move |x| x.item(index))
    }

    fn tuple(&self, _: &Type, components: Vec<Morphism>) -> Morphism {
        Morphism::new(move |x| Term::tuple(components.iter().map(|f| f.of(x.clone()))))
    }

    fn variable(&self, _: &[Type; 2], later: &[[Type; 2]]) -> Morphism {
        let n = later.len();
        Morphism::new(move |context| context.lookup(n))
    }
}

impl StrongKleisliTriple for Cps {
    /// `D_S X = ∀β. (X → β) → H_S[β] → β`
    fn monad(&self, s: &Signature<Type>, x: &Type) -> Type {
        let variable = TypeVariable::fresh();
        let beta = &variable.ty();
        Type::forall(&variable, &x.to(beta).to(&handlers(s, beta).to(beta)))
    }

    /// `x ⊢ Λβ. λk. λh. k x`
    fn unit(&self, s: &Signature<Type>, x: &Type) -> Morphism {
        let (s, ty) = (s.clone(), x.clone());
        Morphism::new(move |x| computation(&s, &ty, |_, k, _| k.apply(x)))
    }

    /// `x, m ⊢ Λβ. λk. λh. m [β] (λy. f(x, y) [β] k h) h`
    fn extension(&self, s: &Signature<Type>, [_, y, z]: [&Type; 3], f: Morphism) -> Morphism {
        let (s, y, z) = (s.clone(), y.clone(), z.clone());
        Morphism::binary(move |x, m| {
            computation(&s, &z, |beta, k, h| {
                let rest = Term::lambda("y", &y, |y| f.of_pair(x, y).at(beta).apply(k).apply(h.clone()));
                m.at(beta).apply(rest).apply(h)
            })
        })
    }
}

impl KleisliExponentials for Cps {
    /// `Y → D_S Z`
    fn exponential(&self, s: &Signature<Type>, y: &Type, z: &Type) -> Type {
        y.to(&self.monad(s, z))
    }

    fn curry(&self, _: &Signature<Type>, [_, y, _]: [&Type; 3], f: Morphism) -> Morphism {
        let y = y.clone();
        Morphism::new(move |x| Term::lambda("x", &y, |y| f.of_pair(x, y)))
    }

    fn evaluation(&self, _: &Signature<Type>, _: &Type, _: &Type) -> Morphism {
        Morphism::binary(Term::apply)
    }
}

impl KleisliCoproducts for Cps {
    fn coproduct(&self, summands: &[Type]) -> Type {
        Type::sum(summands.to_vec())
    }

    fn injection(&self, summands: &[Type], index: usize) -> Morphism {
        let sum = self.coproduct(summands);
        Morphism::new(move |y| y.inject(&sum, index))
    }

    /// `x, v ⊢ case v of { inᵢ y → fᵢ(x, y) }`
    fn case(
        &self,
        s: &Signature<Type>,
        _: &Type,
        summands: &[Type],
        z: &Type,
        arms: Vec<Morphism>,
    ) -> Morphism {
        let (summands, result) = (summands.to_vec(), self.monad(s, z));
        Morphism::binary(move |x, v| {
            let ys = summands.iter().map(|summand| Variable::new("y", summand));
            v.case(ys.zip(&arms).map(|(y, f)| (y.clone(), f.of_pair(x.clone(), y.term()))), &result)
        })
    }
}

impl Operations for Cps {
    /// `x ⊢ Λβ. λk. λh. π_op h ⟨x, k⟩`
    fn operation(&self, s: &Signature<Type>, op: usize) -> Morphism {
        let (s, b) = (s.clone(), s.operations()[op].result().clone());
        Morphism::new(move |x| computation(&s, &b, |_, k, h| h.project(op).apply(Term::tuple([x, k]))))
    }
}

impl Handle for Cps {
    /// `h, m ⊢ m [D_S' X] (λy. y) h`
    fn handle(&self, _: &Signature<Type>, outer: &Signature<Type>, x: &Type) -> Morphism {
        let answer = self.monad(outer, x);
        Morphism::binary(move |h, m| m.at(&answer).apply(Term::lambda("y", &answer, |y| y)).apply(h))
    }
}

impl Primitives for Cps {
    fn base_type(&self, base: &BaseType) -> Result<Type, Unsupported> {
        Ok(Type::base(base))
    }

    fn constant(&self, constant: &Constant, _: &Type) -> Result<Morphism, Unsupported> {
        Ok(Morphism::closed(Term::constant(constant)))
    }

    fn primitive(&self, f: &Primitive, _: &Type, _: &Type) -> Result<Morphism, Unsupported> {
        let f = f.clone();
        Ok(Morphism::new(move |x| Term::primitive(&f, x)))
    }

    fn fixed_point(
        &self,
        name: &str,
        s: &Signature<Type>,
        [y, z]: [&Type; 2],
        f: Morphism,
    ) -> Result<Morphism, Unsupported> {
        let body = |itself| Term::lambda("x", y, |y| f.of_pair(itself, y));
        Ok(Morphism::closed(Term::fixed_point(name, &self.exponential(s, y, z), body)))
    }

    fn definition(&self, name: &str, x: &Type, f: Morphism) -> Morphism {
        Morphism::closed(Term::definition(name, x, f.of(Term::tuple([]))))
    }
}
