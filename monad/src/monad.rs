//! Monads.

use std::fmt::Debug;
use std::hash::Hash;

use crate::{Holds, defaults};

/// What a computation may return. Every type with these traits is an element; `Ord` and `Hash` admit
/// monads that keep their results in a set or a map.
#[diagnostic::on_unimplemented(
    message = "a computation cannot return `{Self}`",
    note = "an element is `Clone + Ord + Hash + Debug + 'static`",
    note = "`Opaque` makes an element of any value"
)]
pub trait Element: Clone + Ord + Hash + Debug + 'static {}

impl<A: Clone + Ord + Hash + Debug + 'static> Element for A {}

/// A monad `T`, implemented on a marker type.
///
/// [`map`](Monad::map), [`join`](Monad::join) and [`zip`](Monad::zip) may be overridden. The law checker
/// compares each override with its definition by `bind`.
///
/// ```
/// use effcat_monad::{Element, Monad};
///
/// struct List;
///
/// impl Monad for List {
///     type Of<A: Element> = Vec<A>;
///
///     fn pure<A: Element>(a: A) -> Vec<A> {
///         vec![a]
///     }
///
///     fn bind<A: Element, B: Element>(m: Vec<A>, f: impl Fn(A) -> Vec<B> + 'static) -> Vec<B> {
///         m.into_iter().flat_map(f).collect()
///     }
/// }
///
/// assert_eq!(List::map(vec![1, 2], |n| n * 10), [10, 20]);
/// assert_eq!(List::join(vec![vec![1], vec![2, 3]]), [1, 2, 3]);
/// assert_eq!(List::zip(vec![1, 2], vec!['a']), [(1, 'a'), (2, 'a')]);
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is not a monad",
    label = "needs `impl Monad for {Self}`",
    note = "implement `Monad` on a marker type, such as `struct List;` with `type Of<A: Element> = Vec<A>`, \
            and give it `pure` and `bind`",
    note = "for computations that are not `Clone`, or that need `Send`, implement `Concrete` and call `laws::concrete`"
)]
pub trait Monad: 'static {
    /// `T A`: the computations that return an `A`.
    ///
    /// For computations that are not `Clone`, or that need `Send`, implement [`Concrete`](crate::Concrete) instead.
    type Of<A: Element>: Clone + 'static; // If yours is not `Clone` or needs `Send`, implement `Concrete` instead.

    /// `η : A → T A`. Returns `a`, with no effect.
    fn pure<A: Element>(a: A) -> Self::Of<A>;

    /// `T A × (A → T B) → T B`. Runs `m`, and then `f` on what it returns.
    fn bind<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> Self::Of<B> + 'static) -> Self::Of<B>;

    /// `T A × (A → B) → T B`. Applies `f` to what `m` returns.
    fn map<A: Element, B: Element>(m: Self::Of<A>, f: impl Fn(A) -> B + 'static) -> Self::Of<B> {
        defaults::note_monad::<Self>("map");
        Self::bind(m, move |a| Self::pure(f(a)))
    }

    /// `μ : T (T A) → T A`. Runs `mm`, and then the computation that it returns.
    ///
    /// A computation that is a function is not an [`Element`], so `mm` returns anything that [`Holds`]
    /// one: the computation itself, or an [`Opaque`](crate::Opaque) around it. An override is generic in the holder, so
    /// the checker can call it for every monad, and does so with `Opaque`.
    fn join<A: Element>(mm: Self::Of<impl Holds<Self::Of<A>>>) -> Self::Of<A> {
        defaults::note_monad::<Self>("join");
        Self::bind(mm, Holds::open)
    }

    /// `T A × T B → T (A × B)`. Runs `a`, then `b`, and pairs what they return.
    fn zip<A: Element, B: Element>(a: Self::Of<A>, b: Self::Of<B>) -> Self::Of<(A, B)> {
        defaults::note_monad::<Self>("zip");
        Self::bind(a, move |x: A| Self::bind(b.clone(), move |y| Self::pure((x.clone(), y))))
    }
}
