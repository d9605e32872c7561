//! Random types and signatures.

use super::Generator;
use crate::calculus::{Operation, Signature, Type};

impl Generator {
    /// A type of at most `depth` levels, whose functions tend to have the signature `around`.
    pub(super) fn ty(&mut self, around: &Signature, depth: usize) -> Type {
        match self.dice.below(10) {
            0 | 1 if depth > 0 => self.function_type(around, depth - 1),
            2 | 3 if depth > 0 => self.compound(|this| this.ty(around, depth - 1)),
            // A type in scope lets a variable be used.
            4..=6 => {
                let paths = self.scope.paths().iter().map(|path| path.value.ty());
                let known: Vec<Type> = paths.filter(|ty| ty.size() <= 6 && !ty.is_void()).cloned().collect();
                self.dice.pick(&known).unwrap_or_else(|| self.atom())
            }
            _ => self.atom(),
        }
    }

    pub(super) fn ground_type(&mut self, depth: usize) -> Type {
        if depth > 0 && self.dice.chance(35) {
            self.compound(|this| this.ground_type(depth - 1))
        } else {
            self.atom()
        }
    }

    /// A function type whose two sides have at most `depth` levels.
    pub(super) fn function_type(&mut self, around: &Signature, depth: usize) -> Type {
        let signature = if self.dice.chance(55) { around.clone() } else { self.signature() };
        let argument = if self.dice.chance(3) { Type::empty() } else { self.ty(&signature, depth) };
        Type::function(argument, self.ty(&signature, depth), signature)
    }

    /// A type for a handler's clauses. A continuation can escape in a function of the signature `around`.
    pub(super) fn answer_type(&mut self, around: &Signature) -> Type {
        let result = self.ty(around, 1);
        if self.dice.chance(35) { Type::function(self.ty(around, 0), result, around.clone()) } else { result }
    }

    /// A type, if one of a few draws has a value in the present scope, and otherwise `bool`.
    pub(super) fn inhabited(&mut self, mut draw: impl FnMut(&mut Self) -> Type) -> Type {
        (0..3)
            .find_map(|_| Some(draw(self)).filter(|ty| self.scope.value(ty).is_some()))
            .unwrap_or_else(Type::bool)
    }

    pub(super) fn signature(&mut self) -> Signature {
        if self.dice.chance(25) { Signature::empty() } else { self.operations(&Signature::empty()) }
    }

    pub(super) fn program_signature(&mut self) -> Signature {
        let drawn =
            if self.dice.chance(50) { Signature::empty() } else { self.operations(&Signature::empty()) };
        let first_order = |op: &&Operation| op.argument().is_ground() && op.result().is_ground();
        Signature::new(drawn.operations().iter().filter(first_order).cloned())
    }

    /// One to three operations. Some are from `around`, so that an inner handler hides an outer one.
    pub(super) fn operations(&mut self, around: &Signature) -> Signature {
        let count = [1, 1, 2, 2, 3][self.dice.below(5)];
        Signature::new((0..count).filter_map(|_| {
            let shared = self.dice.pick(around.operations()).filter(|_| self.dice.chance(25));
            shared.or_else(|| self.dice.pick(&self.pool.operations))
        }))
    }

    pub(super) fn data_type(&mut self) -> Type {
        self.pool.data[self.dice.below(self.pool.data.len())].clone()
    }

    fn atom(&mut self) -> Type {
        if self.data && self.dice.chance(20) {
            return self.data_type();
        }
        match self.dice.below(10) {
            0 => Type::unit(),
            1..=3 => Type::bool(),
            4 => self.pool.bases[1].clone(),
            _ => self.pool.bases[0].clone(),
        }
    }

    /// A product or a sum of two to four parts.
    fn compound(&mut self, mut part: impl FnMut(&mut Self) -> Type) -> Type {
        let count = [2, 2, 2, 3, 3, 4][self.dice.below(6)];
        if self.dice.chance(55) {
            return Type::product((0..count).map(|_| part(self)));
        }
        Type::sum((0..count).map(|_| if self.dice.chance(8) { Type::empty() } else { part(self) }))
    }
}
