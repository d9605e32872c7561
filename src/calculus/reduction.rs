//! The small-step relation `M ⇝ N`.
//!
//! The paper's appendix reduces projections in the function position. Here a projection or a primitive
//! is reduced wherever it stands in a value that is about to be used, so that arithmetic is done once
//! and a result is fully evaluated. Each such step is an equation of the calculus or a fact about a primitive.

use derive_more::Display;

use super::{
    AnyTerm, Checked, Computation, ComputationKind, Datum, Operation, Primitive, Signature, Value, ValueKind,
    Variable,
};
use crate::budget::deep;

/// A rule of the small-step relation.
#[derive(Clone, Copy, Debug, Display, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// `(fun x -> M)(V) ⇝ M[V/x]`
    #[display("Abs-Beta")]
    AbsBeta,
    /// `let x = return V in M ⇝ M[V/x]`
    #[display("Ret-Let")]
    RetLet,
    /// `handle return V with H to x -> M ⇝ M[V/x]`
    #[display("Handle-Ret")]
    HandleRet,
    /// `handle C[op(V)] with H to x -> M ⇝ M_op[V/x, (fun y -> handle C[return y] with H to x -> M)/k]`
    #[display("Handle-Op")]
    HandleOp,
    /// `(V₁, …, Vₙ).i ⇝ Vᵢ`
    #[display("Prod-Beta")]
    ProdBeta,
    /// `case inᵢ(V) of { … } ⇝ Mᵢ[V/xᵢ]`
    #[display("Sum-Beta")]
    SumBeta,
    /// A primitive computes: `1 + 2 ⇝ 3`, `unroll(roll(V)) ⇝ V`.
    Primitive,
    /// A definition's name, where its value is needed, becomes its right-hand side.
    Unfold,
}

/// One step `M ⇝ N`.
#[derive(Clone, Debug)]
pub struct Reduction {
    rule: Rule,
    redex: Vec<usize>,
    result: Checked<Computation>,
}

impl Reduction {
    /// The rule used at the redex.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// Where the redex is in `M`: a position among [`AnyTerm::parts`] for each level, from the root down.
    pub fn redex(&self) -> &[usize] {
        &self.redex
    }

    /// `N`
    pub fn result(&self) -> &Checked<Computation> {
        &self.result
    }
}

impl Checked<Computation> {
    /// The next step. A closed term has none only if it is `return V`, or `op(V)` under `let`s alone.
    pub fn reduce(&self) -> Option<Reduction> {
        let Step { rule, mut path, result } = computation(self.term(), self.signature())?;
        path.reverse();
        Some(Reduction { rule, redex: path, result: self.preserved(result.into_sort()) })
    }

    /// Every step in turn. With `rec` or `data` there may be no last one.
    pub fn reductions(&self) -> impl Iterator<Item = Reduction> + use<> {
        let mut term = self.clone();
        std::iter::from_fn(move || term.reduce().inspect(|step| term = step.result.clone()))
    }
}

/// A step of a subterm, with the path from the redex up to it.
struct Step {
    rule: Rule,
    path: Vec<usize>,
    result: AnyTerm,
}

fn by(rule: Rule, result: impl Into<AnyTerm>) -> Option<Step> {
    Some(Step { rule, path: Vec::new(), result: result.into() })
}

/// `C[M] ⇝ C[N]` if `M ⇝ N`, where `M` is the part of `parent` at `position`.
fn inside(parent: impl Into<AnyTerm>, position: usize, step: Option<Step>) -> Option<Step> {
    let Step { rule, mut path, result } = step?;
    let parent: AnyTerm = parent.into();
    let mut parts = parent.parts();
    parts[position].term = result;
    path.push(position);
    Some(Step { rule, path, result: parent.with_parts(parts)? })
}

fn computation(m: &Computation, signature: &Signature) -> Option<Step> {
    let at = |position: usize, step: Option<Step>| inside(m.clone(), position, step);
    let put = |body: &Computation, x: &Variable, v: &Value| body.substitute(&[(x.clone(), v.clone())]);
    match m.kind() {
        ComputationKind::Return(v) | ComputationKind::Perform(_, v) => at(0, value(v)),
        ComputationKind::Apply(v, w) => {
            at(0, value(v)).or_else(|| at(1, value(w))).or_else(|| match v.kind() {
                ValueKind::Lambda(x, _, body) => by(Rule::AbsBeta, put(body, x, w)),
                _ => at(0, unfold(v)),
            })
        }
        ComputationKind::Let(x, first, rest) => at(0, deep(|| computation(first, signature))).or_else(|| {
            let ComputationKind::Return(v) = first.kind() else { return None };
            by(Rule::RetLet, put(rest, x, v))
        }),
        ComputationKind::Case(v, arms) => at(0, value(v)).or_else(|| {
            let ValueKind::Inject(i, payload) = v.kind() else { return None };
            by(Rule::SumBeta, put(&arms[*i].1, &arms[*i].0, payload))
        }),
        ComputationKind::Handle(body, h, x, then) => {
            at(0, deep(|| computation(body, h.handled()))).or_else(|| {
                if let ComputationKind::Return(v) = body.kind() {
                    return by(Rule::HandleRet, put(then, x, v));
                }
                let (op, v, y, resumed) = capture(body)?;
                let clause = &h.clauses()[h.handled().position(op.name())?];
                let k = Value::lambda(
                    &y,
                    signature.clone(),
                    Computation::handle(resumed, h.clone(), x, then.clone()),
                );
                let values = [(clause.argument.clone(), v.clone()), (clause.continuation.clone(), k)];
                by(Rule::HandleOp, clause.body.substitute(&values))
            })
        }
    }
}

/// Splits `C[op(V)]`, where `C` has no `handle`, into `op`, `V`, a fresh `y` and `C[return y]`.
pub(crate) fn capture(m: &Computation) -> Option<(&Operation, &Value, Variable, Computation)> {
    match m.kind() {
        ComputationKind::Perform(op, v) => {
            let y = Variable::new("y", op.result().clone());
            let hole = Computation::ret(Value::variable(&y));
            Some((op, v, y, hole))
        }
        ComputationKind::Let(x, first, rest) => {
            let (op, v, y, resumed) = deep(|| capture(first))?;
            Some((op, v, y, Computation::bind(x, resumed, rest.clone())))
        }
        _ => None,
    }
}

fn value(v: &Value) -> Option<Step> {
    let leftmost = |parts: &[Value]| {
        crate::budget::spend(1);
        parts
            .iter()
            .enumerate()
            .find_map(|(position, part)| inside(v.clone(), position, deep(|| value(part))))
    };
    match v.kind() {
        ValueKind::Variable(_) | ValueKind::Lambda(..) | ValueKind::Constant(_) => None,
        // A function keeps its name until it is called.
        ValueKind::Definition(_) => v.ty().as_function().is_none().then(|| unfold(v))?,
        ValueKind::Tuple(items) => leftmost(items),
        ValueKind::Inject(_, payload) => leftmost(std::slice::from_ref(payload)),
        ValueKind::Project(i, tuple) => match tuple.kind() {
            ValueKind::Tuple(items) => by(Rule::ProdBeta, items[*i].clone()),
            _ => leftmost(std::slice::from_ref(tuple)),
        },
        ValueKind::Primitive(f, arguments) => {
            leftmost(arguments).or_else(|| by(Rule::Primitive, compute(f, arguments)?))
        }
    }
}

fn compute(f: &Primitive, arguments: &[Value]) -> Option<Value> {
    match (f, arguments.first().map(Value::kind)) {
        (Primitive::Roll(_), _) => None,
        (Primitive::Unroll(_), Some(ValueKind::Primitive(Primitive::Roll(_), rolled))) => {
            rolled.first().cloned()
        }
        _ => f.apply(&arguments.iter().map(Datum::from_value).collect::<Option<Vec<_>>>()?)?.to_value(),
    }
}

fn unfold(v: &Value) -> Option<Step> {
    let ValueKind::Definition(definition) = v.kind() else { return None };
    by(Rule::Unfold, definition.unfold())
}
