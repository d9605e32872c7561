//! The laws of a model, each stated once as two paths of morphisms.

mod cartesian;
mod closed;
mod fixed;
mod handle;
mod instance;
mod monad;
mod monotone;
mod order;
mod outline;
mod premises;
mod primitives;
mod provided;
mod runner;
mod soundness;
mod theory;

use std::ops::Range;

use super::{Check, Outcome};
use crate::calculus::Theory;
use crate::category::{Model, Unsupported};
use crate::compare::{Choices, Compare};
use effcat_monad::internal::catch;
use effcat_monad::internal::{Law, resting_on, short_name, unless_default};
use instance::{Instance, Types};
use order::Relation;

/// The default number of cases for each law.
const CASES: usize = 300;

/// The laws that make `model` a model of the calculus.
///
/// In a model that [has generic base types](Compare::has_generic_base_types) they are proved, at generic
/// objects and morphisms, for each of several signatures. In any other they are tested, on random ones.
/// Every model is tried at some concrete objects too. The laws of each standard [`theory()`], of fixed
/// points and of primitives are among them, unless the model declines those.
///
/// In a model that [is ordered](Compare::is_ordered) most laws are inequations, and each finding says which way.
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
    let standard = theory::standard()
        .into_iter()
        .flat_map(|theory| theory::laws(&theory, &format!("{}-", theory.name().to_lowercase())));
    let monotone = if model.is_ordered() { monotone::laws() } else { Vec::new() };
    let all = statements().into_iter().chain(standard).chain(primitives::laws()).chain(monotone);
    check(model, all, Outcome::Declined)
}

/// The laws that make `model` a model of `theory`: its operations satisfy the `axioms`, the two
/// `interpretations` of their sides agree, and the three handle laws hold of handlers that respect them.
///
/// The theory was asked for, so if the model declines it, each law is unknown rather than declined.
pub fn theory<'a, M: Compare>(model: &'a M, theory: &Theory) -> Check<'a> {
    check(model, theory::laws(theory, "").into_iter(), Outcome::Unknown)
}

fn check<M: Compare>(
    model: &M,
    statements: impl Iterator<Item = Statement<M>>,
    declined: fn(String) -> Outcome,
) -> Check<'_> {
    let ordered = model.is_ordered();
    let law = |statement: Statement<M>| {
        let statement = if ordered { statement.ordered() } else { statement };
        let note = statement.relation.sign().map(|sign| format!("An inequation: left {sign} right."));
        let law = Law::new(statement.name.clone(), statement.text.clone(), CASES, move |seed, cases| {
            // A model that panics when it is asked does so in the law too, which reports it.
            if let Ok(Err(unsupported)) = catch(|| statement.applies_to(model)) {
                return declined(unsupported.to_string());
            } else if ordered && statement.direction.is_none() {
                return Outcome::Declined("the model is ordered, and the law has no direction".to_owned());
            }
            let outcome =
                unless_default::<M>(statement.provided, || runner::run(model, &statement, seed, cases));
            resting_on(outcome, premises::of(&statement.name))
        });
        law.noted(note)
    };
    effcat_monad::internal::check(short_name::<M>(), statements.map(law).collect())
}

/// One instance of each law that [`model`] checks, but for those of theories, in `model`: at abstract objects `X`, `Y`, `Z` and `W`,
/// with a signature `S` and an outer signature `S'`. In a model that prints, these are the laws' diagrams.
pub fn diagrams<M: Compare>(model: &M) -> Result<Vec<(String, Diagram<M>)>, Unsupported> {
    let mut all = Vec::new();
    for statement in statements().into_iter().chain(primitives::laws()) {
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
    pub domain: Vec<(String, M::Object)>,
    /// Where both paths end.
    pub codomain: M::Object,
    /// The left side and the right side, each from its first morphism to its last.
    pub paths: [Vec<M::Morphism>; 2],
    /// What tells it from the law's other diagrams, such as its arity: each a name and a value.
    labels: Vec<(String, String)>,
    /// The positions of the variables that were made for it alone.
    own: Range<usize>,
}

impl<M: Model> Diagram<M> {
    fn new(domain: Vec<(String, M::Object)>, codomain: M::Object, paths: [Vec<M::Morphism>; 2]) -> Self {
        Self { domain, codomain, paths, labels: Vec::new(), own: 0..0 }
    }

    fn at(mut self, name: &str, value: impl ToString) -> Self {
        self.labels.push((name.to_owned(), value.to_string()));
        self
    }

    fn owning(self, own: Range<usize>) -> Self {
        Self { own, ..self }
    }
}

/// A law: its name, its equation, and its diagrams in an instance. They are `None` if the model had no
/// morphism to offer for a variable.
struct Statement<M: Compare> {
    name: String,
    /// Its name, without that of its theory.
    stem: String,
    text: String,
    /// What it asks of its sides, and what it would ask in an ordered model.
    relation: Relation,
    direction: Option<Relation>,
    /// The theory that `S` and `S'` are those of, if the law is about one.
    theory: Option<Theory>,
    /// The signatures that it depends on: none, `S`, or `S` and `S'`.
    signatures: usize,
    diagrams: fn(&Instance<'_, M>) -> Diagrams<M>,
    /// Whether the model has the optional structure that it is about.
    offered: fn(&M) -> Result<(), Unsupported>,
    /// The provided methods that it compares with their definitions.
    provided: &'static [&'static str],
    /// Whether its generic instances cover it. They do not if it picks a constant or a `data` type.
    provable: bool,
}

impl<M: Compare> Statement<M> {
    fn applies_to(&self, model: &M) -> Result<(), Unsupported> {
        self.theory.iter().try_for_each(|theory| model.satisfies(theory))?;
        (self.offered)(model)
    }
}

type Diagrams<M> = Option<Vec<Diagram<M>>>;

fn law<M: Compare>(
    name: &str,
    text: &str,
    signatures: usize,
    diagrams: fn(&Instance<'_, M>) -> Diagrams<M>,
) -> Statement<M> {
    Statement {
        name: name.to_owned(),
        stem: name.to_owned(),
        text: text.to_owned(),
        relation: Relation::Equal,
        direction: order::direction(name),
        theory: None,
        signatures,
        diagrams,
        offered: |_| Ok(()),
        provided: &[],
        provable: true,
    }
}

/// `left = right : domain → codomain`. Each side lists its morphisms as they are written, last first.
fn diagram<M: Model, const L: usize, const R: usize>(
    domain: &[(&'static str, &M::Object)],
    codomain: &M::Object,
    left: [M::Morphism; L],
    right: [M::Morphism; R],
) -> Diagram<M> {
    Diagram::new(
        domain.iter().map(|(name, factor)| ((*name).to_owned(), (*factor).clone())).collect(),
        codomain.clone(),
        [left.into_iter().rev().collect(), right.into_iter().rev().collect()],
    )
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
