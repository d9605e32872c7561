//! The decision procedure against direct evaluation, enumeration and z3.

use std::io::Write;
use std::process::{Command, Stdio};

use super::linear::Linear;
use super::problem::{Formula, Problem};
use crate::budget::{Budget, Exhausted};
use crate::calculus::Integer;

#[derive(Debug)]
enum Term {
    Variable(usize),
    Constant(Integer),
    Scaled(Box<Term>, Integer),
    Quotient(Box<Term>, Integer),
    Remainder(Box<Term>, Integer),
    Abs(Box<Term>),
    Plus(Box<[Term; 2]>),
    Minus(Box<[Term; 2]>),
    Min(Box<[Term; 2]>),
    Max(Box<[Term; 2]>),
}

impl Term {
    fn value(&self, xs: &[Integer]) -> Integer {
        match self {
            Self::Variable(x) => xs[*x].clone(),
            Self::Constant(c) => c.clone(),
            Self::Scaled(t, k) => &t.value(xs) * k,
            Self::Quotient(t, d) => &t.value(xs) / d,
            Self::Remainder(t, d) => &t.value(xs) % d,
            Self::Abs(t) => t.value(xs).max(-&t.value(xs)),
            Self::Plus(ts) => &ts[0].value(xs) + &ts[1].value(xs),
            Self::Minus(ts) => &ts[0].value(xs) - &ts[1].value(xs),
            Self::Min(ts) => ts[0].value(xs).min(ts[1].value(xs)),
            Self::Max(ts) => ts[0].value(xs).max(ts[1].value(xs)),
        }
    }

    fn linear(&self, problem: &mut Problem, xs: &[Linear]) -> Linear {
        let operands = match self {
            Self::Variable(_) | Self::Constant(_) => &[],
            Self::Scaled(t, _) | Self::Quotient(t, _) | Self::Remainder(t, _) | Self::Abs(t) => {
                std::slice::from_ref(&**t)
            }
            Self::Plus(ts) | Self::Minus(ts) | Self::Min(ts) | Self::Max(ts) => &ts[..],
        };
        let es: Vec<_> = operands.iter().map(|t| t.linear(problem, xs)).collect();
        match self {
            Self::Variable(x) => xs[*x].clone(),
            Self::Constant(c) => Linear::constant(c.clone()),
            Self::Scaled(_, k) => es[0].scaled(k),
            Self::Quotient(_, d) => problem.quotient(&es[0], d),
            Self::Remainder(_, d) => problem.remainder(&es[0], d),
            Self::Abs(_) => problem.abs(&es[0]),
            Self::Plus(_) => es[0].plus(&es[1]),
            Self::Minus(_) => es[0].minus(&es[1]),
            Self::Min(_) => problem.min(&es[0], &es[1]),
            Self::Max(_) => problem.max(&es[0], &es[1]),
        }
    }

    fn smt(&self) -> String {
        let numeral = |n: &Integer| if *n < 0.into() { format!("(- {})", -n) } else { n.to_string() };
        let binary = |name, ts: &[Term; 2]| format!("({name} {} {})", ts[0].smt(), ts[1].smt());
        match self {
            Self::Variable(x) => format!("x{x}"),
            Self::Constant(c) => numeral(c),
            Self::Scaled(t, k) => format!("(* {} {})", numeral(k), t.smt()),
            Self::Quotient(_, d) if *d == 0.into() => "0".into(),
            Self::Remainder(t, d) if *d == 0.into() => t.smt(),
            Self::Quotient(t, d) => format!("(quotient {} {})", t.smt(), numeral(d)),
            Self::Remainder(t, d) => format!("(remainder {} {})", t.smt(), numeral(d)),
            Self::Abs(t) => format!("(abs {})", t.smt()),
            Self::Plus(ts) => binary("+", ts),
            Self::Minus(ts) => binary("-", ts),
            Self::Min(ts) => binary("lesser", ts),
            Self::Max(ts) => binary("greater", ts),
        }
    }
}

/// A relation's name in SMT-LIB, its meaning, and its formula.
type Relation = (&'static str, fn(&Integer, &Integer) -> bool, fn(&Linear, &Linear) -> Formula);

const AT_MOST: Relation = ("<=", Integer::le, Formula::at_most);
const RELATIONS: [Relation; 4] = [
    AT_MOST,
    ("<", Integer::lt, Formula::less),
    ("=", Integer::eq, Formula::equal),
    ("distinct", Integer::ne, Formula::unequal),
];

enum Claim {
    Compare(Relation, Term, Term),
    Not(Box<Claim>),
    All(Vec<Claim>),
    Any(Vec<Claim>),
}

impl Claim {
    fn holds(&self, xs: &[Integer]) -> bool {
        match self {
            Self::Compare((_, holds, _), a, b) => holds(&a.value(xs), &b.value(xs)),
            Self::Not(claim) => !claim.holds(xs),
            Self::All(claims) => claims.iter().all(|claim| claim.holds(xs)),
            Self::Any(claims) => claims.iter().any(|claim| claim.holds(xs)),
        }
    }

    fn formula(&self, problem: &mut Problem, xs: &[Linear]) -> Formula {
        match self {
            Self::Compare((_, _, formula), a, b) => formula(&a.linear(problem, xs), &b.linear(problem, xs)),
            Self::Not(claim) => claim.formula(problem, xs).negated(),
            Self::All(claims) => Formula::All(claims.iter().map(|c| c.formula(problem, xs)).collect()),
            Self::Any(claims) => Formula::Any(claims.iter().map(|c| c.formula(problem, xs)).collect()),
        }
    }

    fn smt(&self) -> String {
        let list = |claims: &[Claim]| claims.iter().map(Self::smt).collect::<Vec<_>>().join(" ");
        match self {
            Self::Compare((name, ..), a, b) => format!("({name} {} {})", a.smt(), b.smt()),
            Self::Not(claim) => format!("(not {})", claim.smt()),
            Self::All(claims) => format!("(and true {})", list(claims)),
            Self::Any(claims) => format!("(or false {})", list(claims)),
        }
    }

    /// The values of a solution in `n` variables, checked by evaluation.
    fn solve(&self, n: usize) -> Result<Option<Vec<Integer>>, Exhausted> {
        let mut problem = Problem::default();
        let xs: Vec<_> = (0..n).map(|_| problem.variable()).collect();
        let formula = self.formula(&mut problem, &xs);
        problem.require(formula);
        let Some(solution) = Budget::default().run(|| problem.solve())? else { return Ok(None) };
        let values: Vec<_> = xs.iter().map(|x| solution.value(x)).collect();
        assert!(self.holds(&values), "{values:?} does not satisfy {}", self.smt());
        Ok(Some(values))
    }
}

fn sum(coefficients: &[i64]) -> Term {
    let terms = (0..).zip(coefficients).map(|(x, &a)| Term::Scaled(Term::Variable(x).into(), a.into()));
    terms.reduce(|a, b| Term::Plus([a, b].into())).unwrap()
}

fn between(least: i64, coefficients: &[i64], greatest: i64) -> Claim {
    Claim::All(vec![
        Claim::Compare(AT_MOST, Term::Constant(least.into()), sum(coefficients)),
        Claim::Compare(AT_MOST, sum(coefficients), Term::Constant(greatest.into())),
    ])
}

/// A linear congruential generator, with Knuth's constants.
struct Random(u64);

impl Random {
    fn below(&mut self, n: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % n
    }

    fn within(&mut self, radius: usize) -> i64 {
        self.below(2 * radius + 1) as i64 - radius as i64
    }

    fn term(&mut self, n: usize, depth: usize) -> Term {
        let (kind, k) = (self.below(if depth == 0 { 3 } else { 12 }), self.within(5).into());
        let big = self.below(20) == 0;
        let mut operand = || self.term(n, depth - 1);
        match kind {
            0 | 1 => Term::Variable(self.below(n)),
            2 if big => Term::Constant(&k * &i64::MAX.into()),
            2 => Term::Constant(k),
            3 | 4 => Term::Scaled(operand().into(), k),
            5 => Term::Quotient(operand().into(), k),
            6 => Term::Remainder(operand().into(), k),
            7 => Term::Abs(operand().into()),
            8 => Term::Plus([operand(), operand()].into()),
            9 => Term::Minus([operand(), operand()].into()),
            10 => Term::Min([operand(), operand()].into()),
            _ => Term::Max([operand(), operand()].into()),
        }
    }

    fn claim(&mut self, n: usize, depth: usize) -> Claim {
        match self.below(if depth == 0 { 1 } else { 6 }) {
            0..3 => Claim::Compare(RELATIONS[self.below(4)], self.term(n, 2), self.term(n, 1)),
            3 => Claim::Not(self.claim(n, depth - 1).into()),
            4 => Claim::All((0..self.below(3)).map(|_| self.claim(n, depth - 1)).collect()),
            _ => Claim::Any((0..self.below(4)).map(|_| self.claim(n, depth - 1)).collect()),
        }
    }

    /// A number of variables and a claim about them. Bands and small polytopes need the splinters.
    fn case(&mut self, most_variables: usize) -> (usize, Claim) {
        let kind = self.below(4);
        let n = if kind < 2 { 1 + self.below(most_variables) } else { 2 + self.below(2) };
        let part = |_| {
            let coefficients: Vec<_> = (0..n).map(|_| self.within(9)).collect();
            let c = self.within(12);
            match kind {
                0 | 1 => self.claim(n, 2),
                2 => between(c, &coefficients, c + self.below(8) as i64),
                _ => Claim::Compare(AT_MOST, sum(&coefficients), Term::Constant(c.into())),
            }
        };
        (n, Claim::All((0..[2, n + 2, n, n + 3][kind]).map(part).collect()))
    }
}

/// The points with `n` coordinates from `-radius` to `radius`.
fn points(n: usize, radius: i64) -> impl Iterator<Item = Vec<Integer>> {
    let side = 2 * radius + 1;
    (0..side.pow(n as u32))
        .map(move |i| (0..n as u32).map(|x| (i / side.pow(x) % side - radius).into()).collect())
}

#[test]
fn agrees_with_enumeration() {
    let (mut random, cases, mut solved) = (Random(1), 2500, 0);
    for _ in 0..cases {
        let (n, claim) = random.case(3);
        if claim.solve(n).unwrap().is_some() {
            solved += 1;
        } else if let Some(point) = points(n, [20, 7, 3][n - 1]).find(|point| claim.holds(point)) {
            panic!("{point:?} satisfies {}", claim.smt());
        }
    }
    assert!((cases / 4..cases * 3 / 4).contains(&solved), "{solved} of {cases} have solutions");
}

#[test]
fn finds_a_point_in_a_small_polytope_around_it() {
    let mut random = Random(2);
    for _ in 0..2000 {
        let n = 2 + random.below(2);
        let point: Vec<_> = (0..n).map(|_| random.within(50).into()).collect();
        let face = |_| {
            let e = sum(&(0..n).map(|_| random.within(9)).collect::<Vec<_>>());
            let limit = &e.value(&point) + &(random.below(4) as i64).into();
            Claim::Compare(AT_MOST, e, Term::Constant(limit))
        };
        let claim = Claim::All((0..n + 2).map(face).collect());
        assert!(claim.solve(n).unwrap().is_some(), "{point:?} satisfies {}", claim.smt());
    }
}

#[test]
fn division_has_one_value_and_it_is_that_of_integer() {
    for point in points(2, 7) {
        let (a, d) = (&point[0], &point[1]);
        let mut problem = Problem::default();
        let x = problem.variable();
        problem.require(Formula::equal(&x, &Linear::constant(a.clone())));
        let (q, r) = (problem.quotient(&x, d), problem.remainder(&x, d));
        assert_eq!(q.scaled(d).plus(&r), x);
        assert!(problem.solve().is_some());
        problem.require(Formula::Any(vec![
            Formula::unequal(&q, &Linear::constant(a / d)),
            Formula::unequal(&r, &Linear::constant(a % d)),
        ]));
        assert!(problem.solve().is_none(), "{a} / {d}");
    }
}

fn solvable<const N: usize>(bands: &[(i64, [i64; N], i64)]) -> bool {
    let claims = bands.iter().map(|(least, coefficients, greatest)| between(*least, coefficients, *greatest));
    Claim::All(claims.collect()).solve(N).unwrap().is_some()
}

#[test]
fn pughs_example_has_only_real_solutions() {
    assert!(!solvable(&[(27, [11, 13], 45), (-10, [7, -9], 4)]));
    assert!(solvable(&[(27, [11, 13], 45), (-10, [7, -9], 5)]));
}

#[test]
fn a_solution_may_lie_over_the_dark_shadow_and_on_no_splinter() {
    for triangle in [
        [([-5, -7], 3), ([-2, 5], 7), ([7, 5], -1)],
        [([-5, 4], -12), ([7, 2], 22), ([5, -7], 16)],
        [([1, -7], 14), ([-6, 4], -11), ([6, 1], 11)],
    ] {
        let sides = triangle.map(|(e, c)| Claim::Compare(AT_MOST, sum(&e), Term::Constant(c.into())));
        assert!(Claim::All(sides.into()).solve(2).unwrap().is_some(), "{triangle:?}");
    }
}

#[test]
fn no_number_is_both_even_and_odd() {
    assert!(!solvable(&[(0, [1, -2, 0], 0), (1, [1, 0, -2], 1)]));
    assert!(solvable(&[(0, [1, -2, 0], 0), (1, [1, 0, -3], 1)]));
}

#[test]
fn unbounded_regions_are_decided() {
    assert!(!solvable(&[(1, [3, -3], 2)]));
    assert!(!solvable(&[(27, [11, 13, -24], 45), (-10, [7, -9, 2], 4)]));
    assert!(solvable(&[(1, [6, 10, 15], 1)]));
}

#[test]
fn numbers_may_pass_64_bits() {
    let m = i64::MAX;
    assert!(solvable(&[(m, [m, m - 1, 0], m), (m, [0, 2, m - 2], m)]));
    assert!(!solvable(&[(1, [m, 1 - m], 2), (3, [1, 0], 1000)]));
}

#[test]
fn solutions_are_near_zero() {
    for (least, greatest, nearest) in [(-9, 9, 0), (3, 9, 3), (-9, -3, -3)] {
        assert_eq!(between(least, &[1], greatest).solve(2), Ok(Some(vec![nearest.into(), 0.into()])));
    }
}

#[test]
fn a_budget_ends_a_long_search() {
    let mut problem = Problem::default();
    let pigeons: Vec<_> = (0..12).map(|_| problem.variable()).collect();
    for (i, x) in pigeons.iter().enumerate() {
        problem.require(Formula::Nonnegative(x.clone()));
        problem.require(Formula::at_most(x, &Linear::constant(10.into())));
        pigeons[..i].iter().for_each(|y| problem.require(Formula::unequal(x, y)));
    }
    assert_eq!(Budget::steps(50_000).run(|| problem.solve().is_some()), Err(Exhausted::Steps(50_000)));
}

/// SMT-LIB's `div` and `mod` are Euclidean, so they agree with truncation when `a ≥ 0`.
const PRELUDE: &str = "
    (set-option :timeout 2000)
    (define-fun quotient ((a Int) (d Int)) Int (ite (>= a 0) (div a d) (- (div (- a) d))))
    (define-fun remainder ((a Int) (d Int)) Int (ite (>= a 0) (mod a d) (- (mod (- a) d))))
    (define-fun lesser ((a Int) (b Int)) Int (ite (< a b) a b))
    (define-fun greater ((a Int) (b Int)) Int (ite (< a b) b a))
";

/// The lines that z3 prints for `script`.
fn z3(script: &str) -> Vec<String> {
    let z3 = Command::new("z3").arg("-in").stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let mut z3 = z3.expect("z3 should be on the PATH");
    let mut input = z3.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || input.write_all(script.as_bytes()).unwrap());
        z3.wait_with_output().unwrap()
    });
    String::from_utf8(output.stdout).unwrap().lines().map(String::from).collect()
}

#[test]
#[ignore = "needs z3"]
fn agrees_with_z3() {
    const VARIABLES: usize = 6;
    let count = std::env::var("EFFCAT_CASES").map_or(2000, |n| n.parse().expect("EFFCAT_CASES is a count"));
    let mut random = Random(3);
    let cases: Vec<_> = (0..count).map(|_| random.case(VARIABLES)).collect();
    let mut script = PRELUDE.to_string();
    script.extend((0..VARIABLES).map(|x| format!("(declare-const x{x} Int)\n")));
    script.extend(cases.iter().map(|(_, c)| format!("(push) (assert {}) (check-sat) (pop)\n", c.smt())));
    let answers = z3(&script);
    assert_eq!(answers.len(), count, "{:?}", answers.iter().find(|line| line.contains("error")));

    let (mut sat, mut unsat, mut unknown, mut exhausted) = (0, 0, 0, 0);
    for ((n, claim), answer) in cases.iter().zip(&answers) {
        match (claim.solve(*n), answer.as_str()) {
            (Ok(Some(_)), "sat") => sat += 1,
            (Ok(None), "unsat") => unsat += 1,
            (Ok(_), "unknown") => unknown += 1,
            (Err(_), _) => exhausted += 1,
            (ours, _) => panic!("z3 says {answer}, against {ours:?}, of {}", claim.smt()),
        }
    }
    println!("{sat} sat, {unsat} unsat, {unknown} unknown to z3, {exhausted} over budget");
    assert!(sat >= count / 4 && unsat >= count / 4 && unknown + exhausted <= count / 100);
}
