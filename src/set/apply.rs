//! Applying a morphism, by walking its graph.

use super::input::Input;
use super::morphism::{Binary, Node, Unary};
use super::value::{Repr, ill_typed};
use super::{Function, Handler, Morphism, SetModel, Value};
use crate::budget::deep;
use crate::calculus::{Builtin, Primitive, Type};

impl<M: SetModel> Morphism<M> {
    /// The image of `x`.
    #[inline(always)]
    pub(super) fn apply(&self, model: &M, x: &Input<'_, M>) -> Value<M> {
        match self.node() {
            Node::Variable(n) => x.variable(*n).clone(),
            Node::Constant(value) => value.clone(),
            _ => self.apply_other(model, x),
        }
    }

    fn apply_other(&self, model: &M, x: &Input<'_, M>) -> Value<M> {
        match self.node() {
            Node::Curry(f) => Function::partial(model, f, x).into(),
            Node::Binary(Binary::Builtin(f), a, b) => builtin(*f, a.apply(model, x), b.apply(model, x)),
            Node::Identity => x.whole(),
            Node::Project(index) => match x {
                Input::Whole(tuple) => tuple.item(*index).clone(),
                _ => x.front().whole(),
            },
            Node::Tuple(components) => match components.as_slice() {
                [first, second] => Value::pair(first.apply(model, x), second.apply(model, x)),
                _ => Value::tuple(components.iter().map(|f| f.apply(model, x)).collect()),
            },
            Node::Unary(Unary::Inject(index), f) => Value::inject(*index, f.apply(model, x)),
            Node::Unary(Unary::Primitive(f, parameters), argument) => {
                match (argument.apply(model, x), &parameters[..]) {
                    (only, [_]) => primitive(f, parameters, &[only]),
                    (tuple, _) => primitive(f, parameters, tuple.items()),
                }
            }
            Node::Table(f) => f(x.whole()),
            Node::Unary(..) | Node::Binary(..) => Value::computation(self.run(model, x)),
            _ => self.pass(model, x, Self::apply),
        }
    }

    /// The image of `x`, for a morphism into some `T Z`.
    pub(super) fn run(&self, model: &M, x: &Input<'_, M>) -> M::Computation {
        match self.node() {
            Node::Unary(Unary::Unit, f) => model.unit(f.apply(model, x)),
            Node::Unary(Unary::Perform(operation), f) => model.perform(*operation, f.apply(model, x)),
            Node::Binary(Binary::Extension(f), context, m) => {
                let m = m.run(model, x);
                model.bind(m, context.with_image(model, x, |context| Function::partial(model, f, context)))
            }
            Node::Binary(Binary::Case(arms), context, scrutinee) => {
                let (index, payload) = scrutinee.apply(model, x).into_injection();
                let arm = arms.get(index).unwrap_or_else(|| ill_typed("an element of a shorter sum"));
                context.with_image(model, x, |context| arm.run(model, &Input::Pair(context, &payload)))
            }
            Node::Binary(Binary::Evaluation, f, a) => {
                model.apply(f.apply(model, x).into_function(), a.apply(model, x))
            }
            Node::Binary(Binary::Handle, h, m) => model.handle(Handler(h.apply(model, x)), m.run(model, x)),
            Node::Compose(..) | Node::Regroup(_) | Node::Deep(_) => self.pass(model, x, Self::run),
            _ => self.apply(model, x).into_computation(),
        }
    }

    /// For a node that only makes the input of another morphism, gives both to `next`.
    #[inline(never)]
    fn pass<T>(&self, model: &M, x: &Input<'_, M>, next: impl Fn(&Self, &M, &Input<'_, M>) -> T) -> T {
        match self.node() {
            Node::Compose(g, f) => match f.node() {
                Node::Tuple(pair) if pair.len() == 2 => pair[0].with_image(model, x, |front| {
                    next(g, model, &Input::Pair(front, &pair[1].apply(model, x)))
                }),
                _ => next(g, model, &Input::Whole(&f.apply(model, x))),
            },
            Node::Regroup(f) => {
                let pair = x.variable(0);
                next(f, model, &Input::Pair(&Input::Pair(&x.front(), pair.item(0)), pair.item(1)))
            }
            // Keeping the input here bounds the chain of unbuilt pairs that a variable is looked up in.
            Node::Deep(f) => deep(|| next(f, model, &x.keep(f.reads()).input(f.reads()))),
            _ => unreachable!("every other node is applied by itself"),
        }
    }

    /// Gives the image of `x` to `next`. The identity builds nothing.
    #[inline]
    fn with_image<T>(&self, model: &M, x: &Input<'_, M>, next: impl FnOnce(&Input<'_, M>) -> T) -> T {
        let (image, whole);
        next(if let Node::Identity = self.node() {
            x
        } else {
            image = self.apply(model, x);
            whole = Input::Whole(&image);
            &whole
        })
    }
}

#[inline(always)]
fn builtin<M: SetModel>(f: Builtin, a: Value<M>, b: Value<M>) -> Value<M> {
    if let (Repr::Int(m), Repr::Int(n)) = (&a.0, &b.0) {
        if let Some(result) = f.arithmetic(*m, *n) {
            return Value(Repr::Int(result));
        }
        if let Some(truth) = f.comparison(*m, *n) {
            return Value(Repr::Tag(usize::from(!truth)));
        }
    }
    large_builtin(f, &[a, b])
}

#[cold]
fn large_builtin<M: SetModel>(f: Builtin, arguments: &[Value<M>]) -> Value<M> {
    let f = Primitive::from(f);
    primitive(&f, &f.parameters(), arguments)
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
