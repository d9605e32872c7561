//! The claims of handlers to respect theories, each checked once and only when it matters.

use std::cell::RefCell;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use effcat::equality::{FreeProver, Prover, Respect, Verdict};
use effcat::surface::{Item, ItemKind, Program};

use crate::failure::Failure;
use crate::report::{Notice, Report, warning};
use crate::subject::doubts;

/// What is asked of an equation.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Question {
    /// Whether it is derivable, and so true in every model.
    Derivable,
    /// Whether it is true in the free model.
    Free,
}

/// One handler and one axiom.
#[derive(Clone, Debug)]
pub struct Claim {
    pub handler: String,
    pub respect: Respect,
}

pub struct Claims {
    prover: Prover,
    free: RefCell<FreeProver>,
    /// The declarations, whose equations may serve as lemmas.
    items: RefCell<Vec<Item>>,
    known: RefCell<HashMap<(usize, Question), Checked>>,
}

/// An item's claims. The item is kept so that its address stays its own.
type Checked = (Item, Rc<[Claim]>);

fn address(item: &Item) -> usize {
    std::ptr::from_ref(item.kind()).addr()
}

impl Claim {
    /// `HANDLER respects AXIOM`
    pub fn name(&self) -> String {
        format!("{} respects {}", self.handler, self.respect.axiom.name())
    }

    pub fn is_unproved(&self) -> bool {
        !self.respect.verdict.is_equal() && !self.respect.verdict.is_distinct()
    }
}

impl Claims {
    pub fn new(prover: Prover) -> Self {
        let free = RefCell::new(prover.in_free_model());
        Self { prover, free, items: RefCell::default(), known: RefCell::default() }
    }

    /// Takes the equations of `program` as the lemmas on offer.
    pub fn follow(&self, program: &Program) {
        self.items.replace(program.items().to_vec());
    }

    pub fn prover(&self) -> &Prover {
        &self.prover
    }

    /// The prover for the free model, with the equations that come before `item` as lemmas, and the handlers by name.
    pub fn free_prover(&self, item: &Item) -> FreeProver {
        let mut prover = self.free.borrow().clone();
        for earlier in self.items.borrow().iter().take_while(|earlier| address(earlier) != address(item)) {
            prover = match earlier.kind() {
                ItemKind::Equation { left, right, .. } => {
                    prover.lemma(earlier.name(), left, right).expect("the sides were checked at one type")
                }
                ItemKind::Handler(handler) => prover.naming(earlier.name(), handler),
                _ => prover,
            };
        }
        prover
    }

    /// Forgets every verdict. A check that was cut short must not stay unproved: the handler may be violated.
    pub fn forget(&self) {
        self.known.take();
        self.free.replace(self.prover.in_free_model());
    }

    /// The claims of the handlers that are written in `item`, in one order for both questions.
    pub fn of(&self, item: &Item, question: Question) -> Rc<[Claim]> {
        let check = || {
            let mut claims = Vec::new();
            for written in item
                .handlers()
                .iter()
                .filter(|written| !written.handler().term().handled().theories().is_empty())
            {
                let respects = match question {
                    Question::Derivable => self.prover.respects(written.handler()),
                    Question::Free => self.free_prover(item).respects(written.handler()),
                };
                claims.extend(
                    respects.into_iter().map(|respect| Claim { handler: written.name().to_owned(), respect }),
                );
            }
            (item.clone(), claims.into())
        };
        self.known.borrow_mut().entry((address(item), question)).or_insert_with(check).1.clone()
    }

    /// What `items` use from elsewhere that has a violated claim.
    pub fn violated_imports(&self, items: &[Item], question: Question) -> Vec<Item> {
        let mut names: HashSet<&str> = items.iter().map(Item::name).collect();
        let mut seen: HashSet<usize> = items.iter().map(address).collect();
        let (mut pending, mut violated): (Vec<&Item>, _) = (items.iter().collect(), Vec::new());
        while let Some(next) = pending.pop() {
            pending.extend(next.dependencies().iter().filter(|used| seen.insert(address(used))));
            let is_violated =
                || self.of(next, question).iter().any(|claim| claim.respect.verdict.is_distinct());
            if !names.contains(next.name()) && is_violated() {
                names.insert(next.name());
                violated.push(next.clone());
            }
        }
        violated
    }

    /// Runs a command that gives `item` its meaning, which needs its handlers to respect their theories.
    pub fn using(
        &self,
        item: &Item,
        question: Question,
        command: impl FnOnce() -> Result<Report, Failure>,
    ) -> Result<Report, Failure> {
        let warnings = self.warnings(item, question, true)?;
        command().map(|report| Report { notices: [warnings, report.notices].concat(), ..report })
    }

    /// Refuses an item that uses a violated handler, and otherwise gives the warnings about all that it uses.
    pub fn require(&self, item: &Item, question: Question) -> Result<Vec<Notice>, Failure> {
        self.warnings(item, question, false)
    }

    /// With `both`, a warning says so if its claim is proved in the free model.
    fn warnings(&self, item: &Item, question: Question, both: bool) -> Result<Vec<Notice>, Failure> {
        let (mut pending, mut seen, mut warnings) = (vec![item], HashSet::new(), Vec::new());
        while let Some(next) = pending.pop() {
            pending.extend(next.dependencies().iter().filter(|used| seen.insert(address(used))));
            // Those about an equation come with its verdict.
            if !matches!(next.kind(), ItemKind::Equation { .. }) {
                warnings.extend(doubts(next).map(warning));
            }
            for (position, claim @ Claim { handler, respect }) in self.of(next, question).iter().enumerate() {
                match respect.verdict {
                    Verdict::Equal { .. } => {}
                    Verdict::Distinct { .. } => {
                        return Err(Failure::Violated(
                            item.name().to_owned(),
                            format!("{}: {respect}", claim.name()),
                        ));
                    }
                    _ => {
                        let free = both && self.of(next, Question::Free)[position].respect.verdict.is_equal();
                        warnings.push(warning(format_args!(
                            "`{handler}` is not proved to respect `{}`{}",
                            respect.axiom.name(),
                            if free { " in every model, only in the free one" } else { "" }
                        )));
                    }
                }
            }
        }
        Ok(warnings)
    }
}
