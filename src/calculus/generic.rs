//! Types with holes, and filling them.
//!
//! The calculus has no polymorphism. A generic declaration is a *template*, in which a *hole* stands for each
//! parameter: an abstract type, or an operation, whose name no source text can spell.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::data::Group;
use super::{
    AnyTerm, BaseType, Computation, ComputationKind, Data, Operation, Primitive, Signature, Theory, Type,
    TypeKind, Value, ValueKind, Variable,
};
use crate::Shared;
use crate::budget::deep;

/// What the name of a hole starts with.
const MARK: char = '·';

/// What is yet to be filled in, somewhere in a type. Of several kinds, the greatest counts.
#[derive(Clone, Copy, PartialEq, PartialOrd, Eq, Ord, Default)]
pub(crate) enum Holes {
    #[default]
    None,
    /// A parameter, or a `data` type that is still being declared.
    Named,
    /// A type that inference is to find, whose name is a number.
    Numbered,
}

impl Holes {
    /// The kind of hole that a base type or an operation called `name` is.
    pub fn of(name: &str) -> Self {
        match hole_name(name) {
            Some(name) if name.starts_with(|c: char| c.is_ascii_digit()) => Self::Numbered,
            Some(_) => Self::Named,
            None => Self::None,
        }
    }

    pub fn among(all: impl IntoIterator<Item = Self>) -> Self {
        all.into_iter().max().unwrap_or_default()
    }
}

/// What a parameter stands for.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "parser"), expect(dead_code, reason = "only source text declares generics"))]
pub(crate) enum Argument {
    Type(Type),
    Effects(Signature),
}

/// `name[arguments]`, or just `name` if there are none.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Applied {
    pub name: Rc<str>,
    pub arguments: Vec<Argument>,
}

/// The name of the hole that is called `name` inside, if it is one.
pub(crate) fn hole_name(name: &str) -> Option<&str> {
    name.strip_prefix(MARK)
}

/// The hole for the type `name`.
pub(crate) fn type_hole(name: &str) -> Type {
    Type::named(&format!("{MARK}{name}"))
}

/// The hole for the effects `name`.
#[cfg(feature = "parser")]
pub(crate) fn effects_hole(name: &str) -> Signature {
    Signature::new([Operation::new(&format!("{MARK}{name}"), Type::unit(), Type::unit())]).aliased(name)
}

impl Argument {
    /// The name of the hole that this is.
    pub fn as_hole(&self) -> Option<&str> {
        match self {
            Self::Type(ty) if let TypeKind::Base(BaseType::Abstract(name)) = ty.kind() => hole_name(name),
            Self::Effects(signature) if let [only] = signature.operations() => hole_name(only.name()),
            _ => None,
        }
    }

    pub fn holes(&self) -> Holes {
        match self {
            Self::Type(ty) => ty.holes(),
            Self::Effects(signature) => signature.holes(),
        }
    }

    /// Whether no function type occurs in it.
    pub fn is_ground(&self) -> bool {
        match self {
            Self::Type(ty) => ty.is_ground(),
            Self::Effects(signature) => {
                signature.operations().iter().all(|op| op.argument().is_ground() && op.result().is_ground())
            }
        }
    }

    pub fn size(&self) -> u64 {
        match self {
            Self::Type(ty) => ty.size(),
            Self::Effects(signature) => {
                let arguments = signature.operations().iter().flat_map(Operation::arguments);
                deep(|| arguments.map(Self::size).fold(1, u64::saturating_add))
            }
        }
    }
}

/// A signature hashes only its names, which all the instances of a generic effect share.
impl Hash for Argument {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match self {
            Self::Type(ty) => ty.hash(state),
            Self::Effects(signature) => signature.operations().hash(state),
        }
    }
}

/// Why what a [`Filler`] made is of no use.
#[cfg_attr(not(feature = "parser"), expect(dead_code, reason = "only source text declares generics"))]
pub(crate) enum Fault {
    TooLarge,
    /// This theory came to be about a function type.
    NotGround(Theory),
}

/// Puts something in the place of holes, all at once.
pub(crate) struct Filler<'a> {
    lookup: &'a mut dyn FnMut(&str) -> Option<Argument>,
    /// The size that no argument may pass, and how many more formers may be visited.
    largest: u64,
    fuel: u64,
    pub fault: Option<Fault>,
    /// The `data` types that were still being declared.
    pub group: Option<Shared<Group>>,
    /// Each of those that was met.
    pub tied: Vec<Data>,
    /// What became of each signature, by its address. It is kept so that the address stays its own.
    signatures: FxHashMap<usize, [Signature; 2]>,
}

/// What the hole `name` stands for, if it is one of `parameters`.
pub(crate) fn lookup(parameters: &[Argument], arguments: &[Argument], name: &str) -> Option<Argument> {
    arguments.get(parameters.iter().position(|parameter| parameter.as_hole() == Some(name))?).cloned()
}

impl<'a> Filler<'a> {
    /// A hole for which `lookup` has nothing stays.
    pub fn new(lookup: &'a mut dyn FnMut(&str) -> Option<Argument>) -> Self {
        Self::limited(lookup, u64::MAX)
    }

    /// The same, which gives up on what would be much larger than `largest`.
    pub fn limited(lookup: &'a mut dyn FnMut(&str) -> Option<Argument>, largest: u64) -> Self {
        let fuel = largest.saturating_mul(8);
        Self {
            lookup,
            largest,
            fuel,
            fault: None,
            group: None,
            tied: Vec::new(),
            signatures: FxHashMap::default(),
        }
    }

    pub fn ty(&mut self, ty: &Type) -> Type {
        if ty.holes() == Holes::None {
            return ty.clone();
        } else if self.fuel == 0 {
            self.fault = Some(Fault::TooLarge);
            return Type::unit();
        }
        self.fuel -= 1;
        deep(|| match ty.kind() {
            TypeKind::Base(BaseType::Data(data)) => data.filled(self).ty(),
            TypeKind::Base(base) => match hole_name(base.name()).and_then(|name| (self.lookup)(name)) {
                Some(Argument::Type(filled)) => filled,
                _ => ty.clone(),
            },
            TypeKind::Product(factors) => Type::product(factors.iter().map(|factor| self.ty(factor))),
            TypeKind::Sum(summands) => Type::sum(summands.iter().map(|summand| self.ty(summand))),
            TypeKind::Function(a, c) => {
                Type::function(self.ty(a), self.ty(&c.value), self.signature(&c.signature))
            }
        })
    }

    pub fn arguments(&mut self, arguments: &[Argument]) -> Vec<Argument> {
        let fill = |argument: &Argument| match argument {
            Argument::Type(ty) => Argument::Type(self.ty(ty)),
            Argument::Effects(signature) => Argument::Effects(self.signature(signature)),
        };
        let filled: Vec<Argument> = arguments.iter().map(fill).collect();
        if filled.iter().all(|argument| argument.size() <= self.largest) {
            return filled;
        }
        self.fault = Some(Fault::TooLarge);
        arguments.to_vec()
    }

    /// An operation that is written out hides one of its name that a hole brings.
    pub fn signature(&mut self, signature: &Signature) -> Signature {
        if signature.holes() == Holes::None {
            return signature.clone();
        } else if let Some([_, filled]) = self.signatures.get(&signature.address()) {
            return filled.clone();
        }
        let (mut operations, mut brought) = (Vec::new(), Vec::new());
        for operation in signature.operations() {
            match hole_name(operation.name()).and_then(|name| (self.lookup)(name)) {
                Some(Argument::Effects(effects)) => brought.push(effects),
                _ => operations.push(deep(|| self.operation(operation))),
            }
        }
        let filled = match &brought[..] {
            [only] if operations.is_empty() && signature.theories().is_empty() => only.clone(),
            _ => {
                let all = Signature::new(
                    operations.into_iter().chain(brought.iter().flat_map(Signature::operations).cloned()),
                );
                let kept = brought.iter().flat_map(Signature::theories).filter(|theory| {
                    theory.signature().operations().iter().all(|op| all.get(op.name()) == Some(op))
                });
                let own: Vec<_> = signature.theories().iter().map(|theory| theory.filled(self)).collect();
                all.named().with_theories(own.into_iter().chain(kept.cloned()))
            }
        };
        self.signatures.insert(signature.address(), [signature.clone(), filled.clone()]);
        filled
    }

    pub fn operation(&mut self, operation: &Operation) -> Operation {
        if operation.holes() == Holes::None {
            return operation.clone();
        }
        let filled =
            Operation::new(operation.name(), self.ty(operation.argument()), self.ty(operation.result()));
        match operation.effect() {
            Some(effect) => filled.of(self.applied(&effect.applied), effect.size),
            None => filled,
        }
    }

    pub fn applied(&mut self, Applied { name, arguments }: &Applied) -> Applied {
        Applied { name: name.clone(), arguments: self.arguments(arguments) }
    }

    /// An effect theory term, whose free variables become those in `variables`.
    pub(super) fn ground(
        &mut self,
        term: &AnyTerm,
        variables: &mut FxHashMap<Variable, Variable>,
    ) -> AnyTerm {
        let mut parts = term.parts();
        for part in &mut parts {
            part.binders = part.binders.iter().map(|x| self.variable(x, variables)).collect();
            part.term = deep(|| self.ground(&part.term, variables));
        }
        let whole = term.with_parts(parts).expect("the parts keep their sorts");
        match &whole {
            AnyTerm::Value(v) => match v.kind() {
                ValueKind::Variable(x) => Value::variable(&variables[x]),
                ValueKind::Inject(index, payload) => Value::inject(self.ty(v.ty()), *index, payload.clone()),
                ValueKind::Primitive(Primitive::Roll(data), all) => {
                    Value::primitive(Primitive::Roll(data.filled(self)), all.clone())
                }
                ValueKind::Primitive(Primitive::Unroll(data), all) => {
                    Value::primitive(Primitive::Unroll(data.filled(self)), all.clone())
                }
                _ => return whole,
            }
            .into(),
            AnyTerm::Computation(m) => match m.kind() {
                ComputationKind::Perform(op, v) => Computation::perform(&self.operation(op), v.clone()),
                ComputationKind::Case(v, arms) => Computation::case(v.clone(), arms.clone(), self.ty(m.ty())),
                _ => return whole,
            }
            .into(),
            AnyTerm::Handler(_) => whole,
        }
    }

    pub(super) fn variable(
        &mut self,
        x: &Variable,
        variables: &mut FxHashMap<Variable, Variable>,
    ) -> Variable {
        variables.entry(x.clone()).or_insert_with(|| Variable::new(x.name(), self.ty(x.ty()))).clone()
    }
}

impl fmt::Display for Argument {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        deep(|| match self {
            Self::Type(ty) => write!(f, "{ty}"),
            Self::Effects(signature) => write!(f, "{signature}"),
        })
    }
}

impl fmt::Display for Applied {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        for (position, argument) in self.arguments.iter().enumerate() {
            write!(f, "{}{argument}", if position == 0 { "[" } else { ", " })?;
        }
        f.write_str(if self.arguments.is_empty() { "" } else { "]" })
    }
}
