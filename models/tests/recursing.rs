//! A model whose `bind` recurses, with no care for the stack.

use effcat::budget::Budget;
use effcat::calculus::{Computation, Operation, Signature, Type, Value as Term, Variable};
use effcat::run::run;
use effcat::set::{Function, Handler, Set, SetModel, Step, Value};

const DEPTH: usize = 50_000;

/// An operation waits for [`DEPTH`] moments, and answers with its argument.
#[derive(Clone)]
struct Slow;

#[derive(Clone)]
enum Delayed {
    Now(Value<Slow>),
    Later(Box<Delayed>),
}

impl SetModel for Slow {
    type Computation = Delayed;

    fn unit(&self, value: Value<Self>) -> Delayed {
        Delayed::Now(value)
    }

    fn bind(&self, m: Delayed, f: Function<Self>) -> Delayed {
        match m {
            Delayed::Now(value) => f.call(value),
            Delayed::Later(rest) => Delayed::Later(Box::new(self.bind(*rest, f))),
        }
    }

    fn perform(&self, _: usize, argument: Value<Self>) -> Delayed {
        (0..DEPTH).fold(Delayed::Now(argument), |rest, _| Delayed::Later(Box::new(rest)))
    }

    fn handle(&self, _: Handler<Self>, m: Delayed) -> Delayed {
        self.bind(m, Function::new(Value::into_computation))
    }

    fn observe(&self, m: Delayed) -> Step<Self> {
        match m {
            Delayed::Now(value) => Step::Return(value),
            Delayed::Later(rest) => self.observe(*rest),
        }
    }
}

#[test]
fn a_run_has_room_for_a_bind_that_recurses() {
    let (echo, x) = (Operation::new("echo", Type::int(), Type::int()), Variable::new("x", Type::int()));
    let first = Computation::perform(&echo, Term::constant(7));
    let program = Computation::bind(&x, first, Computation::ret(Term::variable(&x)));
    let program = program.check(&[], &Signature::new([echo])).unwrap();
    assert_eq!(run(&Set::new(Slow), &program, &Budget::default()).unwrap().to_string(), "7");
}
