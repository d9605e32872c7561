//! Lists, and matching.

use quickcheck::Gen;

use super::errors::each;
use super::{PRELUDE, main_of, program, run};

#[test]
fn lists_are_built_joined_and_printed() {
    assert_eq!(main_of("def main() : list[int] = 1 :: 2 + 1 :: [4] ++ [] ++ [5]"), "[1, 3, 4, 5]");
    assert_eq!(main_of("def main() : list[list[bool]] = [[], [1 < 2]]"), "[[], [true]]");
}

#[test]
fn the_items_of_a_list_run_from_left_to_right() {
    let source = r#"def said(s : string) : int ! Log = log(s); 0
        def main() : string = handle said("a") :: [said("b")] ++ [said("c")] with { log(s, k) -> s ++ k() } to _ -> """#;
    assert_eq!(main_of(source), r#""abc""#);
}

#[test]
fn a_list_of_functions_allows_the_effects_of_each() {
    let source = "def one() : int = 1  def asked() : int ! Ask = ask()
        def main() : int = handle (let all = [one, asked] in case all of { [f, g] -> f() + g() | _ -> 0 }) with { ask(_, k) -> k(2) }";
    assert_eq!(main_of(source), "3");
}

#[test]
fn a_constructor_in_a_pattern_binds_nothing() {
    let single = "def single(xs : list) : bool = case xs of { Cons(x, Nil) -> true | _ -> false }";
    assert_eq!(main_of(&format!("{single} def main() : bool = single(Cons(1, Cons(2, Nil)))")), "false");
}

#[test]
fn an_arm_that_is_just_a_wildcard_comes_last() {
    assert_eq!(main_of("def main() : int = case Green of { _ -> 0 | Green -> 1 }"), "1");
}

#[test]
fn a_missing_case_is_shown_by_example() {
    each(&[
        ("def f(xs : list[int]) : int = §case xs of { [] -> 0 | [_] -> 1 }", "`_ :: _ :: _`"),
        ("def f(xs : list[int]) : int = §case xs of { [] -> 0 | _ :: _ :: _ -> 1 }", "`[_]`"),
        ("def f(n : int) : int = §case n of { 0 -> 0 | 1 -> 1 }", "`2`"),
        ("def f(s : string) : int = §case s of { \"a\" -> 0 }", "`\"\"`"),
        (
            "def f(p : bool * colour) : int = §case p of { (true, _) -> 0 | (_, Red) -> 1 | (_, Blue) -> 2 }",
            "`(false, Green)`",
        ),
        ("def f(xs : list) : int = §case xs of { Nil -> 0 | Cons(_, Nil) -> 1 }", "`Cons(_, Cons(_, _))`"),
    ]);
}

#[test]
fn an_arm_that_is_never_taken_is_reported() {
    each(&[
        ("def f(n : int) : int = case n of { m -> m | §0 -> 1 }", "`m` is a variable"),
        ("def f(xs : list[int]) : int = case xs of { [] -> 0 | _ :: _ -> 1 | §[1] -> 2 }", "never taken"),
        ("def f(n : int) : int = case n of { §\"a\" -> 0 | _ -> 1 }", "matches `string`"),
    ]);
}

#[test]
fn a_variable_that_looks_like_a_constructor_draws_a_warning() {
    let program = program("def f(c : colour) : int = case c of { Red -> 1 | Gren -> 2 }");
    let [warning] = program.get("f").unwrap().warnings() else { panic!() };
    assert_eq!(warning.help(), Some("did you mean `Green`?"));
}

/// A pattern for a list of small integers, with `None` for a variable or `_`.
struct Pattern {
    items: Vec<Option<u8>>,
    open: bool,
}

impl Pattern {
    fn matches(&self, list: &[u8]) -> bool {
        (list.len() == self.items.len() || self.open && list.len() > self.items.len())
            && self.items.iter().zip(list).all(|(wanted, item)| wanted.is_none_or(|wanted| wanted == *item))
    }

    /// Its text, whose first item is called `name` if it is not a constant.
    fn text(&self, name: &str) -> String {
        let item = |(at, item): (usize, &Option<u8>)| {
            item.map_or(if at == 0 { name } else { "_" }.to_owned(), |n| n.to_string())
        };
        let last = if self.open { "_" } else { "[]" };
        self.items.iter().enumerate().map(item).chain([last.to_owned()]).collect::<Vec<_>>().join(" :: ")
    }

    fn binds(&self) -> bool {
        self.items.first() == Some(&None)
    }
}

/// Random arms over pairs of lists, against trying each in turn. The arms are large, so that they are shared.
#[test]
fn the_first_arm_that_matches_is_taken() {
    let lists: [&[u8]; 7] = [&[], &[0], &[1], &[2, 0], &[0, 1], &[1, 1], &[0, 0, 1]];
    let (mut random, mut accepted) = (Gen::from_size_and_seed(10, 0), 0);
    for _ in 0..60 {
        let mut pattern = || {
            let length = *random.choose(&[0, 0, 1, 1, 2]).unwrap();
            let items =
                (0..length).map(|_| *random.choose(&[None, None, Some(0), Some(1)]).unwrap()).collect();
            Pattern { items, open: *random.choose(&[true, true, false]).unwrap() }
        };
        let arms: Vec<[Pattern; 2]> = (0..3).map(|_| [pattern(), pattern()]).collect();
        let arm = |(at, [a, b]): (usize, &[Pattern; 2])| {
            let [x, y] = [(a, "x"), (b, "y")].map(|(pattern, name)| if pattern.binds() { name } else { "0" });
            format!("| ({}, {}) -> {at}00 + 10 * {x} + {y}{}\n", a.text("x"), b.text("y"), " + 0".repeat(12))
        };
        let text: String = arms.iter().enumerate().map(arm).collect();
        let source =
            format!("{PRELUDE} def f(p : list[int] * list[int]) : int = case p of {{ {text} | _ -> -1 }}");
        let program = match effcat::surface::parse(&source) {
            Ok(program) => program,
            Err(errors) => {
                assert!(errors.iter().all(|error| error.message().contains("never taken")), "{errors:?}");
                continue;
            }
        };
        accepted += 1;
        for (xs, ys) in lists.iter().flat_map(|xs| lists.map(|ys| (*xs, ys))) {
            let first = |pattern: &Pattern, list: &[u8]| if pattern.binds() { i64::from(list[0]) } else { 0 };
            let taken = arms.iter().zip(0..).find(|([a, b], _)| a.matches(xs) && b.matches(ys));
            let wanted = taken.map_or(-1, |([a, b], at)| 100 * at + 10 * first(a, xs) + first(b, ys));
            assert_eq!(
                run(&program.call("f", &[&format!("({xs:?}, {ys:?})")]).unwrap()),
                wanted.to_string(),
                "{text}{xs:?} {ys:?}"
            );
        }
    }
    assert!(accepted >= 20, "only {accepted} were accepted");
}
