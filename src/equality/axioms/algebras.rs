//! Finding small algebras that satisfy some axioms.
//!
//! Most of them satisfy much more besides. One is kept only if it tells apart two terms that those before it did
//! not, and only after each identity has been checked in it at every valuation.

use std::rc::Rc;

use quickcheck::{Arbitrary, Gen};

use super::identities::{Identity, identities};
use super::models::operations;
use super::tables::{Instance, Tables};
use crate::budget::{Budget, spend};
use crate::calculus::{Axiom, Signature};
use crate::theories::{Algebra, Symbols};

/// The sizes of carrier that are tried, each with the most entries that the tables may have.
const SIZES: [(usize, usize); 6] = [(2, 512), (3, 512), (4, 512), (5, 64), (6, 48), (7, 24)];
/// The tries at each size, and the steps for them all. One try may take an eighth.
const TRIES: usize = 100;
const STEPS: u64 = 600_000;
/// The most algebras that are kept of each size.
const KEPT: usize = 6;

/// Some algebras that satisfy `axioms`, smallest first.
pub fn algebras(axioms: &[&Axiom]) -> Vec<Algebra> {
    let signature = Signature::new(axioms.iter().flat_map(|axiom| operations(axiom)));
    let symbols = Rc::new(Symbols::new(signature.operations()));
    let all = || axioms.iter().map(|axiom| identities(axiom, &symbols)).collect::<Option<Vec<_>>>();
    let Ok(Some(identities)) = Budget::steps(STEPS).run(all) else { return Vec::new() };
    let identities: Vec<Identity> = identities.into_iter().flatten().collect();
    let mut random = Gen::from_size_and_seed(1, 0);
    let (mut terms, mut found) = (Terms::new(&symbols, &mut random), Vec::new());
    for (size, most) in SIZES {
        let (empty, enough) = (Tables::empty(&symbols, size), found.len() + KEPT);
        if !(1..=most).contains(&empty.entries()) {
            continue;
        }
        // What was found before the steps ran out is kept.
        let _ = Budget::steps(STEPS).run(|| {
            let instances = instances(&identities, size);
            for _ in 0..TRIES {
                let complete = || empty.clone().complete(instances.iter().collect(), &mut random);
                let algebra = match Budget::steps(STEPS / 8).run(complete) {
                    Ok(Some(algebra)) if found.len() < enough => algebra,
                    Ok(_) => break,
                    Err(_) => continue,
                };
                if terms.refine(&algebra, &mut random) && identities.iter().all(|law| law.holds_in(&algebra))
                {
                    found.push(algebra);
                }
            }
        });
    }
    found
}

fn instances(identities: &[Identity], size: usize) -> Vec<Instance<'_>> {
    let each = identities.iter().map(|law| law.valuations(size).into_iter().map(move |values| (law, values)));
    each.flatten().collect()
}

/// Random small terms, in classes that no algebra has told apart yet. The first few are the variables.
struct Terms {
    /// A symbol, and the positions of its operands among the terms before it.
    applications: Vec<(usize, Vec<usize>)>,
    classes: Vec<usize>,
}

impl Terms {
    const VARIABLES: usize = 3;
    const APPLICATIONS: usize = 250;
    const VALUATIONS: usize = 24;

    fn new(symbols: &Symbols, random: &mut Gen) -> Self {
        let mut below = |bound: usize| usize::arbitrary(random) % bound;
        let mut applications = Vec::new();
        for made in (0..Self::APPLICATIONS).filter(|_| !symbols.all().is_empty()) {
            let symbol = below(symbols.all().len());
            let operand = |_| below(Self::VARIABLES + made).min(below(Self::VARIABLES + made));
            applications.push((symbol, (0..symbols.all()[symbol].arity()).map(operand).collect()));
        }
        Self { classes: vec![0; Self::VARIABLES + applications.len()], applications }
    }

    /// Splits the classes by the terms' values in `algebra`, and says whether that made more of them.
    fn refine(&mut self, algebra: &Algebra, random: &mut Gen) -> bool {
        let before = self.classes.iter().max().copied();
        for _ in 0..Self::VALUATIONS {
            spend(self.classes.len() as u64 / 4);
            let variable = |_| usize::arbitrary(random) % algebra.size;
            let mut values: Vec<usize> = (0..Self::VARIABLES).map(variable).collect();
            for (symbol, operands) in &self.applications {
                values.push(algebra.apply(*symbol, operands.iter().map(|operand| values[*operand])));
            }
            let (mut numbers, mut next) = (vec![None; values.len() * algebra.size], 0..);
            for (class, value) in self.classes.iter_mut().zip(values) {
                let number = &mut numbers[*class * algebra.size + value];
                *number = number.or_else(|| next.next());
                *class = number.unwrap_or_default();
            }
        }
        self.classes.iter().max().copied() > before
    }
}
