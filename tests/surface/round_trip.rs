//! What prints reads back as the same term.

use effcat::calculus::{Checked, Computation, Variable};
use effcat::generate::prelude;
use effcat::surface::{ItemKind, Program, parse};

use super::common::{Outcome, for_all, generator, same};

fn reads_back(program: &Program, term: &Checked<Computation>) -> Outcome {
    let named = term.context().iter().zip(term.context_names());
    let context: Vec<Variable> = named.map(|(x, name)| Variable::new(&name, x.ty().clone())).collect();
    let read = program.expression(&term.to_string(), &context, Some(&term.ty()));
    same(&read.map_err(|errors| format!("{errors:?}"))?, term)
}

#[test]
fn generated_terms_read_back() {
    let program = parse(&prelude()).unwrap();
    for_all(600, |seed| generator(seed).computation(), |term| reads_back(&program, term));
}

#[test]
fn reducts_read_back() {
    let program = parse(&prelude()).unwrap();
    let reducts = |term: &Checked<Computation>| {
        term.reductions().take(8).try_for_each(|step| reads_back(&program, step.result()))
    };
    for_all(100, |seed| generator(seed).program(), reducts);
}

#[test]
fn elaborated_defs_read_back() {
    let program = super::program(
        r#"type pair = int * int
        data box = Box(unit -> int ! Ask)
        handler left : Nondet / Fair => int = { choose(_, k) -> double(k(true)) }
        def rec sum(xs : list, _ : pair) : int = case xs of { Nil -> 0 | Cons(x, rest) -> x - -1 + sum(rest, (-x, -(1))) }
        def fair() : int ! Nondet / Fair = if choose() || 1 != 2 then 1 else 2
        def named() : int ! Ask = handle fair() with left to x -> x + ask()
        def widened() : (int -> int ! State) * string = let p = (double, "\u{7}\"é") in p
        def raw(b : box) : box = let v = unroll(b) in let w = (v, in1(v)) in roll(w.1)
        def clash(x : int, max : int) : int = let (on, x) = (x, min(max, 1)) in let in1 = double(on) in in1 + x
        def rest(c : colour) : int ! Ask = case c of { Red -> 0 | _ -> ask() * ask() + ask() * ask() + double(ask()) + ask() }
        def eta() : (int * list -> list) * (int -> int + unit) = (Cons, inl)"#,
    );
    for item in program.items() {
        let ItemKind::Def { body, definition, .. } = item.kind() else { continue };
        let whole = Computation::ret(definition.unfold()).check(&[], body.signature()).unwrap();
        for term in [body, &whole] {
            reads_back(&program, term).unwrap_or_else(|why| panic!("{}: {why}", item.name()));
        }
    }
}
