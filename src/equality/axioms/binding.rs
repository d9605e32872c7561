//! Finding values for a pattern's variables.

use super::site::same_node;
use crate::budget::{deep, spend};
use crate::calculus::{
    AnyTerm, Builtin, Computation, ComputationKind, Primitive, Type, Value, ValueKind, Variable,
};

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

impl Match {
    pub fn get(&self, x: &Variable) -> Option<&Value> {
        self.substitution.iter().find(|(known, _)| known == x).map(|(_, v)| v)
    }

    pub fn is_closed(&self, pattern: &Value) -> bool {
        AnyTerm::from(pattern.clone()).free_variables().iter().all(|x| self.get(x).is_some())
    }

    /// Goes under the pattern's binder `y` and the term's binder `x`.
    pub fn enter(&mut self, y: &Variable, x: &Variable) {
        self.substitution.retain(|(known, _)| known != y);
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

    /// Gives the variables of `pattern` that have no value yet those with which it would be `v`. It is `false`
    /// if the two have different shapes, which among integers says little.
    pub fn bind(&mut self, pattern: &Value, v: &Value) -> bool {
        spend(1);
        deep(|| match (pattern.kind(), v.kind()) {
            _ if pattern.ty() != v.ty() => false,
            (ValueKind::Variable(x), _) => match self.get(x) {
                Some(known) => known == v || *v.ty() == Type::int() || !v.ty().is_ground(),
                None => {
                    self.substitution.push((x.clone(), v.clone()));
                    true
                }
            },
            (ValueKind::Tuple(parts), _) => parts
                .iter()
                .enumerate()
                .fold(true, |fits, (index, part)| self.bind(part, &v.item(index)) && fits),
            (ValueKind::Primitive(f, parts), _) if let Some((part, value)) = self.invert(f, parts, v) => {
                self.bind(part, &value)
            }
            _ if same_node(&pattern.clone().into(), &v.clone().into())
                && self.parts(&pattern.clone().into(), &v.clone().into()) =>
            {
                true
            }
            (ValueKind::Primitive(Primitive::Builtin(_), _), _) => {
                self.postponed.extend((!self.is_closed(pattern)).then(|| [pattern.clone(), v.clone()]));
                *v.ty() == Type::int()
            }
            _ => false,
        })
    }

    /// The same for any terms, which have to be alike all through. A call of an open function fits anything.
    pub fn fit(&mut self, pattern: &AnyTerm, term: &AnyTerm) -> bool {
        match (pattern, term) {
            (AnyTerm::Value(pattern), AnyTerm::Value(v)) => self.bind(pattern, v),
            (AnyTerm::Computation(pattern), AnyTerm::Computation(m)) if self.abstracts(pattern, m) => true,
            _ => same_node(pattern, term) && self.parts(pattern, term),
        }
    }

    fn parts(&mut self, pattern: &AnyTerm, term: &AnyTerm) -> bool {
        let mut fits = true;
        for (wanted, part) in pattern.parts().iter().zip(term.parts()) {
            wanted.binders.iter().zip(&part.binders).for_each(|(y, x)| self.enter(y, x));
            fits &= deep(|| self.fit(&wanted.term, &part.term));
        }
        fits
    }

    /// If `pattern` is `f()`, or `f(y)` for a binder `y`, lets `f` be whatever makes that `m`.
    fn abstracts(&mut self, pattern: &Computation, m: &Computation) -> bool {
        let ComputationKind::Apply(f, argument) = pattern.kind() else { return false };
        let (ValueKind::Variable(f), Some((parameter, result))) = (f.kind(), f.ty().as_function()) else {
            return false;
        };
        let x = match argument.kind() {
            _ if *parameter == Type::unit() => Variable::new("_", Type::unit()),
            ValueKind::Variable(y)
                if let Some(ValueKind::Variable(x)) = self.get(y).map(Value::kind)
                    && self.bound.contains(x) =>
            {
                x.clone()
            }
            _ => return false,
        };
        if self.get(f).is_none() && pattern.ty() == m.ty() {
            self.substitution.push((f.clone(), Value::lambda(&x, result.signature.clone(), m.clone())));
        }
        pattern.ty() == m.ty()
    }

    /// The one open operand of `f`, and the value that it needs for `f` to give `v`.
    fn invert<'a>(&self, f: &Primitive, operands: &'a [Value], v: &Value) -> Option<(&'a Value, Value)> {
        use Builtin::{Add, Divide, Multiply, Negate, Not, Subtract};
        let mut open = (0..operands.len()).filter(|position| !self.is_closed(&operands[*position]));
        let position = open.next().filter(|_| open.next().is_none())?;
        let other = || operands[1 - position].substitute(&self.substitution);
        let alike = matches!(v.kind(), ValueKind::Primitive(g, _) if f == g);
        let value = match (f, position) {
            _ if let ValueKind::Primitive(_, theirs) = v.kind()
                && alike
                && operands.len() == 2
                && theirs[1 - position] == other() =>
            {
                theirs[position].clone()
            }
            (Primitive::Builtin(Add | Multiply), _)
                if let ValueKind::Primitive(_, theirs) = v.kind()
                    && alike
                    && theirs[position] == other() =>
            {
                theirs[1 - position].clone()
            }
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
