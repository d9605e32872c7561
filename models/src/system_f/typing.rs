//! The type checker.

use derive_more::{Display, Error};
use effcat::Shared;
use effcat::budget::{deep, spend};
use rustc_hash::FxHashSet;

use super::term::{Definition, TermKind};
use super::types::TypeKind;
use super::{Term, Translation, Type, TypeVariable, Variable};

type Result<T> = std::result::Result<T, TypeError>;

/// `Γ ⊢ M : A`: a term of System F that has passed the type checker.
///
/// It prints as `M`, after the definitions that `M` uses, in 100 columns. A width, as in `{:60}`,
/// changes that.
#[derive(Clone)]
pub struct Judgement {
    pub(super) context: Vec<Variable>,
    pub(super) term: Term,
    pub(super) ty: Type,
}

/// Why a term of System F has no type.
#[derive(Clone, Debug, Display, Error, PartialEq, Eq)]
#[non_exhaustive]
pub enum TypeError {
    /// The variable of this name is used outside its scope.
    #[display("the variable `{_0}` is not in scope")]
    Unbound(#[error(ignore)] String),
    /// This type has a variable that no `Λ` around it binds.
    #[display("the type `{_0}` has a variable that is not in scope")]
    UnboundType(#[error(ignore)] Type),
    /// Two types had to be equal.
    #[display("expected the type `{expected}`, but found `{found}`")]
    Mismatch {
        /// The type that the place needs.
        expected: Type,
        /// The type that the term has.
        found: Type,
    },
    /// A term of this type is applied to a term.
    #[display("`{_0}` is not a function type")]
    NotAFunction(#[error(ignore)] Type),
    /// A term of this type is applied to a type.
    #[display("`{_0}` is not a polymorphic type")]
    NotPolymorphic(#[error(ignore)] Type),
    /// A projection from this type, at this position from 0.
    #[display("`{_0}` has no factor number {}", _1 + 1)]
    NoFactor(Type, usize),
    /// An injection into this type, at this position from 0.
    #[display("`{_0}` has no summand number {}", _1 + 1)]
    NoSummand(Type, usize),
}

impl Judgement {
    /// Infers the type of `term`.
    pub(crate) fn new(context: Vec<Variable>, term: Term) -> Result<Self> {
        let mut checker = Checker::default();
        for x in &context {
            checker.well_formed(x.ty())?;
            checker.scope.insert(x.key());
        }
        Ok(Self { ty: checker.infer(&term)?, context, term })
    }

    /// The same judgement, if its type is `ty`.
    pub(crate) fn at(self, ty: Type) -> Result<Self> {
        expect(&ty, &self.ty)?;
        Ok(Self { ty, ..self })
    }

    /// `A`
    pub fn ty(&self) -> &Type {
        &self.ty
    }
}

pub(super) fn expect(expected: &Type, found: &Type) -> Result<()> {
    if expected == found {
        return Ok(());
    }
    Err(TypeError::Mismatch { expected: expected.clone(), found: found.clone() })
}

#[derive(Default)]
struct Checker {
    /// The variables in scope, of both sorts.
    scope: FxHashSet<usize>,
    checked_definitions: FxHashSet<usize>,
    translation: Translation,
}

impl Checker {
    fn infer(&mut self, term: &Term) -> Result<Type> {
        spend(1);
        deep(|| match term.kind() {
            TermKind::Variable(x) if x.is_global() || self.scope.contains(&x.key()) => Ok(x.ty().clone()),
            TermKind::Variable(x) => Err(TypeError::Unbound(x.name().to_owned())),
            TermKind::Lambda(x, body) => self.under(x, body).map(|result| x.ty().to(&result)),
            TermKind::Apply(function, argument) => self.apply(function, argument),
            TermKind::Generalize(beta, body) => self.generalize(beta, body),
            TermKind::Instantiate(term, argument) => self.instantiate(term, argument),
            TermKind::Tuple(items) => {
                items.iter().map(|item| self.infer(item)).collect::<Result<Vec<_>>>().map(Type::product)
            }
            TermKind::Project(index, tuple) => self.infer(tuple).and_then(|ty| {
                let factor = ty.factors().and_then(|factors| factors.get(*index)).cloned();
                factor.ok_or(TypeError::NoFactor(ty, *index))
            }),
            TermKind::Inject(sum, index, payload) => self.inject(sum, *index, payload),
            TermKind::Case(scrutinee, arms, result) => self.case(scrutinee, arms, result),
            TermKind::Constant(constant) => Ok(self.translation.value(&constant.ty())),
            TermKind::Primitive(f, argument) => {
                let [parameter, result] = self.translation.primitive(f);
                self.check(argument, &parameter).map(|()| result)
            }
            TermKind::Definition(definition) => self.definition(definition),
        })
    }

    fn check(&mut self, term: &Term, ty: &Type) -> Result<()> {
        expect(ty, &self.infer(term)?)
    }

    fn apply(&mut self, function: &Term, argument: &Term) -> Result<Type> {
        let ty = self.infer(function)?;
        let [parameter, result] = ty.as_arrow().ok_or_else(|| TypeError::NotAFunction(ty.clone()))?;
        self.check(argument, parameter).map(|()| result.clone())
    }

    /// Each `Λ` is made with a fresh variable, so `β` is not free in the context.
    fn generalize(&mut self, beta: &TypeVariable, body: &Term) -> Result<Type> {
        Ok(Type::forall(beta, &self.binding(beta.key(), body)?))
    }

    fn instantiate(&mut self, term: &Term, argument: &Type) -> Result<Type> {
        self.well_formed(argument)?;
        let ty = self.infer(term)?;
        let TypeKind::Forall(body) = ty.kind() else { return Err(TypeError::NotPolymorphic(ty)) };
        Ok(body.instantiate(argument))
    }

    fn inject(&mut self, sum: &Type, index: usize, payload: &Term) -> Result<Type> {
        self.well_formed(sum)?;
        let summand = sum.summands().and_then(|summands| summands.get(index));
        self.check(payload, summand.ok_or_else(|| TypeError::NoSummand(sum.clone(), index))?)?;
        Ok(sum.clone())
    }

    fn case(&mut self, scrutinee: &Term, arms: &[(Variable, Term)], result: &Type) -> Result<Type> {
        self.well_formed(result)?;
        self.check(scrutinee, &Type::sum(arms.iter().map(|(x, _)| x.ty().clone())))?;
        arms.iter().try_for_each(|(x, arm)| expect(result, &self.under(x, arm)?))?;
        Ok(result.clone())
    }

    /// Checks a definition once, in a scope of its own.
    fn definition(&mut self, definition: &Shared<Definition>) -> Result<Type> {
        if self.checked_definitions.insert(Shared::address(definition)) {
            let outer =
                std::mem::replace(&mut self.scope, definition.itself.iter().map(Variable::key).collect());
            self.well_formed(&definition.ty)?;
            self.check(&definition.body, &definition.ty)?;
            self.scope = outer;
        }
        Ok(definition.ty.clone())
    }

    fn under(&mut self, x: &Variable, body: &Term) -> Result<Type> {
        self.well_formed(x.ty())?;
        self.binding(x.key(), body)
    }

    fn binding(&mut self, variable: usize, body: &Term) -> Result<Type> {
        self.scope.insert(variable);
        let ty = self.infer(body);
        self.scope.remove(&variable);
        ty
    }

    fn well_formed(&self, ty: &Type) -> Result<()> {
        let closed = ty.variables().iter().all(|beta| self.scope.contains(&beta.key()));
        closed.then_some(()).ok_or_else(|| TypeError::UnboundType(ty.clone()))
    }
}
