//! A closure keeps only the variables that it reads. It must find each, however far away and among however many.

use effcat::budget::Budget;
use effcat::run::run;
use effcat::set::Set;
use effcat_models::{Free, Machine};

/// Binds `x0 = 0`, `x1 = 1` and so on with `binder`, and then runs `body` in both models.
fn check(variables: usize, binder: impl Fn(usize) -> String, body: &str, expected: &str) {
    let binders: String = (0..variables).map(binder).collect();
    let ends = "}".repeat(binders.matches('{').count());
    let source = format!(
        "effect Ask {{ ask : int -> int }} data box = Box(int) def main() : int = {binders} {body} {ends}"
    );
    let main = effcat::surface::parse(&source).unwrap().call("main", &[]).unwrap();
    assert_eq!(run(&Set::new(Free), &main, &Budget::default()).unwrap().to_string(), expected, "{source}");
    assert_eq!(run(&Machine, &main, &Budget::default()).unwrap().to_string(), expected, "{source}");
}

fn by_let(i: usize) -> String {
    format!("let x{i} = {i} in ")
}

fn by_case(i: usize) -> String {
    format!("case Box({i}) of {{ Box(x{i}) -> ")
}

#[test]
fn a_variable_is_found_at_every_distance() {
    for n in 3..72 {
        let last = n - 1;
        let clause = format!("handle ask(x2) + x1 with {{ ask(y, k) -> k(y * 1000 + x1 * 100) + x{last} }}");
        for binder in [by_let, by_case] {
            check(n, binder, &format!("(fun (y : int) -> x1 * y + x{last})(100)"), &(100 + last).to_string());
            check(n, binder, &clause, &(2101 + last).to_string());
        }
    }
}

#[test]
fn any_number_of_variables_is_kept_in_order() {
    for (n, stride) in [(3, 1), (9, 2), (62, 1), (63, 1), (64, 1), (65, 1), (70, 7)] {
        let terms: Vec<_> = (0..n).step_by(stride).map(|i| format!("{i} * x{i}")).collect();
        let expected: usize = (0..n).step_by(stride).map(|i| i * i).sum();
        for binder in [by_let, by_case] {
            check(
                n,
                binder,
                &format!("(fun (y : int) -> y + {})(0)", terms.join(" + ")),
                &expected.to_string(),
            );
        }
    }
}
