//! Values for the variables of a law, and what a law makes of them.

use std::any::TypeId;
use std::fmt::Debug;
use std::rc::Rc;

use super::equations::Equation;
use super::table::Table;
use crate::laws::Fault;
use crate::laws::panics::catch;
use crate::monad::{Arbitrary, Atom, Gen, Sample};
use crate::splitmix::mix;

/// The variables that a law has: the atom `a`, the computations `m` and `n`, the effectful functions `f`
/// and `g`, and the pure function `h`.
#[derive(Clone, Copy)]
pub(super) struct Variables {
    pub a: bool,
    pub computations: usize,
    pub arrows: usize,
    pub h: bool,
}

/// How large a case is. At most one variable is large, so that nested binds stay small.
#[derive(Clone, Copy)]
pub(super) enum Size {
    All(usize),
    One(usize),
}

pub(super) struct Case<M: Sample> {
    pub a: Atom,
    pub computations: Vec<M::Recipe>,
    pub arrows: Vec<Rc<Table<M::Recipe>>>,
    pub h: Option<Rc<Table<Atom>>>,
    pub input: M::Input,
}

pub(super) enum Verdict {
    Holds,
    /// Neither side equals itself.
    Incomparable,
    Fails(Fault),
}

impl<M: Sample> Case<M> {
    pub fn new(variables: Variables, seed: u64, size: Size) -> Self {
        let Variables { computations, arrows, .. } = variables;
        let (usual, large) = match size {
            Size::All(size) => (size, size),
            Size::One(size) => (3, size),
        };
        let chosen = seed as usize % (computations + arrows);
        let size = |position| if position == chosen { large } else { usual };
        let seed = |position: usize| mix(seed, position as u64);
        let recipe = |at| M::Recipe::arbitrary(&mut Gen::from_size_and_seed(size(at), seed(at)));
        let rest = computations + arrows;
        let g = &mut Gen::from_size_and_seed(large, seed(rest));
        Self {
            a: if variables.a { Atom::arbitrary(g) } else { Atom::default() },
            computations: (0..computations).map(recipe).collect(),
            arrows: (computations..rest).map(|at| Table::new(seed(at), size(at))).collect(),
            h: variables.h.then(|| Table::new(seed(rest + 1), large)),
            input: M::Input::arbitrary(g),
        }
    }

    /// The same case, with no record of which entries were used.
    pub fn again(&self) -> Self {
        Self {
            a: self.a,
            computations: self.computations.clone(),
            arrows: self.arrows.iter().map(|table| table.with(None)).collect(),
            h: self.h.as_ref().map(|table| table.with(None)),
            input: self.input.clone(),
        }
    }

    pub fn m(&self) -> M::Of<Atom> {
        M::build(self.computations[0].clone())
    }

    pub fn n(&self) -> M::Of<Atom> {
        M::build(self.computations[1].clone())
    }

    pub fn f(&self) -> impl Fn(Atom) -> M::Of<Atom> + Clone + use<M> {
        self.arrow(0)
    }

    pub fn g(&self) -> impl Fn(Atom) -> M::Of<Atom> + Clone + use<M> {
        self.arrow(1)
    }

    fn arrow(&self, position: usize) -> impl Fn(Atom) -> M::Of<Atom> + Clone + use<M> {
        let table = Rc::clone(&self.arrows[position]);
        move |a| M::build(table.call(a))
    }

    pub fn h(&self) -> impl Fn(Atom) -> Atom + Clone + use<M> {
        let table = self.h.clone().expect("a law that calls h has it among its variables");
        move |a| table.call(a)
    }

    pub fn judge(&self, equation: &Equation<M>) -> Verdict {
        let verdict = catch(|| {
            let [left, right] = (equation.sides)(self);
            compare(&M::observe(left, self.input.clone()), &M::observe(right, self.input.clone()))
        });
        verdict.unwrap_or_else(|message| Verdict::Fails(Fault::Panic(message)))
    }

    /// The name and value of each variable, once the case has been judged.
    pub fn inputs(&self, variables: Variables) -> Vec<(String, String)> {
        let mut inputs: Vec<(&str, &dyn Debug)> = Vec::new();
        inputs.extend(variables.a.then_some(("a", &self.a as _)));
        inputs.extend(["m", "n"].into_iter().zip(self.computations.iter().map(|recipe| recipe as _)));
        inputs.extend(["f", "g"].into_iter().zip(self.arrows.iter().map(|table| table as _)));
        inputs.extend(self.h.iter().map(|table| ("h", table as _)));
        inputs
            .extend((TypeId::of::<M::Input>() != TypeId::of::<()>()).then_some(("input", &self.input as _)));
        inputs.into_iter().map(|(name, value)| (name.to_owned(), show(value))).collect()
    }
}

fn compare<T: PartialEq + Debug>(left: &T, right: &T) -> Verdict {
    if left == right {
        return Verdict::Holds;
    }
    let reflexive = |side: &T| T::eq(side, side);
    if !reflexive(left) && !reflexive(right) {
        return Verdict::Incomparable;
    }
    let text = |side| show(side) + if reflexive(side) { "" } else { " (which does not equal itself)" };
    Verdict::Fails(Fault::Differ(text(left), text(right)))
}

fn show(value: &(impl Debug + ?Sized)) -> String {
    catch(|| format!("{value:?}")).unwrap_or_else(|message| format!("(its Debug panicked: {message})"))
}
