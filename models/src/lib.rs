//! The built-in models of [`effcat`]. They use nothing that a model of your own cannot.

pub mod combinators;
pub mod cps;
pub mod free;
pub mod machine;
pub mod monads;
pub mod resumption;
pub mod system_f;
pub mod term;
mod ticking;

pub use combinators::Combinators;
pub use cps::Cps;
pub use free::Free;
pub use machine::Machine;
pub use resumption::Resumption;
pub use term::TermModel;
pub use ticking::Ticking;

use effcat::equality::Prover;
use effcat::set::Set;

/// A prover that looks for witnesses in the free model, and then in each [`Ticking`] model.
///
/// ```
/// use effcat::calculus::{Computation, Signature, Type, Value, Variable};
///
/// // A call with no effects cannot be dropped, though the free model sees no difference.
/// let none = Signature::empty();
/// let context = [Variable::new("f", Type::function(Type::unit(), Type::unit(), none.clone()))];
/// let call = Computation::apply(Value::variable(&context[0]), Value::unit()).check(&context, &none)?;
/// let nothing = Computation::ret(Value::unit()).check(&context, &none)?;
///
/// let verdict = effcat_models::prover().decide(&call, &nothing)?;
/// let witness = verdict.witness().unwrap();
/// assert_eq!(witness.model, "ticking");
/// assert_eq!(witness.results, ["tick(0); return ()", "return ()"]);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn prover() -> Prover {
    Prover::new()
        .witnesses_in("free", Set::new(Free))
        .witnesses_in("ticking", Set::new(Ticking::Double))
        .witnesses_in("ticking-drop", Set::new(Ticking::Drop))
        .witnesses_in("ticking-echo", Set::new(Ticking::Echo))
}
