//! Rewriting a normal form by one instance of an equation.
//!
//! Under `let`, Inst-Ax turns `let x = M[σ] in K` into `let x = N[σ] in K`. Both the substitution `σ` and the
//! continuation `K` are guessed, and count only if the first of those terms converts to the one that is rewritten.

use super::binding::Match;
use super::continuation::{continuation, generalise};
use super::guesses::{at_hand, completions, definable};
use super::matching::Matcher;
use super::site::{Site, plug, replace};
use crate::calculus::{
    AnyTerm, Checked, Computation, ComputationKind, Primitive, Signature, Type, Value, ValueKind, Variable,
    as_sum,
};
use crate::equality::convert::{Axioms, Mode, convert};
use crate::equality::normalize::{Form, Given, normal_form};
use crate::equality::proof::{self, Derivation, Hole, Source, as_computation, expand, pair};

/// An equation, in one direction.
pub struct Rule {
    /// A tuple is matched item by item, so each item has a variable of its own.
    variables: Vec<Variable>,
    /// The equation's own variables, in terms of those.
    arguments: Vec<Value>,
    from: Computation,
    to: Computation,
}

/// A site that is `let x = from in rest`, where `from = to` is an instance of a rule.
pub struct Instance {
    /// A value for each variable of the rule's equation.
    pub arguments: Vec<Value>,
    sides: [Computation; 2],
    x: Variable,
    rest: Computation,
    path: Vec<usize>,
    signature: Signature,
}

/// What a rule does at a site.
pub enum Rewrite {
    Instances(Vec<Instance>),
    /// It may apply once a `case` is moved to the front, which gives this equal term.
    Split(Computation),
}

impl Instance {
    /// The `term` of the site, with `inside` in the place of the instance.
    fn plug(&self, term: &AnyTerm, inside: Computation) -> AnyTerm {
        plug(term, &self.path, Computation::bind(&self.x, inside, self.rest.clone()))
    }

    /// What the `term` of the site is rewritten to.
    pub fn result(&self, term: &AnyTerm) -> AnyTerm {
        self.plug(term, self.sides[1].clone())
    }

    /// A proof that `term` is equal to its result, or the reverse if `backwards`. The rule is `source`, which
    /// may be `reversed`.
    pub fn derivation(
        &self,
        term: &Checked<AnyTerm>,
        source: Source,
        reversed: bool,
        backwards: bool,
    ) -> Derivation {
        let mut bound = AnyTerm::from(Value::tuple(self.arguments.clone())).free_variables();
        bound.retain(|x| !term.context().contains(x));
        let mut sides = self.sides.clone();
        sides.rotate_left(usize::from(backwards));
        let hole = Hole::new(bound, &self.signature, sides);
        let around = as_computation(&self.plug(term.term(), hole.call()), term.signature());
        let instance = proof::Rule::Instance(source, self.arguments.clone(), reversed != backwards);
        Derivation { rule: proof::Rule::Congruence(around, vec![hole]), premises: vec![instance.into()] }
    }
}

impl Rule {
    /// The rule that turns `from` into `to`, which have one context. It matches terms that are in this `form`.
    pub fn new(from: &Checked<Computation>, to: &Computation, given: Given<'_>, form: Form) -> Self {
        let mut variables = Vec::new();
        let arguments: Vec<Value> =
            from.context().iter().map(|x| expand(x.ty(), &|_| x.name(), &mut variables)).collect();
        let items = pair(from.context(), &arguments);
        let pattern = Checked::assumed(&variables, from.term().substitute(&items), from.signature());
        let mut pattern: Computation = normal_form(&pattern, given, form).into_sort();
        // A pure call is found where it is written, inside the value that it stands for.
        if let ComputationKind::Return(v) = pattern.kind()
            && let Some(call) = v.as_computed().filter(|_| from.signature().is_empty())
        {
            pattern = call.clone();
        }
        Self { variables, arguments, from: pattern, to: to.substitute(&items) }
    }

    /// Whether neither side does anything but return.
    pub fn only_returns(&self) -> bool {
        [&self.from, &self.to].iter().all(|side| matches!(side.kind(), ComputationKind::Return(_)))
    }

    /// Whether it would fit any computation of its type.
    pub fn fits_anything(&self) -> bool {
        match self.from.kind() {
            ComputationKind::Apply(f, _) => matches!(f.kind(), ValueKind::Variable(_)),
            kind => matches!(kind, ComputationKind::Return(_)),
        }
    }

    /// The instances at `site`. Where one has a result that the site never sees, it goes on as `filler`.
    pub fn apply(&self, site: &Site<'_>, filler: &Computation) -> Rewrite {
        let mut matcher = Matcher { site, obstacle: None };
        let matches = matcher.walk(Match::default(), &self.from, site.term);
        // A value that the rule needs may be inside one that is at hand.
        let lacking =
            matches.first().is_some_and(|found| completions(&self.variables, found, site).is_empty());
        let holder = || {
            at_hand(site).find(|v| as_sum(v.ty()).summands().is_some() && definable(v.ty()).next().is_none())
        };
        if let Some(subject) =
            if lacking { holder() } else { matcher.obstacle.filter(|_| matches.is_empty()) }
        {
            let scrutinee = subject.ty().as_data().map_or(subject.clone(), |data| {
                Value::primitive(Primitive::Unroll(data.clone()), [subject.clone()])
            });
            let summands = scrutinee.ty().summands().unwrap_or_default().to_vec();
            let arms = summands.into_iter().map(|summand| (Variable::new("x", summand), site.term.clone()));
            return Rewrite::Split(Computation::case(scrutinee, arms, site.term.ty().clone()));
        }
        Rewrite::Instances(matches.iter().flat_map(|found| self.instances(found, site, filler)).collect())
    }

    fn instances(&self, found: &Match, site: &Site<'_>, filler: &Computation) -> Vec<Instance> {
        let (x, mut all) = (Variable::new("x", self.from.ty().clone()), Vec::new());
        for found in completions(&self.variables, found, site) {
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
                completions(&self.variables, &found, site)
                    .iter()
                    .filter_map(|found| self.confirm(found, &x, rest.clone(), site)),
            );
        }
        all
    }

    /// The instance, if it is well formed at the site and the site converts to it.
    fn confirm(&self, found: &Match, x: &Variable, rest: Computation, site: &Site<'_>) -> Option<Instance> {
        let sides = [&self.from, &self.to].map(|side| side.substitute(&found.substitution));
        let [before, after] =
            sides.clone().map(|side| AnyTerm::from(Computation::bind(x, side, rest.clone())));
        let free = [before.free_variables(), after.free_variables()].concat();
        free.iter().all(|y| site.scope.contains(y)).then_some(())?;
        let term = site.judge(site.term.clone(), &free);
        let before = before.check(term.context(), site.signature).ok()?;
        convert([&before, &term], Mode { given: site.given, ..Mode::folded(Axioms::Ignored) }).ok()?;
        let arguments =
            self.arguments.iter().map(|argument| argument.substitute(&found.substitution)).collect();
        Some(Instance {
            arguments,
            sides,
            x: x.clone(),
            rest,
            path: site.path.to_vec(),
            signature: site.signature.clone(),
        })
    }
}

/// If the leaves differ only in values, the match in which the pattern returns those values, and a
/// continuation of `x` that is what the leaves share.
fn shared_continuation(found: &Match, x: &Variable) -> Option<(Match, Computation)> {
    let terms: Vec<AnyTerm> = found.leaves.iter().map(|(_, m)| m.clone().into()).collect();
    let (mut values, mut longer) = (None, found.clone());
    let rest = generalise(&terms, x, &mut values)?.try_into().ok()?;
    found.leaves.iter().zip(values?).for_each(|((w, _), v)| _ = longer.bind(w, &v));
    Some((longer, rest))
}
