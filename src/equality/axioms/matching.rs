//! Matching a side of an equation against a normal form.
//!
//! This only guesses from shapes. Whoever uses a match confirms it by comparing normal forms.

use super::binding::Match;
use super::site::{Site, same_node};
use crate::budget::{deep, spend};
use crate::calculus::{AnyTerm, Computation, ComputationKind, Value, ValueKind, Variable};
use crate::equality::normalize::{Form, normal_form};

/// A walk along a pattern at a site.
pub struct Matcher<'a> {
    pub site: &'a Site<'a>,
    /// A `case` that stands between two operations of the pattern, and depends on neither.
    pub obstacle: Option<Value>,
}

/// `M`, `x` and `N` of `let x = M in N`, or of `M` alone, where `M` is an operation, a call or a `handle`.
fn first_step(m: &Computation) -> Option<(&Computation, Variable, Computation)> {
    match m.kind() {
        ComputationKind::Perform(..) | ComputationKind::Apply(..) | ComputationKind::Handle(..) => {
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
        // What a branch has tested may make up for an operation's argument that looks different.
        let pair: [AnyTerm; 2] = [wanted, first].map(|m| m.clone().into());
        let performs = matches!(wanted.kind(), ComputationKind::Perform(..)) && same_node(&pair[0], &pair[1]);
        (found.fit(&pair[0], &pair[1]) || performs).then_some(())?;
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
