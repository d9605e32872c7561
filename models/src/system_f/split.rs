//! Case analysis on unknowns of sum type.
//!
//! When evaluation is [`Stuck`] on an unknown, its caller assumes each injection in turn and evaluates
//! again. Every term then sees the same assumption, which is the η law for sums.

use effcat::Shared;
use effcat::budget::{deep, spend};

use super::machine::{Result, Stuck};
use super::value::Neutral;
use super::{Machine, NeutralKind, Type, Value, Variable};

/// `unknown = injection`
pub(super) struct Assumption {
    unknown: Shared<Neutral>,
    injection: Value,
    /// Set while `unknown` is compared with something, so that the comparison does not consult itself.
    busy: bool,
}

impl Machine {
    /// The unknown to split on. For `f x` with an unknown `x` of sum type that is `x`, so that no two
    /// assumptions about `f` contradict each other, and a primitive such as `not` gets to compute.
    pub(super) fn culprit(&mut self, Stuck(unknown): Stuck) -> Shared<Neutral> {
        self.settle(&unknown).unwrap_or_else(|argument| deep(|| self.culprit(argument)))
    }

    /// `neutral`, with an injection for each sum in its arguments that is not under a `λ`.
    fn settle(&mut self, neutral: &Shared<Neutral>) -> Result<Shared<Neutral>> {
        let kind = match &neutral.kind {
            NeutralKind::Variable(_) | NeutralKind::Fix(_) => return Ok(neutral.clone()),
            NeutralKind::Project(index, tuple) => NeutralKind::Project(*index, deep(|| self.settle(tuple))?),
            NeutralKind::Primitive(f, x) => {
                NeutralKind::Primitive(f.clone(), self.settle_value(&f.argument, x)?)
            }
            NeutralKind::Apply(f, x) => {
                let x = f.ty.as_arrow().map_or_else(|| Ok(x.clone()), |[ty, _]| self.settle_value(ty, x))?;
                NeutralKind::Apply(deep(|| self.settle(f))?, x)
            }
        };
        Ok(Shared::new(Neutral { kind, ty: neutral.ty.clone() }))
    }

    fn settle_value(&mut self, ty: &Type, value: &Value) -> Result<Value> {
        let Some(parts) = ty.factors().or(ty.summands()) else { return Ok(value.clone()) };
        spend(1);
        deep(|| match self.force(value.clone())? {
            Value::Inject(i, payload) => {
                Ok(Value::Inject(i, Shared::new(self.settle_value(&parts[i], &payload)?)))
            }
            Value::Neutral(unknown) if ty.summands().is_some() => Err(Stuck(unknown)),
            tuple => {
                let items = parts.iter().enumerate().map(|(i, ty)| self.settle_value(ty, &tuple.project(i)));
                items.collect::<Result<_>>().map(Value::Tuple)
            }
        })
    }

    /// Does `work` for each `i` in turn, given a fresh `y` and assuming `unknown = inᵢ y`.
    pub(super) fn cases<T>(
        &mut self,
        unknown: &Shared<Neutral>,
        mut work: impl FnMut(&mut Self, Variable) -> T,
    ) -> impl Iterator<Item = T> {
        let summands = unknown.ty.summands().expect("only sums are split");
        summands.iter().enumerate().map(move |(index, summand)| {
            let y = Variable::new("y", summand);
            let injection = Value::Inject(index, Shared::new(Value::unknown(&y)));
            self.assumptions.push(Assumption { unknown: unknown.clone(), injection, busy: false });
            let result = work(self, y);
            self.assumptions.pop();
            result
        })
    }

    /// What `neutral` is under the assumptions, some of which may be newer than it.
    pub(super) fn resolve(&mut self, neutral: Shared<Neutral>) -> Result<Value> {
        if self.assumptions.is_empty() {
            return Ok(Value::Neutral(neutral));
        }
        spend(1);
        let settled =
            if neutral.ty.summands().is_some() { self.settle(&neutral) } else { Ok(neutral.clone()) };
        let Ok(neutral) = settled else { return Ok(Value::Neutral(neutral)) };
        let computed = match &neutral.kind {
            NeutralKind::Primitive(f, argument) => self.compute(f, argument)?,
            NeutralKind::Project(index, tuple) => match self.force(Value::Neutral(tuple.clone()))? {
                Value::Tuple(items) => Some(self.force(items[*index].clone())?),
                _ => None,
            },
            _ => None,
        };
        Ok(computed.or_else(|| self.assumed(&neutral)).unwrap_or(Value::Neutral(neutral)))
    }

    fn assumed(&mut self, neutral: &Shared<Neutral>) -> Option<Value> {
        neutral.ty.summands()?;
        let position = (0..self.assumptions.len()).find(|&position| {
            let Assumption { unknown, busy, .. } = &mut self.assumptions[position];
            if std::mem::replace(busy, true) {
                return false;
            }
            let unknown = unknown.clone();
            let equal = self.equal_neutrals(&unknown, neutral);
            self.assumptions[position].busy = false;
            equal
        })?;
        Some(self.assumptions[position].injection.clone())
    }
}
