//! Signatures, syntactic and semantic.

use std::convert::Infallible;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxBuildHasher;

use super::{Theory, Type};
use crate::Shared;

/// `op : A ⇾ B`, over types or over the objects `O` of a model.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Operation<O = Type> {
    name: Rc<str>,
    argument: O,
    result: O,
}

impl<O> Operation<O> {
    /// `name : argument ⇾ result`
    pub fn new(name: &str, argument: O, result: O) -> Self {
        Self { name: name.into(), argument, result }
    }

    /// `op`
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `A_op`
    pub fn argument(&self) -> &O {
        &self.argument
    }

    /// `B_op`
    pub fn result(&self) -> &O {
        &self.result
    }
}

/// A finite set of operations `Σ`, with the theories `E` that they obey.
///
/// Over the objects `O` of a model it is the paper's semantic signature `S`. Operations are kept in
/// the order of their names, so a position identifies an operation.
pub struct Signature<O: 'static = Type>(Shared<Inner<O>>);

struct Inner<O> {
    operations: Vec<Operation<O>>,
    theories: Vec<Theory>,
    alias: Option<Rc<str>>,
    hash: u64,
}

impl<O: Clone> Signature<O> {
    /// The signature of these operations, with no axioms. Of several with one name, the first counts.
    pub fn new(operations: impl IntoIterator<Item = Operation<O>>) -> Self {
        let mut operations: Vec<_> = operations.into_iter().collect();
        operations.sort_by(|a, b| a.name.cmp(&b.name));
        operations.dedup_by(|a, b| a.name == b.name);
        let hash = FxBuildHasher.hash_one(operations.iter().map(Operation::name).collect::<Vec<_>>());
        Self(Shared::new(Inner { operations, theories: Vec::new(), alias: None, hash }))
    }

    /// `{}`
    pub fn empty() -> Self {
        Self::new([])
    }

    /// The same operations under exactly these theories.
    #[must_use]
    pub fn with_theories(&self, theories: impl IntoIterator<Item = Theory>) -> Self {
        let mut theories: Vec<_> = theories.into_iter().collect();
        theories.sort_by(|a, b| a.name().cmp(b.name()));
        theories.dedup();
        self.with(theories, self.0.alias.clone())
    }

    /// The same signature, whose operations print as `name`.
    #[must_use]
    pub fn aliased(&self, name: &str) -> Self {
        self.with(self.0.theories.clone(), Some(name.into()))
    }

    fn with(&self, theories: Vec<Theory>, alias: Option<Rc<str>>) -> Self {
        Self(Shared::new(Inner { operations: self.0.operations.clone(), theories, alias, hash: self.0.hash }))
    }
}

impl<O> Signature<O> {
    /// The operations, in the order of their names.
    pub fn operations(&self) -> &[Operation<O>] {
        &self.0.operations
    }

    /// The theories, in the order of their names. The plain calculus has none.
    pub fn theories(&self) -> &[Theory] {
        &self.0.theories
    }

    /// Whether it has neither operations nor theories.
    pub(crate) fn is_empty(&self) -> bool {
        self.operations().is_empty() && self.theories().is_empty()
    }

    /// The name given by [`Signature::aliased`].
    pub fn alias(&self) -> Option<&str> {
        self.0.alias.as_deref()
    }

    /// Where the operation called `name` is among [`Signature::operations`].
    pub fn position(&self, name: &str) -> Option<usize> {
        self.operations().binary_search_by(|operation| operation.name().cmp(name)).ok()
    }

    /// The operation called `name`.
    pub fn get(&self, name: &str) -> Option<&Operation<O>> {
        self.position(name).map(|position| &self.operations()[position])
    }

    /// The same operations and theories over other objects.
    pub fn map<P>(&self, mut object: impl FnMut(&O) -> P) -> Signature<P> {
        let Ok(mapped) = self.try_map(|old| Ok::<P, Infallible>(object(old)));
        mapped
    }

    pub(crate) fn try_map<P, E>(
        &self,
        mut object: impl FnMut(&O) -> Result<P, E>,
    ) -> Result<Signature<P>, E> {
        let Inner { operations, theories, alias, hash } = &*self.0;
        let operation = |op: &Operation<O>| {
            Ok(Operation {
                name: op.name.clone(),
                argument: object(&op.argument)?,
                result: object(&op.result)?,
            })
        };
        let operations = operations.iter().map(operation).collect::<Result<_, E>>()?;
        Ok(Signature(Shared::new(Inner {
            operations,
            theories: theories.clone(),
            alias: alias.clone(),
            hash: *hash,
        })))
    }
}

impl<O> Clone for Signature<O> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<O: PartialEq> PartialEq for Signature<O> {
    fn eq(&self, other: &Self) -> bool {
        Shared::ptr_eq(&self.0, &other.0)
            || self.operations() == other.operations() && self.theories() == other.theories()
    }
}

impl<O: Eq> Eq for Signature<O> {}

impl<O> Hash for Signature<O> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}
