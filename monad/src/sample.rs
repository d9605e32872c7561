//! Making and comparing the computations of a monad.

use std::fmt::Debug;

use crate::{Arbitrary, Atom, Monad};

/// A monad whose computations can be made from data, and compared.
///
/// The checker generates, prints and shrinks recipes and inputs, so a computation may be a closure.
///
/// ```
/// use std::{fmt::Debug, rc::Rc};
/// use effcat_monad::{Atom, Element, Fun, Monad, Sample};
///
/// struct Reader;
///
/// impl Monad for Reader {
///     type Of<A: Element> = Rc<dyn Fn(u8) -> A>;
///
///     fn pure<A: Element>(a: A) -> Self::Of<A> {
///         Rc::new(move |_| a.clone())
///     }
///
///     fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B> {
///         Rc::new(move |r| f(m(r))(r))
///     }
/// }
///
/// impl Sample for Reader {
///     type Recipe = Fun<u8, Atom>;
///     type Input = u8;
///
///     fn build(table: Self::Recipe) -> Self::Of<Atom> {
///         Rc::new(move |r| table.call(&r))
///     }
///
///     fn observe(m: Self::Of<Atom>, r: u8) -> impl PartialEq + Debug {
///         m(r)
///     }
/// }
///
/// let m = Reader::build(Fun::new([(7, Atom::new(1))], Atom::new(0)));
/// assert!(Reader::observe(m.clone(), 7) != Reader::observe(m, 8));
/// ```
#[diagnostic::on_unimplemented(
    message = "the computations of `{Self}` cannot be sampled",
    label = "needs `impl Sample for {Self}`",
    note = "`Sample` goes on the marker type that implements `Monad`: `build` makes a computation from a \
            `Recipe`, such as `Vec<Atom>`, and `observe` runs one on an `Input`, which is `()` for a data \
            structure",
    note = "a type that implements `Concrete` is checked by `laws::concrete`"
)]
pub trait Sample: Monad {
    /// First-order data that describes a computation, such as `Vec<Atom>`.
    type Recipe: Arbitrary + Debug;

    /// What a computation is run on: `()` for a data structure.
    type Input: Arbitrary + Debug;

    /// The computation that `recipe` describes. Effects that no recipe describes are not tested.
    fn build(recipe: Self::Recipe) -> Self::Of<Atom>;

    /// What can be seen of `m` on `input`. Computations count as equal when this is, on every input.
    fn observe(m: Self::Of<Atom>, input: Self::Input) -> impl PartialEq + Debug;
}
