//! From drafts to fine-grain terms: each computation that stands for a value is named by a `let`.

mod control;
mod lets;
mod widen;

use rustc_hash::FxHashMap;

pub use lets::gather;
use lets::{Lets, Step};

use super::draft::{Abstraction, Binder, BinderKind, Claimant, Draft, Kind};
use super::limits::TYPE_SIZE;
use super::report::{Problem, Report};
use super::source::Span;
use super::syntax::Operator;
use super::unify::{Table, Ty};
use crate::budget::deep;
use crate::calculus::{Builtin, Computation, Primitive, Signature, Type, Value, Variable};

pub type Built<T> = Result<T, Report>;

pub struct Builder<'a> {
    table: Table,
    variables: FxHashMap<usize, Variable>,
    /// The signature of the computation being built.
    signature: Signature,
    /// How many more formers may be added that the source does not spell out.
    growth: &'a mut u64,
    /// Whether the term is an axiom's, and so cannot share code through a `fun`.
    algebraic: bool,
    pub claimants: Vec<Claimant>,
}

impl<'a> Builder<'a> {
    pub fn new(
        table: Table,
        context: &[Variable],
        signature: Signature,
        growth: &'a mut u64,
        algebraic: bool,
    ) -> Self {
        let variables = context.iter().cloned().enumerate().collect();
        Self { table, variables, signature, growth, algebraic, claimants: Vec::new() }
    }

    pub fn computation(&mut self, draft: &Draft) -> Built<Computation> {
        let mut lets = Lets::default();
        let last = self.step(draft, &mut lets)?;
        Ok(lets.around(last))
    }

    fn value(&mut self, draft: &Draft, lets: &mut Lets) -> Built<Value> {
        self.step(draft, lets).map(|step| lets.value(step))
    }

    fn step(&mut self, draft: &Draft, lets: &mut Lets) -> Built<Step> {
        let span = draft.span;
        deep(|| {
            Ok(Step::Computation(match &*draft.kind {
                Kind::Chain(first, rest) => return self.chain(first, rest, lets),
                Kind::Widen(ty, inner) => {
                    let (value, ty) = (self.value(inner, lets)?, self.ty(ty, span)?);
                    return self.widen(value, &ty, span, lets);
                }
                Kind::Apply(function, argument) => {
                    let (function, argument) = (self.value(function, lets)?, self.value(argument, lets)?);
                    self.apply(function, argument, span)?
                }
                Kind::Perform(operation, argument) => {
                    Computation::perform(operation, self.value(argument, lets)?)
                }
                Kind::Block(links, last) => self.block(links, last)?,
                Kind::If(branches, otherwise) => self.conditional(branches, otherwise, lets)?,
                Kind::Case(case) => self.case(case, span, lets)?,
                Kind::Handle(handle) => self.handle(handle, span)?,
                _ => return self.former(draft, lets).map(Step::Value),
            }))
        })
    }

    /// A draft whose outermost former is one of values.
    fn former(&mut self, draft: &Draft, lets: &mut Lets) -> Built<Value> {
        let span = draft.span;
        let data = |ty: &Type| ty.as_data().cloned().expect("inference found a `data` type");
        let value = match &*draft.kind {
            Kind::Local(local) => Value::variable(&self.variables[&local.0]),
            Kind::Value(value) => value.clone(),
            Kind::Tuple(items) => {
                Value::tuple(items.iter().map(|item| self.value(item, lets)).collect::<Built<Vec<_>>>()?)
            }
            Kind::Project(index, tuple) => Value::project(*index, self.value(tuple, lets)?),
            Kind::Inject(sum, index, payload) => {
                Value::inject(self.ty(sum, span)?, *index, self.value(payload, lets)?)
            }
            Kind::Construct(data, index, payload) => {
                Value::constructor(data, *index, self.value(payload, lets)?)
            }
            Kind::Primitive(f, argument) => {
                let argument = self.value(argument, lets)?;
                Value::primitive(f.clone(), lets.items(argument, f.parameters().len()))
            }
            Kind::Roll(ty, sum) => {
                Value::primitive(Primitive::Roll(data(&self.ty(ty, span)?)), [self.value(sum, lets)?])
            }
            Kind::Unroll(rolled) => {
                let rolled = self.value(rolled, lets)?;
                Value::primitive(Primitive::Unroll(data(rolled.ty())), [rolled])
            }
            Kind::Lambda(argument, signature, abstraction) => {
                let argument = self.ty(argument, span)?;
                let (x, body) = self.at(signature, |this| this.abstraction(abstraction, &argument))?;
                Value::lambda(&x, signature.clone(), body)
            }
            _ => return self.value(draft, lets),
        };
        if value.ty().size() > TYPE_SIZE { Err(Problem::TypeSize.at(span)) } else { Ok(value) }
    }

    fn chain(&mut self, first: &Draft, rest: &[(Operator, Draft)], lets: &mut Lets) -> Built<Step> {
        let mut step = self.step(first, lets)?;
        for (operator, right) in rest {
            let left = lets.value(step);
            let literal = |truth| Computation::ret(Value::bool(truth));
            step = match *operator {
                Operator::And => {
                    Step::Computation(Computation::branch(left, self.computation(right)?, literal(false)))
                }
                Operator::Or => {
                    Step::Computation(Computation::branch(left, literal(true), self.computation(right)?))
                }
                _ => Step::Value(Value::primitive(
                    overload(*operator, left.ty()),
                    [left, self.value(right, lets)?],
                )),
            };
        }
        Ok(step)
    }

    fn block(&mut self, links: &[(Binder, Draft)], last: &Draft) -> Built<Computation> {
        let mut lets = Lets::default();
        for (binder, first) in links {
            let first = self.computation(first)?;
            let x = self.variable(binder, first.ty());
            lets.0.push((x.clone(), first));
            self.unpack(binder, &x, &mut lets)?;
        }
        let last = self.step(last, &mut lets)?;
        Ok(lets.around(last))
    }

    fn abstraction(
        &mut self,
        Abstraction(binder, body): &Abstraction,
        ty: &Type,
    ) -> Built<(Variable, Computation)> {
        let (x, mut lets) = (self.variable(binder, ty), Lets::default());
        self.unpack(binder, &x, &mut lets)?;
        let last = self.step(body, &mut lets)?;
        Ok((x, lets.around(last)))
    }

    /// The one variable that `binder` binds in the calculus.
    fn variable(&mut self, binder: &Binder, ty: &Type) -> Variable {
        match &*binder.kind {
            BinderKind::Ignore => Variable::new("_", ty.clone()),
            BinderKind::Tuple(_) | BinderKind::Widen(..) => Variable::new("p", ty.clone()),
            BinderKind::Bind(local, name) => {
                let x = Variable::new(name, ty.clone());
                self.variables.insert(local.0, x.clone());
                x
            }
        }
    }

    /// Binds the names in `binder` to the parts of `x`, its [`Builder::variable`].
    fn unpack(&mut self, binder: &Binder, x: &Variable, lets: &mut Lets) -> Built<()> {
        match &*binder.kind {
            BinderKind::Ignore | BinderKind::Bind(..) => Ok(()),
            _ => self.bind(binder, Value::variable(x), lets),
        }
    }

    fn bind(&mut self, binder: &Binder, value: Value, lets: &mut Lets) -> Built<()> {
        deep(|| match &*binder.kind {
            BinderKind::Ignore => Ok(()),
            BinderKind::Bind(..) => {
                lets.0.push((self.variable(binder, value.ty()), Computation::ret(value)));
                Ok(())
            }
            BinderKind::Tuple(binders) => {
                let items = lets.items(value, binders.len());
                binders.iter().zip(items).try_for_each(|(binder, item)| self.bind(binder, item, lets))
            }
            BinderKind::Widen(ty, inner) => {
                let ty = self.ty(ty, binder.span)?;
                let widened = self.widen(value, &ty, binder.span, lets)?;
                self.bind(inner, lets.value(widened), lets)
            }
        })
    }

    /// Builds something whose computations have `signature`.
    fn at<T>(&mut self, signature: &Signature, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.signature, signature.clone());
        let built = build(self);
        self.signature = outer;
        built
    }

    pub fn ty(&mut self, ty: &Ty, span: Span) -> Built<Type> {
        let settled = self.table.settle(ty).ok_or_else(|| Problem::TypeSize.at(span))?;
        let padding = std::mem::take(&mut self.table.padding);
        self.grow(padding, span).map(|()| settled)
    }

    /// Accounts for `formers` that the source does not spell out.
    fn grow(&mut self, formers: u64, span: Span) -> Built<()> {
        let left = self.growth.checked_sub(formers);
        *self.growth = left.unwrap_or(0);
        left.map(|_| ()).ok_or_else(|| Problem::Growth.at(span))
    }
}

/// The primitive that `operator` means between operands of type `ty`.
fn overload(operator: Operator, ty: &Type) -> Builtin {
    let [equal, unequal] = match operator {
        Operator::Builtin(builtin) => return builtin,
        _ if *ty == Type::int() => [Builtin::IntEqual, Builtin::IntUnequal],
        _ if *ty == Type::string() => [Builtin::StringEqual, Builtin::StringUnequal],
        _ => [Builtin::BoolEqual, Builtin::BoolUnequal],
    };
    if operator == Operator::Equal { equal } else { unequal }
}
