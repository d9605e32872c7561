//! A model's `handle` is a family of Eilenberg–Moore algebras, each of which extends its handler.

use effcat::calculus::{Layer, Operation, Signature, Type};
use effcat::category::{Cartesian, Handle, Model, StrongKleisliTriple, algebras, handle_from_algebras};
use effcat::compare::{Choices, Compare, Comparison};
use effcat::set::{Function, Handler, Morphism, Set, SetModel, Step, Value};
use effcat::{denote_signature, denote_type};
use effcat_models::Free;
use effcat_models::free::Tree;

use crate::equations::{Equation, EveryModel, Sides, compare};

/// `S` and `S'`. The operations of `S` have one type, so that a flawed `handle` can confuse them.
fn signatures<M: Model>(c: &M) -> [Signature<M::Object>; 2] {
    let operation = |name: &&str| Operation::new(name, Type::bool(), Type::bool());
    [&["left", "right"][..], &["outer"]]
        .map(|names| denote_signature(c, &Signature::new(names.iter().map(operation))).unwrap())
}

/// What the paper asks of the algebra `a : T K → K` of a handler `h`, where `K` is `T_S' X`.
#[derive(Clone, Copy, Debug, PartialEq)]
enum Law {
    /// `a ∘ η = id`
    Unit,
    /// `a ∘ μ = a ∘ T a`
    Multiplication,
    /// `a (T k (⟦op⟧ x)) = π_op h (x, k)`, for the operation at this position.
    Extends(usize),
}

const LAWS: [Law; 4] = [Law::Unit, Law::Multiplication, Law::Extends(0), Law::Extends(1)];

/// The algebra is the first factor of the domain, so the laws speak of it and not of `handle`.
impl Equation for Law {
    fn sides<M: Model>(&self, c: &M) -> Sides<M> {
        let ([s, outer], x) = (&signatures(c), &denote_type(c, &Type::int())?);
        let (h, k) = (&c.handler_object(s, outer, x), &c.monad(outer, x));
        let tk = &c.monad(s, k);
        let (actions, act) = (&c.exponential(outer, tk, x), c.evaluation(outer, tk, x));
        let algebra_of = |y: &M::Object| c.compose(algebras(c, s, outer, x), c.first(h, y));
        // `(h, y) ↦ a(f(h, y))`, for `f : H × Y → T K`
        let act_on =
            |y: &M::Object, f| c.compose(act.clone(), c.tuple(&c.pair(h, y), vec![algebra_of(y), f]));
        let (y, sides) = match *self {
            Self::Unit => (k.clone(), [act_on(k, c.compose(c.unit(s, k), c.second(h, k))), c.second(h, k)]),
            Self::Multiplication => {
                let ttk = &c.monad(s, tk);
                let flatten = c.compose(c.multiplication(s, k), c.second(h, ttk));
                let with_algebra = c.tuple(&c.pair(h, ttk), vec![algebra_of(ttk), c.second(h, ttk)]);
                let inside = c.compose(c.strong_map(s, [actions, tk, k], act.clone()), with_algebra);
                (ttk.clone(), [act_on(ttk, flatten), act_on(ttk, inside)])
            }
            Self::Extends(op) => {
                let (a, b) = (s.operations()[op].argument(), s.operations()[op].result());
                let resume = &c.exponential(outer, b, x);
                let call = &c.pair(a, resume);
                let perform = c.compose(c.operation(s, op), c.first(a, resume));
                let tree = c.compose(
                    c.strong_map(s, [resume, b, k], c.evaluation(outer, b, x)),
                    c.tuple(call, vec![c.second(a, resume), perform]),
                );
                let clause = c.projection(&c.clause_objects(s, outer, x), op);
                let right =
                    c.compose(c.evaluation(outer, call, x), c.parallel(h, call, clause, c.identity(call)));
                (call.clone(), [act_on(call, c.compose(tree, c.second(h, call))), right])
            }
        };
        Ok(([c.pair(h, &y), k.clone()], sides))
    }
}

#[test]
fn each_handler_gives_an_algebra_that_extends_it_in_every_model() {
    let mut models = EveryModel::default();
    for law in LAWS {
        models.holds(&law, &format!("{law:?}"));
    }
    models.assert_sampled();
}

/// Free monads whose `handle` has a flaw.
#[derive(Clone, Copy, PartialEq)]
enum Flaw {
    /// It runs each leaf twice.
    LeafTwice,
    /// Below the root it takes the other operation's clause.
    SwapsBelow,
    /// It always takes the other operation's clause, which is still a fold.
    Swaps,
}

impl SetModel for Flaw {
    type Computation = Step<Self>;

    fn unit(&self, value: Value<Self>) -> Step<Self> {
        Step::Return(value)
    }

    fn bind(&self, m: Step<Self>, f: Function<Self>) -> Step<Self> {
        let this = *self;
        match m {
            Step::Return(value) => f.call(value),
            Step::Perform(op, x, k) => {
                Step::Perform(op, x, Function::new(move |y| this.bind(k.call(y), f.clone())))
            }
            _ => unreachable!("this model makes no other steps"),
        }
    }

    fn perform(&self, op: usize, x: Value<Self>) -> Step<Self> {
        Step::Perform(op, x, Function::new(Step::Return))
    }

    fn handle(&self, h: Handler<Self>, m: Step<Self>) -> Step<Self> {
        let below = if *self == Self::SwapsBelow { Self::Swaps } else { *self };
        match m {
            Step::Return(leaf) if *self == Self::LeafTwice => self.bind(
                leaf.clone().into_computation(),
                Function::new(move |_| leaf.clone().into_computation()),
            ),
            Step::Return(leaf) => leaf.into_computation(),
            Step::Perform(op, x, k) => {
                let op = if *self == Self::Swaps { 1 - op } else { op };
                h.clone().clause(op, x, Function::new(move |y| below.handle(h.clone(), k.call(y))))
            }
            _ => unreachable!("this model makes no other steps"),
        }
    }

    fn observe(&self, m: Step<Self>) -> Step<Self> {
        m
    }
}

#[test]
fn a_flawed_handle_gives_no_such_algebras() {
    let broken = |flaw: Flaw| {
        let differs = |law: &Law| matches!(compare(&Set::new(flaw), law, 100), Ok(Comparison::Different(..)));
        LAWS.into_iter().filter(differs).collect::<Vec<_>>()
    };
    assert!(broken(Flaw::LeafTwice).contains(&Law::Unit));
    assert_eq!(broken(Flaw::SwapsBelow), [Law::Multiplication]);
    assert_eq!(broken(Flaw::Swaps), [Law::Extends(0), Law::Extends(1)]);
}

/// The algebra of the free monad that extends the tuple `clauses`, written without `handle`.
fn fold(clauses: Value<Free>, tree: Tree) -> Tree {
    let Some(Layer::Tuple(items)) = clauses.layer() else { panic!("a handler is a tuple") };
    match Free.observe(tree) {
        Step::Return(leaf) => leaf.into_computation(),
        Step::Perform(op, x, k) => {
            let resume = Function::new(move |y| fold(clauses.clone(), k.call(y)));
            items[op].clone().into_function().call(Value::from_layer(Layer::Tuple(vec![x, resume.into()])))
        }
        _ => unreachable!("the free model makes no other steps"),
    }
}

#[test]
fn the_family_of_folds_gives_the_free_models_handle() {
    let c = &Set::new(Free);
    let ([s, outer], x) = (&signatures(c), &denote_type(c, &Type::int()).unwrap());
    let family = Morphism::from_fn(|h: Value<Free>| {
        Function::new(move |tree: Value<Free>| fold(h.clone(), tree.into_computation())).into()
    });
    let (handle, k) = (handle_from_algebras(c, s, outer, x, family), &c.monad(outer, x));
    let domain = &c.pair(&c.handler_object(s, outer, x), &c.monad(s, k));
    for seed in 0..100 {
        let answer = c.compare([domain, k], &handle, &c.handle(s, outer, x), &Choices::new(seed, 3));
        assert_eq!(answer, Comparison::Tested, "seed {seed}");
    }
}
