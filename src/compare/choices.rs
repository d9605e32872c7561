//! The random choices of one test case.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::rc::Rc;

use super::Record;
use crate::Shared;
use crate::budget::{deep, spend};
use crate::calculus::{BaseType, Constant};
use effcat_monad::internal::scramble;

/// One choice in a tree of them. Each part of a generated thing takes its own [child](Choices::child).
///
/// A choice is made when it is first asked for, and then remembered. So a function can be a table that
/// is filled in as it is called. A failing case is shrunk by lowering choices and pruning the tree, so
/// let 0 choose the simplest option, and one that asks for no further choices.
#[derive(Clone)]
pub struct Choices(Shared<Node>);

struct Node {
    /// What to choose, where that is already settled.
    plan: Option<Record>,
    /// The source of any other choice. Without one it is 0.
    seed: Option<u64>,
    case: Rc<Case>,
    choice: Cell<Option<usize>>,
    children: RefCell<Vec<(u64, Choices)>>,
    description: RefCell<Option<Rc<dyn Fn() -> String>>>,
}

struct Case {
    size: usize,
    literals: Rc<[Constant]>,
    /// Whether the model is known to be lawful.
    trusted: bool,
}

const INTEGERS: [i64; 5] = [0, 1, 2, -1, 3];
const STRINGS: [&str; 3] = ["", "a", "b"];
const ELEMENTS: u32 = 3;

impl Choices {
    /// The root of a new case. The same `seed` and `size` give the same choices.
    pub fn new(seed: u64, size: usize) -> Self {
        Self::node(None, Some(scramble(seed)), Rc::new(Case { size, literals: Rc::new([]), trusted: false }))
    }

    /// The root of a case in a lawful model. It follows `plan`, and has more `literals` to draw constants from.
    pub(crate) fn root(plan: Option<Record>, seed: u64, size: usize, literals: Rc<[Constant]>) -> Self {
        Self::node(plan, Some(scramble(seed)), Rc::new(Case { size, literals, trusted: true }))
    }

    fn node(plan: Option<Record>, seed: Option<u64>, case: Rc<Case>) -> Self {
        let (choice, children, description) = Default::default();
        Self(Shared::new(Node { plan, seed, case, choice, children, description }))
    }

    /// How large the things in this case should be: 1 at first, and about 8 in the last cases.
    pub fn size(&self) -> usize {
        self.0.case.size
    }

    /// This choice, as a number below `bound`, or 0 if `bound` is 0.
    pub fn below(&self, bound: usize) -> usize {
        self.choose(bound, |random| random % bound)
    }

    /// This choice, as a position in `weights`, each as likely as its weight. Shrinking may pick any position.
    pub fn weighted(&self, weights: &[usize]) -> usize {
        self.choose(weights.len(), |random| {
            let mut left = random % weights.iter().sum::<usize>().max(1);
            weights
                .iter()
                .position(|weight| left.checked_sub(*weight).map(|rest| left = rest).is_none())
                .unwrap_or(0)
        })
    }

    fn choose(&self, bound: usize, draw: impl FnOnce(usize) -> usize) -> usize {
        spend(1);
        if bound == 0 {
            return 0;
        }
        let settled = self.0.choice.get().or_else(|| self.0.plan.as_ref()?.choice());
        let choice = settled.or_else(|| self.0.seed.map(|seed| draw((seed >> 32) as usize))).unwrap_or(0);
        self.0.choice.set(Some(self.0.choice.get().unwrap_or(choice % bound)));
        choice % bound
    }

    /// This choice, as an element of a base type. There is none of a `data` type, or of a Rust type without samples.
    pub fn constant(&self, base: &BaseType) -> Option<Constant> {
        let options = constants(base, &self.0.case.literals);
        options.get(self.below(options.len())).cloned()
    }

    /// The choice for the part called `key`. The same key gives the same choice again.
    pub fn child(&self, key: u64) -> Self {
        self.descend(key, |plan| plan.child(key))
    }

    /// The same, for an entry of a table. While shrinking, an entry whose argument has changed keeps the
    /// choices of the one that was in its place.
    pub(crate) fn entry(&self, key: u64) -> Self {
        let place = self.0.children.borrow().len();
        self.descend(key, |plan| {
            plan.child(key)
                .or_else(|| plan.children().get(place).or(plan.children().last()).map(|(_, entry)| entry))
        })
    }

    fn descend(&self, key: u64, plan: impl FnOnce(&Record) -> Option<&Record>) -> Self {
        let mut children = self.0.children.borrow_mut();
        spend(children.len() as u64 / 16);
        if let Some((_, known)) = children.iter().rfind(|(known, _)| *known == key) {
            return known.clone();
        }
        let seed = self.0.seed.map(|seed| scramble(seed ^ scramble(key)));
        let child = Self::node(self.0.plan.as_ref().and_then(plan).cloned(), seed, self.0.case.clone());
        children.push((key, child.clone()));
        child
    }

    /// Says what was made from this choice. `text` is called only if the case is shown, after it has
    /// run. It may print children of this choice, and must not hold the choice itself.
    pub fn describe(&self, text: impl Fn() -> String + 'static) {
        self.0.description.replace(Some(Rc::new(text)));
    }

    pub(crate) fn trusts_the_model(&self) -> bool {
        self.0.case.trusted
    }

    pub(crate) fn is_described(&self) -> bool {
        self.0.description.borrow().is_some()
    }

    pub(crate) fn children(&self) -> Vec<Self> {
        self.0.children.borrow().iter().map(|(_, child)| child.clone()).collect()
    }

    /// The choices made so far. A part in which all are 0 is left as one node.
    pub(crate) fn record(&self) -> Record {
        let children = self.0.children.borrow();
        let children = children.iter().map(|(key, child)| (*key, deep(|| child.record()))).collect();
        Some(Record::new(self.0.choice.get(), children))
            .filter(|record| !record.is_zero())
            .unwrap_or_else(Record::zero)
    }

    /// A new case that makes the choices of `record`, and takes 0 for any other.
    pub(crate) fn replay(&self, record: &Record) -> Self {
        Self::node(Some(record.clone()), None, self.0.case.clone())
    }
}

/// The options of [`Choices::constant`], simplest first.
pub(crate) fn constants(base: &BaseType, literals: &[Constant]) -> Vec<Constant> {
    let mut options: Vec<Constant> = match base {
        BaseType::Int => INTEGERS.map(Constant::from).into(),
        BaseType::String => STRINGS.map(Constant::from).into(),
        BaseType::Abstract(name) => (1..=ELEMENTS).map(|n| Constant::Abstract(name.clone(), n)).collect(),
        BaseType::Native(native) => native.samples(),
        BaseType::Data(_) => Vec::new(),
    };
    if !literals.is_empty() {
        let (ty, usual) = (base.clone().into(), options.clone());
        options.extend(
            literals.iter().filter(|literal| literal.ty() == ty && !usual.contains(literal)).cloned(),
        );
    }
    options
}

/// The description, or `_` if there is none.
impl fmt::Display for Choices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let description = self.0.description.borrow().clone();
        f.write_str(&description.map_or_else(|| "_".to_owned(), |text| deep(&*text)))
    }
}

impl fmt::Debug for Choices {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Choices({self})")
    }
}
