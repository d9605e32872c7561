//! From drafts to fine-grain terms: each computation that stands for a value is named by a `let`.

mod cases;
mod handlers;
mod knot;
mod lets;
mod widen;

use std::cell::RefCell;
use std::rc::Rc;

use rustc_hash::FxHashMap;

pub use knot::tie;
use lets::{Lets, Step};

use super::draft::{Abstraction, Binder, BinderKind, Claimant, Draft, Kind};
use super::limits::{TYPE_SIZE, grow};
use super::report::{Problem, Report};
use super::routine::{Body, Code, Instance, Routine, Term};
use super::source::Span;
use super::syntax::Operator;
use super::template::{Template, fill};
use super::unify::{Table, Ty};
use crate::budget::deep;
use crate::calculus::generic::Argument;
use crate::calculus::list::append;
use crate::calculus::{Builtin, Computation, Data, Definition, Primitive, Signature, Type, Value, Variable};

pub type Built<T> = Result<T, Report>;

/// What a use of a routine stands for.
#[derive(Clone)]
pub enum Used {
    Def(Value),
    Handler(Rc<Instance>),
}

/// Which copy of a draft is built.
#[derive(Clone, Copy)]
pub struct Setting<'a> {
    /// The name of the declaration.
    pub name: &'a str,
    /// The effects among which a handler is used, if they are more than its own and are no argument.
    pub extra: Option<&'a Signature>,
    pub variables: &'a [Argument],
    pub arguments: &'a [Argument],
    /// One for each of the draft's uses.
    pub used: &'a [Used],
    /// `++` at each type of lists.
    pub appends: &'a RefCell<FxHashMap<Type, Definition>>,
    /// Whether the term is an axiom's, and so cannot share code through a `fun`.
    pub algebraic: bool,
}

/// Terms, with the claims of their handlers and the defs that were lifted out of them.
pub struct Terms {
    pub terms: Vec<Computation>,
    pub claimants: Vec<Claimant>,
    pub lifted: Vec<Definition>,
}

pub struct Builder<'a> {
    setting: Setting<'a>,
    table: &'a mut Table,
    variables: FxHashMap<usize, Variable>,
    /// The signature of the computation being built.
    signature: Signature,
    /// How many more formers may be added that the source does not spell out.
    growth: &'a mut u64,
    claimants: Vec<Claimant>,
    lifted: Vec<Definition>,
    /// How many `let rec`s have had each name.
    lifted_names: FxHashMap<String, usize>,
}

impl<'a> Builder<'a> {
    pub fn new(setting: Setting<'a>, table: &'a mut Table, growth: &'a mut u64) -> Self {
        Self {
            setting,
            table,
            variables: FxHashMap::default(),
            signature: Signature::empty(),
            growth,
            claimants: Vec::new(),
            lifted: Vec::new(),
            lifted_names: FxHashMap::default(),
        }
    }

    pub fn terms(mut self, drafts: &[Draft], context: &[Variable], signature: &Signature) -> Built<Terms> {
        (self.variables, self.signature) = (context.iter().cloned().enumerate().collect(), signature.clone());
        let terms = drafts.iter().map(|draft| self.computation(draft)).collect::<Built<_>>()?;
        Ok(Terms { terms, claimants: self.claimants, lifted: self.lifted })
    }

    /// The copy of `routine`. If it is a def, it has no definition until it is [tied](tie).
    pub fn instance(mut self, routine: &Routine, body: &Body) -> Built<Instance> {
        let span = routine.span;
        let parameter = |x: &Variable| Ok(Variable::new(x.name(), self.filled(x.ty(), span)?));
        let parameters: Vec<Variable> = routine.parameters.iter().map(parameter).collect::<Built<_>>()?;
        self.variables = parameters.iter().cloned().enumerate().collect();
        self.signature = self.filled(&body.signature, span)?;
        let term = match &body.inferred.draft {
            Code::Def(draft) => Term::Def(None, self.computation(draft)?),
            Code::Handler(clauses, returns) => {
                let returns = returns.as_ref().zip(body.input.as_ref());
                let returns = returns.map(|(returns, input)| {
                    self.filled(input, span).and_then(|input| self.abstraction(returns, &input))
                });
                Term::Handler(self.handler(clauses)?, returns.transpose()?)
            }
        };
        let Self { signature, claimants, lifted, .. } = self;
        Ok(Instance { parameters, signature, term, claimants, passed_on: Vec::new(), lifted })
    }

    fn computation(&mut self, draft: &Draft) -> Built<Computation> {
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
                Kind::Chain(first, rest) => return self.chain(first, rest, span, lets),
                Kind::Widen(ty, inner) => {
                    let (value, ty) = (self.value(inner, lets)?, self.ty(ty, span)?);
                    return self.widen(value, &ty, span, lets);
                }
                Kind::Apply(function, argument) => {
                    let (function, argument) = (self.value(function, lets)?, self.value(argument, lets)?);
                    self.apply(function, argument, span)?
                }
                Kind::Perform(operation, argument) => self.perform(operation, argument, span, lets)?,
                Kind::Block(links, last) => self.block(links, last)?,
                Kind::If(branches, otherwise) => self.conditional(branches, otherwise, lets)?,
                Kind::Case(case) => self.case(case, span, lets)?,
                Kind::Handle(handle) => self.handle(handle, span, lets)?,
                _ => return self.former(draft, lets).map(Step::Value),
            }))
        })
    }

    /// A draft whose outermost former is one of values.
    fn former(&mut self, draft: &Draft, lets: &mut Lets) -> Built<Value> {
        let span = draft.span;
        let value = match &*draft.kind {
            Kind::Local(local) => Value::variable(&self.variables[&local.0]),
            Kind::Value(value) => value.clone(),
            Kind::Def(used) if let Used::Def(function) = &self.setting.used[*used] => function.clone(),
            Kind::List(ty, items, rest) => {
                let list = data(&self.ty(ty, span)?);
                self.list(&list, items, rest.as_ref(), lets)?
            }
            Kind::Tuple(items) => {
                Value::tuple(items.iter().map(|item| self.value(item, lets)).collect::<Built<Vec<_>>>()?)
            }
            Kind::Project(index, tuple) => Value::project(*index, self.value(tuple, lets)?),
            Kind::Inject(sum, index, payload) => {
                Value::inject(self.ty(sum, span)?, *index, self.value(payload, lets)?)
            }
            Kind::Construct(ty, index, payload) => {
                Value::constructor(&data(&self.ty(ty, span)?), *index, self.value(payload, lets)?)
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
                let (argument, signature) = (self.ty(argument, span)?, self.filled(signature, span)?);
                let (x, body) = self.at(&signature, |this| this.abstraction(abstraction, &argument))?;
                Value::lambda(&x, signature, body)
            }
            Kind::Recursive(local, name, ty, abstraction) => {
                let ty = self.ty(ty, span)?;
                self.recursive(*local, name, ty, abstraction, span)?
            }
            _ => return self.value(draft, lets),
        };
        if value.ty().size() > TYPE_SIZE { Err(Problem::TypeSize.at(span)) } else { Ok(value) }
    }

    fn list(&mut self, data: &Data, items: &[Draft], rest: Option<&Draft>, lets: &mut Lets) -> Built<Value> {
        let items = items.iter().map(|item| self.value(item, lets)).collect::<Built<Vec<_>>>()?;
        let rest = rest
            .map_or_else(|| Ok(Value::constructor(data, 0, Value::unit())), |rest| self.value(rest, lets))?;
        Ok(items
            .into_iter()
            .rfold(rest, |rest, item| Value::constructor(data, 1, Value::tuple([item, rest]))))
    }

    fn chain(
        &mut self,
        first: &Draft,
        rest: &[(Operator, Draft)],
        span: Span,
        lets: &mut Lets,
    ) -> Built<Step> {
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
                _ if let Some(list) = left.ty().as_data() => {
                    let append = self
                        .setting
                        .appends
                        .borrow_mut()
                        .entry(list.ty())
                        .or_insert_with(|| append(list))
                        .clone();
                    let both = Value::tuple([left, self.value(right, lets)?]);
                    Step::Computation(self.apply(Value::definition(&append), both, span)?)
                }
                _ => Step::Value(Value::primitive(
                    overload(*operator, left.ty()),
                    [left, self.value(right, lets)?],
                )),
            };
        }
        Ok(step)
    }

    fn conditional(
        &mut self,
        branches: &[(Draft, Draft)],
        otherwise: &Draft,
        lets: &mut Lets,
    ) -> Built<Computation> {
        let mut built = Vec::new();
        for (position, (condition, yes)) in branches.iter().enumerate() {
            let mut own = Lets::default();
            let condition = self.value(condition, if position == 0 { lets } else { &mut own })?;
            built.push((own, condition, self.computation(yes)?));
        }
        Ok(built.into_iter().rfold(self.computation(otherwise)?, |no, (lets, condition, yes)| {
            lets.around(Step::Computation(Computation::branch(condition, yes, no)))
        }))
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
            BinderKind::Bind(local, name) => {
                let x = Variable::new(name, ty.clone());
                self.variables.insert(local.0, x.clone());
                x
            }
            _ => Variable::new("p", ty.clone()),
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
            _ => unreachable!("a pattern that may fail to match stands only in an arm"),
        })
    }

    /// Builds something whose computations have `signature`.
    fn at<T>(&mut self, signature: &Signature, build: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.signature, signature.clone());
        let built = build(self);
        self.signature = outer;
        built
    }

    fn ty(&mut self, ty: &Ty, span: Span) -> Built<Type> {
        let settled = self.table.settle(ty).map_err(|problem| problem.at(span))?;
        self.filled(&settled, span)
    }

    /// `template` as it is in this copy.
    fn filled<T: Template>(&mut self, template: &T, span: Span) -> Built<T> {
        let Setting { variables, arguments, .. } = self.setting;
        let filled = self.table.settled(template).and_then(|settled| fill(&settled, variables, arguments));
        let padding = std::mem::take(&mut self.table.padding);
        self.grow(padding, span)?;
        filled.map_err(|problem| problem.at(span))
    }

    fn grow(&mut self, formers: u64, span: Span) -> Built<()> {
        grow(self.growth, formers, span)
    }
}

fn data(ty: &Type) -> Data {
    ty.as_data().cloned().expect("inference found a `data` type")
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
