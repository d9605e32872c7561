//! Models on Rust values: give four functions, and [`Set`] builds the category around them.
//!
//! ```
//! use effcat::set::{Function, Handler, Set, SetModel, Step, Value};
//!
//! /// Trees of operations, with no care for speed.
//! #[derive(Clone)]
//! struct Trees;
//!
//! impl SetModel for Trees {
//!     type Computation = Step<Self>;
//!
//!     fn unit(&self, value: Value<Self>) -> Step<Self> {
//!         Step::Return(value)
//!     }
//!
//!     fn bind(&self, m: Step<Self>, f: Function<Self>) -> Step<Self> {
//!         match m {
//!             Step::Return(value) => f.call(value),
//!             Step::Perform(op, x, k) => Step::Perform(op, x, Function::new(move |y| Trees.bind(k.call(y), f.clone()))),
//!             _ => unreachable!("this model makes no other steps"),
//!         }
//!     }
//!
//!     fn perform(&self, op: usize, x: Value<Self>) -> Step<Self> {
//!         Step::Perform(op, x, Function::new(Step::Return))
//!     }
//!
//!     fn handle(&self, h: Handler<Self>, m: Step<Self>) -> Step<Self> {
//!         match m {
//!             Step::Return(leaf) => leaf.into_computation(),
//!             Step::Perform(op, x, k) => h.clone().clause(op, x, Function::new(move |y| Trees.handle(h.clone(), k.call(y)))),
//!             _ => unreachable!("this model makes no other steps"),
//!         }
//!     }
//!
//!     fn observe(&self, m: Step<Self>) -> Step<Self> {
//!         m
//!     }
//! }
//!
//! fn is_a_model(_: impl effcat::category::Model) {}
//! is_a_model(Set::new(Trees));
//! ```

mod apply;
mod category;
mod convert;
mod function;
pub(crate) mod inhabit;
mod input;
mod morphism;
mod value;
mod within;

pub use category::Set;
pub use convert::{Convert, Head};
pub use function::{Function, Handler};
pub use morphism::Morphism;
pub use value::Value;
pub use within::{Numbering, Within};
pub(crate) use {function::escaped, value::ill_typed, within::Observation};

use crate::calculus::Theory;
use crate::category::Unsupported;
use crate::compare::Choices;

/// A family of monads on Rust values, with operations and handlers.
///
/// One Rust type stands for every `T_S X`. An operation is known by its position in `S`, which is
/// also the position of its clause in the handler that receives it.
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a model on Rust values",
    note = "implement `effcat::set::SetModel`: `unit`, `bind`, `perform`, `handle` and `observe`"
)]
pub trait SetModel: Clone + 'static {
    /// An element of `T_S X`.
    type Computation: Clone + 'static;

    /// `η : X → T X`
    fn unit(&self, value: Value<Self>) -> Self::Computation;

    /// `T X × (X ⇒ Y) → T Y`
    fn bind(&self, m: Self::Computation, f: Function<Self>) -> Self::Computation;

    /// `⟦op⟧ : A_op → T_S B_op`
    fn perform(&self, operation: usize, argument: Value<Self>) -> Self::Computation;

    /// `handle : H_S(X) × T_S T_S' X → T_S' X`. Each value that `m` returns is a computation:
    /// see [`Value::into_computation`].
    fn handle(&self, handler: Handler<Self>, m: Self::Computation) -> Self::Computation;

    /// What `m` does first. Results are read, and computations compared, through this alone.
    fn observe(&self, m: Self::Computation) -> Step<Self>;

    /// `ev : (X ⇒ Y) × X → T Y`. By default it calls `f` at once, so a program's recursion is Rust's.
    /// Override it to suspend the call, and loops run in constant stack.
    fn apply(&self, f: Function<Self>, argument: Value<Self>) -> Self::Computation {
        f.call(argument)
    }

    /// A computation with some effect of the model's own, which no term can define. It is picked by
    /// `choices`, [described](Choices::describe) there, and returns an integer. By default there is none.
    ///
    /// Tests build their computations from `unit`, `perform` and this, and see no effect that it leaves out.
    fn effect(&self, _choices: &Choices) -> Option<Self::Computation> {
        None
    }

    /// Confirms that the operations satisfy `theory`. By default every theory is declined.
    ///
    /// Computations under a theory are compared and shown modulo its axioms. So a model whose computations
    /// are trees, and whose `handle` is a fold, may accept every theory: a tree stands for its class.
    fn satisfies(&self, theory: &Theory) -> Result<(), Unsupported> {
        Err(Unsupported::Theory(theory.name().to_owned()))
    }
}

/// What a computation does first.
#[non_exhaustive]
pub enum Step<M: SetModel> {
    /// It returns this value.
    Return(Value<M>),
    /// It performs the operation at this position on this argument, and gives the answer to this function.
    Perform(usize, Value<M>, Function<M>),
    /// It has the effect of the model's own that this text names, and goes on as this computation.
    Effect(String, Box<M::Computation>),
    /// It takes any number of steps [within a monad](Within) that is only seen from outside.
    Within(Within<M>),
}

// Derived, this would ask for `M::Computation: Clone`, which is circular where that is `Step<M>` itself.
impl<M: SetModel> Clone for Step<M> {
    fn clone(&self) -> Self {
        match self {
            Self::Return(value) => Self::Return(value.clone()),
            Self::Perform(operation, argument, rest) => {
                Self::Perform(*operation, argument.clone(), rest.clone())
            }
            Self::Effect(name, rest) => Self::Effect(name.clone(), rest.clone()),
            Self::Within(monad) => Self::Within(monad.clone()),
        }
    }
}
