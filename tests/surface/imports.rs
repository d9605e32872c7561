//! `import`.

use effcat::surface::{Diagnostics, Module, Program, parse};

use super::run;

fn load(files: &'static [(&str, &str)], source: &str) -> Result<Program, Diagnostics> {
    let read = |path: &str, _: Option<&str>| {
        let (name, text) = files.iter().find(|(name, _)| *name == path).ok_or("there is no such file")?;
        Ok(Module::new(*name, *text))
    };
    Program::new().with_files(read).load(source)
}

fn main_of(program: Result<Program, Diagnostics>) -> String {
    run(&program.unwrap().call("main", &[]).unwrap())
}

#[test]
fn a_file_that_two_others_import_is_one_module() {
    let files = &[
        ("base", "effect Ask { ask : unit -> int }"),
        ("left", "import \"base\" def asks() : int ! Ask = ask()"),
        ("right", "import \"base\" handler one[a] : Ask => a = { ask(_, k) -> k(1) }"),
    ];
    let program =
        load(files, "def main() : int = handle asks() + ask() with one import \"left\" import \"right\"");
    assert_eq!(program.as_ref().unwrap().items().len(), 1);
    assert_eq!(main_of(program), "2");
}

#[test]
fn an_own_name_hides_an_imported_one_only_here() {
    let files = &[("a", "def one() : int = 1 def two() : int = one() + max(1, 0)")];
    let source = "import \"a\" def main() : int = one() + two() def one() : int = 10 def max() : int = 0";
    assert_eq!(main_of(load(files, source)), "12");
}

#[test]
fn a_name_that_two_modules_declare_means_neither() {
    let files = &[("a", "def f() : int = 1"), ("b", "def f() : int = 2")];
    assert_eq!(main_of(load(files, "import \"a\" import \"b\" def main() : int = 3")), "3");
    let errors = load(files, "import \"a\" import \"b\" def main() : int = f()").unwrap_err();
    assert_eq!(errors[0].message(), "`f` is declared both in `a` and in `b`");
}

#[test]
fn two_types_of_one_name_are_told_apart() {
    let errors = parse("import list data option[a] = Some(a) def f() : option[int] = head([1])").unwrap_err();
    assert!(errors[0].help().unwrap().starts_with("two types have this name"));
}

#[test]
fn an_error_in_a_module_names_it() {
    let errors = load(&[("a", "import \"b\""), ("b", "\ndef f() : int = true")], "import \"a\"").unwrap_err();
    assert_eq!(errors.to_string(), "b:2:17: expected `int`, found `bool`");
    assert!(errors.render("main", false).contains("def f() : int = true"));
}

#[test]
fn a_missing_or_circular_import_is_an_error() {
    let message = |errors: Diagnostics| format!("{errors} {}", errors[0].help().unwrap_or_default());
    assert_eq!(
        load(&[], "import \"a\"").unwrap_err().to_string(),
        "1:8: cannot import `a`: there is no such file"
    );
    assert!(message(parse("import \"a\"").unwrap_err()).contains("no files"));
    assert!(message(parse("import lists").unwrap_err()).contains("did you mean `list`"));
    let circle = load(&[("a", "import \"b\""), ("b", "import \"a\"")], "import \"a\"").unwrap_err();
    assert!(message(circle).contains("`a` imports `b` imports `a`"));
}

#[test]
fn a_chain_of_imports_has_a_limit() {
    let endless = Program::new().with_files(|path, _| Ok(Module::new(path, format!("import \"{path}x\""))));
    assert!(endless.load("import \"x\"").unwrap_err().to_string().contains("limit of 100"));
}

#[test]
fn a_name_of_the_standard_library_asks_for_its_import() {
    for (source, module) in [
        ("def f(x : option[int]) : int = 1", "option"),
        ("def f() : int ! State[int] = 1", "state"),
        ("def f() : int = length([1])", "list"),
    ] {
        assert_eq!(parse(source).unwrap_err()[0].help().unwrap(), format!("add `import {module}`"));
        parse(&format!("import {module} {source}")).unwrap();
    }
}
