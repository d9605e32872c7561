//! A program's tree of operations, unfolded as far as is worth showing.

use std::collections::VecDeque;
use std::fmt;
use std::rc::Rc;

use super::{Event, Resume, RunError, samples};
use crate::calculus::{Datum, Signature};
use crate::theories::Collection;

/// What a closed program does. An effect-free program is a single [`Tree::Return`].
///
/// An operation's answers are those of [`samples`]. A tree is unfolded level by level, up to 200
/// operations, so that it is the same in every model that agrees on the program.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Tree {
    /// The program returns this value.
    Return(Datum),
    /// The program performs an operation.
    #[non_exhaustive]
    Perform {
        /// The operation's name.
        operation: Rc<str>,
        /// Its argument.
        argument: Datum,
        /// How the program goes on, for some answers.
        branches: Vec<Branch>,
        /// Whether those are all the answers.
        complete: bool,
    },
    /// Under a theory of choice, all that the program may do.
    #[non_exhaustive]
    Outcomes {
        /// Whether order and repeats count.
        collection: Collection,
        /// The outcomes: in the program's order in a list, and sorted otherwise.
        outcomes: Vec<Tree>,
        /// Whether every choice was followed.
        complete: bool,
    },
    /// Under the theory of state or of a reader, what the program does from some states.
    #[non_exhaustive]
    Transformer {
        /// One for each state that was tried.
        rows: Vec<Row>,
        /// Whether those are all the states.
        complete: bool,
    },
    /// The tree goes on, but was not unfolded further.
    Cut,
}

/// An answer to an operation, and what the program does with it.
pub type Branch = (Datum, Tree);

/// What a program does from one state.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub struct Row {
    /// The state before.
    pub initial: Datum,
    /// The state after, unless it cannot be written.
    pub last: Option<Datum>,
    /// What the program does then.
    pub then: Tree,
}

pub(super) const MOST_OPERATIONS: usize = 200;

impl Tree {
    /// Unfolds the program that begins with `first`, whose operations are those of `signature`.
    /// The operations of a standard theory give way to its canonical form.
    pub fn unfold(first: Event, signature: &Signature) -> Result<Self, RunError> {
        if let Some(canonical) = super::modulo::unfold(&first, signature) {
            return canonical;
        }
        let mut root = Self::Cut;
        let mut pending: VecDeque<(&mut Self, Resume, Datum)> = VecDeque::new();
        pending.push_back((&mut root, Rc::new(move |_| Ok(first.clone())), Datum::unit()));
        let mut operations = 0;
        while let Some((place, resume, answer)) = pending.pop_front() {
            match resume(&answer)? {
                Event::Return(value) => *place = Self::Return(value),
                Event::Perform(..) if operations == MOST_OPERATIONS => {}
                Event::Perform(position, argument, resume) => {
                    operations += 1;
                    let op = signature.operations().get(position).ok_or(RunError::Unreadable)?;
                    let answers = samples(op.result());
                    let branches = answers.elements.into_iter().map(|answer| (answer, Self::Cut)).collect();
                    *place = Self::Perform {
                        operation: op.name().into(),
                        argument,
                        branches,
                        complete: answers.complete,
                    };
                    if let Self::Perform { branches, .. } = place {
                        pending.extend(
                            branches.iter_mut().map(|(answer, next)| (next, resume.clone(), answer.clone())),
                        );
                    }
                }
            }
        }
        Ok(root)
    }

    /// The value, if the program returns it without performing anything.
    pub fn value(&self) -> Option<&Datum> {
        if let Self::Return(value) = self { Some(value) } else { None }
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, margin: &str) -> fmt::Result {
        match self {
            Self::Return(value) => write!(f, "return {value}"),
            Self::Cut => f.write_str("…"),
            // An operation that can only answer `()` does not branch.
            Self::Perform { operation, argument, branches, complete: true }
                if let [(answer, next)] = branches.as_slice()
                    && *answer == Datum::unit() =>
            {
                write!(f, "{operation}{argument:#}\n{margin}")?;
                next.write(f, margin)
            }
            Self::Perform { operation, argument, branches, complete } => {
                write!(f, "{operation}{argument:#}")?;
                children(
                    f,
                    margin,
                    branches.iter().map(|(answer, next)| (format!("{answer} → "), next)),
                    *complete,
                )
            }
            Self::Outcomes { collection, outcomes, complete } => {
                let (open, close) = collection.brackets();
                match outcomes
                    .iter()
                    .map(|outcome| Some(outcome.value()?.to_string()))
                    .collect::<Option<Vec<_>>>()
                {
                    Some(mut values) => {
                        values.extend((!complete).then(|| "…".to_owned()));
                        write!(f, "{open}{}{close}", values.join(", "))
                    }
                    None => {
                        write!(f, "one of {open}…{close}")?;
                        children(
                            f,
                            margin,
                            outcomes.iter().map(|outcome| (String::new(), outcome)),
                            *complete,
                        )
                    }
                }
            }
            Self::Transformer { rows, complete } => {
                let label = |Row { initial, last, .. }: &Row| match last {
                    Some(last) => format!("from {initial} to {last}: "),
                    None => format!("at {initial}: "),
                };
                f.write_str("state")?;
                children(f, margin, rows.iter().map(|row| (label(row), &row.then)), *complete)
            }
        }
    }
}

/// Each subtree on a line of its own, after its label.
fn children<'a>(
    f: &mut fmt::Formatter<'_>,
    margin: &str,
    children: impl ExactSizeIterator<Item = (String, &'a Tree)>,
    complete: bool,
) -> fmt::Result {
    let count = children.len();
    for (index, (label, next)) in children.enumerate() {
        let (corner, rail) = if complete && index + 1 == count { ("└", " ") } else { ("├", "│") };
        write!(f, "\n{margin}{corner}─ {label}")?;
        next.write(f, &format!("{margin}{rail}{}", if label.is_empty() { "  " } else { "    " }))?;
    }
    if complete { Ok(()) } else { write!(f, "\n{margin}└─ …") }
}

/// An indented tree. A value alone prints as it is typed, or as `return V` in the alternate form `{:#}`.
impl fmt::Display for Tree {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Return(value) if !f.alternate() => write!(f, "{value}"),
            _ => self.write(f, ""),
        }
    }
}
