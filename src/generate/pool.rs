//! The fixed base types and operations.

use crate::calculus::{Data, Operation, Signature, Type};

pub(super) const ABSTRACT: [&str; 2] = ["a", "b"];

/// What a generator builds its types and signatures from.
pub(super) struct Pool {
    pub primitives: bool,
    pub bases: [Type; 2],
    pub data: [Type; 3],
    pub operations: Vec<Operation>,
}

impl Pool {
    pub fn new(primitives: bool) -> Self {
        let (bases, own) = if primitives {
            ([Type::int(), Type::string()], over_constants())
        } else {
            (ABSTRACT.map(Type::named), over_abstract_types())
        };
        Self { primitives, data: data(&bases[0]), bases, operations: [common(), own].concat() }
    }
}

/// `.leff` declarations of every base type and operation that a [`Generator`](super::Generator)
/// introduces, with or without primitives. After them, a printed term parses.
///
/// ```
/// let prelude = effcat::generate::prelude();
/// assert!(prelude.starts_with("type a\ntype b\n"));
/// assert!(prelude.contains("effect Choose { choose : unit -> bool }\n"));
/// ```
pub fn prelude() -> String {
    ABSTRACT.iter().map(|name| format!("type {name}\n")).chain(operations().iter().map(effect)).collect()
}

/// The operations of every generator.
pub(super) fn operations() -> Vec<Operation> {
    [common(), over_constants(), over_abstract_types()].concat()
}

/// The declaration of an effect that has only `op`.
pub(super) fn effect(op: &Operation) -> String {
    let side = |ty: &Type| if ty.as_function().is_some() { format!("({ty})") } else { ty.to_string() };
    let (name, argument, result) = (op.name(), side(op.argument()), side(op.result()));
    format!("effect {}{} {{ {name} : {argument} -> {result} }}\n", name[..1].to_uppercase(), &name[1..])
}

/// Numbers, lists of `item`, and trees.
pub(super) fn data(item: &Type) -> [Type; 3] {
    let [nat, list, tree] = ["nat", "list", "tree"].map(Type::named);
    [
        Data::new("nat", [("Zero", Type::unit()), ("Succ", nat)]),
        Data::new("list", [("Nil", Type::unit()), ("Cons", Type::product([item.clone(), list]))]),
        Data::new(
            "tree",
            [("Node", Type::product([tree.clone(), Type::bool(), tree])), ("Leaf", Type::unit())],
        ),
    ]
    .map(|data| data.ty())
}

/// An operation comes after those that its types mention.
fn common() -> Vec<Operation> {
    let (unit, bool) = (Type::unit, Type::bool);
    let (choose, tick) = (Operation::new("choose", unit(), bool()), Operation::new("tick", unit(), unit()));
    vec![
        choose.clone(),
        tick.clone(),
        Operation::new("flip", unit(), bool()),
        Operation::new("fail", unit(), Type::empty()),
        Operation::new("pick", Type::product([bool(), bool()]), Type::sum([unit(), bool(), unit()])),
        Operation::new("local", Type::function(unit(), bool(), Signature::new([choose])), bool()),
        Operation::new("later", bool(), Type::function(bool(), bool(), Signature::new([tick]))),
    ]
}

fn over_constants() -> Vec<Operation> {
    let (unit, int) = (Type::unit, Type::int);
    vec![
        Operation::new("get", unit(), int()),
        Operation::new("put", int(), unit()),
        Operation::new("next", int(), int()),
        Operation::new("say", Type::string(), Type::product([int(), Type::string()])),
        Operation::new("probe", Type::function(int(), int(), Signature::empty()), int()),
    ]
}

fn over_abstract_types() -> Vec<Operation> {
    let [a, b] = ABSTRACT.map(Type::named);
    vec![
        Operation::new("read", Type::unit(), a.clone()),
        Operation::new("write", a.clone(), Type::unit()),
        Operation::new("convert", a.clone(), b.clone()),
        Operation::new("visit", Type::function(a.clone(), a, Signature::empty()), Type::bool()),
    ]
}
