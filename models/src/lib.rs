//! The built-in models of [`effcat`]. They use nothing that a model of your own cannot.

pub mod combinators;
pub mod free;
pub mod term;

pub use combinators::Combinators;
pub use free::Free;
pub use term::TermModel;
