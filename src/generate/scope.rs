//! The variables in scope, and a bounded search for the simplest term of a type.
//!
//! The search tells the generator which types it can finish, and gives the shrinker its replacements.

use crate::budget::deep;
use crate::calculus::{AnyTerm, BaseType, Computation, Data, Signature, Type, TypeKind, Value, Variable};

/// How deeply the search nests calls inside the arguments of other calls.
const DEPTH: usize = 2;

/// A variable under some projections.
#[derive(Clone)]
pub(super) struct Path {
    pub root: Variable,
    pub value: Value,
}

#[derive(Default)]
pub(super) struct Scope {
    paths: Vec<Path>,
    constants: bool,
    constructors: bool,
}

impl Scope {
    pub fn new(context: &[Variable], constants: bool, constructors: bool) -> Self {
        let mut scope = Self { paths: Vec::new(), constants, constructors };
        context.iter().for_each(|x| _ = scope.enter(x));
        scope
    }

    pub fn paths(&self) -> &[Path] {
        &self.paths
    }

    /// Adds `x`, and gives the mark with which to [`Scope::leave`] it.
    pub fn enter(&mut self, x: &Variable) -> usize {
        let (mark, mut pending) = (self.paths.len(), vec![Value::variable(x)]);
        while let Some(value) = pending.pop() {
            let factors = value.ty().factors().map_or(0, <[Type]>::len);
            pending.extend((0..factors).map(|index| Value::project(index, value.clone())));
            self.paths.push(Path { root: x.clone(), value });
        }
        mark
    }

    pub fn leave(&mut self, mark: usize) {
        self.paths.truncate(mark);
    }

    /// A simple value of type `ty`.
    pub fn value(&mut self, ty: &Type) -> Option<Value> {
        self.find_value(ty, DEPTH)
    }

    /// A simple computation of type `ty ! signature`. It has no `handle`.
    pub fn computation(&mut self, ty: &Type, signature: &Signature) -> Option<Computation> {
        self.find_computation(ty, signature, DEPTH)
    }

    fn find_value(&mut self, ty: &Type, depth: usize) -> Option<Value> {
        let built = deep(|| match ty.kind() {
            TypeKind::Base(BaseType::Int) if self.constants => Some(Value::constant(0)),
            TypeKind::Base(BaseType::String) if self.constants => Some(Value::constant("")),
            TypeKind::Base(BaseType::Data(data)) if self.constructors => nullary(data),
            TypeKind::Base(_) => None,
            TypeKind::Product(all) => {
                all.iter().map(|a| self.find_value(a, depth)).collect::<Option<Vec<_>>>().map(Value::tuple)
            }
            TypeKind::Sum(all) => (all.iter().enumerate())
                .filter_map(|(index, a)| Some(Value::inject(ty.clone(), index, self.find_value(a, depth)?)))
                .min_by_key(Value::size),
            TypeKind::Function(a, c) => self
                .assuming(a, &c.value, &c.signature, depth)
                .map(|(x, body)| Value::lambda(&x, c.signature.clone(), body)),
        });
        let paths = self.paths.iter().map(|path| &path.value).filter(|value| value.ty() == ty);
        built.iter().chain(paths).min_by_key(|value| value.size()).cloned()
    }

    /// Returns a value if there is one, and otherwise first does anything that gives a new type a value.
    /// That never makes the goal harder, so there is no backtracking.
    fn find_computation(&mut self, ty: &Type, signature: &Signature, depth: usize) -> Option<Computation> {
        if let Some(value) = self.find_value(ty, depth) {
            return Some(Computation::ret(value));
        }
        let inner = depth.checked_sub(1)?;
        let values: Vec<Value> = self.paths.iter().map(|path| path.value.clone()).collect();
        for value in &values {
            if let Some(summands) = value.ty().summands()
                && summands.iter().all(|a| self.find_value(a, inner).is_none())
            {
                let arms = summands.iter().map(|a| self.assuming(a, ty, signature, depth));
                return Some(Computation::case(value.clone(), arms.collect::<Option<Vec<_>>>()?, ty.clone()));
            }
        }
        let mut argument = |argument: &Type, result: &Type| {
            self.find_value(result, inner).is_none().then(|| self.find_value(argument, inner))?
        };
        let call = values.iter().find_map(|f| {
            let (a, c) = f.ty().as_function().filter(|(_, c)| c.signature == *signature)?;
            Some(Computation::apply(f.clone(), argument(a, &c.value)?))
        });
        let first = call.or_else(|| {
            let mut operations = signature.operations().iter();
            operations.find_map(|op| Some(Computation::perform(op, argument(op.argument(), op.result())?)))
        })?;
        if first.ty() == ty {
            return Some(first);
        }
        let (x, rest) = self.assuming(first.ty(), ty, signature, depth)?;
        let needed = AnyTerm::from(rest.clone()).free_variables().contains(&x);
        Some(if needed { Computation::bind(&x, first, rest) } else { rest })
    }

    /// `x : assumed ⊢ M : ty ! signature`
    fn assuming(
        &mut self,
        assumed: &Type,
        ty: &Type,
        signature: &Signature,
        depth: usize,
    ) -> Option<(Variable, Computation)> {
        let x = Variable::new("x", assumed.clone());
        let mark = self.enter(&x);
        let body = deep(|| self.find_computation(ty, signature, depth));
        self.leave(mark);
        Some((x, body?))
    }
}

/// The first constructor of `data` that has no argument.
fn nullary(data: &Data) -> Option<Value> {
    let index = data.unrolled().summands()?.iter().position(|argument| *argument == Type::unit())?;
    Some(Value::constructor(data, index, Value::unit()))
}
