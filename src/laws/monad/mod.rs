//! The laws of a plain monad.

mod case;
mod equations;
mod search;
mod shrink;
mod table;

use super::check::{Check, Law, short_name, unless_default};
use crate::monad::Sample;

const DEFAULT_CASES: usize = 10_000;

/// The laws of the monad `M`: `left-unit`, `right-unit`, `associativity`, and `map`, `join` and `zip`
/// against their definitions by `bind` if they are overridden. By default each meets
/// 10,000 cases, the smallest first.
///
/// A case in which neither side equals itself, as with NaN, decides nothing and is not counted.
///
/// ```
/// use effcat_models::monads::{List, State};
///
/// effcat::laws::monad::<List>().cases(500).check().assert();
///
/// let report = effcat::laws::monad::<State<u8>>().seed(7).only("associativity").check();
/// assert_eq!(report.to_string(), "associativity: tested, 10000 cases\nState<u8>: 1 tested (seed 7)");
/// ```
pub fn monad<M: Sample>() -> Check<'static> {
    let laws = equations::all::<M>().map(|equation| Law {
        name: equation.name.to_owned(),
        statement: equation.statement.to_owned(),
        run: Box::new(move |seed, cases| {
            unless_default::<M>(equation.provided, || search::search(&equation, seed, cases))
        }),
    });
    Check::new(short_name::<M>(), laws.into(), DEFAULT_CASES)
}
