//! Large sources work or name a limit, on a test thread's small stack.

use effcat::surface::{ItemKind, parse};

use super::{PRELUDE, errors, program};

/// The size of the body of the last def in `source`.
fn size(source: &str) -> u64 {
    match program(source).items().last().unwrap().kind() {
        ItemKind::Def { body, .. } => body.term().size(),
        other => panic!("{other:?} is not a def"),
    }
}

#[track_caller]
fn assert_refused(source: &str, limit: &str) {
    let errors = errors(source);
    assert!(errors.len() == 1 && errors[0].message().contains(limit), "{errors:?}");
}

fn nest(depth: usize, (open, inside, close): (&str, &str, &str)) -> String {
    format!("{}{inside}{}", open.repeat(depth), close.repeat(depth))
}

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|n| line(n) + "\n").collect()
}

#[test]
fn chains_are_not_nesting() {
    const LINKS: usize = 30_000;
    for link in ["let x = x + 1 in ", "put(x); ", "x + ", "get() * ", "if x == 0 then 1 else "] {
        assert!(size(&format!("def f(x : int) : int ! State = {}x", link.repeat(LINKS))) > LINKS as u64);
    }
    assert!(size(&format!("def f(b : bool) : bool = {}b", "b && ".repeat(LINKS))) > LINKS as u64);
}

#[test]
fn types_that_grow_along_a_chain_are_not_searched_again() {
    for link in
        ["let x = in1(x) in ", "let x = if true then in1(x) else in2() in ", "let x = (fun y -> y)(x, 1) in "]
    {
        assert!(size(&format!("def f() : int = let g = fun x -> {} 1 in 1", link.repeat(10_000))) > 10_000);
    }
}

#[test]
#[ignore = "takes about a minute without optimisation"]
fn a_million_links_are_read() {
    let chain = "let x = x + 1 in put(x);\n".repeat(500_000);
    assert!(size(&format!("def f(x : int) : int ! State = {chain}x")) > 1_000_000);
}

#[test]
fn nesting_works_up_to_its_limit() {
    for form in [
        ("(", "1", ")"),
        ("double(", "1", ")"),
        ("-(", "1", ")"),
        ("(let x = ", "1", " in x)"),
        ("handle ", "1", " with {}"),
        ("case Red of { Red -> 1 | _ -> ", "1", " }"),
    ] {
        assert!(size(&format!("def f() : int = {}", nest(10_000, form))) > 0);
        assert_refused(&format!("def f() : int = {}", nest(10_001, form)), "10000");
    }
    assert_refused(&format!("type t = {}", nest(20_000, ("(", "int", ")"))), "10000");
    assert_refused(&format!("type t = {}", nest(20_000, ("int -> ", "int", ""))), "10000");
    assert_refused(&format!("def f() : int = let {} = 1 in x", nest(20_000, ("(", "x", ")"))), "10000");
    assert_refused(&format!("def f() : int = {}", nest(20_000, ("- ", "1", ""))), "10000");
}

#[test]
fn types_that_double_are_refused() {
    let aliases = lines(100, |n| format!("type t{} = t{n} * t{n}", n + 1));
    assert_refused(&format!("type t0 = int\n{aliases} def f(x : t100) : int = 1"), "100000");
    let doubling = "let x = (x, x) in ".repeat(100);
    assert_refused(&format!("def f(x : int) : int = {doubling} 1"), "100000");
    assert_refused(&format!("def f() : int = let g = fun x -> {doubling} x in 1"), "100000");
    // Here each type is small when it is made, and grows as later unknowns are solved.
    let parameters = lines(100, |n| format!("fun x{n} ->"));
    let equations = lines(99, |n| format!("let _ = if true then x{n} else (x{0}, x{0}) in", n + 1));
    assert_refused(&format!("def f() : int = let g = {parameters} {equations} 1 in 1"), "100000");
    assert_refused("def f() : int = let v = in99999999999999999999999(1) in 1", "100000");
    assert_refused("def f() : int = let g = fun p -> p.99999999999999999999999 in 1", "100000");
}

#[test]
fn handlers_that_double_are_refused() {
    let handlers = |effects: &dyn Fn(usize) -> &'static str| {
        let handler = |n| {
            let inner = format!("(handle 1 with h{n})");
            format!("handler h{} : Ask => int {} = {{ ask(_, _) -> {inner} + {inner} }}", n + 1, effects(n))
        };
        format!("handler h0 : Ask => int = {{ ask(_, k) -> k(1) }}\n{}", lines(60, handler))
    };
    assert_refused(&handlers(&|_| ""), "1000000");
    assert_refused(&handlers(&|n| if n < 12 { "" } else { "! Log" }), "1000000");
}

#[test]
fn nested_wildcards_and_projections_do_not_multiply() {
    assert!(
        size(&format!(
            "def f(c : colour) : int = {}",
            nest(100, ("case c of { Red -> 1 | _ -> ", "0", " }"))
        )) < 3_000
    );
    assert!(size(&format!("def f() : int = {}", nest(100, ("max(((", "0", ", 1), 2).1)")))) < 3_000);
}

#[test]
fn many_declarations_and_many_errors_are_read() {
    let defs = lines(20_000, |n| format!("def f{}() : int = f{n}()", n + 1));
    assert_eq!(parse(&format!("def f0() : int = 0\n{defs}")).unwrap().items().len(), 20_001);
    let wrong = lines(20_000, |n| format!("def f{n}() : int = g{n}()"));
    assert_eq!(parse(&format!("{PRELUDE}{wrong}")).unwrap_err().len(), 20_000);
}

#[test]
fn copies_that_multiply_meet_a_limit() {
    let forks =
        lines(60, |n| format!("def f{n}[a](x : a) : int = f{}((x, 1)) + f{}((x, true))", n + 1, n + 1));
    assert_refused(&format!("{forks} def f60[a](x : a) : int = 0"), "size limit of 1000000");
    let doubles = lines(60, |n| format!("def f{n}[a](x : a) : int = f{}((x, x))", n + 1));
    assert_refused(&format!("{doubles} def f60[a](x : a) : int = 0"), "size limit");
}

#[test]
fn patterns_that_multiply_meet_a_limit() {
    let arm = |n: usize| {
        let items: Vec<_> = (0..60).map(|at| if at % 30 == n { "true" } else { "_" }).collect();
        format!("| ({}) -> {n}", items.join(", "))
    };
    let (ty, arms) = (["bool"; 60].join(" * "), lines(30, arm));
    assert_refused(
        &format!("def f(p : {ty}) : int = case p of {{ {arms} | _ -> 0 }}"),
        "size limit of 1000000",
    );
}

#[test]
fn lists_arms_and_cycles_may_be_long() {
    const LENGTH: usize = 5000;
    let items = "1, ".repeat(LENGTH);
    assert!(
        size(&format!(
            "def f(xs : list[int]) : bool = case [{items}] of {{ [{items}] -> true | _ -> false }}"
        )) > LENGTH as u64
    );
    assert!(
        size(&format!(
            "def f(n : int) : int = case n of {{ {} | _ -> 0 }}",
            lines(LENGTH, |n| format!("| {n} -> 1"))
        )) > LENGTH as u64
    );
    assert!(size(&lines(LENGTH, |n| format!("def rec f{n}(x : int) : int = f{}(x)", (n + 1) % LENGTH))) < 10);
}

#[test]
fn a_declaration_has_a_limited_number_of_variables() {
    assert_refused(&format!("def f[{}]() : int = 1", lines(101, |n| format!("a{n},"))), "limit of 100");
}

#[test]
fn generic_types_that_multiply_meet_a_limit() {
    let doubles = lines(30, |n| format!("data t{}[a] = C{n}(t{n}[t{n}[a]])", n + 1));
    assert_refused(&format!("data t0[a] = Pair(a, a) {doubles}"), "size limit of 100000");
}

#[test]
fn a_sample_is_never_huge() {
    let doubles = lines(40, |n| format!("data t{} = C{n}(t{n}, t{n})", n + 1));
    let program = program(&format!("data t0 = Leaf {doubles}"));
    let counts = ["t3", "t40"].map(|name| match program.get(name).unwrap().kind() {
        ItemKind::Type(ty) => Some(effcat::run::samples(ty)).map(|all| (all.elements.len(), all.complete)),
        _ => None,
    });
    assert_eq!(counts, [Some((1, true)), Some((0, false))]);
}
