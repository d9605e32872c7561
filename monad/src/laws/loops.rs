//! The laws of loops.

use std::cell::Cell;
use std::rc::Rc;

use super::check::{Law, about, check};
use super::monad::law_of;
use super::panics::catch;
use super::report::counterexample;
use super::stack::was_used;
use super::{Check, Fault, Outcome};
use crate::{Arbitrary, Atom, Gen, MonadLoop, Sample, Step, cost};

const ROUNDS: u32 = 50_000;

/// A loop may run a round more than once, but is stopped after this many.
const MOST_CALLS: u32 = 20 * ROUNDS;

/// The stack that a loop may use. A frame for each round would take over three times as much.
const ROOM: usize = 256 << 10;

/// The stack of the thread that runs the loop. It holds a recursion that cannot be stopped, as in a destructor.
const STACK: usize = 512 << 20;

/// The laws of `tail_rec`: `loop-unfolding`, and `stack-safety` at 50,000 rounds.
///
/// For the second the loop runs on a thread of its own, and fails if its stack grows past 256 KiB. Outside Linux, that is
/// seen only in a round or where an [`Atom`] is cloned.
///
/// ```
/// use effcat_models::monads::State;
///
/// effcat_monad::laws::loops::<State<u8>>().cases(200).check().assert();
/// ```
pub fn loops<M: MonadLoop + Sample>() -> Check<'static> {
    let unfolding = "tail_rec(x, round) = bind(round(x), |Again(y)| tail_rec(y, round), |Done(b)| pure(b))\n\
                     where a round runs f on its atom, and is the last if that gives 1 or no `more` are left";
    let safety = format!(
        "tail_rec(0, |n| pure(if n < {ROUNDS} {{ Again(n + 1) }} else {{ Done(n) }})) = pure({ROUNDS})"
    );
    let safety = Law::new("stack-safety".to_owned(), safety, 1, |seed, cases| {
        if cases == 0 { Outcome::Tested(0) } else { apart::<M>(seed) }
    });
    about::<M>([
        law_of::<M>("loop-unfolding", unfolding, |v| {
            let (more, a, f) = (v.value::<Atom>("more").get().min(2), v.value("a"), v.arrow::<M, Atom>("f"));
            let round = move |(more, a): (u32, Atom)| {
                M::bind(f(a), move |b| {
                    M::pure(if more == 0 || b.get() == 1 {
                        Step::Done(b)
                    } else {
                        Step::Again((more - 1, b))
                    })
                })
            };
            let first = round((more, a));
            let whole = M::tail_rec((more, a), round.clone());
            let rest = move |step| match step {
                Step::Again(next) => M::tail_rec(next, round.clone()),
                Step::Done(b) => M::pure(b),
            };
            [whole, M::bind(first, rest)]
        }),
        check(String::new(), vec![safety]),
    ])
}

fn apart<M: MonadLoop + Sample>(seed: u64) -> Outcome {
    match std::thread::Builder::new().stack_size(STACK).spawn(move || ever_longer::<M>(seed)) {
        Ok(thread) => thread.join().unwrap_or_else(|payload| std::panic::resume_unwind(payload)),
        Err(error) => Outcome::Unknown(format!("There is no thread to run the loop on: {error}.")),
    }
}

/// Shorter loops come first, so that large frames are found before they fill the stack.
fn ever_longer<M: MonadLoop + Sample>(seed: u64) -> Outcome {
    let mut outcomes =
        [ROUNDS / 100, ROUNDS / 10, ROUNDS].into_iter().map(|rounds| long_loop::<M>(seed, rounds));
    outcomes.find(|outcome| !outcome.passed()).unwrap_or(Outcome::Tested(1))
}

fn long_loop<M: MonadLoop + Sample>(seed: u64, rounds: u32) -> Outcome {
    let calls = Rc::new(Cell::new(0));
    let counted = Rc::clone(&calls);
    let round = move |n: Atom| {
        counted.set(counted.get() + 1);
        assert!(counted.get() <= MOST_CALLS);
        cost::spend(1);
        M::pure(if n.get() < rounds { Step::Again(Atom::new(n.get() + 1)) } else { Step::Done(n) })
    };
    let compare = || {
        let input = M::Input::arbitrary(&mut Gen::from_size_and_seed(3, seed));
        let [left, right] = [M::tail_rec(Atom::new(0), round), M::pure(Atom::new(rounds))]
            .map(|side| M::observe(side, input.clone()));
        (left != right).then(|| Fault::Differ(format!("{left:?}"), format!("{right:?}")))
    };
    let fault = match cost::shallow(ROOM, || catch(compare)) {
        None => Fault::Stack(ROOM),
        _ if calls.get() > MOST_CALLS => {
            return Outcome::Unknown(format!("The loop had not ended after {MOST_CALLS} rounds."));
        }
        Some(Ok(None)) if was_used(cost::stack_address(), ROOM) => Fault::Stack(ROOM),
        Some(Ok(None)) => return Outcome::Tested(1),
        Some(Ok(Some(difference))) => difference,
        Some(Err(message)) => Fault::Panic(message),
    };
    Outcome::Failed(counterexample(Vec::new(), fault))
}
