//! The command line.

use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use clap::{Args, Parser, Subcommand, ValueEnum};
use effcat::budget::Budget;

use crate::models::{Choice, ModelName};
use crate::pages::Output;

const STATUSES: &str = "\
Exit status:
  0  Done, and every claim holds
  1  A claim is false
  2  Bad input or usage
  3  Undecided, or a budget ran out";

/// Run effect-handler programs through their categorical semantics.
#[derive(Parser)]
#[command(name = "effcat", version, after_help = STATUSES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// How to print results. `flat-json` is JSON in which trees do not nest
    #[arg(long, global = true, value_enum, default_value_t = Format::Text)]
    pub format: Format,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the value of `main(ARG, ...)`, or its tree of operations
    Run {
        /// The model to run in, or `all` to compare the models
        #[arg(long, short, value_enum, default_value_t = Choice::One(ModelName::DEFAULT))]
        model: Choice,
        /// A `.leff` file, or `-` for standard input
        file: PathBuf,
        /// A value for each parameter of `main`
        #[arg(value_name = "ARG", allow_negative_numbers = true)]
        arguments: Vec<String>,
    },
    /// Print the type of each definition, and whether each handler respects its axioms
    Check {
        /// Exit with status 3 if a claim is unproved
        #[arg(long)]
        strict: bool,
        /// A `.leff` file, or `-` for standard input
        file: PathBuf,
    },
    /// Decide each equation: equal, distinct or unknown
    Equiv {
        /// A `.leff` file, or `-` for standard input
        file: PathBuf,
        /// The equations to decide [default: all of them]
        #[arg(value_name = "NAME")]
        names: Vec<String>,
        /// The seed of the search for witnesses
        #[arg(long, value_name = "N", default_value_t = 0)]
        seed: u64,
    },
    /// Print a denotation
    Denote {
        /// The model to denote in
        #[arg(long, short, value_enum, default_value_t = ModelName::Combinators)]
        model: ModelName,
        #[command(flatten)]
        target: Target,
    },
    /// Print the core term that a declaration elaborates to
    Core(Target),
    /// Print a normal form
    Normalize(Target),
    /// Print the reduction steps of a definition, each with its rule
    Trace {
        #[command(flatten)]
        target: Target,
        /// A value for each parameter. With none, the parameters stay unknown
        #[arg(value_name = "ARG", allow_negative_numbers = true)]
        arguments: Vec<String>,
    },
    /// Write a page that shows a definition, a handler or an equation, from its source to its meaning
    Explain {
        #[command(flatten)]
        target: Target,
        /// A value for each parameter, for the reduction. With none, simple values are picked
        #[arg(value_name = "ARG", allow_negative_numbers = true)]
        arguments: Vec<String>,
        /// The page to write: `PAGE.html`, or `PAGE.tex` for LaTeX
        #[arg(long, short, value_name = "PAGE", value_parser = Output::parse)]
        output: Output,
    },
    /// Check the laws of a model
    Laws(LawOptions),
    /// Enter declarations and expressions at a prompt
    Repl {
        /// A `.leff` file to load first
        file: Option<PathBuf>,
    },
    /// List the models
    Models,
    /// Print a completion script for a shell
    Completions {
        /// The shell
        shell: clap_complete::Shell,
    },
}

#[derive(Args)]
pub struct LawOptions {
    /// The model to check, or `all` for each whose morphisms can be compared
    #[arg(long, short, value_enum, default_value_t = Choice::All)]
    pub model: Choice,
    /// The seed of the tests
    #[arg(long, value_name = "N", env = "EFFCAT_SEED", default_value_t = 0)]
    pub seed: u64,
    /// The number of cases for each law that is tested
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), default_value_t = 1000)]
    pub cases: u32,
    /// Check only the law of this name
    #[arg(long, value_name = "NAME")]
    pub law: Option<String>,
    /// Also draw the laws as diagrams, in `PAGE.html` or `PAGE.tex`
    #[arg(long, short, value_name = "PAGE", value_parser = Output::parse)]
    pub output: Option<Output>,
}

#[derive(Args)]
pub struct Target {
    /// A `.leff` file, or `-` for standard input
    pub file: PathBuf,
    /// A definition, handler or equation in it
    pub name: String,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    FlatJson,
}

impl Format {
    /// The format that a command line asks for, even if the rest of it is wrong.
    pub fn among(words: impl IntoIterator<Item = OsString>) -> Self {
        let words: Vec<OsString> = words.into_iter().take_while(|word| word != "--").collect();
        let value = |at: usize| match words[at].to_str()? {
            "--format" => words.get(at + 1)?.to_str(),
            word => word.strip_prefix("--format="),
        };
        (0..words.len()).rev().find_map(|at| Self::from_str(value(at)?, false).ok()).unwrap_or(Self::Text)
    }
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Give up after this many steps [default: depends on the command and the model]
    #[arg(long, global = true, value_name = "N")]
    pub steps: Option<u64>,
    /// Give up once this much memory is in use
    #[arg(long, global = true, value_name = "MIB", default_value_t = 2048)]
    pub memory: u32,
    /// Give up once this is set, as Ctrl-C does at the prompt.
    #[arg(skip)]
    pub interrupt: Arc<AtomicBool>,
}

impl Limits {
    /// The budget for some work that gets `steps` steps unless the user says otherwise.
    pub fn budget(&self, steps: u64) -> Budget {
        self.exactly(self.steps.unwrap_or(steps))
    }

    /// The same limits, with `steps` steps unless the user has set them.
    pub fn with_default_steps(&self, steps: u64) -> Self {
        Self { steps: self.steps.or(Some(steps)), ..self.clone() }
    }

    /// The budget for printing a result, which `--steps` can raise but not lower.
    pub fn printing(&self) -> Budget {
        self.exactly(self.steps.unwrap_or(0).max(100_000_000))
    }

    /// The budget for work that `--steps` does not measure.
    pub fn exactly(&self, steps: u64) -> Budget {
        let bytes = (self.memory as usize).saturating_mul(1 << 20);
        Budget::steps(steps).memory(bytes).stack(bytes / 8).interrupted_by(self.interrupt.clone())
    }
}
