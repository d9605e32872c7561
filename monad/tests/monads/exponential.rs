//! Monads whose `bind` is exponential.

use std::collections::BTreeMap;

use effcat_monad::{Atom, Element, laws};

use crate::expect::always_found;

monad!(ListTOverLists: Vec<Vec<A>>, pure(a) = vec![vec![a]], bind(m, f) = {
    let picks = |row: Vec<A>| row.into_iter().map(&f).fold(vec![Vec::new()], |joined, rows| {
        joined.iter().flat_map(|start| rows.iter().map(move |row| [&start[..], row].concat())).collect()
    });
    m.into_iter().flat_map(picks).collect()
});
sample!(ListTOverLists: Vec<Vec<Atom>>);

alias!(ListTOverBags = ListTOverLists);
sample!(ListTOverBags: Vec<Vec<Atom>>, build(rows) = rows, observe(mut rows, (): ()) = {
    rows.sort();
    rows
});

/// Sorted collections, each with its chance. They are not merged until they are observed.
type Chances<A> = Vec<(Vec<A>, f64)>;

/// Draws a collection, draws from `f` of each member, and makes one collection of those by `tidy`.
fn draw<A, B: Element>(m: Chances<A>, f: impl Fn(A) -> Chances<B>, tidy: fn(Vec<B>) -> Vec<B>) -> Chances<B> {
    let mut all = Vec::new();
    for (members, chance) in m {
        let mut unions = vec![(Vec::new(), chance)];
        for drawn in members.into_iter().map(&f) {
            let pairs = unions.iter().flat_map(|union| drawn.iter().map(move |more| (union, more)));
            unions = pairs.map(|((old, p), (new, q))| (tidy([&old[..], new].concat()), p * q)).collect();
        }
        all.extend(unions);
    }
    all
}

fn bag<A: Ord>(mut items: Vec<A>) -> Vec<A> {
    items.sort();
    items
}

fn set<A: Ord>(items: Vec<A>) -> Vec<A> {
    let mut items = bag(items);
    items.dedup();
    items
}

fn evenly((first, others): (Vec<Atom>, Vec<Vec<Atom>>), tidy: fn(Vec<Atom>) -> Vec<Atom>) -> Chances<Atom> {
    let chance = 1.0 / (1 + others.len()) as f64;
    [first].into_iter().chain(others).map(|members| (tidy(members), chance)).collect()
}

#[derive(Debug)]
struct Merged(BTreeMap<Vec<Atom>, f64>);

impl PartialEq for Merged {
    fn eq(&self, other: &Self) -> bool {
        self.0.keys().eq(other.0.keys())
            && self.0.values().zip(other.0.values()).all(|(p, q)| (p - q).abs() < 1e-9)
    }
}

fn merged(m: Chances<Atom>) -> Merged {
    let mut sums = BTreeMap::new();
    m.into_iter().for_each(|(members, chance)| *sums.entry(members).or_default() += chance);
    Merged(sums)
}

monad!(RandomSets: Chances<A>, pure(a) = vec![(vec![a], 1.0)], bind(m, f) = draw(m, f, set));
sample!(RandomSets: (Vec<Atom>, Vec<Vec<Atom>>), build(sets) = evenly(sets, set), observe(m, (): ()) = merged(m));

monad!(RandomBags: Chances<A>, pure(a) = vec![(vec![a], 1.0)], bind(m, f) = draw(m, f, bag));
sample!(RandomBags: (Vec<Atom>, Vec<Vec<Atom>>), build(bags) = evenly(bags, bag), observe(m, (): ()) = merged(m));

#[test]
fn list_t_over_lists_is_not_associative() {
    always_found("associativity", laws::monad::<ListTOverLists>);
    assert_eq!(laws::monad::<ListTOverLists>().seed(0).check().failed(), ["associativity"]);
}

#[test]
fn list_t_over_bags_is_lawful_and_its_sizes_are_held_back() {
    let report = laws::monad::<ListTOverBags>().seed(0).check();
    report.assert();
    let notes: Vec<_> = report.findings().iter().map(|finding| finding.note.as_deref()).collect();
    assert!(notes[0].is_none() && notes[2].unwrap().starts_with("Sizes were held back to"), "\n{report}");
    assert!(report.to_string().contains("cases\n  Sizes were held back to"), "\n{report}");
}

#[test]
fn distributions_over_sets_are_not_associative() {
    always_found("associativity", laws::monad::<RandomSets>);
    assert_eq!(laws::monad::<RandomSets>().seed(0).check().failed(), ["associativity"]);
}

#[test]
fn distributions_over_bags_are_lawful() {
    laws::monad::<RandomBags>().seed(0).check().assert();
}
