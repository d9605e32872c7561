//! Any monad `M` as a model: `T_S X = M (X + Σ_op A_op × (B_op → T_S X))`.
//!
//! A computation is an `M` of steps. `handle` folds the operations and lets the effects of `M` through.
//! The model is lawful if `M` is.

mod pool;

use std::rc::Rc;

use derive_where::derive_where;
use effcat::Shared;
use effcat::calculus::{Checked, Computation, ComputationType, Datum};
use effcat::compare::Choices;
use effcat::monad::{Atom, Monad, Opaque, Sample};
use effcat::run::RunError;
use effcat::set::{Function, Handler, Numbering, Set, SetModel, Step, Value, Within};

use pool::Pool;

/// The resumption monads over `M`. [`Resumption::model`] is the whole model.
///
/// ```
/// use effcat_models::{Resumption, monads::List};
///
/// effcat::laws::model(&Resumption::<List>::model()).only("handle-mult").cases(50).check().assert();
/// ```
#[derive_where(Clone, Default)]
pub struct Resumption<M: Sample>(Rc<Pools<M>>);

/// The recipes and the inputs that tests draw on.
type Pools<M> = (Pool<<M as Sample>::Recipe>, Pool<<M as Sample>::Input>);

impl<M: Sample> Resumption<M> {
    /// The model.
    pub fn model() -> Set<Self> {
        Set::new(Self::default())
    }

    /// Runs the closed `program` in `M`, where `perform` gives each unhandled operation its meaning
    /// from its name and argument.
    ///
    /// # Panics
    ///
    /// If `perform` gives an answer that is not of the operation's result type. With a lazy monad that is
    /// when the result is run, which is also when a [`Budget`](effcat::budget::Budget) should be in force.
    pub fn run(
        program: &Checked<Computation>,
        perform: impl Fn(&str, Datum) -> M::Of<Datum> + 'static,
    ) -> Result<M::Of<Datum>, RunError> {
        if let Some(x) = program.context().first() {
            return Err(RunError::Open(x.name().to_owned()));
        }
        let model = Self::model();
        let computation = model.image(&effcat::denote(&model, program)?, &Value::unit()).into_computation();
        Ok(Self::interpret(computation, Shared::new((program.ty(), perform))))
    }

    fn interpret<F>(m: Of<M>, meaning: Shared<(ComputationType, F)>) -> M::Of<Datum>
    where
        F: Fn(&str, Datum) -> M::Of<Datum> + 'static,
    {
        M::bind(m, move |step| {
            let (ty, perform) = &*meaning;
            let (position, argument, rest) = match open(step) {
                Step::Return(value) => {
                    return M::pure(value.to_datum(&ty.value).expect("the program is checked"));
                }
                Step::Perform(position, argument, rest) => (position, argument, rest),
                _ => unreachable!("a node is a value or an operation"),
            };
            let (op, meaning) = (ty.signature.operations()[position].clone(), meaning.clone());
            let answers =
                perform(op.name(), argument.to_datum(op.argument()).expect("the program is checked"));
            M::bind(answers, move |answer| {
                let value = Value::from_datum(&answer)
                    .filter(|value| value.to_datum(op.result()).as_ref() == Some(&answer));
                let value = value.unwrap_or_else(|| {
                    panic!("`{}` answers with `{}`, and `{answer}` is not one", op.name(), op.result())
                });
                effcat::budget::deep(|| Self::interpret(rest.call(value), meaning.clone()))
            })
        })
    }

    /// `m`, with each leaf and each operation replaced. Below an operation it goes on in the same way.
    fn fold<L, O>(m: Of<M>, algebra: Rc<(L, O)>) -> Of<M>
    where
        L: Fn(Value<Self>) -> Of<M> + 'static,
        O: Fn(usize, Value<Self>, Function<Self>) -> Of<M> + 'static,
    {
        M::bind(m, move |step| match open(step) {
            Step::Return(value) => algebra.0(value),
            Step::Perform(operation, argument, rest) => {
                let below = algebra.clone();
                algebra.1(
                    operation,
                    argument,
                    Function::new(move |y| Self::fold(rest.call(y), below.clone())),
                )
            }
            _ => unreachable!("a node is a value or an operation"),
        })
    }

    fn pure(step: Step<Self>) -> Of<M> {
        // A monad may multiply its steps without calling any function.
        effcat::budget::spend(1);
        M::pure(Node(Opaque::new(Shared::new(step))))
    }
}

type Of<M> = <M as Monad>::Of<Node<M>>;

/// A step of a [`Resumption`]: a value, or an operation and the rest. The rest is a function, so a step is an
/// [`Element`](effcat::monad::Element) by its identity.
#[derive_where(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node<M: Sample>(Opaque<Shared<Step<Resumption<M>>>>);

fn open<M: Sample>(node: Node<M>) -> Step<Resumption<M>> {
    Shared::unwrap_or_clone(node.0.into_inner())
}

impl<M: Sample> SetModel for Resumption<M> {
    type Computation = Of<M>;

    fn unit(&self, value: Value<Self>) -> Of<M> {
        Self::pure(Step::Return(value))
    }

    fn bind(&self, m: Of<M>, f: Function<Self>) -> Of<M> {
        Self::fold(
            m,
            Rc::new((move |value| f.call(value), |op, x, rest| Self::pure(Step::Perform(op, x, rest)))),
        )
    }

    fn perform(&self, operation: usize, argument: Value<Self>) -> Of<M> {
        Self::pure(Step::Perform(
            operation,
            argument,
            Function::new(|answer| Self::pure(Step::Return(answer))),
        ))
    }

    fn handle(&self, handler: Handler<Self>, m: Of<M>) -> Of<M> {
        Self::fold(m, Rc::new((Value::into_computation, move |op, x, rest| handler.clause(op, x, rest))))
    }

    fn observe(&self, m: Of<M>) -> Step<Self> {
        let this = self.clone();
        Step::Within(Within::new(move |number: Numbering<Self>, choices: &Choices| {
            // Only `bind` is trusted: an overridden `map` is for `laws::monad` to check.
            let numbers = M::bind(m.clone(), move |step| M::pure(Atom::new(number(open(step)))));
            M::observe(numbers, this.0.1.pick(choices))
        }))
    }

    fn effect(&self, choices: &Choices) -> Option<Of<M>> {
        let leaf = |atom: Atom| Value::from_datum(&i64::from(atom.get()).into()).expect("an integer is data");
        Some(M::bind(M::build(self.0.0.pick(choices)), move |atom| Self::pure(Step::Return(leaf(atom)))))
    }
}
