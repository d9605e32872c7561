//! The term model: objects are types, and morphisms `A → B` are values `x : A ⊢ V : B`.
//!
//! A morphism is kept as the function that puts a term in place of `x`, so composing is substituting,
//! and the term is written out once.

mod compare;
mod open;

use effcat::Shared;
use effcat::budget::deep;
use effcat::calculus::{
    BaseType, Clause, Computation, ComputationType, Constant, Definition, Handler, Primitive, Signature,
    Theory, Type, Value, Variable,
};
use effcat::category::{
    Cartesian, Category, Handle, KleisliCoproducts, KleisliExponentials, Operations, Primitives,
    StrongKleisliTriple, Unsupported,
};
use effcat::run::{Event, Run, RunError};

use open::Open;

/// The paper's term model, in which `T_S A` is `unit -> A ! S`.
#[derive(Clone, Copy, Debug, Default)]
pub struct TermModel;

/// A morphism of the [`TermModel`]: a value with one free variable.
#[derive(Clone)]
pub struct TermMorphism(Shared<dyn Fn(Open) -> Open>);

impl TermMorphism {
    fn new(put: impl Fn(Open) -> Open + 'static) -> Self {
        Self((std::rc::Rc::new(put) as std::rc::Rc<dyn Fn(Open) -> Open>).into())
    }

    fn at(&self, x: Open) -> Open {
        deep(|| (self.0)(x))
    }

    /// A morphism `⟦Γ⟧ → A` as a value `Γ ⊢ V : A`.
    pub fn value(&self, context: &[Variable]) -> Value {
        self.at(Open::context(context)).value()
    }

    /// A morphism `⟦Γ⟧ → T_Σ A` as a computation `Γ ⊢ M : A ! Σ`.
    pub fn computation(&self, context: &[Variable]) -> Computation {
        self.at(Open::context(context)).force()
    }

    /// A morphism `⟦Γ⟧ → H_Σ(A)` as a handler `Γ ⊢ H : Σ ⇒ result`, where `Σ` is `handled`.
    pub fn handler(&self, context: &[Variable], handled: &Signature, result: &ComputationType) -> Handler {
        handler(&self.at(Open::context(context)), handled, &result.signature, &result.value)
    }
}

/// `{ op(x, k) -> π_op(h)(x, k) }`
fn handler(h: &Open, handled: &Signature, outer: &Signature, result: &Type) -> Handler {
    let clauses = handled.operations().iter().enumerate().map(|(position, op)| {
        let x = Variable::new("x", op.argument().clone());
        let k = Variable::new("k", Type::function(op.result().clone(), result.clone(), outer.clone()));
        let body = h.project(position, handled.operations().len()).call(Open::pair((&x).into(), (&k).into()));
        Clause::new(op.name(), &x, &k, body)
    });
    Handler::new(handled.clone(), result.clone(), clauses)
}

impl Category for TermModel {
    type Object = Type;
    type Morphism = TermMorphism;

    fn identity(&self, _: &Type) -> TermMorphism {
        TermMorphism::new(|x| x)
    }

    fn compose(&self, g: TermMorphism, f: TermMorphism) -> TermMorphism {
        TermMorphism::new(move |x| g.at(f.at(x)))
    }
}

impl Cartesian for TermModel {
    fn product(&self, factors: &[Type]) -> Type {
        Type::product(factors.iter().cloned())
    }

    fn projection(&self, factors: &[Type], index: usize) -> TermMorphism {
        let length = factors.len();
        TermMorphism::new(move |x| x.project(index, length))
    }

    fn tuple(&self, _: &Type, components: Vec<TermMorphism>) -> TermMorphism {
        TermMorphism::new(move |x| Open::tuple(components.iter().map(|f| f.at(x.clone())).collect()))
    }

    fn variable(&self, _: &[Type; 2], later: &[[Type; 2]]) -> TermMorphism {
        let n = later.len();
        TermMorphism::new(move |x| x.variable(n))
    }
}

impl StrongKleisliTriple for TermModel {
    fn monad(&self, s: &Signature, x: &Type) -> Type {
        Type::function(Type::unit(), x.clone(), s.clone())
    }

    /// `fun _ -> return x`
    fn unit(&self, s: &Signature, _: &Type) -> TermMorphism {
        let s = s.clone();
        TermMorphism::new(move |x| Open::thunk(&s, Computation::ret(x.value())))
    }

    /// `fun _ -> let y = x.2() in f(x.1, y)()`
    fn extension(&self, s: &Signature, [_, y, _]: [&Type; 3], f: TermMorphism) -> TermMorphism {
        let (s, y) = (s.clone(), y.clone());
        TermMorphism::new(move |x| {
            let ([x, m], y) = (x.halves(), Variable::new("x", y.clone()));
            Open::thunk(&s, Computation::bind(&y, m.force(), f.at(Open::pair(x, (&y).into())).force()))
        })
    }
}

impl KleisliExponentials for TermModel {
    fn exponential(&self, s: &Signature, y: &Type, z: &Type) -> Type {
        Type::function(y.clone(), z.clone(), s.clone())
    }

    /// `fun y -> f(x, y)()`
    fn curry(&self, s: &Signature, [_, y, _]: [&Type; 3], f: TermMorphism) -> TermMorphism {
        let (s, y) = (s.clone(), y.clone());
        TermMorphism::new(move |x| {
            let f = f.clone();
            Open::function(&y, &s, move |y| f.at(Open::pair(x.clone(), y)).force())
        })
    }

    /// `fun _ -> x.1(x.2)`
    fn evaluation(&self, s: &Signature, _: &Type, _: &Type) -> TermMorphism {
        let s = s.clone();
        TermMorphism::new(move |x| {
            let [f, y] = x.halves();
            Open::thunk(&s, Computation::apply(f.value(), y.value()))
        })
    }
}

impl KleisliCoproducts for TermModel {
    fn coproduct(&self, summands: &[Type]) -> Type {
        Type::sum(summands.iter().cloned())
    }

    fn injection(&self, summands: &[Type], index: usize) -> TermMorphism {
        let sum = self.coproduct(summands);
        TermMorphism::new(move |x| Value::inject(sum.clone(), index, x.value()).into())
    }

    /// `fun _ -> case x.2 of { inᵢ(y) -> fᵢ(x.1, y)() }`
    fn case(
        &self,
        s: &Signature,
        _: &Type,
        summands: &[Type],
        z: &Type,
        arms: Vec<TermMorphism>,
    ) -> TermMorphism {
        let (s, summands, z) = (s.clone(), summands.to_vec(), z.clone());
        TermMorphism::new(move |x| {
            let [x, scrutinee] = x.halves();
            let payloads = summands.iter().map(|summand| Variable::new("x", summand.clone()));
            let arms = payloads
                .zip(&arms)
                .map(|(y, f)| (y.clone(), f.at(Open::pair(x.clone(), (&y).into())).force()));
            Open::thunk(&s, Computation::case(scrutinee.value(), arms, z.clone()))
        })
    }
}

impl Operations for TermModel {
    /// `fun _ -> op(x)`
    fn operation(&self, s: &Signature, position: usize) -> TermMorphism {
        let s = s.clone();
        TermMorphism::new(move |x| {
            Open::thunk(&s, Computation::perform(&s.operations()[position], x.value()))
        })
    }
}

impl Handle for TermModel {
    /// `fun _ -> handle x.2() with { op(y, k) -> π_op(x.1)(y, k) } to r -> r()`
    fn handle(&self, handled: &Signature, outer: &Signature, result: &Type) -> TermMorphism {
        let (handled, outer, result) = (handled.clone(), outer.clone(), result.clone());
        TermMorphism::new(move |x| {
            let [h, m] = x.halves();
            let (body, r, then) = m.force_twice();
            Open::thunk(&outer, Computation::handle(body, handler(&h, &handled, &outer, &result), &r, then))
        })
    }
}

impl Primitives for TermModel {
    fn base_type(&self, base: &BaseType) -> Result<Type, Unsupported> {
        Ok(base.clone().into())
    }

    fn constant(&self, constant: &Constant, _: &Type) -> Result<TermMorphism, Unsupported> {
        Ok(closed(Value::constant(constant.clone())))
    }

    fn primitive(&self, f: &Primitive, _: &Type, _: &Type) -> Result<TermMorphism, Unsupported> {
        let (f, arity) = (f.clone(), f.parameters().len());
        Ok(TermMorphism::new(move |x| {
            Value::primitive(f.clone(), (0..arity).map(|i| x.project(i, arity).value())).into()
        }))
    }

    fn fixed_point(
        &self,
        name: &str,
        s: &Signature,
        [y, z]: [&Type; 2],
        f: TermMorphism,
    ) -> Result<TermMorphism, Unsupported> {
        let (itself, y) = (Variable::new(name, self.exponential(s, y, z)), Variable::new("x", y.clone()));
        let body = f.at(Open::pair((&itself).into(), (&y).into())).force();
        Ok(closed(Value::definition(
            &Definition::recursive(&itself, &y, body).expect("`f` has the stated type"),
        )))
    }

    fn definition(&self, name: &str, _: &Type, f: TermMorphism) -> TermMorphism {
        closed(Value::definition(&Definition::new(name, f.value(&[])).expect("`f` has the stated type")))
    }

    /// Terms are taken modulo the axioms of their signature, whatever those are.
    fn satisfies(&self, _: &Theory) -> Result<(), Unsupported> {
        Ok(())
    }
}

fn closed(value: Value) -> TermMorphism {
    TermMorphism::new(move |_| value.clone().into())
}

impl Run for TermModel {
    /// A program's result is its normal form.
    fn start(&self, program: &TermMorphism, ty: &ComputationType) -> Result<Event, RunError> {
        effcat::equality::head(
            &program.computation(&[]).check(&[], &ty.signature).map_err(|_| RunError::Unreadable)?,
        )
    }
}
