//! The first few elements of a type.

use super::cycles::Rounds;
use super::{BaseType, Constant, Datum, Type, TypeKind, as_sum};
use crate::Shared;
use crate::budget::{deep, spend};

/// Some elements of a type, simplest first.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Samples {
    /// The elements. None has a function inside.
    pub elements: Vec<Datum>,
    /// Whether the type has no others.
    pub complete: bool,
}

/// The most elements listed of a finite type, and of any other.
const MOST_OF_FINITE: usize = 16;
const MOST_OF_INFINITE: usize = 3;

/// The most parts of an element.
const LARGEST: usize = 200_000;

/// All the elements of `ty` if it has at most 16, and otherwise its first few. None has more than 200,000 parts.
pub fn samples(ty: &Type) -> Samples {
    let is_first = |new: &Samples, old: &Samples| old.elements.is_empty() && !new.elements.is_empty();
    let Samples { mut elements, complete } = Rounds::solve(is_first, |rounds| list(ty, rounds));
    let count = elements.len();
    elements.retain(is_small);
    let complete = complete && elements.len() == count;
    if !complete {
        elements.truncate(MOST_OF_INFINITE);
    }
    Samples { elements, complete }
}

/// Parts are shared, so an element may be far larger than the work that made it.
fn is_small(element: &Datum) -> bool {
    let mut pending = vec![element];
    for _ in 0..LARGEST {
        match pending.pop() {
            Some(Datum::Tuple(items)) => pending.extend(items.iter()),
            Some(Datum::Inject(_, _, payload)) => pending.push(payload),
            Some(_) => {}
            None => return true,
        }
    }
    false
}

/// Each round nests a recursive `data` type once more.
fn list(ty: &Type, rounds: &mut Rounds<Samples>) -> Samples {
    spend(1);
    let some = |elements: Vec<Datum>| Samples { elements, complete: false };
    let Samples { mut elements, complete } = deep(|| match ty.kind() {
        TypeKind::Function(..) => some(Vec::new()),
        TypeKind::Base(BaseType::Int) => some([0, 1, 2].map(Datum::from).into()),
        TypeKind::Base(BaseType::String) => some(["", "a", "b"].map(Datum::from).into()),
        TypeKind::Base(BaseType::Abstract(name)) => {
            some((1..3).map(|n| Constant::Abstract(name.clone(), n).into()).collect())
        }
        TypeKind::Base(BaseType::Native(native)) => {
            some(native.samples().into_iter().map(Datum::from).collect())
        }
        TypeKind::Base(BaseType::Data(data)) => rounds.visit(data, |rounds| injections(ty, rounds)),
        TypeKind::Sum(_) => injections(ty, rounds),
        TypeKind::Product(factors) => {
            let (mut rows, mut complete) = (vec![Vec::new()], true);
            for factor in factors {
                let next = list(factor, rounds);
                let longer = rows
                    .iter()
                    .flat_map(|row| next.elements.iter().map(|x| [row, &[x.clone()][..]].concat()));
                rows = longer.take(MOST_OF_FINITE + 1).collect();
                complete &= next.complete;
            }
            Samples {
                elements: rows.into_iter().map(Datum::tuple).collect(),
                complete: complete || ty.is_void(),
            }
        }
    });
    let complete = complete && elements.len() <= MOST_OF_FINITE;
    elements.truncate(MOST_OF_FINITE);
    Samples { elements, complete }
}

fn injections(ty: &Type, rounds: &mut Rounds<Samples>) -> Samples {
    let mut all = Samples { elements: Vec::new(), complete: true };
    for (index, summand) in as_sum(ty).summands().into_iter().flatten().enumerate() {
        let Samples { elements, complete } = list(summand, rounds);
        all.elements.extend(elements.into_iter().map(|x| Datum::Inject(ty.clone(), index, Shared::new(x))));
        all.complete &= complete;
    }
    // Each summand's first element comes before any summand's second.
    if !all.complete {
        all.elements = interleave(all.elements);
    }
    all
}

fn interleave(injections: Vec<Datum>) -> Vec<Datum> {
    let same =
        |a: &Datum, b: &Datum| matches!((a, b), (Datum::Inject(_, i, _), Datum::Inject(_, j, _)) if i == j);
    let mut ranked: Vec<(usize, &Datum)> =
        injections.chunk_by(same).flat_map(|run| run.iter().enumerate()).collect();
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().map(|(_, injection)| injection.clone()).collect()
}
