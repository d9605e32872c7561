//! Models on trees, each with one flaw.

use std::cell::OnceCell;

use effcat::calculus::Type;
use effcat::compare::Choices;
use effcat::laws::{self, Fault};
use effcat::monad::{Atom, Element, Monad, Sample};
use effcat::set::{Function, Handler, Set, SetModel, Step, Value};
use effcat_models::Resumption;

use crate::{breaks, keeps};

#[derive(Clone, Copy, PartialEq)]
pub enum Flaw {
    None,
    /// The continuation runs outside the handler.
    Shallow,
    WrongClause,
    /// Entering a clause ticks.
    NoisyClause,
    /// A handler with no clauses silences its result.
    Silencing,
    /// Every bind ticks.
    CountingBind,
    /// A bind forgets the ticks of its first half.
    ForgetfulBind,
    NoisyCall,
    Panicking,
    /// A continuation runs once. Resumed again, it gives what it gave the first time.
    OneShot,
    /// A continuation panics if it is resumed again.
    Linear,
    /// A continuation never ends if it is resumed again.
    Hanging,
}

type Tree = Step<Flaw>;

fn tick(rest: Tree) -> Tree {
    Step::Effect("tick".to_owned(), Box::new(rest))
}

/// Applies `f` to each subtree.
fn below(tree: Tree, f: impl Fn(Tree) -> Tree + 'static) -> Tree {
    match tree {
        Step::Perform(op, x, k) => Step::Perform(op, x, Function::new(move |y| f(k.call(y)))),
        Step::Effect(_, rest) => tick(f(*rest)),
        leaf => leaf,
    }
}

fn silent(tree: Tree) -> Tree {
    if let Step::Effect(_, rest) = tree { silent(*rest) } else { below(tree, silent) }
}

impl SetModel for Flaw {
    type Computation = Tree;

    fn unit(&self, value: Value<Self>) -> Tree {
        Step::Return(value)
    }

    fn bind(&self, m: Tree, f: Function<Self>) -> Tree {
        match (*self, m) {
            (Self::CountingBind, Step::Return(value)) => tick(f.call(value)),
            (Self::ForgetfulBind, Step::Effect(_, rest)) => self.bind(*rest, f),
            (Self::Panicking, Step::Return(value)) if value.to_datum(&Type::int()) == Some(2.into()) => {
                panic!("not two")
            }
            (_, Step::Return(value)) => f.call(value),
            (this, m) => below(m, move |subtree| this.bind(subtree, f.clone())),
        }
    }

    fn perform(&self, op: usize, x: Value<Self>) -> Tree {
        Step::Perform(op, x, Function::new(Step::Return))
    }

    fn handle(&self, h: Handler<Self>, m: Tree) -> Tree {
        let (this, deep) = (*self, h.clone());
        let handled = match m {
            Step::Return(result) => result.into_computation(),
            Step::Perform(op, x, k) => {
                let first = OnceCell::new();
                let resume = Function::new(move |y| match this {
                    Self::OneShot | Self::Linear | Self::Hanging => {
                        if first.set(y).is_err() {
                            assert!(this != Self::Linear, "resumed twice");
                            effcat::budget::spend(if this == Self::Hanging { 1 << 40 } else { 0 });
                        }
                        this.handle(deep.clone(), k.call(first.get().cloned().unwrap()))
                    }
                    Self::Shallow => this.bind(k.call(y), Function::new(Value::into_computation)),
                    _ => this.handle(deep.clone(), k.call(y)),
                });
                match this {
                    // In the signature with three operations, the last two have the same type.
                    Self::WrongClause if h.operations() == 3 && op > 0 => h.clause(3 - op, x, resume),
                    Self::NoisyClause => tick(h.clause(op, x, resume)),
                    _ => h.clause(op, x, resume),
                }
            }
            m => below(m, move |subtree| this.handle(deep.clone(), subtree)),
        };
        if this == Self::Silencing && h.operations() == 0 { silent(handled) } else { handled }
    }

    fn apply(&self, f: Function<Self>, x: Value<Self>) -> Tree {
        if *self == Self::NoisyCall { tick(f.call(x)) } else { f.call(x) }
    }

    fn observe(&self, m: Tree) -> Tree {
        m
    }

    fn effect(&self, choices: &Choices) -> Option<Tree> {
        choices.describe(|| "tick".to_owned());
        Some(tick(Step::Return(Value::from_datum(&0.into())?)))
    }
}

#[test]
fn without_a_flaw_it_is_lawful() {
    laws::model(&Set::new(Flaw::None)).seed(0).cases(60).check().assert();
}

#[test]
fn each_handle_law_can_fail_alone() {
    let flaws = [
        (Flaw::Silencing, "handle-unit"),
        (Flaw::Shallow, "handle-mult"),
        (Flaw::WrongClause, "handle-op"),
        (Flaw::NoisyClause, "handle-op"),
    ];
    for (flaw, broken) in flaws {
        breaks(&Set::new(flaw), broken);
        let others = ["handle-unit", "handle-mult", "handle-op"].into_iter().filter(|law| *law != broken);
        others.for_each(|law| keeps(&Set::new(flaw), law));
    }
}

#[test]
fn a_broken_handle_is_unsound() {
    breaks(&Set::new(Flaw::Silencing), "sound-handle-ret");
    breaks(&Set::new(Flaw::Shallow), "sound-handle-let");
    breaks(&Set::new(Flaw::WrongClause), "sound-handle-op");
}

#[test]
fn a_bind_that_counts_or_forgets() {
    breaks(&Set::new(Flaw::CountingBind), "triple-extension");
    breaks(&Set::new(Flaw::ForgetfulBind), "triple-unit");
    keeps(&Set::new(Flaw::ForgetfulBind), "triple-extension");
}

#[test]
fn a_call_with_an_effect_of_its_own() {
    breaks(&Set::new(Flaw::NoisyCall), "exponential-beta");
    keeps(&Set::new(Flaw::NoisyCall), "triple-associativity");
}

#[test]
fn a_failure_is_shrunk_and_shown_whole() {
    let report = laws::model(&Set::new(Flaw::ForgetfulBind)).only("monad-right-unit").seed(5).check();
    let expected = "\
monad-right-unit: failed
  law:   μ ∘ T(η) = id
  with:  types = m : T_S X, result : T_S X
         X = int
         S = {}
         m = [tick]
  left:  return 0
  right: tick; return 0
Set<Flaw>: 1 failed (seed 5)
To see this again, set EFFCAT_SEED=5.";
    assert_eq!(report.to_string(), expected);
}

#[test]
fn a_panic_is_a_failure_with_its_inputs() {
    let counterexample = breaks(&Set::new(Flaw::Panicking), "functor-identity");
    assert!(
        matches!(&counterexample.fault, Fault::Panic(text) if text.starts_with("not two (at tests/laws/broken_trees.rs:"))
    );
    assert_eq!(*counterexample.inputs.last().unwrap(), ("m".to_owned(), "[return 2]".to_owned()));
}

/// A writer whose logs are joined by `2a + b` unless one is empty, which is not associative.
struct Lopsided;

impl Monad for Lopsided {
    type Of<A: Element> = (u8, A);

    fn pure<A: Element>(a: A) -> (u8, A) {
        (0, a)
    }

    fn bind<A: Element, B: Element>((first, a): (u8, A), f: impl Fn(A) -> (u8, B) + 'static) -> (u8, B) {
        let (second, b) = f(a);
        (if second == 0 { first } else { first.wrapping_mul(2).wrapping_add(second) }, b)
    }
}

impl Sample for Lopsided {
    type Recipe = (u8, Atom);
    type Input = ();

    fn build(recipe: (u8, Atom)) -> (u8, Atom) {
        recipe
    }

    fn observe(m: (u8, Atom), (): ()) -> impl PartialEq + std::fmt::Debug {
        m
    }
}

#[test]
fn a_resumption_over_an_unlawful_monad() {
    let model = Resumption::<Lopsided>::model();
    breaks(&model, "triple-associativity");
    breaks(&model, "handle-mult");
    keeps(&model, "handle-unit");
}
