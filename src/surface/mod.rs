//! The `.leff` language, which elaborates to the [`calculus`](crate::calculus).
//!
//! [`parse`] turns source text into a [`Program`]: a list of [`Item`]s whose terms have passed the
//! calculus's own checker. A term of the paper's calculus elaborates to itself, and a printed term
//! reads back as the same term.
//!
//! ```
//! let program = effcat::surface::parse(
//!     "effect Ask { ask : unit -> int }
//!      def twice() : int ! Ask = ask() + ask()
//!      def main(n : int) : int = handle twice() with { ask(_, k) -> k(n) }",
//! )?;
//!
//! let last = program.call("main", &["21"])?.reductions().last().unwrap();
//! assert_eq!(last.result().to_string(), "return 42");
//!
//! let term = program.expression("twice() * 2", &[], None)?;
//! assert_eq!(term.to_string(), "let x = twice() in return x * 2");
//! assert_eq!(term.ty().to_string(), "int ! Ask");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// Text goes through `parse` to `syntax`, through `infer` to a `draft` whose types may still be unknown,
// and through `build` to core terms: once for each copy, if the draft is generic. `elaborate` drives this.
mod build;
mod call;
mod draft;
mod elaborate;
mod graph;
mod infer;
mod item;
mod library;
mod limits;
mod matching;
mod namespace;
mod parse;
mod program;
mod report;
mod routine;
mod scope;
mod source;
mod syntax;
mod template;
mod unify;

pub use call::CallError;
pub use item::{Item, ItemKind, Respects};
pub use library::Module;
pub use parse::starts_declaration;
pub use program::{Program, parse};
pub use report::{Diagnostic, Diagnostics};
