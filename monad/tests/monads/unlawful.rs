//! Monads that break a law, some with more than one natural recipe.

use std::rc::Rc;

use effcat_monad::{Arbitrary, Atom, Element, Fun, Gen};

monad!(OldListT: (String, Vec<A>), pure(a) = (String::new(), vec![a]), bind((mut log, items), f) = {
    let mut results = Vec::new();
    for (more, items) in items.into_iter().map(f) {
        log += &more;
        results.extend(items);
    }
    (log, results)
});
sample!(OldListT: (String, Vec<Atom>));

monad!(EmptyOrPair: Option<(A, A)>, pure(a) = Some((a.clone(), a)),
    bind(m, f) = m.and_then(|(x, y)| Some((f(x)?.0, f(y)?.1))));
sample!(EmptyOrPair: Option<(Atom, Atom)>);

alias!(EmptyOrPairFromList = EmptyOrPair);
sample!(EmptyOrPairFromList: Vec<Atom>, build(items) = items.get(1).map(|&second| (items[0], second)));

#[derive(Clone, Debug, PartialEq)]
pub enum Zip<A> {
    Repeat(A),
    List(Vec<A>),
}

monad!(ZipList: Zip<A>, pure(a) = Zip::Repeat(a), bind(m, f) = match m {
    Zip::Repeat(a) => f(a),
    Zip::List(items) => Zip::List(items.into_iter().enumerate().map_while(|(at, a)| match f(a) {
        Zip::Repeat(b) => Some(b),
        Zip::List(items) => items.into_iter().nth(at),
    }).collect()),
});
sample!(ZipList: Result<Atom, Vec<Atom>>, build(recipe) = recipe.map_or_else(Zip::List, Zip::Repeat));

alias!(ZipListFromOption = ZipList);
sample!(ZipListFromOption: (Option<Atom>, Vec<Atom>),
    build((repeat, items)) = repeat.map_or(Zip::List(items), Zip::Repeat));

alias!(ZipListFromList = ZipList);
sample!(ZipListFromList: Vec<Atom>, build(items) = Zip::List(items));

/// A recipe with no `shrink` of its own.
impl Arbitrary for Zip<Atom> {
    fn arbitrary(g: &mut Gen) -> Self {
        if bool::arbitrary(g) { Self::Repeat(Atom::arbitrary(g)) } else { Self::List(Vec::arbitrary(g)) }
    }
}

alias!(ZipListUnshrunk = ZipList);
sample!(ZipListUnshrunk: Zip<Atom>);

fn interleave<A>(first: Vec<A>, second: Vec<A>) -> Vec<A> {
    let (mut all, mut second) = (Vec::new(), second.into_iter());
    for item in first {
        all.push(item);
        all.extend(second.next());
    }
    all.extend(second);
    all
}

monad!(Interleaving: Vec<A>, pure(a) = vec![a],
    bind(m, f) = m.into_iter().map(f).rfold(Vec::new(), |rest, items| interleave(items, rest)));
sample!(Interleaving: Vec<Atom>);

monad!(FloatWriter: (f64, A), pure(a) = (1.0, a), bind((v, a), f) = {
    let (w, b) = f(a);
    (v * w, b)
});
sample!(FloatWriter: (f64, Atom));

alias!(FloatWriterInTenths = FloatWriter);
sample!(FloatWriterInTenths: (u8, Atom), build((tenths, a)) = (f64::from(tenths) / 10.0, a));

monad!(BindCounter: (u64, A), pure(a) = (0, a), bind((before, a), f) = {
    let (after, b) = f(a);
    (before + after + 1, b)
});
sample!(BindCounter: (u8, Atom), build((count, a)) = (count.into(), a));

monad!(DroppedLog: (Vec<u8>, A), pure(a) = (Vec::new(), a), bind((log, a), f) = (log, f(a).1));
sample!(DroppedLog: (Vec<u8>, Atom));

monad!(SeedSplitting: Rc<dyn Fn(u64) -> A>, pure(a) = Rc::new(move |_| a.clone()),
    bind(m, f) = Rc::new(move |seed| f(m(seed.wrapping_mul(2) ^ 1))(seed.wrapping_mul(2) ^ 2)));
sample!(SeedSplitting: Fun<u64, Atom>, build(table) = Rc::new(move |seed| table.call(&seed)),
    observe(m, seed: u64) = m(seed));

monad!(Validation: Result<A, Vec<u8>>, pure(a) = Ok(a), bind(m, f) = m.and_then(f),
    fn zip<A: Element, B: Element>(a: Self::Of<A>, b: Self::Of<B>) -> Self::Of<(A, B)> {
        match (a, b) {
            (Err(first), Err(second)) => Err([first, second].concat()),
            (a, b) => Ok((a?, b?)),
        }
    }
);
sample!(Validation: Result<Atom, Vec<u8>>);
