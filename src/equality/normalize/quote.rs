//! Reading evaluated terms back as normal forms.

use super::domain::{Control, Head, Origin, Sem, Stack, State, Unknown};
use super::environment::Environment;
use super::eta;
use super::evaluate::enter_clause;
use super::facts::{Fact, Given};
use super::unknowns::Evaluator;
use crate::budget::{deep, spend};
use crate::calculus::{
    AnyTerm, Checked, Clause, Computation, Handler, Primitive, Term, Type, Value, ValueKind, Variable, as_sum,
};

/// Which normal form to give.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Unfolded,
    /// Recursive calls on unknown arguments are left.
    Folded,
    /// So are they here, and an operation whose answer is a sum or `data` is followed at once by a `case` on it.
    Branching,
}

pub fn normal_form<T: Term>(term: &Checked<T>, given: Given<'_>, form: Form) -> AnyTerm {
    let (mut evaluator, environment) = Evaluator::open(term.context(), given, form != Form::Unfolded);
    let void = term.context().iter().find(|x| x.ty().is_void()).cloned();
    let mut quoter = Quoter { evaluator: &mut evaluator, void, form };
    match term.any() {
        AnyTerm::Value(v) => {
            let value = quoter.evaluator.value(&v, &environment);
            quoter.value(&value, v.ty()).into()
        }
        AnyTerm::Computation(m) => {
            quoter.computation(Control::Evaluate(m.clone(), environment).start(), m.ty()).into()
        }
        AnyTerm::Handler(h) => quoter.handler(&h, &environment).into(),
    }
}

/// What is `given` of `context`, but not of a variable alone, as facts in normal form. `None` if the facts
/// are found to contradict each other.
pub fn normal_facts(context: &[Variable], given: Given<'_>) -> Option<Vec<Fact>> {
    let (mut evaluator, _) = Evaluator::open(context, given, true);
    let (trail, consistent) = (evaluator.trail.clone(), !evaluator.contradicted);
    let mut quoter = Quoter { evaluator: &mut evaluator, void: None, form: Form::Folded };
    let terms = trail.iter().rev().filter(|(x, _)| !matches!(x.origin, Origin::Path(_)));
    let facts = terms.map(|(x, value)| Fact { left: quoter.unknown(x), right: quoter.value(value, &x.ty) });
    // A test of equality has nothing left to say once one operand stands for the other.
    let says_more = |fact: &Fact| !matches!(fact.left.kind(), ValueKind::Primitive(_, operands) if operands.len() == 2 && operands[0] == operands[1] && *fact.left.ty() == Type::bool());
    consistent.then(|| facts.filter(says_more).collect())
}

/// The normal form of a computation that is stuck at `head`.
pub(super) fn quote_head(evaluator: &mut Evaluator, head: Head, ty: &Type) -> Computation {
    Quoter { evaluator, void: None, form: Form::Folded }.head(head, ty)
}

struct Quoter<'a> {
    evaluator: &'a mut Evaluator,
    /// A variable in scope whose type is void. Under it every computation is the same.
    void: Option<Variable>,
    form: Form,
}

impl Quoter<'_> {
    fn value(&mut self, value: &Sem, ty: &Type) -> Value {
        spend(1);
        deep(|| match (self.evaluator.force(value), ty.as_function()) {
            (function, Some((argument, result))) => {
                let x = Variable::new(function.hint(), argument.clone());
                let body = self.under(&x, &result.value, |x| Control::Apply(function, x).start());
                eta::lambda(&x, &result.signature, body)
            }
            (Sem::Constant(constant), _) => Value::constant(constant),
            (Sem::Tuple(items), _) => eta::tuple(
                items.iter().zip(ty.factors().unwrap_or_default()).map(|(v, a)| self.value(v, a)).collect(),
            ),
            (Sem::Inject(index, payload), _) => {
                let sum = as_sum(ty);
                let payload = self.value(&payload, &sum.summands().unwrap_or_default()[index]);
                convert(Value::inject(sum, index, payload), ty)
            }
            (Sem::Unknown(unknown), _) => convert(self.unknown(&unknown), ty),
            (Sem::Closure(_) | Sem::Recursive(_) | Sem::Resume(..), _) => unreachable!("the term is checked"),
        })
    }

    fn unknown(&mut self, unknown: &Unknown) -> Value {
        match &unknown.origin {
            Origin::Path(path) => path.clone(),
            Origin::Pure(pure, path) => {
                path.iter().fold(pure.term.clone(), |tuple, index| Value::project(*index, tuple))
            }
            Origin::Primitive(stuck, path) => {
                let arguments =
                    stuck.arguments.iter().zip(stuck.primitive.parameters()).map(|(v, a)| self.value(v, &a));
                let call = Value::primitive(stuck.primitive.clone(), arguments);
                path.iter().fold(call, |tuple, index| Value::project(*index, tuple))
            }
        }
    }

    /// The unknown `sum`, as the subject of a `case`.
    fn scrutinee(&mut self, sum: &Unknown) -> Value {
        convert(self.unknown(sum), &as_sum(&sum.ty))
    }

    fn computation(&mut self, state: State, ty: &Type) -> Computation {
        if let Some(void) = &self.void {
            return eta::refute(&Value::variable(void), ty);
        }
        let head = self.evaluator.run(state);
        self.head(head, ty)
    }

    fn head(&mut self, head: Head, ty: &Type) -> Computation {
        deep(|| match head {
            Head::Return(value) => Computation::ret(self.value(&value, ty)),
            Head::Perform(op, argument, stack) => {
                let first = Computation::perform(&op, self.value(&argument, op.argument()));
                if self.form != Form::Branching || as_sum(op.result()).summands().is_none() {
                    return self.then(first, &stack, ty);
                }
                let x = Variable::new(stack.hint(), op.result().clone());
                let answer = self.evaluator.unknown(&x);
                let Sem::Unknown(sum) = answer.clone() else { unreachable!("it is not a product") };
                Computation::bind(&x, first, self.head(Head::Split(sum, stack.resume(answer)), ty))
            }
            Head::Call(f, argument, stack) => {
                let function = match &f {
                    Sem::Recursive(definition) => Value::definition(definition),
                    Sem::Unknown(unknown) => self.unknown(unknown),
                    _ => unreachable!("any other function is called"),
                };
                let (parameter, _) = function.ty().as_function().expect("the term is checked");
                let call = Computation::apply(function.clone(), self.value(&argument, parameter));
                self.stuck(call, &stack, ty)
            }
            Head::Split(sum, state) => {
                let scrutinee = self.scrutinee(&sum);
                let arm = |(index, x): (usize, Variable)| {
                    let mark = self.evaluator.mark();
                    self.evaluator.assume(&sum, index, &x);
                    let arm = self.scoped(&x, |this| this.computation(state.clone(), ty));
                    self.evaluator.undo(mark);
                    (x, arm)
                };
                Computation::case(
                    scrutinee,
                    Evaluator::payloads(&sum).into_iter().enumerate().map(arm),
                    ty.clone(),
                )
            }
        })
    }

    /// `C[call]`: each handler of `C` around the call in turn, and then the `let`s.
    fn stuck(&mut self, mut stuck: Computation, stack: &Stack, ty: &Type) -> Computation {
        let (layers, lets) = stack.layers();
        for (handling, inside) in layers {
            let x = Variable::new(inside.hint(), stuck.ty().clone());
            let handler = self.handler(&handling.handler, &handling.then.environment);
            let then = self.under(&x, handler.ty(), |x| inside.resume(x));
            stuck = Computation::handle(stuck, handler, &x, then);
        }
        self.then(stuck, &lets, ty)
    }

    /// `let x = first in C[return x]`
    fn then(&mut self, first: Computation, stack: &Stack, ty: &Type) -> Computation {
        let x = Variable::new(stack.hint(), first.ty().clone());
        let rest = self.under(&x, ty, |x| stack.resume(x));
        eta::bind(&x, first, rest)
    }

    fn handler(&mut self, h: &Handler, environment: &Environment) -> Handler {
        let clause = |clause: &Clause| {
            let (x, k) = (clause.argument.fresh(), clause.continuation.fresh());
            let continuation = self.evaluator.unknown(&k);
            let body = self.under(&x, h.ty(), |x| enter_clause(clause, environment, x, continuation).start());
            Clause::new(&clause.operation, &x, &k, body)
        };
        Handler::new(h.handled().clone(), h.ty().clone(), h.clauses().iter().map(clause))
            .marked(h.is_inserted())
    }

    /// The normal form of a computation that depends on the new variable `x`.
    fn under(&mut self, x: &Variable, ty: &Type, state: impl FnOnce(Sem) -> State) -> Computation {
        let state = state(self.evaluator.unknown(x));
        self.scoped(x, |this| this.computation(state, ty))
    }

    fn scoped<T>(&mut self, x: &Variable, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.void.clone();
        self.void = outer.clone().or_else(|| x.ty().is_void().then(|| x.clone()));
        let result = inside(self);
        self.void = outer;
        result
    }
}

/// `v` at type `ty`, which is its own type or one `roll` or `unroll` away.
fn convert(v: Value, ty: &Type) -> Value {
    match (v.ty().as_data().cloned(), ty.as_data()) {
        (Some(data), _) if v.ty() != ty => convert(Value::primitive(Primitive::Unroll(data), [v]), ty),
        (None, Some(data)) => Value::primitive(Primitive::Roll(data.clone()), [v]),
        _ => v,
    }
}

impl Sem {
    /// A name for this function's argument.
    pub fn hint(&self) -> &str {
        if let Self::Closure(closure) = self { closure.x.name() } else { "x" }
    }
}
