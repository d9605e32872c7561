//! The calculus's metatheory, on examples and on generated terms.

#[path = "calculus/alpha.rs"]
mod alpha;
mod common;
#[path = "calculus/depth.rs"]
mod depth;
#[path = "calculus/reduction.rs"]
mod reduction;
#[path = "calculus/results.rs"]
mod results;
#[path = "calculus/substitution.rs"]
mod substitution;
#[path = "common/terms.rs"]
mod terms;
#[path = "calculus/typing.rs"]
mod typing;

use effcat::calculus::*;

fn var(x: &Variable) -> Value {
    Value::variable(x)
}

fn int(n: i64) -> Value {
    Value::constant(n)
}

fn ints<const N: usize>(names: [&str; N]) -> [Variable; N] {
    names.map(|name| Variable::new(name, Type::int()))
}

fn add(v: Value, w: Value) -> Value {
    Value::primitive(Builtin::Add, [v, w])
}

fn ret(v: Value) -> Computation {
    Computation::ret(v)
}

/// `fun x -> return result`, with no effects.
fn fun(x: &Variable, result: Value) -> Value {
    Value::lambda(x, Signature::empty(), ret(result))
}

/// `next : int ⇾ int`
fn next() -> Operation {
    Operation::new("next", Type::int(), Type::int())
}

/// The continuation of a [`next_handler`].
fn continuation() -> Variable {
    Variable::new("k", Type::function(Type::int(), Type::int(), Signature::empty()))
}

/// `{ next(x, k) -> body } : {next} ⇒ int ! {}`
fn next_handler(x: &Variable, k: &Variable, body: Computation) -> Handler {
    Handler::new(Signature::new([next()]), Type::int(), [Clause::new("next", x, k, body)])
}

/// `data list = Nil | Cons(int, list)`
fn list() -> Data {
    Data::new("list", [("Nil", Type::unit()), ("Cons", Type::product([Type::int(), Type::named("list")]))])
}

/// `term` with every binder replaced by a new variable, so that no substitution can capture.
/// It does not use the library's substitution, and puts `values` for the free variables as it goes.
fn renamed(term: &AnyTerm, values: &[(Variable, Value)]) -> AnyTerm {
    if let AnyTerm::Value(v) = term
        && let ValueKind::Variable(x) = v.kind()
    {
        return values.iter().rfind(|(y, _)| x == y).map_or(v, |(_, value)| value).clone().into();
    }
    let mut parts = term.parts();
    for part in &mut parts {
        let mut values = values.to_vec();
        for x in &mut part.binders {
            let new = Variable::new("renamed", x.ty().clone());
            values.push((std::mem::replace(x, new.clone()), var(&new)));
        }
        part.term = renamed(&part.term, &values);
    }
    term.with_parts(parts).unwrap()
}
