//! Running a computation in the monad that some [`Roles`] make.
//!
//! This is the one interpreter of roles. The prover runs it on open terms, `run` on closed programs, and the
//! observer of the sets on their elements.

use std::collections::BTreeMap;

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

/// One branch of a computation, run up to a result or to an operation that has no role.
pub(crate) struct Outcome<V, S> {
    /// What each cell holds, by its number.
    pub cells: BTreeMap<usize, V>,
    logs: BTreeMap<String, Vec<V>>,
    pub rest: S,
}

/// The outcomes in order, and whether they are all.
type Outcomes<T> = (Vec<Outcome<<T as Stepper>::Value, <T as Stepper>::State>>, bool);

impl<V, S> Outcome<V, S> {
    /// The arguments that `op` has logged, in order.
    pub fn log(&self, op: &Operation) -> &[V] {
        self.logs.get(op.name()).map_or(&[], Vec::as_slice)
    }
}

impl Roles {
    /// Runs `first` from these `cells`. Each choice uses up one of `choices`, and is dropped if none is left.
    pub fn run<T: Stepper>(
        &self,
        stepper: &mut T,
        cells: BTreeMap<usize, T::Value>,
        first: T::State,
        choices: &mut usize,
    ) -> Result<Outcomes<T>, T::Error> {
        let mut pending = vec![Outcome { cells, logs: BTreeMap::new(), rest: first }];
        let (mut outcomes, mut complete) = (Vec::new(), true);
        while let Some(mut branch) = pending.pop() {
            spend(1);
            let operation = stepper.operation(&branch.rest);
            let Some((role, name, argument)) =
                operation.and_then(|(name, x)| Some((self.get(name)?, name, x)))
            else {
                outcomes.push(branch);
                continue;
            };
            let answer = match role {
                Role::Fail => None,
                Role::Choose(_) if *choices == 0 => {
                    complete = false;
                    None
                }
                Role::Choose(_) => {
                    *choices -= 1;
                    spend(branch.logs.values().map(Vec::len).sum::<usize>() as u64 / 16);
                    if let Some(no) = T::value(&false.into()) {
                        let rest = stepper.resume(&branch.rest, no)?;
                        pending.push(Outcome {
                            cells: branch.cells.clone(),
                            logs: branch.logs.clone(),
                            rest,
                        });
                    }
                    T::value(&true.into())
                }
                Role::Get(cell) => Some(branch.cells[cell].clone()),
                Role::Constant(answer) => T::value(answer),
                Role::Put(cell) => {
                    branch.cells.insert(*cell, argument);
                    T::value(&Datum::unit())
                }
                Role::Log(_) => {
                    branch.logs.entry(name.to_owned()).or_default().push(argument);
                    T::value(&Datum::unit())
                }
            };
            if let Some(answer) = answer {
                branch.rest = stepper.resume(&branch.rest, answer)?;
                pending.push(branch);
            }
        }
        Ok((outcomes, complete))
    }
}
