//! Which objects have an element that can be generated.

use crate::budget::{deep, spend};
use crate::calculus::cycles::Rounds;
use crate::calculus::{BaseType, Signature};
use crate::category::{Shape, ShapeKind};

/// The depth of a simplest element of `x`, or `None` if no element can be made.
pub(crate) fn depth(x: &Shape) -> Option<usize> {
    depths(std::slice::from_ref(x))[0]
}

/// The [`depth`] of each.
pub(crate) fn depths(all: &[Shape]) -> Vec<Option<usize>> {
    Rounds::solve(|new, old| new != old, |rounds| all.iter().map(|x| search(x, rounds)).collect())
}

/// An operation that can be performed and never answers, so that its computations have every type.
pub(crate) fn abort(s: &Signature<Shape>) -> Option<usize> {
    s.operations().iter().position(|op| is_void(op.result()) && depth(op.argument()).is_some())
}

/// The summands of a coproduct, or the constructors' arguments of a `data` type.
pub(crate) fn summands(x: &Shape) -> Vec<Shape> {
    match x.kind() {
        ShapeKind::Coproduct(summands) => summands.clone(),
        ShapeKind::Base(BaseType::Data(data)) => summands(&Shape::from(&data.unrolled())),
        _ => Vec::new(),
    }
}

pub(crate) fn is_void(x: &Shape) -> bool {
    match x.kind() {
        ShapeKind::Product(factors) => deep(|| factors.iter().any(is_void)),
        ShapeKind::Coproduct(summands) => deep(|| summands.iter().all(is_void)),
        _ => false,
    }
}

/// A depth only falls from one round to the next.
fn search(x: &Shape, rounds: &mut Rounds<Option<usize>>) -> Option<usize> {
    spend(1);
    let shallowest = |rounds: &mut _| Some(summands(x).iter().filter_map(|y| search(y, rounds)).min()? + 1);
    deep(|| match x.kind() {
        ShapeKind::Base(BaseType::Data(data)) => rounds.visit(data, shallowest),
        ShapeKind::Base(BaseType::Native(native)) => (!native.samples().is_empty()).then_some(0),
        ShapeKind::Base(_) => Some(0),
        ShapeKind::Product(factors) => {
            factors.iter().try_fold(0, |most, y| Some(search(y, rounds)?.max(most)))
        }
        ShapeKind::Coproduct(_) => shallowest(rounds),
        ShapeKind::Exponential(_, y, _) if is_void(y) => Some(0),
        ShapeKind::Exponential(s, _, z) | ShapeKind::Monad(s, z) => {
            let aborts = s
                .operations()
                .iter()
                .any(|op| is_void(op.result()) && search(op.argument(), rounds).is_some());
            if aborts { Some(0) } else { search(z, rounds) }
        }
    })
}
