//! Recursive data types: a base type, isomorphic to the sum of its constructors.

use std::borrow::Borrow;
use std::cell::{Cell, OnceCell};
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::rc::{Rc, Weak};

use rustc_hash::FxBuildHasher;

use super::generic::{Applied, Argument, Filler, Holes, lookup};
use super::types::Node;
use super::{BaseType, Type, TypeKind};
use crate::Shared;
use crate::budget::deep;

/// `data d = C₁(A₁) | … | Cₙ(Aₙ)`: a base type with `roll : A₁ + … + Aₙ → d` and its inverse `unroll`.
///
/// ```
/// use effcat::calculus::{Data, Type};
///
/// let cons = Type::product([Type::int(), Type::named("list")]);
/// let list = Data::new("list", [("Nil", Type::unit()), ("Cons", cons)]);
/// assert_eq!(list.unrolled(), Type::sum([Type::unit(), Type::product([Type::int(), list.ty()])]));
/// ```
#[derive(Clone)]
pub struct Data(Shared<Inner>);

struct Inner {
    /// It is missing only in the templates of the group itself.
    group: Option<Shared<Group>>,
    index: usize,
    applied: Applied,
    hash: u64,
    /// Its cells are out of sight, so that no lint takes a type for a key that may change.
    cache: Box<dyn Borrow<Cache>>,
}

#[derive(Default)]
struct Cache {
    name: OnceCell<String>,
    /// It is weak, because it refers back to the type.
    unrolled: Cell<Weak<Node>>,
}

/// `data` declarations that mention each other.
#[derive(PartialEq)]
pub(crate) struct Group {
    members: Vec<Member>,
    ground: bool,
}

#[derive(PartialEq)]
pub(crate) struct Member {
    pub name: Rc<str>,
    /// A hole for each.
    pub parameters: Vec<Argument>,
    pub constructors: Vec<Rc<str>>,
    /// The sum of the constructors' arguments, in which each member of the group is [pending](Data::pending).
    pub template: Type,
}

/// The one constructor of a type that only breaks the cycle in an effect that mentions itself.
pub(crate) const HIDDEN: &str = "·";

impl Group {
    pub fn new(members: Vec<Member>) -> Shared<Self> {
        Shared::new(Self { ground: members.iter().all(|member| member.template.is_ground()), members })
    }
}

impl Data {
    /// The data type with these constructors, in whose arguments `Type::named(name)` is the type itself.
    /// It stays abstract inside the types of operations.
    pub fn new<'a>(name: &str, constructors: impl IntoIterator<Item = (&'a str, Type)>) -> Self {
        let (constructors, arguments): (_, Vec<Type>) =
            constructors.into_iter().map(|(name, argument)| (Rc::from(name), argument)).unzip();
        let template =
            tie(&Type::sum(arguments), &Type::named(name), &Self::pending(0, name, Vec::new()).ty());
        let member = Member { name: name.into(), parameters: Vec::new(), constructors, template };
        Self::member(&Group::new(vec![member]), 0, Vec::new())
    }

    /// The member of `group` at `index`, with these `arguments` for its parameters.
    pub(crate) fn member(group: &Shared<Group>, index: usize, arguments: Vec<Argument>) -> Self {
        Self::with(Some(group.clone()), index, Applied { name: group.members[index].name.clone(), arguments })
    }

    /// The same, of a group that is still being declared. Only its name and its arguments may be asked for.
    pub(crate) fn pending(index: usize, name: &str, arguments: Vec<Argument>) -> Self {
        Self::with(None, index, Applied { name: name.into(), arguments })
    }

    fn with(group: Option<Shared<Group>>, index: usize, applied: Applied) -> Self {
        let hash = FxBuildHasher.hash_one((&applied.name, &applied.arguments));
        Self(Shared::new(Inner { group, index, applied, hash, cache: Box::new(Cache::default()) }))
    }

    /// Its name, with its arguments if it is an instance of a generic declaration.
    pub fn name(&self) -> &str {
        if self.arguments().is_empty() {
            &self.0.applied.name
        } else {
            self.cache().name.get_or_init(|| self.0.applied.to_string())
        }
    }

    /// `d`, as a type.
    pub fn ty(&self) -> Type {
        BaseType::Data(self.clone()).into()
    }

    /// The names of the constructors, in order.
    pub fn constructors(&self) -> &[Rc<str>] {
        self.declaration().map_or(&[], |member| &member.constructors)
    }

    /// `A₁ + … + Aₙ`
    pub fn unrolled(&self) -> Type {
        let known = self.cache().unrolled.take().upgrade().map(|node| Type(node.into()));
        let unrolled = known.unwrap_or_else(|| {
            let member = self.declaration().expect("its group is declared");
            let mut arguments = |name: &str| lookup(&member.parameters, self.arguments(), name);
            let mut filler = Filler::new(&mut arguments);
            filler.group.clone_from(&self.0.group);
            filler.ty(&member.template)
        });
        self.cache().unrolled.set(Shared::downgrade(&unrolled.0));
        unrolled
    }

    pub(crate) fn applied(&self) -> &Applied {
        &self.0.applied
    }

    pub(crate) fn arguments(&self) -> &[Argument] {
        &self.0.applied.arguments
    }

    /// What it wraps, if it is [`HIDDEN`].
    pub(crate) fn hidden(&self) -> Option<Type> {
        self.is_hidden().then(|| self.unrolled().summands()?.first().cloned())?
    }

    pub(crate) fn is_hidden(&self) -> bool {
        matches!(self.constructors(), [only] if &**only == HIDDEN)
    }

    /// The parameters of its declaration, and in terms of those the argument of the constructor at `index`.
    pub(super) fn declared(&self, index: usize) -> Option<(&[Argument], &Type)> {
        let member = self.declaration()?;
        Some((&member.parameters, member.template.summands()?.get(index)?))
    }

    /// Whether the constructor at `index` is written without an argument. That of `Some(())` is not left out.
    pub(crate) fn is_nullary(&self, index: usize) -> bool {
        self.declared(index).is_some_and(|(_, argument)| *argument == Type::unit())
    }

    /// Whether the two come from one declaration.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.0.index == other.0.index
            && self.0.applied.name == other.0.applied.name
            && self.0.group == other.0.group
    }

    pub(super) fn is_in(&self, group: &Shared<Group>) -> bool {
        self.0.group.as_ref().is_some_and(|own| Shared::ptr_eq(own, group))
    }

    pub(crate) fn filled(&self, filler: &mut Filler<'_>) -> Self {
        let group = self.0.group.clone().or_else(|| filler.group.clone());
        let filled = Self::with(group, self.0.index, filler.applied(&self.0.applied));
        if self.0.group.is_none() {
            filler.tied.push(filled.clone());
        }
        filled
    }

    /// Its position in its group.
    #[cfg(feature = "parser")]
    pub(crate) fn index(&self) -> usize {
        self.0.index
    }

    fn declaration(&self) -> Option<&Member> {
        Some(&self.0.group.as_ref()?.members[self.0.index])
    }

    pub(super) fn is_ground(&self) -> bool {
        self.0.group.as_ref().is_none_or(|group| group.ground)
            && self.arguments().iter().all(Argument::is_ground)
    }

    pub(super) fn holes(&self) -> Holes {
        let own = if self.0.group.is_none() { Holes::Named } else { Holes::None };
        own.max(Holes::among(self.arguments().iter().map(Argument::holes)))
    }

    fn cache(&self) -> &Cache {
        (*self.0.cache).borrow()
    }
}

/// `ty`, with `data` in place of `hole`.
fn tie(ty: &Type, hole: &Type, data: &Type) -> Type {
    let tie = |part: &Type| deep(|| tie(part, hole, data));
    let tied = match ty.kind() {
        TypeKind::Base(_) => (if ty == hole { data } else { ty }).clone(),
        TypeKind::Product(factors) => Type::product(factors.iter().map(tie)),
        TypeKind::Sum(summands) => Type::sum(summands.iter().map(tie)),
        TypeKind::Function(a, c) => Type::function(tie(a), tie(&c.value), c.signature.clone()),
    };
    if tied == *ty { ty.clone() } else { tied }
}

impl Eq for Group {}

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        Shared::ptr_eq(&self.0, &other.0) || self.is_like(other) && self.arguments() == other.arguments()
    }
}

impl Eq for Data {}

impl Hash for Data {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.0.hash);
    }
}

impl fmt::Debug for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
