//! Write a model with an order: an analysis that bounds how many operations a program performs.
//!
//! It forgets which integer a value is, and follows every arm that a `case` may take. So the laws hold of
//! it as inequations: a step of computation can lower a bound, and never raises it.

use std::error::Error;
use std::rc::Rc;

use effcat::budget::{deep, spend};
use effcat::calculus::{BaseType, Checked, Computation, ComputationType, Constant, Primitive};
use effcat::calculus::{Signature, Type, TypeKind, Variable};
use effcat::category::*;
use effcat::compare::{Choices, Compare, Comparison};
use effcat::generate::Generator;

/// The analysis, and two wrong ones.
#[derive(Clone, Copy, PartialEq)]
enum Bounds {
    Sound,
    /// It looks at only the first arm that a `case` may take.
    FirstArm,
    /// It takes the clauses of a handler to run at most once.
    OneRound,
}

/// What is known of a value.
#[derive(Clone)]
enum Known {
    /// There is none, as after an operation that never answers.
    Never,
    /// It may be any value of its type.
    Any,
    Tuple(Rc<[Known]>),
    /// The injections that it may be, each with its argument.
    OneOf(Rc<[(usize, Known)]>),
    Function(Map),
    /// A computation: the most operations on any path, and its result.
    AtMost(u64, Rc<Known>),
}

/// A monotone function.
type Map = Rc<dyn Fn(Known) -> Known>;

const UNBOUNDED: u64 = u64::MAX;
/// The most operations that a handler is followed through. Past that, nothing is known.
const ROUNDS: u64 = 16;

fn map(f: impl Fn(Known) -> Known + 'static) -> Map {
    Rc::new(move |x| {
        spend(1);
        deep(|| f(x))
    })
}

fn tuple(items: impl IntoIterator<Item = Known>) -> Known {
    let items: Rc<[Known]> = items.into_iter().collect();
    if let [only] = &*items { only.clone() } else { Known::Tuple(items) }
}

impl Known {
    /// The item at `index`, in a tuple of `count`.
    fn item(&self, index: usize, count: usize) -> Self {
        match self {
            Self::Tuple(items) if count > 1 => items[index].clone(),
            _ => self.clone(),
        }
    }

    fn halves(&self) -> (Self, Self) {
        (self.item(0, 2), self.item(1, 2))
    }

    /// The injections that it may be, in a sum of `count`.
    fn arms(&self, count: usize) -> Vec<(usize, Self)> {
        match self {
            Self::OneOf(arms) => arms.to_vec(),
            Self::Never => Vec::new(),
            _ => (0..count).map(|index| (index, Self::Any)).collect(),
        }
    }

    /// A computation serves as a function that ignores its argument.
    fn call(&self, x: Self) -> Self {
        if let Self::Function(f) = self { f(x) } else { self.clone() }
    }

    /// A computation's bound and its result.
    fn outcome(&self) -> (u64, Self) {
        match self {
            Self::AtMost(bound, result) => (*bound, (**result).clone()),
            Self::Function(f) => f(Self::Any).outcome(),
            Self::Never => (0, Self::Never),
            _ => (UNBOUNDED, Self::Any),
        }
    }

    /// The least upper bound.
    fn join(self, other: Self) -> Self {
        spend(1);
        match (self, other) {
            (Self::Never, x) | (x, Self::Never) => x,
            (Self::Any, _) | (_, Self::Any) => Self::Any,
            (Self::Tuple(a), Self::Tuple(b)) => {
                tuple(a.iter().zip(&*b).map(|(a, b)| a.clone().join(b.clone())))
            }
            (Self::OneOf(a), Self::OneOf(b)) => {
                let mut arms = a.to_vec();
                for (index, new) in b.iter().cloned() {
                    match arms.iter_mut().find(|(known, _)| *known == index) {
                        Some((_, old)) => *old = old.clone().join(new),
                        None => arms.push((index, new)),
                    }
                }
                Self::OneOf(arms.into())
            }
            (Self::AtMost(m, a), Self::AtMost(n, b)) => {
                Self::AtMost(m.max(n), Rc::new((*a).clone().join((*b).clone())))
            }
            (f, g) => Self::Function(map(move |x| f.call(x.clone()).join(g.call(x)))),
        }
    }
}

/// An object is a type, and `T_S X` is `unit -> X ! S`.
impl Category for Bounds {
    type Object = Type;
    type Morphism = Map;

    fn identity(&self, _: &Type) -> Map {
        map(|x| x)
    }

    fn compose(&self, g: Map, f: Map) -> Map {
        map(move |x| g(f(x)))
    }
}

impl Cartesian for Bounds {
    fn product(&self, factors: &[Type]) -> Type {
        Type::product(factors.to_vec())
    }

    fn projection(&self, factors: &[Type], index: usize) -> Map {
        let count = factors.len();
        map(move |x| x.item(index, count))
    }

    fn tuple(&self, _: &Type, components: Vec<Map>) -> Map {
        map(move |x| tuple(components.iter().map(|f| f(x.clone()))))
    }
}

impl StrongKleisliTriple for Bounds {
    fn monad(&self, s: &Signature, x: &Type) -> Type {
        self.exponential(s, &Type::unit(), x)
    }

    fn unit(&self, _: &Signature, _: &Type) -> Map {
        map(|x| Known::AtMost(0, Rc::new(x)))
    }

    fn extension(&self, _: &Signature, _: [&Type; 3], f: Map) -> Map {
        map(move |input| {
            let (x, m) = input.halves();
            let (before, y) = m.outcome();
            let (after, z) = f(tuple([x, y])).outcome();
            Known::AtMost(before.saturating_add(after), Rc::new(z))
        })
    }
}

impl KleisliExponentials for Bounds {
    fn exponential(&self, s: &Signature, y: &Type, z: &Type) -> Type {
        Type::function(y.clone(), z.clone(), s.clone())
    }

    fn curry(&self, _: &Signature, _: [&Type; 3], f: Map) -> Map {
        map(move |x| {
            let f = f.clone();
            Known::Function(map(move |y| f(tuple([x.clone(), y]))))
        })
    }

    fn evaluation(&self, _: &Signature, _: &Type, _: &Type) -> Map {
        map(|input| input.item(0, 2).call(input.item(1, 2)))
    }
}

impl KleisliCoproducts for Bounds {
    fn coproduct(&self, summands: &[Type]) -> Type {
        Type::sum(summands.to_vec())
    }

    fn injection(&self, _: &[Type], index: usize) -> Map {
        map(move |x| Known::OneOf([(index, x)].into()))
    }

    fn case(&self, _: &Signature, _: &Type, _: &[Type], _: &Type, arms: Vec<Map>) -> Map {
        let most = if *self == Self::FirstArm { 1 } else { arms.len() };
        map(move |input| {
            let (x, sum) = input.halves();
            let possible = sum.arms(arms.len()).into_iter().take(most);
            possible.map(|(index, y)| arms[index](tuple([x.clone(), y]))).fold(Known::Never, Known::join)
        })
    }
}

impl Operations for Bounds {
    fn operation(&self, _: &Signature, _: usize) -> Map {
        map(|_| Known::AtMost(1, Rc::new(Known::Any)))
    }
}

impl Handle for Bounds {
    /// Each round covers one more operation before the leaf. It may be any, on any argument.
    fn handle(&self, handled: &Signature, _: &Signature, _: &Type) -> Map {
        let (this, count) = (*self, handled.operations().len());
        map(move |input| {
            let (h, m) = input.halves();
            let (bound, leaf) = m.outcome();
            let round = |rest: Known, _| {
                let (bound, result) = rest.outcome();
                let call = tuple([Known::Any, Known::AtMost(bound, Rc::new(result))]);
                (0..count).map(|op| h.item(op, count).call(call.clone())).fold(rest, Known::join)
            };
            match bound {
                _ if count == 0 => leaf,
                1.. if this == Self::OneRound => round(leaf, 0),
                ..=ROUNDS => (0..bound).fold(leaf, round),
                _ => Known::Any,
            }
        })
    }
}

/// Nothing is known of a constant, of what a primitive gives, or of a recursive function.
impl Primitives for Bounds {
    fn base_type(&self, base: &BaseType) -> Result<Type, Unsupported> {
        Ok(base.clone().into())
    }

    fn constant(&self, _: &Constant, _: &Type) -> Result<Map, Unsupported> {
        Ok(map(|_| Known::Any))
    }

    fn primitive(&self, _: &Primitive, _: &Type, _: &Type) -> Result<Map, Unsupported> {
        Ok(map(|_| Known::Any))
    }

    fn fixed_point(&self, _: &str, _: &Signature, _: [&Type; 2], _: Map) -> Result<Map, Unsupported> {
        Ok(map(|_| Known::Any))
    }
}

impl Compare for Bounds {
    /// What the sound analysis makes of a random term, which is monotone. Where there is no term, `Any`.
    fn arbitrary(&self, _: &str, [x, y]: [&Type; 2], choices: &Choices) -> Option<Map> {
        let (seed, size) = (choices.child(0).below(1 << 16), choices.child(1).below(choices.size() + 2));
        let ty = ComputationType { value: y.clone(), signature: Signature::empty() };
        let context = [Variable::new("input", x.clone())];
        let term = Generator::new(seed as u64).size(size).computation_of(&context, &ty);
        let Some(term) = term.filter(|_| choices.child(2).weighted(&[3, 1]) == 0) else {
            choices.describe(|| "any".to_owned());
            return Some(map(|_| Known::Any));
        };
        let f = effcat::denote(&Self::Sound, &term).ok()?;
        // Small terms perform little, so their functions may be made to cost more.
        let extra = choices.child(3).below(3) as u64;
        choices.describe(move || match extra {
            0 => term.to_string(),
            _ => format!("{term}, with each call dearer by {extra}"),
        });
        Some(map(move |x| dearer(&ty.value, f(tuple([Known::Any, x])).outcome().1, extra)))
    }

    fn compare(&self, objects: [&Type; 2], f: &Map, g: &Map, choices: &Choices) -> Comparison {
        match (self.at_most(objects, f, g, choices), self.at_most(objects, g, f, choices)) {
            (Comparison::Tested, Comparison::Different(right, left)) => Comparison::Different(left, right),
            (first, _) => first,
        }
    }

    fn is_ordered(&self) -> bool {
        true
    }

    fn at_most(&self, [x, y]: [&Type; 2], f: &Map, g: &Map, choices: &Choices) -> Comparison {
        let input = element(x, &choices.child(0));
        match excess(y, &f(input.clone()), &g(input), &choices.child(1)) {
            Some([left, right]) => Comparison::Different(left, right),
            None => Comparison::Tested,
        }
    }

    fn upper_bound(&self, _: [&Type; 2], f: &Map, g: &Map) -> Option<Map> {
        let (f, g) = (f.clone(), g.clone());
        Some(map(move |x| f(x.clone()).join(g(x))))
    }
}

/// `x`, with `extra` more operations in each call of a function in it.
fn dearer(ty: &Type, x: Known, extra: u64) -> Known {
    match ty.kind() {
        TypeKind::Product(all) => {
            tuple(all.iter().enumerate().map(|(index, ty)| dearer(ty, x.item(index, all.len()), extra)))
        }
        TypeKind::Function(_, to) if extra > 0 => {
            let to = to.value.clone();
            Known::Function(map(move |y| {
                let (bound, result) = x.call(y).outcome();
                Known::AtMost(bound.saturating_add(extra), Rc::new(dearer(&to, result, extra)))
            }))
        }
        _ => x,
    }
}

fn element(x: &Type, choices: &Choices) -> Known {
    Bounds::Sound.arbitrary("x", [&Type::unit(), x], choices).map_or(Known::Any, |f| f(Known::Any))
}

/// Where `a ≤ b` fails at the type `ty`, what each says there. Functions are tried at one argument.
fn excess(ty: &Type, a: &Known, b: &Known, choices: &Choices) -> Option<[String; 2]> {
    let inside = |ty, a: Known, b: Known, key: usize| excess(ty, &a, &b, &choices.child(key as u64));
    match ty.kind() {
        TypeKind::Base(_) => None,
        TypeKind::Product(all) => all
            .iter()
            .enumerate()
            .find_map(|(index, ty)| inside(ty, a.item(index, all.len()), b.item(index, all.len()), index)),
        TypeKind::Sum(all) => a.arms(all.len()).into_iter().find_map(|(index, a)| {
            match b.arms(all.len()).into_iter().find(|(other, _)| *other == index) {
                Some((_, b)) => inside(&all[index], a, b, index),
                None => {
                    let name = format!("in{}", index + 1);
                    Some([format!("may give {name} of {ty}"), format!("never gives {name} of {ty}")])
                }
            }
        }),
        TypeKind::Function(from, to) => {
            let x = element(from, &choices.child(0));
            let ((m, a), (n, b)) = (a.call(x.clone()).outcome(), b.call(x).outcome());
            if m > n { Some([m, n].map(in_words)) } else { inside(&to.value, a, b, 1) }
        }
    }
}

fn in_words(bound: u64) -> String {
    match bound {
        UNBOUNDED => "no bound".to_owned(),
        1 => "at most 1 operation".to_owned(),
        _ => format!("at most {bound} operations"),
    }
}

/// The most operations that the closed `program` leaves unhandled, on any path.
fn bound(program: &Checked<Computation>) -> Result<u64, Unsupported> {
    Ok(effcat::denote(&Bounds::Sound, program)?(Known::Any).outcome().0)
}

fn main() -> Result<(), Box<dyn Error>> {
    let program = effcat::surface::parse(
        "effect Ask { ask : unit -> int }
         effect Log { log : int -> unit }
         def branch() : int ! Ask = if ask() > 0 then ask() else 0
         def twice() : int ! Log = handle branch() with { ask(_, k) -> log(0); k(1) + k(2) }",
    )?;
    for (name, expected) in [("branch", 2), ("twice", 3)] {
        let found = bound(&program.call(name, &[])?)?;
        println!("{name}: {}", in_words(found));
        assert_eq!(found, expected);
    }

    let report = effcat::laws::model(&Bounds::Sound).seed(0).cases(30).check();
    println!("{report}");
    report.assert();

    for (wrong, law) in [(Bounds::FirstArm, "monotone-coproduct"), (Bounds::OneRound, "handle-mult")] {
        let report = effcat::laws::model(&wrong).only(law).seed(0).check();
        println!("\nA wrong analysis:\n{report}");
        assert_eq!(report.failed(), [law]);
    }
    Ok(())
}

#[test]
fn the_analysis_is_lawful_and_the_wrong_ones_are_not() {
    main().unwrap();
}

/// The laws do not say what an operation costs, so the bounds are held against runs too.
#[test]
fn no_run_performs_more_than_its_bound() {
    use effcat::run::{Tree, run_by_reduction};

    fn longest(tree: &Tree) -> u64 {
        let Tree::Perform { branches, .. } = tree else { return 0 };
        1 + branches.iter().map(|(_, next)| longest(next)).max().unwrap_or(0)
    }
    let mut exact = 0;
    for seed in 0..300 {
        let program = Generator::new(seed).size(6).program();
        let performed = longest(&run_by_reduction(&program, &Default::default()).unwrap());
        let bound = bound(&program).unwrap();
        assert!(performed <= bound, "{performed} > {bound}: {program}");
        exact += usize::from(performed > 0 && performed == bound);
    }
    assert!(exact >= 30, "{exact}");
}

#[test]
fn a_finding_says_which_way_its_inequation_goes() {
    for (law, statement, note) in [
        ("exponential-beta", "ev ∘ (Λ(f) × id) ≥ f", Some("An inequation: left ≥ right.")),
        ("sound-let-ret", "⟦let x = M in return x⟧ ≤ ⟦M⟧", Some("An inequation: left ≤ right.")),
        ("category-left-identity", "id ∘ f = f", None),
    ] {
        let report = effcat::laws::model(&Bounds::Sound).only(law).seed(0).cases(2).check();
        let finding = &report.findings()[0];
        assert_eq!((finding.statement.as_str(), finding.note.as_deref()), (statement, note));
    }
}

/// So the laws could not hold of it as equations.
#[test]
fn a_step_can_lower_a_bound() {
    let program = effcat::surface::parse(
        "effect Log { log : int -> unit }
         def before() : unit ! Log = if 1 > 2 then log(0) else ()",
    );
    let before = program.unwrap().call("before", &[]).unwrap();
    let after = before.reductions().last().unwrap().result().clone();
    assert_eq!([bound(&before), bound(&after)], [Ok(1), Ok(0)]);
}
