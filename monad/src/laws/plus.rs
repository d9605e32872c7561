//! The laws of `zero` and `or`.

use super::Check;
use super::check::about;
use super::monad::{law_of, m, n, then};
use crate::{Atom, MonadPlus, Sample};

/// A law that some monads with `or` have, and others do not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Disputed {
    /// `bind(or(m, n), f) = or(bind(m, f), bind(n, f))`, as for lists.
    LeftDistribution,
    /// `or(pure(a), m) = pure(a)`, as for `Option`.
    LeftCatch,
    /// `bind(m, |_| zero) = zero`: failure undoes what came before it.
    RightZero,
    /// `bind(m, |a| or(f(a), g(a))) = or(bind(m, f), bind(m, g))`, as for sets.
    RightDistribution,
    /// `or(m, n) = or(n, m)`
    Commutative,
    /// `or(m, m) = m`
    Idempotent,
}

impl Disputed {
    pub(super) const ALL: [Self; 6] = [
        Self::LeftDistribution,
        Self::LeftCatch,
        Self::RightZero,
        Self::RightDistribution,
        Self::Commutative,
        Self::Idempotent,
    ];

    fn law<M: MonadPlus + Sample>(self) -> Check<'static> {
        match self {
            Self::LeftDistribution => {
                law_of::<M>("left-distribution", "bind(or(m, n), f) = or(bind(m, f), bind(n, f))", |v| {
                    let (m, n, f) = (m::<M>(v), n::<M>(v), v.arrow::<M, Atom>("f"));
                    [
                        M::bind(M::or(m.clone(), n.clone()), f.clone()),
                        M::or(M::bind(m, f.clone()), M::bind(n, f)),
                    ]
                })
            }
            Self::LeftCatch => law_of::<M>("left-catch", "or(pure(a), m) = pure(a)", |v| {
                let a = v.value("a");
                [M::or(M::pure(a), m::<M>(v)), M::pure(a)]
            }),
            Self::RightZero => law_of::<M>("right-zero", "bind(m, |_| zero) = zero", |v| {
                [then::<M, _>(m::<M>(v), M::zero()), M::zero()]
            }),
            Self::RightDistribution => law_of::<M>(
                "right-distribution",
                "bind(m, |a| or(f(a), g(a))) = or(bind(m, f), bind(m, g))",
                |v| {
                    let (m, f, g) = (m::<M>(v), v.arrow::<M, Atom>("f"), v.arrow::<M, Atom>("g"));
                    let apart = M::or(M::bind(m.clone(), f.clone()), M::bind(m.clone(), g.clone()));
                    [M::bind(m, move |a| M::or(f(a), g(a))), apart]
                },
            ),
            Self::Commutative => law_of::<M>("or-commutativity", "or(m, n) = or(n, m)", |v| {
                [M::or(m::<M>(v), n::<M>(v)), M::or(n::<M>(v), m::<M>(v))]
            }),
            Self::Idempotent => {
                law_of::<M>("or-idempotence", "or(m, m) = m", |v| [M::or(m::<M>(v), m::<M>(v)), m::<M>(v)])
            }
        }
    }
}

/// The laws that all agree on, `or-left-unit`, `or-right-unit`, `or-associativity` and `left-zero`, and the
/// `disputed` ones that `M` claims.
///
/// ```
/// use effcat_models::monads::Maybe;
/// use effcat_monad::laws::{self, Disputed};
///
/// let report = laws::plus::<Maybe>(&[Disputed::LeftCatch, Disputed::LeftDistribution]).check();
/// assert_eq!(report.failed(), ["left-distribution"]);
/// ```
pub fn plus<M: MonadPlus + Sample>(disputed: &[Disputed]) -> Check<'static> {
    let agreed = [
        law_of::<M>("or-left-unit", "or(zero, m) = m", |v| [M::or(M::zero(), m::<M>(v)), m::<M>(v)]),
        law_of::<M>("or-right-unit", "or(m, zero) = m", |v| [M::or(m::<M>(v), M::zero()), m::<M>(v)]),
        law_of::<M>("or-associativity", "or(or(l, m), n) = or(l, or(m, n))", |v| {
            let [l, m, n] = ["l", "m", "n"].map(|name| v.computation::<M>(name));
            [M::or(M::or(l.clone(), m.clone()), n.clone()), M::or(l, M::or(m, n))]
        }),
        law_of::<M>("left-zero", "bind(zero, f) = zero", |v| {
            [M::bind(M::zero(), v.arrow::<M, Atom>("f")), M::zero()]
        }),
    ];
    about::<M>(agreed.into_iter().chain(disputed.iter().map(|law| law.law::<M>())))
}
