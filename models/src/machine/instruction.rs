//! The machine's instructions.
//!
//! A frame holds a function's captures, its parameters, and then one slot for each result so far.

use std::rc::Rc;

use effcat::calculus::Builtin;

use super::value::Value;

/// A position among a program's instructions.
pub(super) type Address = u32;

/// A pure function that is written in Rust.
pub(super) type Native = Rc<dyn Fn(&Program, Value) -> Value>;

#[derive(Clone)]
pub(super) struct Program {
    pub instructions: Rc<[Instruction]>,
    /// Where each function starts.
    pub entries: Rc<[Address]>,
}

#[derive(Clone, Copy)]
pub(super) enum Operand {
    Copy(u32),
    /// Empties the slot. A continuation that is moved to its only use is resumed without being copied.
    Move(u32),
    Word(i32),
}

/// Those that compute a result push it. A `tail` call first gives up the caller's frame.
#[repr(u8)]
pub(super) enum Instruction {
    Push(Operand),
    Constant(Value),
    /// Adds a number to a slot.
    Offset(u32, i32),
    Add(u32, u32),
    Builtin(Builtin, [Operand; 2]),
    Record(u32, Box<[Operand]>),
    Relabel(u32, Operand),
    Field(u32, u32),
    /// Pushes the first two fields.
    Fields(u32),
    Native(Native, Operand),
    /// Replaces the argument by its fields. A caller that has the fields skips this.
    Spread,
    Call {
        tail: bool,
        target: Address,
        arguments: Box<[Operand]>,
    },
    Apply {
        tail: bool,
        function: Operand,
        argument: Operand,
    },
    Perform {
        tail: bool,
        position: u32,
        argument: Operand,
    },
    Handle {
        tail: bool,
        handler: Operand,
        computation: Operand,
    },
    Return(Operand),
    /// Returns a record, which saves pushing it first.
    ReturnRecord(u32, Box<[Operand]>),
    /// Jumps by the index of an injection.
    Switch(Operand, Box<[Address]>),
    Unless(Test, [Operand; 2]),
    /// The same, for a slot and a number.
    UnlessWord(Test, u32, i32),
    /// Ends an arm: cuts the frame to `slots`, pushes the result, and jumps.
    Join {
        slots: u32,
        result: Operand,
        target: Address,
    },
}

/// Jumps unless a comparison holds.
pub(super) struct Test {
    pub comparison: Builtin,
    /// Bits 0 to 2 say whether it holds for `<`, `=` and `>`.
    pub holds: u8,
    pub otherwise: Address,
}

/// Applies the first slot to the second.
pub(super) const APPLY: Address = 0;

/// What every program starts with.
pub(super) const PRELUDE: Instruction =
    Instruction::Apply { tail: true, function: Operand::Move(0), argument: Operand::Move(1) };
