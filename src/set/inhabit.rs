//! Which objects have an element that can be generated.

use crate::budget::{deep, spend};
use crate::calculus::{BaseType, Data, Signature};
use crate::category::{Shape, ShapeKind};

/// The depth of a simplest element of `x`, or `None` if no element can be made.
pub(crate) fn depth(x: &Shape) -> Option<usize> {
    search(x, &mut Vec::new())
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

/// `open` holds the `data` types being unrolled, which a simplest element does not enter again.
fn search(x: &Shape, open: &mut Vec<Data>) -> Option<usize> {
    spend(1);
    let shallowest =
        |open: &mut Vec<Data>| Some(summands(x).iter().filter_map(|y| search(y, open)).min()? + 1);
    deep(|| match x.kind() {
        ShapeKind::Base(BaseType::Data(data)) if open.contains(data) => None,
        ShapeKind::Base(BaseType::Data(data)) => {
            open.push(data.clone());
            let depth = shallowest(open);
            open.pop();
            depth
        }
        ShapeKind::Base(BaseType::Native(native)) => (!native.samples().is_empty()).then_some(0),
        ShapeKind::Base(_) => Some(0),
        ShapeKind::Product(factors) => factors.iter().try_fold(0, |most, y| Some(search(y, open)?.max(most))),
        ShapeKind::Coproduct(_) => shallowest(open),
        ShapeKind::Exponential(_, y, _) if is_void(y) => Some(0),
        ShapeKind::Exponential(s, _, z) | ShapeKind::Monad(s, z) => {
            search(z, open).or_else(|| abort(s).map(|_| 0))
        }
    })
}
