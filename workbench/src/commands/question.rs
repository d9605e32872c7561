//! What `equiv` and `check` are asked, and how they answer the question that they were not asked.

use effcat::equality::{Obstacle, Verdict};

use crate::claims::Question;
use crate::failure::Failure;
use crate::models::{FREE, MACHINE};
use crate::report::indent;

/// The flags of `equiv` and `check`.
#[derive(Clone, Copy)]
pub struct Asked {
    pub question: Question,
    /// Whether to print each proof whole.
    pub proof: bool,
}

/// What has to hold of a handler's claims for a program to have a meaning in `model`.
pub fn question_for(model: &str) -> Question {
    // The machine is the free model, compiled.
    if model == FREE || model == MACHINE { Question::Free } else { Question::Derivable }
}

impl Asked {
    /// What is asked with no flag.
    pub const PLAIN: Self = Self { question: Question::Derivable, proof: false };

    pub fn new(model: Option<&str>, proof: bool) -> Result<Self, Failure> {
        match model {
            None => Ok(Self { proof, ..Self::PLAIN }),
            Some(FREE) => Ok(Self { question: Question::Free, proof }),
            Some(other) => Err(Failure::OnlyFree(other.to_owned())),
        }
    }

    /// `answer`, with what is true in the `free` model after its first line. `derivable` is the verdict in it.
    pub fn with_other_answer(self, answer: &str, derivable: &Verdict, free: &Verdict) -> String {
        let (first, but) = match derivable {
            Verdict::Distinct { .. } | Verdict::Unknown { obstacle: Obstacle::Underivable, .. } => {
                ("Not derivable", "but true in the free model")
            }
            _ => ("No derivation was found", "but it is true in the free model"),
        };
        let line = match free {
            _ if derivable.is_equal() => return answer.to_owned(),
            Verdict::Equal { proof, .. } => match &proof.argument {
                Some(argument) if self.proof => {
                    format!("{first}, {but}, {}.\n{}", argument.method, indent(&argument.to_string()))
                }
                Some(argument) => format!("{first}, {but}, {}.", argument.method),
                None => format!("{first}, {but}."),
            },
            Verdict::Distinct { .. } if derivable.is_distinct() => {
                "Not derivable, and false in the free model.".to_owned()
            }
            Verdict::Distinct { .. } => "It is false in the free model: see `--model free`.".to_owned(),
            _ if derivable.is_distinct() => {
                format!(
                    "{first}, but it may still be true in the free model: `--model free` searches for longer."
                )
            }
            _ => format!("{first}, and it may or may not be true in the free model: see `--model free`."),
        };
        let (word, details) = answer.split_at(answer.find('\n').unwrap_or(answer.len()));
        format!("{word}\n{}{details}", indent(line.trim_end()))
    }
}
