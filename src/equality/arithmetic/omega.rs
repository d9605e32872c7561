//! The Omega test, which decides a conjunction of linear constraints over the integers.
//!
//! It is from William Pugh, "The Omega test: a fast and practical integer programming algorithm for
//! dependence analysis" (1991). Each step removes a variable, solves what is left, and gives the
//! variable a value. Later variables go first when other things are equal, which leaves the earlier
//! ones free to be near zero.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::linear::{Linear, Solution, Variable, floor, magnitude};
use crate::budget::deep;
use crate::calculus::Integer;

/// Solves `e = 0` for each of `equations` and `e ≥ 0` for each of `inequalities`, if that is possible.
pub fn solve(mut equations: Vec<Linear>, inequalities: Vec<Linear>) -> Option<Solution> {
    deep(|| match equations.pop() {
        Some(e) => solve_equation(&e, equations, inequalities),
        None => solve_inequalities(tightened(inequalities)?),
    })
}

/// Solves `e = 0` for a variable with coefficient `±1`. If there is none, a unimodular change of
/// variable reduces the coefficients modulo the least, as in Euclid's algorithm.
fn solve_equation(e: &Linear, mut equations: Vec<Linear>, inequalities: Vec<Linear>) -> Option<Solution> {
    let gcd = e.content();
    if e.offset() % &gcd != 0.into() {
        return None;
    }
    let Some((x, a)) = e.terms().iter().min_by_key(|(x, a)| (magnitude(a), Reverse(*x))) else {
        return solve(equations, inequalities);
    };
    // The substitution is `x ↦ x - step`. In `e / a`, the coefficient of `x` is 1.
    let mut step = if *a < 0.into() { e.negated().divided(&-a) } else { e.divided(a) };
    if magnitude(a) != gcd {
        step = step.minus(&Linear::variable(*x));
        equations.push(e.clone());
    }
    let substitute = |e: Linear| e.plus_multiple(&-&e.coefficient(*x), &step);
    let equations = equations.into_iter().map(substitute).collect();
    let solution = solve(equations, inequalities.into_iter().map(substitute).collect())?;
    let value = solution.value(&Linear::variable(*x).minus(&step));
    Some(solution.with(*x, value))
}

/// Divides each inequality by the gcd of its coefficients, sorts them, and keeps the strongest of those
/// that are parallel. One without variables is dropped if true, and gives `None` if false.
fn tightened(inequalities: Vec<Linear>) -> Option<Vec<Linear>> {
    let mut tight = Vec::with_capacity(inequalities.len());
    for e in inequalities {
        let gcd = e.content();
        if gcd != 0.into() {
            tight.push(if gcd == 1.into() { e } else { e.divided(&gcd) });
        } else if *e.offset() < 0.into() {
            return None;
        }
    }
    tight.sort_unstable();
    tight.dedup_by(|weaker, stronger| weaker.terms() == stronger.terms());
    Some(tight)
}

/// Fourier–Motzkin elimination, made exact for integers. The inequalities are [`tightened`].
fn solve_inequalities(all: Vec<Linear>) -> Option<Solution> {
    let band = narrowest_band(&all);
    if let Some(band) = band.as_ref().filter(|band| band.count <= 1.into()) {
        return band.solve(&all);
    }
    let Some(x) = cheapest_variable(&all) else { return Some(Solution::default()) };
    let bounds = Bounds::on(x, &all);
    // Every solution lies over the real shadow.
    if let Some(solution) = bounds.extend(solve(Vec::new(), bounds.shadow(Shadow::Real))?) {
        return Some(solution);
    }
    if let Some(solution) = solve(Vec::new(), bounds.shadow(Shadow::Dark)) {
        return Some(bounds.extend(solution).expect("a solution lies over each point of the dark shadow"));
    }
    // Each of these covers all solutions, now that none lies over the dark shadow.
    let mut covers = vec![splinters(&bounds.lower, &bounds.upper), splinters(&bounds.upper, &bounds.lower)];
    covers.extend(band.map(|band| vec![band]));
    let planes = |cover: &&Vec<Band>| cover.iter().fold(Integer::from(0), |sum, band| &sum + &band.count);
    let cover = covers.iter().min_by_key(planes).expect("there are at least two");
    cover.iter().find_map(|band| band.solve(&all))
}

/// The variable with the smallest coefficients on one side, and then the fewest pairs of bounds.
/// If those coefficients are all 1, its two shadows are the same.
fn cheapest_variable(all: &[Linear]) -> Option<Variable> {
    let mut sides = FxHashMap::<Variable, [(u64, i64); 2]>::default();
    for (x, a) in all.iter().flat_map(Linear::terms) {
        let (count, largest) = &mut sides.entry(*x).or_default()[usize::from(*a < 0.into())];
        *count += 1;
        *largest = magnitude(a).to_i64().unwrap_or(i64::MAX).max(*largest);
    }
    let cheapest = sides.into_iter().min_by_key(|&(x, [(m, a), (n, b)])| (a.min(b), m * n, Reverse(x)));
    cheapest.map(|(x, _)| x)
}

/// The parallel planes `e = 0`, …, `e = count - 1`.
struct Band<'a> {
    e: &'a Linear,
    count: Integer,
}

impl Band<'_> {
    /// A solution of `inequalities` on one of the planes.
    fn solve(&self, inequalities: &[Linear]) -> Option<Solution> {
        let mut i = Integer::from(0);
        while i < self.count {
            inequalities.iter().for_each(Linear::pay);
            if let Some(solution) = solve(vec![self.e.clone().shifted(&-&i)], inequalities.to_vec()) {
                return Some(solution);
            }
            i = &i + &1.into();
        }
        None
    }
}

/// The narrowest band between two opposite inequalities, which are [`tightened`].
fn narrowest_band(all: &[Linear]) -> Option<Band<'_>> {
    let band = |e| {
        let opposite = Linear::negated(e);
        let i = all.binary_search_by(|other| other.terms().cmp(opposite.terms())).ok()?;
        Some(Band { e, count: &(e.offset() + all[i].offset()) + &1.into() })
    };
    all.iter().filter_map(band).min_by(|a, b| a.count.cmp(&b.count))
}

/// An inequality, after the magnitude of its coefficient of the variable being eliminated.
type Bound<'a> = (Integer, &'a Linear);

/// A solution that is not over the dark shadow has `e ≤ (am - a - m) / m` for some bound `(a, e)` of
/// `side`, where `m` is the largest coefficient on the `opposite` side.
fn splinters<'a>(side: &[Bound<'a>], opposite: &[Bound]) -> Vec<Band<'a>> {
    let Some(m) = opposite.iter().map(|(b, _)| b).max() else { return Vec::new() };
    side.iter().map(|(a, e)| Band { e, count: floor(&(&(a * m) - a), m) }).collect()
}

/// Where the bounds on a variable leave room for a real number, or are so far apart that they must
/// leave room for an integer.
#[derive(Clone, Copy)]
enum Shadow {
    Real,
    Dark,
}

/// Inequalities, sorted by how they bound `x`.
struct Bounds<'a> {
    x: Variable,
    lower: Vec<Bound<'a>>,
    upper: Vec<Bound<'a>>,
    others: Vec<&'a Linear>,
}

impl<'a> Bounds<'a> {
    fn on(x: Variable, all: &'a [Linear]) -> Self {
        let mut bounds = Self { x, lower: Vec::new(), upper: Vec::new(), others: Vec::new() };
        for e in all {
            match e.coefficient(x) {
                a if a > 0.into() => bounds.lower.push((a, e)),
                a if a < 0.into() => bounds.upper.push((-&a, e)),
                _ => bounds.others.push(e),
            }
        }
        bounds
    }

    /// From `ax ≥ α` and `bx ≤ β`, the real shadow has `aβ - bα ≥ 0`, and the dark shadow has
    /// `aβ - bα ≥ (a - 1)(b - 1)`.
    fn shadow(&self, shadow: Shadow) -> Vec<Linear> {
        let one = Integer::from(1);
        let mut inequalities: Vec<_> = self.others.iter().copied().cloned().collect();
        for (a, lower) in &self.lower {
            for (b, upper) in &self.upper {
                let gap = lower.scaled(b).plus_multiple(a, upper);
                inequalities.push(match shadow {
                    Shadow::Real => gap,
                    Shadow::Dark => gap.shifted(&-&(&(a - &one) * &(b - &one))),
                });
            }
        }
        inequalities
    }

    /// Gives `x` the value nearest zero that its bounds allow, if they allow any.
    fn extend(&self, solution: Solution) -> Option<Solution> {
        let solution = solution.with(self.x, 0.into());
        let least = self.lower.iter().map(|(a, e)| -&floor(&solution.value(e), a)).max();
        let greatest = self.upper.iter().map(|(b, e)| floor(&solution.value(e), b)).min();
        let value = least.iter().cloned().fold(0.into(), Integer::max);
        let value = greatest.into_iter().fold(value, Integer::min);
        least.is_none_or(|least| least <= value).then(|| solution.with(self.x, value))
    }
}
