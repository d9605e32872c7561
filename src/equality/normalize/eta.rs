//! Ways to build terms that undo η-expansion, so that a normal form is short.

use crate::budget::deep;
use crate::calculus::{Computation, ComputationKind, Signature, Type, Value, ValueKind, Variable};

/// `(V.1, …, V.n)` is `V`.
pub fn tuple(items: Vec<Value>) -> Value {
    let whole =
        |item: &Value| if let ValueKind::Project(_, v) = item.kind() { Some(v.clone()) } else { None };
    let tuple = Value::tuple(items.clone());
    let is_item = |v: &Value, index: usize, item: &Value| {
        is_singleton(item.ty()) || matches!(item.kind(), ValueKind::Project(i, w) if *i == index && w == v)
    };
    let contracted = items.iter().find_map(whole).filter(|v| v.ty() == tuple.ty());
    contracted
        .filter(|v| items.iter().enumerate().all(|(index, item)| is_item(v, index, item)))
        .unwrap_or(tuple)
}

/// `fun x -> f(x)` is `f`.
pub fn lambda(x: &Variable, signature: &Signature, body: Computation) -> Value {
    match body.kind() {
        ComputationKind::Apply(f, v) if is(v, x) && is_path_without(f, x) => f.clone(),
        ComputationKind::Return(v)
            if let Some(ComputationKind::Apply(f, v)) = v.as_computed().map(Computation::kind)
                && signature.is_empty()
                && is(v, x)
                && is_path_without(f, x) =>
        {
            f.clone()
        }
        _ => Value::lambda(x, signature.clone(), body),
    }
}

/// `let x = M in return x` is `M`.
pub fn bind(x: &Variable, first: Computation, rest: Computation) -> Computation {
    match rest.kind() {
        ComputationKind::Return(v) if is(v, x) => first,
        _ => Computation::bind(x, first, rest),
    }
}

/// A computation of type `ty` that takes `void`, a value of a void type, apart until no case is left.
pub fn refute(void: &Value, ty: &Type) -> Computation {
    crate::budget::spend(1);
    deep(|| match void.ty().factors().and_then(|factors| factors.iter().position(Type::is_void)) {
        Some(index) => refute(&Value::project(index, void.clone()), ty),
        None => {
            let payloads =
                void.ty().summands().into_iter().flatten().map(|summand| Variable::new("x", summand.clone()));
            Computation::case(
                void.clone(),
                payloads.map(|x| (x.clone(), refute(&Value::variable(&x), ty))),
                ty.clone(),
            )
        }
    })
}

fn is(v: &Value, x: &Variable) -> bool {
    v.ty() == x.ty() && (is_singleton(x.ty()) || matches!(v.kind(), ValueKind::Variable(y) if x == y))
}

fn is_singleton(ty: &Type) -> bool {
    ty.factors().is_some_and(|factors| deep(|| factors.iter().all(is_singleton)))
}

/// Whether `path` is projections of a definition, or of a variable other than `x`.
fn is_path_without(mut path: &Value, x: &Variable) -> bool {
    loop {
        match path.kind() {
            ValueKind::Variable(root) => return root != x,
            ValueKind::Definition(_) => return true,
            ValueKind::Project(_, inner) => path = inner,
            _ => return false,
        }
    }
}
