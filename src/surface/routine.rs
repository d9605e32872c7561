//! Defs and named handlers. Each is inferred once, and built once for each list of arguments.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Item;
use super::draft::{self, Abstraction, Claimant, Draft};
use super::infer::Inferred;
use super::scope::{Names, copy_name};
use super::source::{Source, Span};
use super::syntax::{Clauses, Expr, Name};
use super::template::has_effects;
use crate::calculus::generic::{Applied, Argument};
use crate::calculus::{Computation, ComputationType, Definition, Handler, Signature, Type, Variable};

/// A def or a named handler. Its types have a hole for each of its `variables`.
pub struct Routine {
    pub name: Name,
    /// The source that it is declared in.
    pub text: Arc<str>,
    pub span: Span,
    pub variables: Vec<Argument>,
    pub parameters: Vec<Variable>,
    pub result: ComputationType,
    pub kind: RoutineKind,
    /// Its body at each [`Key::extra`] tried so far, if it makes sense there.
    pub bodies: RefCell<FxHashMap<Signature, Option<Rc<Body>>>>,
    pub instances: RefCell<FxHashMap<Key, Rc<Instance>>>,
    pub item: OnceCell<Item>,
}

pub enum RoutineKind {
    Def {
        recursive: bool,
        ty: Type,
        body: Expr,
    },
    /// With what it takes to infer it again where there are more effects.
    Handler {
        handled: Signature,
        clauses: Clauses,
        names: OnceCell<Rc<Names>>,
    },
}

impl Routine {
    /// The type of all its parameters together.
    pub fn argument(&self) -> Type {
        Type::product(self.parameters.iter().map(|x| x.ty().clone()))
    }

    /// Its body at the effects `extra`, if that has been inferred and makes sense.
    pub fn body(&self, extra: &Signature) -> Option<Rc<Body>> {
        self.bodies.borrow().get(extra)?.clone()
    }

    /// Its body as it is declared.
    pub fn declared(&self) -> Rc<Body> {
        self.body(&Signature::empty()).expect("each body is inferred with its declaration")
    }

    pub fn is_handler(&self) -> bool {
        matches!(self.kind, RoutineKind::Handler { .. })
    }

    /// `name[A, E]`: what to call its copy `key`.
    pub fn copy_name(&self, key: &Key) -> String {
        Applied { name: self.name.clone(), arguments: key.arguments[..self.variables.len()].to_vec() }
            .to_string()
    }

    /// What to call the inline handler at `span`, in its copy `key`.
    pub fn inline_name(&self, key: &Key, source: &Source, span: Span) -> Name {
        let name = source.inline_name(&self.copy_name(key), span);
        match key.arguments.get(self.variables.len()) {
            _ if key.extra.is_empty() => name.into(),
            Some(Argument::Effects(around)) => copy_name(&name, around),
            _ => copy_name(&name, &key.extra),
        }
    }
}

pub struct Body {
    /// The routine's own. A handler adds one for `extra` if that is a hole, and one for each type that its
    /// `return` clause leaves open.
    pub variables: Vec<Argument>,
    pub signature: Signature,
    /// What a handler's `return` clause receives.
    pub input: Option<Type>,
    /// Whether its local functions had to be given just the effects that they need.
    pub narrow: bool,
    pub inferred: Inferred<Code>,
}

pub enum Code {
    Def(Draft),
    Handler(draft::Clauses, Option<Abstraction>),
}

/// The hole for the effects around a use of a handler.
pub const AROUND: &str = "..";

/// Which copy of which routine.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Key {
    pub routine: usize,
    /// The effects among which a handler is used, if they are more than its own. Otherwise it is empty.
    pub extra: Signature,
    /// One for each of the [variables](Body::variables).
    pub arguments: Vec<Argument>,
}

impl Key {
    /// Whether the copy may have other effects than the routine's item.
    pub fn has_effects(&self) -> bool {
        !self.extra.is_empty() || has_effects(&self.arguments)
    }
}

/// A mention of a routine.
pub struct Use {
    pub key: Key,
    pub span: Span,
}

/// A copy of a routine, in the calculus.
#[derive(Clone)]
pub struct Instance {
    pub parameters: Vec<Variable>,
    pub signature: Signature,
    pub term: Term,
    /// The claims in it, and in the copies that it uses.
    pub claimants: Vec<Claimant>,
    /// Those that the routine's item does not make, so that each user must.
    pub passed_on: Vec<Claimant>,
    /// The defs that were lifted out of it.
    pub lifted: Vec<Definition>,
}

#[derive(Clone)]
pub enum Term {
    /// The function, once its knot is tied, and its body in the context of the parameters.
    Def(Option<Definition>, Computation),
    /// The clauses, and the `return` clause.
    Handler(Handler, Option<(Variable, Computation)>),
}
