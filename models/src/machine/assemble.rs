//! From code over variables to instructions over slots.

use effcat::budget::deep;
use effcat::calculus::Builtin;
use rustc_hash::FxHashMap;

use super::instruction::{Address, Instruction, Operand, PRELUDE, Program, Test};
use super::ir::{Atom, Block, Expression, Function, Variable};
use super::lower::lower;
use super::model::Code;

impl Program {
    pub fn new(code: &Code) -> Self {
        let functions = lower(code);
        // The first pass finds the entries that the second needs.
        let draft = Self::assemble(&functions, &vec![0; functions.len()]);
        Self::assemble(&functions, &draft.entries)
    }

    fn assemble(functions: &[Function], entries: &[Address]) -> Self {
        let mut assembler =
            Assembler { functions, entries, instructions: vec![PRELUDE], slots: FxHashMap::default() };
        let entries = functions.iter().map(|function| assembler.function(function)).collect();
        Self { instructions: assembler.instructions.into(), entries }
    }
}

struct Assembler<'a> {
    functions: &'a [Function],
    entries: &'a [Address],
    instructions: Vec<Instruction>,
    slots: FxHashMap<Variable, u32>,
}

/// A comparison that only a `case` looks at.
type Comparison<'a> = Option<(Builtin, &'a [Atom; 2])>;

impl Assembler<'_> {
    fn function(&mut self, function: &Function) -> Address {
        let entry = self.here();
        self.instructions.extend(function.spread.then_some(Instruction::Spread));
        self.slots.extend(function.captures.iter().chain(&function.parameters).copied().zip(0..));
        self.block(&function.body, (function.captures.len() + function.parameters.len()) as u32, true);
        entry
    }

    /// Writes `block` for a frame of `size` slots. Unless it is in `tail` position, it ends with a `Join`.
    fn block(&mut self, block: &Block, size: u32, tail: bool) {
        let (mut top, mut test) = (size, None);
        let next = block.steps.iter().skip(1).map(|step| &step.1).chain([&block.last]);
        for ((x, expression), next) in block.steps.iter().zip(next) {
            if let (Expression::Builtin(f, operands), Expression::Case(scrutinee, _)) = (expression, next)
                && *scrutinee == Atom::Last(*x)
                && f.comparison(0, 0).is_some()
            {
                test = Some((*f, operands));
            } else {
                self.expression(expression, test.take(), top, false);
                self.slots.insert(*x, top);
                top += 1;
            }
        }
        let result = match &block.last {
            last if tail => return self.expression(last, test, top, true),
            Expression::Atom(atom) => self.operand(atom),
            last => {
                self.expression(last, test, top, false);
                Operand::Move(top)
            }
        };
        self.instructions.push(Instruction::Join { slots: size, result, target: 0 });
    }

    /// Pushes the value of `expression` on a frame of `size` slots, or returns it if it is in `tail` position.
    fn expression(&mut self, expression: &Expression, test: Comparison<'_>, size: u32, tail: bool) {
        let record = if tail { Instruction::ReturnRecord } else { Instruction::Record };
        let instruction = match expression {
            Expression::Case(scrutinee, arms) => {
                return deep(|| self.case(scrutinee, test, arms, size, tail));
            }
            Expression::Atom(atom) if tail => Instruction::Return(self.operand(atom)),
            Expression::Record(index, fields) => record(*index as u32, self.operands(fields)),
            Expression::Closure(label, captures) => record(self.entries[*label], self.operands(captures)),
            Expression::Call(label, arguments) => Instruction::Call {
                tail,
                target: self.entries[*label] + Address::from(self.functions[*label].spread),
                arguments: self.operands(arguments),
            },
            Expression::Apply([f, x]) => {
                Instruction::Apply { tail, function: self.operand(f), argument: self.operand(x) }
            }
            Expression::Perform(position, x) => {
                Instruction::Perform { tail, position: *position as u32, argument: self.operand(x) }
            }
            Expression::Handle([h, m]) => {
                Instruction::Handle { tail, handler: self.operand(h), computation: self.operand(m) }
            }
            _ if tail => {
                self.expression(expression, None, size, false);
                Instruction::Return(Operand::Move(size))
            }
            Expression::Atom(atom) => Instruction::Push(self.operand(atom)),
            Expression::Constant(value) => Instruction::Constant(value.clone()),
            Expression::Builtin(f, operands) => self.builtin(*f, operands),
            Expression::Relabel(index, x) => Instruction::Relabel(*index as u32, self.operand(x)),
            Expression::Field(x, index) => {
                let slot = self.slot(x).expect("only a variable has fields");
                let follows =
                    |last: &mut _| matches!(*last, Instruction::Field(s, 0) if (s, *index) == (slot, 1));
                match self.instructions.pop_if(follows) {
                    Some(_) => Instruction::Fields(slot),
                    None => Instruction::Field(slot, *index as u32),
                }
            }
            Expression::Native(f, x) => Instruction::Native(f.clone(), self.operand(x)),
        };
        self.instructions.push(instruction);
    }

    fn builtin(&self, f: Builtin, [a, b]: &[Atom; 2]) -> Instruction {
        match (f, self.slot(a), self.slot(b), *b) {
            (Builtin::Add, Some(a), Some(b), _) => Instruction::Add(a, b),
            (Builtin::Add, Some(a), _, Atom::Word(n)) => Instruction::Offset(a, n),
            (Builtin::Subtract, Some(a), _, Atom::Word(n)) if n != i32::MIN => Instruction::Offset(a, -n),
            _ => Instruction::Builtin(f, [self.operand(a), self.operand(b)]),
        }
    }

    fn case(&mut self, scrutinee: &Atom, test: Comparison<'_>, arms: &[Block], size: u32, tail: bool) {
        let (start, mut targets, mut joins) = (self.instructions.len(), Vec::new(), Vec::new());
        self.instructions.push(PRELUDE);
        for arm in arms {
            targets.push(self.here());
            self.block(arm, size, tail);
            joins.push(self.instructions.len() - 1);
        }
        self.instructions[start] = match test {
            Some((comparison, [a, b])) => {
                let holds = (0..3).map(|m| u8::from(comparison.comparison(m, 1) == Some(true)) << m).sum();
                let test = Test { comparison, holds, otherwise: targets[1] };
                match (self.slot(a), *b) {
                    (Some(a), Atom::Word(n)) => Instruction::UnlessWord(test, a, n),
                    _ => Instruction::Unless(test, [self.operand(a), self.operand(b)]),
                }
            }
            None => Instruction::Switch(self.operand(scrutinee), targets.into()),
        };
        let end = self.here();
        for join in joins.into_iter().filter(|_| !tail) {
            if let Instruction::Join { target, .. } = &mut self.instructions[join] {
                *target = end;
            }
        }
    }

    fn slot(&self, atom: &Atom) -> Option<u32> {
        if let Atom::Variable(x) | Atom::Last(x) = atom { Some(self.slots[x]) } else { None }
    }

    fn operand(&self, atom: &Atom) -> Operand {
        match atom {
            Atom::Variable(x) => Operand::Copy(self.slots[x]),
            Atom::Last(x) => Operand::Move(self.slots[x]),
            Atom::Word(word) => Operand::Word(*word),
            Atom::Function(label) => Operand::Word(self.entries[*label] as i32),
        }
    }

    fn operands(&self, atoms: &[Atom]) -> Box<[Operand]> {
        atoms.iter().map(|atom| self.operand(atom)).collect()
    }

    fn here(&self) -> Address {
        self.instructions.len() as Address
    }
}
