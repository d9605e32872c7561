//! The monad law checker, tried on monads whose faults are known.

/// A monad on a marker type.
macro_rules! monad {
    ($name:ident: $of:ty, pure($a:pat) = $pure:expr, bind($m:pat, $f:pat) = $bind:expr $(, $($more:item)+)?) => {
        pub struct $name;

        impl effcat_monad::Monad for $name {
            type Of<A: effcat_monad::Element> = $of;

            fn pure<A: effcat_monad::Element>($a: A) -> Self::Of<A> {
                $pure
            }

            fn bind<A: effcat_monad::Element, B: effcat_monad::Element>(
                $m: Self::Of<A>,
                $f: impl Fn(A) -> Self::Of<B> + 'static,
            ) -> Self::Of<B> {
                $bind
            }

            $($($more)+)?
        }
    };
}

/// How to sample a monad. Unless it is told otherwise, it observes the computation itself.
macro_rules! sample {
    ($name:ident: $recipe:ty) => {
        sample!($name: $recipe, build(recipe) = recipe);
    };
    ($name:ident: $recipe:ty, build($r:pat) = $build:expr) => {
        sample!($name: $recipe, build($r) = $build, observe(m, (): ()) = m);
    };
    ($name:ident: $recipe:ty, build($r:pat) = $build:expr, observe($m:pat, $i:tt: $input:ty) = $observe:expr) => {
        impl effcat_monad::Sample for $name {
            type Recipe = $recipe;
            type Input = $input;

            fn build($r: $recipe) -> Self::Of<effcat_monad::Atom> {
                $build
            }

            fn observe($m: Self::Of<effcat_monad::Atom>, $i: $input) -> impl PartialEq + std::fmt::Debug {
                $observe
            }
        }
    };
}

/// The monad `$same` under a new name, to be sampled in another way.
macro_rules! alias {
    ($name:ident = $same:ty) => {
        monad!($name: <$same as effcat_monad::Monad>::Of<A>,
            pure(a) = <$same as effcat_monad::Monad>::pure(a),
            bind(m, f) = <$same as effcat_monad::Monad>::bind(m, f));
    };
}

mod bounds;
mod concrete;
mod detection;
mod expect;
mod exponential;
mod faults;
mod functors;
mod lawful;
mod loops;
mod manual;
mod operations;
mod payloads;
mod plus;
mod relations;
mod settings;
mod unlawful;
