//! From the patterns of a `case` to a tree of tests, each on one part of the value.
//!
//! The tree tests what the first arm that may still match asks for next, and never tests a part twice.

mod example;

use rustc_hash::FxHashMap;

use super::draft::{Binder, BinderKind};
use super::unify::Ty;
use crate::Shared;
use crate::budget::deep;
use crate::calculus::{Constant, Data};

/// More values without an arm than this are not looked for.
const MOST_MISSING: usize = 8;

pub struct Matching {
    /// The parts that the patterns mention, each after the one that it lies in. The first is the whole value.
    pub parts: Vec<Part>,
    pub arms: Vec<Arm>,
    pub tree: Shared<Decision>,
    /// Values that have no arm, as patterns.
    pub missing: Vec<String>,
    /// The types of which some test names each case, and has nothing for the rest.
    pub exhausted: Vec<Ty>,
}

/// Where a part of the value is, given the position of the part around it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Part {
    Whole,
    Item { of: usize, index: usize },
    Payload { of: usize, index: usize },
}

#[derive(Default)]
pub struct Arm {
    /// What it asks of each part, outermost first.
    tests: Vec<(usize, Test)>,
    /// The patterns within it that always match, each with its part.
    pub binders: Vec<(usize, Binder)>,
    /// How many leaves of the tree it is.
    pub reached: usize,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Test {
    Case(usize),
    Constant(Constant),
}

pub enum Decision {
    Arm(usize),
    /// What to do for each outcome at `part`, and for those that are left.
    Split {
        part: usize,
        branches: Vec<(Test, Shared<Self>)>,
        otherwise: Option<Shared<Self>>,
    },
}

/// The cases of a type.
#[derive(Clone)]
pub enum Cases {
    Data(Data),
    Bool,
    Sum(usize),
}

impl Cases {
    pub fn len(&self) -> usize {
        match self {
            Self::Data(data) => data.constructors().len(),
            Self::Bool => 2,
            Self::Sum(width) => *width,
        }
    }

    pub fn name(&self, index: usize) -> String {
        match self {
            Self::Data(data) => data.constructors()[index].to_string(),
            Self::Bool => (index == 0).to_string(),
            Self::Sum(_) => format!("in{}", index + 1),
        }
    }
}

/// What the patterns say of a part.
#[derive(Clone)]
enum Form {
    Plain,
    Tuple(usize),
    Cases(Cases, Ty),
}

/// An arm that may still match.
#[derive(Clone, Copy)]
struct Row {
    arm: usize,
    /// Its tests before this position are passed.
    next: usize,
    /// How many are not passed yet.
    left: usize,
}

struct Matcher<'a> {
    parts: Vec<Part>,
    positions: FxHashMap<Part, usize>,
    forms: Vec<Form>,
    arms: Vec<Arm>,
    /// What each arm asks of each part.
    asked: FxHashMap<(usize, usize), Test>,
    /// The outcome at each part on the way here. For those that are left, it is one of them.
    outcomes: Vec<Option<Test>>,
    missing: Vec<String>,
    exhausted: Vec<Ty>,
    fuel: &'a mut u64,
}

impl Matching {
    /// Matches a value of type `ty` against `patterns`, unless that takes more than `fuel`.
    pub fn new<'p>(
        ty: &Ty,
        patterns: impl Iterator<Item = &'p Binder>,
        cases: &mut dyn FnMut(&Ty) -> Option<Cases>,
        fuel: &mut u64,
    ) -> Option<Self> {
        let mut this = Matcher {
            parts: vec![Part::Whole],
            positions: FxHashMap::default(),
            forms: vec![cases(ty).map_or(Form::Plain, |cases| Form::Cases(cases, ty.clone()))],
            arms: Vec::new(),
            asked: FxHashMap::default(),
            outcomes: Vec::new(),
            missing: Vec::new(),
            exhausted: Vec::new(),
            fuel,
        };
        for pattern in patterns {
            let mut arm = Arm::default();
            this.flatten(pattern, 0, &mut arm, cases);
            this.asked.extend(arm.tests.iter().map(|(part, test)| ((this.arms.len(), *part), test.clone())));
            this.arms.push(arm);
        }
        this.outcomes = vec![None; this.parts.len()];
        let rows = this.arms.iter().enumerate().map(|(arm, all)| Row { arm, next: 0, left: all.tests.len() });
        let rows: Vec<Row> = rows.collect();
        // A `case` on a sum is one in the calculus too, even if its only arm is `_`.
        let blind = this.arms.iter().all(|arm| arm.tests.is_empty() && arm.binders.is_empty());
        let tree = if blind && matches!(this.forms[0], Form::Cases(..)) {
            this.split(0, &rows)
        } else {
            this.decide(rows)
        }?;
        let Matcher { parts, arms, missing, exhausted, .. } = this;
        Some(Self { parts, arms, tree, missing, exhausted })
    }
}

impl Matcher<'_> {
    fn part(&mut self, part: Part) -> usize {
        *self.positions.entry(part).or_insert_with(|| {
            self.parts.push(part);
            self.forms.push(Form::Plain);
            self.parts.len() - 1
        })
    }

    /// Adds to `arm` what `pattern` asks of the part `of`, and what it binds.
    fn flatten(
        &mut self,
        pattern: &Binder,
        of: usize,
        arm: &mut Arm,
        cases: &mut dyn FnMut(&Ty) -> Option<Cases>,
    ) {
        deep(|| match &*pattern.kind {
            BinderKind::Ignore => {}
            BinderKind::Constant(constant) => arm.tests.push((of, Test::Constant(constant.clone()))),
            BinderKind::Case(ty, index, payload) => {
                if let (Form::Plain, Some(cases)) = (&self.forms[of], cases(ty)) {
                    self.forms[of] = Form::Cases(cases, ty.clone());
                }
                arm.tests.push((of, Test::Case(*index)));
                let part = self.part(Part::Payload { of, index: *index });
                self.flatten(payload, part, arm, cases);
            }
            BinderKind::Items(items) => {
                self.forms[of] = Form::Tuple(items.len());
                for (index, item) in
                    items.iter().enumerate().filter(|(_, item)| !matches!(*item.kind, BinderKind::Ignore))
                {
                    let part = self.part(Part::Item { of, index });
                    self.flatten(item, part, arm, cases);
                }
            }
            BinderKind::Bind(..) | BinderKind::Tuple(_) | BinderKind::Widen(..) => {
                arm.binders.push((of, pattern.clone()));
            }
        });
    }

    fn decide(&mut self, mut rows: Vec<Row>) -> Option<Shared<Decision>> {
        let Some(first) = rows.first_mut().filter(|_| self.missing.len() < MOST_MISSING) else {
            self.note_missing();
            return Some(Shared::new(Decision::Split { part: 0, branches: Vec::new(), otherwise: None }));
        };
        let arm = &mut self.arms[first.arm];
        if first.left == 0 {
            arm.reached += 1;
            return Some(Shared::new(Decision::Arm(first.arm)));
        }
        while self.outcomes[arm.tests[first.next].0].is_some() {
            first.next += 1;
        }
        let part = arm.tests[first.next].0;
        deep(|| self.split(part, &rows))
    }

    fn note_missing(&mut self) {
        if self.missing.len() < MOST_MISSING {
            self.missing.push(self.example());
        }
    }

    fn split(&mut self, part: usize, rows: &[Row]) -> Option<Shared<Decision>> {
        let (groups, rest) = self.group(part, rows)?;
        let others = self.others(part, &groups);
        let mut branches = Vec::new();
        for (test, rows) in groups {
            self.outcomes[part] = Some(test.clone());
            branches.push((test, self.decide(rows)?));
        }
        let mut otherwise = None;
        if rest.is_empty() {
            self.exhausted.extend(if let Form::Cases(_, ty) = &self.forms[part] {
                Some(ty.clone())
            } else {
                None
            });
            for other in others {
                self.outcomes[part] = Some(other);
                self.note_missing();
            }
        } else if let Some(other) = others.into_iter().next() {
            self.outcomes[part] = Some(other);
            otherwise = Some(self.decide(rest)?);
        }
        self.outcomes[part] = None;
        Some(Shared::new(Decision::Split { part, branches, otherwise }))
    }

    /// The rows that may match after each outcome at `part` that some row asks for, and after any other.
    /// Each list ends at a row that is sure to match.
    fn group(&mut self, part: usize, rows: &[Row]) -> Option<(Vec<Group>, Vec<Row>)> {
        let is_open = |rows: &[Row]| rows.last().is_none_or(|row| row.left > 0);
        let (mut groups, mut rest): (Vec<Group>, Vec<Row>) = Default::default();
        let (mut positions, mut open) = (FxHashMap::default(), Vec::new());
        for &row in rows {
            if !is_open(&rest) {
                break;
            }
            let mut work = 1;
            if let Some(test) = self.asked.get(&(row.arm, part)) {
                let position = *positions.entry(test).or_insert_with(|| {
                    work += rest.len();
                    open.push(groups.len());
                    groups.push((test.clone(), rest.clone()));
                    groups.len() - 1
                });
                let group = &mut groups[position].1;
                if is_open(group) {
                    group.push(Row { left: row.left - 1, ..row });
                }
            } else {
                open.retain(|&position| is_open(&groups[position].1));
                open.iter().for_each(|&position| groups[position].1.push(row));
                work += open.len();
                rest.push(row);
            }
            let left = self.fuel.checked_sub(work as u64);
            *self.fuel = left.unwrap_or(0);
            left?;
        }
        Some((groups, rest))
    }

    /// Some outcomes at `part` that are not those of `groups`, if there are any.
    fn others(&self, part: usize, groups: &[Group]) -> Vec<Test> {
        let taken: rustc_hash::FxHashSet<&Test> = groups.iter().map(|(test, _)| test).collect();
        let is_new = |test: &Test| !taken.contains(test);
        let constant = |n: usize| match groups.first() {
            Some((Test::Constant(Constant::Int(_)), _)) => Constant::from(n as i64),
            _ if n == 0 => "".into(),
            _ => n.to_string().as_str().into(),
        };
        match &self.forms[part] {
            Form::Cases(cases, _) => {
                (0..cases.len()).map(Test::Case).filter(is_new).take(MOST_MISSING).collect()
            }
            _ => (0..).map(|n| Test::Constant(constant(n))).filter(is_new).take(1).collect(),
        }
    }
}

/// An outcome, and the rows that may match after it.
type Group = (Test, Vec<Row>);
