//! Effect theories: the axioms that a signature may carry.

use std::fmt;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::generic::{Applied, Argument, Fault, Filler, Holes};
use super::{AnyTerm, Checked, Computation, Signature, TypeError, TypeErrorKind, Value, Variable};

/// An effect theory `(Σ, E)`: named axioms about some operations.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Theory(Rc<Inner>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Inner {
    name: Rc<str>,
    /// The same name, in parts.
    applied: Applied,
    signature: Signature,
    axioms: Vec<Axiom>,
}

/// An equational axiom `Δ ⊢ M ∼ N : A ! Σ`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Axiom {
    name: Rc<str>,
    left: Checked<Computation>,
    right: Checked<Computation>,
}

impl Theory {
    /// The theory on `signature` with no axioms yet. The operations' types must be ground.
    pub fn new(name: &str, signature: &Signature) -> Result<Self, TypeError> {
        for op in signature.operations() {
            if let Some(ty) = [op.argument(), op.result()].into_iter().find(|ty| !ty.is_ground()) {
                let call =
                    Computation::perform(op, Value::variable(&Variable::new("x", op.argument().clone())));
                return Err(TypeError::new(&call, TypeErrorKind::NotGround(ty.clone())));
            }
        }
        Ok(Self(Rc::new(Inner {
            name: name.into(),
            applied: Applied { name: name.into(), arguments: Vec::new() },
            signature: signature.with_theories([]),
            axioms: Vec::new(),
        })))
    }

    /// This theory with one more axiom, `context ⊢ left ∼ right`, which must lie in the ground fragment.
    pub fn axiom(
        mut self,
        name: &str,
        context: &[Variable],
        left: &Computation,
        right: &Computation,
    ) -> Result<Self, TypeError> {
        let (left, right) = (left.check(context, self.signature())?, right.check(context, self.signature())?);
        let (expected, found) = (left.term().ty().clone(), right.term().ty().clone());
        if expected != found {
            return Err(TypeError::new(right.term(), TypeErrorKind::Mismatch { expected, found }));
        }
        left.require_ground().and_then(|()| right.require_ground())?;
        Rc::make_mut(&mut self.0).axioms.push(Axiom { name: name.into(), left, right });
        Ok(self)
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// `Σ`, the operations that the axioms may use.
    pub fn signature(&self) -> &Signature {
        &self.0.signature
    }

    #[cfg(feature = "parser")]
    pub(crate) fn applied(&self) -> &Applied {
        &self.0.applied
    }

    /// The same theory, as the template of a generic one with these `parameters`.
    #[cfg(feature = "parser")]
    pub(crate) fn over(mut self, parameters: Vec<Argument>) -> Self {
        let inner = Rc::make_mut(&mut self.0);
        inner.applied.arguments = parameters;
        inner.name = inner.applied.to_string().into();
        self
    }

    pub(crate) fn holes(&self) -> Holes {
        Holes::among(self.0.applied.arguments.iter().map(Argument::holes)).max(self.signature().holes())
    }

    /// The instance of a template.
    pub(crate) fn filled(&self, filler: &mut Filler<'_>) -> Self {
        if self.holes() == Holes::None {
            return self.clone();
        }
        let (applied, signature) = (filler.applied(&self.0.applied), filler.signature(self.signature()));
        let axiom = |Axiom { name, left, right }: &Axiom| {
            let variables = &mut FxHashMap::default();
            let context: Vec<Variable> =
                left.context().iter().map(|x| filler.variable(x, variables)).collect();
            let [left, right] = [left, right].map(|side| {
                Checked::assumed(&context, filler.ground(&side.any(), variables).into_sort(), &signature)
            });
            Axiom { name: name.clone(), left, right }
        };
        let axioms = self.axioms().iter().map(axiom).collect();
        let ground = applied.arguments.iter().all(Argument::is_ground);
        let filled = Self(Rc::new(Inner { name: applied.to_string().into(), applied, signature, axioms }));
        if !ground {
            filler.fault = Some(Fault::NotGround(filled.clone()));
        }
        filled
    }

    /// `E`, in the order given.
    pub fn axioms(&self) -> &[Axiom] {
        &self.0.axioms
    }
}

impl Checked<Computation> {
    /// Confirms that this is an effect theory term: it has no function and no handler.
    pub(crate) fn require_ground(&self) -> Result<(), TypeError> {
        let variables = self.context().iter().map(|x| AnyTerm::from(Value::variable(x)));
        variables.chain(self.any().subterms()).try_for_each(|term| match &term {
            AnyTerm::Handler(_) => Err(TypeError::new(&term, TypeErrorKind::HandlerInAxiom)),
            _ if !term.ty().is_ground() => {
                Err(TypeError::new(&term, TypeErrorKind::NotGround(term.ty().clone())))
            }
            _ => Ok(()),
        })
    }
}

impl Axiom {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `Δ ⊢ M`
    pub fn left(&self) -> &Checked<Computation> {
        &self.left
    }

    /// `Δ ⊢ N`
    pub fn right(&self) -> &Checked<Computation> {
        &self.right
    }
}

/// `M ~ N`
impl fmt::Display for Axiom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [left, right] = [&self.left, &self.right].map(ToString::to_string);
        write!(f, "{left}{}~ {right}", if left.len() + right.len() < 88 { ' ' } else { '\n' })
    }
}
