//! The loop that runs instructions.

use std::mem::{ManuallyDrop, replace, take};
use std::ops::ControlFlow::{self, Break, Continue};
use std::rc::Rc;

use effcat::budget::{deep, spend};
use effcat::calculus::Builtin;

use super::convert::apply_primitive;
use super::instruction::{APPLY, Instruction, Operand, Program, Test};
use super::ir::Label;
use super::stack::{Stack, link, unlink};
use super::value::{Loose, Object, Outcome, Value};

/// Steps are reported to the budget this many at a time.
const BATCH: usize = 512;

impl Program {
    /// Calls `function`, outside any handler.
    pub fn call(&self, function: Value, argument: Value) -> Outcome {
        let stack = Stack::new(vec![function, argument]);
        let mut state = State { stack, base: 0, next: APPLY as usize, steps: 0 };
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
    stack: Stack,
    /// Where the running frame starts in the top segment.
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
                    self.stack.push(x);
                }
                Instruction::Constant(value) => self.push(value.clone()),
                Instruction::Offset(a, n) => {
                    self.builtin(Builtin::Add, [Operand::Copy(*a), Operand::Word(*n)])
                }
                Instruction::Add(a, b) => self.builtin(Builtin::Add, [Operand::Copy(*a), Operand::Copy(*b)]),
                Instruction::Builtin(f, operands) => self.builtin(*f, *operands),
                Instruction::Record(word, fields) => {
                    let record = self.record(*word, fields);
                    self.stack.push(record);
                }
                Instruction::Relabel(index, x) => {
                    let mut injection = self.get(*x);
                    injection.word = (*index).into();
                    self.stack.push(injection);
                }
                Instruction::Field(slot, index) => {
                    self.push(self.slot(*slot).fields()[*index as usize].clone())
                }
                Instruction::Fields(slot) => {
                    let fields = &self.slot(*slot).fields()[..2];
                    let (first, second) = (fields[0].clone().loose(), fields[1].clone().loose());
                    self.stack.push(first);
                    self.stack.push(second);
                }
                Instruction::Native(f, x) => {
                    let result = f(program, ManuallyDrop::into_inner(self.get(*x)));
                    self.push(result);
                }
                Instruction::Spread => {
                    let argument = self.stack.values.pop().unwrap_or_default();
                    self.stack.values.extend_from_slice(argument.fields());
                }
                Instruction::Call { tail, target, arguments } => {
                    self.count();
                    match **arguments {
                        [a] => self.call(*tail, [a]),
                        [a, b] => self.call(*tail, [a, b]),
                        [a, b, c] => self.call(*tail, [a, b, c]),
                        _ => self.call_with_many(*tail, arguments),
                    }
                    self.next = *target as usize;
                }
                Instruction::Apply { tail, function, argument } => {
                    self.count();
                    let (function, argument) = (self.get(*function), self.get(*argument));
                    self.leave(*tail);
                    self.apply(function, argument, instructions)?;
                }
                Instruction::Perform { tail, position, argument } => {
                    self.count();
                    let argument = self.get(*argument);
                    self.leave(*tail);
                    self.perform(*position as usize, argument, instructions)?;
                }
                Instruction::Handle { tail, handler, computation } => {
                    self.count();
                    let (mut handler, computation) = (self.get(*handler), self.get(*computation));
                    self.leave(*tail);
                    let clauses = handler.object.take();
                    self.stack.install(clauses.unwrap_or_else(|| Rc::new(Object::Many(Box::default()))));
                    self.apply_next(computation, Loose::default());
                }
                Instruction::Return(x) => {
                    let result = self.get(*x);
                    self.stack.cut(self.base);
                    self.give(result)?;
                }
                Instruction::ReturnRecord(word, fields) => {
                    let result = self.record(*word, fields);
                    self.stack.cut(self.base);
                    self.give(result)?;
                }
                Instruction::Switch(sum, targets) => self.next = targets[self.peek(*sum).0 as usize] as usize,
                Instruction::Unless(test, operands) => self.unless(test, *operands),
                Instruction::UnlessWord(test, a, n) => {
                    self.unless(test, [Operand::Copy(*a), Operand::Word(*n)])
                }
                Instruction::Join { slots, result, target } => {
                    let result = self.get(*result);
                    self.stack.cut(self.base + *slots as usize);
                    self.stack.push(result);
                    self.next = *target as usize;
                }
            }
        }
    }

    #[inline(always)]
    fn call<const N: usize>(&mut self, tail: bool, operands: [Operand; N]) {
        let mut arguments = [const { Loose::new(Value { word: 0, object: None }) }; N];
        for index in 0..N {
            arguments[index] = self.get(operands[index]);
        }
        self.leave(tail);
        self.base = self.stack.values.len();
        for argument in &mut arguments {
            self.stack.push(take(argument));
        }
    }

    fn call_with_many(&mut self, tail: bool, operands: &[Operand]) {
        if !tail {
            self.leave(false);
        }
        let first = self.stack.values.len();
        for operand in operands {
            let argument = self.get(*operand);
            self.stack.push(argument);
        }
        if tail {
            self.stack.values.drain(self.base..first);
        } else {
            self.base = first;
        }
    }

    /// Suspends the running frame, or gives it up for a tail call.
    #[inline(always)]
    fn leave(&mut self, tail: bool) {
        if tail {
            self.stack.cut(self.base);
        } else {
            self.push(link(self.next, self.stack.values.len() - self.base));
        }
    }

    #[inline(always)]
    fn apply(
        &mut self,
        mut function: Loose,
        argument: Loose,
        instructions: &[Instruction],
    ) -> ControlFlow<Outcome> {
        self.base = self.stack.values.len();
        if let Some(mut object) = function.object.take() {
            if let Object::Continuation(_) = *object {
                self.stack.resume(object);
                return self.give(argument);
            }
            match Rc::get_mut(&mut object) {
                Some(Object::One([a])) => self.push(take(a)),
                Some(Object::Two([a, b])) => {
                    self.push(take(a));
                    self.push(take(b));
                }
                Some(Object::Many(fields)) => self.stack.values.extend(fields.iter_mut().map(take)),
                _ => match &*object {
                    Object::Foreign(f) => {
                        return self.obey(f(ManuallyDrop::into_inner(argument)), instructions);
                    }
                    captures => self.stack.values.extend_from_slice(captures.fields()),
                },
            }
        }
        self.stack.push(argument);
        self.next = function.word as usize;
        Continue(())
    }

    /// Goes on as a foreign function says.
    #[cold]
    fn obey(&mut self, outcome: Outcome, instructions: &[Instruction]) -> ControlFlow<Outcome> {
        match outcome {
            Outcome::Return(result) => self.give(result.loose()),
            Outcome::Perform(position, argument, rest) => {
                self.stack.values.extend([rest, link(APPLY as usize, 1)]);
                self.perform(position, argument.loose(), instructions)
            }
        }
    }

    /// handle-op: the top segment becomes the continuation, and the clause runs outside it.
    #[inline(always)]
    fn perform(
        &mut self,
        position: usize,
        argument: Loose,
        instructions: &[Instruction],
    ) -> ControlFlow<Outcome> {
        let clause = self.stack.handler().map(|handler| handler.fields()[position].clone().loose());
        let continuation = Value { word: APPLY.into(), object: Some(self.stack.capture()) }.loose();
        let pair = |a, b| [a, b].map(ManuallyDrop::into_inner);
        let Some(mut clause) = clause else {
            let [argument, continuation] = pair(argument, continuation);
            return Break(Outcome::Perform(position, argument, continuation));
        };
        if let Instruction::Spread = instructions[clause.word as usize] {
            (self.base, self.next) = (self.stack.values.len(), clause.word as usize + 1);
            if let Some(captures) = clause.object.take() {
                self.stack.values.extend_from_slice(captures.fields());
            }
            self.stack.push(argument);
            self.stack.push(continuation);
        } else {
            self.apply_next(clause, Value::boxed(0, Object::Two(pair(argument, continuation))).loose());
        }
        Continue(())
    }

    /// Returns `result` to the frame on top, which is suspended.
    #[inline(always)]
    fn give(&mut self, result: Loose) -> ControlFlow<Outcome> {
        if self.stack.values.is_empty() {
            self.stack.refill();
        }
        let top = self.stack.values.len();
        let Some(link) = self.stack.values.last_mut() else { return self.finish(result) };
        let (address, size) = unlink(&replace(link, ManuallyDrop::into_inner(result)).loose());
        (self.next, self.base) = (address, top - 1 - size);
        Continue(())
    }

    /// handle-unit: the top segment is done, and what it returns is run outside it.
    #[inline(always)]
    fn finish(&mut self, result: Loose) -> ControlFlow<Outcome> {
        if self.stack.handler().is_none() {
            return Break(Outcome::Return(ManuallyDrop::into_inner(result)));
        }
        self.stack.uninstall();
        self.apply_next(result, Loose::default());
        Continue(())
    }

    #[inline(always)]
    fn apply_next(&mut self, function: Loose, argument: Loose) {
        (self.base, self.next) = (self.stack.values.len(), APPLY as usize);
        self.stack.push(function);
        self.stack.push(argument);
    }

    /// Counts a call. One from a large frame counts for more, so that memory is watched.
    #[inline(always)]
    fn count(&mut self) {
        self.steps += 1 + (self.stack.values.len() - self.base).min(1 << 12) / 64;
        if self.steps >= BATCH {
            self.report();
        }
    }

    #[cold]
    fn report(&mut self) {
        spend(take(&mut self.steps) as u64);
        self.base = self.stack.trim(self.base);
    }

    #[inline(always)]
    fn unless(&mut self, test: &Test, operands: [Operand; 2]) {
        let holds = match (self.peek(operands[0]), self.peek(operands[1])) {
            ((m, true), (n, true)) => test.holds >> (m.cmp(&n) as i8 + 1) & 1 == 1,
            _ => self.primitive(test.comparison, operands).word == 0,
        };
        if !holds {
            self.next = test.otherwise as usize;
        }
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
        apply_primitive(&f.into(), ManuallyDrop::into_inner(self.record(0, &operands)))
    }

    #[inline(always)]
    fn record(&mut self, word: u32, fields: &[Operand]) -> Loose {
        Value::record(word.into(), fields.len(), |index| ManuallyDrop::into_inner(self.get(fields[index])))
            .loose()
    }

    #[inline(always)]
    fn get(&mut self, operand: Operand) -> Loose {
        match operand {
            Operand::Copy(slot) => self.slot(slot).clone(),
            Operand::Move(slot) => {
                let value = &mut self.stack.values[self.base + slot as usize];
                Value { word: value.word, object: value.object.take() }
            }
            Operand::Word(word) => Value::word(word.into()),
        }
        .loose()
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
        &self.stack.values[self.base + slot as usize]
    }

    #[inline(always)]
    fn push(&mut self, value: Value) {
        self.stack.push(value.loose());
    }
}
