//! A family of monads in which operations can be given a meaning.
//!
//! An operation's *role* is what it means in such a monad, which has some cells and logs, threaded through
//! each branch of one collection or distribution, or through all the branches in turn. An operation with no role
//! stays a node of a tree, and everything starts afresh below it.
//! The standard theories' free models are of this kind, and so are models of many other theories.

use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use crate::calculus::samples::samples;
use crate::calculus::{Builtin, Constant, Datum, Operation, Signature, Type};

/// What the outcomes of a choice are collected in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Collection {
    /// Order and repeats count.
    #[default]
    List,
    /// Repeats count.
    Bag,
    /// Neither counts.
    Set,
}

impl Collection {
    pub(crate) fn brackets(self) -> (&'static str, &'static str) {
        match self {
            Self::List => ("[", "]"),
            Self::Bag => ("{|", "|}"),
            Self::Set => ("{", "}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    /// Goes both ways, and collects the outcomes.
    Choose(Collection),
    /// Answers `true` with this probability, a numerator and a denominator.
    Toss(u8, u8),
    /// Goes both ways in turn, and the second starts with the cells and logs that the first has left.
    Backtrack,
    /// Has no outcome.
    Fail,
    /// Ends its branch as an exception, which loses the cells and logs.
    Abort,
    /// Reads the cell of this number.
    Get(usize),
    /// Writes the cell of this number.
    Put(usize),
    /// Adds its argument to a log of its own.
    Log(Log),
    /// Does nothing, and gives this answer.
    Constant(Datum),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Log {
    /// The entries are combined by this primitive.
    Fold(Builtin),
    Collect(Collection),
    /// The entries are counted, modulo this number.
    Count(usize),
}

/// The operations that have a role, by name.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Roles(BTreeMap<Rc<str>, (Operation, Role)>);

impl Role {
    /// The common roles that the type of `op` allows, those that forget the least first.
    pub fn options(op: &Operation, cells: usize) -> Vec<Self> {
        let (argument, result, unit) = (op.argument(), op.result(), &Type::unit());
        let mut options = Vec::new();
        if argument == unit && *result == Type::bool() {
            options.extend([Collection::List, Collection::Bag, Collection::Set].map(Self::Choose));
        }
        options.extend(result.is_void().then_some(Self::Fail));
        if argument == unit && result != unit && !result.is_void() {
            options.extend((0..cells).map(Self::Get));
        }
        if result == unit {
            options.extend((0..cells).filter(|_| argument != unit).map(Self::Put));
            options
                .extend((*argument == Type::string()).then_some(Self::Log(Log::Fold(Builtin::Concatenate))));
            options.extend([Collection::Bag, Collection::Set].map(|kind| Self::Log(Log::Collect(kind))));
            options.extend([2, 3].map(|modulus| Self::Log(Log::Count(modulus))));
            let folds = [Builtin::Add, Builtin::Multiply, Builtin::Max]
                .into_iter()
                .filter(|_| *argument == Type::int());
            options.extend(folds.map(|fold| Self::Log(Log::Fold(fold))));
        }
        options.extend(samples(result).elements.into_iter().take(2).map(Self::Constant));
        options
    }

    /// The same, after the roles that are tried only in the wider search.
    pub fn all_options(op: &Operation, cells: usize) -> Vec<Self> {
        let mut options = Vec::new();
        if *op.result() == Type::bool() {
            options.extend([Self::Backtrack, Self::Toss(1, 2), Self::Toss(1, 3), Self::Toss(2, 3)]);
        }
        options.extend(op.result().is_void().then_some(Self::Abort));
        options.extend((*op.result() == Type::unit()).then_some(Self::Log(Log::Collect(Collection::List))));
        options.extend(Self::options(op, cells));
        options
    }
}

impl Log {
    /// The constant that a fold of no entries gives, if there is one.
    pub fn neutral(fold: Builtin) -> Option<Constant> {
        match fold {
            Builtin::Add => Some(0.into()),
            Builtin::Multiply => Some(1.into()),
            Builtin::Concatenate => Some("".into()),
            _ => None,
        }
    }
}

impl Roles {
    pub fn new(roles: impl IntoIterator<Item = (Operation, Role)>) -> Self {
        Self(roles.into_iter().map(|(op, role)| (op.name().into(), (op, role))).collect())
    }

    pub fn get(&self, operation: &str) -> Option<&Role> {
        self.0.get(operation).map(|(_, role)| role)
    }

    pub fn iter(&self) -> impl Iterator<Item = &(Operation, Role)> {
        self.0.values()
    }

    /// Whether no operation of `signature` has the name of one of these at another type.
    pub fn fit(&self, signature: &Signature) -> bool {
        self.iter().all(|(op, _)| signature.get(op.name()).is_none_or(|other| other == op))
    }

    /// The type of each cell, by its number. `None` if two operations disagree on one.
    pub fn cells(&self) -> Option<BTreeMap<usize, Type>> {
        let mut cells = BTreeMap::new();
        for (op, role) in self.iter() {
            let (cell, ty) = match role {
                Role::Get(cell) => (cell, op.result()),
                Role::Put(cell) => (cell, op.argument()),
                _ => continue,
            };
            (cells.entry(*cell).or_insert_with(|| ty.clone()) == ty).then_some(())?;
        }
        Some(cells)
    }

    /// What outcomes are collected in: the most forgetful kind that an operation asks for.
    pub fn collection(&self) -> Option<Collection> {
        let kind = |(_, role): &(Operation, Role)| match role {
            Role::Choose(kind) => Some(*kind),
            Role::Fail | Role::Backtrack => Some(Collection::List),
            _ => None,
        };
        self.iter().filter_map(kind).max()
    }

    /// Whether the outcomes make a distribution. It has a total below 1 if some branch fails.
    pub fn is_weighted(&self) -> bool {
        self.iter().any(|(_, role)| matches!(role, Role::Toss(..)))
    }

    /// Whether one store is threaded through all the branches.
    pub fn is_threaded(&self) -> bool {
        self.iter().any(|(_, role)| *role == Role::Backtrack)
    }

    /// Whether the roles fit together: each cell has one type, and there is one way to branch.
    pub fn make_a_monad(&self) -> bool {
        let has = |wanted: fn(&Role) -> bool| self.iter().any(|(_, role)| wanted(role));
        let ways = [has(|role| matches!(role, Role::Choose(_))), self.is_weighted(), self.is_threaded()];
        ways.into_iter().filter(|way| *way).count() <= 1
            && !(self.is_threaded() && has(|role| *role == Role::Abort))
            && self.cells().is_some()
    }

    /// The same roles with one cell for all, if the cells have one type.
    pub fn with_one_cell(&self) -> Option<Self> {
        let merged = Self::new(self.iter().cloned().map(|(op, role)| match role {
            Role::Get(_) => (op, Role::Get(0)),
            Role::Put(_) => (op, Role::Put(0)),
            role => (op, role),
        }));
        merged.cells().map(|_| merged)
    }

    /// These roles and those of other operations, whose cells are kept apart.
    pub fn beside(&self, other: &Self) -> Self {
        let first = self.cells().and_then(|cells| cells.keys().max().copied()).map_or(0, |last| last + 1);
        let moved = other.iter().cloned().map(|(op, role)| match role {
            Role::Get(cell) => (op, Role::Get(first + cell)),
            Role::Put(cell) => (op, Role::Put(first + cell)),
            role => (op, role),
        });
        Self::new(self.iter().cloned().chain(moved))
    }
}

/// The monad, in words.
impl fmt::Display for Roles {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = |kind: Collection| format!("{kind:?}").to_lowercase();
        for (position, (op, role)) in self.iter().enumerate() {
            write!(f, "{}{} ", if position == 0 { "" } else { " and " }, op.name())?;
            match role {
                Role::Choose(_) => write!(f, "makes a {}", kind(self.collection().unwrap_or_default())),
                Role::Toss(heads, all) => write!(f, "is true with probability {heads}/{all}"),
                Role::Backtrack => write!(f, "tries each branch in turn without undoing anything"),
                Role::Fail => write!(f, "gives nothing"),
                Role::Abort => write!(f, "aborts and undoes everything"),
                Role::Get(cell) => write!(f, "reads cell {}", cell + 1),
                Role::Put(cell) => write!(f, "writes cell {}", cell + 1),
                Role::Log(Log::Fold(total)) => write!(f, "keeps a total by {}", total.name()),
                Role::Log(Log::Collect(collection)) => write!(f, "keeps a {}", kind(*collection)),
                Role::Log(Log::Count(modulus)) => write!(f, "is counted modulo {modulus}"),
                Role::Constant(answer) => write!(f, "only answers {answer}"),
            }?;
        }
        Ok(())
    }
}
