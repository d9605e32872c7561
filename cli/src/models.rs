//! The built-in models, by name.

use clap::ValueEnum;
use clap::builder::PossibleValue;
use derive_more::Display;
use effcat::calculus::{Checked, Computation};
use effcat::run::{Tree, run};
use effcat::set::Set;
use effcat_models::{Cps, Free, TermModel, Ticking};

use crate::arguments::Limits;
use crate::failure::Failure;

#[derive(Clone, Copy, Debug, Display, PartialEq, Eq, ValueEnum)]
#[display(rename_all = "kebab-case")]
pub enum ModelName {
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

/// The default steps for a run.
const STEPS: u64 = 1_000_000_000;

impl ModelName {
    pub const DEFAULT: Self = Self::Free;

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
        match self {
            Self::Free => run(&Set::new(Free), program, &limits.budget(STEPS)),
            Self::Cps => run(&Cps, program, &limits.budget(STEPS)),
            Self::Term => run(&TermModel, program, &limits.budget(STEPS)),
            Self::Ticking => run(&Set::new(Ticking::Double), program, &limits.budget(STEPS)),
            Self::TickingDrop => run(&Set::new(Ticking::Drop), program, &limits.budget(STEPS)),
            Self::TickingEcho => run(&Set::new(Ticking::Echo), program, &limits.budget(STEPS)),
            Self::Combinators => return Err(Failure::CannotRun(self)),
        }
        .map_err(|error| Failure::in_model(self, error))
    }
}

impl ValueEnum for Choice {
    fn value_variants<'a>() -> &'a [Self] {
        use ModelName::*;
        &[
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
