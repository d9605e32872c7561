//! The variables of a law, which are drawn as it asks for them.

use std::any::Any;
use std::cell::{Cell, RefCell};
use std::fmt::Debug;
use std::sync::Arc;

use super::sizes::Size;
use super::table::Table;
use crate::splitmix::mix;
use crate::{Arbitrary, Atom, Element, Gen, Sample};

/// The values of the variables of a [`law`](super::law), in one case.
///
/// Each is random, and is the same whenever the law asks for it by its name. A counterexample shows them in the
/// order in which they were first asked for. It shrinks best if a function comes after what it is applied to.
pub struct Variables {
    seed: u64,
    size: Size,
    pub(super) drawn: RefCell<Vec<(&'static str, Box<dyn Variable>)>>,
    /// How many of them are computations or functions, which take turns at being large.
    pub(super) heavy: Cell<usize>,
    /// Whether a value is being generated.
    pub(super) drawing: Cell<bool>,
}

pub(super) type Candidates = Box<dyn Iterator<Item = Box<dyn Variable>>>;

/// The value of a variable, whatever its type.
pub(super) trait Variable: Any + Debug {
    /// The same, with no record of how it was used.
    fn again(&self) -> Box<dyn Variable>;

    /// The same with a smaller value in its part at `position`, if it has such a part.
    fn smaller(&self, position: usize) -> Option<Candidates>;

    /// For a function, those that treat some argument's smaller values as it treats that argument. With one of
    /// them in its place, the argument can shrink unnoticed.
    fn merges(&self) -> Vec<Box<dyn Variable>> {
        Vec::new()
    }
}

struct Value<T>(T);

impl<T: Arbitrary + Debug> Variable for Value<T> {
    fn again(&self) -> Box<dyn Variable> {
        Box::new(Self(self.0.clone()))
    }

    fn smaller(&self, position: usize) -> Option<Candidates> {
        let boxed = |value: T| -> Box<dyn Variable> { Box::new(Self(value)) };
        if position == 0 { Some(Box::new(self.0.shrink().map(boxed))) } else { None }
    }
}

impl<T: Debug> Debug for Value<T> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.0.fmt(f)
    }
}

impl Variables {
    pub(super) fn new(seed: u64, size: Size) -> Self {
        Self {
            seed,
            size,
            drawn: RefCell::new(Vec::with_capacity(4)),
            heavy: Cell::new(0),
            drawing: Cell::new(false),
        }
    }

    /// The same case, with no record of how its variables were used.
    pub(super) fn again(&self) -> Self {
        let drawn = self.drawn.borrow().iter().map(|(name, variable)| (*name, variable.again())).collect();
        Self { drawn: RefCell::new(drawn), ..Self::new(self.seed, self.size) }
    }

    /// A value of any type, such as an [`Atom`].
    pub fn value<T: Arbitrary + Debug>(&self, name: &'static str) -> T {
        self.drawn_value(name, false)
    }

    /// A computation of the monad `M`.
    pub fn computation<M: Sample>(&self, name: &'static str) -> M::Of<Atom> {
        M::build(self.recipe(name))
    }

    /// A function from `A` to the computations of the monad `M`.
    pub fn arrow<M: Sample, A: Element + Arbitrary>(
        &self,
        name: &'static str,
    ) -> impl Fn(A) -> M::Of<Atom> + Clone + use<M, A> {
        let recipes = self.function(name);
        move |a| M::build(recipes(a))
    }

    /// A pure function. It is `Send` and `Sync` if `A` and `B` are.
    pub fn function<A: Element + Arbitrary, B: Arbitrary + Debug>(
        &self,
        name: &'static str,
    ) -> impl Fn(A) -> B + Clone + use<A, B> {
        let table: Arc<Table<A, B>> = self.variable(name, true, Table::new, Arc::clone);
        move |a| table.call(a)
    }

    /// What can be seen of two computations of the monad `M`, on the variable `input`.
    pub fn observe<M: Sample>(&self, sides: [M::Of<Atom>; 2]) -> [impl PartialEq + Debug + use<M>; 2] {
        sides.map(|side| M::observe(side, self.input()))
    }

    pub(in crate::laws) fn input<T: Arbitrary + Debug>(&self) -> T {
        self.value("input")
    }

    pub(in crate::laws) fn recipe<T: Arbitrary + Debug>(&self, name: &'static str) -> T {
        self.drawn_value(name, true)
    }

    fn drawn_value<T: Arbitrary + Debug>(&self, name: &'static str, heavy: bool) -> T {
        if let Some(unit) = (&() as &dyn Any).downcast_ref::<T>() {
            return unit.clone();
        }
        let draw = |seed, size| Value(T::arbitrary(&mut Gen::from_size_and_seed(size, seed)));
        self.variable(name, heavy, draw, |value| value.0.clone())
    }

    /// What `read` makes of the variable `name`, which `draw` makes from a seed and a size if it is new.
    fn variable<V: Variable, T>(
        &self,
        name: &'static str,
        heavy: bool,
        draw: impl FnOnce(u64, usize) -> V,
        read: impl FnOnce(&V) -> T,
    ) -> T {
        let mut drawn = self.drawn.borrow_mut();
        let position = drawn.iter().position(|(other, _)| *other == name).unwrap_or_else(|| {
            let turn = heavy.then(|| self.heavy.replace(self.heavy.get() + 1));
            self.drawing.set(true);
            let variable = draw(mix(self.seed, drawn.len() as u64), self.size.of(turn));
            self.drawing.set(false);
            drawn.push((name, Box::new(variable)));
            drawn.len() - 1
        });
        let variable: &dyn Any = &*drawn[position].1;
        read(variable.downcast_ref().unwrap_or_else(|| panic!("the law asks for `{name}` at two types")))
    }
}
