//! What terms evaluate to.

use rustc_hash::FxHashSet;

use super::environment::Environment;
use crate::Shared;
use crate::budget::spend;
use crate::calculus::{
    Computation, Constant, Definition, Handler, Operation, Primitive, Type, Value, Variable,
};

/// An evaluated value. `roll` and `unroll` change nothing, and an unknown is never of a product type.
#[derive(Clone)]
pub enum Sem {
    Constant(Constant),
    Tuple(Shared<[Sem]>),
    Inject(usize, Shared<Sem>),
    Closure(Shared<Closure>),
    Recursive(Definition),
    /// A captured continuation: the `let`s up to a handler, and that handler.
    Resume(Lets, Shared<Handling>),
    Unknown(Shared<Unknown>),
}

/// `x ↦ body`, with the values of the other variables.
pub struct Closure {
    pub x: Variable,
    pub body: Computation,
    pub environment: Environment,
}

/// `handle [] with handler to then.x -> then.body`
pub struct Handling {
    pub handler: Handler,
    pub then: Closure,
}

/// A value that depends on a variable.
pub struct Unknown {
    /// Two unknowns with one identity are equal, however they are spelt.
    pub identity: usize,
    pub ty: Type,
    pub origin: Origin,
}

#[derive(Clone)]
pub enum Origin {
    /// Projections of a variable.
    Path(Value),
    /// Projections, innermost first, of a primitive that could not compute.
    Primitive(Shared<Stuck>, Vec<usize>),
    /// The same, of the value of a pure computation that is known to end.
    Pure(Shared<Pure>, Vec<usize>),
}

pub struct Pure {
    /// Where the computation is stuck.
    pub head: Head,
    /// Its value, as a term.
    pub term: Value,
}

pub struct Stuck {
    pub primitive: Primitive,
    pub arguments: Vec<Sem>,
    /// Whether splitting a sum could tell more about the arguments.
    pub refinable: bool,
}

/// The pending `let`s up to the nearest handler, innermost first.
pub type Lets = Option<Shared<Let>>;

pub struct Let {
    pub rest: Closure,
    pub outer: Lets,
}

/// The handlers in force, innermost first, each with the `let`s that lie just outside it.
pub type Handlers = Option<Shared<Installed>>;

pub struct Installed {
    pub handling: Shared<Handling>,
    pub lets: Lets,
    pub outer: Handlers,
}

/// An evaluation context `C`. An operation goes to the nearest handler, so capturing it takes constant time.
#[derive(Clone, Default)]
pub struct Stack {
    pub lets: Lets,
    pub handlers: Handlers,
}

/// A computation on its way: `C[control]`.
#[derive(Clone)]
pub struct State {
    pub control: Control,
    pub stack: Stack,
}

#[derive(Clone)]
pub enum Control {
    Evaluate(Computation, Environment),
    Return(Sem),
    Apply(Sem, Sem),
    Perform(Operation, Sem),
}

/// Where a computation stops.
#[derive(Clone)]
pub enum Head {
    /// `return V`
    Return(Sem),
    /// `C[op(V)]`, where `C` has no handler.
    Perform(Operation, Sem, Stack),
    /// `C[f(V)]`, where `f` is unknown, or recursive and left folded.
    Call(Sem, Sem, Stack),
    /// This state can go on once it is known which summand the unknown is in.
    Split(Shared<Unknown>, State),
}

impl Unknown {
    /// What it is computed from, if it is not a variable.
    pub fn arguments(&self) -> &[Sem] {
        match &self.origin {
            Origin::Primitive(stuck, _) => &stuck.arguments,
            Origin::Pure(pure, _) if let Head::Call(_, argument, _) = &pure.head => {
                std::slice::from_ref(argument)
            }
            Origin::Path(_) | Origin::Pure(..) => &[],
        }
    }
}

impl Sem {
    /// The variables and pure calls in it and in its primitives, apart from those inside functions.
    pub fn variables(&self) -> Vec<Shared<Unknown>> {
        let (mut pending, mut seen, mut found) = (vec![self], FxHashSet::default(), Vec::new());
        while let Some(value) = pending.pop() {
            spend(1);
            match value {
                Self::Tuple(items) => pending.extend(items.iter()),
                Self::Inject(_, payload) => pending.push(payload),
                Self::Unknown(x) if seen.insert(Shared::address(x)) => {
                    found.extend((!matches!(x.origin, Origin::Primitive(..))).then(|| x.clone()));
                    pending.extend(x.arguments());
                }
                _ => {}
            }
        }
        found
    }
}

impl Closure {
    pub fn enter(&self, argument: Sem) -> Control {
        Control::Evaluate(self.body.clone(), self.environment.with(&self.x, argument))
    }
}

impl Head {
    /// The state that stopped here.
    pub fn again(self) -> State {
        match self {
            Self::Return(value) => Control::Return(value).start(),
            Self::Perform(op, argument, stack) => Control::Perform(op, argument).within(stack),
            Self::Call(f, argument, stack) => Control::Apply(f, argument).within(stack),
            Self::Split(_, state) => state,
        }
    }
}

impl Control {
    pub fn start(self) -> State {
        self.within(Stack::default())
    }

    pub fn within(self, stack: Stack) -> State {
        State { control: self, stack }
    }
}

impl Stack {
    /// `C[return value]`
    pub fn resume(&self, value: Sem) -> State {
        Control::Return(value).within(self.clone())
    }

    /// Cuts the context at each handler. `C[S]` is `S` under each `handle [] with H to x -> Cᵢ[return x]`
    /// in turn, which `Handle-Let` justifies, and then under the `let`s that are left.
    pub fn layers(&self) -> (Vec<(Shared<Handling>, Self)>, Self) {
        let (mut layers, mut lets, mut handlers) = (Vec::new(), self.lets.clone(), &self.handlers);
        while let Some(installed) = handlers {
            let alone = Installed { handling: installed.handling.clone(), lets: None, outer: None };
            let lets = std::mem::replace(&mut lets, installed.lets.clone());
            layers.push((installed.handling.clone(), Self { lets, handlers: Some(Shared::new(alone)) }));
            handlers = &installed.outer;
        }
        (layers, Self { lets, handlers: None })
    }

    /// Cuts the context just outside the innermost handler whose clauses are pure: the inside, its type, and
    /// the outside.
    pub fn cut_where_pure(&self) -> Option<(Self, Type, Self)> {
        let mut inside: Vec<&Installed> = Vec::new();
        let mut last = self.handlers.as_deref()?;
        while !last.handling.handler.outer()?.is_empty() {
            inside.push(last);
            last = last.outer.as_deref()?;
        }
        let mut handlers =
            Shared::new(Installed { handling: last.handling.clone(), lets: None, outer: None });
        for Installed { handling, lets, .. } in inside.into_iter().rev() {
            handlers = Shared::new(Installed {
                handling: handling.clone(),
                lets: lets.clone(),
                outer: Some(handlers),
            });
        }
        let outside = Self { lets: last.lets.clone(), handlers: last.outer.clone() };
        Some((
            Self { lets: self.lets.clone(), handlers: Some(handlers) },
            last.handling.handler.ty().clone(),
            outside,
        ))
    }

    /// The name of the variable that awaits a result here.
    pub fn hint(&self) -> &str {
        let handled = || self.handlers.as_ref().map(|installed| &installed.handling.then);
        self.lets.as_ref().map(|next| &next.rest).or_else(handled).map_or("x", |closure| closure.x.name())
    }
}
