//! Monads at one type of payload, for real types that [`Monad`](crate::Monad) cannot describe.

use std::fmt::Debug;

use crate::{Arbitrary, Element};

/// A monad at one type of payload, which [`laws::concrete`](crate::laws::concrete) checks.
///
/// Its computations need not be `Clone`, its payload is of your choice, and `bind` is given a function that is
/// `Send` and `Sync`.
///
/// ```
/// use std::fmt::Debug;
/// use effcat_monad::{Atom, Concrete, laws};
///
/// struct Iterators;
///
/// impl Concrete for Iterators {
///     type Payload = Atom;
///     type Computation = Box<dyn Iterator<Item = Atom> + Send>;
///     type Recipe = Vec<Atom>;
///     type Input = ();
///
///     fn pure(a: Atom) -> Self::Computation {
///         Box::new(std::iter::once(a))
///     }
///
///     fn bind(m: Self::Computation, f: impl Fn(Atom) -> Self::Computation + Send + 'static) -> Self::Computation {
///         Box::new(m.flat_map(f))
///     }
///
///     fn build(items: Vec<Atom>) -> Self::Computation {
///         Box::new(items.into_iter())
///     }
///
///     fn observe(m: Self::Computation, (): ()) -> impl PartialEq + Debug {
///         m.collect::<Vec<_>>()
///     }
/// }
///
/// laws::concrete::<Iterators>().cases(500).check().assert();
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a concrete monad",
    label = "needs `impl Concrete for {Self}`",
    note = "a type that implements `Monad` and `Sample` is checked by `laws::monad`"
)]
pub trait Concrete: 'static {
    /// What computations return: [`Atom`](crate::Atom), or a type of which some value may be special.
    type Payload: Element + Arbitrary + Send + Sync;

    /// The computations.
    type Computation: 'static;

    /// First-order data that describes a computation.
    type Recipe: Arbitrary + Debug + Send + Sync;

    /// What a computation is run on: `()` for a data structure.
    type Input: Arbitrary + Debug;

    /// How many cases each law meets by default. Lower it if `observe` is slow.
    const CASES: usize = crate::laws::CASES;

    /// Returns `a`, with no effect.
    fn pure(a: Self::Payload) -> Self::Computation;

    /// Runs `m`, and then `f` on what it returns. An implementation may ask less of `f`.
    fn bind(
        m: Self::Computation,
        f: impl Fn(Self::Payload) -> Self::Computation + Clone + Send + Sync + 'static,
    ) -> Self::Computation;

    /// The computation that `recipe` describes. It is called again whenever a law needs a copy.
    fn build(recipe: Self::Recipe) -> Self::Computation;

    /// What can be seen of `m` on `input`. For a random generator, that is a [`Distribution`](crate::Distribution).
    fn observe(m: Self::Computation, input: Self::Input) -> impl PartialEq + Debug;
}
