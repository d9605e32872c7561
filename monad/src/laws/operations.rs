//! The laws of errors, state, readers and writers.
//!
//! Only computations of atoms can be observed, so one of another type is followed by a sampled function `k`.

use super::Check;
use super::check::about;
use super::monad::{law_of, m, n, then};
use crate::{Atom, MonadError, MonadReader, MonadState, MonadWriter, Sample};

/// The laws of `throw` and `catch`: `throw-bind`, `catch-throw`, `catch-pure`, `catch-rethrow` and
/// `catch-associativity`.
pub fn errors<M: MonadError + Sample>() -> Check<'static> {
    about::<M>([
        law_of::<M>("throw-bind", "bind(throw(e), f) = throw(e)", |v| {
            [M::bind(M::throw(v.value("e")), v.arrow::<M, Atom>("f")), M::throw(v.value("e"))]
        }),
        law_of::<M>("catch-throw", "catch(throw(e), h) = h(e)", |v| {
            let (e, h): (M::Error, _) = (v.value("e"), v.arrow::<M, _>("h"));
            [M::catch(M::throw(e.clone()), h.clone()), h(e)]
        }),
        law_of::<M>("catch-pure", "catch(pure(a), h) = pure(a)", |v| {
            [M::catch(M::pure(v.value("a")), v.arrow::<M, _>("h")), M::pure(v.value("a"))]
        }),
        law_of::<M>("catch-rethrow", "catch(m, throw) = m", |v| [M::catch(m::<M>(v), M::throw), m::<M>(v)]),
        law_of::<M>("catch-associativity", "catch(catch(m, g), h) = catch(m, |e| catch(g(e), h))", |v| {
            let (m, g, h) = (m::<M>(v), v.arrow::<M, M::Error>("g"), v.arrow::<M, M::Error>("h"));
            [
                M::catch(M::catch(m.clone(), g.clone()), h.clone()),
                M::catch(m, move |e| M::catch(g(e), h.clone())),
            ]
        }),
    ])
}

/// The laws of `get` and `put`: `get-put`, `put-get`, `put-put` and `get-get`.
pub fn state<M: MonadState + Sample>() -> Check<'static> {
    about::<M>([
        law_of::<M>("get-put", "bind(get(), put); m = m", |v| {
            [then::<M, _>(M::bind(M::get(), M::put), m::<M>(v)), m::<M>(v)]
        }),
        law_of::<M>("put-get", "put(s); bind(get(), k) = put(s); k(s)", |v| {
            let (s, k): (M::State, _) = (v.value("s"), v.arrow::<M, _>("k"));
            [M::bind(M::get(), k.clone()), k(s.clone())].map(|rest| then::<M, _>(M::put(s.clone()), rest))
        }),
        law_of::<M>("put-put", "put(s); put(t); m = put(t); m", |v| {
            let (first, rest) = (M::put(v.value("s")), then::<M, _>(M::put(v.value("t")), m::<M>(v)));
            [then::<M, _>(first, rest.clone()), rest]
        }),
        law_of::<M>("get-get", "bind(get(), |s| bind(get(), |t| k(s, t))) = bind(get(), |s| k(s, s))", |v| {
            twice::<M, _>(v, M::get)
        }),
    ])
}

/// Reading twice with `read`, and reading once.
fn twice<M: Sample, A: crate::Element + crate::Arbitrary>(
    v: &super::Variables,
    read: fn() -> M::Of<A>,
) -> [M::Of<Atom>; 2] {
    let [k, k2] = [(); 2].map(|()| v.arrow::<M, (A, A)>("k"));
    let second = move |first: A| {
        let k = k.clone();
        M::bind(read(), move |second| k((first.clone(), second)))
    };
    [M::bind(read(), second), M::bind(read(), move |only: A| k2((only.clone(), only)))]
}

/// The laws of `ask` and `local`: `ask-discard`, `ask-ask`, `local-ask`, `local-identity`, `local-composition`,
/// `local-pure`, `local-bind` and `local-scope`.
pub fn reader<M: MonadReader + Sample>() -> Check<'static> {
    about::<M>([
        law_of::<M>("ask-discard", "ask(); m = m", |v| [then::<M, _>(M::ask(), m::<M>(v)), m::<M>(v)]),
        law_of::<M>("ask-ask", "bind(ask(), |r| bind(ask(), |s| k(r, s))) = bind(ask(), |r| k(r, r))", |v| {
            twice::<M, _>(v, M::ask)
        }),
        law_of::<M>("local-ask", "bind(local(h, ask()), k) = bind(ask(), |r| k(h(r)))", |v| {
            let (h, k) = (v.function("h"), v.arrow::<M, M::Environment>("k"));
            [M::bind(M::local(h.clone(), M::ask()), k.clone()), M::bind(M::ask(), move |r| k(h(r)))]
        }),
        law_of::<M>("local-identity", "local(|r| r, m) = m", |v| [M::local(|r| r, m::<M>(v)), m::<M>(v)]),
        law_of::<M>("local-composition", "local(g, local(h, m)) = local(|r| h(g(r)), m)", |v| {
            let [g, h] = ["g", "h"].map(|name| v.function(name));
            [M::local(g.clone(), M::local(h.clone(), m::<M>(v))), M::local(move |r| h(g(r)), m::<M>(v))]
        }),
        law_of::<M>("local-pure", "local(h, pure(a)) = pure(a)", |v| {
            [M::local(v.function("h"), M::pure(v.value("a"))), M::pure(v.value("a"))]
        }),
        law_of::<M>("local-bind", "local(h, bind(m, f)) = bind(local(h, m), |a| local(h, f(a)))", |v| {
            let (h, m, f) = (v.function("h"), m::<M>(v), v.arrow::<M, Atom>("f"));
            [
                M::local(h.clone(), M::bind(m.clone(), f.clone())),
                M::bind(M::local(h.clone(), m), move |a| M::local(h.clone(), f(a))),
            ]
        }),
        law_of::<M>("local-scope", "local(h, m); bind(ask(), k) = bind(ask(), |r| local(h, m); k(r))", |v| {
            let (inside, k) = (M::local(v.function("h"), m::<M>(v)), v.arrow::<M, M::Environment>("k"));
            [
                then::<M, _>(inside.clone(), M::bind(M::ask(), k.clone())),
                M::bind(M::ask(), move |r| then::<M, _>(inside.clone(), k(r))),
            ]
        }),
    ])
}

/// The laws of `tell` and `listen`: `tell-empty`, `tell-append`, `listen-pure`, `listen-tell`, `listen-forget`
/// and `listen-then`.
pub fn writer<M: MonadWriter + Sample>() -> Check<'static> {
    about::<M>([
        law_of::<M>("tell-empty", "tell(empty); m = m", |v| {
            [then::<M, _>(M::tell(M::Log::default()), m::<M>(v)), m::<M>(v)]
        }),
        law_of::<M>("tell-append", "tell(v); tell(w); m = tell(append(v, w)); m", |v| {
            let [first, second]: [M::Log; 2] = ["v", "w"].map(|name| v.value(name));
            let apart =
                then::<M, _>(M::tell(first.clone()), then::<M, _>(M::tell(second.clone()), m::<M>(v)));
            [apart, then::<M, _>(M::tell(M::append(first, second)), m::<M>(v))]
        }),
        law_of::<M>("listen-pure", "bind(listen(pure(a)), k) = k(a, empty)", |v| {
            let (a, k) = (v.value("a"), v.arrow::<M, (Atom, M::Log)>("k"));
            [M::bind(M::listen(M::pure(a)), k.clone()), k((a, M::Log::default()))]
        }),
        law_of::<M>("listen-tell", "bind(listen(tell(w)), |(_, log)| k(log)) = tell(w); k(w)", |v| {
            let (w, k): (M::Log, _) = (v.value("w"), v.arrow::<M, M::Log>("k"));
            let told = then::<M, _>(M::tell(w.clone()), k(w.clone()));
            [M::bind(M::listen(M::tell(w)), move |((), log)| k(log)), told]
        }),
        law_of::<M>("listen-forget", "bind(listen(m), |(a, _)| pure(a)) = m", |v| {
            [M::bind(M::listen(m::<M>(v)), |(a, _)| M::pure(a)), m::<M>(v)]
        }),
        law_of::<M>(
            "listen-then",
            "bind(listen(m; n), k) = bind(listen(m), |(_, v)| bind(listen(n), |(b, w)| k(b, append(v, w))))",
            |v| {
                let (m, n, k) = (m::<M>(v), n::<M>(v), v.arrow::<M, (Atom, M::Log)>("k"));
                let together = M::bind(M::listen(then::<M, _>(m.clone(), n.clone())), k.clone());
                let rest = move |(_, first): (Atom, M::Log)| {
                    let k = k.clone();
                    M::bind(M::listen(n.clone()), move |(b, second)| k((b, M::append(first.clone(), second))))
                };
                [together, M::bind(M::listen(m), rest)]
            },
        ),
    ])
}
