//! Rewriting a normal form by one instance of an axiom.
//!
//! Under `let`, Inst-Ax turns `let x = M[σ] in K` into `let x = N[σ] in K`. Matching has to find both the
//! substitution `σ` and the continuation `K`. It guesses them from the shape of the term, and the guess
//! counts only if the first of those two terms converts to the one that is rewritten.

use super::continuation::{continuation, generalise, item};
use super::convert::{Axioms, Mode, convert};
use super::quote::{Form, normal_form};
use crate::budget::deep;
use crate::calculus::{
    AnyTerm, Checked, Computation, ComputationKind, Constant, Datum, Signature, Theory, Type, Value,
    ValueKind, Variable,
};
use crate::run::samples;

/// An axiom, in one direction.
pub(super) struct Rule {
    pub axiom: String,
    pub reversed: bool,
    variables: Vec<Variable>,
    from: Computation,
    to: Computation,
}

/// The most values that are tried for a variable that only the axiom's other side has.
const GUESSES: usize = 3;

/// A computation that is to be rewritten, with what may be put into it.
pub(super) struct Site<'a> {
    pub term: &'a Computation,
    pub signature: &'a Signature,
    pub scope: &'a [Variable],
    /// Values in scope, for variables that matching leaves open.
    pub values: &'a [Value],
    /// The term to reach, for results that matching leaves open.
    pub goal: Option<&'a Computation>,
}

pub(super) fn rules(theory: &Theory) -> Vec<Rule> {
    let directions = theory.axioms().iter().flat_map(|axiom| [(axiom, false), (axiom, true)]);
    directions
        .map(|(axiom, reversed)| {
            let (from, to) =
                if reversed { (axiom.right(), axiom.left()) } else { (axiom.left(), axiom.right()) };
            // A tuple is matched item by item, so each item gets a variable of its own.
            let mut variables = Vec::new();
            let items: Vec<_> =
                from.context().iter().map(|x| (x.clone(), expand(x.ty(), &mut variables))).collect();
            let [from, to] = [from, to]
                .map(|side| Checked::assumed(&variables, side.term().substitute(&items), side.signature()));
            Rule {
                axiom: axiom.name().to_owned(),
                reversed,
                variables,
                from: normal_form(&from, Form::Branching).into_sort(),
                to: to.term().clone(),
            }
        })
        .collect()
}

fn expand(ty: &Type, variables: &mut Vec<Variable>) -> Value {
    if let Some(factors) = ty.factors() {
        return deep(|| Value::tuple(factors.iter().map(|factor| expand(factor, variables))));
    }
    variables.push(Variable::new("x", ty.clone()));
    Value::variable(&variables[variables.len() - 1])
}

/// The terms, in the context of all their free variables. Each is part of a checked term, or made from
/// such parts by the typing rules.
fn open(terms: &[&Computation], signature: &Signature) -> Vec<Checked<AnyTerm>> {
    let all = Value::tuple(
        terms
            .iter()
            .map(|m| Value::lambda(&Variable::new("_", Type::unit()), signature.clone(), (*m).clone())),
    );
    let context = AnyTerm::from(all).free_variables();
    terms.iter().map(|m| Checked::assumed(&context, AnyTerm::from((*m).clone()), signature)).collect()
}

/// What a walk along the pattern has found.
#[derive(Default)]
struct Match {
    /// Values for the axiom's variables, and for the pattern's own binders.
    substitution: Vec<(Variable, Value)>,
    /// The term's variables that the pattern's operations bind.
    bound: Vec<Variable>,
    /// Each result of the pattern, and what the term does there.
    leaves: Vec<(Value, Computation)>,
    /// A `case` that stands between two operations of the pattern.
    obstacle: Option<Value>,
}

/// What a rule does at a site.
pub(super) enum Rewrite {
    Instances(Vec<Computation>),
    /// It may apply once a `case` is moved to the front, which gives this equal term.
    Split(Computation),
}

impl Rule {
    pub fn apply(&self, site: &Site<'_>) -> Rewrite {
        let mut found = Match::default();
        if found.walk(&self.from, site.term, site.signature).is_none() {
            let outer = |v: &Value| {
                !AnyTerm::from(v.clone()).free_variables().iter().any(|x| found.bound.contains(x))
            };
            return found.obstacle.clone().filter(outer).map_or(
                Rewrite::Instances(Vec::new()),
                |scrutinee| {
                    let summands = scrutinee.ty().summands().unwrap_or_default().to_vec();
                    let arms =
                        summands.into_iter().map(|summand| (Variable::new("x", summand), site.term.clone()));
                    Rewrite::Split(Computation::case(scrutinee, arms, site.term.ty().clone()))
                },
            );
        }
        let x = Variable::new("x", self.from.ty().clone());
        let instance = |substitution: &[(Variable, Value)], rest: Computation| {
            let [from, to] = [&self.from, &self.to]
                .map(|side| Computation::bind(&x, side.substitute(substitution), rest.clone()));
            let pair = open(&[&from, site.term], site.signature);
            let escapes = |m: &Computation| {
                AnyTerm::from(m.clone()).free_variables().iter().any(|y| !site.scope.contains(y))
            };
            let sound = !escapes(&from)
                && !escapes(&to)
                && pair[0].term().check(pair[0].context(), site.signature).is_ok();
            (sound && convert([&pair[0], &pair[1]], Mode::folded(Axioms::Ignored)).is_ok()).then_some(to)
        };
        let by_cases = |substitution: Vec<(Variable, Value)>| {
            let leaf = |(w, m): &(Value, Computation)| {
                (vec![(Value::variable(&x), w.substitute(&substitution))], m.clone())
            };
            instance(
                &substitution,
                continuation(found.leaves.iter().map(leaf).collect(), &found.bound, site)?,
            )
        };
        let mut all: Vec<Computation> =
            self.complete(&found.substitution, site).into_iter().filter_map(by_cases).collect();
        if let Some((partial, rest)) = found.generalised(&x).filter(|_| all.is_empty()) {
            all.extend(
                self.complete(&partial, site)
                    .iter()
                    .filter_map(|substitution| instance(substitution, rest.clone())),
            );
        }
        Rewrite::Instances(all)
    }

    /// Each way of giving a value to the variables that `partial` leaves open.
    fn complete(&self, partial: &[(Variable, Value)], site: &Site<'_>) -> Vec<Vec<(Variable, Value)>> {
        let open = self.variables.iter().filter(|x| partial.iter().all(|(known, _)| known != *x));
        // Different constants let the continuation tell the axiom's results apart.
        let numbered = open.clone().enumerate().map(|(n, x)| {
            let constant = if *x.ty() == Type::int() {
                Some(Datum::from(n as i64))
            } else {
                samples(x.ty()).elements.get(n).cloned()
            };
            Some((x.clone(), constant?.to_value().filter(|v| is_definable(&v.clone().into()))?))
        });
        let numbered = numbered
            .collect::<Option<Vec<_>>>()
            .filter(|all| all.len() > 1)
            .map(|all| [partial, &all].concat());
        let guessed = open.fold(vec![partial.to_vec()], |so_far, x| {
            let constant = samples(x.ty())
                .elements
                .first()
                .and_then(Datum::to_value)
                .filter(|v| is_definable(&v.clone().into()));
            let guesses: Vec<Value> = site
                .values
                .iter()
                .filter(|v| v.ty() == x.ty())
                .cloned()
                .chain(constant)
                .take(GUESSES)
                .collect();
            let longer = so_far
                .iter()
                .flat_map(|known| guesses.iter().map(|v| [&known[..], &[(x.clone(), v.clone())]].concat()));
            longer.take(GUESSES * GUESSES).collect()
        });
        numbered.into_iter().chain(guessed).collect()
    }
}

/// Whether `term` has only constants that source text can write and compare. An abstract type may have no
/// element at all, so a derivation cannot make one up.
pub(super) fn is_definable(term: &AnyTerm) -> bool {
    let foreign =
        |v: &Value| matches!(v.kind(), ValueKind::Constant(Constant::Abstract(..) | Constant::Native(_)));
    !term.subterms().any(|part| matches!(&part, AnyTerm::Value(v) if foreign(v)))
}

/// `op`, `V`, `x` and `N` of `let x = op(V) in N`, or of `op(V)` alone.
fn operation(m: &Computation) -> Option<(&str, &Value, Variable, Computation)> {
    match m.kind() {
        ComputationKind::Perform(op, v) => {
            let x = Variable::new("x", op.result().clone());
            Some((op.name(), v, x.clone(), Computation::ret(Value::variable(&x))))
        }
        ComputationKind::Let(x, first, rest) if let ComputationKind::Perform(op, v) = first.kind() => {
            Some((op.name(), v, x.clone(), rest.clone()))
        }
        _ => None,
    }
}

impl Match {
    fn walk(&mut self, pattern: &Computation, m: &Computation, signature: &Signature) -> Option<()> {
        crate::budget::spend(1);
        if let Some((name, wanted, y, rest)) = operation(pattern) {
            if let ComputationKind::Case(scrutinee, _) = m.kind() {
                self.obstacle = Some(scrutinee.clone());
            }
            let (_, v, x, after) = operation(m).filter(|(other, ..)| *other == name)?;
            self.bind(wanted, v);
            self.substitution.push((y, Value::variable(&x)));
            self.bound.push(x);
            return deep(|| self.walk(&rest, &after, signature));
        }
        match pattern.kind() {
            ComputationKind::Return(w) => self.leaves.push((w.clone(), m.clone())),
            ComputationKind::Case(wanted, arms) => {
                if let ComputationKind::Case(scrutinee, _) = m.kind() {
                    self.bind(wanted, scrutinee);
                }
                // Splitting the term on the pattern's scrutinee shows what it does in each arm.
                let payloads = arms.iter().map(|(y, _)| (y.fresh(), m.clone()));
                let split =
                    Computation::case(wanted.substitute(&self.substitution), payloads, m.ty().clone());
                let known = |y: &Variable| self.substitution.iter().any(|(known, _)| known == y);
                AnyTerm::from(wanted.clone()).free_variables().iter().all(known).then_some(())?;
                let scrutinee = normal_value(&wanted.substitute(&self.substitution), signature);
                if let ValueKind::Inject(index, payload) = scrutinee.kind() {
                    self.substitution.push((arms[*index].0.clone(), payload.clone()));
                    return deep(|| self.walk(&arms[*index].1, m, signature));
                }
                let split: Computation =
                    normal_form(&open(&[&split], signature)[0], Form::Branching).into_sort();
                let ComputationKind::Case(_, branches) = split.kind() else { return None };
                for ((y, arm), (x, branch)) in
                    arms.iter().zip(branches).filter(|((y, _), (x, _))| x.ty() == y.ty())
                {
                    self.substitution.push((y.clone(), Value::variable(x)));
                    self.bound.push(x.clone());
                    deep(|| self.walk(arm, branch, signature))?;
                }
            }
            _ => return None,
        }
        Some(())
    }

    /// If the leaves differ only in values, a continuation of `x` that is what they share, and the
    /// substitution that makes the pattern return those values.
    fn generalised(&self, x: &Variable) -> Option<(Vec<(Variable, Value)>, Computation)> {
        let (terms, mut values): (Vec<AnyTerm>, _) =
            (self.leaves.iter().map(|(_, m)| m.clone().into()).collect(), None);
        let rest = generalise(&terms, x, &mut values)?.try_into().ok()?;
        let mut longer = Self { substitution: self.substitution.clone(), ..Self::default() };
        self.leaves.iter().zip(values?).for_each(|((w, _), v)| longer.bind(w, &v));
        Some((longer.substitution, rest))
    }

    /// Gives the variables of `pattern` that have no value yet the matching parts of `v`.
    fn bind(&mut self, pattern: &Value, v: &Value) {
        deep(|| match (pattern.kind(), v.kind()) {
            _ if pattern.ty() != v.ty() => {}
            (ValueKind::Variable(x), _) if self.substitution.iter().all(|(known, _)| known != x) => {
                self.substitution.push((x.clone(), v.clone()));
            }
            (ValueKind::Tuple(parts), _) => {
                parts.iter().enumerate().for_each(|(index, part)| self.bind(part, &item(v, index)))
            }
            (ValueKind::Inject(i, part), ValueKind::Inject(j, payload)) if i == j => self.bind(part, payload),
            (ValueKind::Primitive(f, parts), ValueKind::Primitive(g, arguments)) if f == g => {
                parts.iter().zip(arguments).for_each(|(part, argument)| self.bind(part, argument));
            }
            _ => {}
        });
    }
}

fn normal_value(v: &Value, signature: &Signature) -> Value {
    let term = AnyTerm::from(v.clone());
    normal_form(&Checked::assumed(&term.free_variables(), term, signature), Form::Folded).into_sort()
}
