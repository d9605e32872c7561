//! Comparing two evaluated terms, head by head.
//!
//! When either side needs to know a sum, or two values differ at one, both sides are compared again for
//! each summand.

use std::ops::ControlFlow::{self, Break, Continue};

use super::trace::{Event, Trace};
use super::{Axioms, Mode, Used};
use crate::Shared;
use crate::budget::{deep, spend};
use crate::calculus::{Builtin, Primitive, Signature, Type, Variable, as_sum};
use crate::equality::normalize::{Control, Evaluator, Head, Origin, Sem, State, Unknown};

pub struct Converter<'a> {
    pub evaluator: Evaluator,
    pub axioms: Axioms<'a>,
    pub used: Used,
    pub scope: Scope,
    /// The sums that were split in tentative comparisons.
    pub splits: Vec<Shared<Unknown>>,
    pub trace: Trace,
    /// Whether arithmetic has ruled out a difference.
    excused: bool,
}

/// What holds of a comparison because of where it is.
#[derive(Clone, Copy)]
pub struct Scope {
    /// A variable of a void type is in scope, under which all computations are equal.
    pub absurd: bool,
    /// It is inside a computation, where a sum can be split.
    computing: bool,
    /// If it fails, a comparison around it has another way to succeed.
    tentative: bool,
    /// How many more recursive calls may be unfolded.
    pub unfoldings: usize,
}

/// What is left after two heads were compared: the answer, or two more computations to compare.
pub type Next = ControlFlow<bool, [State; 2]>;

impl<'a> Converter<'a> {
    pub fn new(evaluator: Evaluator, mode: Mode<'a>, context: Vec<Sem>, absurd: bool) -> Self {
        let scope =
            Scope { absurd, computing: false, tentative: false, unfoldings: mode.folded.unwrap_or(0) };
        Self {
            evaluator,
            axioms: mode.axioms,
            used: Used::new(),
            scope,
            splits: Vec::new(),
            trace: Trace::new(context),
            excused: false,
        }
    }

    pub fn values(&mut self, values: [&Sem; 2], ty: &Type) -> bool {
        spend(1);
        let [a, b] = values.map(|value| self.evaluator.force(value));
        deep(|| match (&a, &b) {
            (Sem::Unknown(x), Sem::Unknown(y)) if x.identity == y.identity => true,
            (Sem::Recursive(f), Sem::Recursive(g)) if f == g => true,
            _ if let Some((argument, result)) = ty.as_function() => self.scoped(|this| {
                let x = this.fresh(argument);
                let calls = [&a, &b].map(|f| Control::Apply(f.clone(), x.clone()).start());
                this.computations(calls, &result.value, &result.signature)
            }),
            (Sem::Constant(c), Sem::Constant(d)) if c == d => true,
            (Sem::Tuple(xs), Sem::Tuple(ys)) => self.each([xs, ys], ty.factors().unwrap_or_default()),
            (Sem::Inject(i, x), Sem::Inject(j, y)) if i == j => {
                self.values([x, y], &as_sum(ty).summands().unwrap_or_default()[*i])
            }
            (Sem::Unknown(x), Sem::Unknown(y)) if self.congruent(x, y) => true,
            _ => match self.undecided(&a, &b).or_else(|| self.undecided(&b, &a)) {
                Some(sum) if self.scope.computing => self.split(&sum, |this| this.values([&a, &b], ty)),
                _ => self.differ_at(Some([&a, &b])),
            },
        })
    }

    fn each(&mut self, [xs, ys]: [&[Sem]; 2], types: &[Type]) -> bool {
        xs.iter().zip(ys).zip(types).all(|((x, y), ty)| self.values([x, y], ty))
    }

    /// Whether `x` and `y` are one function at arguments that are equal, though not spelt alike.
    fn congruent(&mut self, x: &Unknown, y: &Unknown) -> bool {
        match (&x.origin, &y.origin) {
            (Origin::Pure(a, p), Origin::Pure(b, q)) if p == q && a.term.ty() == b.term.ty() => {
                self.as_they_stand(&[a.head.clone(), b.head.clone()], a.term.ty(), &Signature::empty())
            }
            // What sums of integers and their comparisons are worth is left to arithmetic.
            (Origin::Primitive(a, p), Origin::Primitive(b, q))
                if p == q
                    && a.primitive == b.primitive
                    && matches!(a.primitive, Primitive::Custom(_) | Primitive::Builtin(Builtin::Show)) =>
            {
                self.attempt(|this| this.each([&a.arguments, &b.arguments], &a.primitive.parameters()))
            }
            _ => false,
        }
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
        self.scoped(|this| {
            this.scope.computing = true;
            while !this.scope.absurd {
                let [left, right] = states;
                let heads = [(0, left), (1, right)]
                    .map(|(side, state)| this.trace.run(&mut this.evaluator, side, state));
                match deep(|| this.heads(heads, ty, signature)) {
                    Break(equal) => return equal,
                    Continue(rest) => states = rest,
                }
            }
            true
        })
    }

    fn heads(&mut self, heads: [Head; 2], ty: &Type, signature: &Signature) -> Next {
        match &heads {
            [Head::Split(sum, _), _] | [_, Head::Split(sum, _)] => Break(
                self.split(sum, |this| this.computations(heads.clone().map(Head::again), ty, signature)),
            ),
            _ if let Some(equal) = self.modulo_axioms(&heads, ty, signature) => Break(equal),
            [Head::Call(Sem::Recursive(_), ..), _] | [_, Head::Call(Sem::Recursive(_), ..)] => {
                Break(self.recursive(&heads, ty, signature))
            }
            _ => self.rigid(&heads, ty, signature),
        }
    }

    /// Compares two heads as they stand.
    pub fn rigid(&mut self, heads: &[Head; 2], ty: &Type, signature: &Signature) -> Next {
        match heads {
            [Head::Return(a), Head::Return(b)] => Break(self.values([a, b], ty)),
            [Head::Perform(op, a, left), Head::Perform(other, b, right)] if op.name() == other.name() => {
                if !self.values([a, b], op.argument()) {
                    return Break(false);
                }
                let answer = self.fresh(op.result());
                self.trace.note(Event::Answer(answer.clone()));
                Continue([left, right].map(|stack| stack.resume(answer.clone())))
            }
            [Head::Call(f, a, left), Head::Call(g, b, right)] => {
                self.calls([f, g], [a, b], [left, right], signature)
            }
            _ => Break(self.differ()),
        }
    }

    /// Whether the sides are `equal` for each summand of `sum`.
    pub fn split(&mut self, sum: &Shared<Unknown>, mut equal: impl FnMut(&mut Self) -> bool) -> bool {
        // No difference ends an impossible branch, so recursion or `data` could split it for ever.
        if self.excused && self.evaluator.example(None).is_none() {
            return true;
        }
        self.splits.extend(self.scope.tentative.then(|| sum.clone()));
        Evaluator::payloads(sum).iter().enumerate().filter(|(_, x)| !x.ty().is_void()).all(|(index, x)| {
            let mark = self.evaluator.mark();
            let injection = self.evaluator.assume(sum, index, x);
            let equal = self.scoped(|this| {
                this.trace.note(Event::Split(sum.clone(), injection));
                equal(this)
            });
            self.evaluator.undo(mark);
            equal
        })
    }

    /// A new unknown, until the end of the scope.
    pub fn fresh(&mut self, ty: &Type) -> Sem {
        self.scope.absurd |= ty.is_void();
        self.evaluator.unknown(&Variable::new("x", ty.clone()))
    }

    pub fn scoped(&mut self, inside: impl FnOnce(&mut Self) -> bool) -> bool {
        let (outer, mark) = (self.scope, self.trace.mark());
        let equal = inside(self);
        self.scope = outer;
        self.trace.go_back(mark);
        equal
    }

    /// A comparison whose failure is not the last word.
    pub fn attempt(&mut self, inside: impl FnOnce(&mut Self) -> bool) -> bool {
        self.scoped(|this| {
            this.scope.tentative = true;
            inside(this)
        })
    }

    /// The answer where the sides differ: they are equal only if the way here is impossible.
    pub fn differ(&mut self) -> bool {
        self.differ_at(None)
    }

    /// The same, where it is these `values` that differ, which the tests on the way may yet make equal.
    fn differ_at(&mut self, values: Option<[&Sem; 2]>) -> bool {
        let Some(example) = self.evaluator.example(values) else {
            self.excused = true;
            return true;
        };
        if !self.scope.tentative {
            self.trace.differ(example);
        }
        false
    }
}
