//! Matching a side of an equation against a normal form.
//!
//! This only guesses from shapes. Whoever uses a match confirms it by comparing normal forms.

use super::continuation::item;
use super::site::Site;
use crate::budget::{deep, spend};
use crate::calculus::{
    AnyTerm, Builtin, Computation, ComputationKind, Primitive, Value, ValueKind, Variable,
};
use crate::equality::normalize::{Form, normal_form};

/// What a walk along a pattern has found.
#[derive(Clone, Default)]
pub struct Match {
    /// Values for the pattern's variables, and for its own binders.
    pub substitution: Vec<(Variable, Value)>,
    /// Sums in the pattern that had two open variables, with the values that they must have.
    postponed: Vec<[Value; 2]>,
    /// The term's variables that the pattern binds.
    pub bound: Vec<Variable>,
    /// Each result of the pattern, and what the term does there.
    pub leaves: Vec<(Value, Computation)>,
}

/// A walk along a pattern at a site.
pub struct Matcher<'a> {
    pub site: &'a Site<'a>,
    /// A `case` that stands between two operations of the pattern, and depends on neither.
    pub obstacle: Option<Value>,
}

/// `M`, `x` and `N` of `let x = M in N`, or of `M` alone, where `M` is an operation.
fn first_step(m: &Computation) -> Option<(&Computation, Variable, Computation)> {
    match m.kind() {
        ComputationKind::Perform(..) => {
            let x = Variable::new("x", m.ty().clone());
            Some((m, x.clone(), Computation::ret(Value::variable(&x))))
        }
        ComputationKind::Let(x, first, rest) => Some((first, x.clone(), rest.clone())),
        _ => None,
    }
}

impl Matcher<'_> {
    /// The ways in which `found` can be extended so that `m` begins with `pattern`.
    pub fn walk(&mut self, mut found: Match, pattern: &Computation, m: &Computation) -> Vec<Match> {
        spend(1);
        deep(|| match pattern.kind() {
            ComputationKind::Return(w) => {
                found.leaves.push((w.clone(), m.clone()));
                vec![found]
            }
            ComputationKind::Case(wanted, arms) => self.case(found, wanted, arms, m),
            _ => self.step(found, pattern, m).unwrap_or_default(),
        })
    }

    fn step(&mut self, mut found: Match, pattern: &Computation, m: &Computation) -> Option<Vec<Match>> {
        if let ComputationKind::Case(v, _) = m.kind() {
            let free = AnyTerm::from(v.clone()).free_variables();
            self.obstacle = free.iter().all(|x| !found.bound.contains(x)).then(|| v.clone());
        }
        let ((wanted, y, rest), (first, x, after)) = (first_step(pattern)?, first_step(m)?);
        match (wanted.kind(), first.kind()) {
            (ComputationKind::Perform(op, w), ComputationKind::Perform(other, v)) if op == other => {
                found.bind(w, v)
            }
            _ => return None,
        }
        found.enter(&y, &x);
        Some(self.walk(found, &rest, &after))
    }

    fn case(
        &mut self,
        found: Match,
        wanted: &Value,
        arms: &[(Variable, Computation)],
        m: &Computation,
    ) -> Vec<Match> {
        if found.is_closed(wanted) {
            return self.split(found, wanted, arms, m);
        }
        let mut all = Vec::new();
        if let ComputationKind::Case(scrutinee, _) = m.kind() {
            let mut found = found.clone();
            found.bind(wanted, scrutinee);
            if found.is_closed(wanted) {
                all = self.split(found, wanted, arms, m);
            }
        }
        // Or the `case` is a guard, which the instance will settle in favour of one arm.
        for (index, (y, arm)) in arms.iter().enumerate() {
            for mut found in self.walk(found.clone(), arm, m) {
                let payload = if y.ty().factors() == Some(&[]) { Value::unit() } else { Value::variable(y) };
                if found.is_closed(&payload) {
                    found.bind(
                        wanted,
                        &Value::inject(wanted.ty().clone(), index, payload.substitute(&found.substitution)),
                    );
                }
                all.push(found);
            }
        }
        all
    }

    /// Splitting the term on the pattern's scrutinee shows what it does in each arm.
    fn split(
        &mut self,
        mut found: Match,
        wanted: &Value,
        arms: &[(Variable, Computation)],
        m: &Computation,
    ) -> Vec<Match> {
        let scrutinee = wanted.substitute(&found.substitution);
        let normal =
            |term: AnyTerm, form: Form| normal_form(&self.site.judge(term, &[]), self.site.given, form);
        if let ValueKind::Inject(index, payload) =
            normal(scrutinee.clone().into(), Form::Folded).into_sort::<Value>().kind()
        {
            found.substitution.push((arms[*index].0.clone(), payload.clone()));
            return self.walk(found, &arms[*index].1, m);
        }
        let split =
            Computation::case(scrutinee, arms.iter().map(|(y, _)| (y.fresh(), m.clone())), m.ty().clone());
        let split: Computation = normal(split.into(), Form::Branching).into_sort();
        let ComputationKind::Case(_, branches) = split.kind() else { return Vec::new() };
        let mut all = vec![found];
        for ((y, arm), (x, branch)) in arms.iter().zip(branches).filter(|((y, _), (x, _))| x.ty() == y.ty()) {
            for mut found in std::mem::take(&mut all) {
                found.enter(y, x);
                all.extend(self.walk(found, arm, branch));
            }
        }
        all
    }
}

impl Match {
    pub fn get(&self, x: &Variable) -> Option<&Value> {
        self.substitution.iter().find(|(known, _)| known == x).map(|(_, v)| v)
    }

    fn is_closed(&self, pattern: &Value) -> bool {
        AnyTerm::from(pattern.clone()).free_variables().iter().all(|x| self.get(x).is_some())
    }

    /// Goes under the pattern's binder `y` and the term's binder `x`.
    fn enter(&mut self, y: &Variable, x: &Variable) {
        self.substitution.push((y.clone(), Value::variable(x)));
        self.bound.push(x.clone());
    }

    /// Gives `x` the value `v`, and solves what was waiting for that.
    pub fn guess(&mut self, x: &Variable, v: &Value) {
        self.substitution.push((x.clone(), v.clone()));
        for [pattern, value] in std::mem::take(&mut self.postponed) {
            self.bind(&pattern, &value);
        }
    }

    /// Gives the variables of `pattern` that have no value yet those with which it would be `v`.
    pub fn bind(&mut self, pattern: &Value, v: &Value) {
        deep(|| match (pattern.kind(), v.kind()) {
            _ if pattern.ty() != v.ty() => {}
            (ValueKind::Variable(x), _) if self.get(x).is_none() => {
                self.substitution.push((x.clone(), v.clone()))
            }
            (ValueKind::Tuple(parts), _) => {
                parts.iter().enumerate().for_each(|(index, part)| self.bind(part, &item(v, index)));
            }
            (ValueKind::Inject(i, part), ValueKind::Inject(j, payload)) if i == j => self.bind(part, payload),
            (ValueKind::Primitive(f, parts), _) if let Some((part, value)) = self.invert(f, parts, v) => {
                self.bind(part, &value);
            }
            (ValueKind::Primitive(f, parts), ValueKind::Primitive(g, arguments)) if f == g => {
                parts.iter().zip(arguments).for_each(|(part, argument)| self.bind(part, argument));
            }
            (ValueKind::Primitive(..), _) if !self.is_closed(pattern) => {
                self.postponed.push([pattern.clone(), v.clone()])
            }
            _ => {}
        });
    }

    /// The one open operand of `f`, and the value that it needs for `f` to give `v`.
    fn invert<'a>(&self, f: &Primitive, operands: &'a [Value], v: &Value) -> Option<(&'a Value, Value)> {
        use Builtin::{Add, Divide, Multiply, Negate, Not, Subtract};
        let mut open = (0..operands.len()).filter(|position| !self.is_closed(&operands[*position]));
        let position = open.next().filter(|_| open.next().is_none())?;
        let other = || operands[1 - position].substitute(&self.substitution);
        let alike = matches!(v.kind(), ValueKind::Primitive(g, _) if f == g);
        let value = match (f, position) {
            (Primitive::Builtin(Add), _) => Value::primitive(Subtract, [v.clone(), other()]),
            (Primitive::Builtin(Subtract), 0) => Value::primitive(Add, [v.clone(), other()]),
            (Primitive::Builtin(Subtract), _) => Value::primitive(Subtract, [other(), v.clone()]),
            (Primitive::Builtin(Multiply), _) if !alike => Value::primitive(Divide, [v.clone(), other()]),
            (Primitive::Builtin(Negate | Not), _) if !alike => Value::primitive(f.clone(), [v.clone()]),
            (Primitive::Unroll(data), _) if !alike => {
                Value::primitive(Primitive::Roll(data.clone()), [v.clone()])
            }
            _ => return None,
        };
        Some((&operands[position], value))
    }
}
