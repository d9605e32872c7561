//! The standard library: its laws hold, and its modules work together.

use effcat::surface::{Item, ItemKind, Module, parse};

use crate::{effcat, line};

fn imports() -> String {
    Module::standard().map(|module| format!("import {}\n", module.name())).collect()
}

fn items(module: &Module) -> Vec<Item> {
    parse(module.text()).unwrap().items().to_vec()
}

/// How many verdicts `command` lists under `field` for `module`. Each must be `expected`.
fn count_verdicts(command: &str, module: &Module, field: &str, expected: &str) -> usize {
    let answer = line(&format!("{command} --model free --format json -"), module.text()).json();
    let verdicts = answer[field].as_array().unwrap();
    for verdict in verdicts {
        assert_eq!(verdict["verdict"], expected, "in {}: {verdict:#}", module.name());
    }
    verdicts.len()
}

#[test]
fn every_equation_is_proved() {
    let mut proved = 0;
    for module in Module::standard() {
        if items(&module).iter().any(|item| matches!(item.kind(), ItemKind::Equation { .. })) {
            proved += count_verdicts("equiv", &module, "equations", "equal");
        }
    }
    assert!(proved >= 46, "{proved}");
}

#[test]
fn every_claim_of_a_handler_is_proved() {
    let proved: usize =
        Module::standard().map(|module| count_verdicts("check", &module, "respects", "proved")).sum();
    assert!(proved >= 8, "{proved}");
}

#[test]
fn no_two_modules_declare_one_name() {
    let mut seen = std::collections::HashSet::new();
    for module in Module::standard() {
        for item in items(&module).iter().filter(|item| !item.source().starts_with("type ")) {
            assert!(seen.insert(item.name().to_owned()), "{} declares {} again", module.name(), item.name());
            assert!(item.warnings().is_empty(), "{:?}", item.warnings());
        }
    }
}

#[test]
fn programs_that_import_every_module_run_without_a_warning() {
    for (ty, body, expected) in [
        ("int", "value_or(0, flat_map_option(head, map_option(fun n -> [n, 9], Some(4))))", "4"),
        ("list[int * int]", "zip(reverse(range(1, 3)), drop(1, take(3, [5, 6, 7, 8])))", "[(3, 6), (2, 7)]"),
        ("int", "fold(fun (n, digit) -> 10 * n + digit, sum([1, 2]), [4, length([0])])", "341"),
        (
            "bool * list[int]",
            "run_writer(fun _ -> any(fun n -> tell(n); n > 1, [1, 2, 3]) && all(fun n -> tell(n); n > 5, [4, 6]))",
            "(false, [1, 2, 4])",
        ),
        (
            "(int * string) * int",
            r#"run_state(1, fun _ -> let n = get() in run_state("a", fun _ -> modify(fun s -> s ++ "b"); n))"#,
            r#"((1, "ab"), 1)"#,
        ),
        ("int", "run_reader(1, fun _ -> local(fun n -> n * 10, ask) + ask())", "11"),
        (
            "result[int, string]",
            "run_exception(fun _ -> catch(fun _ -> raise(3), fun n -> raise(show(n))))",
            r#"Err("3")"#,
        ),
        (
            "option[int] * list[int]",
            "run_writer(fun _ -> first_result(fun _ -> let n = pick([1, 2, 3]) in tell(n); guard(n > 1); n))",
            "(Some(2), [1, 2])",
        ),
        (
            "unit * list[int]",
            "run_writer(fun _ -> run_threads(fun _ ->
               fork(fun _ -> tell(2); yield(); fork(fun _ -> tell(6)); tell(4)); tell(1); yield();
               tell(3); yield(); tell(5)))",
            "((), [1, 2, 3, 4, 5, 6])",
        ),
        ("int * int", "(handle put(get() + 1); 7 with lawful_state)(1)", "(7, 2)"),
        ("int", "handle ask() + 1 with lawful_reader(4)", "5"),
        ("list[int]", "handle pick([1, 2]) with lawful_nondet", "[1, 2]"),
    ] {
        let done = effcat(&["run", "-"], format!("{}def main() : {ty} = {body}", imports()));
        done.prints(expected);
        assert_eq!(done.err, "", "{body}");
    }
}
