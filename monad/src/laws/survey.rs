//! Which laws a monad has, of those that a monad need not have.

use super::check::about;
use super::monad::{PAIRS, law_of, m, n, number, then};
use super::{Check, Disputed, plus};
use crate::{Atom, MonadPlus, Sample};

/// Asks whether `M` is `commutative`, and whether its computations are `discardable` and `copyable`.
///
/// The report answers `yes` where a law was tested and held, and `no` with a counterexample.
///
/// ```
/// use effcat_models::monads::Maybe;
///
/// let report = effcat_monad::laws::survey::<Maybe>().check();
/// assert_eq!(report.failed(), ["discardable"]);
/// assert!(report.to_string().starts_with("commutative: yes, in 10000 cases\ndiscardable: no\n"));
/// ```
pub fn survey<M: Sample>() -> Check<'static> {
    asked(about::<M>([
        law_of::<M>(
            "commutative",
            &format!(
                "bind(m, |a| bind(n, |b| pure((a, b)))) = bind(n, |b| bind(m, |a| pure((a, b)))){PAIRS}"
            ),
            |v| {
                [
                    both::<M>(m::<M>(v), n::<M>(v), number),
                    both::<M>(n::<M>(v), m::<M>(v), |(b, a)| number((a, b))),
                ]
            },
        ),
        law_of::<M>("discardable", "bind(m, |_| pure(0)) = pure(0)", |v| {
            [then::<M, _>(m::<M>(v), M::pure(Atom::new(0))), M::pure(Atom::new(0))]
        }),
        law_of::<M>(
            "copyable",
            &format!("bind(m, |a| bind(m, |b| pure((a, b)))) = bind(m, |a| pure((a, a))){PAIRS}"),
            |v| [both::<M>(m::<M>(v), m::<M>(v), number), M::bind(m::<M>(v), |a| M::pure(number((a, a))))],
        ),
    ]))
}

/// [`survey`], which also asks about each law of `zero` and `or`, with all the [`Disputed`] ones.
pub fn survey_plus<M: MonadPlus + Sample>() -> Check<'static> {
    survey::<M>().and(asked(plus::<M>(&Disputed::ALL)))
}

fn asked(mut check: Check<'static>) -> Check<'static> {
    check.laws.iter_mut().for_each(|law| law.question = true);
    check
}

fn both<M: Sample>(first: M::Of<Atom>, second: M::Of<Atom>, result: fn((Atom, Atom)) -> Atom) -> M::Of<Atom> {
    M::bind(first, move |a| M::bind(second.clone(), move |b| M::pure(result((a, b)))))
}
