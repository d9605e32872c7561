//! A model in finite sets, which borrows nothing from another: an object is a number, and a morphism is a table.
//!
//! No finite model can tell two computations of one type apart. This one says whether there can be any:
//! `T_S X` has one element if `X` has some or `S` can abort, and otherwise none.

use std::error::Error;
use std::rc::Rc;

use effcat::budget::{Budget, spend};
use effcat::calculus::{BaseType, ComputationType, Datum, Layer, Signature, Type};
use effcat::category::*;
use effcat::compare::{Choices, Compare, Comparison, Finite};
use effcat::denote_type;
use effcat::laws::{Fault, Outcome};
use effcat::run::{Event, Run, RunError, run};

/// The object `n` is the set `{0, …, n − 1}`.
struct FinSet {
    /// A flaw for the laws to find: `tuple` writes its digits backwards.
    backwards: bool,
}

const LAWFUL: FinSet = FinSet { backwards: false };
const BROKEN: FinSet = FinSet { backwards: true };

#[derive(Clone)]
struct Table {
    codomain: usize,
    images: Rc<[usize]>,
}

fn table(domain: usize, codomain: usize, f: impl Fn(usize) -> usize) -> Table {
    spend(domain as u64);
    let images: Rc<[usize]> = (0..domain).map(f).collect();
    assert!(images.iter().all(|y| *y < codomain), "this is no function from {domain} to {codomain}");
    Table { codomain, images }
}

/// The only function into a set of at most one element. Making it checks that there is one.
fn unique(domain: usize, codomain: usize) -> Table {
    table(domain, codomain, |_| 0)
}

impl Category for FinSet {
    type Object = usize;
    type Morphism = Table;

    fn identity(&self, x: &usize) -> Table {
        table(*x, *x, |n| n)
    }

    fn compose(&self, g: Table, f: Table) -> Table {
        table(f.images.len(), g.codomain, |n| g.images[f.images[n]])
    }
}

/// A tuple is a numeral whose digits are its items.
impl Cartesian for FinSet {
    fn product(&self, factors: &[usize]) -> usize {
        factors.iter().product()
    }

    fn projection(&self, factors: &[usize], index: usize) -> Table {
        let place = self.product(&factors[index + 1..]);
        table(self.product(factors), factors[index], |n| n / place % factors[index])
    }

    fn tuple(&self, x: &usize, mut components: Vec<Table>) -> Table {
        if self.backwards {
            components.reverse();
        }
        let numeral = |n: usize| components.iter().fold(0, |front, f| front * f.codomain + f.images[n]);
        table(*x, components.iter().map(|f| f.codomain).product(), numeral)
    }
}

impl StrongKleisliTriple for FinSet {
    fn monad(&self, s: &Signature<usize>, x: &usize) -> usize {
        let aborts = s.operations().iter().any(|op| *op.argument() > 0 && *op.result() == 0);
        usize::from(*x > 0 || aborts)
    }

    fn unit(&self, s: &Signature<usize>, x: &usize) -> Table {
        unique(*x, self.monad(s, x))
    }

    fn extension(&self, s: &Signature<usize>, [x, y, z]: [&usize; 3], _: Table) -> Table {
        unique(x * self.monad(s, y), self.monad(s, z))
    }
}

impl KleisliExponentials for FinSet {
    fn exponential(&self, s: &Signature<usize>, y: &usize, z: &usize) -> usize {
        if *y == 0 { 1 } else { self.monad(s, z) }
    }

    fn curry(&self, s: &Signature<usize>, [x, y, z]: [&usize; 3], _: Table) -> Table {
        unique(*x, self.exponential(s, y, z))
    }

    fn evaluation(&self, s: &Signature<usize>, y: &usize, z: &usize) -> Table {
        unique(self.exponential(s, y, z) * y, self.monad(s, z))
    }
}

impl KleisliCoproducts for FinSet {
    fn coproduct(&self, summands: &[usize]) -> usize {
        summands.iter().sum()
    }

    fn injection(&self, summands: &[usize], index: usize) -> Table {
        let before = self.coproduct(&summands[..index]);
        table(summands[index], self.coproduct(summands), |n| before + n)
    }

    fn case(&self, s: &Signature<usize>, x: &usize, summands: &[usize], z: &usize, _: Vec<Table>) -> Table {
        unique(x * self.coproduct(summands), self.monad(s, z))
    }
}

impl Operations for FinSet {
    fn operation(&self, s: &Signature<usize>, position: usize) -> Table {
        let op = &s.operations()[position];
        unique(*op.argument(), self.monad(s, op.result()))
    }
}

impl Handle for FinSet {
    fn handle(&self, handled: &Signature<usize>, outer: &Signature<usize>, x: &usize) -> Table {
        let result = self.monad(outer, x);
        unique(self.handler_object(handled, outer, x) * self.monad(handled, &result), result)
    }
}

/// An abstract type has three elements. Other base types, primitives, recursion and theories are declined.
impl Primitives for FinSet {
    fn base_type(&self, base: &BaseType) -> Result<usize, Unsupported> {
        match base {
            BaseType::Abstract(_) => Ok(3),
            _ => Err(Unsupported::BaseType(base.name().to_owned())),
        }
    }
}

impl Finite for FinSet {
    type Element = usize;

    fn elements(&self, x: &usize) -> Vec<usize> {
        (0..*x).collect()
    }

    fn image(&self, f: &Table, x: &usize) -> usize {
        f.images[*x]
    }

    fn tabulate(&self, [x, y]: [&usize; 2], images: Vec<usize>) -> Option<Table> {
        Some(table(*x, *y, |n| images[n]))
    }
}

impl Compare for FinSet {
    fn arbitrary(&self, _: &str, objects: [&usize; 2], choices: &Choices) -> Option<Table> {
        self.arbitrary_table(objects, choices)
    }

    fn compare(&self, [x, _]: [&usize; 2], f: &Table, g: &Table, choices: &Choices) -> Comparison {
        self.compare_tables(x, f, g, choices)
    }
}

/// There is one morphism `1 → T_S A`, so a program can be read only if there is one thing that it can do.
impl Run for FinSet {
    fn start(&self, _: &Table, ty: &ComputationType) -> Result<Event, RunError> {
        let operations = ty.signature.operations();
        // What may be given to each operation, and then what may be returned.
        let payloads = Type::sum(operations.iter().map(|op| op.argument().clone()).chain([ty.value.clone()]));
        if denote_type(self, &payloads)? != 1 {
            return Err(RunError::Unreadable);
        }
        let Some(Datum::Inject(_, position, payload)) =
            Datum::read(&payloads, payloads.clone(), |ty| self.only(&ty))
        else {
            return Err(RunError::Unreadable);
        };
        if position == operations.len() {
            return Ok(Event::Return(Datum::clone(&payload)));
        }
        // The program cannot return, so this operation is never answered.
        Ok(Event::Perform(position, Datum::clone(&payload), Rc::new(|_| Err(RunError::Unreadable))))
    }
}

impl FinSet {
    /// The outermost layer of the only element of `ty`, with each part known by its type.
    fn only(&self, ty: &Type) -> Option<Layer<Type>> {
        if let Some(factors) = ty.factors() {
            return Some(Layer::Tuple(factors.to_vec()));
        }
        let summands = ty.summands()?;
        let index = summands.iter().position(|summand| denote_type(self, summand) == Ok(1))?;
        Some(Layer::Inject(index, summands[index].clone()))
    }
}

const SOURCE: &str = "
    type a
    effect Fail { fail : unit -> empty }
    def which() : (a -> empty) + (a -> a) = handle let _ = fail() in in2(fun x -> x)
        with { fail(_, _) -> in2(fun x -> x) }
    def stop() : empty ! Fail = fail()
    def either() : bool = true";

fn main() -> Result<(), Box<dyn Error>> {
    effcat::laws::model(&LAWFUL).seed(0).cases(50).check().assert();

    let broken = effcat::laws::model(&BROKEN).seed(0).only("product-beta").check();
    let Outcome::Failed(found) = &broken.findings()[0].outcome else { panic!("{broken}") };
    assert!(matches!(found.fault, Fault::Differ(..)));
    println!("{broken}");

    let (program, budget) = (effcat::surface::parse(SOURCE)?, Budget::default());
    for (name, expected) in [("which", "in2(<fun>)"), ("stop", "fail()")] {
        let result = run(&LAWFUL, &program.call(name, &[])?, &budget)?;
        assert_eq!(result.to_string(), expected);
        println!("{name}: {result}");
    }
    assert_eq!(run(&LAWFUL, &program.call("either", &[])?, &budget), Err(RunError::Unreadable));
    Ok(())
}

#[test]
fn finite_sets_are_a_model() {
    main().unwrap();
}

#[test]
fn tables_are_compared_at_every_element() {
    let (f, choices) = (LAWFUL.identity(&100), Choices::new(0, 1));
    assert_eq!(LAWFUL.compare([&100, &100], &f, &f, &choices), Comparison::Tested);
    let answer = LAWFUL.compare([&100, &100], &f, &table(100, 100, |n| n % 99), &choices);
    assert_eq!((answer, choices.to_string()), (Comparison::Different("99".into(), "0".into()), "99".into()));
}

#[test]
fn every_table_is_offered_and_shown() {
    let mut seen = std::collections::BTreeSet::new();
    for seed in 0..100 {
        let choices = Choices::new(seed, 1);
        let f = LAWFUL.arbitrary("f", [&2, &3], &choices).unwrap();
        assert_eq!(choices.to_string(), format!("{{ 0 -> {} | 1 -> {} }}", f.images[0], f.images[1]));
        seen.insert(f.images);
    }
    assert_eq!(seen.len(), 9);
    assert!(LAWFUL.arbitrary("f", [&1, &0], &Choices::new(0, 1)).is_none());
    assert!(LAWFUL.arbitrary("f", [&0, &0], &Choices::new(0, 1)).is_some());
}

#[test]
fn a_result_that_can_be_read_is_that_of_reduction() {
    let (budget, mut read) = (Budget::default(), 0);
    for seed in 0..300 {
        let program = effcat::generate::Generator::new(seed).primitives(false).size(2).program();
        match run(&LAWFUL, &program, &budget) {
            Err(RunError::Unreadable | RunError::Unsupported(_)) => continue,
            result => assert_eq!(result, effcat::run::run_by_reduction(&program, &budget), "seed {seed}"),
        }
        read += 1;
    }
    println!("{read} results were read");
    assert!(read >= 10, "only {read} results were read");
}
