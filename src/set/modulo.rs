//! Observing a tree modulo the axioms of its signature.
//!
//! The tree is only a representative. It is seen through a monad that is proved to satisfy the axioms,
//! so equal computations look alike. For a standard theory that monad is its free model.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::inhabit::depth;
use super::observe::{GIVEN, Observer};
use super::seen::Token;
use super::value::ill_typed;
use super::{SetModel, Step, Value};
use crate::budget::{deep, spend};
use crate::calculus::{Builtin, Datum, Primitive, Signature, Type};
use crate::category::Shape;
use crate::compare::Choices;
use crate::theories::{Collection, Log, Role, Roles};

/// The child of a probe below which the cells' first values are chosen.
const CELLS: u64 = u64::MAX;

/// What the operations with a role have done on one branch.
#[derive(Clone)]
struct Branch<M: SetModel> {
    cells: BTreeMap<usize, Value<M>>,
    logs: BTreeMap<String, Vec<Value<M>>>,
}

impl<M: SetModel> Observer<M> {
    /// Runs the operations that have a role from `first` on, and observes each leaf with `leaf`.
    pub fn layer(
        &mut self,
        roles: &Roles,
        s: &Signature<Shape>,
        first: Step<M>,
        probe: &Choices,
        leaf: impl Fn(&mut Self, Step<M>),
    ) {
        let types = roles.cells().unwrap_or_default();
        let mut cells = BTreeMap::new();
        for (cell, ty) in &types {
            let (shape, given) = (Shape::from(ty), probe.child(GIVEN).child(CELLS - *cell as u64));
            if depth(&shape).is_none() {
                return self.blind();
            }
            cells.insert(*cell, self.sampler.value(&shape, &given));
            if let Some((get, _)) = roles.iter().find(|(_, role)| *role == Role::Get(*cell)) {
                self.seen.extend([
                    Token::Text(format!("{} reads ", get.name())),
                    Token::Given(given),
                    Token::Mark("; "),
                ]);
            }
        }
        let (mut pending, mut outcomes) =
            (vec![(first, Branch { cells, logs: BTreeMap::new() })], Vec::new());
        while let Some((step, mut branch)) = pending.pop() {
            spend(1);
            let name = if let Step::Perform(position, ..) = &step {
                s.operations().get(*position).map(|op| op.name())
            } else {
                None
            };
            let (Some((name, role)), Step::Perform(_, argument, rest)) =
                (name.and_then(|name| Some((name, roles.get(name)?))), &step)
            else {
                outcomes.push(self.apart(|this| {
                    this.effects(roles, &types, &branch, probe);
                    deep(|| leaf(this, step));
                }));
                continue;
            };
            let answers = match role {
                Role::Choose(_) => vec![Value::inject(1, Value::unit()), Value::inject(0, Value::unit())],
                Role::Fail => Vec::new(),
                Role::Get(cell) => vec![branch.cells[cell].clone()],
                Role::Constant(answer) => Value::from_datum(answer).into_iter().collect(),
                Role::Put(cell) => {
                    branch.cells.insert(*cell, argument.clone());
                    vec![Value::unit()]
                }
                Role::Log(_) => {
                    branch.logs.entry(name.to_owned()).or_default().push(argument.clone());
                    vec![Value::unit()]
                }
            };
            spend(branch.logs.values().map(Vec::len).sum::<usize>() as u64 / 16);
            pending.extend(
                answers.into_iter().map(|answer| (self.model.observe(rest.call(answer)), branch.clone())),
            );
        }
        match roles.collection() {
            Some(kind) => self.seen.push(Token::collection(kind, outcomes)),
            None => self.seen.extend(outcomes.iter().flat_map(|only| only.iter().cloned())),
        }
    }

    /// The cells that can be written, and the logs.
    fn effects(&mut self, roles: &Roles, types: &BTreeMap<usize, Type>, branch: &Branch<M>, probe: &Choices) {
        for (op, role) in roles.iter() {
            let token = match (role, branch.logs.get(op.name()).map_or(&[][..], Vec::as_slice)) {
                (Role::Put(cell), _) => self
                    .apart(|this| this.value(&Shape::from(&types[cell]), &branch.cells[cell], probe))
                    .to_vec(),
                (Role::Log(Log::Fold(f)), entries) => fold(*f, entries, op.argument())
                    .map(|total| Token::Text(total.to_string()))
                    .into_iter()
                    .collect(),
                (Role::Log(Log::Count(modulus)), entries) => {
                    vec![Token::Text((entries.len() % modulus).to_string())]
                }
                (Role::Log(Log::Collect(kind)), entries) => {
                    let shape = Shape::from(op.argument());
                    let entries = entries
                        .iter()
                        .map(|entry| self.apart(|this| this.value(&shape, entry, probe)))
                        .collect();
                    vec![Token::collection(*kind, entries)]
                }
                _ => continue,
            };
            self.seen.push(Token::Text(format!("{} leaves ", op.name())));
            self.seen.extend(token);
            self.mark("; ");
        }
    }

    /// What `observe` sees, kept out of what this has seen.
    fn apart(&mut self, observe: impl FnOnce(&mut Self)) -> Rc<[Token]> {
        let outer = std::mem::take(&mut self.seen);
        observe(self);
        std::mem::replace(&mut self.seen, outer).into()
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

/// The monad that `roles` make, in words.
pub(super) fn describe(roles: &Roles) -> String {
    let kind = |kind: Collection| format!("{kind:?}").to_lowercase();
    let role = |(op, role): &(crate::calculus::Operation, Role)| {
        let does = match role {
            Role::Choose(_) => format!("makes a {}", kind(roles.collection().unwrap_or_default())),
            Role::Fail => "gives nothing".to_owned(),
            Role::Get(cell) => format!("reads cell {}", cell + 1),
            Role::Put(cell) => format!("writes cell {}", cell + 1),
            Role::Log(Log::Fold(f)) => format!("keeps a total by {}", f.name()),
            Role::Log(Log::Collect(collection)) => format!("keeps a {}", kind(*collection)),
            Role::Log(Log::Count(modulus)) => format!("is counted modulo {modulus}"),
            Role::Constant(answer) => format!("only answers {answer}"),
        };
        format!("{} {does}", op.name())
    };
    format!("(where {}) ", roles.iter().map(role).collect::<Vec<_>>().join(" and "))
}
