//! The loop that runs instructions.

use std::mem::{replace, take};
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

use effcat::budget::{deep, spend};
use effcat::calculus::Builtin;

use super::convert::apply_primitive;
use super::instruction::{APPLY, Instruction, Operand, Program};
use super::ir::Label;
use super::stack::{Segment, link, unlink};
use super::value::{Object, Outcome, Value};

/// Steps are reported to the budget this many at a time.
const BATCH: usize = 512;

/// How many empty stacks are kept for later handlers.
const SPARES: usize = 64;

impl Program {
    /// Calls `function`, outside any handler.
    pub fn call(&self, function: Value, argument: Value) -> Outcome {
        let top = Segment::new(vec![function, argument], None);
        let mut state =
            State { top, outer: Vec::new(), spare: Vec::new(), base: 0, next: APPLY as usize, steps: 0 };
        let Break(outcome) = deep(|| state.execute(self));
        spend(state.steps as u64);
        outcome
    }

    /// Calls a function that performs no operation.
    pub fn evaluate(&self, label: Label, argument: Value) -> Value {
        match self.call(Value::word(self.entries[label].into()), argument) {
            Outcome::Return(value) => value,
            Outcome::Perform(..) => unreachable!("a morphism only makes computations, and runs none"),
        }
    }

    /// The image of `x` under the morphism that this was made from.
    pub fn image(&self, x: Value) -> Value {
        self.evaluate(self.entries.len() - 1, x)
    }
}

struct State {
    top: Segment,
    /// The segments of the handlers further out, outermost first.
    outer: Vec<Segment>,
    spare: Vec<Vec<Value>>,
    /// Where the running frame starts in `top`.
    base: usize,
    /// The address of the next instruction.
    next: usize,
    /// The steps that the budget has yet to hear of.
    steps: usize,
}

impl State {
    fn execute(&mut self, program: &Program) -> ControlFlow<Outcome, std::convert::Infallible> {
        let instructions = &*program.instructions;
        loop {
            let instruction = &instructions[self.next];
            self.next += 1;
            match instruction {
                Instruction::Push(x) => {
                    let x = self.get(*x);
                    self.push(x);
                }
                Instruction::Constant(value) => self.push(value.clone()),
                Instruction::Offset(a, n) => {
                    self.builtin(Builtin::Add, [Operand::Copy(*a), Operand::Word(*n)])
                }
                Instruction::Add(a, b) => self.builtin(Builtin::Add, [Operand::Copy(*a), Operand::Copy(*b)]),
                Instruction::Builtin(f, operands) => self.builtin(*f, *operands),
                Instruction::Record(word, fields) => {
                    let record = self.record(*word, fields);
                    self.push(record);
                }
                Instruction::Relabel(index, x) => {
                    let injection = self.get(*x).with_word((*index).into());
                    self.push(injection);
                }
                Instruction::Field(slot, index) => {
                    self.push(self.slot(*slot).fields()[*index as usize].clone())
                }
                Instruction::Native(f, x) => {
                    let result = f(program, self.get(*x));
                    self.push(result);
                }
                Instruction::Spread => {
                    let argument = self.top.values.pop().unwrap_or_default();
                    self.top.values.extend_from_slice(argument.fields());
                }
                Instruction::Call { tail, target, arguments } => {
                    self.call(*tail, *target as usize, arguments)
                }
                Instruction::Apply { tail, function, argument } => {
                    let (function, argument) = (self.get(*function), self.get(*argument));
                    self.leave(*tail);
                    self.apply(function, argument, instructions)?;
                }
                Instruction::Perform { tail, position, argument } => {
                    let argument = self.get(*argument);
                    self.leave(*tail);
                    self.perform(*position as usize, argument, instructions)?;
                }
                Instruction::Handle { tail, handler, computation } => {
                    let (handler, computation) = (self.get(*handler), self.get(*computation));
                    self.leave(*tail);
                    self.install(handler, computation);
                }
                Instruction::Return(x) => {
                    let result = self.get(*x);
                    self.cut(self.base);
                    self.give(result)?;
                }
                Instruction::ReturnRecord(word, fields) => {
                    let result = self.record(*word, fields);
                    self.cut(self.base);
                    self.give(result)?;
                }
                Instruction::Switch(sum, targets) => self.next = targets[self.peek(*sum).0 as usize] as usize,
                Instruction::Unless { comparison, holds, operands, target } => {
                    let holds = match (self.peek(operands[0]), self.peek(operands[1])) {
                        ((m, true), (n, true)) => holds >> (m.cmp(&n) as i8 + 1) & 1 == 1,
                        _ => self.primitive(*comparison, *operands).word == 0,
                    };
                    if !holds {
                        self.next = *target as usize;
                    }
                }
                Instruction::Join { slots, result, target } => {
                    let result = self.get(*result);
                    self.cut(self.base + *slots as usize);
                    self.push(result);
                    self.next = *target as usize;
                }
            }
        }
    }

    #[inline(always)]
    fn call(&mut self, tail: bool, target: usize, arguments: &[Operand]) {
        let size = self.top.values.len() - self.base;
        if !tail {
            self.push(link(self.next, size));
        }
        let first = self.top.values.len();
        for argument in arguments {
            let argument = self.get(*argument);
            self.push(argument);
        }
        if tail {
            for index in 0..arguments.len() {
                self.top.values.swap(self.base + index, first + index);
            }
            self.cut(self.base + arguments.len());
        } else {
            self.base = first;
        }
        self.next = target;
        self.count(size);
    }

    /// Suspends the running frame, or gives it up for a tail call.
    #[inline(always)]
    fn leave(&mut self, tail: bool) {
        let size = self.top.values.len() - self.base;
        self.count(size);
        if tail {
            self.cut(self.base);
        } else {
            self.push(link(self.next, size));
        }
    }

    #[inline(always)]
    fn apply(
        &mut self,
        mut function: Value,
        argument: Value,
        instructions: &[Instruction],
    ) -> ControlFlow<Outcome> {
        self.base = self.top.values.len();
        if let Some(mut object) = function.object.take() {
            match Rc::get_mut(&mut object) {
                Some(Object::One([a])) => self.push(take(a)),
                Some(Object::Two([a, b])) => {
                    self.push(take(a));
                    self.push(take(b));
                }
                Some(Object::Many(fields)) => self.top.values.extend(fields.iter_mut().map(take)),
                Some(Object::Continuation(segment)) => {
                    self.enter(take(segment));
                    return self.give(argument);
                }
                _ => return self.apply_shared(function.word, object, argument, instructions),
            }
        }
        self.push(argument);
        self.next = function.word as usize;
        Continue(())
    }

    fn apply_shared(
        &mut self,
        address: i64,
        object: Rc<Object>,
        argument: Value,
        instructions: &[Instruction],
    ) -> ControlFlow<Outcome> {
        match &*object {
            Object::Continuation(_) => {
                let segment = Segment::above(object, self.spare.pop().unwrap_or_default());
                self.enter(segment);
                self.give(argument)
            }
            Object::Foreign(f) => match f(argument) {
                Outcome::Return(result) => self.give(result),
                Outcome::Perform(position, argument, rest) => {
                    self.top.values.extend([rest, link(APPLY as usize, 1)]);
                    self.perform(position, argument, instructions)
                }
            },
            captures => {
                self.top.values.extend_from_slice(captures.fields());
                self.push(argument);
                self.next = address as usize;
                Continue(())
            }
        }
    }

    /// handle-op: the top segment becomes the continuation, and the clause runs outside it.
    #[inline(always)]
    fn perform(
        &mut self,
        position: usize,
        argument: Value,
        instructions: &[Instruction],
    ) -> ControlFlow<Outcome> {
        let clause = self.top.handler.as_ref().map(|handler| handler.fields()[position].clone());
        let captured = replace(&mut self.top, self.outer.pop().unwrap_or_default());
        let continuation = Value::boxed(APPLY.into(), Object::Continuation(captured));
        let Some(clause) = clause else { return Break(Outcome::Perform(position, argument, continuation)) };
        if let Instruction::Spread = instructions[clause.word as usize] {
            (self.base, self.next) = (self.top.values.len(), clause.word as usize + 1);
            for capture in clause.fields() {
                self.push(capture.clone());
            }
            self.push(argument);
            self.push(continuation);
        } else {
            self.apply_next(clause, Value::boxed(0, Object::Two([argument, continuation])));
        }
        Continue(())
    }

    fn install(&mut self, mut handler: Value, computation: Value) {
        let clauses = handler.object.take().unwrap_or_else(|| Rc::new(Object::Many(Box::default())));
        let segment = Segment::new(self.spare.pop().unwrap_or_default(), Some(clauses));
        self.enter(segment);
        self.apply_next(computation, Value::default());
    }

    /// Returns `result` to the frame on top, which is suspended.
    #[inline(always)]
    fn give(&mut self, result: Value) -> ControlFlow<Outcome> {
        if self.top.values.is_empty() && self.top.has_older() {
            self.top.refill();
        }
        let top = self.top.values.len();
        let Some(link) = self.top.values.last_mut() else { return self.finish(result) };
        let (address, size) = unlink(link);
        *link = result;
        (self.next, self.base) = (address, top - 1 - size);
        Continue(())
    }

    /// handle-unit: the top segment is done, and what it returns is run outside it.
    #[inline(never)]
    fn finish(&mut self, result: Value) -> ControlFlow<Outcome> {
        let done = replace(&mut self.top, self.outer.pop().unwrap_or_default());
        if done.handler.is_none() {
            return Break(Outcome::Return(result));
        }
        if self.spare.len() < SPARES {
            self.spare.push(done.values);
        }
        self.apply_next(result, Value::default());
        Continue(())
    }

    #[inline(always)]
    fn enter(&mut self, segment: Segment) {
        self.outer.push(replace(&mut self.top, segment));
    }

    fn apply_next(&mut self, function: Value, argument: Value) {
        (self.base, self.next) = (self.top.values.len(), APPLY as usize);
        self.push(function);
        self.push(argument);
    }

    /// Counts a call from a frame of `size` slots. Large frames count for more, so that memory is watched.
    #[inline(always)]
    fn count(&mut self, size: usize) {
        self.steps += 1 + size.min(1 << 12) / 64;
        if self.steps >= BATCH {
            self.report();
        }
    }

    #[cold]
    fn report(&mut self) {
        spend(take(&mut self.steps) as u64);
        self.base = self.top.trim(self.base);
    }

    #[inline(always)]
    fn builtin(&mut self, f: Builtin, operands: [Operand; 2]) {
        let small = match (self.peek(operands[0]), self.peek(operands[1])) {
            ((m, true), (n, true)) => {
                f.arithmetic(m, n).or_else(|| f.comparison(m, n).map(|holds| (!holds).into()))
            }
            _ => None,
        };
        let result = small.map_or_else(|| self.primitive(f, operands), Value::word);
        self.push(result);
    }

    #[cold]
    fn primitive(&mut self, f: Builtin, operands: [Operand; 2]) -> Value {
        apply_primitive(&f.into(), self.record(0, &operands))
    }

    #[inline(always)]
    fn record(&mut self, word: u32, fields: &[Operand]) -> Value {
        Value::record(word.into(), fields.len(), |index| self.get(fields[index]))
    }

    #[inline(always)]
    fn get(&mut self, operand: Operand) -> Value {
        match operand {
            Operand::Copy(slot) => self.slot(slot).clone(),
            Operand::Move(slot) => {
                let value = &mut self.top.values[self.base + slot as usize];
                Value { word: value.word, object: value.object.take() }
            }
            Operand::Word(word) => Value::word(word.into()),
        }
    }

    /// An operand's word, and whether that is all of it.
    #[inline(always)]
    fn peek(&self, operand: Operand) -> (i64, bool) {
        match operand {
            Operand::Copy(slot) | Operand::Move(slot) => {
                (self.slot(slot).word, self.slot(slot).object.is_none())
            }
            Operand::Word(word) => (word.into(), true),
        }
    }

    #[inline(always)]
    fn slot(&self, slot: u32) -> &Value {
        &self.top.values[self.base + slot as usize]
    }

    #[inline(always)]
    fn push(&mut self, value: Value) {
        self.top.values.push(value);
    }

    /// Keeps the first `length` values of the top segment.
    #[inline(always)]
    fn cut(&mut self, length: usize) {
        while self.top.values.len() > length {
            self.top.values.pop();
        }
    }
}
