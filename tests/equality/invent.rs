//! Seeded choices, and small terms that fit a site.

use effcat::calculus::{
    Clause, Computation, ComputationType, Handler, Operation, Signature, Type, Value, Variable,
};
use effcat::compare::Choices;
use effcat::generate::Generator;

use crate::common::generator;
use crate::site::Site;

pub struct Inventor {
    choices: Choices,
    drawn: u64,
    generator: Generator,
}

impl Inventor {
    /// It uses primitives just when [`generator`] does for `seed`.
    pub fn new(seed: u64) -> Self {
        Self { choices: Choices::new(seed, 1), drawn: 0, generator: generator(seed + (1 << 32)).size(1) }
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.drawn += 1;
        self.choices.child(self.drawn).below(bound)
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> Option<T> {
        items.get(self.below(items.len())).cloned()
    }

    /// The first success of `attempt` on `items`, taken in a random order.
    pub fn first<T, U>(
        &mut self,
        mut items: Vec<T>,
        mut attempt: impl FnMut(&mut Self, T) -> Option<U>,
    ) -> Option<U> {
        while !items.is_empty() {
            let item = items.swap_remove(self.below(items.len()));
            if let Some(found) = attempt(self, item) {
                return Some(found);
            }
        }
        None
    }

    /// A value of any type: mostly one from inside the site's term, and else one from its scope.
    pub fn value(&mut self, site: &Site) -> Value {
        let values = if self.below(4) > 0 { site.liftable() } else { site.paths() };
        self.pick(&values).unwrap_or_else(|| Value::bool(self.below(2) == 0))
    }

    /// A computation of the site's type and signature, which may also use `binders`.
    pub fn computation(&mut self, site: &Site, binders: &[Variable]) -> Option<Computation> {
        let ty = ComputationType { value: site.term.ty().clone(), signature: site.signature.clone() };
        Some(self.generator.computation_of(&[&site.scope, binders].concat(), &ty)?.term().clone())
    }

    /// A handler into the site's type, with the `given` clause and perhaps others.
    pub fn handler(&mut self, site: &Site, given: Option<(Operation, Clause)>) -> Option<Handler> {
        let mut clauses = Vec::from_iter(given);
        for (name, result) in [("choose", Type::bool()), ("tick", Type::unit())] {
            if self.below(2) == 0 {
                let x = Variable::new("x", Type::unit());
                let k = Type::function(result.clone(), site.term.ty().clone(), site.signature.clone());
                let k = Variable::new("k", k);
                let body = self.computation(site, &[x.clone(), k.clone()])?;
                clauses.push((Operation::new(name, Type::unit(), result), Clause::new(name, &x, &k, body)));
            }
        }
        let (operations, clauses): (Vec<_>, Vec<_>) = clauses.into_iter().unzip();
        Some(Handler::new(Signature::new(operations), site.term.ty().clone(), clauses))
    }
}
