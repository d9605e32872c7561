//! Running a computation in the monad that some [`Roles`] make.
//!
//! This is the one interpreter of roles. The prover runs it on open terms, `run` on closed programs, and the
//! observer of the sets on their elements.

use std::collections::BTreeMap;

use num_rational::BigRational;
use num_traits::One;

use super::{Role, Roles};
use crate::budget::spend;
use crate::calculus::{Datum, Operation};

/// A way to run computations one operation at a time.
pub(crate) trait Stepper {
    type Value: Clone;
    /// A computation that has stopped, at an operation or otherwise.
    type State;
    type Error;

    /// The name and the argument of the operation at which `state` has stopped, if it has.
    fn operation<'a>(&'a self, state: &'a Self::State) -> Option<(&'a str, Self::Value)>;

    /// Answers that operation, and runs to the next stop.
    fn resume(&mut self, state: &Self::State, answer: Self::Value) -> Result<Self::State, Self::Error>;

    fn value(datum: &Datum) -> Option<Self::Value>;
}

/// What each cell holds, by its number.
pub(crate) type Cells<V> = BTreeMap<usize, V>;

/// A probability.
pub(crate) type Weight = BigRational;

/// The cells and the logs.
#[derive(Clone)]
pub(crate) struct Store<V> {
    pub cells: Cells<V>,
    logs: BTreeMap<String, Vec<V>>,
}

/// One branch of a computation, run up to a result, an exception, or an operation that has no role.
pub(crate) struct Outcome<V, S> {
    pub store: Store<V>,
    /// Its probability, if a coin was tossed on the way.
    weight: Option<Weight>,
    pub rest: S,
}

/// What a computation does in the monad.
pub(crate) struct Run<V, S> {
    /// The outcomes, in order.
    pub outcomes: Vec<Outcome<V, S>>,
    /// If one store is threaded through the branches, what those after the last outcome leave in it.
    pub last: Option<Store<V>>,
    /// Whether every choice was followed.
    pub complete: bool,
}

impl<V: Clone> Store<V> {
    fn new(cells: &Cells<V>) -> Self {
        Self { cells: cells.clone(), logs: BTreeMap::new() }
    }

    /// The arguments that `op` has logged, in order.
    pub fn log(&self, op: &Operation) -> &[V] {
        self.logs.get(op.name()).map_or(&[], Vec::as_slice)
    }
}

impl<V, S> Outcome<V, S> {
    pub fn weight(&self) -> Weight {
        self.weight.clone().unwrap_or_else(Weight::one)
    }

    /// The weight after an answer that has this probability.
    fn weight_after(&self, numerator: u8, denominator: u8) -> Weight {
        let weight = self.weight() * Weight::new(numerator.into(), denominator.into());
        pay_for(&weight);
        weight
    }
}

pub(crate) fn add_weight(total: &mut Weight, weight: &Weight) {
    *total += weight;
    pay_for(total);
}

/// Reducing a fraction takes quadratic time.
fn pay_for(weight: &Weight) {
    spend(4 + weight.denom().bits().pow(2) / 256);
}

impl Roles {
    /// Runs `first` from the first of `starts`. Each choice uses up one of `choices`, and is dropped if none is left.
    ///
    /// If the store is threaded, whatever follows an outcome may change it before the next branch runs. So after
    /// each outcome the run goes on from the next of `starts`, and begins them again when they run out.
    pub fn run<T: Stepper>(
        &self,
        stepper: &mut T,
        starts: &[Cells<T::Value>],
        first: T::State,
        choices: &mut usize,
    ) -> Result<Run<T::Value, T::State>, T::Error> {
        let mut pending = vec![Outcome { store: Store::new(&starts[0]), weight: None, rest: first }];
        let (mut run, threaded) =
            (Run { outcomes: Vec::new(), last: None, complete: true }, self.is_threaded());
        while let Some(mut branch) = pending.pop() {
            spend(1);
            if let Some(left) = run.last.take() {
                branch.store = left;
            }
            let operation = stepper.operation(&branch.rest);
            let operation = operation.and_then(|(name, x)| Some((self.get(name)?, name, x)));
            let answer = match operation {
                None | Some((Role::Abort, ..)) => {
                    run.outcomes.push(branch);
                    run.last = threaded.then(|| Store::new(&starts[run.outcomes.len() % starts.len()]));
                    continue;
                }
                Some((Role::Fail, ..)) => None,
                Some((Role::Choose(_) | Role::Toss(..) | Role::Backtrack, ..)) if *choices == 0 => {
                    run.complete = false;
                    None
                }
                Some((role @ (Role::Choose(_) | Role::Toss(..) | Role::Backtrack), ..)) => {
                    *choices -= 1;
                    spend(branch.store.logs.values().map(Vec::len).sum::<usize>() as u64 / 16);
                    let mut weight = None;
                    if let Role::Toss(heads, all) = *role {
                        weight = Some(branch.weight_after(all - heads, all));
                        branch.weight = Some(branch.weight_after(heads, all));
                    }
                    if let Some(no) = T::value(&false.into()) {
                        let rest = stepper.resume(&branch.rest, no)?;
                        pending.push(Outcome { store: branch.store.clone(), weight, rest });
                    }
                    T::value(&true.into())
                }
                Some((Role::Get(cell), ..)) => Some(branch.store.cells[cell].clone()),
                Some((Role::Constant(answer), ..)) => T::value(answer),
                Some((Role::Put(cell), _, argument)) => {
                    branch.store.cells.insert(*cell, argument);
                    T::value(&Datum::unit())
                }
                Some((Role::Log(_), name, argument)) => {
                    branch.store.logs.entry(name.to_owned()).or_default().push(argument);
                    T::value(&Datum::unit())
                }
            };
            match answer {
                Some(answer) => {
                    branch.rest = stepper.resume(&branch.rest, answer)?;
                    pending.push(branch);
                }
                None => run.last = threaded.then_some(branch.store),
            }
        }
        Ok(run)
    }

    /// Whether `state` has stopped at an exception. The store of such an outcome is no part of it.
    pub fn aborts<T: Stepper>(&self, stepper: &T, state: &T::State) -> bool {
        stepper.operation(state).is_some_and(|(name, _)| self.get(name) == Some(&Role::Abort))
    }
}
