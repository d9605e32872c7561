//! A whole category on values of its own: morphisms are closures, and computations are trees.
//! It says how its values convert, and so needs no generator to be tested.

use std::error::Error;
use std::rc::Rc;

use effcat::budget::{Budget, deep, spend};
use effcat::calculus::{BaseType, ComputationType, Constant, Layer, Signature};
use effcat::category::*;
use effcat::compare::{Choices, Compare, Comparison};
use effcat::laws::{Fault, Outcome};
use effcat::run::{Event, Run, RunError, run};
use effcat::set::{Convert, Head, Set};
use effcat::{denote_signature, denote_type};
use effcat_models::Free;

#[derive(Clone, Copy)]
struct Closures {
    /// A flaw for the laws to find: resuming runs the rest of the computation twice.
    stutters: bool,
}

const LAWFUL: Closures = Closures { stutters: false };
const BROKEN: Closures = Closures { stutters: true };

#[derive(Clone)]
enum Value {
    Data(Rc<Layer<Value>>),
    Function(Rc<dyn Fn(Value) -> Tree>),
    Computation(Rc<Tree>),
}

type Tree = Head<Value>;
type Map = Rc<dyn Fn(Value) -> Value>;

impl Value {
    fn tuple(items: Vec<Self>) -> Self {
        Self::Data(Rc::new(Layer::Tuple(items)))
    }

    fn function(f: impl Fn(Self) -> Tree + 'static) -> Self {
        Self::Function(Rc::new(f))
    }

    fn layer(&self) -> Layer<Self> {
        let Self::Data(layer) = self else { panic!("data was needed") };
        Layer::clone(layer)
    }

    fn item(&self, index: usize) -> Self {
        let Layer::Tuple(items) = self.layer() else { panic!("a tuple was needed") };
        items[index].clone()
    }

    fn call(&self, argument: Self) -> Tree {
        let Self::Function(f) = self else { panic!("a function was needed") };
        spend(1);
        deep(|| f(argument))
    }

    fn tree(&self) -> Tree {
        let Self::Computation(tree) = self else { panic!("a computation was needed") };
        Tree::clone(tree)
    }
}

/// A morphism into some `T Z`.
fn kleisli(f: impl Fn(Value) -> Tree + 'static) -> Map {
    Rc::new(move |x| Value::Computation(Rc::new(f(x))))
}

/// `y ↦ f(x, y)`, for `f : X × Y → T Z`.
fn partial(f: &Map, x: Value) -> Value {
    let f = f.clone();
    Value::function(move |y| f(Value::tuple(vec![x.clone(), y])).tree())
}

fn bind(m: Tree, f: Value) -> Tree {
    match m {
        Head::Return(value) => f.call(value),
        Head::Perform(op, x, k) => Head::Perform(op, x, Value::function(move |y| bind(k.call(y), f.clone()))),
    }
}

impl Closures {
    fn fold(self, handler: Value, m: Tree) -> Tree {
        match m {
            Head::Return(leaf) => leaf.tree(),
            Head::Perform(op, x, k) => {
                let clause = handler.item(op);
                let resume = move |y| {
                    let rest = self.fold(handler.clone(), k.call(y));
                    if self.stutters {
                        bind(rest.clone(), Value::function(move |_| rest.clone()))
                    } else {
                        rest
                    }
                };
                clause.call(Value::tuple(vec![x, Value::function(resume)]))
            }
        }
    }
}

impl Category for Closures {
    type Object = Shape;
    type Morphism = Map;

    fn identity(&self, _: &Shape) -> Map {
        Rc::new(|x| x)
    }

    fn compose(&self, g: Map, f: Map) -> Map {
        Rc::new(move |x| deep(|| g(f(x))))
    }
}

impl Cartesian for Closures {
    fn product(&self, factors: &[Shape]) -> Shape {
        ShapeKind::Product(factors.to_vec()).into()
    }

    fn projection(&self, _: &[Shape], index: usize) -> Map {
        Rc::new(move |tuple| tuple.item(index))
    }

    fn tuple(&self, _: &Shape, components: Vec<Map>) -> Map {
        Rc::new(move |x| Value::tuple(components.iter().map(|f| f(x.clone())).collect()))
    }
}

impl StrongKleisliTriple for Closures {
    fn monad(&self, s: &Signature<Shape>, x: &Shape) -> Shape {
        ShapeKind::Monad(s.clone(), x.clone()).into()
    }

    fn unit(&self, _: &Signature<Shape>, _: &Shape) -> Map {
        kleisli(Head::Return)
    }

    fn extension(&self, _: &Signature<Shape>, _: [&Shape; 3], f: Map) -> Map {
        kleisli(move |pair| bind(pair.item(1).tree(), partial(&f, pair.item(0))))
    }
}

impl KleisliExponentials for Closures {
    fn exponential(&self, s: &Signature<Shape>, y: &Shape, z: &Shape) -> Shape {
        ShapeKind::Exponential(s.clone(), y.clone(), z.clone()).into()
    }

    fn curry(&self, _: &Signature<Shape>, _: [&Shape; 3], f: Map) -> Map {
        Rc::new(move |x| partial(&f, x))
    }

    fn evaluation(&self, _: &Signature<Shape>, _: &Shape, _: &Shape) -> Map {
        kleisli(|pair| pair.item(0).call(pair.item(1)))
    }
}

impl KleisliCoproducts for Closures {
    fn coproduct(&self, summands: &[Shape]) -> Shape {
        ShapeKind::Coproduct(summands.to_vec()).into()
    }

    fn injection(&self, _: &[Shape], index: usize) -> Map {
        Rc::new(move |payload| Value::Data(Rc::new(Layer::Inject(index, payload))))
    }

    fn case(&self, _: &Signature<Shape>, _: &Shape, _: &[Shape], _: &Shape, arms: Vec<Map>) -> Map {
        Rc::new(move |pair| {
            let Layer::Inject(index, payload) = pair.item(1).layer() else {
                panic!("an injection was needed")
            };
            arms[index](Value::tuple(vec![pair.item(0), payload]))
        })
    }
}

impl Operations for Closures {
    fn operation(&self, _: &Signature<Shape>, position: usize) -> Map {
        kleisli(move |x| Head::Perform(position, x, Value::function(Head::Return)))
    }
}

impl Handle for Closures {
    fn handle(&self, _: &Signature<Shape>, _: &Signature<Shape>, _: &Shape) -> Map {
        let this = *self;
        kleisli(move |pair| this.fold(pair.item(0), pair.item(1).tree()))
    }
}

/// Base types and constants are interpreted. Primitives, recursion and theories are declined.
impl Primitives for Closures {
    fn base_type(&self, base: &BaseType) -> Result<Shape, Unsupported> {
        Ok(ShapeKind::Base(base.clone()).into())
    }

    fn constant(&self, constant: &Constant, _: &Shape) -> Result<Map, Unsupported> {
        let value = Value::Data(Rc::new(Layer::Constant(constant.clone())));
        Ok(Rc::new(move |_| value.clone()))
    }
}

impl Convert for Closures {
    type Value = Value;

    fn layer(&self, _: &Shape, value: Value) -> Layer<Value> {
        value.layer()
    }

    fn build(&self, _: &Shape, layer: Layer<Value>) -> Value {
        Value::Data(Rc::new(layer))
    }

    fn call(&self, f: Value, argument: Value) -> Tree {
        f.call(argument)
    }

    fn function(&self, f: Rc<dyn Fn(Value) -> Tree>) -> Value {
        Value::Function(f)
    }

    fn head(&self, m: Value) -> Tree {
        m.tree()
    }

    fn computation(&self, head: Tree) -> Value {
        Value::Computation(Rc::new(head))
    }
}

impl Compare for Closures {
    fn arbitrary(&self, name: &str, objects: [&Shape; 2], choices: &Choices) -> Option<Map> {
        let set = &Set::new(Free);
        Some(self.from_set(set, objects, set.arbitrary(name, objects, choices)?))
    }

    fn compare(&self, objects: [&Shape; 2], f: &Map, g: &Map, choices: &Choices) -> Comparison {
        let set = &Set::new(Free);
        let [f, g] = [f.clone(), g.clone()].map(|side| self.to_set(set, objects, move |x| side(x)));
        set.compare(objects, &f, &g, choices)
    }
}

impl Run for Closures {
    fn start(&self, program: &Map, ty: &ComputationType) -> Result<Event, RunError> {
        let (set, program) = (&Set::new(Free), program.clone());
        let result = self.monad(&denote_signature(self, &ty.signature)?, &denote_type(self, &ty.value)?);
        set.start(&self.to_set(set, [&self.terminal(), &result], move |x| program(x)), ty)
    }
}

const SOURCE: &str = r#"
    effect Ask { ask : unit -> string }
    def main() : string * string = handle (ask(), ask()) with { ask(_, k) -> k("again") }"#;

fn main() -> Result<(), Box<dyn Error>> {
    effcat::laws::model(&LAWFUL).seed(0).cases(30).check().assert();

    let broken = effcat::laws::model(&BROKEN).seed(0).only("handle-op").check();
    let Outcome::Failed(found) = &broken.findings()[0].outcome else { panic!("{broken}") };
    assert!(matches!(found.fault, Fault::Differ(..)));
    println!("{broken}");

    let result = run(&LAWFUL, &effcat::surface::parse(SOURCE)?.call("main", &[])?, &Budget::default())?;
    assert_eq!(result.to_string(), r#"("again", "again")"#);
    println!("{result}");
    Ok(())
}

#[test]
fn closures_are_a_model() {
    main().unwrap();
}

#[test]
fn programs_run_as_they_reduce() {
    let (budget, mut ran) = (Budget::default(), 0);
    for seed in 0..100 {
        let program = effcat::generate::Generator::new(seed).primitives(false).program();
        match run(&LAWFUL, &program, &budget) {
            Err(RunError::Unsupported(_)) => continue,
            result => assert_eq!(result, effcat::run::run_by_reduction(&program, &budget), "seed {seed}"),
        }
        ran += 1;
    }
    assert!(ran >= 50, "only {ran} programs ran");
}
