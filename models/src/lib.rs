//! The built-in models of [`effcat`]. They use nothing that a model of your own cannot.

pub mod combinators;
pub mod cps;
pub mod free;
pub mod system_f;
pub mod term;

pub use combinators::Combinators;
pub use cps::Cps;
pub use free::Free;
pub use term::TermModel;
