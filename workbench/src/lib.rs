//! The commands, the prompt and the pages of [`effcat`], as functions from source text to a [`Report`].
//!
//! Nothing here touches a terminal, a file or the process, so any front end can use it. `effcat-cli` is one.
//!
//! ```
//! use effcat_models::{Resumption, monads::List};
//! use effcat_workbench::{Entry, Options, Source, Workbench};
//!
//! let lists = Entry::new("lists", "Resumptions over lists", Resumption::<List>::model());
//! let workbench = Workbench::new().with(lists.runs())?;
//!
//! let mut options = Options::default();
//! options.model = Some("lists".to_owned());
//! let report = workbench.run(&Source::new("example", "def main() : int = 6 * 7"), &[], &options);
//! assert_eq!(report.text, "42");
//! # Ok::<(), effcat_workbench::BadName>(())
//! ```

mod claims;
mod commands;
mod failure;
mod file;
mod models;
mod options;
mod pages;
mod prompt;
mod report;
mod subject;
mod workbench;

pub use file::Source;
pub use models::{BadName, Entry};
pub use options::{Limits, Markup, Options};
pub use prompt::{Answer, Session};
pub use report::{Notice, Report, Status};
pub use workbench::Workbench;
