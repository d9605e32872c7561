//! A program's tree of operations, unfolded as far as is worth showing.

use std::collections::VecDeque;
use std::fmt;
use std::rc::Rc;

use super::{Event, Resume, RunError, samples};
use crate::calculus::{Datum, Signature};

/// What a closed program does. An effect-free program is a single [`Tree::Return`].
///
/// An operation's answers are those of [`samples`]. A tree is unfolded level by level, up to 200
/// operations, so that it is the same in every model that agrees on the program.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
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
    /// The tree goes on, but was not unfolded further.
    Cut,
}

/// An answer to an operation, and what the program does with it.
pub type Branch = (Datum, Tree);

const MOST_OPERATIONS: usize = 200;

impl Tree {
    /// Unfolds the program that begins with `first`, whose operations are those of `signature`.
    pub fn unfold(first: Event, signature: &Signature) -> Result<Self, RunError> {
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
        let (branches, complete) = match self {
            Self::Return(value) => return write!(f, "return {value}"),
            Self::Cut => return f.write_str("…"),
            Self::Perform { operation, argument, branches, complete } => {
                write!(f, "{operation}{argument:#}")?;
                (branches, *complete)
            }
        };
        // An operation that can only answer `()` does not branch.
        if let [(answer, next)] = branches.as_slice()
            && complete
            && *answer == Datum::unit()
        {
            write!(f, "\n{margin}")?;
            return next.write(f, margin);
        }
        for (index, (answer, next)) in branches.iter().enumerate() {
            let (corner, rail) =
                if complete && index + 1 == branches.len() { ("└", " ") } else { ("├", "│") };
            write!(f, "\n{margin}{corner}─ {answer} → ")?;
            next.write(f, &format!("{margin}{rail}    "))?;
        }
        if complete { Ok(()) } else { write!(f, "\n{margin}└─ …") }
    }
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
