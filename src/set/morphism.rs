//! Functions between the sets, as graphs that are walked when they are applied.
//!
//! A morphism out of a pair, such as `ev`, is stored as already composed with `⟨π₁, π₂⟩`. Composing it
//! with `⟨f, g⟩` then puts `f` and `g` in those places, and the pair is never built. Only the laws of
//! products justify that, so a model's own methods are called just as the composite says.

use super::value::{Repr, ill_typed};
use super::{Function, Handler, SetModel, Value};
use crate::budget::deep;
use crate::calculus::{Builtin, Primitive, Type};
use crate::{Nested, Shared};

/// A morphism of [`Set<M>`](super::Set).
#[derive(Clone)]
pub struct Morphism<M: SetModel> {
    node: Shared<Node<M>>,
    /// How many nested calls applying it takes, down to a [`Node::Deep`].
    height: u8,
}

pub(super) enum Node<M: SetModel> {
    Identity,
    Constant(Value<M>),
    Project(usize),
    Variable(usize),
    Tuple(Vec<Morphism<M>>),
    Compose(Morphism<M>, Morphism<M>),
    Curry(Morphism<M>),
    Unary(Unary, Morphism<M>),
    Binary(Binary<M>, Morphism<M>, Morphism<M>),
    Table(Box<dyn Fn(Value<M>) -> Value<M>>),
    /// The same morphism, applied on more stack if little is left.
    Deep(Morphism<M>),
}

#[derive(Clone)]
pub(super) enum Unary {
    Inject(usize),
    Unit,
    Perform(usize),
    /// A primitive, with its parameters.
    Primitive(Primitive, Vec<Type>),
}

#[derive(Clone)]
pub(super) enum Binary<M: SetModel> {
    Extension(Morphism<M>),
    Case(Shared<[Morphism<M>]>),
    Evaluation,
    Handle,
    /// A built-in primitive of two arguments, which small integers need not be boxed for.
    Builtin(Builtin),
}

const TALLEST: u8 = 24;

impl<M: SetModel> Morphism<M> {
    /// The morphism that `f` computes. With it, a model of your own can borrow the tests of a [`Set`](super::Set).
    pub fn from_fn(f: impl Fn(Value<M>) -> Value<M> + 'static) -> Self {
        Self::new(Node::Table(Box::new(f)))
    }

    pub(super) fn new(node: Node<M>) -> Self {
        let tallest = |all: &[Self]| all.iter().map(|f| f.height).max().unwrap_or(0);
        let height = match &node {
            Node::Tuple(components) => tallest(components),
            Node::Binary(Binary::Case(arms), f, g) => tallest(arms).max(f.height).max(g.height),
            Node::Compose(g, f) | Node::Binary(_, f, g) => f.height.max(g.height),
            Node::Unary(_, f) => f.height,
            _ => 0,
        };
        let morphism = Self { node: Shared::new(node), height: height + 1 };
        if height < TALLEST { morphism } else { Self::new(Node::Deep(morphism)) }
    }

    pub(super) fn unary(head: Unary) -> Self {
        Self::new(Node::Unary(head, Self::new(Node::Identity)))
    }

    pub(super) fn binary(head: Binary<M>) -> Self {
        Self::new(Node::Binary(head, Self::new(Node::Project(0)), Self::new(Node::Project(1))))
    }

    /// `self ∘ f`
    pub(super) fn after(self, f: Self) -> Self {
        Self::new(match (&*self.node, &*f.node) {
            (Node::Identity, _) => return f,
            (_, Node::Identity) | (Node::Constant(_), _) => return self,
            (Node::Unary(head, g), _) if matches!(*g.node, Node::Identity) => Node::Unary(head.clone(), f),
            (Node::Binary(head, first, second), Node::Tuple(pair))
                if matches!(
                    (&*first.node, &*second.node, pair.len()),
                    (Node::Project(0), Node::Project(1), 2)
                ) =>
            {
                Node::Binary(head.clone(), pair[0].clone(), pair[1].clone())
            }
            _ => Node::Compose(self, f),
        })
    }

    /// The image of `x`.
    pub(super) fn apply(&self, model: &M, x: &Value<M>) -> Value<M> {
        match &*self.node {
            Node::Identity => x.clone(),
            Node::Constant(value) => value.clone(),
            Node::Project(index) => x.item(*index).clone(),
            Node::Variable(n) => match x.as_pair().map(|context| context.variable(*n)) {
                Some(Ok(value)) => value.clone(),
                _ => ill_typed("a context"),
            },
            Node::Tuple(components) => match components.as_slice() {
                [] => Value::unit(),
                [first, second] => Value::pair(first.apply(model, x), second.apply(model, x)),
                _ => Value(Repr::Tuple(components.iter().map(|f| f.apply(model, x)).collect())),
            },
            Node::Compose(g, f) => g.apply(model, &f.apply(model, x)),
            Node::Curry(f) => f.partial(model, x.clone()).into(),
            Node::Unary(Unary::Inject(index), f) => Value::inject(*index, f.apply(model, x)),
            Node::Unary(Unary::Primitive(f, parameters), argument) => {
                match (argument.apply(model, x), &parameters[..]) {
                    (only, [_]) => primitive(f, parameters, &[only]),
                    (tuple, _) => primitive(f, parameters, tuple.items()),
                }
            }
            Node::Binary(Binary::Builtin(f), a, b) => builtin(*f, a.apply(model, x), b.apply(model, x)),
            Node::Table(f) => f(x.clone()),
            Node::Deep(f) => deep(|| f.apply(model, x)),
            Node::Unary(..) | Node::Binary(..) => Value::computation(self.run(model, x)),
        }
    }

    /// The image of `x`, for a morphism into some `T Z`.
    pub(super) fn run(&self, model: &M, x: &Value<M>) -> M::Computation {
        match &*self.node {
            Node::Unary(Unary::Unit, f) => model.unit(f.apply(model, x)),
            Node::Unary(Unary::Perform(operation), f) => model.perform(*operation, f.apply(model, x)),
            Node::Binary(Binary::Extension(f), context, m) => {
                model.bind(m.run(model, x), f.partial(model, context.apply(model, x)))
            }
            Node::Binary(Binary::Case(arms), context, scrutinee) => {
                let (index, payload) = scrutinee.apply(model, x).into_injection();
                let arm = arms.get(index).unwrap_or_else(|| ill_typed("an element of a shorter sum"));
                arm.run(model, &Value::pair(context.apply(model, x), payload))
            }
            Node::Binary(Binary::Evaluation, f, a) => {
                model.apply(f.apply(model, x).into_function(), a.apply(model, x))
            }
            Node::Binary(Binary::Handle, h, m) => model.handle(Handler(h.apply(model, x)), m.run(model, x)),
            Node::Compose(g, f) => g.run(model, &f.apply(model, x)),
            Node::Deep(f) => deep(|| f.run(model, x)),
            _ => self.apply(model, x).into_computation(),
        }
    }

    /// `y ↦ self(x, y)`
    fn partial(&self, model: &M, x: Value<M>) -> Function<M> {
        let (f, model) = (self.clone(), model.clone());
        Function::new(move |y| f.run(&model, &Value::pair(x.clone(), y)))
    }
}

fn builtin<M: SetModel>(f: Builtin, a: Value<M>, b: Value<M>) -> Value<M> {
    if let (Repr::Int(m), Repr::Int(n)) = (&a.0, &b.0) {
        if let Some(result) = f.arithmetic(*m, *n) {
            return Value(Repr::Int(result));
        }
        if let Some(truth) = f.comparison(*m, *n) {
            return Value(Repr::Tag(usize::from(!truth)));
        }
    }
    let f = Primitive::from(f);
    primitive(&f, &f.parameters(), &[a, b])
}

fn primitive<M: SetModel>(f: &Primitive, parameters: &[Type], arguments: &[Value<M>]) -> Value<M> {
    let data = arguments
        .iter()
        .zip(parameters)
        .map(|(argument, ty)| argument.to_datum(ty))
        .collect::<Option<Vec<_>>>();
    data.and_then(|data| Value::from_datum(&f.apply(&data)?))
        .unwrap_or_else(|| ill_typed("a primitive's argument"))
}
