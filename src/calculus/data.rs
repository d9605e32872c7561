//! Recursive data types: a base type, isomorphic to the sum of its constructors.

use std::cell::RefCell;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::{Rc, Weak};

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
    name: Rc<str>,
    constructors: Vec<Rc<str>>,
    /// The sum of the constructors' arguments, with an abstract type in place of this one.
    template: Type,
    unroll: Box<dyn Fn(&Data) -> Type>,
}

impl Data {
    /// The data type with these constructors, in whose arguments `Type::named(name)` is the type itself.
    /// It stays abstract inside the types of operations.
    pub fn new<'a>(name: &str, constructors: impl IntoIterator<Item = (&'a str, Type)>) -> Self {
        let (constructors, arguments): (_, Vec<Type>) =
            constructors.into_iter().map(|(name, argument)| (Rc::from(name), argument)).unzip();
        let template = Type::sum(arguments);
        Self(Shared::new(Inner { name: name.into(), constructors, template, unroll: Box::new(unroller()) }))
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// `d`, as a type.
    pub fn ty(&self) -> Type {
        BaseType::Data(self.clone()).into()
    }

    /// The names of the constructors, in order.
    pub fn constructors(&self) -> &[Rc<str>] {
        &self.0.constructors
    }

    /// `A₁ + … + Aₙ`
    pub fn unrolled(&self) -> Type {
        (self.0.unroll)(self)
    }

    pub(super) fn is_ground(&self) -> bool {
        self.0.template.is_ground()
    }
}

/// Unrolls one `data` type, and remembers the result: weakly, because that refers back to the type.
fn unroller() -> impl Fn(&Data) -> Type {
    let last: RefCell<Weak<Node>> = RefCell::default();
    move |data| {
        if let Some(known) = last.borrow().upgrade() {
            return Type(known.into());
        }
        let unrolled = tie(&data.0.template, &Type::named(data.name()), &data.ty());
        last.replace(Shared::downgrade(&unrolled.0));
        unrolled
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

impl PartialEq for Data {
    fn eq(&self, other: &Self) -> bool {
        let (a, b) = (&self.0, &other.0);
        Shared::ptr_eq(a, b)
            || a.name == b.name && a.constructors == b.constructors && a.template == b.template
    }
}

impl Eq for Data {}

impl Hash for Data {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.name().hash(state);
    }
}

impl fmt::Debug for Data {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
