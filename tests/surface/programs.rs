//! `Program`: its items, loading more, and calling a def.

use effcat::calculus::{Data, Primitive, Type, Variable};
use effcat::surface::{CallError, Item, ItemKind, Program, parse};

use super::{program, run};

#[test]
fn items_keep_their_order_text_and_uses() {
    let source = "type n = int\n// Twice.\ndef n(x : n) : n = x + x\nequation n(x : n) : n = n(x) ~ 2 * x ";
    let program = parse(source).unwrap();
    let [_, def, equation] = program.items() else { panic!("not three items") };
    assert_eq!((def.source(), &source[def.span()]), ("def n(x : n) : n = x + x", def.source()));
    assert_eq!((def.uses(), equation.uses()), (&[][..], &["n".to_owned()][..]));
    let ItemKind::Def { ty, .. } = program.get("n").unwrap().kind() else { panic!("not the def") };
    assert_eq!(ty.to_string(), "n -> n");
    let ItemKind::Equation { left, right, .. } = equation.kind() else { panic!("not an equation") };
    assert_eq!(left.context(), right.context());
}

#[test]
fn a_body_is_in_the_context_of_its_parameters() {
    let program = parse("def rec f(a : int, b : int) : int = f(b, a)").unwrap();
    let ItemKind::Def { definition, body, .. } = program.items()[0].kind() else { panic!("not a def") };
    assert_eq!((body.context_names(), body.to_string()), (vec!["a".into(), "b".into()], "f(b, a)".into()));
    assert_eq!(
        definition.value().to_string(),
        "fun p -> let a = return p.1 in let b = return p.2 in f(b, a)"
    );
}

#[test]
fn a_later_load_replaces_a_def_but_not_its_uses() {
    let first = parse("type t  def one() : int = 1  def two() : int = one() + 1").unwrap();
    let second = first.load("def one() : int = one() + 9").unwrap();
    assert_eq!(second.items().iter().map(Item::name).collect::<Vec<_>>(), ["t", "two", "one"]);
    assert_eq!(run(&second.expression("(one(), two())", &[], None).unwrap()), "(10, 2)");
    assert_eq!(second.get("two").unwrap().dependencies()[0].source(), "def one() : int = 1");
    assert_eq!(run(&first.call("one", &[]).unwrap()), "1");
    assert!(first.load("type t").unwrap_err()[0].message().contains("already declared"));
}

#[test]
fn names_are_listed_and_suggested() {
    let program = program("");
    let names: Vec<&str> = program.names().collect();
    assert!(["Cons", "Fair", "State", "abs", "double", "get", "int"].iter().all(|name| names.contains(name)));
    assert_eq!((program.suggest("doubel"), program.suggest("zzz")), (Some("double"), None));
}

#[test]
fn an_expression_tells_what_it_uses_and_claims() {
    let source = "handle double(n) with { choose(_, k) -> k(true) } respects Fair";
    let item = program("").expression_item(source, &[Variable::new("n", Type::int())], None).unwrap();
    assert_eq!((item.uses(), item.handlers()[0].name()), (&["double".to_owned()][..], "it@1:23"));
    assert!(matches!(item.kind(), ItemKind::Expression(term) if term.context_names() == ["n"]));
}

#[test]
fn rust_types_and_primitives_are_named_in_source() {
    let program = Program::new()
        .with_type(Data::new("coin", [("Heads", Type::unit()), ("Tails", Type::unit())]).ty())
        .with_primitive(Primitive::new("yes", |()| true))
        .with_primitive(Primitive::new("xor", |(a, b): (bool, bool)| a != b))
        .load("def main() : coin = let f = xor in if f(yes(), false) then Heads else Tails")
        .unwrap();
    assert_eq!(run(&program.call("main", &[]).unwrap()), "Heads");
}

#[test]
fn arguments_are_read_at_their_parameters_types() {
    let program = program(
        "def all(n : int, p : bool * list, v : int + int) : int * (bool * list) * (int + int) = (n, p, v)
         def echo(s : string) : string = s",
    );
    let all = program.call("all", &["-3", "(true, Cons(1, Nil))", "inr(2)"]).unwrap();
    assert_eq!(run(&all), "(-3, (true, Cons(1, Nil)), in2(2))");
    for (text, value) in
        [("a b", r#""a b""#), (r#""a\n""#, r#""a\n""#), ("5", r#""5""#), ("\"", r#""\"""#), ("", r#""""#)]
    {
        assert_eq!(run(&program.call("echo", &[text]).unwrap()), value);
    }
}

#[test]
fn a_bad_call_says_what_is_wrong() {
    let program = program("");
    let error = |name, arguments: &[&str]| program.call(name, arguments).unwrap_err();
    assert_eq!(error("doubel", &[]).to_string(), "there is no def called `doubel`; did you mean `double`?");
    assert_eq!(error("double", &[]).to_string(), "`double(n : int)` takes 1 argument, but is given 0");
    assert_eq!(
        error("double", &["true"]).to_string(),
        "the argument `true` does not fit the parameter `n : int`: expected `int`, found `bool`"
    );
    for text in ["", "double(1)", "1.5"] {
        assert!(matches!(error("double", &[text]), CallError::Argument { .. }));
    }
    let _: Box<dyn std::error::Error + Send + Sync> = error("double", &["x"]).into();
}

#[test]
fn the_manuals_examples_elaborate() {
    let blocks = include_str!("../../docs/language.md").split("```leff").skip(1);
    let programs: Vec<Program> =
        blocks.map(|block| parse(block.split("```").next().unwrap()).unwrap()).collect();
    assert_eq!(run(&programs[0].call("main", &["5"]).unwrap()), "(6, 6)");
}
