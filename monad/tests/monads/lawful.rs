//! Monads that are lawful, though most look wrong.

use std::rc::Rc;

use effcat_monad::{Atom, Fun};

use crate::unlawful::{FloatWriter, Interleaving};

monad!(List: Vec<A>, pure(a) = vec![a], bind(m, f) = m.into_iter().flat_map(f).collect());
sample!(List: Vec<Atom>);

monad!(Maybe: Option<A>, pure(a) = Some(a), bind(m, f) = m.and_then(f));
sample!(Maybe: Option<Atom>);

monad!(Writer: (Vec<u8>, A), pure(a) = (Vec::new(), a), bind((log, a), f) = {
    let (more, b) = f(a);
    ([log, more].concat(), b)
});
sample!(Writer: (Vec<u8>, Atom));

monad!(GlobalFailure: Vec<A>, pure(a) = vec![a], bind(m, f) = {
    let parts: Vec<_> = m.into_iter().map(f).collect();
    if parts.iter().any(Vec::is_empty) { Vec::new() } else { parts.concat() }
});
sample!(GlobalFailure: Vec<Atom>);

monad!(Diagonal: (A, A), pure(a) = (a.clone(), a), bind((x, y), f) = (f(x).0, f(y).1));
sample!(Diagonal: (Atom, Atom));

monad!(OldListTOverSum: (u8, Vec<A>), pure(a) = (0, vec![a]), bind((mut sum, items), f) = {
    let mut results = Vec::new();
    for (more, items) in items.into_iter().map(f) {
        sum = sum.wrapping_add(more);
        results.extend(items);
    }
    (sum, results)
});
sample!(OldListTOverSum: (u8, Vec<Atom>));

monad!(BackwardsWriter: (String, A), pure(a) = (String::new(), a), bind((log, a), f) = {
    let (more, b) = f(a);
    (more + &log, b)
});
sample!(BackwardsWriter: (String, Atom));

alias!(Multiset = Interleaving);
sample!(Multiset: Vec<Atom>, build(items) = items, observe(mut m, (): ()) = {
    m.sort();
    m
});

#[derive(Debug)]
struct Roughly(f64);

impl PartialEq for Roughly {
    fn eq(&self, other: &Self) -> bool {
        (self.0 - other.0).abs() <= 1e-9 * self.0.abs().max(other.0.abs())
    }
}

alias!(Tolerant = FloatWriter);
sample!(Tolerant: (u8, Atom), build((tenths, a)) = (f64::from(tenths) / 10.0, a),
    observe((weight, a), (): ()) = (Roughly(weight), a));

monad!(Parser: Rc<dyn Fn(Vec<bool>) -> Vec<(A, Vec<bool>)>>,
    pure(a) = Rc::new(move |text| vec![(a.clone(), text)]),
    bind(m, f) = Rc::new(move |text| m(text).into_iter().flat_map(|(a, rest)| f(a)(rest)).collect()));
sample!(Parser: Fun<Option<bool>, Vec<(Atom, bool)>>,
    build(table) = Rc::new(move |text: Vec<bool>| {
        let parses = table.call(&text.first().copied()).into_iter();
        parses.map(|(a, consume)| (a, text.iter().skip(consume.into()).copied().collect())).collect()
    }),
    observe(m, text: Vec<bool>) = m(text));
