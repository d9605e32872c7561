//! Declarations, once elaborated.

use std::fmt;
use std::ops::Range;
use std::rc::Rc;
use std::sync::Arc;

use super::Diagnostic;
use super::source::Span;
use crate::Shared;
use crate::calculus::{Checked, Computation, Definition, Handler, Signature, Theory, Type};

/// An elaborated declaration. Clones share it.
///
/// A generic one is here at an abstract type for each of its variables. One that stands for effects is an effect
/// in which any other can be embedded: an operation between abstract types, and one that aborts.
#[derive(Clone)]
pub struct Item(Shared<Parts>);

#[derive(Clone)]
pub(super) struct Parts {
    pub name: String,
    pub text: Arc<str>,
    pub span: Span,
    pub kind: ItemKind,
    pub uses: Vec<String>,
    pub dependencies: Rc<[Item]>,
    pub handlers: Vec<Respects>,
    pub warnings: Vec<Diagnostic>,
}

impl Parts {
    pub fn new(name: &str, text: Arc<str>, span: Span, kind: ItemKind) -> Self {
        let (uses, handlers, warnings) = Default::default();
        Self { name: name.into(), text, span, kind, uses, dependencies: Rc::new([]), handlers, warnings }
    }
}

/// What an [`Item`] declares.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ItemKind {
    /// `type a`, `type a = A` or `data d = …`
    Type(Type),
    /// `effect E { … }`
    Effect(Signature),
    /// `theory T on E { … }`
    Theory(Theory),
    /// `def f(x : A, …) : C = M`
    #[non_exhaustive]
    Def {
        /// The function, which takes its parameters as one tuple.
        definition: Definition,
        /// `M`, in the context of the parameters. A recursive call names `definition`.
        body: Checked<Computation>,
        /// The function's type, which prints with the aliases that the declaration uses.
        ty: Type,
    },
    /// `handler h(x : A, …) : E => C = { … }`, in the context of the parameters and without its `return` clause.
    Handler(Checked<Handler>),
    /// `equation e(x : A, …) : C = M ~ N`
    #[non_exhaustive]
    Equation {
        /// `M`, in the context of the parameters.
        left: Checked<Computation>,
        /// `N`, in the same context.
        right: Checked<Computation>,
    },
    /// The result of [`Program::expression_item`](super::Program::expression_item). No program holds one.
    Expression(Checked<Computation>),
}

impl Item {
    pub(super) fn new(parts: Parts) -> Self {
        Self(Shared::new(parts))
    }

    /// The name that it declares.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The bytes of the declaration, in the source that it was loaded from.
    pub fn span(&self) -> Range<usize> {
        self.0.span.range()
    }

    /// The text of the declaration.
    pub fn source(&self) -> &str {
        &self.0.text[self.span()]
    }

    /// What it declares.
    pub fn kind(&self) -> &ItemKind {
        &self.0.kind
    }

    /// The names of the other defs and the named handlers that it mentions, in the order of first mention.
    pub fn uses(&self) -> &[String] {
        &self.0.uses
    }

    /// The items that [`Item::uses`] names, as they were when this one was declared.
    ///
    /// Items that use each other all have the same: what any of them uses from outside, and a copy of each of
    /// the others that has [handlers](Item::handlers).
    pub fn dependencies(&self) -> &[Self] {
        &self.0.dependencies
    }

    /// The handlers in it that claim to respect a theory, in the order of their places: those that are
    /// written there, and the copies of named ones that it uses among more effects than their own.
    pub fn handlers(&self) -> &[Respects] {
        &self.0.handlers
    }

    /// What may not mean what it seems to: a variable that looks like a constructor, a `_` arm that is never
    /// taken, and in an equation a variable whose type is left open.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.0.warnings
    }

    pub(super) fn address(&self) -> usize {
        Shared::address(&self.0)
    }

    pub(super) fn is(&self, other: &Self) -> bool {
        Shared::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Item {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Item").field("name", &self.name()).field("kind", self.kind()).finish_non_exhaustive()
    }
}

/// A handler's claim to respect the theories of [`Handler::handled`]. Elaboration does not prove it.
#[derive(Clone, Debug)]
pub struct Respects {
    pub(super) name: String,
    pub(super) span: Span,
    pub(super) handler: Checked<Handler>,
}

impl Respects {
    /// The handler's name, or `ITEM@LINE:COLUMN` for the opening brace of an inline one. A copy among
    /// more effects has `!` and those effects after that.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes of its clauses, or of its use if it was declared elsewhere.
    pub fn span(&self) -> Range<usize> {
        self.span.range()
    }

    /// The handler, in the context of its free variables.
    pub fn handler(&self) -> &Checked<Handler> {
        &self.handler
    }
}
