//! In the free model, a pure computation that ends is a value, and equal arguments give equal results.

use super::domain::{Control, Head, Origin, Pure, Sem, Stack, State};
use super::quote::quote_head;
use super::unknowns::Evaluator;
use crate::Shared;
use crate::budget::deep;
use crate::calculus::{Definition, Type, Value};

/// The functions whose calls are known to end, and count as values if they are pure.
pub enum Total {
    /// Nothing in sight can diverge.
    All,
    /// Other things may, but not these definitions, which take and give data.
    Only(Vec<Definition>),
}

impl Evaluator {
    /// How `stack[f(argument)]` goes on, if the call is a value or lies inside one.
    pub fn pure_call(&mut self, f: &Sem, argument: &Sem, stack: &Stack) -> Option<State> {
        let ty = match (self.total.as_deref()?, f) {
            (Total::All, Sem::Unknown(f)) => &f.ty,
            (Total::All, Sem::Recursive(f)) => f.ty(),
            (Total::Only(total), Sem::Recursive(f)) if total.contains(f) => f.ty(),
            _ => return None,
        };
        let (_, result) = ty.as_function()?;
        let call =
            |this: &mut Self, inside| Head::Call(f.clone(), this.force_all(argument, &mut false), inside);
        if !result.signature.is_empty() {
            let (inside, ty, outside) = stack.cut_where_pure()?;
            let head = call(self, inside);
            return Some(outside.resume(self.pure(head, &ty)));
        }
        let value = self.unfolded(f, argument, &result.value).unwrap_or_else(|| {
            let head = call(self, Stack::default());
            self.pure(head, &result.value)
        });
        Some(stack.resume(value))
    }

    /// The result of a recursive call, if enough is known of the argument to get it.
    fn unfolded(&mut self, f: &Sem, argument: &Sem, ty: &Type) -> Option<Sem> {
        let Sem::Recursive(definition) = f else { return None };
        let (cases, call) = (self.cases, self.unfold(definition, argument.clone()));
        let Head::Return(value) = deep(|| self.run(call.start())) else { return None };
        // A function that is returned before any test may hold the whole recursion, and unfold for ever.
        (ty.is_ground() || self.cases > cases).then_some(value)
    }

    /// The value of `thunk()`.
    pub fn value_of(&mut self, thunk: Sem, ty: &Type) -> Sem {
        let unit = Sem::Tuple(std::iter::empty().collect());
        match deep(|| self.run(Control::Apply(thunk, unit).start())) {
            Head::Return(value) => value,
            head => self.pure(head, ty),
        }
    }

    /// The unknown value of a computation that is stuck at `head`.
    fn pure(&mut self, head: Head, ty: &Type) -> Sem {
        let term = Value::of(quote_head(self, head.clone(), ty));
        let identity = match &head {
            Head::Call(f, argument, Stack { lets: None, handlers: None }) if argument.is_data() => {
                self.identities.application(f, argument)
            }
            _ => self.identities.term(&term),
        };
        let pure = Shared::new(Pure { head, term });
        self.stuck(&|path| Origin::Pure(pure.clone(), path), identity, Vec::new(), ty)
    }
}

impl Sem {
    /// Whether no function is written in it.
    fn is_data(&self) -> bool {
        match self {
            Self::Tuple(items) => deep(|| items.iter().all(Self::is_data)),
            Self::Inject(_, payload) => deep(|| payload.is_data()),
            Self::Unknown(x) => x.ty.as_function().is_none(),
            Self::Constant(_) => true,
            Self::Closure(_) | Self::Recursive(_) | Self::Resume(..) => false,
        }
    }
}
