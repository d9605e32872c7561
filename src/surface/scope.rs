//! The global names.
//!
//! Types, effects, theories and equations each have a namespace. Defs, handlers, operations,
//! constructors and primitives share one.

use std::cell::RefCell;
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::Item;
use super::draft::Claimant;
use super::report::Sort;
use super::syntax::{Clauses, Name};
use crate::Shared;
use crate::calculus::{
    Builtin, Checked, Data, Definition, Handler, Operation, Primitive, Signature, Theory, Type,
};

pub const BUILTIN_TYPES: [&str; 5] = ["unit", "empty", "bool", "int", "string"];

#[derive(Clone)]
pub struct Scope {
    pub types: FxHashMap<Name, Type>,
    pub effects: FxHashMap<Name, Signature>,
    pub theories: FxHashMap<Name, Theory>,
    pub globals: FxHashMap<Name, Global>,
    /// The primitives that some declaration mentions. Declaring their names would make printed terms ambiguous.
    pub primitives_in_use: FxHashSet<Name>,
}

#[derive(Clone)]
pub enum Global {
    /// A def, with its type as declared.
    Def(Item, Definition, Type),
    Handler(Item, Shared<NamedHandler>),
    /// An operation and its effect.
    Operation(Operation, Signature),
    /// A constructor and its position. The sum that the type unrolls to is kept so that it is built once.
    Constructor(Data, usize, Type),
    Primitive(Primitive),
    Roll,
    Unroll,
    /// A def with an error in it, and its type if that is known. Its uses are checked, but not elaborated.
    Broken(Option<Type>),
}

/// The globals that a term mentions, each with its meaning and its rank in the order of first mention.
pub type Mentions = FxHashMap<Name, (Global, usize)>;

/// A named handler, with what it takes to elaborate it again where there are more effects.
pub struct NamedHandler {
    pub name: Name,
    pub checked: Checked<Handler>,
    pub clauses: Clauses,
    /// The source that the clauses are in.
    pub text: Arc<str>,
    /// What the globals in the clauses meant when it was declared.
    pub globals: Mentions,
    /// The handler at each larger signature tried so far, if its clauses make sense there.
    pub widened: RefCell<FxHashMap<Signature, Option<Widened>>>,
}

/// A named handler at some signature.
#[derive(Clone)]
pub struct Widened {
    pub handler: Handler,
    /// The claims in its clauses, if they were elaborated again.
    pub claimants: Rc<[Claimant]>,
}

impl NamedHandler {
    /// The handler at its own signature.
    pub fn declared(&self) -> Widened {
        Widened { handler: self.checked.term().clone(), claimants: Rc::new([]) }
    }
}

impl Global {
    pub fn sort(&self) -> Sort {
        match self {
            Self::Def(..) | Self::Broken(_) => Sort::Def,
            Self::Handler(..) => Sort::Handler,
            Self::Operation(..) => Sort::Operation,
            Self::Constructor(..) => Sort::Constructor,
            Self::Primitive(_) | Self::Roll | Self::Unroll => Sort::Primitive,
        }
    }
}

impl Scope {
    pub fn new() -> Self {
        let types = [Type::unit(), Type::empty(), Type::bool(), Type::int(), Type::string()];
        let named = [Builtin::Abs, Builtin::Min, Builtin::Max, Builtin::Not, Builtin::Show];
        let primitives = named.map(|builtin| (builtin.name(), Global::Primitive(builtin.into())));
        let globals = primitives.into_iter().chain([("roll", Global::Roll), ("unroll", Global::Unroll)]);
        Self {
            types: BUILTIN_TYPES.into_iter().map(Name::from).zip(types).collect(),
            effects: FxHashMap::default(),
            theories: FxHashMap::default(),
            globals: globals.map(|(name, global)| (name.into(), global)).collect(),
            primitives_in_use: FxHashSet::default(),
        }
    }

    pub fn add_constructors(&mut self, data: &Data) {
        let unrolled = data.unrolled();
        for (index, name) in data.constructors().iter().enumerate() {
            self.globals.insert(name.clone(), Global::Constructor(data.clone(), index, unrolled.clone()));
        }
    }

    /// Every name, with what it stands for, in no order.
    pub fn names(&self) -> impl Iterator<Item = (&str, Sort)> {
        (self.globals.iter().map(|(name, global)| (&**name, global.sort())))
            .chain(self.types.keys().map(|name| (&**name, Sort::Type)))
            .chain(self.effects.keys().map(|name| (&**name, Sort::Effect)))
            .chain(self.theories.keys().map(|name| (&**name, Sort::Theory)))
    }

    /// What `name` stands for in some namespace.
    pub fn sort_of(&self, name: &str) -> Option<Sort> {
        (self.globals.get(name).map(Global::sort))
            .or_else(|| self.types.contains_key(name).then_some(Sort::Type))
            .or_else(|| self.effects.contains_key(name).then_some(Sort::Effect))
            .or_else(|| self.theories.contains_key(name).then_some(Sort::Theory))
    }

    /// The signature of these operations, which prints each effect that it holds in full by its name.
    pub fn signature(&self, operations: impl IntoIterator<Item = Operation>) -> Signature {
        let signature = Signature::new(operations);
        let effect = |operation: &Operation| match self.globals.get(operation.name()) {
            Some(Global::Operation(declared, effect)) if declared == operation => {
                effect.alias().map(|name| (name, effect.operations().len()))
            }
            _ => None,
        };
        let mut held: FxHashMap<&str, usize> = FxHashMap::default();
        signature
            .operations()
            .iter()
            .filter_map(effect)
            .for_each(|(name, _)| *held.entry(name).or_default() += 1);
        let mut names: Vec<&str> = (signature.operations().iter())
            .map(|op| {
                effect(op).filter(|(name, size)| held[name] == *size).map_or(op.name(), |(name, _)| name)
            })
            .collect();
        names.sort_unstable();
        names.dedup();
        aliased(&signature, &names)
    }

    /// `signature` with the other operations of the effects that it draws on.
    pub fn whole_effects(&self, signature: &Signature) -> Signature {
        let mut seen = FxHashSet::default();
        let effects =
            signature.operations().iter().flat_map(|operation| match self.globals.get(operation.name()) {
                Some(Global::Operation(_, effect)) if seen.insert(effect.alias()) => effect.operations(),
                _ => std::slice::from_ref(operation),
            });
        Signature::new(effects.cloned()).with_theories(signature.theories().iter().cloned())
    }

    /// The operations and theories of both.
    pub fn union(&self, a: &Signature, b: &Signature) -> Signature {
        let operations = self.signature(a.operations().iter().chain(b.operations()).cloned());
        operations.with_theories(a.theories().iter().chain(b.theories()).cloned())
    }
}

/// `signature`, printed as these names.
pub fn aliased(signature: &Signature, names: &[&str]) -> Signature {
    match names {
        [] => signature.clone(),
        [only] => signature.aliased(only),
        _ => signature.aliased(&format!("{{{}}}", names.join(", "))),
    }
}

/// The position, counted from 0, that `inl`, `inr`, `in1`, `in2`, … injects at.
pub fn injection(name: &str) -> Option<usize> {
    match name.strip_prefix("in")? {
        "l" => Some(0),
        "r" => Some(1),
        digits if !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit()) => {
            digits.parse().unwrap_or(usize::MAX).checked_sub(1)
        }
        _ => None,
    }
}

/// `name!Σ`: what to call the copy of the handler `name` whose clauses have the signature Σ.
pub fn copy_name(name: &str, signature: &Signature) -> Name {
    format!("{name}!{signature}").into()
}
