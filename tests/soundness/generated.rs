//! Whatever is proved of generated terms survives testing.
//!
//! Two random terms are seldom equal, so each pair is an instance of a law that is not derivable, and that may need
//! its terms to end. One pair in three is then mutated.

use effcat::calculus::{
    Clause, Computation, ComputationType, Definition, Handler, Operation, Signature, Type, Value, ValueKind,
    Variable,
};
use effcat::compare::Choices;
use effcat::generate::{Generator, Recursion};

use crate::mutate::{definitions, mutate, with_value};
use crate::oracle::{Finding, test};
use crate::{Equation, derives, prover, proves, setting, show};

const STEPS: u64 = 6_000;
const TESTS: u64 = 12;
/// Testing what is not proved only shows that there are false pairs, so it stops after this many of each law.
const SAMPLE: u64 = 200;

type Law = fn(&mut Generator) -> Option<Equation>;

const LAWS: [(&str, Law); 6] = [
    ("discard", discard),
    ("copy", copy),
    ("hoist", hoist),
    ("swap", swap),
    ("forward", forward),
    ("twin", twin),
];

fn equation(context: &[Variable], signature: &Signature, sides: [Computation; 2]) -> Option<Equation> {
    Some(sides.map(|side| side.check(context, signature).unwrap()))
}

fn call(f: Value, x: &Variable) -> Computation {
    Computation::apply(f, Value::variable(x))
}

/// The first of a few generated recursive definitions whose signature is `wanted`.
fn recursive(generator: &mut Generator, wanted: fn(&Signature) -> bool) -> Option<Definition> {
    let mut all = (0..20).flat_map(|_| definitions(generator.program().to_any().term()));
    all.find(|f| f.itself().is_some() && wanted(&f.ty().as_function().unwrap().1.signature))
}

/// `let y = f(x) in M`, for a pure recursive `f` and a pure `M` that may call an unknown function, with its context.
fn pure(generator: &mut Generator) -> Option<(Vec<Variable>, Computation)> {
    let f = recursive(generator, |signature| signature.operations().is_empty())?;
    let (argument, result) = f.ty().as_function()?;
    let (x, y) = (Variable::new("x", argument.clone()), Variable::new("y", result.value.clone()));
    let g = Variable::new("g", Type::function(result.value.clone(), Type::bool(), Signature::empty()));
    let rest = generator.computation_of(&[x.clone(), g.clone(), y.clone()], result)?;
    let m = Computation::bind(&y, call(Value::definition(&f), &x), rest.term().clone());
    Some((vec![x, g], m))
}

/// `let y = first in let z = second in (y, z)`, with the pair `reversed` or not.
fn both(first: &Computation, second: &Computation, reversed: bool) -> Computation {
    let (y, z) = (Variable::new("y", first.ty().clone()), Variable::new("z", second.ty().clone()));
    let pair = Value::tuple(if reversed { [&z, &y] } else { [&y, &z] }.map(Value::variable));
    Computation::bind(&y, first.clone(), Computation::bind(&z, second.clone(), Computation::ret(pair)))
}

/// `M; () = ()`
fn discard(generator: &mut Generator) -> Option<Equation> {
    let ((context, m), unit) = (pure(generator)?, Computation::ret(Value::unit()));
    let y = Variable::new("_", m.ty().clone());
    equation(&context, &Signature::empty(), [Computation::bind(&y, m, unit.clone()), unit])
}

/// `(M, M) = let y = M in (y, y)`
fn copy(generator: &mut Generator) -> Option<Equation> {
    let (context, m) = pure(generator)?;
    let y = Variable::new("y", m.ty().clone());
    let pair = Computation::ret(Value::tuple([&y, &y].map(Value::variable)));
    equation(&context, &Signature::empty(), [both(&m, &m, false), Computation::bind(&y, m, pair)])
}

/// `if b then (M; ()) else () = let y = M in if b then (y; ()) else ()`
fn hoist(generator: &mut Generator) -> Option<Equation> {
    let (mut context, m) = pure(generator)?;
    let (b, y) = (Variable::new("b", Type::bool()), Variable::new("y", m.ty().clone()));
    let guarded = |m: Computation| {
        let unit = Computation::ret(Value::unit());
        let used = Computation::bind(&y.fresh(), m, unit.clone());
        Computation::branch(Value::variable(&b), used, unit)
    };
    let sides =
        [guarded(m.clone()), Computation::bind(&y, m, guarded(Computation::ret(Value::variable(&y))))];
    context.push(b);
    equation(&context, &Signature::empty(), sides)
}

/// A pure `M` commutes with any `N`.
fn swap(generator: &mut Generator) -> Option<Equation> {
    let ((context, m), n) = (pure(generator)?, generator.computation());
    let (y, nothing) =
        (Variable::new("y", m.ty().clone()), Handler::new(Signature::empty(), m.ty().clone(), []));
    let m = Computation::handle(m, nothing, &y, Computation::ret(Value::variable(&y)));
    let sides = [both(&m, n.term(), false), both(n.term(), &m, true)];
    equation(&[&context, n.context()].concat(), n.signature(), sides)
}

/// `handle m() with { op(x, k) -> k(op(x)) | … } to y -> N = let y = m() in N`
fn forward(generator: &mut Generator) -> Option<Equation> {
    let model = generator.computation();
    let ty @ ComputationType { value, signature } = &model.ty();
    let (m, y) =
        (Type::function(Type::unit(), value.clone(), signature.clone()), Variable::new("y", value.clone()));
    let m = Variable::new("m", m);
    let rest = generator.computation_of(&[model.context(), std::slice::from_ref(&y)].concat(), ty)?;
    let clause = |op: &Operation| {
        let (x, z) = (Variable::new("x", op.argument().clone()), Variable::new("z", op.result().clone()));
        let k = Variable::new("k", Type::function(z.ty().clone(), value.clone(), signature.clone()));
        let body = Computation::bind(
            &z,
            Computation::perform(op, Value::variable(&x)),
            call(Value::variable(&k), &z),
        );
        Clause::new(op.name(), &x, &k, body)
    };
    let handler = Handler::new(signature.clone(), value.clone(), signature.operations().iter().map(clause));
    let first = Computation::apply(Value::variable(&m), Value::unit());
    let sides = [
        Computation::handle(first.clone(), handler, &y, rest.term().clone()),
        Computation::bind(&y, first, rest.term().clone()),
    ];
    equation(&[model.context(), &[m]].concat(), signature, sides)
}

/// `f(x) = g(x)`, where `g` is defined as `f` is, but names its result.
fn twin(generator: &mut Generator) -> Option<Equation> {
    let f = recursive(generator, |_| true)?;
    let ValueKind::Lambda(x, signature, body) = f.value().kind() else { return None };
    let y = Variable::new("y", body.ty().clone());
    let body = Computation::bind(&y, body.clone(), Computation::ret(Value::variable(&y)));
    let g = with_value(&f, Value::lambda(x, signature.clone(), body))?;
    equation(std::slice::from_ref(x), signature, [&f, &g].map(|f| call(Value::definition(f), x)))
}

fn pair(law: Law, seed: u64) -> Option<Equation> {
    let choices = Choices::new(seed, 1);
    let recursion = [Recursion::Terminating, Recursion::Unrestricted][choices.child(0).below(2)];
    let generator = Generator::new(seed).size(1 + choices.child(1).below(3));
    let [left, right] =
        law(&mut generator.primitives(choices.child(2).below(4) > 0).data(true).recursion(recursion))?;
    let mutant = (choices.child(3).below(3) == 0).then(|| mutate(&right, &choices.child(4))).flatten();
    Some([left, mutant.unwrap_or(right)])
}

#[derive(Debug, Default)]
struct Tally {
    pairs: u64,
    /// Those of the sample that are false: in their results, or as one side diverges.
    differ: u64,
    diverge: u64,
    proved: u64,
    /// Those that were proved, are not found derivable, and had a test that ended.
    by_free_rules: u64,
}

#[test]
fn what_is_proved_survives_testing() {
    let (prover, each) = (prover(STEPS), setting("EFFCAT_CASES", 60).div_ceil(LAWS.len() as u64));
    let (mut seeds, mut diverge) = (0.., 0);
    for (name, law) in LAWS {
        let mut tally = Tally::default();
        while tally.pairs < each {
            let seed = seeds.next().unwrap();
            let Some(equation) = pair(law, seed) else { continue };
            tally.pairs += 1;
            if proves(&prover, &equation) {
                let finding = test(&equation, TESTS);
                assert!(
                    !finding.refutes(),
                    "seed {seed} of {name}: {finding:?}, yet proved\n{}",
                    show(&equation)
                );
                tally.proved += 1;
                tally.by_free_rules += u64::from(finding == Finding::Agree && !derives(&prover, &equation));
            } else if tally.pairs <= SAMPLE {
                let finding = test(&equation, 4);
                tally.differ += u64::from(finding == Finding::Differ);
                tally.diverge += u64::from(finding == Finding::OneDiverges);
            }
        }
        println!("{name}: {tally:?}");
        assert!(tally.by_free_rules >= each / 10, "too few cases of {name} need the free model's rules");
        diverge += tally.diverge;
    }
    assert!(diverge > 0, "no pair is false by divergence alone");
}
