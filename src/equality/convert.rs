//! Comparing two evaluated terms, head by head.
//!
//! This walks both normal forms at once without writing them down. When either side needs to know a
//! sum, or two values differ at one, both sides are compared again for each summand.

use std::collections::BTreeSet;
use std::ops::ControlFlow::{self, Break, Continue};

use super::domain::{Control, Head, Sem, Stack, State, Unknown};
use super::environment::Environment;
use super::evaluate::enter_clause;
use super::guide::{Clue, Guide};
use super::unknowns::Evaluator;
use crate::Shared;
use crate::budget::{deep, spend};
use crate::calculus::{AnyTerm, Checked, Computation, Handler, Signature, Type, Variable, as_sum};
use crate::theories::Roles;

/// Where two terms were found to differ.
pub(super) struct Mismatch {
    /// On each side, the computation that was evaluated last.
    pub sites: [Option<Computation>; 2],
    pub guide: Guide,
}

/// How two terms are compared.
#[derive(Clone, Copy)]
pub(super) struct Mode<'a> {
    /// If this is set, recursive calls on unknown arguments are compared like calls of unknown functions,
    /// and this many on any path may be unfolded to make the sides agree.
    pub folded: Option<usize>,
    pub axioms: Axioms<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Axioms<'a> {
    Ignored,
    /// Those of the standard theories are used, through canonical forms.
    Standard,
    /// The operations have these roles, whatever the signature says.
    Model(&'a Roles),
}

impl<'a> Mode<'a> {
    /// For terms that are normal forms already.
    pub fn folded(axioms: Axioms<'a>) -> Self {
        Self { folded: Some(0), axioms }
    }
}

/// The standard theories that a comparison used, or else where it failed.
pub(super) type Conversion = Result<BTreeSet<&'static str>, Option<Box<Mismatch>>>;

pub(super) struct Converter<'a> {
    pub axioms: Axioms<'a>,
    pub used: BTreeSet<&'static str>,
    /// The sums that were split in attempts.
    pub splits: Vec<Shared<Unknown>>,
    pub evaluator: Evaluator,
    /// The values of the context's variables.
    pub context: Vec<Sem>,
    /// What happened on the way here.
    pub clues: Vec<Clue>,
    /// Whether a variable of a void type is in scope, under which all computations are equal.
    pub absurd: bool,
    /// Whether this is inside a computation, where a sum can be split.
    computing: bool,
    /// How many comparisons around this one have another way to succeed.
    attempts: usize,
    unfoldings: usize,
    sites: [Option<Computation>; 2],
    mismatch: Option<Mismatch>,
}

/// Compares two terms of one sort and type, whose contexts are matched by position.
pub(super) fn convert([left, right]: [&Checked<AnyTerm>; 2], mode: Mode<'_>) -> Conversion {
    let mut evaluator = Evaluator::default();
    let context: Vec<Sem> = left.context().iter().map(|x| evaluator.unknown(x)).collect();
    let bind = |environment: Environment, (x, value): (&Variable, &Sem)| environment.with(x, value.clone());
    let [here, there] =
        [left, right].map(|side| side.context().iter().zip(&context).fold(Environment::default(), bind));
    evaluator.folded = mode.folded.is_some();
    let mut converter = Converter {
        evaluator,
        context,
        clues: Vec::new(),
        absurd: left.context().iter().any(|x| x.ty().is_void()),
        computing: false,
        attempts: 0,
        unfoldings: mode.folded.unwrap_or(0),
        axioms: mode.axioms,
        used: BTreeSet::new(),
        splits: Vec::new(),
        sites: [None, None],
        mismatch: None,
    };
    let equal = match (left.term(), right.term()) {
        (AnyTerm::Value(v), AnyTerm::Value(w)) => {
            let values =
                [(v, &here), (w, &there)].map(|(v, environment)| converter.evaluator.value(v, environment));
            converter.values(values.each_ref(), v.ty())
        }
        (AnyTerm::Computation(m), AnyTerm::Computation(n)) => {
            let states = [(m, here), (n, there)]
                .map(|(m, environment)| Control::Evaluate(m.clone(), environment).start());
            converter.computations(states, m.ty(), left.signature())
        }
        (AnyTerm::Handler(g), AnyTerm::Handler(h)) => {
            converter.handlers([(g, &here), (h, &there)], left.signature())
        }
        _ => false,
    };
    if equal { Ok(converter.used) } else { Err(converter.mismatch.map(Box::new)) }
}

/// What is left after two heads were compared: the answer, or two more computations to compare.
type Next = ControlFlow<bool, [State; 2]>;

impl Converter<'_> {
    pub fn values(&mut self, values: [&Sem; 2], ty: &Type) -> bool {
        spend(1);
        let [a, b] = values.map(|value| self.evaluator.force(value));
        deep(|| match (&a, &b) {
            (Sem::Unknown(x), Sem::Unknown(y)) if x.identity == y.identity => true,
            _ if let Some((argument, result)) = ty.as_function() => self.scope(|this| {
                let x = this.fresh(argument);
                this.computations(
                    [&a, &b].map(|f| Control::Apply(f.clone(), x.clone()).start()),
                    &result.value,
                    &result.signature,
                )
            }),
            (Sem::Constant(c), Sem::Constant(d)) if c == d => true,
            (Sem::Tuple(xs), Sem::Tuple(ys)) => xs
                .iter()
                .zip(ys.iter())
                .zip(ty.factors().unwrap_or_default())
                .all(|((x, y), ty)| self.values([x, y], ty)),
            (Sem::Inject(i, x), Sem::Inject(j, y)) if i == j => {
                self.values([x, y], &as_sum(ty).summands().unwrap_or_default()[*i])
            }
            _ => match self.undecided(&a, &b).or_else(|| self.undecided(&b, &a)) {
                Some(sum) if self.computing => self.split(&sum, |this| this.values([&a, &b], ty)),
                _ => self.differ(),
            },
        })
    }

    /// A sum in `value` whose summand could decide whether it is `other`. Two unknowns of a `data` type
    /// are not split, since that need never end.
    fn undecided(&mut self, value: &Sem, other: &Sem) -> Option<Shared<Unknown>> {
        let Sem::Unknown(unknown) = value else { return None };
        let splits = unknown.ty.summands().is_some() || matches!(other, Sem::Inject(..));
        self.evaluator.sum_argument(unknown).or_else(|| splits.then(|| unknown.clone()))
    }

    /// Compares two computations of type `ty ! signature`.
    pub fn computations(&mut self, mut states: [State; 2], ty: &Type, signature: &Signature) -> bool {
        self.scope(|this| {
            this.computing = true;
            while !this.absurd {
                let [left, right] = states;
                let heads = [this.run(0, left), this.run(1, right)];
                match deep(|| this.heads(heads, ty, signature)) {
                    Break(equal) => return equal,
                    Continue(rest) => states = rest,
                }
            }
            true
        })
    }

    fn run(&mut self, side: usize, state: State) -> Head {
        self.evaluator.site = self.sites[side].take();
        let head = self.evaluator.run(state);
        self.sites[side] = self.evaluator.site.take();
        head
    }

    fn heads(&mut self, heads: [Head; 2], ty: &Type, signature: &Signature) -> Next {
        match &heads {
            [Head::Split(sum, _), _] | [_, Head::Split(sum, _)] => Break(
                self.split(sum, |this| this.computations(heads.clone().map(Head::again), ty, signature)),
            ),
            _ if let Some(equal) = self.modulo_axioms(&heads, ty, signature) => Break(equal),
            [Head::Call(Sem::Recursive(_), ..), _] | [_, Head::Call(Sem::Recursive(_), ..)] => {
                Break(self.recursive(heads, ty, signature))
            }
            _ => self.rigid(&heads, ty, signature),
        }
    }

    /// Compares two heads as they stand.
    fn rigid(&mut self, heads: &[Head; 2], ty: &Type, signature: &Signature) -> Next {
        match heads {
            [Head::Return(a), Head::Return(b)] => Break(self.values([a, b], ty)),
            [Head::Perform(op, a, left), Head::Perform(other, b, right)] if op.name() == other.name() => {
                if !self.values([a, b], op.argument()) {
                    return Break(false);
                }
                let answer = self.fresh(op.result());
                self.clues.push(Clue::Answer(answer.clone()));
                Continue([left, right].map(|stack| stack.resume(answer.clone())))
            }
            [Head::Call(f, a, left), Head::Call(g, b, right)]
                if let Some(function) = self.same_function(f, g) =>
            {
                let (parameter, result) = function.as_function().expect("the term is checked");
                if !self.values([a, b], parameter) {
                    return Break(false);
                }
                self.stuck(f, result.value.clone(), [left, right], signature)
            }
            _ => Break(self.differ()),
        }
    }

    /// The type of `f`, if it is `g`.
    fn same_function(&mut self, f: &Sem, g: &Sem) -> Option<Type> {
        match (self.evaluator.force(f), self.evaluator.force(g)) {
            (Sem::Unknown(f), Sem::Unknown(g)) if f.identity == g.identity => Some(f.ty.clone()),
            (Sem::Recursive(f), Sem::Recursive(g)) if f == g => Some(f.ty().clone()),
            _ => None,
        }
    }

    /// Compares the contexts of two calls of `f`, whose result has type `ty`, handler by handler.
    fn stuck(&mut self, f: &Sem, mut ty: Type, stacks: [&Stack; 2], signature: &Signature) -> Next {
        let [(left, left_lets), (right, right_lets)] = stacks.map(Stack::layers);
        let alike = |g: &Handler, h: &Handler| g.handled() == h.handled() && g.ty() == h.ty();
        if left.len() != right.len()
            || left.iter().zip(&right).any(|((g, _), (h, _))| !alike(&g.handler, &h.handler))
        {
            return Break(self.differ());
        }
        // Only the first result is that of `f` itself.
        let mut callee = Some(f.clone());
        let mut result = |this: &mut Self, ty: &Type| {
            let x = this.fresh(ty);
            this.clues.extend(callee.take().map(|f| Clue::Result(f, x.clone())));
            x
        };
        for (depth, ((g, inside_g), (h, inside_h))) in left.iter().zip(&right).enumerate() {
            let outer = left.get(depth + 1).map_or(signature, |(next, _)| next.handler.handled());
            let equal = self.handlers([g, h].map(|side| (&side.handler, &side.then.environment)), outer)
                && self.scope(|this| {
                    let x = result(this, &ty);
                    this.computations([inside_g.resume(x.clone()), inside_h.resume(x)], g.handler.ty(), outer)
                });
            if !equal {
                return Break(false);
            }
            ty = g.handler.ty().clone();
        }
        let x = result(self, &ty);
        Continue([left_lets.resume(x.clone()), right_lets.resume(x)])
    }

    fn handlers(
        &mut self,
        [(g, here), (h, there)]: [(&Handler, &Environment); 2],
        outer: &Signature,
    ) -> bool {
        g.clauses().iter().zip(h.clauses()).all(|(left, right)| {
            self.scope(|this| {
                let (x, k) = (this.fresh(left.argument.ty()), this.fresh(left.continuation.ty()));
                let clauses = [(left, here), (right, there)];
                let states = clauses.map(|(clause, environment)| {
                    enter_clause(clause, environment, x.clone(), k.clone()).start()
                });
                this.computations(states, g.ty(), outer)
            })
        })
    }

    /// Compares heads of which one is a folded call: as they stand, or with either side unfolded.
    fn recursive(&mut self, heads: [Head; 2], ty: &Type, signature: &Signature) -> bool {
        let unfolded = |this: &mut Self, side: usize| {
            let Head::Call(Sem::Recursive(f), argument, stack) = heads[side].clone() else { return false };
            let mut states = heads.clone().map(Head::again);
            states[side] = this.evaluator.unfold(&f, argument).within(stack);
            this.unfoldings -= 1;
            this.computations(states, ty, signature)
        };
        self.attempt(|this| this.as_they_stand(&heads, ty, signature))
            || self.unfoldings > 0 && (0..2).any(|side| self.attempt(|this| unfolded(this, side)))
    }

    fn as_they_stand(&mut self, heads: &[Head; 2], ty: &Type, signature: &Signature) -> bool {
        self.scope(|this| match this.rigid(heads, ty, signature) {
            Break(equal) => equal,
            Continue(states) => this.computations(states, ty, signature),
        })
    }

    /// Whether the sides are `equal` for each summand of `sum`.
    pub fn split(&mut self, sum: &Shared<Unknown>, mut equal: impl FnMut(&mut Self) -> bool) -> bool {
        self.splits.extend((self.attempts > 0).then(|| sum.clone()));
        Evaluator::payloads(sum).iter().enumerate().filter(|(_, x)| !x.ty().is_void()).all(|(index, x)| {
            self.evaluator.assume(sum, index, x);
            let equal = self.scope(|this| {
                this.clues.push(Clue::Summand(sum.clone(), index));
                equal(this)
            });
            self.evaluator.forget(sum);
            equal
        })
    }

    /// A new unknown, until the end of the scope.
    pub fn fresh(&mut self, ty: &Type) -> Sem {
        self.absurd |= ty.is_void();
        self.evaluator.unknown(&Variable::new("x", ty.clone()))
    }

    pub fn scope(&mut self, inside: impl FnOnce(&mut Self) -> bool) -> bool {
        let (outer, clues) =
            ((self.absurd, self.computing, self.unfoldings, self.sites.clone()), self.clues.len());
        let equal = inside(self);
        (self.absurd, self.computing, self.unfoldings, self.sites) = outer;
        self.clues.truncate(clues);
        equal
    }

    /// A comparison whose failure is not the last word.
    pub fn attempt(&mut self, inside: impl FnOnce(&mut Self) -> bool) -> bool {
        self.attempts += 1;
        let equal = self.scope(inside);
        self.attempts -= 1;
        equal
    }

    /// Notes that the sides differ here, unless that is known of a part already, and gives `false`.
    pub fn differ(&mut self) -> bool {
        if self.attempts == 0 && self.mismatch.is_none() {
            self.mismatch = Some(Mismatch { sites: self.sites.clone(), guide: self.guide() });
        }
        false
    }
}
