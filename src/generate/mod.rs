//! Seeded random well-typed terms, and their shrinking, for testing models and theorems.
//!
//! The terms use every former of the calculus. Their handlers resume never, once or twice, or let the
//! continuation escape in a `fun`. Their variables' names clash on purpose. They have `rec` and `data`
//! only if asked, so by default every program ends. Their operations and base types are those of [`prelude`].
//!
//! ```
//! use effcat::budget::Budget;
//! use effcat::calculus::{Checked, Computation, Rule};
//! use effcat::generate::{Generator, minimize};
//! use effcat::run::run_by_reduction;
//!
//! let program = Generator::new(7).program();
//! assert_eq!(program, Generator::new(7).program());
//! assert!(run_by_reduction(&program, &Budget::default()).is_ok());
//!
//! // A small counterexample to "no program takes a Sum-Beta step".
//! let fails = |m: &Checked<Computation>| m.reductions().any(|step| step.rule() == Rule::SumBeta);
//! let found = (0..).map(|seed| Generator::new(seed).program()).find(fails).unwrap();
//! let small = minimize(&found, fails);
//! assert!(fails(&small) && small.term().size() < found.term().size());
//! ```

mod computations;
mod dice;
mod handlers;
mod pool;
mod recursion;
mod scope;
mod shrink;
mod source;
mod types;
mod values;

use std::fmt;

pub use pool::prelude;
pub use recursion::Recursion;
pub use shrink::{minimize, shrink};
pub(crate) use {shrink::narrowed, source::source};

use crate::calculus::{
    Checked, Computation, ComputationType, Handler, Signature, Term, Type, Value, Variable,
};
use dice::Dice;
use pool::Pool;
use scope::Scope;

/// A source of random well-typed terms.
///
/// The same seed, options and calls give the same terms, for one platform, and one version of this
/// crate and of `quickcheck`. Each call gives a new term.
pub struct Generator {
    dice: Dice,
    size: usize,
    pool: Pool,
    scope: Scope,
    /// The variables in scope that the term has not used yet. Choices favour them.
    unused: Vec<Variable>,
    data: bool,
    recursion: Recursion,
    /// The number of constructors around the value that is being made.
    nesting: usize,
    /// The number of definitions made so far.
    definitions: usize,
}

impl Generator {
    /// The generator for `seed`, of size 12 and with primitives.
    pub fn new(seed: u64) -> Self {
        let (scope, unused) = (Scope::default(), Vec::new());
        Self {
            dice: Dice::new(seed),
            size: 12,
            pool: Pool::new(true),
            scope,
            unused,
            data: false,
            recursion: Recursion::None,
            nesting: 0,
            definitions: 0,
        }
    }

    /// Aims at `size` calls, operations, `case`s and `handle`s in a term. Each brings several formers
    /// with it, and a normal form can be exponential in their number.
    #[must_use]
    pub fn size(self, size: usize) -> Self {
        Self { size, ..self }
    }

    /// Whether terms are over `int` and `string`, with constants and built-in primitives. If not, they
    /// are in the pure calculus with sums, over the abstract base types `a` and `b`.
    #[must_use]
    pub fn primitives(self, primitives: bool) -> Self {
        Self { pool: Pool::new(primitives), ..self }
    }

    /// Whether terms build and match values of `data` types: numbers, lists and trees. By default they do
    /// not. [`prelude`] does not declare these types.
    #[must_use]
    pub fn data(self, data: bool) -> Self {
        Self { data, ..self }
    }

    /// Which recursive definitions terms use. By default there are none. A printed term only names them.
    #[must_use]
    pub fn recursion(self, recursion: Recursion) -> Self {
        Self { recursion, ..self }
    }

    /// A closed computation of ground type, for [`run`](crate::run::run). Its signature is often empty,
    /// and has only first-order operations.
    pub fn program(&mut self) -> Checked<Computation> {
        self.retry(|this| {
            this.open(&[]);
            let ty = ComputationType { value: this.ground_type(2), signature: this.program_signature() };
            this.computation_of(&[], &ty)
        })
    }

    /// A computation in a random context, at a random type and signature.
    pub fn computation(&mut self) -> Checked<Computation> {
        self.retry(|this| {
            let signature = this.signature();
            let context = this.context(&signature);
            let value = this.ty(&signature, 2);
            this.computation_of(&context, &ComputationType { value, signature })
        })
    }

    /// A value in a random context, at a random type.
    pub fn value(&mut self) -> Checked<Value> {
        self.retry(|this| {
            let signature = this.signature();
            let context = this.context(&signature);
            let ty =
                if this.dice.chance(50) { this.function_type(&signature, 1) } else { this.ty(&signature, 2) };
            Some(checked(&context, &this.value_at(&ty, this.size)?, &Signature::empty()))
        })
    }

    /// A handler in a random context, at a random type. It has at least one clause.
    pub fn handler(&mut self) -> Checked<Handler> {
        self.retry(|this| {
            let signature = this.signature();
            let context = this.context(&signature);
            let (handled, value) = (this.operations(&signature), this.answer_type(&signature));
            let goal = ComputationType { value, signature };
            Some(checked(&context, &this.handler_at(&handled, &goal, this.size, true)?, &goal.signature))
        })
    }

    /// A computation `context ⊢ M : ty`, unless a bounded search finds none. The search always succeeds
    /// where variables, constants and constructors give a value of the type.
    ///
    /// The types and operations may be the caller's own. Those of [`prelude`] still occur inside the
    /// term. A random handler would break axioms, so no `handle` handles a signature with theories, or
    /// stands at one.
    pub fn computation_of(
        &mut self,
        context: &[Variable],
        ty: &ComputationType,
    ) -> Option<Checked<Computation>> {
        self.open(context);
        Some(checked(context, &self.computation_at(ty, self.size)?, &ty.signature))
    }

    /// Repeats `attempt`, which fails when it draws a type with no term.
    fn retry<T>(&mut self, mut attempt: impl FnMut(&mut Self) -> Option<T>) -> T {
        loop {
            if let Some(term) = attempt(self) {
                return term;
            }
        }
    }

    /// Starts a term in `context`.
    fn open(&mut self, context: &[Variable]) {
        self.scope = Scope::new(context, self.pool.primitives, self.data);
        self.unused = context.to_vec();
    }

    /// Opens a random context, whose functions tend to have `signature`.
    fn context(&mut self, signature: &Signature) -> Vec<Variable> {
        self.open(&[]);
        let variable = |this: &mut Self| {
            let ty =
                if this.dice.chance(40) { this.function_type(signature, 1) } else { this.ty(signature, 1) };
            this.fresh(&ty)
        };
        let context: Vec<_> = (0..=self.dice.below(4)).map(|_| variable(self)).collect();
        self.open(&context);
        context
    }

    fn fresh(&mut self, ty: &Type) -> Variable {
        Variable::new(self.dice.name(), ty.clone())
    }

    /// A variable to bind: a new one, or now and then one that is already in scope.
    fn binder(&mut self, ty: &Type) -> Variable {
        let bound: Vec<_> =
            self.scope.paths().iter().map(|path| path.root.clone()).filter(|x| x.ty() == ty).collect();
        self.dice.pick(&bound).filter(|_| self.dice.chance(15)).unwrap_or_else(|| self.fresh(ty))
    }

    /// Does `work` with `x` in scope.
    fn under<T>(&mut self, x: &Variable, work: impl FnOnce(&mut Self) -> T) -> T {
        let mark = self.scope.enter(x);
        self.unused.push(x.clone());
        let result = work(self);
        self.unused.retain(|y| y != x);
        self.scope.leave(mark);
        result
    }
}

impl fmt::Debug for Generator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Generator")
            .field("size", &self.size)
            .field("primitives", &self.pool.primitives)
            .field("data", &self.data)
            .field("recursion", &self.recursion)
            .finish_non_exhaustive()
    }
}

fn checked<T: Term>(context: &[Variable], term: &T, signature: &Signature) -> Checked<T> {
    Checked::new(context, term, signature).expect("the generator follows the typing rules")
}
