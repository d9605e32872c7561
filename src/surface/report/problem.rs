//! Everything that can be wrong with source text. Names and types are held as the user writes them.

use derive_more::Display;

use super::count;
use crate::calculus::TypeError;
use crate::surface::limits::{DIGITS, GROWTH, GROWTH_PER_BYTE, IMPORTS, NESTING, TYPE_SIZE, VARIABLES};

#[derive(Clone, Debug, Display, PartialEq)]
pub enum Problem {
    // Warnings.
    #[display("the type of `{name}` is only known to be `{ty}`, so each `_` is taken to be `unit`")]
    UnknownType { name: String, ty: String },
    #[display("the type of `{name}` may have more parts than `{ty}`, and is taken to have no more")]
    UnknownLength { name: String, ty: String },
    #[display("`{name}` is not a constructor of `{ty}`, so it is a new variable that matches anything")]
    Binds { name: String, ty: String },

    // Text and syntax.
    #[display("the character `{}` (U+{:04X}) is not part of the language", visible(*_0), u32::from(*_0))]
    Stray(char),
    #[display("the curly quote `{_0}` cannot enclose a string")]
    CurlyQuote(char),
    #[display("unterminated string: its line has no closing `\"`")]
    Unterminated,
    #[display("`{_0}` is not a valid escape")]
    Escape(String),
    #[display("this comment is never closed by `*/`")]
    OpenComment,
    #[display("numbers are integers, with no fractional part")]
    Fraction,
    #[display("positions are counted from 1")]
    CountedFromOne,
    #[display("expected {expected}, found {found}")]
    Expected { expected: &'static str, found: Found },
    #[display("`{_0}` is not a keyword")]
    NotAKeyword(String),
    #[display("the clause for `{_0}` needs two patterns: one for the argument and one for the continuation")]
    ClauseShape(String),

    // Imports.
    #[display("the standard library has no module `{_0}`")]
    NoModule(String),
    #[display("cannot import `{path}`: {cause}")]
    Unreadable { path: String, cause: String },
    #[display("the imports go in a circle: {_0}")]
    ImportCycle(String),
    #[display("`{name}` is declared both in `{}` and in `{}`", modules[0], modules[1])]
    Ambiguous { name: String, modules: [String; 2] },

    // Names.
    #[display("unknown {_0} `{_1}`")]
    Unknown(Sort, String),
    #[display("`{name}` uses itself through `{through}`, but is not declared with `rec`")]
    NotMutual { name: String, through: String },
    #[display("`{_0}` uses itself, but is not declared with `rec`")]
    NotRecursive(String),
    #[display("the {_0} `{_1}` cannot mention itself")]
    MentionsItself(Sort, String),
    #[display("`{name}` is {}, not {}", is.with_article(), wanted.with_article())]
    WrongSort { name: String, is: Sort, wanted: Sort },
    #[display("`{_1}` is already declared, as {}", _0.with_article())]
    Duplicate(Sort, String),
    #[display("`{_0}` is built in, and cannot be declared")]
    Reserved(String),
    #[display("`{_0}` cannot be declared, because the built-in `{_0}` is already in use")]
    BuiltinInUse(String),
    #[display("`{_0}` is bound twice")]
    BoundTwice(String),

    // Types.
    #[display("expected `{expected}`, found `{found}`")]
    Mismatch { expected: String, found: String },
    #[display(
        "expected `{expected}`, found `{found}`, which would need an infinite type: one that contains itself"
    )]
    Infinite { expected: String, found: String },
    #[display("expected a function `{_0}`, found a computation that runs at once")]
    Undelayed(String),
    #[display("this pattern matches `{pattern}`, but the value has type `{found}`")]
    PatternMismatch { pattern: String, found: String },
    #[display("{callee} has type `{ty}`, so it cannot be called")]
    NotAFunction { callee: String, ty: String },
    #[display("{callee} takes {} (`{ty}`), but is given {found}", count(*expected, "argument"))]
    Arity { callee: String, ty: String, expected: usize, found: usize },
    #[display("`{ty}` is not a tuple with an item `.{position}`")]
    NoFactor { ty: String, position: usize },
    #[display("expected `{ty}`, which is not a sum with a case `{injection}`")]
    NoSummand { ty: String, injection: String },
    #[display("`==` and `!=` compare `int`, `string` or `bool`, not `{_0}`")]
    NotComparable(String),
    #[display("comparisons cannot be chained")]
    ChainedComparison,
    #[display("`{_0}` needs a `data` type, not `{_1}`")]
    NotData(&'static str, String),

    // Generics.
    #[display("`{name}` takes {} in square brackets, but is given {found}", count(*expected, "argument"))]
    Arguments { name: String, expected: usize, found: usize },
    #[display("`{_0}` stands for effects, since it is used after `!`, so it is not a type")]
    EffectsAsType(String),
    #[display("`{_0}` stands for a type, since it is never used after `!`, so it is not effects")]
    TypeAsEffects(String),
    #[display("`{variable}` of `{name}` stands for {stands}")]
    ArgumentSort { name: String, variable: String, stands: &'static str },
    #[display(
        "this recursion would need ever more copies of `{name}`: each asks for another with `{variable}` grown to `{argument}`"
    )]
    EverMore { name: String, variable: String, argument: String },
    #[display("this needs `{needed}`, but the effects here have `{present}`")]
    OtherType { needed: String, present: String },
    #[display("one signature cannot have both `{_0}` and `{_1}`")]
    TwoTypes(String, String),
    #[display(
        "`{_0}` cannot pass a handler for another operation of its name; give the effect that is handled there names of its own"
    )]
    Hidden(String),

    // Cases and handlers.
    #[display("a `case` with no arms needs `empty`, not `{_0}`")]
    NotASum(String),
    #[display("this `case` has no arm for {_0}")]
    MissingArms(String),
    #[display("this arm is never taken: the others already match all that it does")]
    Unreachable,
    #[display("this `handle` has a `to` clause, but its handler has a `return` clause")]
    ReturnAndTo,
    #[display("`{arm}` is not a case of `{ty}`")]
    ForeignArm { arm: String, ty: String },
    #[display("this handler already has a clause for `{_0}`")]
    DuplicateClause(String),
    #[display("the handler `{handler}` has no clause for {operations}")]
    MissingClauses { handler: String, operations: String },
    #[display("`{operation}` is not among the operations `{handled}` in the handler's type")]
    ForeignClause { operation: String, handled: String },

    // Effects and theories.
    #[display("the operation `{_0}` is not handled or allowed here")]
    Unhandled(String),
    #[display("{subject} {}, which is not available here", need.as_claim())]
    Unavailable { subject: String, need: Need },
    #[display("expected `{expected}`, found `{found}`, where a function {} but is not allowed to", need.as_claim())]
    EffectMismatch { expected: String, found: String, need: Need },
    #[display("the theory `{theory}` is about the operation `{operation}`, which is not in `{signature}`")]
    TheoryOperation { theory: String, operation: String, signature: String },
    #[display("a theory is about ground types, but `{_0}` involves a function type")]
    NotGround(String),
    #[display("an axiom cannot use {_0}")]
    NotAlgebraic(String),
    #[display("an axiom has the operations of its theory, `{_0}`, and no other effects")]
    AxiomEffects(String),
    #[display("this is a computation, not a value")]
    NotAValue,

    // Limits.
    #[display("nesting is deeper than the limit of {NESTING} levels")]
    Nesting,
    #[display("this integer is longer than the limit of {DIGITS} digits")]
    Digits,
    #[display("this type is too large: written out, it passes the size limit of {TYPE_SIZE}")]
    TypeSize,
    #[display(
        "the program is too large with its copies, handlers and patterns written out: \
         they pass the size limit of {GROWTH}, plus {GROWTH_PER_BYTE} for each byte of source"
    )]
    Growth,
    #[display("a chain of imports is longer than the limit of {IMPORTS}")]
    ImportDepth,
    #[display("a declaration has more variables than the limit of {VARIABLES}")]
    Variables,
    #[display("the elaborated term is ill typed: {_0}")]
    Core(String),
}

impl From<TypeError> for Problem {
    fn from(error: TypeError) -> Self {
        Self::Core(error.kind().to_string())
    }
}

/// `c`, or its escape if it would not show.
fn visible(c: char) -> String {
    if c.is_ascii_graphic() { c.into() } else { c.escape_debug().collect() }
}

/// What stood where something else was expected.
#[derive(Clone, Debug, Display, PartialEq)]
pub enum Found {
    #[display("`{_0}`")]
    Token(String),
    #[display("the keyword `{_0}`")]
    Keyword(String),
    #[display("the next declaration")]
    Declaration,
    #[display("the end of the input")]
    End,
}

/// What a name may stand for.
#[derive(Clone, Copy, Debug, Display, PartialEq, Eq, Hash)]
#[display(rename_all = "lowercase")]
pub enum Sort {
    /// Anything that can stand in an expression.
    Name,
    Type,
    Effect,
    Theory,
    Def,
    Handler,
    Operation,
    Constructor,
    Primitive,
    Equation,
    Axiom,
}

impl Sort {
    fn with_article(self) -> String {
        match self {
            Self::Name => "a value".into(),
            Self::Effect | Self::Operation | Self::Equation | Self::Axiom => format!("an {self}"),
            _ => format!("a {self}"),
        }
    }
}

/// A part of one signature that another lacks.
#[derive(Clone, Debug, PartialEq)]
pub enum Need {
    Operation(String),
    /// What a variable stands for.
    Effects(String),
    Theory(String),
}

impl Need {
    fn as_claim(&self) -> String {
        match self {
            Self::Operation(name) => format!("may perform the operation `{name}`"),
            Self::Effects(name) => format!("may perform the effects `{name}`"),
            Self::Theory(name) => format!("relies on the theory `{name}`"),
        }
    }
}
