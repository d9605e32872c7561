//! Observing a tree modulo the axioms of its signature.
//!
//! The tree is only a representative. It is seen through a monad or an algebra that is proved to satisfy the
//! axioms, so equal computations look alike. For a standard theory that monad is its free model.

use std::convert::Infallible;
use std::rc::Rc;

use super::observer::{Observer, Walk};
use super::seen::Token;
use crate::calculus::{Builtin, Datum, Operation, Primitive, Signature, Type};
use crate::category::Shape;
use crate::compare::Choices;
use crate::compare::layout::comparison::{LOOKS, MONAD, WIDER};
use crate::compare::layout::probe::{AGAIN, GIVEN, NEXT};
use crate::equality::{analyse, countermodels};
use crate::set::inhabit::depth;
use crate::set::{SetModel, Step, Value, ill_typed};
use crate::theories::{Cells, Collection, Countermodel, Log, Outcome, Role, Roles, Stepper, Store};

/// The most probes for one member of a set or a bag.
const MOST_LOOKS: usize = 4;

/// How many different contents a threaded store is given, in turn, for the branches after an outcome.
const STARTS: u64 = 4;

pub(super) struct Steps<'a, M>(pub &'a M, pub &'a Signature<Shape>);

impl<M: SetModel> Stepper for Steps<'_, M> {
    type Value = Value<M>;
    type State = Step<M>;
    type Error = Infallible;

    fn operation<'a>(&'a self, step: &'a Step<M>) -> Option<(&'a str, Value<M>)> {
        let Step::Perform(position, argument, _) = step else { return None };
        Some((self.1.operations().get(*position)?.name(), argument.clone()))
    }

    fn resume(&mut self, step: &Step<M>, answer: Value<M>) -> Result<Step<M>, Infallible> {
        let Step::Perform(_, _, rest) = step else { unreachable!("only an operation is answered") };
        Ok(self.0.observe(rest.call(answer)))
    }

    fn value(datum: &Datum) -> Option<Value<M>> {
        Value::from_datum(datum)
    }
}

impl<M: SetModel> Observer<M> {
    /// Looks at a computation through one of the models that satisfy its theories.
    pub fn modulo(&mut self, walk: Walk<'_>, first: Step<M>, probe: &Choices) {
        if self.choices.child(WIDER).weighted(&[1, 0]) == 1 {
            let models = countermodels(walk.s.theories());
            match models.get(self.choices.child(MONAD).below(models.len())) {
                Some(Countermodel::Monad(roles)) => {
                    self.seen.push(Token::Text(format!("(where {roles}) ")));
                    return self.layer(roles, walk, first, probe);
                }
                Some(Countermodel::Algebra(algebra)) => {
                    self.seen.push(Token::Text(format!("(where {algebra}) ")));
                    return self.evaluate(algebra, walk, first, probe);
                }
                None => {}
            }
        }
        let analysis = analyse(walk.s.theories());
        let Some(roles) = analysis.models.get(self.choices.child(MONAD).below(analysis.models.len())) else {
            return self.blind();
        };
        self.seen.extend((!analysis.decides()).then(|| Token::Text(format!("(where {roles}) "))));
        self.layer(roles, walk, first, probe);
    }

    /// Runs the operations that have a role, and looks at the outcomes.
    fn layer(&mut self, roles: &Roles, walk: Walk<'_>, first: Step<M>, probe: &Choices) {
        let Some(left) = walk.left.checked_sub(1) else { return self.mark("…") };
        let Some((starts, reads)) = self.starts(roles, probe) else { return self.blind() };
        let (walk, mut unlimited) = (Walk { left, ..walk }, usize::MAX);
        self.seen.extend(reads[0].iter().cloned());
        let Ok(run) = roles.run(&mut Steps(&self.model, walk.s), &starts, first, &mut unlimited);
        let outcomes = run.outcomes.iter();
        if let Some(last) = &run.last {
            let mut reads = reads.iter().cycle().skip(1);
            for outcome in outcomes {
                self.mark("yield (");
                self.outcome(roles, walk, outcome, probe);
                self.mark("); ");
                self.seen.extend(reads.next().into_iter().flatten().cloned());
            }
            self.store(roles, last, probe);
            self.mark("done");
        } else if roles.is_weighted() {
            let members =
                outcomes.map(|outcome| (self.member(roles, walk, outcome, probe), outcome.weight()));
            self.seen.push(Token::distribution(members));
        } else if let Some(kind) = roles.collection() {
            let members = outcomes.map(|outcome| self.member(roles, walk, outcome, probe));
            self.seen.push(Token::collection(kind, members.collect()));
        } else {
            outcomes.for_each(|only| self.outcome(roles, walk, only, probe));
        }
    }

    /// What is seen of one outcome among several.
    fn member(
        &self,
        roles: &Roles,
        walk: Walk<'_>,
        outcome: &Outcome<Value<M>, Step<M>>,
        probe: &Choices,
    ) -> Rc<[Token]> {
        // One probe can make two different members look alike, and so hide a difference between two sets.
        let ordered = roles.collection() == Some(Collection::List) && !roles.is_weighted();
        let looks = if ordered { 0 } else { self.choices.child(LOOKS).below(MOST_LOOKS) };
        self.apart(|this| {
            this.outcome(roles, walk, outcome, probe);
            for look in 0..looks as u64 {
                this.mark(" and ");
                this.outcome(roles, walk, outcome, &probe.child(AGAIN).child(look));
            }
        })
    }

    /// What the cells hold at each start of the run, and how that is shown, unless one has no element.
    #[expect(clippy::type_complexity)]
    fn starts(&self, roles: &Roles, probe: &Choices) -> Option<(Vec<Cells<Value<M>>>, Vec<Vec<Token>>)> {
        let later = (1..STARTS).filter(|_| roles.is_threaded()).map(|start| probe.child(AGAIN).child(start));
        [probe.clone()].into_iter().chain(later).map(|probe| self.cells(roles, &probe)).collect()
    }

    fn cells(&self, roles: &Roles, probe: &Choices) -> Option<(Cells<Value<M>>, Vec<Token>)> {
        let (mut cells, mut shown) = (Cells::new(), Vec::new());
        for (cell, ty) in roles.cells().unwrap_or_default() {
            // The low keys are those of the operations.
            let (shape, given) = (Shape::from(&ty), probe.child(GIVEN).child(u64::MAX - cell as u64));
            depth(&shape)?;
            cells.insert(cell, self.sampler.value(&shape, &given));
            if let Some((get, _)) = roles.iter().find(|(_, role)| *role == Role::Get(cell)) {
                let reads = Token::Text(format!("{} reads ", get.name()));
                shown.extend([reads, Token::Given(given), Token::Mark("; ")]);
            }
        }
        Some((cells, shown))
    }

    /// The store, unless an exception has lost it, and then the rest.
    fn outcome(
        &mut self,
        roles: &Roles,
        walk: Walk<'_>,
        outcome: &Outcome<Value<M>, Step<M>>,
        probe: &Choices,
    ) {
        if !roles.aborts(&Steps(&self.model, walk.s), &outcome.rest) {
            self.store(roles, &outcome.store, probe);
        }
        let mut probe = probe.clone();
        if let Some(rest) = self.step(walk, outcome.rest.clone(), &mut probe) {
            let first = self.model.observe(rest);
            crate::budget::deep(|| self.layer(roles, walk, first, &probe.child(NEXT)));
        }
    }

    /// The cells that can be written, and the logs.
    fn store(&mut self, roles: &Roles, store: &Store<Value<M>>, probe: &Choices) {
        for (op, role) in roles.iter() {
            let left = match role {
                Role::Put(cell) => self.datum(op, &store.cells[cell], probe).to_vec(),
                Role::Log(log) => self.log(op, *log, store.log(op), probe).into_iter().collect(),
                _ => continue,
            };
            self.seen.push(Token::Text(format!("{} leaves ", op.name())));
            self.seen.extend(left);
            self.mark("; ");
        }
    }

    fn log(&self, op: &Operation, log: Log, entries: &[Value<M>], probe: &Choices) -> Option<Token> {
        Some(match log {
            Log::Fold(f) => Token::Text(fold(f, entries, op.argument())?.to_string()),
            Log::Count(modulus) => Token::Text((entries.len() % modulus).to_string()),
            Log::Collect(kind) => {
                Token::collection(kind, entries.iter().map(|entry| self.datum(op, entry, probe)).collect())
            }
        })
    }

    /// What is seen of an argument of `op`.
    fn datum(&self, op: &Operation, argument: &Value<M>, probe: &Choices) -> Rc<[Token]> {
        self.apart(|this| this.value(&Shape::from(op.argument()), argument, probe))
    }
}

fn fold<M: SetModel>(f: Builtin, entries: &[Value<M>], ty: &Type) -> Option<Datum> {
    let entries = entries
        .iter()
        .map(|entry| entry.to_datum(ty).unwrap_or_else(|| ill_typed("an operation's argument")));
    let all = Log::neutral(f).map(Datum::from).into_iter().chain(entries);
    all.reduce(|total, entry| {
        Primitive::from(f).apply(&[total, entry]).expect("the log has the primitive's type")
    })
}
