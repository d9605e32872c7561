//! Expressions, with their domains and codomains.

use std::rc::Rc;

use derive_more::{Display, Error};
use effcat::Shared;
use effcat::category::Shape;

/// A morphism of [`Combinators`](super::Combinators). It prints in 100 columns, or in the width given.
///
/// Two are equal if they are the same expression, with the same domains and codomains.
#[derive(Clone)]
pub struct Combinator {
    node: Shared<(Form, Shape, Shape)>,
    fault: Option<Rc<Mismatch>>,
}

/// The outermost former of a [`Combinator`].
#[derive(Clone, PartialEq, Eq)]
#[non_exhaustive]
pub enum Form {
    /// A morphism with no parts.
    Symbol(Symbol),
    /// `g ∘ f`
    Compose(Combinator, Combinator),
    /// `⟨f₁, …, fₙ⟩`, or `!` if there are none.
    Tuple(Vec<Combinator>),
    /// `f × g`
    Parallel(Combinator, Combinator),
    /// `[f₁, …, fₙ]`
    Case(Vec<Combinator>),
    /// `f♯`
    Extension(Combinator),
    /// `T f`
    Map(Combinator),
    /// `Λ f`
    Curry(Combinator),
    /// `fix f`
    Fix(Combinator),
    /// `⟦name⟧`, which stands for this expression.
    Definition(String, Combinator),
}

/// A morphism with no parts. Positions count from 0.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Symbol {
    /// `id`
    Identity,
    /// `πᵢ`
    Projection(usize),
    /// `π₁ⁿ`
    Weakening(usize),
    /// `swap`
    Swap,
    /// `α`
    Associator,
    /// `α⁻¹`
    AssociatorInverse,
    /// `η`
    Unit,
    /// `μ`
    Multiplication,
    /// `st`
    Strength,
    /// `ev`
    Evaluation,
    /// `ιᵢ`
    Injection(usize),
    /// `handle`
    Handle,
    /// `f`: a morphism that a law quantifies over.
    Variable(String),
    /// `⟦op⟧`, `⟦+⟧`, `⟦42⟧`
    Interpretation(String),
}

/// A morphism used at a domain or codomain that is not its own.
#[derive(Clone, Debug, Display, Error)]
#[display("the {side} of {morphism} is {found}, but {expected} is needed")]
pub struct Mismatch {
    morphism: Combinator,
    side: &'static str,
    expected: Shape,
    found: Shape,
}

impl Combinator {
    pub(super) fn new(form: Form, from: Shape, to: Shape) -> Self {
        let fault = form.parts().into_iter().find_map(|part| part.fault.clone());
        Self { node: Shared::new((form, from, to)), fault }
    }

    /// The outermost former.
    pub fn form(&self) -> &Form {
        &self.node.0
    }

    /// The domain.
    pub fn domain(&self) -> &Shape {
        &self.node.1
    }

    /// The codomain.
    pub fn codomain(&self) -> &Shape {
        &self.node.2
    }

    /// Confirms that the domains and codomains of all its parts meet.
    pub fn check(&self) -> Result<(), Mismatch> {
        self.fault.as_deref().cloned().map_or(Ok(()), Err)
    }

    /// The definitions that it uses, each once and before those that it uses in turn.
    pub fn definitions(&self) -> Vec<(&str, &Self)> {
        let mut seen = rustc_hash::FxHashSet::default();
        let (mut definitions, mut pending) = (Vec::new(), vec![self]);
        while let Some(next) = pending.pop() {
            if seen.insert(Shared::address(&next.node)) {
                if let Form::Definition(name, body) = next.form() {
                    definitions.push((name.as_str(), body));
                }
                pending.extend(next.form().parts().into_iter().rev());
            }
        }
        definitions
    }

    /// The same, as a morphism out of `x`.
    pub(super) fn from(self, x: &Shape) -> Self {
        self.expect("domain", x, Self::domain)
    }

    /// The same, as a morphism into `y`.
    pub(super) fn to(self, y: &Shape) -> Self {
        self.expect("codomain", y, Self::codomain)
    }

    fn expect(self, side: &'static str, expected: &Shape, own: fn(&Self) -> &Shape) -> Self {
        if self.fault.is_some() || own(&self) == expected {
            return self;
        }
        let fault =
            Mismatch { morphism: self.clone(), side, expected: expected.clone(), found: own(&self).clone() };
        Self { fault: Some(Rc::new(fault)), ..self }
    }
}

impl PartialEq for Combinator {
    fn eq(&self, other: &Self) -> bool {
        match (self.form(), other.form()) {
            // A name stands for one expression, which may be huge once those in it are expanded too.
            (Form::Definition(a, _), Form::Definition(b, _)) => a == b && self.codomain() == other.codomain(),
            _ => self.node == other.node,
        }
    }
}

impl Eq for Combinator {}

impl Form {
    fn parts(&self) -> Vec<&Combinator> {
        match self {
            Self::Symbol(_) => Vec::new(),
            Self::Compose(f, g) | Self::Parallel(f, g) => vec![f, g],
            Self::Tuple(all) | Self::Case(all) => all.iter().collect(),
            Self::Extension(f) | Self::Map(f) | Self::Curry(f) | Self::Fix(f) | Self::Definition(_, f) => {
                vec![f]
            }
        }
    }
}
