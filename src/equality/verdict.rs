//! What can be said of an equation.

use std::fmt;

use derive_more::Display;

use super::axioms::{Chain, Unfinished};
use super::convert::Difference;
use super::proof::Argument;
use super::refute::{Agreement, Witness};
use crate::budget::Exhausted;
use crate::calculus::{AnyTerm, Axiom, Checked};

/// Whether an equation is derivable, or for a [`FreeProver`](super::FreeProver) whether it is true in the free model.
///
/// It prints as one word, and then the details, indented. The alternate form `{:#}` has the whole of an [`Argument`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Verdict {
    /// It follows from the calculus's equations, the axioms, and true facts about primitives.
    #[non_exhaustive]
    Equal {
        /// A normal form that both sides are equal to.
        normal_form: Checked<AnyTerm>,
        /// How the axioms were used, if they were.
        proof: Proof,
    },
    /// It is not derivable. Either there is a witness, or the equation lies where normal forms decide.
    #[non_exhaustive]
    Distinct {
        /// Where the normal forms differ, unless one of them is too large.
        difference: Option<Box<Difference>>,
        /// Values on which the sides differ, if any were found.
        witness: Option<Box<Witness>>,
        /// The models that were tried before the witness's, or in vain.
        agreed: Vec<Agreement>,
    },
    /// There is neither a proof nor a witness.
    #[non_exhaustive]
    Unknown {
        /// What stopped the proof.
        obstacle: Obstacle,
        /// Where the normal forms differ, unless one of them is too large.
        difference: Option<Box<Difference>>,
        /// The models that were tried.
        agreed: Vec<Agreement>,
    },
}

/// The part of a derivation that rests on axioms. It is empty if the calculus's own equations were enough.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Proof {
    /// The standard theories, such as `state`, whose canonical forms were compared.
    pub canonical_forms: Vec<&'static str>,
    /// The instances of axioms that lead from the left side's normal form to the right side.
    pub steps: Vec<AxiomStep>,
    /// The proof, if it holds in the free model and need not be a derivation.
    pub argument: Option<Argument>,
}

/// One use of the paper's rule Inst-Ax, with the normalising that follows it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct AxiomStep {
    /// The axiom's name.
    pub axiom: String,
    /// Whether it was used from right to left.
    pub reversed: bool,
    /// The term that it gave.
    pub result: Checked<AnyTerm>,
}

/// What stopped a proof.
#[derive(Clone, Debug, Display, PartialEq, Eq)]
#[non_exhaustive]
pub enum Obstacle {
    /// A limit was reached before the normal forms were finished.
    #[display("The normal forms could not be finished: {_0}.")]
    Exhausted(Exhausted),
    /// The normal forms differ, but a primitive, `rec`, `data` or an axiom may still make them equal.
    #[display(
        "The normal forms differ, but a primitive, `rec`, `data` or an axiom may still make them equal."
    )]
    Undecidable,
    /// The search for a proof from the axioms met this many terms, and then this limit, if any.
    #[display("No proof was found among {_0} terms that the axioms lead to{}.", _1.map_or_else(String::new, |limit| format!(": {limit}")))]
    Search(usize, Option<Exhausted>),
    /// The equation is not derivable, though it may be true of the free model.
    #[display("The normal forms differ, so the calculus does not derive it.")]
    Underivable,
    /// There is a witness or a proof, but it counts only if a handler respects a theory, which is not proved.
    #[display("The answer depends on whether a handler respects its theory, which is not proved.")]
    UnprovedClaim,
    /// The search for a proof in the free model gave up.
    #[display("{}", stuck(equation, may_diverge))]
    #[non_exhaustive]
    Stuck {
        /// What it could not prove, as source text.
        equation: String,
        /// The definitions whose recursion is not shown to end.
        may_diverge: Vec<String>,
    },
}

fn stuck(equation: &str, may_diverge: &[String]) -> String {
    let doubt =
        |name| format!("`{name}` is not shown to end, and the equation may be false where it diverges.\n");
    format!(
        "No proof was found. {}The search stuck at this, which may help as an earlier equation:\n  {}",
        may_diverge.iter().map(doubt).collect::<String>(),
        equation.replace('\n', "\n  ")
    )
}

impl From<Unfinished> for Obstacle {
    fn from(Unfinished(terms, limit): Unfinished) -> Self {
        match limit {
            Some(limit) if terms < 2 => Self::Exhausted(limit),
            _ => Self::Search(terms, limit),
        }
    }
}

impl From<Chain> for Verdict {
    fn from(Chain { start, steps, used, .. }: Chain) -> Self {
        let step = |(axiom, reversed, result): (Axiom, _, _)| AxiomStep {
            axiom: axiom.name().to_owned(),
            reversed,
            result,
        };
        let proof = Proof {
            canonical_forms: used.into_iter().collect(),
            steps: steps.into_iter().map(step).collect(),
            argument: None,
        };
        Self::Equal { normal_form: start, proof }
    }
}

impl Obstacle {
    /// The limit that was reached, if that is what stopped the proof.
    pub fn limit(&self) -> Option<Exhausted> {
        match self {
            Self::Exhausted(limit) => Some(*limit),
            Self::Search(_, limit) => *limit,
            _ => None,
        }
    }
}

/// A longer normal form is cut off.
const LINES: usize = 40;

impl Verdict {
    pub(super) fn unfinished(limit: Exhausted) -> Self {
        Self::Unknown { obstacle: Obstacle::Exhausted(limit), difference: None, agreed: Vec::new() }
    }

    /// `equal`, `distinct` or `unknown`.
    pub fn word(&self) -> &'static str {
        match self {
            Self::Equal { .. } => "equal",
            Self::Distinct { .. } => "distinct",
            Self::Unknown { .. } => "unknown",
        }
    }

    /// Whether this is [`Verdict::Equal`].
    pub fn is_equal(&self) -> bool {
        matches!(self, Self::Equal { .. })
    }

    /// Whether this is [`Verdict::Distinct`].
    pub fn is_distinct(&self) -> bool {
        matches!(self, Self::Distinct { .. })
    }

    /// The witness, if there is one.
    pub fn witness(&self) -> Option<&Witness> {
        if let Self::Distinct { witness, .. } = self { witness.as_deref() } else { None }
    }
}

/// A heading, and under it `body`, indented.
pub(super) fn section(
    f: &mut fmt::Formatter<'_>,
    heading: impl fmt::Display,
    body: impl fmt::Display,
) -> fmt::Result {
    heading.to_string().lines().try_for_each(|line| write!(f, "\n  {line}"))?;
    body.to_string().lines().try_for_each(|line| write!(f, "\n    {line}"))
}

/// A line for the first model, and one for each run of others that did as well as each other.
fn agreements(agreed: &[Agreement]) -> Vec<String> {
    let line = |run: &[Agreement]| {
        let names: Vec<&str> = run.iter().map(|agreement| agreement.model.as_str()).collect();
        let models = match names.as_slice() {
            [some @ .., last] if !some.is_empty() => format!("{} and {last} models", some.join(", ")),
            _ => format!("{} model", names.concat()),
        };
        match run[0].tests {
            0 => format!("No test could be finished in the {models}."),
            1 => format!("The {models} agreed on 1 test."),
            tests => format!("The {models} agreed on {tests} tests."),
        }
    };
    let (first, others) = agreed.split_at(agreed.len().min(1));
    first.chunks(1).chain(others.chunk_by(|a, b| a.tests == b.tests)).map(line).collect()
}

/// `term`, without its later lines if there are many.
fn shortened(term: &Checked<AnyTerm>) -> String {
    let text = format!("{term:96}");
    let mut lines: Vec<&str> = text.lines().collect();
    let rest = format!("… and {} more lines", lines.len().saturating_sub(LINES));
    if lines.len() > LINES + 1 {
        lines.splice(LINES.., [rest.as_str()]);
    }
    lines.join("\n")
}

impl Proof {
    fn write(&self, f: &mut fmt::Formatter<'_>, normal_form: &Checked<AnyTerm>) -> fmt::Result {
        if let Some(argument) = &self.argument {
            let heading = format!("True in the free model, {}.", argument.method);
            return section(f, heading, if f.alternate() { argument.to_string() } else { String::new() });
        }
        let theories = self.canonical_forms.join(" and ");
        let heading = match (self.steps.is_empty(), theories.as_str()) {
            (true, "") => "Both sides normalise to:".to_owned(),
            (true, "trivial") => "The axioms make all computations equal, so both sides are:".to_owned(),
            (true, _) => format!("Both sides have one canonical form in the theory of {theories}, that of:"),
            (false, _) => "The left side is:".to_owned(),
        };
        section(f, heading, shortened(normal_form))?;
        for AxiomStep { axiom, reversed, result } in &self.steps {
            section(
                f,
                format_args!("= by {axiom}{}:", if *reversed { ", from right to left" } else { "" }),
                shortened(result),
            )?;
        }
        match (self.steps.is_empty(), theories.as_str()) {
            (true, _) => Ok(()),
            (false, "") => section(f, "That is the right side.", ""),
            (false, _) => section(
                f,
                format_args!("That is the right side, given the canonical forms of {theories}."),
                "",
            ),
        }
    }
}

impl Verdict {
    /// The details, each on a new line and indented.
    pub(super) fn details(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (difference, agreed) = match self {
            Self::Equal { normal_form, proof } => return proof.write(f, normal_form),
            Self::Distinct { difference, agreed, .. } => (difference, agreed),
            Self::Unknown { obstacle, difference, agreed } => {
                section(f, obstacle, "")?;
                (difference, agreed)
            }
        };
        difference
            .iter()
            .try_for_each(|difference| section(f, "The normal forms first differ here:", difference))?;
        agreements(agreed).iter().try_for_each(|line| section(f, line, ""))?;
        match self.witness() {
            Some(witness) => {
                section(f, format_args!("Witness, run in the {} model:", witness.model), witness)
            }
            None if self.is_distinct() => {
                section(f, "The term model separates the sides, as their normal forms differ.", "")
            }
            None => Ok(()),
        }
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.word())?;
        self.details(f)
    }
}
