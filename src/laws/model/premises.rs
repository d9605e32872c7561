//! Which laws each law is built on, so that a report can show many failures as their most basic one.

const CARTESIAN: [&str; 5] =
    ["category-", "product-", "provided-projections", "provided-parallel", "provided-associator"];
const DERIVED: [&str; 5] =
    ["provided-lift", "provided-map", "provided-multiplication", "provided-strength", "provided-strong-map"];
const MONAD: [&str; 5] = ["functor-", "unit-", "mult-", "monad-", "strength-"];
const HANDLE: [&str; 3] = ["provided-swap", "exponential-", "handle-"];
const THEORIES: [&str; 4] = ["semilattice-handle", "monoid-handle", "state-handle", "reader-handle"];

/// How the names begin of the laws whose structure the law called `name` uses, the most basic first.
pub(super) fn of(name: &str) -> Vec<&'static str> {
    let on_triple = |rest: &[&[&'static str]]| [&CARTESIAN[..], &["triple-"], &rest.concat()].concat();
    let (family, rest) = name.split_once('-').unwrap_or((name, ""));
    match family {
        "category" => vec!["category-"],
        "provided" if DERIVED.contains(&name) => on_triple(&[]),
        "product" | "provided" | "primitive" => vec!["category-", "product-"],
        "triple" => on_triple(&[]),
        "functor" | "unit" | "mult" | "monad" | "strength" => on_triple(&[&DERIVED, &MONAD]),
        "exponential" | "fixed" => on_triple(&[&["exponential-"]]),
        "coproduct" => on_triple(&[&["coproduct-"]]),
        "handle" | "algebra" => on_triple(&[&DERIVED, &HANDLE]),
        "monotone" => Vec::new(),
        "sound" => match rest.split('-').next() {
            Some("prod") => vec!["category-", "product-", "provided-variable"],
            Some("abs") => on_triple(&[&["provided-variable", "exponential-"]]),
            Some("sum") => on_triple(&[&["provided-variable", "exponential-", "coproduct-"]]),
            Some("handle") => on_triple(&[&["provided-variable"], &DERIVED, &HANDLE]),
            _ => on_triple(&[&["provided-variable", "exponential-"]]),
        },
        // The rest are about a theory.
        _ if rest.starts_with("handle") => on_triple(&[&["provided-variable"], &DERIVED, &HANDLE, &THEORIES]),
        _ => on_triple(&[&["provided-variable", "provided-swap", "exponential-", "coproduct-"]]),
    }
}
