//! Steps inside a monad that can only be seen from outside.

use std::any::Any;
use std::cell::RefCell;
use std::fmt::Debug;
use std::rc::Rc;

use super::{SetModel, Step};
use crate::compare::Choices;

/// Gives steps numbers: the same number to those that cannot be told apart.
pub type Numbering<M> = Rc<dyn Fn(Step<M>) -> u32>;

/// Steps within a monad `N`: an element of `N(Step)`, such as a list of steps or a function from a state to one.
///
/// A model gives this from [`SetModel::observe`] if its computations are `N` of steps, as resumptions are, and `N`
/// cannot be taken apart. Steps hold functions, so they have no `==`. Each is therefore replaced by a number, and two
/// computations are compared by what can be seen of the two elements of `N(u32)`.
#[derive(Clone)]
pub struct Within<M: SetModel>(Rc<Observe<M>>);

type Observe<M> = dyn Fn(Numbering<M>, &Choices) -> Observation;

impl<M: SetModel> Within<M> {
    /// `observe` maps the numbering over the monad, and gives what can be seen of the result. If that
    /// takes an input, it picks one by the choices and [describes](Choices::describe) it.
    pub fn new<T: PartialEq + Debug + 'static>(
        observe: impl Fn(Numbering<M>, &Choices) -> T + 'static,
    ) -> Self {
        Self(Rc::new(move |numbering, choices| Observation(Rc::new(observe(numbering, choices)))))
    }

    pub(crate) fn observe(&self, numbering: Numbering<M>, choices: &Choices) -> Observation {
        (self.0)(numbering, choices)
    }
}

impl<M: SetModel> Step<M> {
    /// The step that a closed program takes. It has none of a monad's own effects, so it is the first one met.
    pub(super) fn only(self) -> Self {
        let Self::Within(monad) = &self else { return self };
        let first: Rc<RefCell<Option<Self>>> = Rc::default();
        let note = first.clone();
        let numbering = move |step: Self| {
            note.borrow_mut().get_or_insert(step);
            0
        };
        monad.observe(Rc::new(numbering), &Choices::new(0, 1));
        first.take().map_or(self, Self::only)
    }
}

/// Something that can be compared and printed.
#[derive(Clone)]
pub(crate) struct Observation(Rc<dyn Observed>);

trait Observed: Any + Debug {
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<T: PartialEq + Debug + 'static> Observed for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

impl PartialEq for Observation {
    fn eq(&self, other: &Self) -> bool {
        (*self.0).equals(&*other.0)
    }
}

impl Debug for Observation {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        (*self.0).fmt(f)
    }
}
