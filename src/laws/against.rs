//! Running generated programs in two models.

use std::rc::Rc;

use super::{Check, Fault, Outcome};
use crate::budget::Budget;
use crate::calculus::{AnyTerm, Checked, Computation, ValueKind};
use crate::generate::{Generator, Recursion, narrowed, shrink, source};
use crate::run::{Run, RunError, Tree, run, samples};
use effcat_monad::internal::{Law, catch, check, counterexample, mix, short_name};

/// The default number of programs of each kind.
const CASES: usize = 300;
/// The size of the last programs.
const LARGEST: usize = 10;
/// The steps for a run, and for a second try where only the other model has finished.
const STEPS: [u64; 2] = [200_000, 20_000_000];
/// The most programs run to shrink one disagreement.
const ATTEMPTS: usize = 5000;

type Program = Checked<Computation>;
type Runner<'a> = Box<dyn Fn(&Program, &Budget) -> Result<Tree, RunError> + 'a>;

/// Runs generated programs in two models, and shrinks one on which they disagree.
///
/// A counterexample's one input is `program`, a whole `.leff` file. There is a law for each kind of
/// program: `programs-pure`, `programs-primitives`, `programs-data` and `programs-recursion`. A kind that
/// either model does not interpret is declined.
///
/// ```
/// use effcat::{laws, set::Set};
/// use effcat_models::{Free, Machine};
///
/// laws::against(&Machine, &Set::new(Free)).cases(20).check().assert();
/// ```
pub fn against<'a, A: Run, B: Run>(left: &'a A, right: &'a B) -> Check<'a> {
    against_with(
        (&short_name::<A>(), |program, budget| run(left, program, budget)),
        (&short_name::<B>(), |program, budget| run(right, program, budget)),
    )
}

/// [`against`], for any two ways to run a program, each with its name.
///
/// ```
/// use effcat::laws;
/// use effcat::run::{run, run_by_reduction};
/// use effcat_models::Cps;
///
/// let check = laws::against_with(("cps", |m, budget| run(&Cps, m, budget)), ("reduction", run_by_reduction));
/// check.cases(20).check().assert();
/// ```
pub fn against_with<'a>(
    left: (&str, impl Fn(&Checked<Computation>, &Budget) -> Result<Tree, RunError> + 'a),
    right: (&str, impl Fn(&Checked<Computation>, &Budget) -> Result<Tree, RunError> + 'a),
) -> Check<'a> {
    let (subject, statement) = (
        format!("{} against {}", left.0, right.0),
        format!("a program has one result in {} (left) and in {} (right)", left.0, right.0),
    );
    let rivals = Rc::new(Rivals {
        names: [left.0, right.0].map(str::to_owned),
        runners: [Box::new(left.1), Box::new(right.1)],
    });
    let law = |kind: Kind| {
        let rivals = rivals.clone();
        Law::new(kind.name().to_owned(), statement.clone(), CASES, move |seed, cases| {
            rivals.test(kind, seed, cases)
        })
    };
    check(subject, [Kind::Pure, Kind::Primitives, Kind::Data, Kind::Recursion].map(law).into())
}

/// What a program uses beyond handlers, functions, products and sums.
#[derive(Clone, Copy)]
enum Kind {
    Pure,
    Primitives,
    Data,
    Recursion,
}

impl Kind {
    fn name(self) -> &'static str {
        match self {
            Self::Pure => "programs-pure",
            Self::Primitives => "programs-primitives",
            Self::Data => "programs-data",
            Self::Recursion => "programs-recursion",
        }
    }

    /// A program that has what the kind is about, and whose type allows more than one result.
    fn program(self, seed: u64, size: usize) -> Program {
        let generator = Generator::new(seed).size(size);
        let mut generator = match self {
            Self::Pure => generator.primitives(false),
            Self::Primitives => generator,
            Self::Data => generator.data(true),
            Self::Recursion => generator.recursion(Recursion::Terminating),
        };
        loop {
            let program = generator.program();
            let may_differ = !program.signature().operations().is_empty()
                || samples(program.term().ty()).elements.len() > 1;
            if may_differ && program.any().subterms().any(|part| self.is_shown_by(&part)) {
                return program;
            }
        }
    }

    fn is_shown_by(self, part: &AnyTerm) -> bool {
        let AnyTerm::Value(value) = part else { return matches!(self, Self::Pure) };
        match self {
            Self::Pure => true,
            Self::Primitives => matches!(value.kind(), ValueKind::Primitive(..)),
            Self::Data => value.ty().as_data().is_some(),
            Self::Recursion => matches!(value.kind(), ValueKind::Definition(_)),
        }
    }
}

struct Rivals<'a> {
    names: [String; 2],
    runners: [Runner<'a>; 2],
}

/// What became of one program.
enum Trial {
    Agreed,
    /// A model does not interpret it, as this says.
    Declined(String),
    /// Neither model finished it.
    TooLarge,
    /// The model on this side gave no result.
    Stuck(usize, RunError),
    Failed(Fault),
}

impl Rivals<'_> {
    fn test(&self, kind: Kind, seed: u64, cases: usize) -> Outcome {
        let (mut agreed, mut too_large) = (0, 0);
        let (mut declined, mut undecided) = (None, None);
        for number in 0..cases.saturating_mul(4).max(100) {
            if agreed == cases {
                break;
            }
            let size = 2 + number.min(cases) * (LARGEST - 2) / cases;
            let program = kind.program(mix(seed, number as u64), size);
            // A second try is slow, and is not worth it once the law cannot pass.
            let trial = match self.trial(&program, STEPS[0]) {
                Trial::Stuck(_, RunError::Exhausted(_)) if undecided.is_none() => {
                    self.trial(&program, STEPS[1])
                }
                trial => trial,
            };
            match trial {
                Trial::Agreed => agreed += 1,
                Trial::Declined(reason) => _ = declined.get_or_insert(reason),
                Trial::TooLarge if too_large < 3 + cases / 10 => too_large += 1,
                Trial::TooLarge => {
                    return Outcome::Unknown(format!("Too many programs took over {} steps.", STEPS[0]));
                }
                Trial::Stuck(side, error) => {
                    let (name, text) = (&self.names[side], source(&program));
                    undecided.get_or_insert(format!("In {name}, {error}. The program is:\n{text}"));
                }
                Trial::Failed(fault) => return self.shrunk(program, fault),
            }
        }
        match (undecided, declined) {
            (Some(reason), _) => Outcome::Unknown(reason),
            (None, Some(reason)) if agreed == 0 => Outcome::Declined(reason),
            _ => Outcome::Tested(agreed),
        }
    }

    fn trial(&self, program: &Program, steps: u64) -> Trial {
        let mut results = Vec::new();
        for (name, runner) in self.names.iter().zip(&self.runners) {
            match catch(|| runner(program, &Budget::steps(steps))) {
                Err(message) => return Trial::Failed(Fault::Panic(format!("in {name}, {message}"))),
                Ok(Err(RunError::Unsupported(what))) => return Trial::Declined(format!("in {name}, {what}")),
                Ok(result) => results.push(result),
            }
        }
        match (results.remove(0), results.remove(0)) {
            (Ok(left), Ok(right)) if left == right => Trial::Agreed,
            (Ok(left), Ok(right)) => Trial::Failed(Fault::Differ(left.to_string(), right.to_string())),
            (Err(RunError::Exhausted(_)), Err(RunError::Exhausted(_))) => Trial::TooLarge,
            (Err(error), _) => Trial::Stuck(0, error),
            (_, Err(error)) => Trial::Stuck(1, error),
        }
    }

    /// The failure of a smallest program that can be reached from this one.
    fn shrunk(&self, mut program: Program, mut fault: Fault) -> Outcome {
        let mut attempts = 0..ATTEMPTS;
        // A difference says more than a panic, so it is never shrunk into one.
        let differs = |fault: &Fault| matches!(fault, Fault::Differ(..));
        while let Some(found) = smaller(&program).zip(&mut attempts).find_map(|(candidate, _)| {
            match self.trial(&candidate, STEPS[0]) {
                Trial::Failed(new) if differs(&new) || !differs(&fault) => Some((candidate, new)),
                _ => None,
            }
        }) {
            (program, fault) = found;
        }
        Outcome::Failed(counterexample(vec![("program".to_owned(), source(&program))], fault))
    }
}

/// Simpler programs: a closed part at its own type, an edit that keeps the type, or an operation less.
fn smaller(program: &Program) -> impl Iterator<Item = Program> + use<> {
    let signature = program.signature();
    let parts = program.any().subterms().skip(1).filter_map(|part| Computation::try_from(part).ok());
    let mut parts: Vec<Program> =
        parts.filter(|m| m.ty().is_ground()).filter_map(|m| m.check(&[], signature).ok()).collect();
    parts.sort_by_key(|part| part.term().size());
    parts.into_iter().chain(shrink(program)).chain(narrowed(program))
}
