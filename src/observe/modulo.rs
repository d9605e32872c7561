//! Observing a tree modulo the axioms of its signature.
//!
//! The tree is only a representative. It is seen through a monad that is proved to satisfy the axioms,
//! so equal computations look alike. For a standard theory that monad is its free model.

use std::collections::BTreeMap;
use std::convert::Infallible;
use std::rc::Rc;

use super::observer::{Observer, Walk};
use super::seen::Token;
use crate::calculus::{Builtin, Datum, Operation, Primitive, Signature, Type};
use crate::category::Shape;
use crate::compare::Choices;
use crate::compare::layout::comparison::{LOOKS, MONAD};
use crate::compare::layout::probe::{AGAIN, GIVEN, NEXT};
use crate::equality::analyse;
use crate::set::inhabit::depth;
use crate::set::{SetModel, Step, Value, ill_typed};
use crate::theories::{Collection, Log, Outcome, Role, Roles, Stepper};

/// The most probes for one member of a set or a bag.
const MOST_LOOKS: usize = 4;

struct Steps<'a, M>(&'a M, &'a Signature<Shape>);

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
    /// Looks at a computation through one of the monads that satisfy its theories.
    pub fn modulo(&mut self, walk: Walk<'_>, first: Step<M>, probe: &Choices) {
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
        let Some(cells) = self.cells(roles, probe) else { return self.blind() };
        let (walk, mut unlimited) = (Walk { left, ..walk }, usize::MAX);
        let Ok((outcomes, _)) = roles.run(&mut Steps(&self.model, walk.s), cells, first, &mut unlimited);
        let Some(kind) = roles.collection() else {
            return outcomes.iter().for_each(|only| self.outcome(roles, walk, only, probe));
        };
        // One probe can make two different members look alike, and so hide a difference between two sets.
        let looks = if kind == Collection::List { 0 } else { self.choices.child(LOOKS).below(MOST_LOOKS) };
        let member = |outcome: &Outcome<Value<M>, Step<M>>| {
            self.apart(|this| {
                this.outcome(roles, walk, outcome, probe);
                for look in 0..looks as u64 {
                    this.mark(" and ");
                    this.outcome(roles, walk, outcome, &probe.child(AGAIN).child(look));
                }
            })
        };
        self.seen.push(Token::collection(kind, outcomes.iter().map(member).collect()));
    }

    /// What the cells hold at first, unless one has no element.
    fn cells(&mut self, roles: &Roles, probe: &Choices) -> Option<BTreeMap<usize, Value<M>>> {
        let mut cells = BTreeMap::new();
        for (cell, ty) in roles.cells().unwrap_or_default() {
            // The low keys are those of the operations.
            let (shape, given) = (Shape::from(&ty), probe.child(GIVEN).child(u64::MAX - cell as u64));
            depth(&shape)?;
            cells.insert(cell, self.sampler.value(&shape, &given));
            if let Some((get, _)) = roles.iter().find(|(_, role)| *role == Role::Get(cell)) {
                let reads = Token::Text(format!("{} reads ", get.name()));
                self.seen.extend([reads, Token::Given(given), Token::Mark("; ")]);
            }
        }
        Some(cells)
    }

    /// The cells that can be written, the logs, and then the rest.
    fn outcome(
        &mut self,
        roles: &Roles,
        walk: Walk<'_>,
        outcome: &Outcome<Value<M>, Step<M>>,
        probe: &Choices,
    ) {
        for (op, role) in roles.iter() {
            let left = match role {
                Role::Put(cell) => self.datum(op, &outcome.cells[cell], probe).to_vec(),
                Role::Log(log) => self.log(op, *log, outcome.log(op), probe).into_iter().collect(),
                _ => continue,
            };
            self.seen.push(Token::Text(format!("{} leaves ", op.name())));
            self.seen.extend(left);
            self.mark("; ");
        }
        let mut probe = probe.clone();
        if let Some(rest) = self.step(walk, outcome.rest.clone(), &mut probe) {
            let first = self.model.observe(rest);
            crate::budget::deep(|| self.layer(roles, walk, first, &probe.child(NEXT)));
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
