//! What the three sorts of term have in common: they are trees whose edges bind variables.

use std::fmt;

use super::{Clause, Computation, ComputationKind, Handler, Signature, Type, Value, ValueKind, Variable};
use crate::Shared;
use crate::budget::spend;

/// A former with the type that it claims and its size, so that neither needs a traversal.
pub(super) struct Node<K> {
    pub kind: K,
    pub ty: Type,
    pub size: u64,
}

impl<K> Node<K> {
    pub fn shared(kind: K, ty: Type, size_of_parts: u64) -> Shared<Self> {
        Shared::new(Self { kind, ty, size: size_of_parts.saturating_add(1) })
    }
}

mod sealed {
    pub trait Sealed {}
}

/// A [`Value`], a [`Computation`], a [`Handler`], or [`AnyTerm`].
pub trait Term:
    Clone + Eq + fmt::Display + Into<AnyTerm> + TryFrom<AnyTerm> + sealed::Sealed + 'static
{
}

/// A term of any sort, for walks that treat the sorts alike.
#[derive(Clone, Debug, derive_more::From, derive_more::Display)]
pub enum AnyTerm {
    /// `V`
    Value(Value),
    /// `M`
    Computation(Computation),
    /// `H`
    Handler(Handler),
}

/// An immediate subterm: a premise of its parent's typing rule.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Part {
    /// The variables that the parent binds in it.
    pub binders: Vec<Variable>,
    /// Its signature, where that is not the parent's: under `fun`, and in the body of a `handle`.
    pub signature: Option<Signature>,
    /// The subterm.
    pub term: AnyTerm,
}

macro_rules! sorts {
    ($($sort:ident),*) => {$(
        impl sealed::Sealed for $sort {}
        impl Term for $sort {}

        impl TryFrom<AnyTerm> for $sort {
            type Error = AnyTerm;

            fn try_from(term: AnyTerm) -> Result<Self, AnyTerm> {
                if let AnyTerm::$sort(term) = term { Ok(term) } else { Err(term) }
            }
        }
    )*};
}

sorts!(Value, Computation, Handler);

impl sealed::Sealed for AnyTerm {}
impl Term for AnyTerm {}

impl AnyTerm {
    /// The type of the value, or of the result.
    pub fn ty(&self) -> &Type {
        match self {
            Self::Value(v) => v.ty(),
            Self::Computation(m) => m.ty(),
            Self::Handler(h) => h.ty(),
        }
    }

    /// The number of formers, up to `u64::MAX`.
    pub fn size(&self) -> u64 {
        match self {
            Self::Value(v) => v.size(),
            Self::Computation(m) => m.size(),
            Self::Handler(h) => h.size(),
        }
    }

    /// The immediate subterms, from left to right. A definition's name has none.
    pub fn parts(&self) -> Vec<Part> {
        fn part(binders: &[&Variable], term: &impl Term) -> Part {
            Part {
                binders: binders.iter().copied().cloned().collect(),
                signature: None,
                term: term.clone().into(),
            }
        }
        let at = |signature: &Signature, part: Part| Part { signature: Some(signature.clone()), ..part };
        spend(1);
        match self {
            Self::Value(v) => match v.kind() {
                ValueKind::Variable(_) | ValueKind::Constant(_) | ValueKind::Definition(_) => Vec::new(),
                ValueKind::Lambda(x, signature, m) => vec![at(signature, part(&[x], m))],
                ValueKind::Tuple(all) | ValueKind::Primitive(_, all) => {
                    all.iter().map(|v| part(&[], v)).collect()
                }
                ValueKind::Project(_, v) | ValueKind::Inject(_, v) => vec![part(&[], v)],
            },
            Self::Computation(m) => match m.kind() {
                ComputationKind::Apply(v, w) => vec![part(&[], v), part(&[], w)],
                ComputationKind::Return(v) | ComputationKind::Perform(_, v) => vec![part(&[], v)],
                ComputationKind::Let(x, m, n) => vec![part(&[], m), part(&[x], n)],
                ComputationKind::Handle(m, h, x, n) => {
                    vec![at(h.handled(), part(&[], m)), part(&[], h), part(&[x], n)]
                }
                ComputationKind::Case(v, arms) => {
                    [part(&[], v)].into_iter().chain(arms.iter().map(|(x, m)| part(&[x], m))).collect()
                }
            },
            Self::Handler(h) => {
                h.clauses().iter().map(|c| part(&[&c.argument, &c.continuation], &c.body)).collect()
            }
        }
    }

    /// The same former over other `parts`, unless their number, sorts or binders do not fit it.
    pub fn with_parts(&self, parts: Vec<Part>) -> Option<Self> {
        fn take<T: Term, const N: usize>(
            parts: &mut impl Iterator<Item = Part>,
        ) -> Option<([Variable; N], T)> {
            let Part { binders, term, .. } = parts.next()?;
            Some((binders.try_into().ok()?, term.try_into().ok()?))
        }
        fn plain<T: Term>(parts: &mut impl Iterator<Item = Part>) -> Option<T> {
            take::<T, 0>(parts).map(|(_, term)| term)
        }
        let parts = &mut parts.into_iter();
        let mut values = |like: &[Value]| like.iter().map(|_| plain(parts)).collect::<Option<Vec<Value>>>();
        let rebuilt = match self {
            Self::Value(v) => Self::Value(match v.kind() {
                ValueKind::Variable(x) => Value::variable(x),
                ValueKind::Constant(constant) => Value::constant(constant.clone()),
                ValueKind::Definition(definition) => Value::definition(definition),
                ValueKind::Lambda(_, signature, _) => {
                    take(parts).map(|([x], m)| Value::lambda(&x, signature.clone(), m))?
                }
                ValueKind::Tuple(items) => Value::tuple(values(items)?),
                ValueKind::Primitive(f, arguments) => Value::primitive(f.clone(), values(arguments)?),
                ValueKind::Project(index, _) => Value::project(*index, plain(parts)?),
                ValueKind::Inject(index, _) => Value::inject(v.ty().clone(), *index, plain(parts)?),
            }),
            Self::Computation(m) => Self::Computation(match m.kind() {
                ComputationKind::Apply(..) => Computation::apply(plain(parts)?, plain(parts)?),
                ComputationKind::Return(_) => Computation::ret(plain(parts)?),
                ComputationKind::Perform(operation, _) => Computation::perform(operation, plain(parts)?),
                ComputationKind::Let(..) => {
                    let (first, ([x], rest)) = (plain(parts)?, take(parts)?);
                    Computation::bind(&x, first, rest)
                }
                ComputationKind::Handle(..) => {
                    let (body, handler, ([x], then)) = (plain(parts)?, plain(parts)?, take(parts)?);
                    Computation::handle(body, handler, &x, then)
                }
                ComputationKind::Case(_, arms) => {
                    let scrutinee = plain(parts)?;
                    let arms = arms.iter().map(|_| take(parts).map(|([x], m)| (x, m)));
                    Computation::case(scrutinee, arms.collect::<Option<Vec<_>>>()?, m.ty().clone())
                }
            }),
            Self::Handler(h) => {
                let clause =
                    |old: &Clause| take(parts).map(|([x, k], m)| Clause::new(&old.operation, &x, &k, m));
                let clauses = h.clauses().iter().map(clause).collect::<Option<Vec<_>>>()?;
                Handler::new(h.handled().clone(), h.ty().clone(), clauses).marked(h.is_inserted()).into()
            }
        };
        parts.next().is_none().then_some(rebuilt)
    }

    /// This term and all its subterms, parents first. Definitions are not entered.
    pub fn subterms(&self) -> impl Iterator<Item = Self> + use<> {
        let mut pending = vec![self.clone()];
        std::iter::from_fn(move || {
            let next = pending.pop()?;
            pending.extend(next.parts().into_iter().rev().map(|part| part.term));
            Some(next)
        })
    }

    /// Identifies this very node, for as long as it lives.
    pub(crate) fn address(&self) -> usize {
        match self {
            Self::Value(v) => Shared::address(&v.0),
            Self::Computation(m) => Shared::address(&m.0),
            Self::Handler(h) => Shared::address(&h.0),
        }
    }

    /// The variable that this term is.
    pub(crate) fn as_variable(&self) -> Option<&Variable> {
        let Self::Value(v) = self else { return None };
        if let ValueKind::Variable(x) = v.kind() { Some(x) } else { None }
    }

    /// The term as the sort that it is known to have.
    pub(crate) fn into_sort<T: Term>(self) -> T {
        self.try_into().ok().expect("a term keeps its sort")
    }
}
