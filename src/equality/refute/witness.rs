//! The search for values on which two terms differ, in a model.

use std::fmt;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::guess::Guess;
use crate::budget::{Budget, Exhausted, deep};
use crate::calculus::{AnyTerm, Checked, Constant};
use crate::compare::{Choices, Compare, Comparison, Record, layout};
use crate::{denote, denote_signature, denote_type};

/// Closed values for an equation's variables, and the different results that a model computed from them.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Witness {
    /// The model's name.
    pub model: String,
    /// Each variable's name and value. A function is a table of the calls that were made.
    pub values: Vec<(String, String)>,
    /// The results of the left side and of the right side: the effects along one path, and then the value.
    pub results: [String; 2],
    case: Choices,
}

/// A model in which no witness was found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Agreement {
    /// The model's name.
    pub model: String,
    /// The different tests that ran to their end. The two sides agreed in each.
    pub tests: usize,
}

/// The two sides, denoted in some model: a test of them for each case.
pub type Test<'a> = Box<dyn Fn(&Choices) -> Comparison + 'a>;

/// A model of any type.
pub trait Tester {
    /// `None` if the model declines the terms.
    fn test(&self, sides: [&Checked<AnyTerm>; 2]) -> Option<Test<'_>>;
}

/// The children of a case.
const VARIABLES: u64 = 0;
const COMPARISON: u64 = 1;

impl<M: Compare> Tester for M {
    fn test(&self, [left, right]: [&Checked<AnyTerm>; 2]) -> Option<Test<'_>> {
        let sides = [denote(self, left).ok()?, denote(self, right).ok()?];
        let variables: Vec<M::Object> =
            left.context().iter().map(|x| denote_type(self, x.ty()).ok()).collect::<Option<_>>()?;
        let (s, a) =
            (denote_signature(self, left.signature()).ok()?, denote_type(self, left.term().ty()).ok()?);
        let codomain = match left.term() {
            AnyTerm::Value(_) => a,
            AnyTerm::Computation(_) => self.monad(&s, &a),
            AnyTerm::Handler(h) => self.handler_object(&denote_signature(self, h.handled()).ok()?, &s, &a),
        };
        Some(Box::new(move |case| {
            let one = self.terminal();
            let point = (0..).zip(&variables).try_fold(self.identity(&one), |context, (index, x)| {
                Some(self.tuple(
                    &one,
                    vec![context, self.arbitrary("x", [&one, x], &case.child(VARIABLES).child(index))?],
                ))
            });
            let Some(point) = point else { return Comparison::Unknown("a variable has no value".to_owned()) };
            let [f, g] = sides.clone().map(|side| self.compose(side, point.clone()));
            self.compare([&one, &codomain], &f, &g, &case.child(COMPARISON))
        }))
    }
}

/// The cases tried in each model. The first of them follow the guess, if there is one.
const CASES: u64 = 500;
const GUESSED: u64 = 48;
/// The further cases of a search that goes far. They draw on more and more integers.
const FAR_CASES: u64 = 250;
/// The cases that the models of the wider search share.
const WIDER_CASES: u64 = 3000;
/// A model is given up on once this many cases did not end, if fewer than that did.
const ENDLESS: usize = 20;

/// The fewest steps for shrinking a witness. When they are spent, the smallest so far stands.
const SHRINKING: u64 = 1_000_000;

pub struct Search<'a> {
    pub sides: [&'a Checked<AnyTerm>; 2],
    pub budget: &'a Budget,
    pub seed: u64,
    pub literals: Rc<[Constant]>,
    pub guess: Option<&'a Guess>,
    /// Whether theories are seen through the models of the wider search.
    pub wider: bool,
}

impl Search<'_> {
    /// A shrunk witness in `model`, or else how far the two sides agreed. It ends with `far` integers, if asked to.
    pub fn run(
        &self,
        model: &str,
        test: &Test<'_>,
        far: bool,
    ) -> Result<Result<Witness, Agreement>, Exhausted> {
        let (mut tests, mut endless, mut inputs) = (0, 0, FxHashSet::default());
        let cases = if self.wider { WIDER_CASES } else { CASES + u64::from(far) * FAR_CASES };
        let found = self.budget.run(|| {
            for number in 0..cases {
                // The first cases may take longer, in case the terms do heavy work whatever their variables are.
                let budget =
                    if number < 2 { self.budget.with_steps(|all| all / 4) } else { self.budget_for_one() };
                let case = self.case(number);
                match budget.run(|| test(&case)) {
                    Ok(Comparison::Different(left, right)) => return Some((case, [left, right], budget)),
                    Ok(Comparison::Tested | Comparison::Proved) => {
                        let mut hasher = DefaultHasher::new();
                        hash_input(&case, &mut hasher);
                        inputs.insert(hasher.finish());
                        tests += 1;
                    }
                    Ok(Comparison::Unknown(_)) => {}
                    Err(_) if endless >= ENDLESS.max(tests) => break,
                    Err(_) => endless += 1,
                }
            }
            None
        });
        match found {
            Ok(Some((case, results, budget))) => self.budget.with_steps(|_| u64::MAX).run(|| {
                // Sides that diverge after they differ use up whatever they are given.
                let short = self.budget_for_one();
                let budget = if differ(test, &case, &short).is_some() { short } else { budget };
                let mut smallest = (case.clone(), results.clone());
                let keep = |smaller: &Choices| {
                    differ(test, smaller, &budget)
                        .inspect(|results| smallest = (smaller.clone(), results.clone()))
                };
                let shrunk =
                    self.budget.with_steps(|all| all.max(SHRINKING)).run(|| case.shrink(results, keep));
                let (case, results) = shrunk.unwrap_or(smallest);
                Ok(self.witness(model, case, results))
            }),
            Err(Exhausted::Interrupted) => Err(Exhausted::Interrupted),
            Ok(None) | Err(_) => Ok(Err(Agreement { model: model.to_owned(), tests: inputs.len() })),
        }
    }

    /// The witness that `model` gives on the very values of `witness`, if it separates the sides there.
    pub fn replay(&self, model: &str, test: &Test<'_>, witness: &Witness) -> Option<Witness> {
        let case = witness.case.replay(&witness.case.record());
        differ(test, &case, self.budget).map(|results| self.witness(model, case, results))
    }

    fn budget_for_one(&self) -> Budget {
        let size = self.sides[0].term().size().saturating_add(self.sides[1].term().size());
        self.budget.with_steps(|all| (all / 500).saturating_add(size.saturating_mul(20)))
    }

    fn case(&self, number: u64) -> Choices {
        let plan = self.guess.filter(|_| number < GUESSED).map(|guess| {
            let [variables, answers] = guess.records(&self.literals, number % 2 == 1);
            Record::new(None, vec![(VARIABLES, variables), (COMPARISON, answers)])
        });
        let plan = if self.wider { Some(Record::at(COMPARISON, layout::wider())) } else { plan };
        let seed = self.seed.wrapping_mul(CASES).wrapping_add(number);
        let beyond = number.checked_sub(CASES).filter(|_| !self.wider);
        let literals =
            beyond.map_or_else(|| self.literals.clone(), |beyond| self.far(2 + beyond as i64 / 10));
        Choices::root(plan, seed, 1 + (number / 2 % 5) as usize, literals)
    }

    /// The literals, the integers up to `reach` and its cube, each with both signs. The small ones come first.
    fn far(&self, reach: i64) -> Rc<[Constant]> {
        let mut all = Vec::new();
        let integers = (2..=reach).chain([reach.pow(3)]).map(Constant::from);
        for constant in integers.chain(self.literals.iter().cloned()) {
            let negated = if let Constant::Int(n) = &constant { Some(Constant::Int(-n)) } else { None };
            for new in [constant].into_iter().chain(negated) {
                all.extend((!all.contains(&new)).then_some(new));
            }
        }
        all.into()
    }

    fn witness(&self, model: &str, case: Choices, results: [String; 2]) -> Witness {
        let value = |(index, name): (u64, String)| (name, case.child(VARIABLES).child(index).to_string());
        let values = (0..).zip(self.sides[0].context_names()).map(value).collect();
        Witness { model: model.to_owned(), values, results, case }
    }
}

/// Hashes what was made from the choices of a case. Different choices may make one value.
fn hash_input(case: &Choices, hasher: &mut DefaultHasher) {
    if case.is_described() {
        case.to_string().hash(hasher);
    } else {
        case.children().iter().for_each(|child| deep(|| hash_input(child, hasher)));
    }
}

fn differ(test: &Test<'_>, case: &Choices, budget: &Budget) -> Option<[String; 2]> {
    if let Ok(Comparison::Different(left, right)) = budget.run(|| test(case)) {
        Some([left, right])
    } else {
        None
    }
}

impl fmt::Display for Witness {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.values.iter().try_for_each(|(name, value)| writeln!(f, "{name} = {value}"))?;
        write!(f, "left:  {}\nright: {}", self.results[0], self.results[1])
    }
}
