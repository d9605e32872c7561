//! Any monad `M` as a model: `T_S X = M (X + Σ_op A_op × (B_op → T_S X))`.
//!
//! A computation is an `M` of steps. `handle` folds the operations and lets the effects of `M` through.
//! The model is lawful if `M` is.

mod node;
mod pool;

use std::rc::Rc;

use effcat::Shared;
use effcat::calculus::{Checked, Computation, ComputationType, Datum};
use effcat::compare::Choices;
use effcat::monad::{Atom, Monad, Sample};
use effcat::run::RunError;
use effcat::set::{Function, Handler, Numbering, Set, SetModel, Step, Value, Within};

pub use node::Node;
use pool::Pool;

/// The resumption monads over `M`. [`Resumption::model`] is the whole model.
///
/// ```
/// use effcat_models::{Resumption, monads::List};
///
/// effcat::laws::model(&Resumption::<List>::model()).only("handle-mult").cases(50).check().assert();
/// ```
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

    fn interpret<F>(m: M::Of<Node<M>>, meaning: Shared<(ComputationType, F)>) -> M::Of<Datum>
    where
        F: Fn(&str, Datum) -> M::Of<Datum> + 'static,
    {
        M::bind(m, move |node| {
            let (ty, perform) = &*meaning;
            let (position, argument, rest) = match node.open() {
                Ok(operation) => operation,
                Err(value) => return M::pure(value.to_datum(&ty.value).expect("the program is checked")),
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
    fn fold(m: M::Of<Node<M>>, algebra: Rc<Algebra<M>>) -> M::Of<Node<M>> {
        M::bind(m, move |node| match node.open() {
            Err(value) => (algebra.leaf)(value),
            Ok((operation, argument, rest)) => {
                let below = algebra.clone();
                (algebra.operation)(
                    operation,
                    argument,
                    Function::new(move |y| Self::fold(rest.call(y), below.clone())),
                )
            }
        })
    }
}

type Of<M> = <M as Monad>::Of<Node<M>>;
type Clause<M> = dyn Fn(usize, Value<Resumption<M>>, Function<Resumption<M>>) -> Of<M>;

struct Algebra<M: Sample> {
    leaf: Box<dyn Fn(Value<Resumption<M>>) -> Of<M>>,
    operation: Box<Clause<M>>,
}

impl<M: Sample> SetModel for Resumption<M> {
    type Computation = Of<M>;

    fn unit(&self, value: Value<Self>) -> Of<M> {
        M::pure(Node::leaf(value))
    }

    fn bind(&self, m: Of<M>, f: Function<Self>) -> Of<M> {
        let operation =
            Box::new(|operation, argument, rest| M::pure(Node::operation(operation, argument, rest)));
        Self::fold(m, Rc::new(Algebra { leaf: Box::new(move |value| f.call(value)), operation }))
    }

    fn perform(&self, operation: usize, argument: Value<Self>) -> Of<M> {
        M::pure(Node::operation(operation, argument, Function::new(|answer| M::pure(Node::leaf(answer)))))
    }

    fn handle(&self, handler: Handler<Self>, m: Of<M>) -> Of<M> {
        let operation = Box::new(move |operation, argument, rest| handler.clause(operation, argument, rest));
        Self::fold(m, Rc::new(Algebra { leaf: Box::new(Value::into_computation), operation }))
    }

    fn observe(&self, m: Of<M>) -> Step<Self> {
        let this = self.clone();
        Step::Within(Within::new(move |number: Numbering<Self>, choices: &Choices| {
            // Only `bind` is trusted: an overridden `map` is for `laws::monad` to check.
            let numbers = M::bind(m.clone(), move |node: Node<M>| M::pure(Atom::new(number(node.step()))));
            M::observe(numbers, this.0.1.pick(choices))
        }))
    }

    fn effect(&self, choices: &Choices) -> Option<Of<M>> {
        let leaf = |atom: Atom| Value::from_datum(&i64::from(atom.get()).into()).expect("an integer is data");
        Some(M::bind(M::build(self.0.0.pick(choices)), move |atom| M::pure(Node::leaf(leaf(atom)))))
    }
}

impl<M: Sample> Default for Resumption<M> {
    fn default() -> Self {
        Self(Rc::default())
    }
}

impl<M: Sample> Clone for Resumption<M> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}
