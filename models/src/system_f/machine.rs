//! Evaluation to weak head normal form, by a Krivine machine.
//!
//! An argument that is a call or a `case` is passed unevaluated. In CPS those are the computations, so
//! each runs just when the source program runs it, and the stack holds nothing but arguments. Any other
//! argument is a value of the source program, and is evaluated at once.

use effcat::Shared;
use effcat::budget::{deep, spend};
use effcat::calculus::{self, Datum, Layer, Primitive};
use rustc_hash::FxHashMap;

use super::code::{Code, Symbol};
use super::split::Assumption;
use super::value::{Environment, Neutral, bind, empty};
use super::{NeutralKind, Translation, Value};

/// Evaluation needs to know which injection this unknown is.
pub(crate) struct Stuck(pub(super) Shared<Neutral>);

pub(super) type Result<T> = std::result::Result<T, Stuck>;

/// An evaluator for well-typed terms, which may be open.
pub(crate) struct Machine {
    /// The cases taken so far, on unknowns of sum type.
    pub(super) assumptions: Vec<Assumption>,
    /// Whether fixed points are treated as unknowns, and whether one has been.
    pub(super) folded: bool,
    pub(super) met_fixed_point: bool,
    /// Which pairs of fixed points have equal bodies.
    pub(super) fixed_points: FxHashMap<[usize; 2], bool>,
    pub(super) translation: Translation,
    pub(super) empty: Environment,
}

impl Default for Machine {
    fn default() -> Self {
        let (assumptions, fixed_points, translation) = Default::default();
        Self { assumptions, folded: false, met_fixed_point: false, fixed_points, translation, empty: empty() }
    }
}

impl Machine {
    /// The weak head normal form of `value`.
    pub fn force(&mut self, value: Value) -> Result<Value> {
        match value {
            Value::Closure(..) | Value::Call(_) | Value::Fix(_) | Value::Neutral(_) => {
                deep(|| self.run(value))
            }
            _ => Ok(value),
        }
    }

    fn run(&mut self, mut head: Value) -> Result<Value> {
        let mut stack = Vec::new();
        loop {
            head = match head {
                Value::Closure(ref code, _) if stack.is_empty() && matches!(**code, Code::Lambda(..)) => {
                    return Ok(head);
                }
                Value::Closure(code, environment) => self.enter(&code, environment, &mut stack)?,
                Value::Call(call) => {
                    stack.push(call[1].clone());
                    call[0].clone()
                }
                Value::Fix(f) if self.folded => {
                    self.met_fixed_point = true;
                    Value::neutral(NeutralKind::Fix(f.clone()), &f.definition.ty)
                }
                Value::Fix(f) => Value::Closure(f.body.clone(), bind(self.empty.clone(), Value::Fix(f))),
                Value::Neutral(neutral) => match stack.pop() {
                    Some(argument) => Value::stuck_call(neutral, argument),
                    None => return self.resolve(neutral),
                },
                _ => return Ok(head),
            }
        }
    }

    /// Runs `code` until it hands over to another value.
    fn enter(
        &mut self,
        mut code: &Shared<Code>,
        mut scope: Environment,
        stack: &mut Vec<Value>,
    ) -> Result<Value> {
        spend(1);
        loop {
            code = match &**code {
                Code::Lambda(_, body) => {
                    let Some(argument) = stack.pop() else { return Ok(Value::Closure(code.clone(), scope)) };
                    scope = bind(scope, argument);
                    body
                }
                Code::Apply(function, arguments) => {
                    for argument in arguments {
                        stack.push(self.operand(argument, &scope)?);
                    }
                    function
                }
                Code::Case(scrutinee, arms) => match self.evaluate(scrutinee, &scope)? {
                    Value::Inject(index, payload) => {
                        scope = bind(scope, Shared::unwrap_or_clone(payload));
                        &arms[index]
                    }
                    Value::Neutral(unknown) => return Err(Stuck(unknown)),
                    _ => unreachable!("the term is checked"),
                },
                _ => return self.operand(code, &scope),
            }
        }
    }

    fn evaluate(&mut self, code: &Shared<Code>, scope: &Environment) -> Result<Value> {
        let value = self.operand(code, scope)?;
        self.force(value)
    }

    /// `code` as an argument.
    pub(super) fn operand(&mut self, code: &Shared<Code>, scope: &Environment) -> Result<Value> {
        let variable = |index| scope.variable(index).unwrap_or_else(|_| unreachable!("the term is checked"));
        Ok(match &**code {
            Code::Variable(index) => variable(*index).clone(),
            Code::Value(value) => value.clone(),
            Code::Lambda(..) | Code::Apply(..) | Code::Case(..) => {
                Value::Closure(code.clone(), scope.clone())
            }
            Code::Type(ty, variables) => {
                Value::Type(variables.iter().fold(ty.clone(), |ty, (beta, index)| match variable(*index) {
                    Value::Type(argument) => ty.substitute(beta, argument),
                    _ => unreachable!("the term is checked"),
                }))
            }
            Code::Tuple(items) => Value::Tuple(deep(|| {
                items.iter().map(|item| self.operand(item, scope)).collect::<Result<_>>()
            })?),
            Code::Project(index, tuple) => deep(|| self.evaluate(tuple, scope))?.project(*index),
            Code::Inject(index, payload) => {
                Value::Inject(*index, Shared::new(deep(|| self.operand(payload, scope))?))
            }
            Code::Primitive(f, argument) => {
                deep(|| self.operand(argument, scope)).and_then(|x| self.primitive(f, x))?
            }
        })
    }

    /// `f argument`, which is neutral if it cannot be computed.
    pub(super) fn primitive(&mut self, f: &Shared<Symbol>, argument: Value) -> Result<Value> {
        let result = self.compute(f, &argument)?;
        Ok(result.unwrap_or_else(|| Value::neutral(NeutralKind::Primitive(f.clone(), argument), &f.result)))
    }

    /// `f argument`, if `f` has a meaning and enough of the argument is known.
    pub(super) fn compute(&mut self, f: &Symbol, argument: &Value) -> Result<Option<Value>> {
        if f.primitive.is_uninterpreted() {
            return Ok(None);
        }
        Ok(match (&f.primitive, self.force(argument.clone())?) {
            (Primitive::Roll(_) | Primitive::Unroll(_), known @ Value::Inject(..)) => Some(known),
            (Primitive::Unroll(_), Value::Neutral(data)) => {
                data.rolled().map(|sum| self.force(sum.clone())).transpose()?
            }
            (_, Value::Neutral(_)) if f.parameters.len() == 1 => None,
            (_, argument) => {
                let item =
                    |index| if f.parameters.len() == 1 { argument.clone() } else { argument.project(index) };
                let data = f.parameters.iter().enumerate().map(|(index, ty)| self.read(ty, item(index)));
                data.collect::<Option<Vec<_>>>()
                    .and_then(|data| Value::from_datum(&f.primitive.apply(&data)?))
            }
        })
    }

    /// `value`, whose type translates `ty`, unless part of it is unknown.
    pub fn read(&mut self, ty: &calculus::Type, value: Value) -> Option<Datum> {
        if let Value::Constant(constant) = value {
            return Some(constant.into());
        }
        Datum::read(ty, value, |value| match self.force(value).ok()? {
            Value::Constant(constant) => Some(Layer::Constant(constant)),
            Value::Tuple(items) => Some(Layer::Tuple(items.to_vec())),
            Value::Inject(index, payload) => Some(Layer::Inject(index, Shared::unwrap_or_clone(payload))),
            _ => None,
        })
    }
}

impl Neutral {
    /// `M`, if this is `roll M`.
    pub(super) fn rolled(&self) -> Option<&Value> {
        match &self.kind {
            NeutralKind::Primitive(f, sum) if matches!(f.primitive, Primitive::Roll(_)) => Some(sum),
            _ => None,
        }
    }
}
