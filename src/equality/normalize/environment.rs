//! The values of variables.

use std::cell::OnceCell;

use rpds::RedBlackTreeMap;

use super::domain::Sem;
use crate::Shared;
use crate::budget::deep;
use crate::calculus::Variable;

/// A list of bindings. A search that gets far goes on in an index, which is built when first needed.
#[derive(Clone, Default)]
pub struct Environment(Option<Shared<Binding>>);

struct Binding {
    variable: u64,
    value: Sem,
    outer: Environment,
    length: usize,
    index: OnceCell<Box<Index>>,
}

type Index = RedBlackTreeMap<u64, Sem>;

/// Every this many bindings has an index of itself and all before it.
const STRIDE: usize = 32;

impl Environment {
    pub fn with(&self, x: &Variable, value: Sem) -> Self {
        let length = self.0.as_ref().map_or(0, |last| last.length) + 1;
        Self(Some(Shared::new(Binding {
            variable: x.id(),
            value,
            outer: self.clone(),
            length,
            index: OnceCell::new(),
        })))
    }

    pub fn get(&self, x: &Variable) -> &Sem {
        let found = self.bindings().find_map(|binding| match binding.is_indexed() {
            _ if binding.variable == x.id() => Some(&binding.value),
            true => binding.index().get(&x.id()),
            false => None,
        });
        found.expect("the term is checked")
    }

    fn bindings(&self) -> impl Iterator<Item = &Binding> {
        std::iter::successors(self.0.as_deref(), |binding| binding.outer.0.as_deref())
    }
}

impl Binding {
    fn is_indexed(&self) -> bool {
        self.length.is_multiple_of(STRIDE)
    }

    fn index(&self) -> &Index {
        self.index.get_or_init(|| {
            let recent: Vec<&Self> =
                std::iter::once(self).chain(self.outer.bindings().take(STRIDE)).collect();
            let mut index =
                recent.get(STRIDE).map_or_else(Index::new, |older| deep(|| older.index().clone()));
            recent[..STRIDE]
                .iter()
                .rev()
                .for_each(|binding| index.insert_mut(binding.variable, binding.value.clone()));
            Box::new(index)
        })
    }
}
