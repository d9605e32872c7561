//! `case`, as the tree of tests that [`Matching`] found.

use rustc_hash::FxHashMap;

use super::lets::gather;
use super::{Builder, Built, Lets, Step, overload};
use crate::budget::deep;
use crate::calculus::{Computation, Primitive, Type, Value, ValueKind, Variable};
use crate::surface::draft::{Abstraction, BinderKind, Case};
use crate::surface::matching::{Arm, Decision, Matching, Part, Test};
use crate::surface::source::Span;
use crate::surface::syntax::Operator;

/// Code larger than this is shared through a function, so that nested copies do not multiply.
const LARGEST_COPIED_ARM: u64 = 24;

/// A part of the value that is matched.
struct Place {
    value: Value,
    /// The variable that it is or lies in, if the tree binds that.
    within: Option<Variable>,
    /// The value as a sum, once that is needed.
    sum: Option<Value>,
}

impl Place {
    fn sum(&mut self) -> &Value {
        self.sum.get_or_insert_with(|| match self.value.ty().as_data() {
            Some(data) => Value::primitive(Primitive::Unroll(data.clone()), [self.value.clone()]),
            None => self.value.clone(),
        })
    }
}

struct Tree {
    places: Vec<Place>,
    /// The position of each part.
    positions: FxHashMap<Part, usize>,
    /// The code of each arm that can be taken.
    arms: Vec<Option<Computation>>,
    result: Type,
    span: Span,
}

impl Tree {
    fn new(matching: &Matching, whole: Value, result: Type, span: Span) -> Self {
        let mut names = FxHashMap::default();
        for (part, binder) in matching.arms.iter().flat_map(|arm| &arm.binders) {
            if let BinderKind::Bind(_, name) = &*binder.kind {
                names.entry(*part).or_insert(&**name);
            }
        }
        let places = vec![Place { value: whole, within: None, sum: None }];
        let positions = matching.parts.iter().copied().zip(0..).collect();
        let mut tree = Self { places, positions, arms: Vec::new(), result, span };
        for (position, part) in matching.parts.iter().enumerate() {
            let named = |hint: &str, ty: &Type| {
                let x = Variable::new(names.get(&position).unwrap_or(&hint), ty.clone());
                (Value::variable(&x), Some(x))
            };
            let (value, within) = match *part {
                Part::Whole => continue,
                Part::Payload { of, index } => {
                    named("p", &tree.places[of].sum().ty().summands().unwrap_or_default()[index])
                }
                Part::Item { of, index } => match (tree.places[of].value.item(index), matching.parts[of]) {
                    (item, Part::Payload { of: list, .. }) if tree.is_list(list) => {
                        named(["x", "rest"][index], item.ty())
                    }
                    (item, _) => (item, tree.places[of].within.clone()),
                },
            };
            tree.places.push(Place { value, within, sum: None });
        }
        tree
    }

    fn is_list(&self, part: usize) -> bool {
        self.places[part].value.ty().as_data().is_some_and(|data| data.element().is_some())
    }

    /// The variable that `part` is, if some pattern mentions it, and its position.
    fn variable(&self, part: Part) -> Option<(usize, Variable)> {
        let position = *self.positions.get(&part)?;
        Some((position, self.places[position].within.clone()?))
    }

    /// The arm that goes on with `code` for the summand of the part `of` at `index`. It names the parts of a `::`.
    fn branch(&self, of: usize, index: usize, code: Computation) -> (Variable, Computation) {
        let (payload, p) = self.variable(Part::Payload { of, index }).expect("a test has a payload");
        let item = |index: usize| {
            let (_, x) = self.variable(Part::Item { of: payload, index }).filter(|_| self.is_list(of))?;
            Some((x, Computation::ret(Value::project(index, Value::variable(&p)))))
        };
        let lets = Lets((0..2).filter_map(item).collect());
        (p, lets.around(Step::Computation(code)))
    }
}

impl Builder<'_> {
    pub(super) fn case(&mut self, case: &Case, span: Span, lets: &mut Lets) -> Built<Computation> {
        let matching = case.matching.get().expect("inference has covered it");
        let mut whole = self.value(&case.scrutinee, lets)?;
        let tested_once = matches!(&*matching.tree, Decision::Split { part: 0, .. })
            && (whole.ty().summands().is_some() || whole.ty().as_data().is_some())
            && matching.arms.iter().flat_map(|arm| &arm.binders).all(|(part, _)| *part != 0);
        if !tested_once {
            whole = lets.share_items(whole);
        }
        let mut tree = Tree::new(matching, whole, self.ty(&case.result, span)?, span);
        for (arm, abstraction) in matching.arms.iter().zip(&case.arms) {
            let code = (arm.reached > 0).then(|| self.arm(arm, abstraction, &tree, lets));
            tree.arms.push(code.transpose()?);
        }
        self.decision(&matching.tree, &mut tree, lets)
    }

    fn arm(
        &mut self,
        arm: &Arm,
        Abstraction(_, body): &Abstraction,
        tree: &Tree,
        outer: &mut Lets,
    ) -> Built<Computation> {
        let (mut lets, mut bound) = (Lets::default(), Vec::new());
        for (part, binder) in &arm.binders {
            let Place { value, within, .. } = &tree.places[*part];
            match (&*binder.kind, value.kind(), within) {
                (BinderKind::Bind(local, _), ValueKind::Variable(_), Some(x)) => {
                    _ = self.variables.insert(local.0, x.clone())
                }
                _ => self.copy(value, binder.span).and_then(|value| self.bind(binder, value, &mut lets))?,
            }
            bound.extend(within.clone());
        }
        bound.sort_by_key(Variable::id);
        bound.dedup();
        let last = self.step(body, &mut lets)?;
        self.copyable("arm", lets.around(last), &bound, arm.reached, body.span, outer)
    }

    fn decision(&mut self, decision: &Decision, tree: &mut Tree, lets: &mut Lets) -> Built<Computation> {
        let (part, branches, otherwise) = match decision {
            Decision::Arm(arm) => return Ok(tree.arms[*arm].clone().expect("it is reached")),
            Decision::Split { part, branches, otherwise } => (*part, branches, otherwise),
        };
        let mut inner = |decision: &Decision| {
            let mut lets = Lets::default();
            let last = deep(|| self.decision(decision, tree, &mut lets))?;
            Ok(lets.around(Step::Computation(last)))
        };
        let branches =
            branches.iter().map(|(test, next)| Ok((test, inner(next)?))).collect::<Built<Vec<_>>>()?;
        let otherwise = otherwise.as_deref().map(inner).transpose()?;
        let (mut written, mut constants) = (FxHashMap::default(), Vec::new());
        for (test, code) in branches {
            match test {
                Test::Case(index) => _ = written.insert(*index, code),
                Test::Constant(constant) => constants.push((Value::constant(constant.clone()), code)),
            }
        }
        if !constants.is_empty() {
            let last = otherwise.expect("constants leave a value over");
            return constants.into_iter().try_rfold(last, |no, (constant, yes)| {
                let value = self.copy(&tree.places[part].value, tree.span)?;
                Ok(Computation::branch(
                    Value::primitive(overload(Operator::Equal, value.ty()), [value, constant]),
                    yes,
                    no,
                ))
            });
        }
        let sum = tree.places[part].sum().clone();
        let sum = if part == 0 { sum } else { self.copy(&sum, tree.span)? };
        let summands = sum.ty().summands().unwrap_or_default();
        let copies = summands.len() - written.len();
        let otherwise = otherwise
            .map(|code| self.copyable("otherwise", code, &[], copies, tree.span, lets))
            .transpose()?;
        let arms = summands.iter().enumerate().filter_map(|(index, summand)| match written.remove(&index) {
            Some(code) => Some(tree.branch(part, index, code)),
            None => Some((Variable::new("_", summand.clone()), otherwise.clone()?)),
        });
        Ok(Computation::case(sum.clone(), arms, tree.result.clone()))
    }

    /// One more copy of `value`.
    fn copy(&mut self, value: &Value, span: Span) -> Built<Value> {
        self.grow(value.size().saturating_sub(super::lets::LARGEST_COPY), span).map(|()| value.clone())
    }

    /// Code that does what `body` does, and of which there can be this many `copies` where `bound` are bound.
    fn copyable(
        &mut self,
        name: &str,
        mut body: Computation,
        bound: &[Variable],
        copies: usize,
        span: Span,
        lets: &mut Lets,
    ) -> Built<Computation> {
        if copies > 1 && body.size() > LARGEST_COPIED_ARM && !self.setting.algebraic {
            let (x, shared) = gather(bound, body);
            let function = Value::lambda(&x, self.signature.clone(), shared);
            let f = Variable::new(name, function.ty().clone());
            body = Computation::apply(Value::variable(&f), Value::tuple(bound.iter().map(Value::variable)));
            lets.0.push((f, Computation::ret(function)));
        }
        self.grow(body.size().saturating_mul(copies.saturating_sub(1) as u64), span).map(|()| body)
    }
}
