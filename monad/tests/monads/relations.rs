//! The laws of morphisms, transformers and distributive laws.

use effcat_monad::{Atom, Distributive, Element, Holds, Monad, Morphism, Opaque, Transformer, laws};

use crate::expect::{always_found, each_law_can_fail, passes};
use crate::lawful::{List, Maybe, Writer};

// The free monad on a writer's functor, which keeps each log apart.
monad!(Free: (Vec<Vec<u8>>, A), pure(a) = (Vec::new(), a), bind((logs, a), f) = {
    let (more, b) = f(a);
    ([logs, more].concat(), b)
});
sample!(Free: (Vec<Vec<u8>>, Atom));

impl Transformer<Writer> for Free {
    fn lift<A: Element>((log, a): (Vec<u8>, A)) -> Self::Of<A> {
        (vec![log], a)
    }
}

monad!(OptionT: (Vec<u8>, Option<A>), pure(a) = (Vec::new(), Some(a)), bind((log, a), f) = {
    let (more, b) = a.map_or((Vec::new(), None), f);
    ([log, more].concat(), b)
});
sample!(OptionT: (Vec<u8>, Option<Atom>));

impl Transformer<Writer> for OptionT {
    fn lift<A: Element>(m: (Vec<u8>, A)) -> Self::Of<A> {
        Writer::map(m, Some)
    }
}

#[test]
fn lifting_into_a_free_monad_is_not_a_morphism() {
    always_found("lift-pure", laws::transformer::<Free, Writer>);
    always_found("lift-bind", laws::transformer::<Free, Writer>);
    passes(laws::transformer::<OptionT, Writer>());
}

/// An option as a list with so many `COPIES` of its result.
struct Listed<const COPIES: usize>;

impl<const COPIES: usize> Morphism for Listed<COPIES> {
    type From = Maybe;
    type To = List;

    fn apply<A: Element>(m: Option<A>) -> Vec<A> {
        m.map_or_else(Vec::new, |a| vec![a; COPIES])
    }
}

#[test]
fn each_law_of_a_morphism_can_fail() {
    passes(laws::morphism::<Listed<1>>());
    each_law_can_fail([
        (laws::morphism::<Listed<0>>(), "apply-pure"),
        (laws::morphism::<Listed<2>>(), "apply-pure apply-bind"),
    ]);
}

const LAWFUL: u8 = 0;
const SORTS: u8 = 1;
const SKIPS: u8 = 2;

/// A list of options as an option of a list.
struct Sequence<const FAULT: u8>;

impl<const FAULT: u8> Distributive for Sequence<FAULT> {
    type S = List;
    type T = Maybe;

    fn distribute<A: Element>(m: Vec<impl Holds<Option<A>>>) -> Option<Opaque<Vec<A>>> {
        let options = m.into_iter().map(Holds::open).filter(|option| FAULT != SKIPS || option.is_some());
        let mut items: Vec<A> = options.collect::<Option<_>>()?;
        if FAULT == SORTS {
            items.sort();
        }
        Some(Opaque::new(items))
    }
}

/// The same over a writer, whose effects do not commute.
struct Logs;

impl Distributive for Logs {
    type S = List;
    type T = Writer;

    fn distribute<A: Element>(m: Vec<impl Holds<(Vec<u8>, A)>>) -> (Vec<u8>, Opaque<Vec<A>>) {
        let (logs, items): (Vec<_>, _) = m.into_iter().map(Holds::open).unzip();
        (logs.concat(), Opaque::new(items))
    }
}

#[test]
fn each_of_becks_axioms_can_fail() {
    passes(laws::distributive::<Sequence<LAWFUL>>());
    each_law_can_fail([
        (laws::distributive::<Sequence<SORTS>>(), "naturality unit-t bind-s"),
        (laws::distributive::<Sequence<SKIPS>>(), "unit-s"),
        (laws::distributive::<Logs>(), "bind-t"),
    ]);
}
