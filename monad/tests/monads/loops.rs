//! The laws of loops.

use std::rc::Rc;

use effcat_monad::{Atom, Element, Fun, Monad, MonadLoop, Step, laws};

use crate::expect::{always_found, each_law_can_fail, passes};
use crate::lawful::{Maybe, Writer};

macro_rules! tail_rec {
    ($name:ident($start:pat, $round:pat) = $body:expr) => {
        impl MonadLoop for $name {
            fn tail_rec<A: Element, B: Element>(
                $start: A,
                $round: impl Fn(A) -> Self::Of<Step<A, B>> + 'static,
            ) -> Self::Of<B> {
                $body
            }
        }
    };
}

/// A writer's loop, which puts logs together by `append`.
fn logging<A, B>(
    mut a: A,
    round: impl Fn(A) -> (Vec<u8>, Step<A, B>),
    append: fn(&mut Vec<u8>, Vec<u8>),
) -> (Vec<u8>, B) {
    let mut log = Vec::new();
    loop {
        let (more, step) = round(a);
        append(&mut log, more);
        match step {
            Step::Again(next) => a = next,
            Step::Done(b) => return (log, b),
        }
    }
}

tail_rec!(Writer(start, round) = logging(start, round, Vec::extend));

alias!(LastLog = Writer);
sample!(LastLog: (Vec<u8>, Atom));
tail_rec!(LastLog(start, round) = logging(start, round, |log, more| *log = more));

#[test]
fn a_loop_that_keeps_only_the_last_log_is_found() {
    always_found("loop-unfolding", laws::loops::<LastLog>);
    passes(laws::loops::<Writer>());
}

type Round<M, A, B> = Rc<dyn Fn(A) -> <M as Monad>::Of<Step<A, B>>>;

fn by_bind<M: Monad, A: Element, B: Element>(a: A, round: Round<M, A, B>) -> M::Of<B> {
    M::bind(round(a), move |step| match step {
        Step::Again(next) => by_bind::<M, A, B>(next, round.clone()),
        Step::Done(b) => M::pure(b),
    })
}

tail_rec!(Maybe(start, round) = by_bind::<Self, A, B>(start, Rc::new(round)));

monad!(Lazy: Rc<dyn Fn(u8) -> A>, pure(a) = Rc::new(move |_| a.clone()), bind(m, f) = Rc::new(move |r| f(m(r))(r)));
sample!(Lazy: Fun<u8, Atom>, build(table) = Rc::new(move |r| table.call(&r)), observe(m, r: u8) = m(r));
tail_rec!(Lazy(start, round) = by_bind::<Self, A, B>(start, Rc::new(round)));

#[test]
fn a_loop_that_grows_the_stack_is_reported_and_the_process_lives() {
    always_found("stack-safety", laws::loops::<Maybe>);
    always_found("stack-safety", laws::loops::<Lazy>);
    assert!(laws::loops::<Lazy>().cases(1).check().to_string().contains("stack: grew past 256 KiB"));
}

alias!(Stuck = Maybe);
sample!(Stuck: Option<Atom>);
tail_rec!(
    Stuck(start, round) = loop {
        if let Step::Done(b) = round(start.clone())? {
            return Some(b);
        }
    }
);

#[test]
fn a_loop_that_does_not_end_is_not_a_pass() {
    let report = laws::loops::<Stuck>().seed(0).check();
    assert!(report.to_string().ends_with("Stuck: 2 unknown (seed 0)"), "{report}");
}

#[test]
fn each_law_of_a_loop_can_fail() {
    each_law_can_fail([
        (laws::loops::<LastLog>(), "loop-unfolding"),
        (laws::loops::<Maybe>(), "stack-safety"),
    ]);
}

monad!(Deferred: (String, A), pure(a) = (String::new(), a), bind((log, a), f) = {
    let (more, b) = f(a);
    (log + &more, b)
});
sample!(Deferred: (String, Atom));

impl MonadLoop for Deferred {
    fn tail_rec<A: Element, B: Element>(
        mut a: A,
        round: impl Fn(A) -> (String, Step<A, B>) + 'static,
    ) -> (String, B) {
        let mut log: Box<dyn FnOnce() -> String> = Box::new(String::new);
        loop {
            let (more, step) = round(a);
            log = Box::new(move || log() + &more);
            match step {
                Step::Again(next) => a = next,
                Step::Done(b) => return (log(), b),
            }
        }
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_stack_that_grows_after_the_last_round_is_reported() {
    assert_eq!(laws::loops::<Deferred>().seed(0).cases(50).check().failed(), ["stack-safety"]);
}
