//! Recognising standard theories by their axioms, and finding models of any theory.
//!
//! The axioms are split into parts that share no operation. For each part, every way of giving its
//! operations roles is tried, and those in which the axioms are proved are its models. If one of them is the
//! free model of a standard theory, and the standard axioms can be derived from the part's own, the two
//! theories are the same. Names, order and orientation play no part in this.

use std::cell::RefCell;
use std::rc::Rc;

use super::standard::{choice, reader, state};
use super::{Collection, Role, Roles};
use crate::budget::{Budget, apart, spend};
use crate::calculus::{AnyTerm, Axiom, ComputationKind, Operation, Signature, Theory};
use crate::equality::{collapses, derivable, holds_in};

/// What is known of some theories, taken together.
#[derive(Default)]
pub(crate) struct Analysis {
    /// The name and the free model of each part that is a standard theory.
    pub standard: Vec<(&'static str, Roles)>,
    /// Whether there is no other part.
    pub all_standard: bool,
    /// Whether the axioms are known to make all computations equal.
    pub collapsed: bool,
    /// Some monads that satisfy all the axioms, the most telling first.
    pub models: Vec<Roles>,
}

/// The steps for one part's models, and for deriving one standard theory from it.
const STEPS: u64 = 400_000;
/// The most models that are kept, and the most analyses that are remembered.
const MODELS: usize = 6;
const REMEMBERED: usize = 32;

thread_local! {
    static KNOWN: RefCell<Vec<(Vec<Theory>, Rc<Analysis>)>> = const { RefCell::new(Vec::new()) };
}

/// Axioms that are linked by their operations.
struct Part {
    operations: Vec<Operation>,
    axioms: Vec<Axiom>,
}

impl Analysis {
    /// The work is bounded, done once, and not counted against any running budget.
    pub fn of(theories: &[Theory]) -> Rc<Self> {
        let find = |known: &Vec<(Vec<Theory>, Rc<Self>)>| {
            Some(known.iter().find(|(key, _)| key == theories)?.1.clone())
        };
        KNOWN.with_borrow(find).unwrap_or_else(|| {
            let analysis =
                Rc::new(apart(|| Budget::steps(8 * STEPS).run(|| Self::new(theories))).unwrap_or_default());
            KNOWN.with_borrow_mut(|known| {
                known.truncate(REMEMBERED - 1);
                known.insert(0, (theories.to_vec(), analysis.clone()));
            });
            analysis
        })
    }

    /// Whether the canonical forms of one standard theory decide every equation.
    pub fn decides(&self) -> bool {
        self.collapsed || self.all_standard && self.standard.len() <= 1
    }

    fn new(theories: &[Theory]) -> Self {
        let operations = theories.iter().flat_map(|theory| theory.signature().operations()).cloned();
        let signature = Signature::new(operations).with_theories(theories.iter().cloned());
        let axioms: Vec<&Axiom> = theories.iter().flat_map(Theory::axioms).collect();
        let mut analysis =
            Self { all_standard: true, models: vec![Roles::default(); MODELS], ..Self::default() };
        // An axiom that the calculus derives anyway says nothing.
        for part in parts(axioms.iter().copied().filter(|axiom| !holds_in(axiom, &Roles::default()))) {
            let models = part.models();
            let standard =
                models.iter().find_map(|roles| Some((recognise(roles, &signature)?, roles.clone())));
            let models = standard.as_ref().map_or(models, |(_, free)| vec![free.clone()]);
            analysis.models = analysis
                .models
                .iter()
                .zip(models.iter().cycle())
                .map(|(so_far, next)| so_far.beside(next))
                .collect();
            analysis.all_standard &= standard.is_some();
            analysis.standard.extend(standard);
        }
        let mut models: Vec<Roles> = Vec::new();
        // Separate cells commute, which no axiom may have said. Cells that are one and the same do not.
        let merged = analysis.models.first().and_then(Roles::with_one_cell);
        for roles in std::mem::take(&mut analysis.models).into_iter().chain(merged) {
            if !models.contains(&roles) && axioms.iter().all(|axiom| holds_in(axiom, &roles)) {
                models.push(roles);
            }
        }
        let collapsed = models.is_empty() && Budget::steps(STEPS).run(|| collapses(&signature)) == Ok(true);
        Self { models, collapsed, ..analysis }
    }
}

fn parts<'a>(axioms: impl Iterator<Item = &'a Axiom>) -> Vec<Part> {
    let mut parts: Vec<Part> = Vec::new();
    for axiom in axioms {
        let subterms = [axiom.left(), axiom.right()].into_iter().flat_map(|side| side.any().subterms());
        let operations = subterms.filter_map(|term| match &term {
            AnyTerm::Computation(m) if let ComputationKind::Perform(op, _) = m.kind() => Some(op.clone()),
            _ => None,
        });
        let mut part = Part { operations: operations.collect(), axioms: vec![axiom.clone()] };
        spend(parts.len() as u64);
        for linked in parts
            .extract_if(.., |other| other.operations.iter().any(|op| part.operations.contains(op)))
            .collect::<Vec<_>>()
        {
            part.operations.extend(linked.operations);
            part.axioms.extend(linked.axioms);
        }
        part.operations = Signature::new(part.operations).operations().to_vec();
        parts.push(part);
    }
    parts
}

impl Part {
    /// The first few assignments of roles in which the axioms hold. An operation may be left without one.
    fn models(&self) -> Vec<Roles> {
        let cells = self.operations.len().div_ceil(2).min(2);
        let options = |op: &Operation| {
            [None].into_iter().chain(Role::options(op, cells).into_iter().map(Some)).collect()
        };
        let options: Vec<Vec<Option<Role>>> = self.operations.iter().map(options).collect();
        let mut models = Vec::new();
        // What was found before the steps ran out is kept.
        let _ = Budget::steps(STEPS).run(|| {
            for mut number in 0..options.iter().map(Vec::len).fold(1, usize::saturating_mul) {
                spend(options.len() as u64);
                let roles = Roles::new(self.operations.iter().zip(&options).filter_map(|(op, options)| {
                    let role = options[number % options.len()].clone();
                    number /= options.len();
                    Some((op.clone(), role?))
                }));
                if roles.cells().is_some() && self.axioms.iter().all(|axiom| holds_in(axiom, &roles)) {
                    models.push(roles);
                }
            }
        });
        let constants =
            |roles: &Roles| roles.iter().filter(|(_, role)| matches!(role, Role::Constant(_))).count();
        models.sort_by_key(constants);
        models.truncate(MODELS);
        models
    }
}

/// The name of the standard theory whose free model `roles` is, if its axioms can be derived at `signature`.
fn recognise(roles: &Roles, signature: &Signature) -> Option<&'static str> {
    let mut all: Vec<&(Operation, Role)> = roles.iter().collect();
    all.sort_by_key(|(_, role)| matches!(role, Role::Fail | Role::Put(_)));
    let collect = |kind: Collection, choose: &Operation, fail: Option<&str>| {
        let names = match kind {
            Collection::List => ["semigroup", "monoid"],
            Collection::Bag => ["commutative semigroup", "commutative monoid"],
            Collection::Set => ["semilattice", "semilattice with a unit"],
        };
        let theory = choice("", choose.name(), fail, kind >= Collection::Bag, kind == Collection::Set);
        (names[usize::from(fail.is_some())], theory)
    };
    let (name, theory) = match all.as_slice() {
        [(choose, Role::Choose(kind))] => collect(*kind, choose, None),
        [(choose, Role::Choose(kind)), (fail, Role::Fail)] => collect(*kind, choose, Some(fail.name())),
        [(ask, Role::Get(_))] => ("reader", reader(ask.name(), ask.result()).ok()?),
        [(get, Role::Get(a)), (put, Role::Put(b))] if a == b => {
            ("state", state(get.name(), put.name(), get.result()).ok()?)
        }
        _ => return None,
    };
    let derived = || theory.axioms().iter().all(|axiom| derivable(axiom, signature));
    (Budget::steps(STEPS).run(derived) == Ok(true)).then_some(name)
}
