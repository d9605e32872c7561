//! The claims of handlers to respect theories, each checked once and only when it matters.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use derive_more::Display;
use effcat::equality::{Prover, Respect, Verdict};
use effcat::surface::Item;

use crate::failure::Failure;
use crate::report::{Notice, Report, warning};

/// One handler and one axiom.
#[derive(Clone, Debug, Display)]
#[display("{handler} respects {}: {respect}", respect.axiom.name())]
pub struct Claim {
    pub handler: String,
    pub respect: Respect,
}

pub struct Claims {
    prover: Prover,
    known: RefCell<HashMap<usize, Checked>>,
}

/// An item's claims. The item is kept so that its address stays its own.
type Checked = (Item, Rc<[Claim]>);

fn address(item: &Item) -> usize {
    std::ptr::from_ref(item.kind()).addr()
}

impl Claims {
    pub fn new(prover: Prover) -> Self {
        Self { prover, known: RefCell::default() }
    }

    pub fn prover(&self) -> &Prover {
        &self.prover
    }

    /// Forgets every verdict. A check that was cut short must not stay unproved: the handler may be violated.
    pub fn forget(&self) {
        self.known.take();
    }

    /// The claims of the handlers that are written in `item`.
    pub fn of(&self, item: &Item) -> Rc<[Claim]> {
        let check = || {
            let claims = item.handlers().iter().flat_map(|written| {
                let claim = |respect: Respect| Claim { handler: written.name().to_owned(), respect };
                self.prover.respects(written.handler()).into_iter().map(claim)
            });
            (item.clone(), claims.collect())
        };
        self.known.borrow_mut().entry(address(item)).or_insert_with(check).1.clone()
    }

    /// Runs a command that gives `item` its meaning, which needs its handlers to respect their theories.
    pub fn using(
        &self,
        item: &Item,
        command: impl FnOnce() -> Result<Report, Failure>,
    ) -> Result<Report, Failure> {
        let warnings = self.require(item)?;
        command().map(|report| Report { notices: [warnings, report.notices].concat(), ..report })
    }

    /// Refuses an item that uses a violated handler, and otherwise gives a warning for each unproved claim.
    pub fn require(&self, item: &Item) -> Result<Vec<Notice>, Failure> {
        let (mut pending, mut seen, mut warnings) = (vec![item], HashSet::new(), Vec::new());
        while let Some(next) = pending.pop() {
            pending.extend(next.dependencies().iter().filter(|used| seen.insert(address(used))));
            for claim in self.of(next).iter() {
                match claim.respect.verdict {
                    Verdict::Equal { .. } => {}
                    Verdict::Distinct { .. } => {
                        return Err(Failure::Violated(item.name().to_owned(), claim.to_string()));
                    }
                    _ => warnings.push(warning(format_args!(
                        "`{}` is not proved to respect `{}`",
                        claim.handler,
                        claim.respect.axiom.name()
                    ))),
                }
            }
        }
        Ok(warnings)
    }
}
