//! Signatures, syntactic and semantic.

use std::any::Any;
use std::convert::Infallible;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::generic::{Applied, Argument, Holes, hole_name};
use super::{Theory, Type};
use crate::Shared;

/// `op : A ⇾ B`, over types or over the objects `O` of a model.
#[derive(Clone)]
pub struct Operation<O = Type> {
    name: Rc<str>,
    argument: O,
    result: O,
    effect: Option<Rc<Effect>>,
}

/// The declaration that an operation comes from.
pub(crate) struct Effect {
    pub applied: Applied,
    /// How many operations it has.
    pub size: usize,
    /// Whether it stands for any effects, as a [parameter](Signature::parameter) does.
    parameter: bool,
}

// Its types only fill in caches, so an `Operation<O>` is as safe to unwind past as `O` is.
impl std::panic::RefUnwindSafe for Effect {}

impl<O> Operation<O> {
    /// `name : argument ⇾ result`
    pub fn new(name: &str, argument: O, result: O) -> Self {
        Self { name: name.into(), argument, result, effect: None }
    }

    /// The same, as one of the `size` operations of the effect `applied`.
    pub(crate) fn of(self, applied: Applied, size: usize) -> Self {
        Self { effect: Some(Rc::new(Effect { applied, size, parameter: false })), ..self }
    }

    pub(crate) fn effect(&self) -> Option<&Effect> {
        self.effect.as_deref()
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

impl<O> Operation<O> {
    /// The arguments of its effect.
    pub(crate) fn arguments(&self) -> &[Argument] {
        self.effect().map_or(&[], |effect| &effect.applied.arguments)
    }

    /// Whether the two come from one declaration of an effect.
    pub(crate) fn is_beside(&self, other: &Self) -> bool {
        self.effect().zip(other.effect()).is_some_and(|(a, b)| Rc::ptr_eq(&a.applied.name, &b.applied.name))
    }

    /// Its name in a signature, with the arguments of its effect.
    pub(crate) fn spelling(&self) -> String {
        let name = hole_name(self.name()).unwrap_or(self.name()).into();
        Applied { name, arguments: self.arguments().to_vec() }.to_string()
    }
}

impl Operation {
    pub(crate) fn is_parameter(&self) -> bool {
        self.effect().is_some_and(|effect| effect.parameter)
    }

    pub(crate) fn holes(&self) -> Holes {
        let own = [Holes::of(self.name()), self.argument.holes(), self.result.holes()];
        Holes::among(self.arguments().iter().map(Argument::holes).chain(own))
    }
}

impl<O: PartialEq> PartialEq for Operation<O> {
    fn eq(&self, other: &Self) -> bool {
        // Instances of one generic declaration need no closer look, which could take exponential time.
        let alike = self.is_beside(other) && self.arguments() == other.arguments();
        self.name == other.name && (alike || self.argument == other.argument && self.result == other.result)
    }
}

impl<O: Eq> Eq for Operation<O> {}

impl<O: Hash> Hash for Operation<O> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, &self.argument, &self.result).hash(state);
    }
}

impl<O: fmt::Debug> fmt::Debug for Operation<O> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { name, argument, result, .. } = self;
        f.debug_struct("Operation")
            .field("name", name)
            .field("argument", argument)
            .field("result", result)
            .finish()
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
    holes: Holes,
}

impl<O> Signature<O> {
    fn of(operations: Vec<Operation<O>>, theories: Vec<Theory>, alias: Option<Rc<str>>, hash: u64) -> Self {
        // Only a signature over types has holes.
        let over_types = operations.iter().filter_map(|op| (op as &dyn Any).downcast_ref::<Operation>());
        let holes = Holes::among(over_types.map(Operation::holes).chain(theories.iter().map(Theory::holes)));
        Self(Shared::new(Inner { operations, theories, alias, hash, holes }))
    }
}

impl<O: Clone> Signature<O> {
    /// The signature of these operations, with no axioms. Of several with one name, the first counts.
    pub fn new(operations: impl IntoIterator<Item = Operation<O>>) -> Self {
        let mut operations: Vec<_> = operations.into_iter().collect();
        operations.sort_by(|a, b| a.name.cmp(&b.name));
        operations.dedup_by(|a, b| a.name == b.name);
        let hash = FxBuildHasher.hash_one(operations.iter().map(Operation::name).collect::<Vec<_>>());
        Self::of(operations, Vec::new(), None, hash)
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
        Self::of(self.0.operations.clone(), theories, alias, self.0.hash)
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
        let Inner { operations, theories, alias, hash, .. } = &*self.0;
        let operation = |op: &Operation<O>| {
            Ok(Operation {
                name: op.name.clone(),
                argument: object(&op.argument)?,
                result: object(&op.result)?,
                effect: None,
            })
        };
        let operations = operations.iter().map(operation).collect::<Result<_, E>>()?;
        Ok(Signature::of(operations, theories.clone(), alias.clone(), *hash))
    }
}

impl Signature {
    /// What stands for the effects of the parameter `name`. Source text can only forward its operations.
    ///
    /// Any signature embeds in it, so what is proved here holds of all: the first operation takes the argument
    /// of any other and gives the result of any, and the second follows a result of the wrong one.
    #[cfg(feature = "parser")]
    pub(crate) fn parameter(name: &str) -> Self {
        let applied = Applied { name: name.into(), arguments: Vec::new() };
        let effect = Some(Rc::new(Effect { applied, size: 2, parameter: true }));
        let [argument, result] = ["argument", "result"].map(|role| Type::named(&format!("{name}·{role}")));
        let all = [
            Operation::new(name, argument, result),
            Operation::new(&format!("{name}·abort"), Type::unit(), Type::empty()),
        ];
        Self::new(all.map(|operation| Operation { effect: effect.clone(), ..operation })).named()
    }

    /// The same signature, which prints each effect that it holds in full by its name.
    pub(crate) fn named(&self) -> Self {
        let effect = |op: &Operation| op.effect().map(|effect| effect.applied.to_string());
        let mut held: FxHashMap<String, usize> = FxHashMap::default();
        self.operations().iter().filter_map(effect).for_each(|name| *held.entry(name).or_default() += 1);
        let name = |op: &Operation| match op.effect() {
            Some(Effect { applied, size, .. }) if held[&applied.to_string()] == *size => applied.to_string(),
            _ => op.spelling(),
        };
        let mut names: Vec<String> = self.operations().iter().map(name).collect();
        names.sort_unstable();
        names.dedup();
        self.called(&names)
    }

    /// The same signature, which prints as these `names`.
    pub(crate) fn called(&self, names: &[String]) -> Self {
        match names {
            [] => self.clone(),
            [only] => self.aliased(only),
            _ => self.aliased(&format!("{{{}}}", names.join(", "))),
        }
    }

    pub(crate) fn holes(&self) -> Holes {
        self.0.holes
    }

    pub(super) fn address(&self) -> usize {
        Shared::address(&self.0)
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
