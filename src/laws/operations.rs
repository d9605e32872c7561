//! Checking the operations of a plain monad against a theory.

use std::cell::RefCell;
use std::rc::Rc;

use super::wording::Wording;
use super::{Check, Fault, Outcome};
use crate::budget::deep;
use crate::calculus::{Axiom, Checked, Computation, Datum, Signature, Theory, Value, Variable};
use crate::compare::Choices;
use crate::equality::head;
use crate::monad::{Arbitrary, Atom, Gen, Monad, Sample};
use crate::run::{Event, samples};
use effcat_monad::internal::catch;
use effcat_monad::internal::{Law, check, short_name};

/// The default number of cases for each axiom.
const CASES: usize = 200;
/// The first of some atoms that are easy to find in a text.
const MARKED: u32 = 70_100;

type Perform<M> = Rc<dyn Fn(&str, Datum) -> <M as Monad>::Of<Datum>>;

/// The axioms of `theory`, as laws of the monad `M`. `perform` gives each operation its meaning, from its
/// name and its argument.
///
/// ```
/// use effcat::{laws, theories};
/// use effcat_models::monads::List;
///
/// let choose = |_: &str, _| vec![true.into(), false.into()];
/// let report = laws::operations::<List>(&theories::semilattice("choose"), choose).check();
/// assert_eq!(report.failed(), ["idempotent", "commutative"]);
/// ```
pub fn operations<M: Sample>(
    theory: &Theory,
    perform: impl Fn(&str, Datum) -> M::Of<Datum> + 'static,
) -> Check<'static> {
    let perform: Perform<M> = Rc::new(perform);
    let law = |axiom: &Axiom| {
        let (axiom, perform) = (axiom.clone(), perform.clone());
        Law::new(axiom.name().to_owned(), Wording::lettered(&axiom).statement(), CASES, move |seed, cases| {
            test::<M>(&axiom, &perform, seed, cases)
        })
    };
    check(format!("{} as {}", short_name::<M>(), theory.name()), theory.axioms().iter().map(law).collect())
}

fn test<M: Sample>(axiom: &Axiom, perform: &Perform<M>, seed: u64, cases: usize) -> Outcome {
    let variables: Vec<(&Variable, Vec<Datum>)> =
        axiom.left().context().iter().map(|x| (x, samples(x.ty()).elements)).collect();
    if let Some((x, _)) = variables.iter().find(|(_, values)| values.is_empty()) {
        return Outcome::Unknown(format!("There is no value to try for `{x:?}`."));
    }
    let trial = |case: &Choices, input: &M::Input| {
        let pick =
            |(key, (_, values)): (u64, &(_, Vec<Datum>))| values[case.child(key).below(values.len())].clone();
        let values: Vec<Datum> = (0..).zip(&variables).map(pick).collect();
        let fault = catch(|| compare::<M>(axiom, perform, &values, input))
            .unwrap_or_else(|message| Some(Fault::Panic(message)))?;
        let mut inputs: Vec<_> =
            axiom.left().context_names().into_iter().zip(values.iter().map(Datum::to_string)).collect();
        inputs.extend(Some(("input".to_owned(), format!("{input:?}"))).filter(|(_, shown)| shown != "()"));
        Some(effcat_monad::internal::counterexample(inputs, fault))
    };
    for number in 0..cases {
        let seed = seed.wrapping_mul(1 << 32).wrapping_add(number as u64);
        let (case, mut input) = (
            Choices::new(seed, 1),
            M::Input::arbitrary(&mut Gen::from_size_and_seed(2 + number * 4 / cases, seed)),
        );
        let Some(mut failure) = trial(&case, &input) else { continue };
        for _ in 0..64 {
            let Some(smaller) =
                input.shrink().take(64).find_map(|smaller| Some((trial(&case, &smaller)?, smaller)))
            else {
                break;
            };
            (failure, input) = smaller;
        }
        return Outcome::Failed(case.shrink(failure, |smaller| trial(smaller, &input)).1);
    }
    Outcome::Tested(cases)
}

/// Runs both sides in `M`, and says how they differ, if they do.
fn compare<M: Sample>(
    axiom: &Axiom,
    perform: &Perform<M>,
    values: &[Datum],
    input: &M::Input,
) -> Option<Fault> {
    let (numbered, results) = difference::<M>(axiom, perform, values, input, 0)?;
    let wording = Wording::lettered(axiom);
    let results: Vec<String> = results.iter().map(|result| wording.result(result)).collect();
    // An observation shows only atoms. With numbers that nothing else has, the results can be written in their place.
    if let Ok(Some((marked, _))) = catch(|| difference::<M>(axiom, perform, values, input, MARKED)) {
        let numbers: Vec<String> = (0..results.len()).map(|number| number.to_string()).collect();
        if marked.each_ref().map(|side| unmarked(side, &numbers)) == numbered {
            let [left, right] = marked.map(|side| unmarked(&side, &results));
            return Some(Fault::Differ(left, right));
        }
    }
    let [left, right] = numbered;
    Some(Fault::Differ(
        left,
        format!("{right}\nwhere the results {} are numbered from 0", results.join(", ")),
    ))
}

/// `text`, with `names` in place of the atoms from [`MARKED`] up.
fn unmarked(text: &str, names: &[String]) -> String {
    (MARKED..).zip(names).fold(text.to_owned(), |text, (atom, name)| text.replace(&atom.to_string(), name))
}

/// What is observed of each side if they differ, and their results. Those are atoms, numbered from `first`.
fn difference<M: Sample>(
    axiom: &Axiom,
    perform: &Perform<M>,
    values: &[Datum],
    input: &M::Input,
    first: u32,
) -> Option<([String; 2], Vec<Datum>)> {
    let results: Rc<RefCell<Vec<Datum>>> = Rc::default();
    let [left, right] = [axiom.left(), axiom.right()].map(|side: &Checked<Computation>| {
        let substitution: Vec<(Variable, Value)> =
            side.context().iter().cloned().zip(values.iter().filter_map(Datum::to_value)).collect();
        let closed = side
            .term()
            .substitute(&substitution)
            .check(&[], side.signature())
            .expect("the values have their types");
        let results = results.clone();
        let number = move |result: Datum| {
            let known = results.borrow().iter().position(|other| *other == result);
            M::pure(Atom::new(
                first
                    + known.unwrap_or_else(|| {
                        results.borrow_mut().push(result);
                        results.borrow().len() - 1
                    }) as u32,
            ))
        };
        let event = head(&closed).expect("an axiom's primitives can be computed");
        M::observe(
            M::bind(interpret::<M>(event, side.signature().clone(), perform.clone()), number),
            input.clone(),
        )
    });
    (left != right).then(|| ([format!("{left:?}"), format!("{right:?}")], results.borrow().clone()))
}

/// The paper's interpretation of a theory term in a monad, one operation at a time.
fn interpret<M: Monad>(event: Event, signature: Signature, perform: Perform<M>) -> M::Of<Datum> {
    let (position, argument, resume) = match event {
        Event::Return(result) => return M::pure(result),
        Event::Perform(position, argument, resume) => (position, argument, resume),
    };
    let op = signature.operations()[position].clone();
    M::bind(perform(op.name(), argument), move |answer| {
        let fits = answer.to_value().is_some_and(|value| value.ty() == op.result());
        assert!(fits, "`{}` answers with `{}`, and `{answer}` is not one", op.name(), op.result());
        let next = resume(&answer).expect("an axiom's primitives can be computed");
        deep(|| interpret::<M>(next, signature.clone(), perform.clone()))
    })
}
