//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser};
use clap::{Args, CommandFactory, Parser, Subcommand};
use effcat_workbench::{Options, Workbench};

use crate::output::Output;
use crate::terminal::Format;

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

impl Arguments {
    /// The command line, in which `--model` takes the models of `workbench`.
    pub fn grammar(workbench: &Workbench) -> clap::Command {
        Self::command().mut_subcommands(|command| {
            let model =
                |(name, about): (&str, &str)| PossibleValue::new(name.to_owned()).help(about.to_owned());
            let all = (command.get_name() != "denote").then_some(("all", "Each model in turn"));
            let models = PossibleValuesParser::new(workbench.descriptions().chain(all).map(model));
            let single = PossibleValuesParser::new(workbench.descriptions().map(model));
            command.mut_args(|arg| match arg.get_id().as_str() {
                "model" => arg.value_parser(models.clone()),
                "against" => arg.value_parser(single.clone()).hide_possible_values(true),
                _ => arg,
            })
        })
    }

    /// The flags, as the workbench takes them.
    pub fn options(&self) -> Options {
        let mut options = Options::default();
        (options.limits.steps, options.limits.memory) = (self.limits.steps, self.limits.memory);
        match &self.command {
            Command::Run { model, .. } | Command::Denote { model, .. } => options.model = Some(model.clone()),
            Command::Check { strict, question, .. } => {
                (options.strict, options.model, options.proof) =
                    (*strict, question.true_in.clone(), question.proof);
            }
            Command::Equiv { seed, question, .. } => {
                (options.seed, options.model, options.proof) =
                    (*seed, question.true_in.clone(), question.proof);
            }
            Command::Explain { output, .. } => options.page = Some(output.markup),
            Command::Laws(LawOptions { model, against, seed, cases, law, output }) => {
                options.against = against.clone();
                (options.model, options.law) = (Some(model.clone()), law.clone());
                (options.seed, options.cases) = (*seed, *cases);
                options.page = output.as_ref().map(|output| output.markup);
            }
            _ => {}
        }
        options
    }
}

#[derive(Subcommand)]
pub enum Command {
    /// Print the value of `main(ARG, ...)`, or its tree of operations
    Run {
        /// The model to run in, or `all` to compare the models
        #[arg(long, short, default_value = "machine")]
        model: String,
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
        #[command(flatten)]
        question: Question,
        /// A `.leff` file, or `-` for standard input
        file: PathBuf,
    },
    /// Decide each equation: equal, distinct or unknown
    Equiv {
        #[command(flatten)]
        question: Question,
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
        #[arg(long, short, default_value = "combinators")]
        model: String,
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
    /// Check the laws of a model, or run it against another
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
    #[arg(long, short, default_value = "all")]
    pub model: String,
    /// In place of the laws, check that generated programs run as they do in this other model
    #[arg(long, value_name = "MODEL", conflicts_with = "output")]
    pub against: Option<String>,
    /// The seed of the tests
    #[arg(long, value_name = "N", env = "EFFCAT_SEED", default_value_t = 0)]
    pub seed: u64,
    /// The number of cases for each law that is tested
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), default_value_t = Options::default().cases)]
    pub cases: u32,
    /// Check only the law of this name
    #[arg(long, value_name = "NAME")]
    pub law: Option<String>,
    /// Also draw the laws as diagrams, in `PAGE.html` or `PAGE.tex`
    #[arg(long, short, value_name = "PAGE", value_parser = Output::parse)]
    pub output: Option<Output>,
}

#[derive(Args)]
pub struct Question {
    /// Ask what is true in the free model, by induction if need be [default: what is derivable]
    #[arg(long = "model", short = 'm', value_name = "MODEL", value_parser = ["free"])]
    pub true_in: Option<String>,
    /// Print each proof whole
    #[arg(long)]
    pub proof: bool,
}

#[derive(Args)]
pub struct Target {
    /// A `.leff` file, or `-` for standard input
    pub file: PathBuf,
    /// A definition, handler or equation in it
    pub name: String,
}

#[derive(Args)]
#[command(next_help_heading = "Limits")]
pub struct Limits {
    /// Give up after this many steps [default: depends on the command and the model]
    #[arg(long, global = true, value_name = "N")]
    pub steps: Option<u64>,
    /// Give up once this much memory is in use
    #[arg(long, global = true, value_name = "MIB", default_value_t = Options::default().limits.memory)]
    pub memory: u32,
}
