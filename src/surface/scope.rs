//! The global names.
//!
//! Types, effects, theories and equations each have a namespace. Defs, handlers, operations,
//! constructors and primitives share one.

use std::cell::RefCell;
use std::rc::Rc;

use rpds::{HashTrieMap, Vector};
use rustc_hash::{FxHashMap, FxHashSet};

use super::library::Files;
use super::namespace::Namespace;
use super::report::Sort;
use super::routine::Routine;
use super::syntax::Name;
use super::template::fill;
use crate::Shared;
use crate::calculus::generic::{Argument, type_hole};
use crate::calculus::{
    BaseType, Builtin, Data, Definition, Operation, Primitive, Signature, Theory, Type, TypeKind,
};

/// The types that cannot be declared again.
pub const BUILTIN_TYPES: [&str; 5] = ["unit", "empty", "bool", "int", "string"];

/// All that a program knows. It is cheap to clone.
#[derive(Clone)]
pub struct Scope {
    pub names: Rc<Names>,
    /// The names with which a module starts.
    pub base: Rc<Names>,
    /// The defs and handlers, with those of the modules and those that were declared again.
    pub routines: Vector<Shared<Routine>>,
    /// The names of each module, by its own and by whether it is a file.
    pub modules: HashTrieMap<(Name, bool), Rc<Names>>,
    pub files: Option<Rc<Files>>,
    /// The defs that were lifted out of equations, by the names with which they print.
    pub lifted: HashTrieMap<String, Definition>,
    /// `++` at each type of lists.
    pub appends: Rc<RefCell<FxHashMap<Type, Definition>>>,
    /// The primitives that some declaration mentions. Declaring their names would make printed terms ambiguous.
    pub primitives_in_use: FxHashSet<Name>,
}

#[derive(Clone)]
pub struct Names {
    pub types: Namespace<Generic<Type>>,
    pub effects: Namespace<Generic<Signature>>,
    pub theories: Namespace<Theory>,
    pub globals: Namespace<Global>,
    /// The globals that a source declares again, each with the offset up to which it has its old meaning.
    pub replaced: FxHashMap<Name, (Global, usize)>,
}

/// A template, and the holes that it may have.
#[derive(Clone, PartialEq)]
pub struct Generic<T> {
    pub variables: Vec<Argument>,
    pub template: T,
}

impl<T> From<T> for Generic<T> {
    fn from(template: T) -> Self {
        Self { variables: Vec::new(), template }
    }
}

#[derive(Clone)]
pub enum Global {
    /// A position among the [routines](Scope::routines).
    Def(usize),
    Handler(usize),
    Operation(Operation),
    /// A constructor and its position. The sum that the type unrolls to is kept so that it is built once.
    Constructor(Data, usize, Type),
    Primitive(Primitive),
    Roll,
    Unroll,
    /// A name whose declaration is not elaborated yet, or has an error.
    Declared(Sort),
}

impl Global {
    pub fn sort(&self) -> Sort {
        match self {
            Self::Def(_) => Sort::Def,
            Self::Handler(_) => Sort::Handler,
            Self::Operation(_) => Sort::Operation,
            Self::Constructor(..) => Sort::Constructor,
            Self::Primitive(_) | Self::Roll | Self::Unroll => Sort::Primitive,
            Self::Declared(sort) => *sort,
        }
    }
}

impl Scope {
    pub fn new() -> Self {
        let names = Rc::new(Names::new());
        Self {
            base: names.clone(),
            names,
            routines: Vector::new(),
            modules: HashTrieMap::new(),
            files: None,
            lifted: HashTrieMap::new(),
            appends: Rc::default(),
            primitives_in_use: FxHashSet::default(),
        }
    }

    pub fn names_mut(&mut self) -> &mut Names {
        Rc::make_mut(&mut self.names)
    }
}

/// `list[a]`
pub fn lists() -> Generic<Type> {
    let a = type_hole("a");
    Generic { variables: vec![Argument::Type(a.clone())], template: Data::list(a).ty() }
}

impl Names {
    pub fn new() -> Self {
        let types =
            [Type::unit(), Type::empty(), Type::bool(), Type::int(), Type::string()].map(Generic::from);
        let named = [Builtin::Abs, Builtin::Min, Builtin::Max, Builtin::Not, Builtin::Show];
        let primitives = named.map(|builtin| (builtin.name(), Global::Primitive(builtin.into())));
        let rolls = [("roll", Global::Roll), ("unroll", Global::Unroll)];
        Self {
            types: Namespace::builtin(BUILTIN_TYPES.into_iter().zip(types).chain([("list", lists())])),
            effects: Namespace::builtin([]),
            theories: Namespace::builtin([]),
            globals: Namespace::builtin(primitives.into_iter().chain(rolls)),
            replaced: FxHashMap::default(),
        }
    }

    pub fn add_constructors(&mut self, data: &Data) {
        let unrolled = data.unrolled();
        for (index, name) in data.constructors().iter().enumerate() {
            self.globals.insert(name, Global::Constructor(data.clone(), index, unrolled.clone()));
        }
    }

    pub fn remove_abstract_types(&mut self) {
        self.types.retain(|ty| !matches!(ty.template.kind(), TypeKind::Base(BaseType::Abstract(_))));
    }

    pub fn import(&mut self, module: &Name, names: &Self) {
        self.types.import(module, &names.types, PartialEq::eq);
        self.effects.import(module, &names.effects, |_, _| false);
        self.theories.import(module, &names.theories, |_, _| false);
        self.globals.import(module, &names.globals, |_, _| false);
    }

    /// Two imported modules that both declare `name`, in some namespace.
    pub fn rivals(&self, name: &str) -> Option<[Name; 2]> {
        (self.globals.rivals(name))
            .or_else(|| self.types.rivals(name))
            .or_else(|| self.effects.rivals(name))
            .or_else(|| self.theories.rivals(name))
    }

    /// Every name, with what it stands for, in no order.
    pub fn all(&self) -> impl Iterator<Item = (&str, Sort)> {
        (self.globals.iter().map(|(name, global)| (name, global.sort())))
            .chain(self.types.iter().map(|(name, _)| (name, Sort::Type)))
            .chain(self.effects.iter().map(|(name, _)| (name, Sort::Effect)))
            .chain(self.theories.iter().map(|(name, _)| (name, Sort::Theory)))
    }

    /// What `name` stands for in some namespace.
    pub fn sort_of(&self, name: &str) -> Option<Sort> {
        (self.globals.get(name).map(Global::sort))
            .or_else(|| self.types.get(name).map(|_| Sort::Type))
            .or_else(|| self.effects.get(name).map(|_| Sort::Effect))
            .or_else(|| self.theories.get(name).map(|_| Sort::Theory))
    }

    /// The effect called `name`, or else the operation.
    pub fn effect(&self, name: &str) -> Option<Generic<Signature>> {
        match (self.effects.get(name), self.globals.get(name)) {
            (Some(effect), _) => Some(effect.clone()),
            (_, Some(Global::Operation(operation))) => Some(Generic {
                variables: operation.arguments().to_vec(),
                template: Signature::new([operation.clone()]),
            }),
            _ => None,
        }
    }

    /// `signature` with the other operations of the effects that it draws on.
    pub fn whole_effects(&self, signature: &Signature) -> Signature {
        let (mut all, mut seen) = (signature.operations().to_vec(), FxHashSet::default());
        for applied in signature.operations().iter().filter_map(|op| Some(&op.effect()?.applied)) {
            if seen.insert(&applied.name)
                && let Some(Generic { variables, template }) = self.effects.get(&applied.name)
                && let Ok(effect) = fill(template, variables, &applied.arguments)
            {
                all.extend(effect.operations().iter().cloned());
            }
        }
        Signature::new(all).with_theories(signature.theories().iter().cloned())
    }
}

/// The operations and theories of both. Of two operations with one name, that of `a` counts.
pub fn union(a: &Signature, b: &Signature) -> Signature {
    let operations = Signature::new(a.operations().iter().chain(b.operations()).cloned());
    operations.named().with_theories(a.theories().iter().chain(b.theories()).cloned())
}

/// What a handler for `handled` handles, if its `..` passes on the operations of `outer`.
pub fn passing(handled: &Signature, outer: &Signature) -> Signature {
    let known = outer.operations().iter().all(|operation| handled.get(operation.name()).is_some());
    if known { handled.clone() } else { union(handled, &outer.with_theories([])) }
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
