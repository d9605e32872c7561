//! Random values.

use super::Generator;
use crate::budget::deep;
use crate::calculus::{BaseType, Builtin, Data, Primitive, Signature, Type, TypeKind, Value};

const INTEGERS: [i64; 10] = [0, 1, 1, 2, 3, 5, 7, 10, -1, -4];
const STRINGS: [&str; 6] = ["", "a", "b", "ab", "\"\\\n", "λ"];
/// The most constructors with arguments that are nested in a value.
const NESTING: usize = 2;

impl Generator {
    /// A value of type `ty`, whose functions' bodies share `size`.
    pub(super) fn value_at(&mut self, ty: &Type, size: usize) -> Option<Value> {
        let simplest = self.scope.value(ty)?;
        let fresh = self.has_unused(|other| other == ty);
        let value = deep(|| {
            if self.pool.primitives
                && self.dice.chance(if fresh { 35 } else { 15 })
                && let Some(value) = self.primitive(ty)
            {
                return Some(value);
            }
            if self.dice.chance(3) {
                return self.projection(ty, size);
            }
            let wants_body = size > 1 && !ty.is_ground();
            let reuse = self.dice.chance(if wants_body {
                15
            } else if fresh {
                90
            } else {
                50
            });
            let path = if reuse { self.path(|other| other == ty) } else { None };
            path.or_else(|| self.introduction(ty, size)).or_else(|| self.path(|other| other == ty))
        });
        Some(value.unwrap_or(simplest))
    }

    /// A variable or a projection of one, of a type that is `wanted`. Unused variables come first.
    pub(super) fn path(&mut self, wanted: impl Fn(&Type) -> bool) -> Option<Value> {
        let paths = self.scope.paths().iter().filter(|path| wanted(path.value.ty()));
        let weights = paths.map(|path| (if self.unused.contains(&path.root) { 10 } else { 1 }, path));
        let path = self.dice.weighted(weights)?;
        self.unused.retain(|x| *x != path.root);
        Some(path.value.clone())
    }

    /// Whether an unused variable has a part whose type is `wanted`.
    pub(super) fn has_unused(&self, wanted: impl Fn(&Type) -> bool) -> bool {
        self.scope.paths().iter().any(|path| wanted(path.value.ty()) && self.unused.contains(&path.root))
    }

    /// A constant, a constructor, a tuple, an injection or a `fun`.
    pub(super) fn introduction(&mut self, ty: &Type, size: usize) -> Option<Value> {
        match ty.kind() {
            TypeKind::Base(BaseType::Int) if self.pool.primitives => {
                self.dice.pick(&INTEGERS).map(Value::constant)
            }
            TypeKind::Base(BaseType::String) if self.pool.primitives => {
                self.dice.pick(&STRINGS).map(Value::constant)
            }
            TypeKind::Base(BaseType::Data(data)) if self.data => self.constructor(data, size),
            TypeKind::Base(_) => None,
            TypeKind::Product(factors) => {
                let sizes = self.dice.shares(size, factors.len());
                let items = factors.iter().zip(sizes).map(|(factor, size)| self.value_at(factor, size));
                items.collect::<Option<Vec<_>>>().map(Value::tuple)
            }
            TypeKind::Sum(summands) => {
                let start = self.dice.below(summands.len());
                (start..summands.len()).chain(0..start).find_map(|index| {
                    Some(Value::inject(ty.clone(), index, self.value_at(&summands[index], size)?))
                })
            }
            TypeKind::Function(argument, result) => {
                let (x, body) = self.abstraction(argument, result, size)?;
                Some(Value::lambda(&x, result.signature.clone(), body))
            }
        }
    }

    /// `C(V)`. Constructors with arguments are the likelier, until they are nested too deeply.
    fn constructor(&mut self, data: &Data, size: usize) -> Option<Value> {
        let (unrolled, weight) = (data.unrolled(), if self.nesting < NESTING { 3 } else { 0 });
        let weighted = |(index, ty): (usize, &Type)| (if *ty == Type::unit() { 1 } else { weight }, index);
        let arguments = unrolled.summands()?;
        let index = self.dice.weighted(arguments.iter().enumerate().map(weighted))?;
        self.nesting += 1;
        let payload = self.value_at(&arguments[index], size);
        self.nesting -= 1;
        Some(Value::constructor(data, index, payload?))
    }

    /// `(V, W).1` or `(W, V).2`
    fn projection(&mut self, ty: &Type, size: usize) -> Option<Value> {
        let other = self.inhabited(|this| this.ty(&Signature::empty(), 0));
        let mut items = [self.value_at(ty, size)?, self.value_at(&other, 0)?];
        let index = self.dice.below(2);
        items.swap(0, index);
        Some(Value::project(index, Value::tuple(items)))
    }

    /// A built-in primitive with the result `ty`, if there is one.
    fn primitive(&mut self, ty: &Type) -> Option<Value> {
        use Builtin::*;
        let builtins: &[Builtin] = match ty.kind() {
            TypeKind::Base(BaseType::Int) => {
                &[Add, Add, Add, Subtract, Subtract, Multiply, Divide, Remainder, Negate, Abs, Min, Max]
            }
            TypeKind::Base(BaseType::String) => &[Show, Concatenate],
            _ if *ty == Type::bool() => &[
                Less,
                LessOrEqual,
                Greater,
                GreaterOrEqual,
                IntEqual,
                IntUnequal,
                StringEqual,
                StringUnequal,
                BoolEqual,
                BoolUnequal,
                Not,
            ],
            _ => return None,
        };
        let f = Primitive::from(self.dice.pick(builtins)?);
        let arguments: Option<Vec<_>> =
            f.parameters().iter().map(|parameter| self.value_at(parameter, 0)).collect();
        Some(Value::primitive(f, arguments?))
    }
}
