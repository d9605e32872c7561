//! The laws of errors, state, readers and writers, on one monad that has them all and can break each.

use std::fmt::Debug;
use std::rc::Rc;

use effcat_monad::{
    Atom, Element, Fun, Monad, MonadError, MonadPlus, MonadReader, MonadState, MonadWriter, Sample, laws,
};

use crate::expect::{always_found, each_law_can_fail, passes};

pub const LAWFUL: u8 = 0;
pub const FLIPS_ERRORS: u8 = 1;
pub const CATCH_LOGS: u8 = 2;
const GET_LOGS: u8 = 3;
const PUT_LOGS: u8 = 4;
const ASK_LOGS: u8 = 5;
const LOCAL_LOGS: u8 = 6;
const LOCAL_LEAKS: u8 = 7;
const TELL_LOGS: u8 = 8;
const LISTEN_LOSES: u8 = 9;
const LISTEN_HEARS_ALL: u8 = 10;

pub struct App<const FAULT: u8>;

#[derive(Clone, Debug, PartialEq)]
pub struct World {
    environment: Atom,
    state: Atom,
    log: Vec<bool>,
}

type Action<A> = Rc<dyn Fn(&mut World) -> Result<A, bool>>;

impl<const FAULT: u8> App<FAULT> {
    /// `run`, after a stray item in the log if this is the `fault`.
    fn logging<A>(fault: u8, run: impl Fn(&mut World) -> Result<A, bool> + 'static) -> Action<A> {
        Rc::new(move |world| {
            world.log.extend((fault == FAULT).then_some(true));
            run(world)
        })
    }
}

impl<const FAULT: u8> Monad for App<FAULT> {
    type Of<A: Element> = Action<A>;

    fn pure<A: Element>(a: A) -> Action<A> {
        Rc::new(move |_| Ok(a.clone()))
    }

    fn bind<A: Element, B: Element>(m: Action<A>, f: impl Fn(A) -> Action<B> + 'static) -> Action<B> {
        Rc::new(move |world| f(m(world).map_err(|error| error ^ (FAULT == FLIPS_ERRORS))?)(world))
    }
}

impl<const FAULT: u8> Sample for App<FAULT> {
    type Recipe = Fun<(Atom, Atom), (Result<Atom, bool>, Atom, Option<bool>)>;
    type Input = (Atom, Atom, Vec<bool>);

    fn build(table: Self::Recipe) -> Action<Atom> {
        Rc::new(move |world| {
            let (result, state, item) = table.call(&(world.environment, world.state));
            world.state = state;
            world.log.extend(item);
            result
        })
    }

    fn observe(m: Action<Atom>, (environment, state, log): Self::Input) -> impl PartialEq + Debug {
        let mut world = World { environment, state, log };
        (m(&mut world), world)
    }
}

impl<const FAULT: u8> MonadError for App<FAULT> {
    type Error = bool;

    fn throw<A: Element>(error: bool) -> Action<A> {
        Rc::new(move |_| Err(error))
    }

    fn catch<A: Element>(m: Action<A>, handler: impl Fn(bool) -> Action<A> + 'static) -> Action<A> {
        Self::logging(CATCH_LOGS, move |world| m(world).or_else(|error| handler(error)(world)))
    }
}

impl<const FAULT: u8> MonadPlus for App<FAULT> {
    fn zero<A: Element>() -> Action<A> {
        Self::throw(false)
    }

    fn or<A: Element>(m: Action<A>, n: Action<A>) -> Action<A> {
        Self::catch(m, move |fatal| if fatal { Self::throw(true) } else { n.clone() })
    }
}

impl<const FAULT: u8> MonadState for App<FAULT> {
    type State = Atom;

    fn get() -> Action<Atom> {
        Self::logging(GET_LOGS, |world| Ok(world.state))
    }

    fn put(state: Atom) -> Action<()> {
        Self::logging(PUT_LOGS, move |world| {
            world.state = state;
            Ok(())
        })
    }
}

impl<const FAULT: u8> MonadReader for App<FAULT> {
    type Environment = Atom;

    fn ask() -> Action<Atom> {
        Self::logging(ASK_LOGS, |world| Ok(world.environment))
    }

    fn local<A: Element>(change: impl Fn(Atom) -> Atom + 'static, m: Action<A>) -> Action<A> {
        Self::logging(LOCAL_LOGS, move |world| {
            let outer = world.environment;
            world.environment = change(outer);
            let result = m(world);
            if FAULT != LOCAL_LEAKS {
                world.environment = outer;
            }
            result
        })
    }
}

impl<const FAULT: u8> MonadWriter for App<FAULT> {
    type Log = Vec<bool>;

    fn append(first: Vec<bool>, second: Vec<bool>) -> Vec<bool> {
        [first, second].concat()
    }

    fn tell(log: Vec<bool>) -> Action<()> {
        Self::logging(TELL_LOGS, move |world| {
            world.log.extend(&log);
            Ok(())
        })
    }

    fn listen<A: Element>(m: Action<A>) -> Action<(A, Vec<bool>)> {
        Rc::new(move |world| {
            let start = if FAULT == LISTEN_HEARS_ALL { 0 } else { world.log.len() };
            let a = m(world)?;
            Ok((
                a,
                if FAULT == LISTEN_LOSES { world.log.split_off(start) } else { world.log[start..].to_vec() },
            ))
        })
    }
}

#[test]
fn the_monad_without_a_fault_passes() {
    type M = App<LAWFUL>;
    passes(laws::monad::<M>().and(laws::errors::<M>()).and(laws::state::<M>()));
    passes(laws::reader::<M>().and(laws::writer::<M>()));
}

#[test]
fn a_listen_that_loses_the_log_is_found() {
    always_found("listen-forget", laws::writer::<App<LISTEN_LOSES>>);
}

#[test]
fn each_law_of_an_operation_can_fail() {
    each_law_can_fail([
        (laws::errors::<App<FLIPS_ERRORS>>(), "throw-bind"),
        (laws::errors::<App<CATCH_LOGS>>(), "catch-throw catch-pure catch-rethrow catch-associativity"),
        (laws::state::<App<GET_LOGS>>(), "get-put put-get get-get"),
        (laws::state::<App<PUT_LOGS>>(), "get-put put-put"),
        (laws::reader::<App<ASK_LOGS>>(), "ask-discard ask-ask local-scope"),
        (
            laws::reader::<App<LOCAL_LOGS>>(),
            "local-ask local-identity local-composition local-pure local-bind",
        ),
        (laws::reader::<App<LOCAL_LEAKS>>(), "local-ask local-pure local-bind local-scope"),
        (laws::writer::<App<TELL_LOGS>>(), "tell-empty tell-append listen-tell"),
        (laws::writer::<App<LISTEN_LOSES>>(), "listen-tell listen-forget listen-then"),
        (laws::writer::<App<LISTEN_HEARS_ALL>>(), "listen-pure listen-tell listen-then"),
    ]);
}
