//! Random elements of the sets.
//!
//! A function is a table from its argument's data to a computation, filled in as it is called. So it
//! is pure, and only the entries that were used are shown. A computation may return, perform an
//! operation, have one of the model's own effects, or run a function or computation that it was given.

use std::hash::BuildHasher;

use rustc_hash::FxBuildHasher;

use super::list_items;
use super::notation::{self, cons, injection, is_list, list, parenthesised, show_function, show_sequence};
use crate::budget::deep;
use crate::calculus::{BaseType, Layer, Signature};
use crate::category::{Shape, ShapeKind};
use crate::compare::Choices;
use crate::compare::layout::begins;
use crate::compare::layout::element::{ALONE, ARGUMENT, CLAUSES, REST, WHICH};
use crate::set::inhabit::{abort, depth, depths, summands};
use crate::set::{Function, Handler, SetModel, Value, ill_typed};

/// Makes elements of objects that have some.
#[derive(Clone)]
pub(super) struct Sampler<M: SetModel> {
    model: M,
    /// The functions and computations that enclosing tables were given, with their names.
    scope: Vec<(String, Shape, Value<M>)>,
    /// How many more effects and constructors may be nested.
    fuel: usize,
}

impl<M: SetModel> Sampler<M> {
    pub fn new(model: &M, choices: &Choices) -> Self {
        Self { model: model.clone(), scope: Vec::new(), fuel: choices.size() }
    }

    fn smaller(&self) -> Self {
        Self { fuel: self.fuel.saturating_sub(1), ..self.clone() }
    }

    pub fn value(&self, x: &Shape, choices: &Choices) -> Value<M> {
        deep(|| match x.kind() {
            ShapeKind::Base(BaseType::Data(_)) | ShapeKind::Coproduct(_) => self.injection(x, choices),
            ShapeKind::Base(base) => {
                let constant = choices.constant(base).expect("the object has an element");
                let shown = constant.clone();
                choices.describe(move || shown.to_string());
                Value::constant(constant)
            }
            ShapeKind::Product(factors) => {
                let parts: Vec<Choices> =
                    (0..factors.len() as u64).map(|index| choices.child(index)).collect();
                let items =
                    factors.iter().zip(&parts).map(|(factor, part)| self.value(factor, part)).collect();
                choices.describe(move || list(parts.iter().map(Choices::to_string)));
                Value::tuple(items)
            }
            ShapeKind::Exponential(s, y, z) => {
                let table = choices.child(REST);
                let function = self.function(s, y, z, &table);
                choices.describe(move || show_function(&table));
                function.into()
            }
            ShapeKind::Monad(s, z) => {
                let inside = choices.child(REST);
                let computation = self.computation(s, z, &inside);
                choices.describe(move || format!("[{inside}]"));
                Value::computation(computation)
            }
        })
    }

    /// 0 chooses the summand with the simplest element, and `n + 1` the summand at `n`.
    fn injection(&self, x: &Shape, choices: &Choices) -> Value<M> {
        let summands = summands(x);
        let depths = depths(&summands);
        let simplest = (0..depths.len())
            .min_by_key(|i| depths[*i].unwrap_or(usize::MAX))
            .expect("the object has an element");
        let recursive = matches!(x.kind(), ShapeKind::Base(_));
        let weight = |index: usize| match (recursive, index == simplest) {
            (true, false) => self.fuel.min(2),
            _ => 1,
        };
        let weights: Vec<usize> = [0].into_iter().chain((0..depths.len()).map(weight)).collect();
        let index = choices
            .weighted(&weights)
            .checked_sub(1)
            .filter(|index| depths[*index].is_some())
            .unwrap_or(simplest);
        let (payload, x) = (choices.child(ARGUMENT), x.clone());
        let inner = if recursive { self.smaller() } else { self.clone() };
        let value = inner.value(&summands[index], &payload);
        choices.describe(move || match index {
            1 if is_list(&x) => cons(&payload.child(0).to_string(), &payload.child(1).to_string()),
            _ => injection(&x, index, &payload.to_string()),
        });
        Value::inject(index, value)
    }

    /// A table from `x`, whose entries are made by `make`.
    pub fn table<T, F>(&self, x: &Shape, choices: &Choices, make: F) -> impl Fn(Value<M>) -> T + use<M, T, F>
    where
        F: Fn(&Self, &Choices) -> T,
    {
        let (this, x, choices) = (self.clone(), x.clone(), choices.clone());
        move |argument| {
            let mut inner = this.clone();
            let pattern = inner.pattern(&x, &argument);
            let entry = choices.entry(FxBuildHasher.hash_one(&pattern));
            make(&inner, &notation::label(&entry, pattern, inner.scope.len() > this.scope.len()))
        }
    }

    fn function(&self, s: &Signature<Shape>, y: &Shape, z: &Shape, choices: &Choices) -> Function<M> {
        let (s, z) = (s.clone(), z.clone());
        Function::new(self.table(y, choices, move |this, body| this.computation(&s, &z, body)))
    }

    /// The data in `value` as text. Its functions and computations get names, and join the scope.
    fn pattern(&mut self, x: &Shape, value: &Value<M>) -> String {
        crate::budget::spend(1);
        deep(|| match (x.kind(), value.layer()) {
            (ShapeKind::Exponential(..) | ShapeKind::Monad(..), _) => {
                let letter = if let ShapeKind::Monad(..) = x.kind() { 'm' } else { 'k' };
                let name = format!("{letter}{}", self.scope.len() + 1);
                self.scope.push((name.clone(), x.clone(), value.clone()));
                name
            }
            (ShapeKind::Product(factors), Some(Layer::Tuple(items))) => {
                list(factors.iter().zip(&items).map(|(factor, item)| self.pattern(factor, item)))
            }
            (ShapeKind::Base(_), Some(Layer::Constant(constant))) => constant.to_string(),
            (_, Some(Layer::Inject(..))) if let Some((element, items)) = list_items(x, value) => {
                let items: Vec<String> = items.iter().map(|item| self.pattern(&element, item)).collect();
                format!("[{}]", items.join(", "))
            }
            (_, Some(Layer::Inject(index, payload))) if let Some(summand) = summands(x).get(index) => {
                injection(x, index, &self.pattern(summand, &payload))
            }
            _ => ill_typed(&format!("an element of {x}")),
        })
    }

    fn computation(&self, s: &Signature<Shape>, z: &Shape, choices: &Choices) -> M::Computation {
        let busy = usize::from(self.fuel > 0);
        let weights = [3, 2 * busy, 2 * busy, if self.scope.is_empty() { 0 } else { 5 * busy }];
        let first = match choices.weighted(&weights) {
            begins::PERFORM => self.perform(s, choices.child(WHICH).below(s.operations().len()), choices),
            begins::EFFECT => self.own_effect(choices),
            begins::CALL => self.use_scope(s, z, choices),
            _ => None,
        };
        let first = first.or_else(|| depth(z).is_none().then(|| self.perform(s, abort(s)?, choices))?);
        let Some(Effect { computation, result, text }) = first else {
            let result = choices.child(ARGUMENT);
            let value = self.value(z, &result);
            choices.describe(move || format!("return {}", notation::enclosed(&result.to_string())));
            return self.model.unit(value);
        };
        // With no `bind` after it, an effect survives even a `bind` that would lose it.
        if result == *z && choices.child(ALONE).weighted(&[2, 1]) == 1 {
            choices.describe(text);
            return computation;
        }
        let table = choices.child(REST);
        let rest = self.smaller().function(s, &result, z, &table);
        choices.describe(move || show_sequence(&text(), &table));
        self.model.bind(computation, rest)
    }

    fn perform(&self, s: &Signature<Shape>, position: usize, choices: &Choices) -> Option<Effect<M>> {
        let op = s.operations().get(position).filter(|op| depth(op.argument()).is_some())?.clone();
        let argument = choices.child(ARGUMENT);
        let computation = self.model.perform(position, self.smaller().value(op.argument(), &argument));
        let result = op.result().clone();
        Some(Effect {
            computation,
            result,
            text: Box::new(move || format!("{}{}", op.name(), parenthesised(&argument.to_string()))),
        })
    }

    fn own_effect(&self, choices: &Choices) -> Option<Effect<M>> {
        let effect = choices.child(WHICH);
        let computation = self.model.effect(&effect)?;
        Some(Effect {
            computation,
            result: ShapeKind::Base(BaseType::Int).into(),
            text: Box::new(move || effect.to_string()),
        })
    }

    /// Runs something in scope, under a handler if its signature is not `s`.
    fn use_scope(&self, s: &Signature<Shape>, z: &Shape, choices: &Choices) -> Option<Effect<M>> {
        let (name, x, value) =
            self.scope.iter().rev().nth(choices.child(WHICH).below(self.scope.len()))?.clone();
        let argument = choices.child(ARGUMENT);
        let (own, result, computation, text): (_, _, _, Box<dyn Fn() -> String>) = match x.kind() {
            ShapeKind::Monad(own, result) => {
                (own, result, value.into_computation(), Box::new(move || name.clone()))
            }
            ShapeKind::Exponential(own, y, result) if depth(y).is_some() => {
                let call = self.model.apply(value.into_function(), self.smaller().value(y, &argument));
                (
                    own,
                    result,
                    call,
                    Box::new(move || format!("{name}{}", parenthesised(&argument.to_string()))),
                )
            }
            _ => return None,
        };
        let effect = Effect { computation, result: result.clone(), text };
        if own == s {
            Some(effect)
        } else if !own.theories().is_empty() {
            Some(self.inspect(effect, own, &choices.child(CLAUSES)))
        } else {
            self.handle(effect, own, s, z, &choices.child(CLAUSES))
        }
    }

    /// A made-up handler would not respect a theory. But a function may depend on what is seen of a
    /// computation modulo the axioms, which is given as a string.
    fn inspect(&self, body: Effect<M>, s: &Signature<Shape>, choices: &Choices) -> Effect<M> {
        let seen = super::observer::summary(&self.model, s, &body.result, body.computation, choices);
        let computation = self.model.unit(Value::constant(seen.as_str().into()));
        Effect {
            computation,
            result: ShapeKind::Base(BaseType::String).into(),
            text: Box::new(move || format!("observe({})", (body.text)())),
        }
    }

    /// `handle` is not used while the laws are tested, where its faults would be blamed on other laws.
    fn handle(
        &self,
        body: Effect<M>,
        handled: &Signature<Shape>,
        s: &Signature<Shape>,
        z: &Shape,
        choices: &Choices,
    ) -> Option<Effect<M>> {
        if !choices.trusts_the_model() {
            return None;
        }
        let (inner, model) = (self.smaller(), self.model.clone());
        let (then, mut clauses, mut shown) = (choices.child(0), Vec::new(), Vec::new());
        for (key, op) in (1..).zip(handled.operations()) {
            let k = ShapeKind::Exponential(s.clone(), op.result().clone(), z.clone()).into();
            let parameters = ShapeKind::Product(vec![op.argument().clone(), k]).into();
            clauses.push(inner.function(s, &parameters, z, &choices.child(key)).into());
            shown.push((op.name().to_owned(), choices.child(key)));
        }
        let leaf = inner.function(s, &body.result, z, &then);
        let leaves = self
            .model
            .bind(body.computation, Function::new(move |x| model.unit(Value::computation(leaf.call(x)))));
        let text = move || {
            let clauses: Vec<String> =
                shown.iter().map(|(op, table)| format!("{op} = {}", show_function(table))).collect();
            format!("(handle {} with {{{}}} to {})", (body.text)(), clauses.join(", "), show_function(&then))
        };
        let computation = self.model.handle(Handler(Value::tuple(clauses)), leaves);
        Some(Effect { computation, result: z.clone(), text: Box::new(text) })
    }
}

/// The first step of a computation.
struct Effect<M: SetModel> {
    computation: M::Computation,
    result: Shape,
    text: Box<dyn Fn() -> String>,
}
