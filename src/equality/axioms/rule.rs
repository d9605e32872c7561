//! Rewriting a normal form by one instance of an equation.
//!
//! Under `let`, Inst-Ax turns `let x = M[σ] in K` into `let x = N[σ] in K`. Both the substitution `σ` and the
//! continuation `K` are guessed, and count only if the first of those terms converts to the one that is rewritten.

use super::continuation::{continuation, generalise, item};
use super::matching::{Match, Matcher};
use super::site::{Site, replace};
use crate::budget::{deep, spend};
use crate::calculus::samples::samples;
use crate::calculus::{
    AnyTerm, Checked, Computation, ComputationKind, Constant, Type, Value, ValueKind, Variable,
};
use crate::equality::convert::{Axioms, Mode, convert};
use crate::equality::normalize::{Form, Given, normal_form};

/// An equation, in one direction.
pub struct Rule {
    /// A tuple is matched item by item, so each item has a variable of its own.
    variables: Vec<Variable>,
    from: Computation,
    to: Computation,
}

/// A site that is `let x = from in rest`, where `from = to` is an instance of a rule.
pub struct Instance {
    pub from: Computation,
    pub to: Computation,
    pub x: Variable,
    pub rest: Computation,
}

/// What a rule does at a site.
pub enum Rewrite {
    Instances(Vec<Instance>),
    /// It may apply once a `case` is moved to the front, which gives this equal term.
    Split(Computation),
}

/// The most values that are tried for a variable that matching leaves open.
const GUESSES: usize = 3;
/// How many variables are looked through for them, counting from the innermost.
const NEARBY: usize = 16;

impl Instance {
    /// What the site becomes, with `side` in the place of the instance.
    pub fn around(&self, side: &Computation) -> Computation {
        Computation::bind(&self.x, side.clone(), self.rest.clone())
    }
}

impl Rule {
    /// The rule that turns `from` into `to`, which have one context.
    pub fn new(from: &Checked<Computation>, to: &Computation) -> Self {
        let mut variables = Vec::new();
        let items: Vec<_> =
            from.context().iter().map(|x| (x.clone(), expand(x, x.ty(), &mut variables))).collect();
        let pattern = Checked::assumed(&variables, from.term().substitute(&items), from.signature());
        let from = normal_form(&pattern, Given::default(), Form::Branching).into_sort();
        Self { variables, from, to: to.substitute(&items) }
    }

    /// The instances at `site`. Where one has a result that the site never sees, it goes on as `filler`.
    pub fn apply(&self, site: &Site<'_>, filler: &Computation) -> Rewrite {
        let mut matcher = Matcher { site, obstacle: None };
        let matches = matcher.walk(Match::default(), &self.from, site.term);
        if let (true, Some(scrutinee)) = (matches.is_empty(), matcher.obstacle) {
            let summands = scrutinee.ty().summands().unwrap_or_default().to_vec();
            let arms = summands.into_iter().map(|summand| (Variable::new("x", summand), site.term.clone()));
            return Rewrite::Split(Computation::case(scrutinee, arms, site.term.ty().clone()));
        }
        Rewrite::Instances(matches.iter().flat_map(|found| self.instances(found, site, filler)).collect())
    }

    fn instances(&self, found: &Match, site: &Site<'_>, filler: &Computation) -> Vec<Instance> {
        let (x, mut all) = (Variable::new("x", self.from.ty().clone()), Vec::new());
        for found in self.completions(found, site) {
            let leaves = found.leaves.iter().map(|(w, m)| (w.substitute(&found.substitution), m.clone()));
            let leaves: Vec<(Value, Computation)> = leaves.collect();
            // If there is one result, the site may well be using it.
            if let [(w, m)] = leaves.as_slice()
                && *w.ty() != Type::unit()
            {
                let rest: Computation =
                    replace(&m.clone().into(), &w.clone().into(), &Value::variable(&x).into()).into_sort();
                all.extend((rest != *m).then(|| self.confirm(&found, &x, rest, site)).flatten());
            }
            all.extend(
                continuation(&x, leaves, &found.bound, filler)
                    .and_then(|rest| self.confirm(&found, &x, rest, site)),
            );
        }
        if let Some((found, rest)) = all.is_empty().then(|| shared_continuation(found, &x)).flatten() {
            all.extend(
                self.completions(&found, site)
                    .iter()
                    .filter_map(|found| self.confirm(found, &x, rest.clone(), site)),
            );
        }
        all
    }

    /// The instance, if it is well formed at the site and the site converts to it.
    fn confirm(&self, found: &Match, x: &Variable, rest: Computation, site: &Site<'_>) -> Option<Instance> {
        let [from, to] = [&self.from, &self.to].map(|side| side.substitute(&found.substitution));
        let instance = Instance { from, to, x: x.clone(), rest };
        let [before, after] = [&instance.from, &instance.to].map(|side| AnyTerm::from(instance.around(side)));
        let free = [before.free_variables(), after.free_variables()].concat();
        free.iter().all(|y| site.scope.contains(y)).then_some(())?;
        let term = site.judge(site.term.clone(), &free);
        let before = before.check(term.context(), site.signature).ok()?;
        convert([&before, &term], Mode { given: site.given, ..Mode::folded(Axioms::Ignored) })
            .ok()
            .map(|_| instance)
    }

    /// Some ways to give a value to each variable that `found` leaves open.
    fn completions(&self, found: &Match, site: &Site<'_>) -> Vec<Match> {
        let open: Vec<&Variable> = self.variables.iter().filter(|x| found.get(x).is_none()).collect();
        let mut all = vec![found.clone()];
        for x in &open {
            let values = guesses(x.ty(), site);
            for so_far in std::mem::take(&mut all) {
                if so_far.get(x).is_some() {
                    all.push(so_far);
                    continue;
                }
                for v in &values {
                    let mut longer = so_far.clone();
                    longer.guess(x, v);
                    all.push(longer);
                }
            }
            all.truncate(GUESSES * GUESSES);
        }
        all.splice(..0, all_different(found, &open));
        all
    }
}

/// Different constants for the `open` variables, which let a continuation tell the results apart.
fn all_different(found: &Match, open: &[&Variable]) -> Option<Match> {
    let mut found = (open.len() > 1).then(|| found.clone())?;
    for (n, x) in open.iter().enumerate() {
        let constant =
            if *x.ty() == Type::int() { Value::constant(n as i64) } else { definable(x.ty()).nth(n)? };
        found.substitution.push(((*x).clone(), constant));
    }
    Some(found)
}

/// Values of type `ty` at `site`: parts of its first argument, of the variables nearby, and a constant.
fn guesses(ty: &Type, site: &Site<'_>) -> Vec<Value> {
    let mut pending: Vec<Value> = site.scope.iter().rev().take(NEARBY).rev().map(Value::variable).collect();
    pending.extend(first_argument(site.term));
    let mut found = Vec::new();
    while let Some(v) = pending.pop().filter(|_| found.len() < GUESSES) {
        spend(1);
        match v.ty().factors() {
            Some(factors) => pending.extend((0..factors.len()).rev().map(|index| item(&v, index))),
            None => found.extend((v.ty() == ty).then_some(v)),
        }
    }
    found.into_iter().chain(definable(ty).next()).take(GUESSES).collect()
}

/// The value that `m` first returns or performs an operation on.
fn first_argument(m: &Computation) -> Option<Value> {
    match m.kind() {
        ComputationKind::Return(v) | ComputationKind::Perform(_, v) => Some(v.clone()),
        ComputationKind::Let(_, first, _) => first_argument(first),
        _ => None,
    }
}

/// Some closed values of `ty` that source text can write. An abstract type may have no element at all, so a
/// derivation cannot make one up.
pub fn definable(ty: &Type) -> impl Iterator<Item = Value> + use<> {
    samples(ty).elements.into_iter().filter_map(|datum| datum.to_value()).filter(is_definable)
}

pub fn is_definable(v: &Value) -> bool {
    let foreign =
        |v: &Value| matches!(v.kind(), ValueKind::Constant(Constant::Abstract(..) | Constant::Native(_)));
    !AnyTerm::from(v.clone()).subterms().any(|part| matches!(&part, AnyTerm::Value(v) if foreign(v)))
}

/// If the leaves differ only in values, the match in which the pattern returns those values, and a
/// continuation of `x` that is what the leaves share.
fn shared_continuation(found: &Match, x: &Variable) -> Option<(Match, Computation)> {
    let terms: Vec<AnyTerm> = found.leaves.iter().map(|(_, m)| m.clone().into()).collect();
    let (mut values, mut longer) = (None, found.clone());
    let rest = generalise(&terms, x, &mut values)?.try_into().ok()?;
    found.leaves.iter().zip(values?).for_each(|((w, _), v)| longer.bind(w, &v));
    Some((longer, rest))
}

/// A tuple of type `ty` whose items are new variables, named after `x`.
pub fn expand(x: &Variable, ty: &Type, variables: &mut Vec<Variable>) -> Value {
    if let Some(factors) = ty.factors() {
        return deep(|| Value::tuple(factors.iter().map(|factor| expand(x, factor, variables))));
    }
    variables.push(Variable::new(x.name(), ty.clone()));
    Value::variable(&variables[variables.len() - 1])
}
