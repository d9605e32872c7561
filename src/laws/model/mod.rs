//! The laws of a model, each stated once as two paths of morphisms.

mod cartesian;
mod closed;
mod handle;
mod instance;
mod monad;
mod provided;
mod runner;
mod soundness;

use super::Check;
use super::check::{Law, short_name};
use crate::category::{Model, Unsupported};
use crate::compare::{Choices, Compare};
use instance::{Instance, Types};

/// The default number of cases for each law.
const CASES: usize = 300;

/// The laws that make `model` a model of the calculus.
///
/// A model that compares by normal forms is given generic objects and morphisms, and its laws are proved
/// for each of several signatures. In any other they are tested, on random objects and morphisms.
///
/// ```
/// use effcat::{laws, set::Set};
/// use effcat_models::{Free, TermModel};
///
/// laws::model(&Set::new(Free)).only("handle-op").check().assert();
/// let report = laws::model(&TermModel).only("handle-op").check();
/// assert_eq!(report.findings()[0].outcome.word(), "proved");
/// ```
pub fn model<M: Compare>(model: &M) -> Check<'_> {
    let law = |statement: Statement<M>| Law {
        name: statement.name.to_owned(),
        statement: statement.text.to_owned(),
        run: Box::new(move |seed, cases| runner::run(model, &statement, seed, cases)),
    };
    Check::new(short_name::<M>(), statements().into_iter().map(law).collect(), CASES)
}

/// One instance of each law that [`model`] checks, in `model`: at abstract objects `X`, `Y`, `Z` and `W`,
/// with a signature `S` and an outer signature `S'`. In a model that prints, these are the laws' diagrams.
pub fn diagrams<M: Compare>(model: &M) -> Result<Vec<(&'static str, Diagram<M>)>, Unsupported> {
    let mut all = Vec::new();
    for statement in statements() {
        let instance = Instance::new(model, Types::for_display(), &Choices::new(0, 1))?;
        all.extend(
            (statement.diagrams)(&instance).and_then(|mut all| all.pop()).map(|last| (statement.name, last)),
        );
    }
    Ok(all)
}

/// Two paths from one object to another, whose composites a law says are equal.
#[non_exhaustive]
pub struct Diagram<M: Model> {
    /// The factors of the domain, which is their left-nested product, each with a name for its elements.
    pub domain: Vec<(&'static str, M::Object)>,
    /// Where both paths end.
    pub codomain: M::Object,
    /// The left side and the right side, each from its first morphism to its last.
    pub paths: [Vec<M::Morphism>; 2],
}

/// A law: its name, its equation, and its diagrams in an instance. They are `None` if the model had no
/// morphism to offer for a variable.
struct Statement<M: Compare> {
    name: &'static str,
    text: &'static str,
    /// The signatures that it depends on: none, `S`, or `S` and `S'`.
    signatures: usize,
    diagrams: fn(&Instance<'_, M>) -> Diagrams<M>,
}

type Diagrams<M> = Option<Vec<Diagram<M>>>;

fn law<M: Compare>(
    name: &'static str,
    text: &'static str,
    signatures: usize,
    diagrams: fn(&Instance<'_, M>) -> Diagrams<M>,
) -> Statement<M> {
    Statement { name, text, signatures, diagrams }
}

/// `left = right : domain → codomain`. Each side lists its morphisms as they are written, last first.
fn diagram<M: Model, const L: usize, const R: usize>(
    domain: &[(&'static str, &M::Object)],
    codomain: &M::Object,
    left: [M::Morphism; L],
    right: [M::Morphism; R],
) -> Diagram<M> {
    Diagram {
        domain: domain.iter().map(|(name, factor)| (*name, (*factor).clone())).collect(),
        codomain: codomain.clone(),
        paths: [left.into_iter().rev().collect(), right.into_iter().rev().collect()],
    }
}

/// The same, for a law with one diagram.
fn equation<M: Model, const L: usize, const R: usize>(
    domain: &[(&'static str, &M::Object)],
    codomain: &M::Object,
    left: [M::Morphism; L],
    right: [M::Morphism; R],
) -> Diagrams<M> {
    Some(vec![diagram(domain, codomain, left, right)])
}

fn statements<M: Compare>() -> Vec<Statement<M>> {
    [handle::laws, cartesian::laws, monad::laws, closed::laws, provided::laws, soundness::laws]
        .into_iter()
        .flat_map(|laws| laws())
        .collect()
}
