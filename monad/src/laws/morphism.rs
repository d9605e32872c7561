//! The laws of monad morphisms and transformers.

use std::marker::PhantomData;

use super::Check;
use super::check::about;
use super::monad::{law_of, monad};
use crate::relations::Of;
use crate::{Atom, Element, Monad, Morphism, Sample, Transformer};

/// The laws of the monad morphism `H`: `apply-pure` and `apply-bind`.
pub fn morphism<H: Morphism>() -> Check<'static> {
    about::<H>(laws::<H>("apply"))
}

/// The laws of `T` as a transformer of `M`: those of a [`monad`], `lift-pure` and `lift-bind`.
pub fn transformer<T: Transformer<M> + Sample, M: Sample>() -> Check<'static> {
    about::<T>([monad::<T>()].into_iter().chain(laws::<Lift<T, M>>("lift")))
}

struct Lift<T, M>(PhantomData<(T, M)>);

impl<T: Transformer<M> + Sample, M: Sample> Morphism for Lift<T, M> {
    type From = M;
    type To = T;

    fn apply<A: Element>(m: Of<M, A>) -> Of<T, A> {
        T::lift(m)
    }
}

/// The laws of `H`, which statements call `h`.
fn laws<H: Morphism>(h: &str) -> [Check<'static>; 2] {
    [
        law_of::<H::To>(&format!("{h}-pure"), &format!("{h}(pure(a)) = pure(a)"), |v| {
            [H::apply(H::From::pure(v.value("a"))), H::To::pure(v.value("a"))]
        }),
        law_of::<H::To>(
            &format!("{h}-bind"),
            &format!("{h}(bind(m, f)) = bind({h}(m), |a| {h}(f(a)))"),
            |v| {
                let (m, f) = (v.computation::<H::From>("m"), v.arrow::<H::From, Atom>("f"));
                [
                    H::apply(H::From::bind(m.clone(), f.clone())),
                    H::To::bind(H::apply(m), move |a| H::apply(f(a))),
                ]
            },
        ),
    ]
}
