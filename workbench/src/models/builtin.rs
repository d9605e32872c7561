//! The built-in models, by name.

use clap::ValueEnum;
use clap::builder::PossibleValue;
use derive_more::Display;
use effcat::calculus::{Checked, Computation};
use effcat::laws::{self, Check};
use effcat::run::{Tree, run};
use effcat::set::Set;
use effcat_models::{Combinators, Cps, Free, Machine, TermModel, Ticking};

use crate::arguments::Limits;
use crate::failure::Failure;

#[derive(Clone, Copy, Debug, Display, PartialEq, Eq, ValueEnum)]
#[display(rename_all = "kebab-case")]
pub enum ModelName {
    /// Code for an abstract machine: the fastest
    Machine,
    /// Free monads on Rust values: a computation is a tree of operations
    Free,
    /// Continuation-passing style, over System F terms
    Cps,
    /// The calculus itself, modulo its equations
    Term,
    /// Free monads with a hidden tick that `handle` doubles: it tells apart what `free` cannot
    Ticking,
    /// The same, where `handle` drops a tick
    TickingDrop,
    /// The same, where `handle` repeats a tick once the rest has run
    TickingEcho,
    /// The categorical expression, in the paper's notation. It does not run programs
    Combinators,
}

/// One model, or all that can do the job.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Choice {
    One(ModelName),
    All,
}

/// Evaluates `$body` with the named model as `$model`, or `$formal` for `combinators`.
macro_rules! with_model {
    ($name:expr, $model:ident => $body:expr, $formal:expr) => {
        with_model!($name, $model => $body, $formal;
            Machine = Machine,
            Free = Set::new(Free),
            Cps = Cps,
            Term = TermModel,
            Ticking = Set::new(Ticking::Double),
            TickingDrop = Set::new(Ticking::Drop),
            TickingEcho = Set::new(Ticking::Echo))
    };
    ($name:expr, $model:ident => $body:expr, $formal:expr; $($variant:ident = $value:expr),*) => {
        match $name {
            $(ModelName::$variant => {
                let $model = &$value;
                $body
            })*
            ModelName::Combinators => $formal,
        }
    };
}

/// The default steps for a run.
const STEPS: u64 = 1_000_000_000;

impl ModelName {
    pub const DEFAULT: Self = Self::Machine;

    pub fn description(self) -> String {
        self.to_possible_value()
            .and_then(|value| value.get_help().map(ToString::to_string))
            .unwrap_or_default()
    }

    pub fn runs(self) -> bool {
        self != Self::Combinators
    }

    /// The value or the tree of a closed program.
    pub fn run(self, program: &Checked<Computation>, limits: &Limits) -> Result<Tree, Failure> {
        let outcome = with_model!(self, model => run(model, program, &limits.budget(STEPS)), return Err(Failure::CannotRun(self)));
        outcome.map_err(|error| Failure::in_model(self, error))
    }

    /// Calls `inside` with the laws of this model.
    pub fn laws<T>(self, inside: impl FnOnce(Check<'_>) -> T) -> T {
        with_model!(self, model => inside(laws::model(model)), inside(laws::model(&Combinators)))
    }
}

impl Choice {
    /// The models meant. `all` leaves out the one that neither runs programs nor compares morphisms.
    pub fn models(self) -> Vec<ModelName> {
        match self {
            Self::One(model) => vec![model],
            Self::All => ModelName::value_variants().iter().copied().filter(|model| model.runs()).collect(),
        }
    }
}

impl ValueEnum for Choice {
    fn value_variants<'a>() -> &'a [Self] {
        use ModelName::*;
        &[
            Self::One(Machine),
            Self::One(Free),
            Self::One(Cps),
            Self::One(Term),
            Self::One(Ticking),
            Self::One(TickingDrop),
            Self::One(TickingEcho),
            Self::One(Combinators),
            Self::All,
        ]
    }

    fn to_possible_value(&self) -> Option<PossibleValue> {
        match self {
            Self::One(model) => model.to_possible_value(),
            Self::All => Some(PossibleValue::new("all").help("Each model in turn")),
        }
    }
}
