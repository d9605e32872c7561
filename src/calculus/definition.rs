//! Named closed values, which is where recursion enters.

use std::fmt;
use std::rc::Rc;

use super::{Computation, Signature, Type, TypeError, TypeErrorKind, Value, Variable};
use crate::Shared;

/// A name for a closed, checked value, shared by all its uses. A recursive one is a fixed point.
#[derive(Clone)]
pub struct Definition(Shared<Inner>);

struct Inner {
    name: Rc<str>,
    itself: Option<Variable>,
    value: Value,
}

impl Definition {
    /// `def name = value`
    pub fn new(name: &str, value: Value) -> Result<Self, TypeError> {
        value.check(&[])?;
        Ok(Self(Shared::new(Inner { name: name.into(), itself: None, value })))
    }

    /// `def rec f(x) = body`: the fixed point of `f ↦ fun x -> body`. It takes the name of `f`.
    pub fn recursive(f: &Variable, x: &Variable, body: Computation) -> Result<Self, TypeError> {
        let signature =
            f.ty().as_function().map_or_else(Signature::empty, |(_, result)| result.signature.clone());
        let value = Value::lambda(x, signature, body);
        value.check(std::slice::from_ref(f))?;
        if value.ty() != f.ty() {
            let kind = TypeErrorKind::Mismatch { expected: f.ty().clone(), found: value.ty().clone() };
            return Err(TypeError::new(&value, kind));
        }
        Ok(Self(Shared::new(Inner { name: f.name().into(), itself: Some(f.clone()), value })))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// Its type.
    pub fn ty(&self) -> &Type {
        self.0.value.ty()
    }

    /// The variable by which a recursive definition calls itself.
    pub fn itself(&self) -> Option<&Variable> {
        self.0.itself.as_ref()
    }

    /// The right-hand side, in which only [`Definition::itself`] is free. If that exists, this is a `fun`.
    pub fn value(&self) -> &Value {
        &self.0.value
    }

    /// The right-hand side, with the definition's name in place of [`Definition::itself`].
    pub fn unfold(&self) -> Value {
        match self.itself() {
            Some(f) => self.value().substitute(&[(f.clone(), Value::definition(self))]),
            None => self.value().clone(),
        }
    }

    /// A key for remembering work done on this definition, unique for as long as the definition lives.
    pub fn key(&self) -> usize {
        Shared::address(&self.0)
    }
}

impl fmt::Debug for Definition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
