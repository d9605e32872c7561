//! Pairs in which a variable is found quickly.

use crate::Shared;

/// A pair of a model's values that can skip along first components.
///
/// A context is a left-nested pair, and a variable is `π₂ ∘ π₁ⁿ`. Each pair keeps one more pointer, as
/// in Myers' random-access stack, so that [`Pair::variable`] takes about log n steps.
#[derive(Clone)]
pub struct Pair<V: 'static>(Shared<Node<V>>);

/// A value that may be a [`Pair`] of such values.
pub trait Nested: Clone + 'static {
    /// The pair that this value is.
    fn as_pair(&self) -> Option<&Pair<Self>>;
}

struct Node<V: 'static> {
    items: [V; 2],
    /// How many pairs lie below this one, along first components.
    depth: usize,
    /// One of those, if it is worth jumping to.
    jump: Option<Pair<V>>,
}

/// Only every this many pairs has a jump, so that ordinary pairs pay nothing for them.
const STRIDE: usize = 16;

impl<V: Nested> Pair<V> {
    /// `(first, second)`
    #[inline]
    pub fn new(first: V, second: V) -> Self {
        let below = first.as_pair();
        let depth = below.map_or(0, |below| below.0.depth + 1);
        // The jump clears the lowest set bit of the depth.
        let jump =
            below.filter(|_| depth.is_multiple_of(STRIDE)).map(|below| below.at(depth & (depth - 1)).clone());
        Self(Shared::new(Node { items: [first, second], depth, jump }))
    }

    /// The two components.
    #[inline]
    pub fn items(&self) -> &[V; 2] {
        &self.0.items
    }

    /// `π₂ ∘ π₁ⁿ`. If the pairs run out first, it is the last value reached and the `n` that is left for it.
    #[inline]
    pub fn variable(&self, n: usize) -> Result<&V, (&V, usize)> {
        match self.0.depth.checked_sub(n) {
            Some(depth) => Ok(&self.at(depth).items()[1]),
            None => Err((&self.at(0).items()[0], n - self.0.depth - 1)),
        }
    }

    #[inline]
    fn at(&self, depth: usize) -> &Self {
        let mut pair = self;
        while pair.0.depth > depth {
            pair = match &pair.0.jump {
                Some(far) if far.0.depth >= depth => far,
                _ => pair.items()[0].as_pair().expect("a pair with depth has a pair below it"),
            };
        }
        pair
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[derive(Clone)]
    enum Item {
        Number(usize),
        Pair(Pair<Item>),
    }

    impl Nested for Item {
        fn as_pair(&self) -> Option<&Pair<Self>> {
            if let Self::Pair(pair) = self { Some(pair) } else { None }
        }
    }

    #[test]
    fn finds_every_variable() {
        let context =
            (0..300).fold(Item::Number(777), |rest, n| Item::Pair(Pair::new(rest, Item::Number(n))));
        let pair = context.as_pair().unwrap();
        for n in 0..300 {
            assert!(matches!(pair.variable(n), Ok(Item::Number(found)) if *found == 299 - n));
        }
        assert!(matches!(pair.variable(302), Err((Item::Number(777), 2))));
    }
}
