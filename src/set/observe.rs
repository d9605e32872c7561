//! Comparing elements of the sets, by what can be seen of them.
//!
//! Data is seen whole. A function is seen at one argument, and a computation along one path of answers.
//! Both elements get the same arguments and answers, so a difference between what is seen is real.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use super::function::escaped;
use super::inhabit::{depth, summands};
use super::notation::constructor;
use super::sample::Sampler;
use super::seen::{Token, canonical, excerpt};
use super::value::ill_typed;
use super::within::Within;
use super::{SetModel, Step, Value};
use crate::budget::{deep, spend};
use crate::calculus::{Layer, Signature};
use crate::category::{Shape, ShapeKind};
use crate::compare::{Choices, Comparison, Record};
use crate::theories::{Analysis, Roles};

/// The children of the choice given to `compare`.
pub(super) const INPUT: u64 = 0;
const PROBES: u64 = 1;
const PATIENCE: u64 = 2;
const MONAD: u64 = 3;

/// The children of a probe.
pub(super) const GIVEN: u64 = 0;
const PART: u64 = 1;
const NEXT: u64 = 2;
const RUN_ON: u64 = 3;

/// How many effects of one computation are followed, for each choice of patience.
const LENGTHS: [usize; 3] = [32, 4096, usize::MAX];

/// The choices that give a computation these `answers` in turn, and follow it a little further.
pub(crate) fn plan_answers(answers: Vec<Record>) -> Record {
    let patience = LENGTHS.iter().position(|length| *length > answers.len() + 8);
    let probe =
        |next: Record, answer: Record| Record::new(None, vec![(GIVEN, Record::at(0, answer)), (NEXT, next)]);
    let probes = answers.into_iter().rev().fold(Record::zero(), probe);
    Record::new(None, vec![(PROBES, probes), (PATIENCE, Record::new(patience, Vec::new()))])
}

pub(super) fn compare<M: SetModel>(
    model: &M,
    y: &Shape,
    elements: [Value<M>; 2],
    choices: &Choices,
) -> Comparison {
    let length = LENGTHS[choices.child(PATIENCE).weighted(&[6, 1, 1])];
    let blank = Observer::new(model, length, choices);
    let [left, right] = elements.map(|element| {
        let mut observer = blank.clone();
        match y.kind() {
            ShapeKind::Monad(s, z) => {
                observer.computation(s, z, element.into_computation(), choices.child(PROBES))
            }
            _ => observer.value(y, &element, &choices.child(PROBES)),
        }
        observer.seen
    });
    if left == right && blank.blind.get() {
        return Comparison::Unknown("no monad is known that satisfies the axioms".to_owned());
    } else if left == right {
        return Comparison::Tested;
    }
    let common = left.iter().zip(&right).take_while(|(a, b)| a == b).count();
    Comparison::Different(excerpt(&left, common), excerpt(&right, common))
}

#[derive(Clone)]
pub(super) struct Observer<M: SetModel> {
    pub model: M,
    pub sampler: Sampler<M>,
    length: usize,
    pub seen: Vec<Token>,
    /// Chooses among the monads that satisfy a theory.
    monad: Choices,
    /// Whether some computation could not be looked at.
    blind: Rc<Cell<bool>>,
    /// The different steps seen inside monads, on either side. A step's number is its position here.
    numbered: Rc<RefCell<Vec<Rc<[Token]>>>>,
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
    observer.computation(s, z, m, choices.child(PROBES));
    canonical(&observer.seen)
}

impl<M: SetModel> Observer<M> {
    fn new(model: &M, length: usize, choices: &Choices) -> Self {
        let (seen, numbered, blind) = Default::default();
        Self {
            model: model.clone(),
            sampler: Sampler::new(model, choices),
            length,
            seen,
            monad: choices.child(MONAD),
            blind,
            numbered,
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
                self.mark("(");
                for (index, (factor, item)) in factors.iter().zip(&items).enumerate() {
                    self.seen.extend((index > 0).then_some(Token::Mark(", ")));
                    self.value(factor, item, &probe.child(index as u64));
                }
                self.mark(")");
            }
            (ShapeKind::Base(_), Some(Layer::Constant(constant))) => {
                self.seen.push(Token::Constant(constant))
            }
            (_, Some(Layer::Inject(index, payload))) if let Some(summand) = summands(x).get(index) => {
                let (name, bare) = constructor(x, index);
                self.seen.push(Token::Text(name));
                if !bare || !is_unit(summand) {
                    self.arguments(summand, &payload, &probe.child(index as u64));
                }
            }
            _ => ill_typed(&format!("an element of {x}")),
        });
    }

    fn arguments(&mut self, x: &Shape, value: &Value<M>, probe: &Choices) {
        let bracketed = matches!(x.kind(), ShapeKind::Product(_));
        self.seen.extend((!bracketed).then_some(Token::Mark("(")));
        self.value(x, value, probe);
        self.seen.extend((!bracketed).then_some(Token::Mark(")")));
    }

    fn computation(&mut self, s: &Signature<Shape>, z: &Shape, m: M::Computation, probe: Choices) {
        if s.theories().is_empty() {
            return self.steps(s, z, self.model.observe(m), probe, self.length);
        }
        let analysis = Analysis::of(s.theories());
        let Some(roles) = analysis.models.get(self.monad.below(analysis.models.len())) else {
            return self.blind();
        };
        self.seen.extend((!analysis.decides()).then(|| Token::Text(super::modulo::describe(roles))));
        self.layers(roles, s, z, self.model.observe(m), &probe, self.length);
    }

    fn steps(
        &mut self,
        s: &Signature<Shape>,
        z: &Shape,
        mut step: Step<M>,
        mut probe: Choices,
        length: usize,
    ) {
        for left in (0..length).rev() {
            let Some(rest) = self.step(s, z, step, &mut probe, left) else { return };
            step = self.model.observe(rest);
        }
        self.mark("…");
    }

    /// The same, where the operations that have `roles` are run rather than seen.
    fn layers(
        &mut self,
        roles: &Roles,
        s: &Signature<Shape>,
        z: &Shape,
        first: Step<M>,
        probe: &Choices,
        length: usize,
    ) {
        let Some(left) = length.checked_sub(1) else { return self.mark("…") };
        self.layer(roles, s, first, probe, |this, leaf| {
            let mut probe = probe.clone();
            if let Some(rest) = this.step(s, z, leaf, &mut probe, left) {
                this.layers(roles, s, z, this.model.observe(rest), &probe.child(NEXT), left);
            }
        });
    }

    /// Looks at one step, and gives what follows it, if anything does.
    fn step(
        &mut self,
        s: &Signature<Shape>,
        z: &Shape,
        step: Step<M>,
        probe: &mut Choices,
        left: usize,
    ) -> Option<M::Computation> {
        let rest = match step {
            Step::Return(value) => {
                self.mark("return ");
                self.value(z, &value, &probe.child(PART).child(0));
                return None;
            }
            Step::Perform(position, argument, rest) => {
                let op = s.operations().get(position).unwrap_or_else(|| escaped());
                let key = position as u64 + 1;
                self.seen.push(Token::Text(op.name().to_owned()));
                self.arguments(op.argument(), &argument, &probe.child(PART).child(key));
                let answer = if is_unit(op.result()) {
                    Value::unit()
                } else {
                    self.seen.extend(depth(op.result()).map(|_| Token::Mark(" = ")));
                    self.give(op.result(), probe, key)?
                };
                *probe = probe.child(NEXT);
                rest.call(answer)
            }
            Step::Effect(name, rest) => {
                self.seen.push(Token::Text(name));
                *rest
            }
            Step::Within(monad) => {
                self.within(s, z, &monad, probe.clone(), left);
                return None;
            }
        };
        self.mark("; ");
        Some(rest)
    }

    /// Numbers the monad's steps so that those that look alike have one number, and lets it show the numbers.
    fn within(&mut self, s: &Signature<Shape>, z: &Shape, monad: &Within<M>, probe: Choices, length: usize) {
        let seen = std::mem::take(&mut self.seen);
        let blank = self.clone();
        self.seen = seen;
        let met: Rc<RefCell<Vec<u32>>> = Rc::default();
        let (s, z, input, note) = (s.clone(), z.clone(), probe.child(RUN_ON), met.clone());
        let numbering = move |step: Step<M>| {
            let mut observer = blank.clone();
            deep(|| observer.steps(&s, &z, step, probe.clone(), length));
            let mut numbered = blank.numbered.borrow_mut();
            spend(numbered.len() as u64 / 8);
            let number = numbered.iter().position(|known| **known == observer.seen).unwrap_or_else(|| {
                numbered.push(observer.seen.into());
                numbered.len() - 1
            }) as u32;
            note.borrow_mut().push(number);
            number
        };
        let observation = monad.observe(Rc::new(numbering), &input);
        let mut met = met.take();
        met.sort_unstable();
        met.dedup();
        if input.is_described() {
            self.seen.extend([Token::Mark("on "), Token::Given(input), Token::Mark(": ")]);
        }
        let numbered = self.numbered.borrow();
        self.seen.push(Token::Within(
            observation,
            met.into_iter().map(|n| (n, numbered[n as usize].clone())).collect(),
        ));
    }

    /// An element of `x` to give to what is observed, if there is one.
    fn give(&mut self, x: &Shape, probe: &Choices, key: u64) -> Option<Value<M>> {
        depth(x)?;
        let given = probe.child(GIVEN).entry(key);
        self.seen.push(Token::Given(given.clone()));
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
