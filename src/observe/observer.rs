//! Comparing elements of the sets, by what can be seen of them.
//!
//! Data is seen whole. A function is seen at one argument, and a computation along one path of answers.
//! Both elements get the same arguments and answers, so a difference between what is seen is real.

use std::cell::{Cell, RefCell};
use std::collections::BTreeSet;
use std::rc::Rc;

use super::list_items;
use super::notation::{constructor, is_hidden, unit_argument};
use super::sample::Sampler;
use super::seen::{Token, canonical, excerpt};
use crate::budget::{Budget, deep, spend};
use crate::calculus::{Layer, Signature};
use crate::category::{Shape, ShapeKind};
use crate::compare::layout::probe::{GIVEN, NEXT, PART, RUN_ON};
use crate::compare::layout::{LENGTHS, comparison};
use crate::compare::{Choices, Comparison};
use crate::set::inhabit::{depth, summands};
use crate::set::{SetModel, Step, Value, Within, escaped, ill_typed};

/// Compares two elements of `y`.
pub(super) fn compare<M: SetModel>(
    model: &M,
    y: &Shape,
    elements: [Value<M>; 2],
    choices: &Choices,
) -> Comparison {
    let length = LENGTHS[choices.child(comparison::LENGTH).weighted(&[6, 1, 1])];
    let (blank, probe) = (Observer::new(model, length, choices), choices.child(comparison::PROBE));
    // Either may diverge, and what it does before that still counts.
    let look = |element: &Value<M>, budget: Budget| {
        let mut observer = blank.blank();
        let ended = budget.run(|| observer.element(y, element, &probe)).is_ok();
        (observer.seen, ended)
    };
    let mut looks =
        elements.each_ref().map(|element| look(element, Budget::remaining().with_steps(|all| all - all / 4)));
    if looks[0].0.iter().zip(&looks[1].0).all(|(a, b)| a == b) {
        for (element, (seen, ended)) in elements.iter().zip(&mut looks).filter(|(_, (_, ended))| !ended) {
            (*seen, *ended) = look(element, Budget::remaining());
        }
    }
    let [(left, _), (right, _)] = &looks;
    if left != right {
        let common = left.iter().zip(right).take_while(|(a, b)| a == b).count();
        let [left, right] = looks.map(|(mut seen, ended)| {
            seen.extend((!ended).then_some(Token::Mark("…")));
            excerpt(&seen, common)
        });
        Comparison::Different(left, right)
    } else if blank.blind.get() {
        Comparison::Unknown("no monad is known that satisfies the axioms".to_owned())
    } else {
        Comparison::Tested
    }
}

/// Writes down what it sees. A *probe* is the choice of all that it gives to the thing that it looks at.
pub(super) struct Observer<M: SetModel> {
    pub model: M,
    pub sampler: Sampler<M>,
    /// How many effects of one computation are followed.
    length: usize,
    pub seen: Vec<Token>,
    /// The choice of the whole comparison.
    pub choices: Choices,
    /// Whether some computation could not be looked at.
    blind: Rc<Cell<bool>>,
    /// The different steps seen inside monads, on either side. A step's number is its position here.
    numbered: Rc<RefCell<Vec<Rc<[Token]>>>>,
}

/// A computation's type `T_S Z`, and how many more of its effects are followed.
#[derive(Clone, Copy)]
pub(super) struct Walk<'a> {
    pub s: &'a Signature<Shape>,
    pub z: &'a Shape,
    pub left: usize,
}

/// What is seen of `m`, as text that is the same for equal computations.
pub(super) fn summary<M: SetModel>(
    model: &M,
    s: &Signature<Shape>,
    z: &Shape,
    m: M::Computation,
    choices: &Choices,
) -> String {
    let mut observer = Observer::new(model, LENGTHS[0], choices);
    observer.computation(s, z, m, choices.child(comparison::PROBE));
    canonical(&observer.seen)
}

impl<M: SetModel> Observer<M> {
    fn new(model: &M, length: usize, choices: &Choices) -> Self {
        let (seen, numbered, blind) = Default::default();
        let sampler = Sampler::new(model, choices);
        Self { model: model.clone(), sampler, length, seen, choices: choices.clone(), blind, numbered }
    }

    /// An observer for the same comparison that has seen nothing yet.
    fn blank(&self) -> Self {
        let (blind, numbered) = (self.blind.clone(), self.numbered.clone());
        Self {
            blind,
            numbered,
            sampler: self.sampler.clone(),
            ..Self::new(&self.model, self.length, &self.choices)
        }
    }

    /// What `look` sees, kept out of what this has seen.
    pub fn apart(&self, look: impl FnOnce(&mut Self)) -> Rc<[Token]> {
        let mut observer = self.blank();
        deep(|| look(&mut observer));
        observer.seen.into()
    }

    /// A whole element, which needs no brackets if it is a computation.
    fn element(&mut self, y: &Shape, element: &Value<M>, probe: &Choices) {
        match y.kind() {
            ShapeKind::Monad(s, z) => {
                self.computation(s, z, element.clone().into_computation(), probe.clone())
            }
            _ => self.value(y, element, probe),
        }
    }

    pub fn value(&mut self, x: &Shape, value: &Value<M>, probe: &Choices) {
        spend(1);
        deep(|| match (x.kind(), value.layer()) {
            (ShapeKind::Exponential(s, y, z), _) => {
                self.mark("fun ");
                let Some(argument) = self.give(y, probe, 0) else { return self.mark("…") };
                self.mark(" -> ");
                let call = self.model.apply(value.clone().into_function(), argument);
                self.computation(s, z, call, probe.child(NEXT));
            }
            (ShapeKind::Monad(s, z), _) => {
                self.mark("[");
                self.computation(s, z, value.clone().into_computation(), probe.clone());
                self.mark("]");
            }
            (ShapeKind::Product(factors), Some(Layer::Tuple(items))) => {
                self.items(["(", ")"], factors.iter().zip(&items), probe)
            }
            (ShapeKind::Base(_), Some(Layer::Constant(constant))) => {
                self.seen.push(Token::Constant(constant))
            }
            (_, Some(Layer::Inject(..))) if let Some((element, items)) = list_items(x, value) => {
                self.items(["[", "]"], std::iter::repeat(&element).zip(&items), probe)
            }
            (_, Some(Layer::Inject(0, inside))) if is_hidden(x) => {
                self.value(&summands(x)[0], &inside, probe)
            }
            (_, Some(Layer::Inject(index, payload))) if let Some(summand) = summands(x).get(index) => {
                if is_unit(summand) {
                    self.seen.push(Token::Text(constructor(x, index) + unit_argument(x, index)));
                } else {
                    self.seen.push(Token::Text(constructor(x, index)));
                    self.arguments(summand, &payload, &probe.child(index as u64));
                }
            }
            _ => ill_typed(&format!("an element of {x}")),
        });
    }

    /// A value, in brackets if it is a function, whose body would otherwise seem to run on.
    fn enclosed(&mut self, x: &Shape, value: &Value<M>, probe: &Choices) {
        let bracketed = matches!(x.kind(), ShapeKind::Exponential(..));
        self.seen.extend(bracketed.then_some(Token::Mark("(")));
        self.value(x, value, probe);
        self.seen.extend(bracketed.then_some(Token::Mark(")")));
    }

    fn items<'v>(
        &mut self,
        [open, close]: [&'static str; 2],
        items: impl Iterator<Item = (&'v Shape, &'v Value<M>)>,
        probe: &Choices,
    ) {
        self.mark(open);
        for (index, (x, item)) in items.enumerate() {
            self.seen.extend((index > 0).then_some(Token::Mark(", ")));
            self.enclosed(x, item, &probe.child(index as u64));
        }
        self.mark(close);
    }

    fn arguments(&mut self, x: &Shape, value: &Value<M>, probe: &Choices) {
        let shown = if is_hidden(x) { summands(x).remove(0) } else { x.clone() };
        let bracketed = matches!(shown.kind(), ShapeKind::Product(_));
        self.seen.extend((!bracketed).then_some(Token::Mark("(")));
        self.value(x, value, probe);
        self.seen.extend((!bracketed).then_some(Token::Mark(")")));
    }

    fn computation(&mut self, s: &Signature<Shape>, z: &Shape, m: M::Computation, probe: Choices) {
        let (walk, first) = (Walk { s, z, left: self.length }, self.model.observe(m));
        if s.theories().is_empty() {
            self.steps(walk, first, probe)
        } else {
            self.modulo(walk, first, &probe)
        }
    }

    fn steps(&mut self, walk: Walk<'_>, mut step: Step<M>, mut probe: Choices) {
        for left in (0..walk.left).rev() {
            let Some(rest) = self.step(Walk { left, ..walk }, step, &mut probe) else { return };
            step = self.model.observe(rest);
        }
        self.mark("…");
    }

    /// Looks at one step, and gives what follows it, if anything does.
    pub fn step(&mut self, walk: Walk<'_>, step: Step<M>, probe: &mut Choices) -> Option<M::Computation> {
        match step {
            Step::Return(value) => {
                self.mark("return ");
                self.enclosed(walk.z, &value, &probe.child(PART).child(0));
                None
            }
            Step::Perform(position, argument, rest) => {
                let answer = self.operation(walk.s, position, &argument, probe)?;
                *probe = probe.child(NEXT);
                self.mark("; ");
                Some(rest.call(answer))
            }
            Step::Effect(name, rest) => {
                self.seen.extend([Token::Text(name), Token::Mark("; ")]);
                Some(*rest)
            }
            Step::Within(monad) => {
                self.within(walk, &monad, probe.clone());
                None
            }
        }
    }

    /// Looks at an operation and its argument, and gives its answer, if it can have one.
    fn operation(
        &mut self,
        s: &Signature<Shape>,
        position: usize,
        argument: &Value<M>,
        probe: &Choices,
    ) -> Option<Value<M>> {
        let (op, key) = (s.operations().get(position).unwrap_or_else(|| escaped()), position as u64 + 1);
        self.seen.push(Token::Text(op.name().to_owned()));
        self.arguments(op.argument(), argument, &probe.child(PART).child(key));
        if is_unit(op.result()) {
            return Some(Value::unit());
        }
        self.seen.extend(depth(op.result()).map(|_| Token::Mark(" = ")));
        self.give(op.result(), probe, key)
    }

    /// Numbers the monad's steps so that those that look alike have one number, and lets it show the numbers.
    fn within(&mut self, walk: Walk<'_>, monad: &Within<M>, probe: Choices) {
        let (input, met) = (probe.child(RUN_ON), Rc::new(RefCell::new(BTreeSet::new())));
        let (blank, s, z, left, note) =
            (self.blank(), walk.s.clone(), walk.z.clone(), walk.left, met.clone());
        let numbering = move |step: Step<M>| {
            let seen = blank.apart(|this| this.steps(Walk { s: &s, z: &z, left }, step, probe.clone()));
            let number = blank.number(seen);
            note.borrow_mut().insert(number);
            number
        };
        let observation = monad.observe(Rc::new(numbering), &input);
        if input.is_described() {
            self.seen.extend([Token::Mark("on "), Token::Given(input), Token::Mark(": ")]);
        }
        let steps = met.take().into_iter().map(|n| (n, self.numbered.borrow()[n as usize].clone())).collect();
        self.seen.push(Token::Within(observation, steps));
    }

    fn number(&self, seen: Rc<[Token]>) -> u32 {
        let mut numbered = self.numbered.borrow_mut();
        spend(numbered.len() as u64 / 8);
        let known = numbered.iter().position(|known| *known == seen);
        known.unwrap_or_else(|| {
            numbered.push(seen);
            numbered.len() - 1
        }) as u32
    }

    /// An element of `x` to give to what is observed, if there is one.
    fn give(&mut self, x: &Shape, probe: &Choices, key: u64) -> Option<Value<M>> {
        depth(x)?;
        let given = probe.child(GIVEN).entry(key);
        let bracketed = matches!(x.kind(), ShapeKind::Exponential(..));
        self.seen.extend(bracketed.then_some(Token::Mark("(")));
        self.seen.push(Token::Given(given.clone()));
        self.seen.extend(bracketed.then_some(Token::Mark(")")));
        Some(self.sampler.value(x, &given))
    }

    pub fn blind(&mut self) {
        self.blind.set(true);
        self.mark("?");
    }

    pub fn mark(&mut self, mark: &'static str) {
        self.seen.push(Token::Mark(mark));
    }
}

fn is_unit(x: &Shape) -> bool {
    matches!(x.kind(), ShapeKind::Product(factors) if factors.is_empty())
}
