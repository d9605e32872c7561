//! What the user may choose, for any command.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use effcat::budget::Budget;

/// The flags of the commands. Each command reads those that it has.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The name of a model, or `all`. Each command has its own default. `equiv` and `check` take only `free`.
    pub model: Option<String>,
    /// The seed of the search for witnesses, and of the tests of laws.
    pub seed: u64,
    /// Whether `check` counts an unproved claim as undecided.
    pub strict: bool,
    /// Whether `equiv` and `check` print each proof whole.
    pub proof: bool,
    /// The number of cases for each law that is tested.
    pub cases: u32,
    /// The only law to check.
    pub law: Option<String>,
    /// A model for `laws` to run generated programs against, in place of checking laws. It then writes no page.
    pub against: Option<String>,
    /// How to write a page. `laws` writes none unless this is set, and `explain` writes HTML.
    pub page: Option<Markup>,
    /// When to give up.
    pub limits: Limits,
}

impl Default for Options {
    fn default() -> Self {
        let limits = Limits { steps: None, memory: 2048, interrupt: Arc::default() };
        Self {
            model: None,
            seed: 0,
            strict: false,
            proof: false,
            cases: 1000,
            law: None,
            against: None,
            page: None,
            limits,
        }
    }
}

/// A language to write a page in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Markup {
    /// One HTML file that needs no other.
    Html,
    /// A LaTeX document.
    Latex,
}

/// When to give up.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Limits {
    /// After this many steps. The default depends on the command.
    pub steps: Option<u64>,
    /// Once this many MiB are in use.
    pub memory: u32,
    /// Once this is set, as by Ctrl-C.
    pub interrupt: Arc<AtomicBool>,
}

impl Limits {
    /// The budget for some work that gets `steps` steps unless the user says otherwise.
    pub(crate) fn budget(&self, steps: u64) -> Budget {
        self.exactly(self.steps.unwrap_or(steps))
    }

    /// The same limits, with `steps` steps unless the user has set them.
    pub(crate) fn with_default_steps(&self, steps: u64) -> Self {
        Self { steps: self.steps.or(Some(steps)), ..self.clone() }
    }

    /// The budget for printing a result, which `--steps` can raise but not lower.
    pub(crate) fn printing(&self) -> Budget {
        self.exactly(self.steps.unwrap_or(0).max(100_000_000))
    }

    /// The budget for work that `--steps` does not measure.
    pub(crate) fn exactly(&self, steps: u64) -> Budget {
        let bytes = (self.memory as usize).saturating_mul(1 << 20);
        Budget::steps(steps).memory(bytes).stack(bytes / 8).interrupted_by(self.interrupt.clone())
    }
}
