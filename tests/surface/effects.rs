//! Subeffecting, named handlers and theories.

use effcat::surface::ItemKind;

use super::{errors, expression, main_of, program};

/// The value of `body`, which may `ask` and gets 3.
fn asking(declarations: &str, body: &str) -> String {
    main_of(&format!("{declarations} def main() : int = handle {body} with {{ ask(_, k) -> k(3) }}"))
}

#[test]
fn a_forwarding_handler_is_inserted_only_where_effects_differ() {
    assert_eq!(expression("double(1)").to_string(), "double(1)");
    assert_eq!(
        expression("double(ask())").to_string(),
        "let x = ask() in handle double(x) with /* inserted */ {} to x1 -> return x1"
    );
    let program = program("def f() : int ! Ask = ask()");
    let [sugared, spelt] = ["log(\"\"); f()", "log(\"\"); handle f() with { ask(x, k) -> k(ask(x)) }"]
        .map(|source| program.expression(source, &[], None).unwrap());
    assert_eq!(sugared, spelt);
}

#[test]
fn functions_are_widened_inside_other_types() {
    let first = "def first(p : (int -> int ! Ask) * int) : int ! Ask = p.1(p.2)";
    assert_eq!(asking(first, "let p = (double, ask()) in first(p)"), "6");
    let curried =
        "def make() : int -> int = double  def use(m : unit -> int -> int ! Ask) : int ! Ask = m()(ask())";
    assert_eq!(asking(curried, "use(make)"), "6");
    let sum =
        "def use(v : (int -> int ! Ask) + unit) : int ! Ask = case v of { inl(f) -> f(ask()) | inr -> 0 }";
    assert_eq!(asking(sum, "let v : (int -> int) + unit = inl(double) in use(v)"), "6");
    assert_eq!(asking("", "(fun p -> p.1(ask()))(double, 0)"), "6");
    assert_eq!(asking("", "let (f : int -> int ! Ask, n) = (double, 4) in f(n)"), "8");
}

#[test]
fn arguments_are_contravariant() {
    let declarations = "
        def wide(f : int -> int ! Ask) : int ! Ask = f(ask())
        def use(g : (int -> int) -> int ! Ask) : int ! Ask = g(double)";
    assert_eq!(asking(declarations, "use(wide)"), "6");
    let wrong = "def narrow(f : int -> int) : int = f(1)  def g() : (int -> int ! Ask) -> int = narrow";
    assert!(errors(wrong)[0].message().contains("`ask`"));
}

#[test]
fn branches_that_name_functions_have_the_effects_of_both() {
    let plus = "def plus(n : int) : int ! Ask = n + ask()";
    assert_eq!(asking(plus, "let f = if false then double else plus in f(1)"), "4");
}

#[test]
fn dots_forward_the_other_operations() {
    assert_eq!(asking("", "handle log(\"\"); ask() with { log(_, k) -> k() + 1 | .. }"), "4");
    let quiet = "handler quiet : Log => int ! Ask = { log(_, k) -> k() | .. }";
    assert_eq!(asking(quiet, "handle log(\"\"); ask() with quiet"), "3");
}

#[test]
fn a_named_handler_works_among_more_effects() {
    let both = "handler both : Nondet => int = { choose(_, k) -> double(k(true)) + k(false) }";
    assert_eq!(asking(both, "handle choose() with both to b -> if b then ask() else 1"), "7");
}

#[test]
fn a_handler_that_needs_pure_continuations_is_forwarded_whole() {
    let state = "handler state : State => (int -> int) = {
        get(_, k) -> fun s -> k(s)(s) | put(s, k) -> fun _ -> k()(s) }";
    assert_eq!(asking(state, "(handle put(get() + 1); get() with state to x -> fun _ -> x)(ask())"), "4");

    let source =
        format!("{state} def f() : (int -> int) ! Ask = handle 1 with state to _ -> let n = ask() in double");
    let errors = errors(&source);
    assert!(
        errors[0].message().contains("`ask`") && errors[0].help().unwrap().contains("`to` clause"),
        "{errors:?}"
    );
}

#[test]
fn a_named_handler_keeps_the_meaning_of_its_names() {
    let first = program("def n() : int = 1  handler h : Log => int = { log(_, _) -> double(n()) }");
    let later = first.load("def n() : int = 100").unwrap();
    let source = "let double = 0 in handle (handle log(\"\"); 0 with h) + ask() with { ask(_, k) -> k(3) }";
    assert_eq!(super::run(&later.expression(source, &[], None).unwrap()), "5");
}

#[test]
fn an_expression_has_just_the_effects_that_it_needs() {
    let program = program("def fair() : bool ! Nondet / Fair = choose()");
    for (source, ty) in [
        ("1", "int"),
        ("get()", "int ! get"),
        ("put(get()); ask()", "int ! {Ask, State}"),
        ("handle put(ask()) with { put(_, k) -> k() | .. }", "unit ! Ask"),
        ("fair()", "bool ! Nondet / Fair"),
        ("fun () -> ask()", "unit -> int ! Ask"),
    ] {
        assert_eq!(program.expression(source, &[], None).unwrap().ty().to_string(), ty);
    }
    assert!(
        program.expression("handle ask() with {}", &[], None).unwrap_err()[0].message().contains("`ask`")
    );
}

#[test]
fn claims_to_respect_a_theory_are_listed() {
    let program = program(
        "handler left : Nondet / Fair => int = { choose(_, k) -> k(true) }
handler plain : Nondet => int = { choose(_, k) -> k(false) }
def fair() : int ! Nondet / Fair = if choose() then 1 else 2
def rec f(b : bool, unused : int) : int =
  (handle fair() with { choose(_, k) -> k(b) + f(b, 0) } respects Fair)
  + (handle fair() with left) + (handle fair() with plain respects Fair)
def wider() : int ! {Nondet, Ask} / Fair = fair()",
    );
    let names = |item| program.get(item).unwrap().handlers().iter().map(|h| h.name()).collect::<Vec<_>>();
    assert_eq!(names("left"), ["left"]);
    assert_eq!(names("f"), ["f@6:23", "plain"]);
    assert!(names("plain").is_empty() && names("wider").is_empty());

    let f = program.get("f").unwrap();
    assert_eq!(f.uses(), ["fair", "left", "plain"]);
    let inline = f.handlers()[0].handler();
    assert_eq!(inline.context_names(), ["b"]);
    assert_eq!(inline.term().handled().to_string(), "Nondet / Fair");
}

#[test]
fn a_theory_holds_its_axioms() {
    let program =
        program("theory Cell on State { axiom put_get(s : int) : int = put(s); get() ~ put(s); s }");
    let ItemKind::Theory(theory) = program.get("Cell").unwrap().kind() else { panic!("not a theory") };
    let [axiom] = theory.axioms() else { panic!("not one axiom") };
    assert_eq!(
        format!("{}: {} ~ {}", axiom.name(), axiom.left(), axiom.right()),
        "put_get: put(s); get() ~ put(s); return s"
    );
}

#[test]
fn each_copy_of_a_handler_claims_again() {
    let declared = program(
        "handler total : Nondet / Fair => int = { choose(_, k) -> k(true) + k(false) }
def fair() : int ! Nondet / Fair = if choose() then 1 else 2
handler outer : Ask => int = { ask(_, k) ->
  (handle fair() with total to n -> k(n)) + (handle fair() with { choose(_, j) -> j(true) } respects Fair) }",
    );
    // The uses are in another source, in which the places of those clauses do not exist.
    let claims = |declarations: &str| {
        let program = declared.load(declarations).unwrap();
        let claim = |h: &effcat::surface::Respects| format!("{} at {}", h.name(), h.handler().signature());
        program.get("f").unwrap().handlers().iter().map(claim).collect::<Vec<_>>()
    };
    assert!(claims("def f() : int = handle fair() with total").is_empty());
    let twice = "def f() : int ! Log = (handle 1 with total) + (handle 2 with total)";
    assert_eq!(claims(twice), ["total!Log at Log"]);
    for _cached in 0..2 {
        let nested = claims("def f() : int ! Log = handle 1 with outer");
        assert_eq!(nested, ["total!Log at Log", "outer@5:65!Log at Log"]);
    }
    let again = "handler total : Nondet / Fair => int = { choose(_, _) -> 0 }
        def f() : int ! Log = (handle 1 with total) + (handle 1 with outer)";
    assert_eq!(claims(again), ["total!Log at Log", "total!Log at Log", "outer@5:65!Log at Log"]);
}
