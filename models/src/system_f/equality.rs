//! βη-equality, by comparing values at their type.

use std::mem::{replace, take};

use effcat::Shared;
use effcat::budget::{Budget, Exhausted, deep, spend};
use effcat::calculus::{BaseType, Data, Primitive};

use super::code::{FixedPoint, Symbol};
use super::machine::{self, Stuck};
use super::types::TypeKind;
use super::typing::expect;
use super::value::{Neutral, bind};
use super::{Judgement, Machine, NeutralKind, Type, TypeError, TypeVariable, Value, Variable};

/// Whether two terms are equal up to βη.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[must_use]
pub enum Comparison {
    /// They are equal, whatever their variables and uninterpreted primitives stand for.
    Equal,
    /// They have these normal forms, which differ. They may still agree for a reason beyond βη, such as
    /// arithmetic, induction or parametricity.
    Different(Judgement, Judgement),
    /// The budget ran out first.
    Exhausted(Exhausted),
}

impl Comparison {
    /// Whether this is [`Comparison::Equal`].
    pub fn is_equal(&self) -> bool {
        matches!(self, Self::Equal)
    }
}

impl Judgement {
    /// Compares two terms up to β, the computation of primitives, the unfolding of fixed points, and η for
    /// functions, `∀`, products and sums. Under a variable of a void type, such as `int × 0`, all terms are equal.
    ///
    /// The variables of the two contexts are matched by position. It is an error if the contexts or the
    /// terms have different types.
    pub fn compare(&self, other: &Self, budget: &Budget) -> Result<Comparison, TypeError> {
        let context = |side: &Self| Type::product(side.context.iter().map(|x| x.ty().clone()));
        let outcome = budget.run(|| {
            expect(&context(self), &context(other))?;
            expect(&self.ty, &other.ty)?;
            let [a, b] = [self, other].map(|side| side.value(&self.context));
            // Unfolding a fixed point on an unknown may never end, so first try without.
            let mut machine = Machine { folded: true, ..Machine::default() };
            let equal = context(self).is_void()
                || machine.equal(&self.ty, &a, &b)
                || machine.met_fixed_point && Machine::default().equal(&self.ty, &a, &b);
            Ok(if equal { Comparison::Equal } else { Comparison::Different(self.quote(&a), self.quote(&b)) })
        });
        outcome.unwrap_or_else(|limit| Ok(Comparison::Exhausted(limit)))
    }
}

impl Machine {
    fn equal(&mut self, ty: &Type, a: &Value, b: &Value) -> bool {
        spend(1);
        deep(|| {
            self.equal_at(ty, a, b).unwrap_or_else(|stuck| {
                let unknown = self.culprit(stuck);
                self.cases(&unknown, |this, y| y.ty().is_void() || this.equal(ty, a, b)).all(|equal| equal)
            })
        })
    }

    fn equal_at(&mut self, ty: &Type, a: &Value, b: &Value) -> machine::Result<bool> {
        if let (Value::Fix(f), Value::Fix(g)) = (a, b)
            && self.equal_fixed_points(f, g)
        {
            return Ok(true);
        }
        let (argument, result) = match ty.kind() {
            TypeKind::Arrow([parameter, _]) if parameter.is_void() => return Ok(true),
            TypeKind::Arrow([parameter, result]) => {
                (Value::unknown(&Variable::new("x", parameter)), result.clone())
            }
            TypeKind::Forall(body) => {
                let beta = TypeVariable::fresh().ty();
                (Value::Type(beta.clone()), body.instantiate(&beta))
            }
            _ => {
                let (a, b) = (self.force(a.clone())?, self.force(b.clone())?);
                return self.equal_data(ty, &a, &b);
            }
        };
        Ok(self.equal(&result, &a.call(argument.clone()), &b.call(argument)))
    }

    /// Compares forced values that take no argument.
    fn equal_data(&mut self, ty: &Type, a: &Value, b: &Value) -> machine::Result<bool> {
        Ok(match (ty.kind(), a, b) {
            (TypeKind::Product(factors), ..) => {
                factors.iter().enumerate().all(|(i, factor)| self.equal(factor, &a.project(i), &b.project(i)))
            }
            (_, Value::Neutral(m), Value::Neutral(n)) if self.equal_neutrals(m, n) => true,
            (TypeKind::Sum(summands), Value::Inject(i, a), Value::Inject(j, b)) => {
                i == j && self.equal(&summands[*i], a, b)
            }
            (TypeKind::Sum(_), Value::Neutral(unknown), _)
            | (TypeKind::Sum(_), _, Value::Neutral(unknown)) => {
                return Err(Stuck(unknown.clone()));
            }
            (TypeKind::Base(BaseType::Data(data)), ..) => self.equal_unrolled(data, a, b)?,
            (_, Value::Constant(c), Value::Constant(d)) => c == d,
            _ => false,
        })
    }

    /// Compares `unroll a` with `unroll b`, unless nothing is known of either, when that would go on for ever.
    fn equal_unrolled(&mut self, data: &Data, a: &Value, b: &Value) -> machine::Result<bool> {
        let unroll = Symbol::new(&Primitive::Unroll(data.clone()), &mut self.translation);
        let mut unrolled = |value: &Value| {
            let sum = self.primitive(&unroll, value.clone()).and_then(|sum| self.force(sum))?;
            let rolled = matches!(value, Value::Neutral(neutral) if neutral.rolled().is_some());
            Ok((rolled || matches!(sum, Value::Inject(..)), sum))
        };
        let ((a_known, a), (b_known, b)) = (unrolled(a)?, unrolled(b)?);
        Ok((a_known || b_known) && self.equal(&unroll.result, &a, &b))
    }

    pub(super) fn equal_neutrals(&mut self, m: &Shared<Neutral>, n: &Shared<Neutral>) -> bool {
        use NeutralKind::{Apply, Fix, Primitive, Project, Variable};
        spend(1);
        Shared::ptr_eq(m, n)
            || deep(|| match (&m.kind, &n.kind) {
                (Variable(x), Variable(y)) => x.key() == y.key(),
                (Fix(f), Fix(g)) => self.equal_fixed_points(f, g),
                (Project(i, m), Project(j, n)) => i == j && self.equal_neutrals(m, n),
                (Apply(m, Value::Type(a)), Apply(n, Value::Type(b))) => a == b && self.equal_neutrals(m, n),
                (Apply(m, a), Apply(n, b)) => {
                    m.ty.as_arrow().is_some_and(|[ty, _]| self.equal_neutrals(m, n) && self.equal(ty, a, b))
                }
                (Primitive(f, a), Primitive(g, b)) => {
                    f.primitive == g.primitive && self.equal(&f.argument, a, b)
                }
                _ => false,
            })
    }

    /// Whether the bodies are equal. The answer is kept, so it is found without assumptions.
    fn equal_fixed_points(&mut self, f: &Shared<FixedPoint>, g: &Shared<FixedPoint>) -> bool {
        let (key, ty) = ([f, g].map(Shared::address), &f.definition.ty);
        if let Some(&known) = self.fixed_points.get(&key) {
            return known;
        }
        let scope = bind(self.empty.clone(), Value::unknown(&Variable::new("f", ty)));
        let [a, b] = [f, g].map(|side| Value::Closure(side.body.clone(), scope.clone()));
        let outer = (take(&mut self.assumptions), replace(&mut self.folded, true));
        let equal =
            Shared::ptr_eq(&f.definition, &g.definition) || *ty == g.definition.ty && self.equal(ty, &a, &b);
        (self.assumptions, self.folded) = outer;
        self.fixed_points.insert(key, equal);
        equal
    }
}
